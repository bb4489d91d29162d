/* Unpacks deflate data with ISA-L, which is several times as fast as zlib. The library is loaded on
 * first use, where segsim was built with its header and it is installed.
 *
 * It reports no errors. Whoever uses it starts again with zlib when it gives up, so that a damaged
 * file draws the same message either way. */
#ifndef TRACES_FAST_INFLATE_H
#define TRACES_FAST_INFLATE_H

#include "sim/util/base.h"

typedef struct fast_inflater fast_inflater;

typedef enum {
    DEFLATE_RAW, /* as in a zip archive */
    DEFLATE_GZIP /* one member, with nothing behind it */
} deflate_wrapping;

/* Returns the packed bytes that it has read: 0 at the end, -1 on failure. */
typedef int64_t packed_reader(void *context, void *bytes, size_t size);

/* NULL without ISA-L. The caller frees it. */
fast_inflater *fast_inflater_create(deflate_wrapping wrapping, packed_reader *read, void *context);

/* Returns `size`, or less only at the end. -1 is giving up. */
int64_t fast_inflate(fast_inflater *self, void *bytes, size_t size);

uint32_t fast_inflater_crc(const fast_inflater *self); /* of all that it has returned, at the end */

#endif
