/* A .bus script that runs beside the input, as --keys gives it. It presses keys, and may move the
 * supplies and the pins that are not the bus. */
#ifndef TRACES_WIRING_KEY_SCRIPT_H
#define TRACES_WIRING_KEY_SCRIPT_H

#include "traces/wiring/feed.h"

typedef struct key_script key_script;

/* Gives the input's next batch. */
typedef bool batch_reader(void *context, feed_batch *batch);

/* NULL if that fails. `error` serves the later calls too. */
key_script *key_script_open(const char *path, const chip_setup *setup, segsim_error *error);
void key_script_close(key_script *self); /* NULL is allowed */

/* Makes the next batch of the input's events and the script's, in order of time. The last of all is
 * an EVENT_END, at the end of whichever is longer. */
bool key_script_merge(key_script *self, batch_reader *read_input, void *context, feed_batch *batch);

#endif
