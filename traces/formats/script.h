/* What the parts of the .bus script reader share. docs/scripts.md describes the language. */
#ifndef TRACES_FORMATS_SCRIPT_H
#define TRACES_FORMATS_SCRIPT_H

#include "sim/glass/compose.h"
#include "sim/layout.h"
#include "sim/master.h"
#include "sim/sim.h"
#include "traces/formats/script_source.h"
#include "traces/trace.h"

enum { REPEAT_DEPTH_LIMIT = 16, PULSE_LIMIT = 4 };

typedef struct {
    char *text;
    int64_t number;
} script_line;

typedef struct {
    size_t first_line;
    int64_t left, began_ps;
    int64_t number; /* of its own line */
} script_repeat;

/* A square wave that runs beside the script. */
typedef struct {
    input_id input;
    int64_t millihertz; /* 0: this slot is free */
    int64_t high_ps, start_ps;
    int64_t edges; /* made so far */
} script_pulse;

typedef struct {
    trace *trace;
    const part *part;
    script_source source;
    int64_t line; /* the one being carried out */
    char *text;   /* a copy of it, which is cut into words */
    size_t text_capacity;
    bool finished;
    uint32_t channels[INPUT_COUNT];

    bus_master master;
    int64_t gap_ps;
    int32_t supplies_uv[2];
    script_pulse pulses[PULSE_LIMIT];
    int64_t quiet_ps; /* the script does not end before this */

    /* What `frame` sends, kept from line to line */
    uint16_t control[CONTROL_FIELD_LIMIT];
    bool display[MAX_PIXELS];
    uint32_t assigned; /* the control fields that the script has set, a bit each */
    bool sent_bytes;   /* a line of hex has been sent since `show` last looked at the chip */

    /* For `show` */
    const panel *panel; /* or NULL */
    panel own_panel;    /* that the script names */
    simulator
        *chip; /* gets all that the script sends, so that `show` knows what it holds; or NULL */
    bool has_sent;

    /* The changes of the last line, not yet handed over */
    trace_change *queue;
    size_t queued, taken, queue_capacity;
    bool out_of_memory;

    /* The lines of an open repeat */
    script_line *lines;
    size_t line_count, line_capacity, next_line;
    script_repeat repeats[REPEAT_DEPTH_LIMIT];
    size_t depth;
} script;

#define SCRIPT_FAIL(script, ...) \
    FAIL_AT((script)->trace->error, (script)->trace->name, (script)->line, __VA_ARGS__)

/* ---- script_words.c ---- */

/* Takes the next word off a line, or returns NULL. */
char *script_word(char **rest);

/* Splits "key=value", and returns the value if the key is the given one. */
const char *script_setting(const char *word, const char *key);

/* ---- script_bus.c ---- */

void script_start_bus(script *script);
bool script_wait(script *script, int64_t duration_ps);
void script_drive_analog(script *script, input_id input, double value);

/* Opens and closes a transfer. The device code is for the SCE bus. */
void script_select(script *script, uint8_t device_code);
bool script_release(script *script);

/* ---- script_frames.c and script_keys.c. Each takes the rest of its directive's line. ---- */

bool script_frame(script *script, char *rest);
bool script_press(script *script, char *rest);
bool script_let_go(script *script, char *rest);
bool script_read_keys(script *script, char *rest);

/* Sends every frame, with these pixels changed. Control fields that the script has not set suit the
 * glass. */
bool script_show_in_frames(script *script, const pixel_change *change);

/* ---- script_show.c ---- */

bool script_follow_chip(script *script); /* starts `chip` */
bool script_name_panel(script *script, char *rest);
bool script_show(script *script, char *rest);

/* ---- script_directives.c ---- */

/* Carries out any line but "repeat" and "end". */
bool script_obey(script *script, char *word, char *rest);
bool script_is_directive(const char *word);

/* ---- script_recognise.c ---- */

bool script_recognise(const trace *trace);

#endif
