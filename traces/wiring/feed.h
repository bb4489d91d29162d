/* From a trace's channels to a chip's input events: wires them, thresholds analog ones, and gathers
 * the changes of each instant into one event. */
#ifndef TRACES_WIRING_FEED_H
#define TRACES_WIRING_FEED_H

#include "traces/wiring/survey.h"
#include "traces/wiring/wiring.h"

typedef struct {
    const char *map;
    int64_t resolution_ps;   /* or -1, to take the trace's */
    int32_t low_uv, high_uv; /* thresholds for analog channels, or both 0 */
} feed_options;

typedef struct {
    input_set inputs, inverted; /* those that the channel drives */
    bool plain;                 /* a logic channel on logic pins alone */
} feed_route;

typedef struct {
    comparator comparator;
    int64_t between_ps; /* since when it has been between the thresholds, or NEVER */
} analog_input;

typedef struct {
    trace trace;
    survey survey;
    size_t survey_taken;
    wiring wiring;
    feed_route *routes;
    analog_input analog[INPUT_VDD]; /* of the logic pins and the keys */
    int32_t supplies_uv[2];         /* what a logic channel switches on */
    text_line weak_level;           /* if not empty: an analog input misses the chip's thresholds */

    input_event instant; /* being gathered */
    uint64_t sent;       /* the last one's `undriven`, over its `value` */
    key_set keys, sent_keys;
    bool ended;
    int64_t first_ps, reached_ps;

    trace_change changes[TRACE_BATCH];
} feed;

enum { FEED_ROOM = 8 * TRACE_BATCH + 3 }; /* one change can reach every kind of input */

typedef struct {
    const input_event *events;
    size_t count;
    int64_t reached_ps; /* no later event lies before this */
} feed_batch;

/* Wires `feed->trace`, which is open, and adds what is known about the input to `setup`. */
bool feed_connect(feed *feed, const feed_options *options, chip_setup *setup);
void feed_close(feed *feed); /* and its trace */

/* Makes the next events in `room`, perhaps none. The last of all is an EVENT_END. */
bool feed_next(feed *feed, input_event room[FEED_ROOM], feed_batch *batch);

#endif
