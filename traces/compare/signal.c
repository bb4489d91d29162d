#include "traces/compare/signal.h"

#include <math.h>
#include <string.h>

/* Values are kept as floats, so the tolerance is given their last digit's slack. */
static bool alike(const compare_options *options, signal_value a, signal_value b)
{
    if (a.letter && b.letter) {
        return a.letter == b.letter;
    }
    if (a.number == b.number || (isnan(a.number) && isnan(b.number))) {
        return true;
    }
    const float tolerance = (float)options->volt_tolerance_uv * 1e-6F;
    return tolerance > 0 && fabsf(a.number - b.number) <=
                                tolerance + 2.4e-7F * fmaxf(fabsf(a.number), fabsf(b.number));
}

static void count_difference(watched_signal *signal, uint64_t episode, int64_t time_ps,
                             const signal_value values[SIDES])
{
    if (signal->result.count == 0 || time_ps < signal->result.first_ps) {
        signal->result.first_ps = time_ps;
        memcpy(signal->result.first_values, values, sizeof signal->result.first_values);
    }
    signal->result.count += episode > signal->counted_episode;
    signal->counted_episode = episode > signal->counted_episode ? episode : signal->counted_episode;
}

/* Counts what has become a difference by `now_ps`. */
static void settle(const compare_options *options, watched_signal *signal, int64_t now_ps)
{
    const int64_t tolerance_ps = options->time_tolerance_ps;

    while (signal->debt_count > 0 && now_ps - signal->debts[0].time_ps > tolerance_ps) {
        count_difference(signal, signal->debts[0].episode, signal->debts[0].time_ps,
                         signal->debts[0].values);
        memmove(signal->debts, signal->debts + 1, --signal->debt_count * sizeof *signal->debts);
    }
    if (signal->apart && now_ps - signal->since_ps > tolerance_ps) {
        count_difference(signal, signal->episode, signal->episode_ps, signal->episode_values);
    }
}

static void pay_and_borrow(const compare_options *options, watched_signal *signal, int side,
                           int64_t now_ps)
{
    const signal_value value = signal->values[side];
    bool covered = !signal->apart;
    uint8_t kept = 0;

    for (uint8_t i = 0; i < signal->debt_count; i++) {
        const debt owed = signal->debts[i];
        const bool same = alike(options, owed.values[owed.side], value);
        covered |= same && owed.side == side;
        if (!same || owed.side == side) {
            signal->debts[kept++] = owed;
        }
    }
    signal->debt_count = kept;
    for (uint8_t i = 0; i < signal->left_count[!side]; i++) {
        const timed_value *const left = &signal->left[!side][i];
        covered |= now_ps - left->time_ps <= options->time_tolerance_ps &&
                   alike(options, left->value, value);
    }
    if (!covered && signal->debt_count < REMEMBERED) {
        signal->debts[signal->debt_count++] =
            (debt){side, now_ps, signal->episode, {signal->values[GOLDEN], signal->values[ACTUAL]}};
    }
}

static void remember(const compare_options *options, watched_signal *signal, int side,
                     int64_t now_ps)
{
    timed_value *const left = signal->left[side];
    unsigned slot = 0;

    while (slot < signal->left_count[side] &&
           !alike(options, left[slot].value, signal->values[side])) {
        slot++;
    }
    slot = slot < REMEMBERED ? slot : REMEMBERED - 1;
    signal->left_count[side] = (uint8_t)max64(signal->left_count[side], slot + 1);
    memmove(left + 1, left, slot * sizeof *left);
    left[0] = (timed_value){signal->values[side], now_ps};
}

void signal_update(watched_signal *signal, const compare_options *options,
                   const signal_value values[SIDES], int64_t now_ps)
{
    const bool tolerant = options->time_tolerance_ps > 0;
    bool moved[SIDES];

    settle(options, signal, now_ps);
    for (int side = 0; side < SIDES; side++) {
        const signal_value value = values[side];
        moved[side] = value.letter != signal->values[side].letter ||
                      (value.number != signal->values[side].number &&
                       !(isnan(value.number) && isnan(signal->values[side].number)));
        if (moved[side] && tolerant) {
            remember(options, signal, side, now_ps);
        }
        signal->values[side] = value;
    }
    signal->since_ps = moved[GOLDEN] || moved[ACTUAL] ? now_ps : signal->since_ps;
    const bool apart = !alike(options, signal->values[GOLDEN], signal->values[ACTUAL]);
    if (apart && !signal->apart) {
        signal->episode++;
        signal->episode_ps = now_ps;
        memcpy(signal->episode_values, signal->values, sizeof signal->values);
    }
    signal->apart = apart;
    for (int side = 0; tolerant && side < SIDES; side++) {
        if (moved[side]) {
            pay_and_borrow(options, signal, side, now_ps);
        }
    }
}

void signal_finish(watched_signal *signal, const compare_options *options, int64_t end_ps,
                   bool files_end)
{
    settle(options, signal, end_ps);
    /* Values that part on the very last instant have had no time to be counted. */
    if (signal->apart && signal->since_ps == end_ps &&
        (options->time_tolerance_ps == 0 || files_end)) {
        count_difference(signal, signal->episode, signal->episode_ps, signal->episode_values);
    }
}
