/* A scenario: an input, what must hold at given times, and goldens. docs/scenarios.md has the file.
 *
 * read.c and write.c handle the file, run.c carries it out, expect.c judges the expectations,
 * golden.c the goldens, and explain.c tells why a waveform differs. */
#ifndef FRONTEND_SCENARIO_SCENARIO_H
#define FRONTEND_SCENARIO_SCENARIO_H

#include "frontend/run/report.h"
#include "frontend/scenario/differences.h"

#define SCENARIO_SUFFIX ".segsim.json"

#define FIRMWARE_RUN_PS SECONDS(1) /* firmware has no end of its own */

typedef enum { SCENARIO_PASSED, SCENARIO_FAILED, SCENARIO_BROKEN } scenario_outcome;

typedef struct {
    int64_t time_ps; /* NEVER: at the end of the run */
    const cJSON *item;
} expectation;

typedef struct {
    json_file file;
    run_options options;
    char *input;
    const char *mcu, *frequency; /* if the input is firmware */
    char *keys, *firmware_map;
    expectation *expectations; /* in order of time */
    size_t expectation_count;
    finding_set forbidden;
    char *golden_vcd, *golden_png;
    compare_options compare;
    quantity numbers[8]; /* values that were written as numbers */
} scenario;

/* Free the scenario whether or not this works. */
bool scenario_load(scenario *self, const char *path, segsim_error *error);
void scenario_free(scenario *self);

typedef struct {
    bool update;
    const char *artifacts; /* where a failure leaves its folder; NULL for beside the scenario */
} scenario_options;

/* Writes what there is to say to `log`, each line indented. */
scenario_outcome scenario_run(const char *path, const scenario_options *options, FILE *log);

typedef struct {
    const char *name, *value;
} given_option;

/* Starts a scenario from a finished run: its options, its final state, and goldens beside it. */
bool scenario_write(const char *path, const char *input, const given_option *options,
                    size_t option_count, const session *session, const chip_status *status,
                    FILE *log);

/* What follows is shared by the files of this folder. */

typedef struct {
    int64_t time_ps;
    uint32_t keys;
    bool valid; /* SDO had asked for it */
} key_read;

/* One scenario being carried out. */
typedef struct {
    const scenario *scenario;
    const scenario_options *options;
    FILE *log;
    segsim_error error;
    const char *input;
    session *session;
    run_result result;
    char *folder;

    bool failed;
    bool may_update;   /* that was asked for, and nothing but a golden fails */
    int64_t failed_ps; /* of the first expectation that failed, or NEVER */
    text_line last_command;
    key_read *reads;
    size_t read_count, read_capacity;
} trial;

/* The waveform of the scenario's firmware, in a temporary file. In firmware.c. */
FILE *run_firmware(const scenario *scenario, segsim_error *error);

/* One line of the log, with users' text made harmless. */
void log_line(trial *self, const char *format, ...) PRINTF_LIKE(2, 3);

/* Where a failure's file goes. The folder is made if need be. */
text_line artifact(trial *self, const char *name);

/* A session on the scenario's options, with its input open. NULL if that fails. */
session *trial_session(trial *self, const run_options *options, const char *input);

/* With `sim` NULL, these only check that the expectation is well formed. Otherwise they say what
 * fails, and set `failed`. False is for a malformed one. */
bool expect_state(trial *self, const cJSON *item, const simulator *sim);
bool expect_key_read(trial *self, const expectation *each, int64_t *since_ps, bool judge);
void expect_findings(trial *self);

/* `actual` is the run's VCD. False is for trouble, not for a difference. */
bool check_golden_vcd(trial *self, const char *actual);
bool check_golden_png(trial *self);

void explain_waveforms(trial *self, const char *actual, const comparison *result);

/* Says which fields and pixels differ, and returns false if none does. */
bool explain_glass(trial *self, const chip_status *expected, const chip_status *actual,
                   int64_t time_ps);

/* "SEG1.COM0, SEG2.COM0 and 3 more", for the pixels in `set` but not in `without` */
text_line pixel_list(const part *part, const pixel_set *set, const pixel_set *without);

/* "MODESET C8  display on, 1/3 bias (at 1.2 ms)" */
text_line command_text(const decoded_command *command);

#endif
