/* The options of a waveform comparison, and its result in words: for `diff` and for scenarios. */
#ifndef FRONTEND_SCENARIO_DIFFERENCES_H
#define FRONTEND_SCENARIO_DIFFERENCES_H

#include <stdio.h>

#include "frontend/run/options.h"
#include "traces/compare/compare.h"

extern const option_spec compare_option_specs[];

/* `name` is one of those. The options keep pointers to `value`. */
bool compare_option_set(compare_options *options, const char *name, const char *value,
                        segsim_error *error);

/* The first divergence, then a count for each signal. Each line goes behind `indent` spaces. */
void print_differences(FILE *out, const comparison *result, int indent);

/* "SEG2: expected 3.3 V, got 1.1 V" */
text_line divergence_text(const signal_difference *difference);

#endif
