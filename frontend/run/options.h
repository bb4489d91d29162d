/* The options that hold wherever a chip runs: on the command line, and as a scenario's keys. */
#ifndef FRONTEND_RUN_OPTIONS_H
#define FRONTEND_RUN_OPTIONS_H

#include "frontend/device.h"

typedef struct {
    device_options device;
    char *map;
    char *keys;                      /* the path of a script that runs beside the input, or NULL */
    int64_t until_ps, resolution_ps; /* or NOT_GIVEN */
    int64_t timescale_ps;            /* or 0 */
    int32_t low_uv, high_uv;         /* thresholds, or both 0 */
    bool strict;
    finding_set allowed;
} run_options;

typedef struct {
    const char *name;
    const char *value; /* as the help shows it; NULL for a flag */
    const char *help;
    bool is_output; /* it names a file to write, which may be "-" */
} option_spec;

extern const option_spec run_option_specs[]; /* ends with a NULL name */

void options_start(run_options *options);
void options_free(run_options *options);

/* `name` is one of run_option_specs, and a flag's value is "true" or "false". A path is relative
 * to the file `beside`, unless that is NULL. The message does not name the option. */
bool options_set(run_options *options, const char *name, const char *value, const char *beside,
                 segsim_error *error);

/* Whether these options forgive a finding of a run, and whether it fails the run. */
bool options_allow(const run_options *options, const findings *log, finding_id id);
bool options_reject(const run_options *options, const findings *log, finding_id id);

#endif
