/* A scenario's file: an input, what must hold at given times, and goldens. docs/scenarios.md
 * describes it. */
#ifndef FRONTEND_SCENARIO_SCENARIO_H
#define FRONTEND_SCENARIO_SCENARIO_H

#include "frontend/scenario/differences.h"

#define SCENARIO_SUFFIX ".segsim.json"

#define FIRMWARE_RUN_PS SECONDS(1) /* firmware has no end of its own */

typedef struct {
    int64_t time_ps; /* NEVER: at the end of the run */
    const cJSON *item;
    size_t place; /* in the file */
} expectation;

typedef struct {
    json_file file;
    run_options options;
    /* Those to run at, of which `options` has the present one. */
    oscillator_corner corners[CORNER_COUNT];
    size_t corner_count;
    char *input;
    const char *mcu, *frequency; /* if the input is firmware */
    char *firmware_keys, *firmware_map;
    expectation *expectations; /* in order of time */
    size_t expectation_count;
    finding_set forbidden;
    char *golden_vcd, *golden_png;
    compare_options compare;
    quantity numbers[8]; /* values that were written as numbers */
} scenario;

/* From `text`, or if that is NULL from the file. Free the scenario whether or not this works. */
bool scenario_load(scenario *self, const char *path, const char *text, segsim_error *error);
void scenario_free(scenario *self);

/* The corner that the goldens belong to, and that the window shows. */
oscillator_corner scenario_main_corner(const scenario *self);

#endif
