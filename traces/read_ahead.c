#include "traces/read_ahead.h"

#include <stdlib.h>

#include "sim/util/os.h"

/* Large enough that waking a thread costs little beside it, and small enough for the cache. */
enum { SLOT_COUNT = 4, SLOT_EVENTS = 1 << 14, READS_PER_SLOT = 64 };

typedef struct {
    feed_batch batch;
    bool then_fails;
    input_event events[SLOT_EVENTS + FEED_ROOM];
} slot;

struct read_ahead {
    feed *feed;
    os_thread *thread;
    os_monitor *monitor;
    size_t filled, taken; /* the caller still holds the last one taken */
    bool stop, failed;
    slot slots[SLOT_COUNT];
};

static void fill(feed *feed, slot *slot)
{
    feed_batch *const whole = &slot->batch;
    feed_batch part;

    *whole = (feed_batch){.events = slot->events, .count = 0, .reached_ps = feed->reached_ps};
    for (int i = 0; i < READS_PER_SLOT && whole->count < SLOT_EVENTS && !feed->ended; i++) {
        slot->then_fails = !feed_next(feed, slot->events + whole->count, &part);
        if (slot->then_fails) {
            return;
        }
        part.events = slot->events;
        part.count += whole->count;
        *whole = part;
    }
}

static void keep_reading(void *context)
{
    read_ahead *const self = context;
    bool more = true;

    os_lock(self->monitor);
    while (more && !self->stop) {
        if (self->filled - self->taken == SLOT_COUNT - 1) {
            os_await(self->monitor);
            continue;
        }
        slot *const slot = &self->slots[self->filled % SLOT_COUNT];
        os_unlock(self->monitor);
        fill(self->feed, slot);
        more = !slot->then_fails && !self->feed->ended;
        os_lock(self->monitor);
        self->filled++;
        os_notify(self->monitor);
    }
    os_unlock(self->monitor);
}

read_ahead *read_ahead_start(feed *feed)
{
    read_ahead *const self = calloc(1, sizeof *self);

    if (!self) {
        return NULL;
    }
    self->feed = feed;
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

/* A failure is told only once all before it is used, so reading ahead changes no result. */
bool read_ahead_next(read_ahead *self, feed_batch *batch)
{
    if (self->failed) {
        return false;
    }
    os_lock(self->monitor);
    while (self->taken == self->filled) {
        os_await(self->monitor);
    }
    const slot *const slot = &self->slots[self->taken++ % SLOT_COUNT];
    os_notify(self->monitor);
    os_unlock(self->monitor);
    *batch = slot->batch;
    self->failed = slot->then_fails;
    return true;
}
