/* The chip's side of a header: which bit of `ram` each pixel is, and the control data of a part
 * with frames. */
#ifndef FRONTEND_HEADER_RAM_H
#define FRONTEND_HEADER_RAM_H

#include <stdio.h>

#include "sim/chip.h"
#include "sim/layout.h"

typedef struct {
    const chip_setup *setup;
    unsigned byte_count;
    uint16_t bits[MAX_PIXELS]; /* of the panel's pixels */
    bool wraps;                /* the last nibble lands on address 0 again */

    /* Of a part with frames */
    uint16_t control[CONTROL_FIELD_LIMIT];
    unsigned duty, frame_bytes;
} header_ram;

bool header_ram_plan(header_ram *self, const chip_setup *setup, segsim_error *error);

/* The lines of the opening comment that tell how to send `ram`. */
void header_ram_explain(FILE *out, const header_ram *self);

/* Whether there is a glass_finish, which every change of `ram` must call. */
static inline bool header_ram_needs_finish(const header_ram *self)
{
    return self->wraps || self->setup->part->family->frames;
}

/* The macros, and the functions that know no panel. */
void header_ram_write(FILE *out, const header_ram *self);

#endif
