#include "traces/wiring/packed_changes.h"

#include <assert.h>
#include <stdlib.h>

enum { MOST_BYTES = 5 + 10 + 4 }; /* for one change */

static uint8_t *put_number(uint8_t *out, uint64_t number)
{
    for (; number >= 0x80; number >>= 7) {
        *out++ = (uint8_t)(number | 0x80);
    }
    *out++ = (uint8_t)number;
    return out;
}

static uint8_t *put_change(uint8_t *out, const trace_change *change, uint64_t step_ps)
{
    const uint32_t kind = change->level < PACKED_RAW ? change->level : PACKED_RAW;

    out = put_number(out, change->channel << PACKED_KIND_BITS | kind);
    out = put_number(out, step_ps);
    if (kind == PACKED_RAW) {
        memcpy(out, &change->level, sizeof change->level);
        out += sizeof change->level;
    }
    return out;
}

/* Memory that is reserved and never written costs nothing, but growing would copy. */
bool packed_add(packed_changes *self, const trace_change *changes, size_t count, size_t most)
{
    if (!self->bytes) {
        self->bytes = malloc(most * MOST_BYTES);
    }
    if (!self->bytes) {
        return false;
    }
    assert(self->count + count <= most);

    uint8_t *out = self->bytes + self->size;
    int64_t last_ps = self->last_ps;
    for (const trace_change *change = changes; change < changes + count; change++) {
        out = put_change(out, change, (uint64_t)change->time_ps - (uint64_t)last_ps);
        last_ps = change->time_ps;
    }
    self->last_ps = last_ps;
    self->size = (size_t)(out - self->bytes);
    self->count += count;
    return true;
}

void packed_free(packed_changes *self)
{
    free(self->bytes);
    *self = (packed_changes){0};
}

size_t packed_read(const packed_changes *self, packed_cursor *cursor,
                   trace_change changes[TRACE_BATCH])
{
    packed_cursor place = *cursor;
    size_t count = 0;

    while (count < TRACE_BATCH && packed_next(self, &place)) {
        changes[count++] = place.change;
    }
    *cursor = place;
    return count;
}
