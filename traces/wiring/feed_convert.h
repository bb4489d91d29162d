/* The feed's inner loop, which turns changes on channels into events on the chip's inputs. */
#ifndef TRACES_WIRING_FEED_CONVERT_H
#define TRACES_WIRING_FEED_CONVERT_H

#include "traces/wiring/feed.h"

/* Each writes events from `out` on, and returns their end. The logic of the latest instant is held
 * back until time moves on, or until the second call. */
input_event *feed_convert(feed *feed, const trace_change *changes, size_t count, input_event *out);
input_event *feed_end_instant(feed *feed, input_event *out);

#endif
