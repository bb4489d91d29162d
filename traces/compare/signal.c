#include "traces/compare/signal.h"

#include <math.h>
#include <string.h>

/* Values are floats, so the tolerance is widened by what rounding to a float can add. */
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

static bool identical(signal_value a, signal_value b)
{
    return a.letter == b.letter && (a.number == b.number || (isnan(a.number) && isnan(b.number)));
}

static void count_difference(watched_signal *signal, uint64_t mismatch, int64_t time_ps,
                             const signal_value values[SIDES])
{
    if (signal->result.count == 0 || time_ps < signal->result.first_ps) {
        signal->result.first_ps = time_ps;
        memcpy(signal->result.first_values, values, sizeof signal->result.first_values);
    }
    if (mismatch > signal->last_counted_mismatch) {
        signal->last_counted_mismatch = mismatch;
        signal->result.count++;
    }
}

/* Counts whatever has outlasted the tolerance by `now_ps`. */
static void count_overdue(const compare_options *options, watched_signal *signal, int64_t now_ps)
{
    const int64_t tolerance_ps = options->time_tolerance_ps;
    unmatched_value *const oldest = signal->unmatched;

    while (signal->unmatched_count > 0 && now_ps - oldest->time_ps > tolerance_ps) {
        count_difference(signal, oldest->mismatch, oldest->time_ps, oldest->values);
        signal->unmatched_count--;
        memmove(oldest, oldest + 1, signal->unmatched_count * sizeof *oldest);
    }
    if (signal->unlike && now_ps - signal->changed_ps > tolerance_ps) {
        count_difference(signal, signal->mismatch, signal->mismatch_ps, signal->mismatch_values);
    }
}

/* Drops the other side's unmatched values that this side now shows. */
static void drop_matched(const compare_options *options, watched_signal *signal, int side)
{
    uint8_t kept = 0;

    for (uint8_t i = 0; i < signal->unmatched_count; i++) {
        const unmatched_value each = signal->unmatched[i];
        if (each.side == side || !alike(options, each.values[each.side], signal->values[side])) {
            signal->unmatched[kept++] = each;
        }
    }
    signal->unmatched_count = kept;
}

static bool is_already_unmatched(const compare_options *options, const watched_signal *signal,
                                 int side)
{
    for (uint8_t i = 0; i < signal->unmatched_count; i++) {
        const unmatched_value *const each = &signal->unmatched[i];
        if (each->side == side && alike(options, each->values[side], signal->values[side])) {
            return true;
        }
    }
    return false;
}

static bool other_side_just_held(const compare_options *options, const watched_signal *signal,
                                 int side, int64_t now_ps)
{
    for (uint8_t i = 0; i < signal->past_count[!side]; i++) {
        const past_value *const past = &signal->past[!side][i];
        if (now_ps - past->until_ps <= options->time_tolerance_ps &&
            alike(options, past->value, signal->values[side])) {
            return true;
        }
    }
    return false;
}

/* Applies rule 2 to the value that a side has just taken. */
static void match_new_value(const compare_options *options, watched_signal *signal, int side,
                            int64_t now_ps)
{
    drop_matched(options, signal, side);
    if (signal->unlike && signal->unmatched_count < REMEMBERED &&
        !is_already_unmatched(options, signal, side) &&
        !other_side_just_held(options, signal, side, now_ps)) {
        signal->unmatched[signal->unmatched_count++] =
            (unmatched_value){.side = side,
                              .time_ps = now_ps,
                              .mismatch = signal->mismatch,
                              .values = {signal->values[GOLDEN], signal->values[ACTUAL]}};
    }
}

/* Puts the value that a side is leaving first in its past. It replaces an entry like it, or else
 * the oldest if there is no room. */
static void remember(const compare_options *options, watched_signal *signal, int side,
                     int64_t now_ps)
{
    past_value *const past = signal->past[side];
    unsigned slot = 0;

    while (slot < signal->past_count[side] &&
           !alike(options, past[slot].value, signal->values[side])) {
        slot++;
    }
    if (slot == REMEMBERED) {
        slot--;
    } else if (slot == signal->past_count[side]) {
        signal->past_count[side]++;
    }
    memmove(past + 1, past, slot * sizeof *past);
    past[0] = (past_value){.value = signal->values[side], .until_ps = now_ps};
}

void signal_update(watched_signal *signal, const compare_options *options,
                   const signal_value values[SIDES], int64_t now_ps)
{
    const bool tolerant = options->time_tolerance_ps > 0;
    bool changed[SIDES];

    count_overdue(options, signal, now_ps);
    for (int side = 0; side < SIDES; side++) {
        changed[side] = !identical(values[side], signal->values[side]);
        if (changed[side] && tolerant) {
            remember(options, signal, side, now_ps);
        }
        signal->values[side] = values[side];
    }
    if (changed[GOLDEN] || changed[ACTUAL]) {
        signal->changed_ps = now_ps;
    }
    const bool unlike = !alike(options, signal->values[GOLDEN], signal->values[ACTUAL]);
    if (unlike && !signal->unlike) {
        signal->mismatch++;
        signal->mismatch_ps = now_ps;
        memcpy(signal->mismatch_values, signal->values, sizeof signal->values);
    }
    signal->unlike = unlike;
    for (int side = 0; tolerant && side < SIDES; side++) {
        if (changed[side]) {
            match_new_value(options, signal, side, now_ps);
        }
    }
}

void signal_finish(watched_signal *signal, const compare_options *options, int64_t end_ps,
                   bool files_end)
{
    count_overdue(options, signal, end_ps);
    /* A mismatch on the very last instant has lasted no time, so it is not overdue. */
    if (signal->unlike && signal->changed_ps == end_ps &&
        (options->time_tolerance_ps == 0 || files_end)) {
        count_difference(signal, signal->mismatch, signal->mismatch_ps, signal->mismatch_values);
    }
}
