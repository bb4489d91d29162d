/* What the binary formats share. They keep each channel, or group of channels, in a byte stream of
 * its own: a lane. Lanes are read side by side and merged by time. */
#ifndef TRACES_FORMATS_LANES_H
#define TRACES_FORMATS_LANES_H

#include <string.h>

#include "traces/formats/archive.h"
#include "traces/trace.h"

enum { LANE_LIMIT = 256, LANE_BUFFER = 1 << 16 };

typedef struct lane lane;

struct lane {
    trace *trace;
    /* Sets `next`, or leaves its time at NEVER if there is no more. False on an error. */
    bool (*advance)(lane *lane);
    trace_change next;
    bool shared; /* it carries several channels */

    /* The bytes: a file, one member of the archive, or members named `name` plus a number */
    char name[96];
    int descriptor;
    archive_member *member;
    int64_t chunk; /* the number of the next, or -1 */
    bool failed;
    uint8_t *at, *end;
    uint8_t buffer[LANE_BUFFER];

    /* The format's place in them */
    int64_t millihertz;
    int64_t sample, end_sample;
    int64_t first_kept, last_kept;
    uint64_t left, blocks_left;
    uint64_t word, changed;
    unsigned version, width;
    double begin_s, step_s, end_s;
    bool started;
    uint8_t *block;
    size_t block_size, block_used, block_capacity;
};

/* The state of every format here. */
typedef struct {
    lane *lanes[LANE_LIMIT];
    size_t count;
    bool started;
    int64_t end_ps;
    uint32_t channel_of_bit[64]; /* for a shared lane */
    uint64_t named_bits;
} lane_set;

/* Each adds a lane for the trace's newest channel. The first takes over the descriptor. */
lane *lane_on_file(trace *trace, int descriptor, const char *name, bool (*advance)(lane *lane));
lane *lane_on_member(trace *trace, const char *name, int64_t first_chunk,
                     bool (*advance)(lane *lane));

/* Whether `size` more bytes are there. If not, `failed` tells an error from the end. */
bool lane_refill(lane *lane, size_t size);

static inline bool lane_has(lane *lane, size_t size)
{
    return (size_t)(lane->end - lane->at) >= size || lane_refill(lane, size);
}

/* Little-endian numbers, for use after lane_has has found their bytes. */
static inline uint64_t lane_unsigned(lane *lane, unsigned size)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++) {
        value |= (uint64_t)*lane->at++ << 8 * i;
    }
    return value;
}

double lane_double(lane *lane);
float lane_float(lane *lane);

/* Each puts a change into `next`, and complains if its time is out of range or of order. */
bool lane_at_sample(lane *lane, int64_t sample);
bool lane_at_seconds(lane *lane, double seconds);

/* Notes how long the capture lasts. */
bool lane_ends_at_sample(lane *lane, int64_t sample);
bool lane_ends_at_seconds(lane *lane, double seconds);

/* For data that stops in the middle: the trace is cut there, unless reading failed. */
bool lane_cut(lane *lane);
#define LANE_FAIL(lane, cause) \
    FAIL_AT((lane)->trace->error, (lane)->trace->name, 0, "%s: %s", (lane)->name, cause)

/* States the resolution as one sample: of the file's rate, or as --timescale gives it. */
void lanes_set_rate(trace *trace, int64_t millihertz);

bool lanes_read(trace *trace, trace_change *changes, size_t *count);
void lanes_close(void *state);

#endif
