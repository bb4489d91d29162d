/* From a trace's channels to a chip's input events: wires them, thresholds analog ones, and gathers
 * the changes of each instant into one event. */
#ifndef TRACES_WIRING_FEED_H
#define TRACES_WIRING_FEED_H

#include "traces/read_ahead.h"
#include "traces/wiring/input_limits.h"

typedef struct {
    const char *map;         /* as for --map, or NULL */
    int64_t resolution_ps;   /* -1 takes the resolution from the trace */
    int32_t low_uv, high_uv; /* thresholds for analog channels, or both 0 */
    bool keys_scripted;      /* so no channel is taken for SDO by its name */
    bool vdd_given;          /* the setup's VDD is the board's, not a default */
} feed_options;

/* Where the changes of one channel go. */
typedef struct {
    input_set inputs;   /* the inputs that the channel drives */
    input_set inverted; /* those of them that get the opposite level */
    bool logic_only;    /* it is a logic channel, and drives no key, supply or SDO */
} feed_route;

typedef struct {
    comparator comparator;
    int64_t between_ps; /* when the voltage came between the thresholds; NEVER while outside */
} analog_input;

typedef struct {
    trace trace;
    survey survey;
    packed_cursor survey_taken; /* how far the changes that the survey read have been passed on */
    read_ahead *ahead;          /* or NULL */
    trace_batch after_survey;   /* where the trace stood when that began */
    wiring wiring;
    feed_route *routes;             /* one for each channel */
    analog_input analog[INPUT_VDD]; /* for each logic pin or key that an analog channel drives */
    int32_t supplies_uv[2];         /* VDD and VLCD, while a logic channel switches them on */
    input_limits limits;
    text_line
        weak_level; /* a warning that an analog input misses the chip's thresholds, or empty */

    /* The logic pins at the time of the latest change. They are sent once time moves on, and only
     * if they differ from `sent_levels`. */
    input_event instant;
    uint64_t
        sent_levels; /* of the last logic event: `undriven` in the high half, `value` in the low */
    key_set keys, sent_keys; /* the keys that are closed now, and in the last key event */

    bool ended;
    bool refused; /* a supply or a declared clock was past its limit */
    segsim_error refusal;
    int64_t first_ps;   /* the time of the trace's first change, or NEVER until it is read */
    int64_t reached_ps; /* as in the latest batch */

    trace_change changes[TRACE_BATCH];
} feed;

/* The most events that one batch makes. A change makes up to eight: keys and logic for the instant
 * before it, an edge on each of three bus pins, and three quantities. Keys, logic and the end may
 * follow the last change. */
enum { FEED_ROOM = 8 * TRACE_BATCH + 3 };

typedef struct {
    const input_event *events;
    size_t count;
    int64_t reached_ps; /* the events of later batches are at this time or after it */
    const input_excess *excesses[EXCESS_KINDS]; /* those found so far, or NULL */
} feed_batch;

/* Wires `feed->trace`, which is open, and adds what is known about the input to `setup`. */
bool feed_connect(feed *feed, const feed_options *options, chip_setup *setup);

/* Undoes feed_connect, whether or not it worked, so that the trace can be wired to another part.
 * Only the survey's changes may have been passed on. */
void feed_disconnect(feed *feed);

void feed_close(feed *feed); /* closes the trace too */

/* Gives `setup` the noise of the supplies that it lists as recorded. Call it before feed_next. */
bool feed_measure_noise(feed *feed, chip_setup *setup);

/* Lets a thread read the trace from here on, if that is worth it. Call it before feed_next. */
void feed_read_ahead(feed *feed);

/* Makes the next events in `room`, perhaps none. The last of all is an EVENT_END. */
bool feed_next(feed *feed, input_event room[FEED_ROOM], feed_batch *batch);

#endif
