/* Compares two waveform files, streaming both in constant memory.
 *
 * Signals are paired by name, whatever their scopes and timescales. Within the time tolerance, two
 * signals may disagree for a while, as long as each value that one takes is seen on the other too.
 * signal.h has the exact rule. */
#ifndef TRACES_COMPARE_COMPARE_H
#define TRACES_COMPARE_COMPARE_H

#include "traces/trace.h"

typedef struct {
    int64_t time_tolerance_ps;
    int32_t volt_tolerance_uv;
    const char *signals;    /* globs, with commas between; NULL for all */
    int64_t from_ps, to_ps; /* in the golden's time; 0 and NEVER for all of it */
    const char *align;      /* "CSB:fall", "COM0:rise:3"; or NULL */
    code_paths paths;
} compare_options;

enum { GOLDEN, ACTUAL, SIDES };

/* A wire's level, or a real's volts. */
typedef struct {
    float number; /* NaN for x and z */
    char letter;  /* '0', '1', 'x', 'z'; 0 for a real */
} signal_value;

typedef struct {
    char *name;
    size_t place; /* among all the signals, which are in the golden's order */
    bool present[SIDES];
    uint64_t count;
    int64_t first_ps; /* in the golden's time */
    signal_value first_values[SIDES];
} signal_difference;

typedef struct {
    signal_difference *differences; /* missing signals, then the others by their first divergence */
    size_t count;
    size_t compared;
    int64_t shift_ps; /* how much later the actual's alignment edge is */
    int64_t begin_ps, end_ps;
    bool actual_ends_early;
} comparison;

/* False if the files cannot be compared. Free the result either way. */
bool compare_waveforms(const char *const paths[SIDES], const compare_options *options,
                       comparison *result, segsim_error *error);
void comparison_free(comparison *result);

static inline bool comparison_differs(const comparison *result)
{
    return result->count > 0 || result->actual_ends_early;
}

signal_value signal_value_of(const trace *trace, const trace_change *change);

/* In names.c: which channels are compared with which. */
typedef struct {
    const char *name;
    int32_t channels[SIDES];
} signal_pair;

bool check_globs(const trace *const traces[SIDES], const char *globs, segsim_error *error);

/* In the golden's order. The caller frees the list; the names are the traces'. */
signal_pair *pair_signals(const trace *const traces[SIDES], const char *globs, size_t *count);

#endif
