/* The lines of `segsim decode` that tell what the glass reads. */
#ifndef FRONTEND_CLI_GLASS_LISTING_H
#define FRONTEND_CLI_GLASS_LISTING_H

#include "sim/glass/panel.h"
#include "sim/sim.h"

typedef struct {
    pixel_set lit, unknown;
} glass_picture;

/* The two halves of a blink. They are equal where nothing blinks. */
typedef struct {
    glass_picture visible, dark;
} glass_halves;

typedef struct {
    observer observer;
    const panel *panel;
    uint32_t levels;     /* of the inputs, when the listing was last told of them */
    bool transfer_seen;  /* since the glass was last read */
    glass_picture seen;  /* when the glass was last read */
    glass_halves listed; /* by the last line */
    simulator ahead;     /* a copy of the run, which is advanced to see a blink */
} glass_listing;

/* Begins a line of the listing with its time and its name. */
void print_listing_columns(int64_t time_ps, const char *name);

/* From now on, prints a line whenever the panel's fields come to read differently. */
void glass_listing_attach(glass_listing *self, const panel *panel, simulator *sim);

/* Prints a change that a transfer with no end has made. */
void glass_listing_finish(glass_listing *self, const simulator *sim);

#endif
