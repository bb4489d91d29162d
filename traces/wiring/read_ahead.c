#include "traces/wiring/read_ahead.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

/* Large enough that waking a thread costs little beside it, and small enough for the cache. */
enum { SLOT_COUNT = 4, SLOT_EVENTS = 1 << 14, READS_PER_SLOT = 64 };

typedef struct {
    feed_batch batch;
    bool then_fails;
    input_event events[SLOT_EVENTS + FEED_ROOM];
} slot;

struct read_ahead {
    feed *feed;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t filled, taken; /* the caller still holds the last one taken */
    bool stop, failed;
    slot slots[SLOT_COUNT];
};

static void fill(feed *feed, slot *slot)
{
    feed_batch *const whole = &slot->batch;
    feed_batch part;

    *whole = (feed_batch){slot->events, 0, feed->reached_ps};
    for (int i = 0; i < READS_PER_SLOT && whole->count < SLOT_EVENTS && !feed->ended; i++) {
        slot->then_fails = !feed_next(feed, slot->events + whole->count, &part);
        if (slot->then_fails) {
            return;
        }
        whole->count += part.count;
        whole->reached_ps = part.reached_ps;
    }
}

static void *keep_reading(void *context)
{
    read_ahead *const self = context;
    bool more = true;
    sigset_t all;

    /* Signals are the main thread's, which holds them off while it puts a file in place. */
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    pthread_mutex_lock(&self->lock);
    while (more && !self->stop) {
        if (self->filled - self->taken == SLOT_COUNT - 1) {
            pthread_cond_wait(&self->changed, &self->lock);
            continue;
        }
        slot *const slot = &self->slots[self->filled % SLOT_COUNT];
        pthread_mutex_unlock(&self->lock);
        fill(self->feed, slot);
        more = !slot->then_fails && !self->feed->ended;
        pthread_mutex_lock(&self->lock);
        self->filled++;
        pthread_cond_signal(&self->changed);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

read_ahead *read_ahead_start(feed *feed)
{
    read_ahead *const self = calloc(1, sizeof *self);

    if (self) {
        self->feed = feed;
        pthread_mutex_init(&self->lock, NULL);
        pthread_cond_init(&self->changed, NULL);
        if (pthread_create(&self->thread, NULL, keep_reading, self) == 0) {
            return self;
        }
    }
    free(self);
    return NULL;
}

void read_ahead_stop(read_ahead *self)
{
    if (self) {
        pthread_mutex_lock(&self->lock);
        self->stop = true;
        pthread_cond_signal(&self->changed);
        pthread_mutex_unlock(&self->lock);
        pthread_join(self->thread, NULL);
        pthread_cond_destroy(&self->changed);
        pthread_mutex_destroy(&self->lock);
        free(self);
    }
}

/* A failure is told only once all before it is used, so reading ahead changes no result. */
bool read_ahead_next(read_ahead *self, feed_batch *batch)
{
    if (self->failed) {
        return false;
    }
    pthread_mutex_lock(&self->lock);
    while (self->taken == self->filled) {
        pthread_cond_wait(&self->changed, &self->lock);
    }
    const slot *const slot = &self->slots[self->taken++ % SLOT_COUNT];
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    *batch = slot->batch;
    self->failed = slot->then_fails;
    return true;
}
