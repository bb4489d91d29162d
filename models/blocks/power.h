/* The power-on reset circuit: follows VDD, and judges each ramp against the datasheet. */
#ifndef MODELS_BLOCKS_POWER_H
#define MODELS_BLOCKS_POWER_H

#include "sim/chip.h"

typedef enum {
    POWER_SAME,
    POWER_LOST,
    POWER_RESET,       /* the chip is up, with its registers reset */
    POWER_RESET_FAILED /* the chip is up, with its registers unknown */
} power_change;

typedef struct {
    bool on;
    bool rising; /* the ramp may still go on, and change the verdict */
    bool reset_ok;
    bool was_up; /* there was a fall before this rise */
    int32_t top_uv, floor_uv;
    int64_t on_ps, off_ps;    /* crossings of the detection level */
    int64_t falling_since_ps; /* NEVER while VDD is steady */
    int64_t fall_begin_ps, fall_end_ps;
    int64_t rise_begin_ps, rise_end_ps;
} power_monitor;

void power_start(power_monitor *power, chip *chip);

/* Follows a new level of VDD. `remedy` tells how firmware resets this chip by itself. */
power_change power_follow(power_monitor *power, chip *chip, const char *remedy);

/* Whether the chip takes what arrives now; if not, or if it is sooner than `wait_ps` after
 * power-up, that is reported. The first traffic closes the verdict on the ramp. */
bool power_accepts(power_monitor *power, chip *chip, int64_t wait_ps);

#endif
