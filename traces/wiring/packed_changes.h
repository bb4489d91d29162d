/* A list of changes in a quarter of the memory. Each is its channel with its level, and then the
 * time since the one before, as numbers of seven bits a byte. An analog value takes four more
 * bytes. */
#ifndef TRACES_WIRING_PACKED_CHANGES_H
#define TRACES_WIRING_PACKED_CHANGES_H

#include <string.h>

#include "traces/trace.h"

enum { PACKED_KIND_BITS = 3, PACKED_RAW = 4 /* in place of a level: the value follows */ };

/* Start from all zeros. */
typedef struct {
    uint8_t *bytes;
    size_t size, count;
    int64_t last_ps;
} packed_changes;

/* False if there is no memory. The first call reserves room for `most` changes in all. */
bool packed_add(packed_changes *self, const trace_change *changes, size_t count, size_t most);
void packed_free(packed_changes *self);

/* A place in the list. Start from all zeros. */
typedef struct {
    size_t at;
    trace_change change; /* the last one read */
} packed_cursor;

static inline uint64_t packed_number(const uint8_t **at)
{
    uint64_t number = 0;

    for (unsigned shift = 0;; shift += 7) {
        const uint8_t byte = *(*at)++;
        number |= (uint64_t)bits(byte, 6, 0) << shift;
        if (!bit(byte, 7)) {
            return number;
        }
    }
}

/* False at the end. */
static inline bool packed_next(const packed_changes *self, packed_cursor *cursor)
{
    if (cursor->at == self->size) {
        return false;
    }
    const uint8_t *at = self->bytes + cursor->at;
    const uint32_t head = (uint32_t)packed_number(&at);
    const uint64_t step_ps = packed_number(&at);
    uint32_t level = bits(head, PACKED_KIND_BITS - 1, 0);

    if (level == PACKED_RAW) {
        memcpy(&level, at, sizeof level);
        at += sizeof level;
    }
    cursor->change =
        (trace_change){.time_ps = (int64_t)((uint64_t)cursor->change.time_ps + step_ps),
                       .level = level,
                       .channel = head >> PACKED_KIND_BITS};
    cursor->at = (size_t)(at - self->bytes);
    return true;
}

/* Returns how many it has unpacked. */
size_t packed_read(const packed_changes *self, packed_cursor *cursor,
                   trace_change changes[TRACE_BATCH]);

#endif
