/* What stands behind the handle of segsim.h.
 *
 * open.c makes and ends a chip, drive.c moves its pins and its time, query.c looks at it, state.c
 * saves it, record.c writes its VCD, and show.c follows it with a window. */
#ifndef FRONTEND_LIBRARY_LIBRARY_H
#define FRONTEND_LIBRARY_LIBRARY_H

#include "frontend/device.h"
#include "sim/master.h"
#include "sim/sim.h"

struct segsim {
    device_options options;
    device device;
    simulator sim;
    segsim_error error;

    segsim *next;         /* round the chips of its bus */
    segsim *select_group; /* chips with the same one share their select line */
    bus_master master;
    int64_t pin_delay_ps;

    struct recorder *recorder;  /* or NULL */
    struct window_link *window; /* likewise */

    /* What the last queries returned */
    char text[FIELD_TEXT_SIZE];
    findings conclusions;
    segsim_finding list[FINDING_COUNT];
};

#define EACH_ON_BUS(each, chip)                            \
    for (segsim *each = (chip); /* NOLINT: it is a name */ \
         (each); (each) = (each)->next == (chip) ? NULL : (each)->next)

static inline bool in_range(segsim_error *error, const char *what, double value, double low,
                            double high)
{
    return (value >= low && value <= high) ||
           FAIL(error, "%s must be from %g to %g, not %g", what, low, high, value);
}

/* In drive.c: puts the pins at rest, and sets the SPI and the pin delay to their defaults. */
void library_start_bus(segsim *chip);

/* In show.c: sends the window what is new, and waits for real time to catch up. */
void library_update_window(segsim *chip);
void library_close_window(segsim *chip); /* if there is one */

#endif
