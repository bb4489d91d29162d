/* A trace, read by a thread of its own while the caller uses the batches before. */
#ifndef TRACES_READ_AHEAD_H
#define TRACES_READ_AHEAD_H

#include "traces/trace.h"

typedef struct read_ahead read_ahead;

/* From here until the stop, the trace and its error are the thread's, but for what does not change
 * as it is read. NULL if the input is small, or is a pipe, which could keep the thread from
 * stopping. */
read_ahead *read_ahead_start(trace *trace);
void read_ahead_stop(read_ahead *self); /* NULL is allowed */

/* As trace_next. A failure is told only once all before it is used, so reading ahead changes no
 * result. The batch is valid until the next call. */
bool read_ahead_next(read_ahead *self, trace_batch *batch);

#endif
