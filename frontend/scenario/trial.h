/* One scenario being carried out: its state, its log, and the files that a failure leaves. */
#ifndef FRONTEND_SCENARIO_TRIAL_H
#define FRONTEND_SCENARIO_TRIAL_H

#include "frontend/review/html_glass.h"
#include "frontend/run/report.h"
#include "frontend/scenario/scenario.h"

typedef struct {
    const char *path;
    const char *text;     /* of a scenario that is not yet in its file, or NULL */
    const char *folder;   /* where a failure leaves its files, or NULL for nowhere */
    const char *firmware; /* runs in place of the scenario's own, or NULL */
    bool update;
    output_set
        *outputs; /* takes the new goldens, and protects those that stay; the caller commits */
    FILE *log;
    FILE *html;    /* takes the pictures of a failure, as a part of a page; or NULL */
    size_t number; /* tells that part from the others */
} scenario_job;

typedef enum {
    ARTIFACT_VCD,
    ARTIFACT_GLASS,
    ARTIFACT_WAVEFORMS,
    ARTIFACT_SCREENS,
    ARTIFACT_COUNT
} artifact_id;

typedef struct {
    int64_t time_ps;
    key_set keys;
    bool valid;  /* SDO had asked for it */
    bool hidden; /* the input shows neither the keys nor SDO */
} key_read;

typedef struct {
    const scenario *scenario;
    const scenario_job *job;
    const char *heading; /* the corner, until the log has named it */
    segsim_error error;
    input_source input;
    session *session;
    run_result result;

    bool checks_goldens; /* which belong to one corner */
    bool failed;
    bool failed_earlier;          /* at another corner */
    bool may_update;              /* that was asked for, and nothing but a golden fails */
    int64_t failed_ps;            /* of the first expectation that failed, or NEVER */
    const cJSON *failed_item;     /* that expectation, or NULL */
    bool screens_differ;          /* from the screens golden */
    bool only_timing_differs;     /* from the waveform golden */
    screen_list matching_screens; /* of this run, if they are those of the screens golden */
    text_line last_command;
    key_read *reads;
    size_t read_count, read_capacity;

    html_glass html;   /* open once a failure has begun to use it */
    bool html_is_done; /* at an earlier corner */
    output_set artifacts;
    bool has_artifact[ARTIFACT_COUNT];
    segsim_error cannot_draw; /* why, or empty */
} trial;

/* Forgets the last run, before one at the scenario's present corner. */
void trial_restart(trial *self, bool checks_goldens);

/* One line of the log, indented, with users' text made harmless. */
void log_line(trial *self, const char *format, ...) PRINTF_LIKE(2, 3);

/* A session with its input open. NULL if that fails. */
session *trial_session(trial *self, const run_options *options, const input_source *input);

/* One of a failure's files. NULL if there is one already, or if it cannot be written. */
outfile *open_artifact(trial *self, artifact_id id);
void drop_last_artifact(trial *self, artifact_id id);

/* Replaces what an earlier failure left with the files of this one, if any, and lists them. */
void commit_artifacts(trial *self);

/* Where a failure's pictures go in the HTML report. NULL if there is none, or it is done. */
const html_glass *trial_html(trial *self);

/* Shows one expected screen beside the actual one there, under a heading. */
void show_beside(trial *self, const char *heading, const screen *expected,
                 const shown_screen *actual);

/* Each leaves a picture of a failure, if it can. `expected` may be NULL. */
void leave_glass_picture(trial *self, const chip_status *expected, const chip_status *actual);
void leave_waveform_picture(trial *self, const divergence *signals);

#endif
