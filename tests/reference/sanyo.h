/* What tells the reference's four Sanyo parts apart. */
#ifndef TESTS_REFERENCE_SANYO_H
#define TESTS_REFERENCE_SANYO_H

#include "tests/reference/reference.h"

/* A field of the first frame, MSB first. Bits count from 1, as in the datasheets. */
typedef struct {
    int first, count;
} sanyo_place;

typedef struct sanyo_chip {
    int code;
    int commons, divider;
    int frames, length;
    int display_bits[4]; /* that open each frame */
    sanyo_place sleep, k, p, sc, dr;
    int ports[16]; /* by P; UNKNOWN where the datasheet has no row */
    int half_bias_dr;
    bool last_common_first, takes_short_frames, has_reset;
} sanyo_chip;

/* In sanyo.c */
void sanyo_power_up(reference *ref);
void sanyo_forget(reference *ref);
void sanyo_turn_on(reference *ref);
void sanyo_tick(reference *ref, bool external);
void sanyo_select(reference *ref, bool active);
void sanyo_settle(reference *ref);
void sanyo_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT]);

#endif
