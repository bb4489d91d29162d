/* A feed, read by a thread of its own while the caller simulates the batch before. */
#ifndef TRACES_READ_AHEAD_H
#define TRACES_READ_AHEAD_H

#include "traces/wiring/feed.h"

typedef struct read_ahead read_ahead;

/* From here until the end or the stop, the feed is the thread's. It must be a file's, since a pipe
 * could keep the thread from stopping. NULL if there is no thread to be had. */
read_ahead *read_ahead_start(feed *feed);
void read_ahead_stop(read_ahead *self);

/* As feed_next. The batch is valid until the next call. */
bool read_ahead_next(read_ahead *self, feed_batch *batch);

#endif
