#include "frontend/window/recording.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static bool keep(recording *self, const feed_batch *batch)
{
    const size_t count = batch->count;

    if (self->count + count > RECORDING_LIMIT) {
        return FAIL_AT(
            &self->error, self->session->feed.trace.name, 0,
            "the window holds at most %d million pin changes; `segsim run` has no such limit",
            RECORDING_LIMIT / 1000000);
    }
    if (!GROW(self->events, self->capacity, self->count + count + 1)) {
        return OUT_OF_MEMORY(&self->error);
    }
    memcpy(self->events + self->count, batch->events, count * sizeof *self->events);
    self->count += count;
    self->reached_ps = batch->reached_ps;
    return true;
}

/* A source that answers to keys runs only as far as the viewer has come. */
static void keep_pace(recording *self)
{
    while (self->source.press && self->reached_ps > self->wanted_ps && !self->stop) {
        pthread_cond_wait(&self->changed, &self->lock);
    }
    for (size_t i = 0; self->source.press && i < self->press_count; i++) {
        self->source.press(&self->session->feed.trace, self->presses[i].key, self->presses[i].down);
    }
    self->press_count = 0;
}

static void announce(recording *self)
{
    pthread_cond_broadcast(&self->changed);
    if (self->wake) {
        self->wake();
    }
}

static void *read_input(void *context)
{
    recording *const self = context;
    const feed_batch *const batch = &self->session->batch;
    bool good = session_open(self->session, &self->source, &self->stop);

    pthread_mutex_lock(&self->lock);
    self->opened = good;
    self->live = self->session->feed.trace.input.live;
    while (good && !self->stop &&
           (batch->count == 0 || batch->events[batch->count - 1].kind != EVENT_END)) {
        announce(self);
        keep_pace(self);
        pthread_mutex_unlock(&self->lock);
        good = session_read(self->session);
        pthread_mutex_lock(&self->lock);
        good = good && keep(self, batch);
    }
    self->finished = true;
    self->failed = !good && !self->stop;
    announce(self);
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

recording *recording_start(const run_options *options, const input_source *source,
                           void (*wake)(void), segsim_error *error)
{
    recording *const self = calloc(1, sizeof *self);
    session *const session = session_create(options, error);

    if (self && session) {
        session->error = &self->error;
        self->session = session;
        self->source = *source;
        self->wake = wake;
        pthread_mutex_init(&self->lock, NULL);
        pthread_cond_init(&self->changed, NULL);
        if (pthread_create(&self->thread, NULL, read_input, self) == 0) {
            return self;
        }
    }
    if (session) {
        set_error(error, "out of memory");
    }
    session_destroy(session);
    free(self);
    return NULL;
}

void recording_stop(recording *self)
{
    if (!self) {
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->stop = true;
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
    pthread_join(self->thread, NULL);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    session_destroy(self->session);
    free(self->events);
    free(self);
}

bool recording_wait(recording *self, int64_t milliseconds, segsim_error *error)
{
    struct timespec deadline;

    clock_gettime(CLOCK_REALTIME, &deadline);
    const int64_t nanoseconds = deadline.tv_nsec + milliseconds * 1000000;
    deadline.tv_sec += nanoseconds / 1000000000;
    deadline.tv_nsec = nanoseconds % 1000000000;
    pthread_mutex_lock(&self->lock);
    while (!self->finished && pthread_cond_timedwait(&self->changed, &self->lock, &deadline) == 0) {
    }
    const bool failed = self->failed;
    pthread_mutex_unlock(&self->lock);
    return !failed || FAIL(error, "%s", self->error.message);
}

void recording_want(recording *self, int64_t time_ps)
{
    self->wanted_ps = time_ps;
    pthread_cond_broadcast(&self->changed);
}

void recording_press(recording *self, unsigned key, bool down)
{
    if (self->press_count < KEY_QUEUE_SIZE) {
        self->presses[self->press_count].key = (uint8_t)key;
        self->presses[self->press_count++].down = down;
    }
}
