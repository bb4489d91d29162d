/* One scenario being carried out: its state, its log, and the files that a failure leaves. */
#ifndef FRONTEND_SCENARIO_TRIAL_H
#define FRONTEND_SCENARIO_TRIAL_H

#include "frontend/run/report.h"
#include "frontend/scenario/scenario.h"

typedef struct {
    bool update;
    const char *artifacts; /* where a failure leaves its folder; NULL for beside the scenario */
} scenario_options;

typedef enum { ARTIFACT_VCD, ARTIFACT_GLASS, ARTIFACT_WAVEFORMS, ARTIFACT_COUNT } artifact_id;

typedef struct {
    int64_t time_ps;
    key_set keys;
    bool valid; /* SDO had asked for it */
} key_read;

typedef struct {
    const scenario *scenario;
    const scenario_options *options;
    FILE *log;
    segsim_error error;
    const char *input;
    session *session;
    run_result result;

    bool failed;
    bool may_update;   /* that was asked for, and nothing but a golden fails */
    int64_t failed_ps; /* of the first expectation that failed, or NEVER */
    text_line last_command;
    key_read *reads;
    size_t read_count, read_capacity;

    char *folder;
    char *artifacts[ARTIFACT_COUNT]; /* their paths */
    bool cannot_draw;                /* and the log has said so */
} trial;

/* `path` is the scenario's. Free the trial whether or not this works. */
bool trial_start(trial *self, const char *path, const scenario_options *options, FILE *log);
void trial_free(trial *self);

/* One line of the log, indented, with users' text made harmless. */
void log_line(trial *self, const char *format, ...) PRINTF_LIKE(2, 3);

/* A session with its input open. NULL if that fails. */
session *trial_session(trial *self, const run_options *options, const char *input);

/* Where a failure's file goes. The folder is made if need be. */
const char *artifact_path(const trial *self, artifact_id id);
bool has_artifact(const trial *self, artifact_id id);
void clear_artifacts(const trial *self);
void list_artifacts(trial *self);

/* Each leaves a picture of a failure, or says once why it cannot. `expected` may be NULL. */
void leave_glass_picture(trial *self, const chip_status *expected, const chip_status *actual);
void leave_waveform_picture(trial *self, const char *const paths[SIDES], const comparison *result);

#endif
