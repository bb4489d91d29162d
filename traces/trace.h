/* A capture or script, read as a stream of changes on named channels, in constant memory.
 *
 * Each format is one file behind a `trace_format`, and is recognised by its content. */
#ifndef TRACES_TRACE_H
#define TRACES_TRACE_H

#include "sim/chip.h"
#include "sim/findings.h"
#include "traces/stream.h"

enum { CHANNEL_LIMIT = 1 << 16, NAME_LIMIT = 1024, NO_CHANNEL = -1, TRACE_BATCH = 4096 };
enum { NAME_BYTES_LIMIT = 16 << 20 };

#define SAMPLE_RATE_LIMIT_MILLIHERTZ HERTZ(1000000000000)

typedef enum { LOGIC_LOW, LOGIC_HIGH, LOGIC_X, LOGIC_Z } logic_level;

/* A channel may restate its value, or change twice in an instant; the last value counts. */
typedef struct {
    int64_t time_ps;
    union {
        uint32_t level; /* a logic_level */
        float value;    /* on an analog channel: volts, or NaN */
    };
    uint32_t channel;
} trace_change;

typedef struct {
    bool analog;
    bool skipped; /* nobody wants it, so a reader may leave it out */
    size_t name;  /* its first, among the trace's names */
    char *fault;  /* why some of its values could not be read, as a whole message; or NULL */
} trace_channel;

/* One channel can have several names. */
typedef struct {
    char *path;       /* with its scopes */
    const char *leaf; /* within `path` */
    uint32_t channel;
} trace_name;

typedef struct {
    const chip_setup *setup;   /* scripts and decoded tables are clocked out for this chip */
    const struct panel *panel; /* the user's, for a script's `show`; or NULL */
    const embedded_file *builtin_panels; /* for its `panel`; or NULL */
    int64_t sample_ps;                   /* for a file that states no time base, or 0 */
    int64_t timescale_ps;    /* the length of a tick or sample, whatever the file states; or 0 */
    const atomic_bool *stop; /* as for stream_open */
    code_paths paths;
    bool browsing; /* no chip will run, so a value that is in doubt may pass as x */
} trace_options;

typedef struct trace trace;

typedef struct {
    const char *name;
    bool (*recognise)(const trace *trace); /* by the start of `input`, or by `archive` */
    bool (*open)(trace *trace);
    bool (*add_mapped)(trace *trace, const char *map); /* only if it can be `partial` */
    /* Fills up to TRACE_BATCH changes, perhaps none, and sets `ended` after the last. */
    bool (*read)(trace *trace, trace_change *changes, size_t *count);
    void (*close)(void *state); /* frees what the state points to; may be NULL */
    size_t state_size;
} trace_format;

struct trace {
    const trace_format *format;
    const char *description; /* the format's name, unless the reader knows better */
    const char *name;
    trace_options options;
    segsim_error *error;
    stream input;
    struct archive *archive; /* if the input is one */
    void *state;
    void *context; /* for a source that is no file */

    trace_channel *channels;
    size_t channel_count, channel_capacity;
    trace_name *names;
    size_t name_count, name_capacity, name_bytes;
    bool partial; /* the file has more signals than the limits allow, so only some are channels */

    int64_t unit_ps;       /* times are written to this precision */
    int64_t rounding_ps;   /* the file shows that its times were rounded to this; or 0 */
    int64_t resolution_ps; /* where the file states it; 0 is exact */
    bool resolution_stated;
    bool untimed;           /* there is no time base, and none was given: a sample counts as 1 us */
    bool decoded;           /* the edges are made up from decoded bytes */
    bool resistors_unknown; /* z is an MCU's released pin, which a resistor on the board may hold */

    const findings *found; /* what a source that is no file has found itself, or NULL */

    /* The channels of the analyser's own SPI set-up, where the file keeps it */
    int32_t saved_channels[BUS_INPUTS];

    int64_t reached_ps; /* how far the input has been read */
    int64_t shift_ps;   /* what makes its first instant 0, if that is negative */
    bool started, ended;
    bool has_faults;  /* some channel has one */
    segsim_error cut; /* if not empty: how the input was cut off at its end */
};

/* In open.c. Close the trace whether or not opening it works. */
bool trace_open(trace *trace, const char *path, const trace_options *options, segsim_error *error);
void trace_close(trace *trace);

/* For a source that is no file: makes an empty trace, then opens it as `format`. */
void trace_start(trace *trace, const char *name, const trace_options *options, segsim_error *error);
bool trace_open_as(trace *trace, const trace_format *format);

/* Gives a partial trace the channels that --map names. Call it before the first read. */
bool trace_add_mapped(trace *trace, const char *map);

/* Changes come in order of time, from 0 on. */
bool trace_read(trace *trace, trace_change changes[TRACE_BATCH], size_t *count);

/* Changes, with what was known of the trace once they had been read. */
typedef struct {
    const trace_change *changes;
    size_t count;
    int64_t reached_ps; /* as trace_end gives it */
    bool ended;
    const char *fault; /* as trace_used_fault gives it */
    const char *cut;   /* how the input was cut off, or NULL */
} trace_batch;

bool trace_next(trace *trace, trace_change room[TRACE_BATCH], trace_batch *batch);
trace_batch trace_position(const trace *trace); /* with no changes */

static inline int64_t trace_end(const trace *trace)
{
    return trace->reached_ps + trace->shift_ps;
}

/* Whether a live input has nothing more to give just now. */
static inline bool trace_would_wait(const trace *trace)
{
    return trace->input.live && !stream_has_line(&trace->input) && stream_is_idle(&trace->input);
}

int trace_permille(const trace *trace); /* or -1 if there is no telling */

static inline const char *channel_name(const trace *trace, size_t channel)
{
    return trace->names[trace->channels[channel].name].leaf;
}

/* For readers. A name that a flat format repeats gets " (2)" and so on. */
bool trace_add_channel(trace *trace, const char *name, bool analog);
bool trace_add_scoped_channel(trace *trace, const char *scope, const char *leaf, bool analog);
void trace_forget_channels(trace *trace);

/* A channel for each input of a part, under its name. `channels` gets their numbers. */
bool trace_add_inputs(trace *trace, const part *part, uint32_t channels[INPUT_COUNT]);
bool trace_add_name(trace *trace, const char *scope, const char *leaf, size_t channel);

/* 16 for a number that begins with "0x", 2 for "0b", and otherwise 10. */
int radix_of(const char *number);

/* Reads "16 MHz" and the like; sigrok's "2 mHz" is megahertz too. */
bool parse_sample_rate(const char *text, int64_t *millihertz);

/* States the resolution as one sample at this rate. */
void trace_set_rate(trace *trace, int64_t millihertz);

/* The length of a sample in a file that has no time base. */
int64_t trace_assumed_sample(trace *trace);

/* For an input whose times are no ticks: fails if a timescale was given. `what` is "a script". */
bool trace_refuse_timescale(const trace *trace, const char *what);

#define TRACE_FAIL(trace, ...) \
    FAIL_AT((trace)->error, (trace)->name, (trace)->input.line, __VA_ARGS__)

/* Notes a fault at the present line that matters only if the channel is used. */
bool trace_spoil_channel(trace *trace, size_t channel, const char *cause);

/* The fault of a channel that is not skipped, or NULL. */
const char *trace_used_fault(const trace *trace);

/* Ends the trace where its file was cut off. Returns true, since what came before stands. */
bool trace_cut(trace *trace, const char *how);

#endif
