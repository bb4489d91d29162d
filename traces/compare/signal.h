/* Judges one pair of signals as their changes go by. */
#ifndef TRACES_COMPARE_SIGNAL_H
#define TRACES_COMPARE_SIGNAL_H

#include "traces/compare/compare.h"

enum { REMEMBERED = 6 };

typedef struct {
    signal_value value;
    int64_t time_ps;
} timed_value;

/* A value that one side took, and that the other must show within the tolerance. */
typedef struct {
    int side;
    int64_t time_ps;
    uint64_t episode;
    signal_value values[SIDES];
} debt;

typedef struct {
    signal_difference result;
    int32_t channels[SIDES];
    int32_t next_on_channel[SIDES];
    bool touched;

    signal_value values[SIDES];
    int64_t since_ps;
    bool apart;
    uint64_t episode, counted_episode; /* each stretch of disagreement is counted once */
    int64_t episode_ps;
    signal_value episode_values[SIDES];
    timed_value left[SIDES][REMEMBERED]; /* values lately held, and until when */
    uint8_t left_count[SIDES];
    debt debts[REMEMBERED];
    uint8_t debt_count;
} watched_signal;

void signal_update(watched_signal *signal, const compare_options *options,
                   const signal_value values[SIDES], int64_t now_ps);

/* `files_end` is false where the comparison stops while they go on. */
void signal_finish(watched_signal *signal, const compare_options *options, int64_t end_ps,
                   bool files_end);

#endif
