#include "models/blocks/power.h"

#include <stdio.h>
#include <stdlib.h>

#include "sim/clock.h"

#define STEP_UV MILLIVOLTS(100)

static const reset_limits *limits_of(const chip *chip)
{
    return &chip->setup->part->family->reset;
}

/* The level at time 0 is no edge: the supply has been there for ever. */
static void take_first_level(power_monitor *power, const chip *chip)
{
    *power = (power_monitor){
        .vdd = power->vdd,
        .vlcd = power->vlcd,
        .on = power->vdd.trend_uv > limits_of(chip)->detect_uv,
        .reset_ok = true,
        .level_uv = power->vdd.trend_uv,
        .moved_uv = power->vdd.trend_uv,
        .highest_uv = power->vdd.trend_uv,
        .lowest_uv = power->vdd.trend_uv,
        .rose_ps = LONG_AGO,
        .fell_ps = LONG_AGO,
        .turned_up_ps = LONG_AGO,
        .on_ps = LONG_AGO,
        .down_since_ps = NEVER,
    };
}

static supply_input steady_supply(int32_t level_uv)
{
    return (supply_input){
        .level_uv = level_uv, .changed_ps = LONG_AGO, .trend_uv = (int32_t)max64(level_uv, 0)};
}

void power_start(power_monitor *power, const chip *chip)
{
    power->vdd = steady_supply(chip->setup->vdd_uv);
    power->vlcd = steady_supply(chip->setup->vlcd_uv);
    take_first_level(power, chip);
}

static int step_of(int32_t level_uv)
{
    return (int)min64(level_uv / STEP_UV, VOLTAGE_STEPS - 1);
}

/* The step nearest to a share of the way from the floor to the top, among those between them. */
static int step_at(const power_monitor *power, int percent)
{
    const int32_t level_uv =
        power->lowest_uv + (power->highest_uv - power->lowest_uv) / 100 * percent;
    return (int)min64(max64(step_of(level_uv + STEP_UV / 2), step_of(power->lowest_uv) + 1),
                      step_of(power->highest_uv));
}

/* [assumed] A ramp is timed from 10% to 90% of its swing, and that time is scaled up to the whole
 * swing, which is exact for a straight ramp. */
static int64_t ramp_time(const power_monitor *power)
{
    const int low = step_at(power, 10);
    const int high = step_at(power, 90);

    return high <= low
               ? 0
               : scale_down(llabs(power->crossed_ps[high] - power->crossed_ps[low]),
                            power->highest_uv - power->lowest_uv, (int64_t)(high - low) * STEP_UV);
}

