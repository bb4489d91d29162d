/* One chip with its glass and its input, set up from the options. Every command runs through this.
 */
#ifndef FRONTEND_RUN_SESSION_H
#define FRONTEND_RUN_SESSION_H

#include <stdio.h>

#include "frontend/review/event_log.h"
#include "frontend/run/modules.h"
#include "sim/glass/optics.h"
#include "traces/wiring/key_script.h"

typedef struct {
    const run_options *options;
    segsim_error *error;
    device device;
    artwork *artwork; /* or NULL */
    feed feed;
    simulator sim;
    excerpt excerpt;
    key_script *keys;        /* or NULL */
    segsim_error read_error; /* the input's own, since another thread may write it */
    feed_batch batch;        /* what is read and not yet applied */
    input_event room[FEED_ROOM];
    bool input_done;
    bool excess_noted[EXCESS_KINDS];
    FILE *output; /* if set: once writing to it has failed, so does the run, with no message */
    event_log *event_log;           /* if set, it is given every input */
    void (*progress)(int permille); /* may be NULL */
} session;

/* Finds the part and loads the panel. NULL if that fails. `error` serves the later calls too. */
session *session_create(const run_options *options, segsim_error *error);
void session_destroy(session *session);

glass_design session_design(const session *session);

/* Opens and wires the input, and starts the simulator. `stop` is stream_open's. */
bool session_open(session *session, const input_source *source, const atomic_bool *stop);

/* The wiring as a remark, if any of it was guessed. */
bool session_guess(const session *session, text_line *remark);

/* Replaces `batch` with the next. */
bool session_read(session *session);

/* Runs to an instant, past the end of the input if need be. With NEVER, to that end. */
bool session_play(session *session, int64_t until_ps);

/* Runs to the end that the options give. With `glass`, measures the glass there. */
bool session_finish(session *session, glass_reading *glass);

/* The findings as they would stand if the run ended now, with their causes. */
void session_conclude(session *session, findings *log);

/* Once the whole input is read: adds what its reader has to say to another simulator's findings. */
void session_note_cut(const session *session, findings *log);

#endif
