#include "traces/read_ahead.h"

#include <stdlib.h>

#include "sim/util/os.h"

/* Waking a thread costs as much as reading a batch, so each side waits for several. */
enum { SLOT_COUNT = 32, SLOTS_AT_ONCE = 12, LEAST_BYTES = 1 << 18 };

typedef struct {
    trace_batch batch;
    trace_change room[TRACE_BATCH];
} slot;

struct read_ahead {
    trace *trace;
    os_thread *thread;
    os_monitor *monitor;
    size_t filled, taken; /* the caller still holds the last one taken */
    bool stop, finished, failed;
    slot slots[SLOT_COUNT];
};

static size_t free_slots(const read_ahead *self)
{
    return SLOT_COUNT - 1 - (self->filled - self->taken);
}

static void wait_for_room(read_ahead *self)
{
    if (free_slots(self) == 0) {
        while (free_slots(self) < SLOTS_AT_ONCE && !self->stop) {
            os_await(self->monitor);
        }
    }
}

/* The slot was last in the other core's cache. One copy takes it over faster than scattered stores.
 */
static bool fill(trace *trace, slot *slot)
{
    trace_change room[TRACE_BATCH];

    if (!trace_next(trace, room, &slot->batch)) {
        return false;
    }
    slot->batch.changes = memcpy(slot->room, room, slot->batch.count * sizeof *room);
    return true;
}

static void keep_reading(void *context)
{
    read_ahead *const self = context;

    os_lock(self->monitor);
    while (!self->finished && !self->stop) {
        slot *const slot = &self->slots[self->filled % SLOT_COUNT];
        os_unlock(self->monitor);
        const bool read = fill(self->trace, slot);
        os_lock(self->monitor);
        self->filled += read ? 1 : 0;
        self->failed = !read;
        self->finished = !read || slot->batch.ended;
        if (self->finished || self->filled - self->taken == SLOTS_AT_ONCE) {
            os_notify(self->monitor);
        }
        wait_for_room(self);
    }
    os_unlock(self->monitor);
}

read_ahead *read_ahead_start(trace *trace)
{
    const bool is_worth_it = trace->input.is_file && trace->input.size > LEAST_BYTES &&
                             !trace->ended && trace->options.paths != PATHS_PLAIN;
    read_ahead *const self = is_worth_it ? calloc(1, sizeof *self) : NULL;

    if (!self) {
        return NULL;
    }
    self->trace = trace;
    self->monitor = os_monitor_create();
    if (self->monitor) {
        self->thread = os_thread_start(keep_reading, self);
    }
    if (!self->thread) {
        os_monitor_destroy(self->monitor);
        free(self);
        return NULL;
    }
    return self;
}

void read_ahead_stop(read_ahead *self)
{
    if (self) {
        os_lock(self->monitor);
        self->stop = true;
        os_notify(self->monitor);
        os_unlock(self->monitor);
        os_thread_join(self->thread);
        os_monitor_destroy(self->monitor);
        free(self);
    }
}

bool read_ahead_next(read_ahead *self, trace_batch *batch)
{
    os_lock(self->monitor);
    if (self->taken == self->filled) {
        while (self->filled - self->taken < SLOTS_AT_ONCE && !self->finished) {
            os_await(self->monitor);
        }
    }
    const bool has_batch = self->taken < self->filled;
    const bool failed = !has_batch && self->failed;
    if (has_batch) {
        *batch = self->slots[self->taken++ % SLOT_COUNT].batch;
    } else {
        *batch = trace_position(self->trace);
        batch->changes = self->slots[0].room; /* none, but not NULL */
    }
    if (free_slots(self) == SLOTS_AT_ONCE) {
        os_notify(self->monitor);
    }
    os_unlock(self->monitor);
    return !failed;
}
