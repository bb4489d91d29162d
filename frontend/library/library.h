/* What stands behind the handle of segsim.h. Its functions are in api.c and api_query.c, but for
 * those that need a layer above: frontend/library/open.c, frontend/library/record.c and
 * frontend/library/show.c. */
#ifndef FRONTEND_LIBRARY_LIBRARY_H
#define FRONTEND_LIBRARY_LIBRARY_H

#include "sim/glass/panel.h"
#include "sim/layout.h"
#include "sim/master.h"
#include "sim/sim.h"

/* Something that follows a chip through time. It is the first member of its own state. */
typedef struct follower {
    void (*keep_up)(struct follower *self, segsim *chip); /* as time passes; may be NULL */
    bool (*finish)(struct follower *self, segsim *chip);  /* and frees it */
} follower;

enum { FOLLOWER_VCD, FOLLOWER_WINDOW, FOLLOWER_COUNT };

struct segsim {
    simulator sim;
    layout layout;
    panel panel;
    char *panel_name, *layout_name;
    segsim_error error;

    segsim *next;         /* round the chips of its bus */
    segsim *select_group; /* chips with the same one share their select line */
    bus_master master;
    int64_t pin_delay_ps;
    follower *followers[FOLLOWER_COUNT];

    char text[FIELD_TEXT_SIZE];
    findings conclusions;
    segsim_finding list[FINDING_COUNT];
};

segsim *api_create(const part *part, const segsim_config *config, segsim_error *error);

/* Ends a follower, if there is one. */
bool api_finish(segsim *chip, unsigned which);

#endif
