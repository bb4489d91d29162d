/* The power-on reset circuit: follows VDD, and judges each ramp against the datasheet.
 *
 * The conditions are in BU9795's figure 21, BU97981's "POR circuit", and the SCE parts' "Voltage
 * Detection Type Reset Circuit". Each part gives them as its `reset_limits`. */
#ifndef MODELS_BLOCKS_POWER_H
#define MODELS_BLOCKS_POWER_H

#include "sim/chip.h"

typedef enum {
    POWER_SAME,
    POWER_LOST,
    POWER_RESET,       /* the chip is up, with its registers reset */
    POWER_RESET_FAILED /* the chip is up, and may or may not have been reset */
} power_change;

/* A ramp is timed by when it passes each multiple of 100 mV, from 0 V to 7.1 V. */
enum { VOLTAGE_STEPS = 72 };

/* [assumed] A supply that moves by less than two of those steps in this time is steady. */
#define STEADY_PS MILLISECONDS(100)

/* A supply as the input last gave it. */
typedef struct {
    int32_t level_uv;   /* may be negative */
    int64_t changed_ps; /* LONG_AGO if the input lacks it */
    /* The level without the turns that noise can explain, so that a noisy ramp passes each level
     * once. It is never under 0 V. */
    int32_t trend_uv;
    bool sinking; /* the direction of the trend */
} supply_input;

typedef struct {
    supply_input vdd, vlcd;
    bool on;
    bool rising; /* the ramp may still go on, and change the verdict */
    bool reset_ok;
    bool was_up;    /* there was a fall before this rise */
    bool addressed; /* a transfer has been taken since this rise */
    bool on_show;   /* the chip is set to show something; core_review keeps this */

    int32_t level_uv;
    int64_t crossed_ps[VOLTAGE_STEPS]; /* when VDD last passed each step, either way */
    int32_t moved_uv;                  /* where and when it last moved by two steps or more */
    int64_t moved_ps;
    bool falling;             /* that move was downwards */
    int64_t rose_ps, fell_ps; /* the last move each way */
    int64_t turned_up_ps;     /* the last move upwards that followed one downwards */
    int32_t band_lowest_uv;   /* of a fall into the detection level's range, or 0 */
    int64_t band_ps;          /* when that fall got there */

    int32_t highest_uv, lowest_uv; /* the ends of the last ramp */
    int64_t on_ps, off_ps;         /* crossings of the detection level */
    int64_t down_since_ps;         /* when it fell under Vbot, or NEVER */
    int64_t fall_took_ps, down_for_ps;

    int32_t first_traffic_uv; /* VDD at the first traffic after a rise; 0 once that is judged */
    int64_t first_traffic_ps;
} power_monitor;

void power_start(power_monitor *power, const chip *chip);

/* Follows an EVENT_VDD or EVENT_VLCD. `remedy` tells how firmware resets this chip by itself. */
power_change power_follow(power_monitor *power, chip *chip, const input_event *event,
                          const char *remedy);

/* Whether VDD has settled at a level where some chips run and others are in reset. */
bool power_in_doubt(const power_monitor *power, const chip *chip);

/* Whether the last change was VDD passing the detection level, not a new verdict on its ramp. */
static inline bool power_switched(const power_monitor *power, const chip *chip)
{
    return !power->on || power->on_ps == chip->now_ps;
}

/* Whether the chip takes a transfer that began at `began_ps`. If not, or if that was sooner than
 * `wait_ps` after power-up, it is reported. The rise time of VDD is judged for the last time when
 * the first transfer arrives. */
bool power_accepts(power_monitor *power, chip *chip, int64_t began_ps, int64_t wait_ps);

#endif
