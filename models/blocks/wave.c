#include "models/blocks/wave.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "sim/clock.h"

enum { CYCLES_TO_JUDGE = 8, CYCLES_TO_AVERAGE = 256, PERIODS_TO_STOP = 4 };

void wave_start(input_wave *wave, input_id input)
{
    assert(input < LOGIC_INPUTS);
    *wave = (input_wave){.input = input, .rise_ps = LONG_AGO};
}

/* The average of a slow wave would take seconds to follow a small change. So every few cycles are
 * compared with it, and it starts afresh from them if they differ by over 0.4%. */
static void follow_drift(input_wave *wave, const chip *chip)
{
    const int64_t took_ps = chip->now_ps - wave->group_ps;
    const int64_t expected_ps = cycles_duration(wave->millihertz, CYCLES_TO_JUDGE);

    if (took_ps >= MILLISECONDS(1) && wave->averaged_cycles >= CYCLES_TO_JUDGE &&
        llabs(took_ps - expected_ps) > took_ps / 256 + 2 * chip->setup->resolution_ps) {
        wave->burst_ps = wave->group_ps;
        wave->burst_cycles = CYCLES_TO_JUDGE;
        wave->averaged_cycles = 0;
    }
    wave->group_ps = chip->now_ps;
}

static bool measure_period(input_wave *wave, const chip *chip)
{
    assert(chip->now_ps >= wave->rise_ps);

    const int64_t period_ps = chip->now_ps - wave->rise_ps;

    if (llabs(period_ps - wave->period_ps) > wave->period_ps / 4 + 2 * chip->setup->resolution_ps ||
        wave->millihertz == 0) {
        wave->burst_ps = wave->rise_ps;
        wave->burst_cycles = wave->averaged_cycles = 0;
    }
    wave->period_ps = period_ps;
    wave->duty = (double)max64(wave->fall_ps - wave->rise_ps, 0) / (double)max64(period_ps, 1);

    wave->burst_cycles++;
    if (wave->burst_cycles % CYCLES_TO_JUDGE == 0) {
        follow_drift(wave, chip);
    }

    /* The frequency is updated after 1, 2, 4, 8... periods, and never from fewer than before. */
    const int64_t cycles = wave->burst_cycles;
    if (cycles < wave->averaged_cycles || (cycles & (cycles - 1)) != 0) {
        return false;
    }
    wave->millihertz = min64(max64(cycles_frequency(cycles, chip->now_ps - wave->burst_ps), 1),
                             1000 * FREQUENCY_LIMIT_MILLIHERTZ);
    wave->averaged_cycles = cycles;
    if (cycles == CYCLES_TO_AVERAGE) {
        wave->burst_ps = chip->now_ps;
        wave->burst_cycles = 0;
    }
    return true;
}

bool wave_edge(input_wave *wave, const chip *chip)
{
    if (wave->declared) {
        return false;
    }
    if (!chip_input(chip, wave->input)) {
        wave->fall_ps = chip->now_ps;
        return false;
    }
    const bool measured = wave->rise_ps != LONG_AGO && measure_period(wave, chip);
    wave->rise_ps = chip->now_ps;
    return measured;
}

void wave_declare(input_wave *wave, const chip *chip, int64_t millihertz)
{
    const int64_t declared_millihertz = wave->declared ? wave->millihertz : 0;

    if (millihertz != declared_millihertz) {
        wave_start(wave, wave->input);
        wave->declared = millihertz != 0;
        wave->millihertz = millihertz;
        wave->duty = 0.5;
        wave->phase_ps = chip->now_ps;
    }
}

bool wave_extend(input_wave *wave, const chip *chip)
{
    if (wave->declared || wave->averaged_cycles < 2 || wave->millihertz == 0 ||
        wave->millihertz > FREQUENCY_LIMIT_MILLIHERTZ ||
        chip->now_ps - wave->rise_ps > wave->period_ps + wave->period_ps / 4) {
        return false;
    }
    wave->declared = true;
    wave->phase_ps = wave->rise_ps;
    return true;
}

