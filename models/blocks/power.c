#include "models/blocks/power.h"

#include <stdio.h>

/* Smaller movements of a supply are taken for noise. */
#define NOISE_UV MILLIVOLTS(50)

/* A ramp through the forbidden range is normal. Staying there is not. */
#define RANGE_GRACE_PS MILLISECONDS(100)

static const reset_limits *limits_of(const chip *chip)
{
    return &chip->setup->part->family->reset;
}

static void check_range(const power_monitor *power, chip *chip)
{
    const supply_limits *const vdd = &chip->setup->part->family->vdd;

    WATCH(chip, FINDING_SUPPLY_RANGE,
          power->on && (chip->vdd_uv < vdd->min_uv || chip->vdd_uv > vdd->max_uv), RANGE_GRACE_PS,
          "VDD is %s, outside the operating range of %s to %s.", voltage_text(chip->vdd_uv).text,
          voltage_text(vdd->min_uv).text, voltage_text(vdd->max_uv).text);
}

/* The level at time 0 is no edge: the supply has been there for ever. */
static void take_first_level(power_monitor *power, const chip *chip)
{
    *power = (power_monitor){
        .on = chip->vdd_uv > limits_of(chip)->detect_uv,
        .reset_ok = true,
        .top_uv = chip->vdd_uv,
        .floor_uv = chip->vdd_uv,
        .on_ps = LONG_AGO,
        .falling_since_ps = NEVER,
        .rise_begin_ps = NEVER,
    };
}

void power_start(power_monitor *power, chip *chip)
{
    take_first_level(power, chip);
    check_range(power, chip);
}

/* Writes the first condition that the last fall and rise missed. False if they met all. */
static bool missed_condition(const power_monitor *power, const chip *chip, char *text, size_t size)
{
    const reset_limits *const limits = limits_of(chip);
    const bool ramps_known = !bit(chip->setup->switched, INPUT_VDD);
    const int64_t off_ps = limits->bottom_uv ? power->rise_begin_ps - power->fall_end_ps
                                             : power->on_ps - power->off_ps;
    if (power->was_up && limits->bottom_uv && power->floor_uv >= limits->bottom_uv) {
        snprintf(text, size, "VDD fell only to %s, where Vbot must be under %s",
                 voltage_text(power->floor_uv).text, voltage_text(limits->bottom_uv).text);
        return true;
    }
    const struct {
        bool applies;
        const char *what;
        int64_t measured_ps, min_ps, max_ps;
    } times[] = {
        {power->was_up, "stayed down for", power->was_up ? off_ps : 0, limits->off_min_ps, 0},
        {power->was_up && ramps_known, "fell in", power->fall_end_ps - power->fall_begin_ps,
         limits->fall_min_ps, limits->fall_max_ps},
        {ramps_known, "rose in", power->rise_end_ps - power->rise_begin_ps, limits->rise_min_ps,
         limits->rise_max_ps},
    };
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        const bool too_short = times[i].min_ps && times[i].measured_ps <= times[i].min_ps;
        const bool too_long = times[i].max_ps && times[i].measured_ps >= times[i].max_ps;
        if (times[i].applies && (too_short || too_long)) {
            snprintf(text, size, "VDD %s %s, where the datasheet asks for %s than %s",
                     times[i].what, time_text(times[i].measured_ps).text,
                     too_short ? "more" : "less",
                     time_text(too_short ? times[i].min_ps : times[i].max_ps).text);
            return true;
        }
    }
    return false;
}

static power_change judge_ramp(power_monitor *power, chip *chip, const char *remedy)
{
    char reason[160];

    power->top_uv = chip->vdd_uv;
    power->rise_end_ps = chip->now_ps;
    power->reset_ok = !missed_condition(power, chip, reason, sizeof reason);
    findings_acquit(chip->findings, FINDING_POR_FAILED, chip->now_ps);
    if (!power->reset_ok) {
        SUSPECT_AT(chip->findings, FINDING_POR_FAILED, power->on_ps, NEVER,
                   "The power-on reset is not assured: %s. No reset followed, so the registers are "
                   "unknown. %s",
                   reason, remedy);
    }
    return power->reset_ok ? POWER_RESET : POWER_RESET_FAILED;
}

