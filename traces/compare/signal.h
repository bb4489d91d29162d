/* Judges one pair of signals as their changes go by.
 *
 * With no time tolerance, the two differ whenever their values do. With a tolerance T, edges may
 * move by up to T, so unlike values alone prove nothing. Two things then count as a difference:
 *
 * 1. The values are unlike, and neither side changes for longer than T. This catches an edge that
 *    moved too far.
 * 2. One side takes a value that the other does not hold at any time from T before to T after. This
 *    catches a glitch, or a fast clock that stopped, where no value lasts long enough for rule 1.
 *
 * Say that T is 100 ns and the golden falls at 1000 ns. The actual may fall from 900 to 1100 ns. If
 * it also dips for 1 ns at 5000 ns while the golden stays high, that breaks rule 2.
 *
 * A mismatch lasts from when the values become unlike until they are alike again. It counts as one
 * difference at most, however often it breaks the rules. */
#ifndef TRACES_COMPARE_SIGNAL_H
#define TRACES_COMPARE_SIGNAL_H

#include "traces/compare/compare.h"

enum { REMEMBERED = 6 }; /* how many distinct values rule 2 keeps track of */

typedef struct {
    signal_value value;
    int64_t until_ps;
} past_value;

/* A value that one side took, and that the other has yet to show. */
typedef struct {
    int side;
    int64_t time_ps;
    uint64_t mismatch;
    signal_value values[SIDES]; /* of both sides at that time */
} unmatched_value;

typedef struct {
    signal_difference result;
    int32_t channels[SIDES];
    int32_t next_on_channel[SIDES]; /* the next signal that uses the same channel */
    bool touched;                   /* one of its channels has a change at this instant */

    signal_value values[SIDES];
    int64_t changed_ps; /* when either side last changed */
    bool unlike;

    /* Mismatches are numbered from 1. The time and the values are those at the latest one's start.
     */
    uint64_t mismatch, last_counted_mismatch;
    int64_t mismatch_ps;
    signal_value mismatch_values[SIDES];

    past_value past[SIDES][REMEMBERED]; /* the latest first */
    uint8_t past_count[SIDES];
    unmatched_value unmatched[REMEMBERED]; /* the oldest first */
    uint8_t unmatched_count;
} watched_signal;

void signal_update(watched_signal *signal, const compare_options *options,
                   const signal_value values[SIDES], int64_t now_ps);

/* `files_end` is false where the comparison stops while they go on. */
void signal_finish(watched_signal *signal, const compare_options *options, int64_t end_ps,
                   bool files_end);

#endif