/* Writes the first condition that the last fall and rise missed. False if they met all. */
static bool missed_condition(const power_monitor *power, const chip *chip, char *text, size_t size)
{
    const reset_limits *const limits = limits_of(chip);
    const bool ramps_known = !bit(chip->setup->switched, INPUT_VDD);
    /* An input that begins above Vbot may have begun in mid-ramp, unless it stays there. */
    const bool lowest_seen =
        power->was_up || power->crossed_ps[step_at(power, 10)] >= limits->rise_max_ps;
    const struct {
        bool applies;
        const char *what;
        int64_t measured_ps, min_ps, max_ps;
    } times[] = {
        {.applies = power->was_up,
         .what = "stayed down for",
         .measured_ps = power->down_for_ps,
         .min_ps = limits->off_min_ps},
        {.applies = power->was_up && ramps_known,
         .what = "fell in",
         .measured_ps = power->fall_took_ps,
         .min_ps = limits->fall_min_ps,
         .max_ps = limits->fall_max_ps},
        {.applies = ramps_known,
         .what = "rose in",
         .measured_ps = ramp_time(power),
         .min_ps = limits->rise_min_ps,
         .max_ps = limits->rise_max_ps},
    };

    if (lowest_seen && limits->bottom_uv &&
        power->lowest_uv - chip->setup->vdd_noise_uv >= limits->bottom_uv) {
        snprintf(text, size, "VDD was no lower than %s, where Vbot must be under %s",
                 voltage_text(power->lowest_uv).text, voltage_text(limits->bottom_uv).text);
        return true;
    }
    if (power->was_up && limits->detect_min_uv && power->lowest_uv > limits->detect_min_uv) {
        snprintf(text, size, "VDD was no lower than %s, and some chips reset only at %s",
                 voltage_text(power->lowest_uv).text, voltage_text(limits->detect_min_uv).text);
        return true;
    }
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

static power_change judge_rise(power_monitor *power, chip *chip, const char *remedy)
{
    const bool was_ok = power->reset_ok;
    char reason[200];

    power->highest_uv = power->vdd.trend_uv;
    power->reset_ok = !missed_condition(power, chip, reason, sizeof reason);
    findings_excuse(chip->findings, FINDING_POR_FAILED);
    if (!power->reset_ok) {
        BEGIN_CONDITION_AT(
            chip->findings, FINDING_POR_FAILED, power->on_ps, NEVER,
            "The power-on reset is not assured: %s. The firmware left the registers unknown. %s",
            reason, remedy);
    }
    if (power->reset_ok == was_ok && !power_switched(power, chip)) {
        return POWER_SAME;
    }
    return power->reset_ok ? POWER_RESET : POWER_RESET_FAILED;
}

static void note_move(power_monitor *power, const chip *chip, bool falling)
{
    if (falling) {
        power->fell_ps = chip->now_ps;
    } else {
        power->rose_ps = chip->now_ps;
    }
    if (power->falling && !falling) {
        power->turned_up_ps = chip->now_ps;
    }
    power->falling = falling;
    power->moved_ps = chip->now_ps;
}

static void track_level(power_monitor *power, const chip *chip)
{
    const int from = step_of(power->level_uv);
    const int to = step_of(power->vdd.trend_uv);

    for (int64_t step = min64(from, to) + 1; step <= max64(from, to); step++) {
        power->crossed_ps[step] = chip->now_ps;
    }
    if (power->on && chip->now_ps - power->moved_ps >= STEADY_PS) {
        power->rising = false;
        power->highest_uv = power->level_uv;
    }
    if (abs(power->vdd.trend_uv - power->moved_uv) >= 2 * STEP_UV) {
        note_move(power, chip, power->vdd.trend_uv < power->moved_uv);
        power->moved_uv = power->vdd.trend_uv;
    }
    power->level_uv = power->vdd.trend_uv;
}

/* Whether this level counts towards the least time off: tOFF of the CSB parts, t3 of the SCE parts.
 * [assumed] That is the time under Vbot or, where there is no Vbot, under the detection level. */
static bool is_down(const power_monitor *power, const chip *chip)
{
    const reset_limits *const limits = limits_of(chip);

    if (limits->bottom_uv != 0) {
        return power->vdd.trend_uv < limits->bottom_uv;
    }
    return power->vdd.trend_uv <= limits->detect_uv;
}

static void follow_while_off(power_monitor *power, const chip *chip)
{
    if (power->vdd.trend_uv < power->lowest_uv) {
        power->lowest_uv = power->vdd.trend_uv;
        power->fall_took_ps = ramp_time(power);
    }
    if (is_down(power, chip)) {
        power->down_since_ps = min64(power->down_since_ps, chip->now_ps);
    } else if (power->down_since_ps != NEVER) {
        power->down_for_ps = max64(power->down_for_ps, chip->now_ps - power->down_since_ps);
        power->down_since_ps = NEVER;
    }
}

static power_change lose_power(power_monitor *power, chip *chip)
{
    /* A rise that ends before the chip is used, such as noise on a falling ramp, needs no reset. */
    if (power->rising) {
        findings_excuse(chip->findings, FINDING_POR_FAILED);
    } else {
        findings_confirm(chip->findings, FINDING_POR_FAILED);
    }
    power->on = false;
    power->was_up = true;
    power->addressed = false;
    power->off_ps = chip->now_ps;
    power->lowest_uv = INT32_MAX;
    power->down_for_ps = 0;
    power->first_traffic_uv = 0;
    power->band_lowest_uv = 0;
    follow_while_off(power, chip);
    return POWER_LOST;
}

static power_change gain_power(power_monitor *power, chip *chip, const char *remedy)
{
    if (power->was_up) {
        REPORT_AT(chip->findings, FINDING_BROWN_OUT, power->off_ps,
                  "VDD fell to %s, under the detection level of %s, for %s. The chip lost its "
                  "settings and its RAM.",
                  voltage_text(power->lowest_uv).text,
                  voltage_text(limits_of(chip)->detect_uv).text,
                  time_text(chip->now_ps - power->off_ps).text);
    }
    power->on = power->rising = true;
    power->on_ps = chip->now_ps;
    power->rose_ps = power->moved_ps = chip->now_ps;
    power->falling = false;
    findings_forget_bursts(chip->findings);
    return judge_rise(power, chip, remedy);
}

/* Reports a first transfer that came before VDD had reached 90% of its final level, which only the
 * rest of the ramp can show. The 90% is from BU97981's "POR circuit" and the SCE parts' "Voltage
 * Detection Type Reset Circuit". [assumed] It holds for BU9795 too. */
static void check_first_traffic(power_monitor *power, chip *chip)
{
    if (power->first_traffic_uv != 0 && chip->now_ps - power->first_traffic_ps < STEADY_PS &&
        power->vdd.trend_uv / 10 * 9 > power->first_traffic_uv) {
        REPORT_AT(chip->findings, FINDING_EARLY_TRANSFER, power->first_traffic_ps,
                  "A transfer arrives while VDD is still rising, at %s and under 90%% of its "
                  "level. Wait for the supply.",
                  voltage_text(power->first_traffic_uv).text);
        power->first_traffic_uv = 0;
    }
}

/* The detection level differs from chip to chip. On its way down through that range VDD may be
 * going off, so the outcome is left open until it comes back. Returns true when it has. */
static bool returns_from_band(power_monitor *power, chip *chip)
{
    const int32_t top_uv = limits_of(chip)->detect_max_uv;

    if (power->falling && power->vdd.trend_uv + chip->setup->vdd_noise_uv <= top_uv) {
        if (power->band_lowest_uv == 0) {
            power->band_ps = chip->now_ps;
            power->band_lowest_uv = power->vdd.trend_uv;
        }
        power->band_lowest_uv = (int32_t)min64(power->band_lowest_uv, power->vdd.trend_uv);
    }
    if (power->band_lowest_uv == 0 || power->falling || power->vdd.trend_uv <= top_uv) {
        return false;
    }
    REPORT_AT(chip->findings, FINDING_RESET_UNCERTAIN, power->band_ps,
              "VDD dipped to %s and came back. A chip may reset at up to %s, so its registers and "
              "RAM are unknown until they are written again. Keep VDD in its operating range, or "
              "take it to 0 V for a power cycle.",
              voltage_text(power->band_lowest_uv).text, voltage_text(top_uv).text);
    power->band_lowest_uv = 0;
    power->rising = false;
    return true;
}

static power_change follow_vdd(power_monitor *power, chip *chip, const char *remedy)
{
    const bool above = power->vdd.trend_uv > limits_of(chip)->detect_uv;

    if (chip->now_ps == 0) {
        take_first_level(power, chip);
        return power->on ? POWER_SAME : POWER_LOST;
    }
    track_level(power, chip);
    if (!power->on) {
        follow_while_off(power, chip);
        return above ? gain_power(power, chip, remedy) : POWER_SAME;
    }
    if (!above) {
        return lose_power(power, chip);
    }
    if (returns_from_band(power, chip)) {
        return POWER_RESET_FAILED;
    }
    check_first_traffic(power, chip);
    if (power->rising && step_of(power->vdd.trend_uv) > step_of(power->highest_uv)) {
        return judge_rise(power, chip, remedy);
    }
    power->highest_uv = (int32_t)max64(power->highest_uv, power->vdd.trend_uv);
    return POWER_SAME;
}

/* Two samples of one level may differ by twice the noise, so only a larger move turns the trend. */
static void take_sample(supply_input *supply, const input_event *event, int64_t now_ps,
                        int32_t noise_uv)
{
    supply->level_uv = (int32_t)event->value;
    supply->changed_ps = now_ps;

    const int32_t move_uv = (int32_t)max64(supply->level_uv, 0) - supply->trend_uv;
    if (now_ps == 0 || (move_uv < 0) == supply->sinking || abs(move_uv) > 2 * noise_uv) {
        supply->trend_uv += move_uv;
        supply->sinking = move_uv < 0;
    }
}

power_change power_follow(power_monitor *power, chip *chip, const input_event *event,
                          const char *remedy)
{
    if (event->kind == EVENT_VLCD) {
        take_sample(&power->vlcd, event, chip->now_ps, chip->setup->vlcd_noise_uv);
        return POWER_SAME;
    }
    take_sample(&power->vdd, event, chip->now_ps, chip->setup->vdd_noise_uv);
    return follow_vdd(power, chip, remedy);
}

bool power_in_doubt(const power_monitor *power, const chip *chip)
{
    const reset_limits *const limits = limits_of(chip);
    const int32_t bottom_uv = limits->detect_min_uv ? limits->detect_min_uv : limits->detect_uv;

    return power->vdd.trend_uv > bottom_uv && power->vdd.trend_uv <= limits->detect_max_uv &&
           chip->now_ps - power->moved_ps >= STEADY_PS;
}

bool power_accepts(power_monitor *power, chip *chip, int64_t began_ps, int64_t wait_ps)
{
    if (!power->on) {
        REPORT(chip, FINDING_EARLY_TRANSFER,
               "A transfer arrives while VDD is %s and the chip is in reset; it is lost. Wait for "
               "the supply.",
               voltage_text(power->vdd.trend_uv).text);
        return false;
    }
    if (power->rising) {
        const int64_t waited_ps = max64(began_ps - power->crossed_ps[step_at(power, 90)], 0);
        power->rising = false;
        power->first_traffic_uv = power->vdd.trend_uv;
        power->first_traffic_ps = chip->now_ps;
        if (waited_ps < wait_ps) {
            REPORT(chip, FINDING_EARLY_TRANSFER,
                   "The first transfer began %s after VDD came up. The datasheet asks for a wait "
                   "of %s.",
                   time_text(waited_ps).text, time_text(wait_ps).text);
        }
    }
    power->addressed = true;
    findings_end_grace(chip->findings, FINDING_SUPPLY_RANGE);
    return true;
}