/* [assumed] A fall ends, and a rise begins, at Vbot; with no Vbot, at the lowest level. */
static void follow_while_off(power_monitor *power, const chip *chip)
{
    const int32_t bottom_uv = limits_of(chip)->bottom_uv;

    if (bottom_uv ? chip->vdd_uv < bottom_uv && power->floor_uv >= bottom_uv
                  : chip->vdd_uv <= power->floor_uv - NOISE_UV) {
        power->fall_end_ps = chip->now_ps;
        power->floor_uv = chip->vdd_uv;
    } else if (bottom_uv && chip->vdd_uv < power->floor_uv) {
        power->floor_uv = chip->vdd_uv;
    }
    if (chip->vdd_uv < (bottom_uv ? bottom_uv : power->floor_uv + NOISE_UV)) {
        power->rise_begin_ps = NEVER;
    } else {
        power->rise_begin_ps = min64(power->rise_begin_ps, chip->now_ps);
    }
}

static power_change lose_power(power_monitor *power, chip *chip)
{
    if (!power->rising) {
        findings_convict(chip->findings, FINDING_POR_FAILED);
    }
    power->on = false;
    power->was_up = true;
    power->off_ps = power->fall_end_ps = chip->now_ps;
    power->floor_uv = chip->vdd_uv;
    power->rise_begin_ps = NEVER;
    follow_while_off(power, chip);
    return POWER_LOST;
}

/* [assumed] The figures that define the ramps are missing, so each is measured in the way kinder
 * to it: against a maximum, without its last tenth; against a minimum, down to the noise. */
static int32_t significant_step(const power_monitor *power, const chip *chip)
{
    return limits_of(chip)->rise_max_ps ? power->top_uv / 10 : NOISE_UV;
}

static power_change follow_while_on(power_monitor *power, chip *chip, const char *remedy)
{
    const int32_t step_uv = significant_step(power, chip);
    const bool still_rising = power->rising && chip->now_ps - power->rise_end_ps < RANGE_GRACE_PS;

    if (still_rising && chip->vdd_uv >= power->top_uv + step_uv) {
        return judge_ramp(power, chip, remedy);
    }
    if (!still_rising && chip->vdd_uv > power->top_uv) {
        power->top_uv = chip->vdd_uv;
    }
    return POWER_SAME;
}

static void mark_fall(power_monitor *power, const chip *chip)
{
    const int32_t min_uv = chip->setup->part->family->vdd.min_uv;
    const bool up = chip->vdd_uv > power->top_uv - significant_step(power, chip) ||
                    (limits_of(chip)->fall_max_ps && chip->vdd_uv >= min_uv);
    power->falling_since_ps = up ? NEVER : min64(power->falling_since_ps, chip->now_ps);
}

static power_change follow(power_monitor *power, chip *chip, const char *remedy)
{
    const bool above = chip->vdd_uv > limits_of(chip)->detect_uv;

    if (chip->now_ps == 0) {
        take_first_level(power, chip);
        return power->on ? POWER_SAME : POWER_LOST;
    }
    if (power->on) {
        mark_fall(power, chip);
        if (above) {
            return follow_while_on(power, chip, remedy);
        }
        power->fall_begin_ps = min64(power->falling_since_ps, chip->now_ps);
        return lose_power(power, chip);
    }
    follow_while_off(power, chip);
    if (!above) {
        return POWER_SAME;
    }
    if (power->was_up) {
        REPORT_AT(chip->findings, FINDING_BROWN_OUT, power->off_ps,
                  "VDD fell to %s, under the detection level of %s, for %s. The chip lost its "
                  "settings and its RAM: initialise it again.",
                  voltage_text(power->floor_uv).text, voltage_text(limits_of(chip)->detect_uv).text,
                  time_text(chip->now_ps - power->off_ps).text);
    }
    power->on = power->rising = true;
    power->on_ps = chip->now_ps;
    power->rise_begin_ps = min64(power->rise_begin_ps, chip->now_ps);
    power->falling_since_ps = NEVER;
    return judge_ramp(power, chip, remedy);
}

power_change power_follow(power_monitor *power, chip *chip, const char *remedy)
{
    const power_change change = follow(power, chip, remedy);
    check_range(power, chip);
    return change;
}

bool power_accepts(power_monitor *power, chip *chip, int64_t wait_ps)
{
    if (!power->on) {
        REPORT(chip, FINDING_EARLY_TRANSFER,
               "A transfer arrives while VDD is %s and the chip is in reset; it is lost. Wait for "
               "the supply.",
               voltage_text(chip->vdd_uv).text);
        return false;
    }
    if (power->rising) {
        power->rising = false;
        if (chip->now_ps - power->rise_end_ps < wait_ps) {
            REPORT(chip, FINDING_EARLY_TRANSFER,
                   "The first command arrives %s after VDD came up. The datasheet asks for a wait "
                   "of %s.",
                   time_text(chip->now_ps - power->rise_end_ps).text, time_text(wait_ps).text);
        }
    }
    findings_end_grace(chip->findings, FINDING_SUPPLY_RANGE);
    return true;
}