int64_t wave_timeout(const input_wave *wave)
{
    if (wave->declared || wave->millihertz == 0) {
        return NEVER;
    }
    return wave->rise_ps + 1 + PERIODS_TO_STOP * min64(wave->period_ps, SECONDS(3600));
}

bool wave_expire(input_wave *wave, const chip *chip)
{
    if (chip->now_ps < wave_timeout(wave)) {
        return false;
    }
    wave_start(wave, wave->input);
    return true;
}

/* Where the present cycle of a declared wave falls, and where it ends. */
static void present_cycle(const input_wave *wave, const chip *chip, int64_t *fall_ps,
                          int64_t *end_ps)
{
    const int64_t cycle = cycles_in(wave->millihertz, chip->now_ps - wave->phase_ps);
    const int64_t rise_ps = wave->phase_ps + cycles_duration(wave->millihertz, cycle);

    *end_ps = wave->phase_ps + cycles_duration(wave->millihertz, cycle + 1);
    *fall_ps = rise_ps + llround((double)(*end_ps - rise_ps) * wave->duty);
    /* In the cycle that an extension begins in, a fall that the input held is not undone. */
    if (rise_ps == wave->rise_ps && wave->fall_ps > rise_ps) {
        *fall_ps = wave->fall_ps;
    }
}

bool wave_level(const input_wave *wave, const chip *chip)
{
    int64_t fall_ps;
    int64_t end_ps;
    if (!wave->declared) {
        return chip_input(chip, wave->input);
    }
    present_cycle(wave, chip, &fall_ps, &end_ps);
    return chip->now_ps < fall_ps;
}

int64_t wave_next_edge(const input_wave *wave, const chip *chip)
{
    int64_t fall_ps;
    int64_t end_ps;
    if (!wave->declared) {
        return NEVER;
    }
    present_cycle(wave, chip, &fall_ps, &end_ps);
    return chip->now_ps < fall_ps ? fall_ps : end_ps;
}

void wave_describe(const input_wave *wave, const chip *chip, pin_status *pin)
{
    pin->millihertz = wave->millihertz;
    pin->duty = wave->millihertz ? wave->duty : chip_input(chip, wave->input);
}

static bool can_judge(const input_wave *wave)
{
    return wave->millihertz != 0 && (wave->declared || wave->averaged_cycles >= CYCLES_TO_JUDGE);
}

/* How far one edge may be off, as a share of the period. */
static double edge_uncertainty(const input_wave *wave, const chip *chip)
{
    const double period_ps = (double)cycles_duration(wave->millihertz, 1);
    return wave->averaged_cycles == 0 ? 0 : (double)(chip->setup->resolution_ps + 1) / period_ps;
}

void wave_check_frequency(const input_wave *wave, chip *chip, bool in_use,
                          const frequency_limit *limit)
{
    bool outside = false;
    if (in_use && can_judge(wave)) {
        const double uncertainty =
            edge_uncertainty(wave, chip) / (double)max64(wave->averaged_cycles, 1);
        outside = (double)wave->millihertz > (double)limit->max_millihertz * (1 + uncertainty) ||
                  (double)wave->millihertz + 1 < (double)limit->min_millihertz * (1 - uncertainty);
    }
    WATCH(chip, limit->id, outside, 1, "%s runs at %s; it must be from %s to %s.",
          input_name(chip->setup->part, wave->input).text, frequency_text(wave->millihertz).text,
          frequency_text(limit->min_millihertz).text, frequency_text(limit->max_millihertz).text);
}

void wave_check_duty(const input_wave *wave, chip *chip, bool in_use, double min, double max)
{
    const bool outside = in_use && can_judge(wave) &&
                         (wave->duty + 2 * edge_uncertainty(wave, chip) < min ||
                          wave->duty - 2 * edge_uncertainty(wave, chip) > max);
    WATCH(chip, FINDING_TDTY, outside, 1,
          "%s is high for %.1f%% of its cycle; tDTY must be from %.0f%% to %.0f%%.",
          input_name(chip->setup->part, wave->input).text, 100 * wave->duty, 100 * min, 100 * max);
}
