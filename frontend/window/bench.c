#include "frontend/window/bench.h"

#include <stdio.h>
#include <string.h>

bool bench_open(bench *self, const window_options *options, const input_source *source,
                void (*wake)(void), segsim_error *error)
{
    memset(self, 0, sizeof *self);
    self->options = *options;
    self->source = *source;
    self->playing = !options->paused;
    self->cursor_ps = options->paused ? max64(options->run->until_ps, 0) : 0;
    self->recording = recording_start(options->run, source, wake, error);
    return self->recording && recording_wait(self->recording, 300, error);
}

void bench_close(bench *self)
{
    timeline_free(&self->timeline);
    recording_stop(self->recording);
}

bool bench_tick(bench *self, int64_t elapsed_ps)
{
    recording *const recording = self->recording;

    pthread_mutex_lock(&recording->lock);
    self->ready = self->ready || (recording->opened && timeline_start(&self->timeline, recording));
    const bool indexed = self->ready && timeline_index(&self->timeline);
    if (recording->failed) {
        self->failure = recording->error;
    }
    pthread_mutex_unlock(&recording->lock);
    if (self->ready && self->playing) {
        const int64_t until_ps = self->options.run->until_ps;
        self->cursor_ps =
            min64(self->cursor_ps + elapsed_ps, until_ps < 0 ? TIME_LIMIT_PS : until_ps);
        self->playing = self->cursor_ps != until_ps;
        self->stale = true;
    }
    self->stale |= indexed;
    return indexed || (self->ready && self->playing);
}

void bench_draw(bench *self, cairo_surface_t *surface, double density)
{
    const box area = {0, 0, cairo_image_surface_get_width(surface),
                      cairo_image_surface_get_height(surface)};
    const face_look look = {.status = &self->status, .shade = self->glass.shade};
    cairo_t *const cr = cairo_create(surface);

    if (self->ready) {
        pthread_mutex_lock(&self->recording->lock);
        timeline_view(&self->timeline, self->cursor_ps, &self->glass);
        pthread_mutex_unlock(&self->recording->lock);
        sim_status(&self->timeline.sim, &self->status);
    }
    paint_box(cr, area, 0x15171B);
    face_draw(&self->recording->session->face, cr, box_inset(area, 12 * density), &look);
    cairo_destroy(cr);
    self->stale = false;
}

void bench_key(bench *self, int key, bool down, bool shift)
{
    (void)shift;
    self->quit |= down && key == 'q';
    self->playing ^= down && key == ' ';
}

segsim_error bench_title(const bench *self)
{
    segsim_error title;
    set_error(&title, "segsim: %s", self->source.path);
    return title;
}
