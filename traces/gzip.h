/* The gzip layer of a stream. */
#ifndef TRACES_GZIP_H
#define TRACES_GZIP_H

#include "traces/fast_inflate.h"

typedef struct gzip_reader gzip_reader;

typedef struct {
    packed_reader *read;
    bool (*rewind)(void *context); /* NULL for a pipe */
    void *context;
    bool plain; /* only zlib may read it */
} gzip_source;

typedef enum {
    GZIP_GOOD,
    GZIP_CUT, /* it ended inside a member */
    GZIP_DAMAGED,
    GZIP_UNREADABLE /* the source failed */
} gzip_state;

/* `start` is what has been read from the source so far. NULL if there is no memory. */
gzip_reader *gzip_open(const gzip_source *source, const uint8_t *start, size_t size);
void gzip_close(gzip_reader *self); /* NULL is allowed */

/* Returns 0 at the end and on failure. A file fills `size` until then; a pipe gives what has come.
 */
size_t gzip_read(gzip_reader *self, void *bytes, size_t size, gzip_state *state);

#endif
