#include "frontend/window/viewer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"
#include "sim/util/paths.h"

#define SHORTEST_PRESS_PS MILLISECONDS(60) /* so that the quickest click outlasts a key scan */
#define LATE_PS MILLISECONDS(250)          /* how far a pipe's input may lag behind the cursor */

enum { TITLE_FIELDS = 2 };

/* How long each tick may work on the index, and on a search. Less is left while frames must be
 * drawn. */
enum { WORK_WHILE_PLAYING_NS = 3000000, WORK_NS = 12000000 };

double viewer_speed(const viewer *self)
{
    static const double speeds[] = {0.0001, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5,  1,
                                    2,      5,     10,    30,   100,  300, 1000, 10000};
    return speeds[self->speed - SLOWEST];
}

int64_t viewer_end(const viewer *self)
{
    const int64_t end_ps = timeline_end(&self->timeline);
    return self->recording->finished ? end_ps : max64(end_ps, self->cursor_ps);
}

static void switch_key(viewer *self, unsigned key, bool closed)
{
    if (self->options.print_keys) {
        printf("set KEY%u %d\n", key + 1, closed);
        fflush(stdout);
    } else if (self->source.press) {
        recording_press(self->recording, key, closed);
    } else {
        timeline_click(&self->timeline, self->cursor_ps, key, closed);
        search_forget(&self->search);
    }
    self->keys_closed = (key_set)with_bit(self->keys_closed, key, closed);
    self->closed_ps[key] = self->cursor_ps;
    self->needs_redraw = true;
}

void viewer_hold_key(viewer *self, unsigned key, bool held)
{
    self->keys_held = (key_set)with_bit(self->keys_held, key, held);
    if (held && !bit(self->keys_closed, key)) {
        /* Firmware cannot run backward, so the cursor jumps to the time that it has reached. */
        if (self->source.press && self->cursor_ps < self->recording->reached_ps - 2 * LEAD_PS) {
            viewer_seek(self, self->recording->reached_ps);
        }
        switch_key(self, key, true);
    }
}

static void release_keys(viewer *self)
{
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        const int64_t held_ps = self->cursor_ps - self->closed_ps[key];
        const bool keeps_time = self->playing || !self->options.print_keys;
        if (!bit(self->keys_closed & ~self->keys_held, key) ||
            (keeps_time && held_ps >= 0 && held_ps < SHORTEST_PRESS_PS)) {
            continue;
        }
        /* After a jump, the key opens where it would have, and not at the far end of the jump. */
        const int64_t cursor_ps = self->cursor_ps;
        if (!self->playing || held_ps < 0) {
            self->cursor_ps = self->closed_ps[key] + SHORTEST_PRESS_PS;
        }
        switch_key(self, key, false);
        self->cursor_ps = cursor_ps;
    }
}

/* The cursor runs on while a pipe is idle, so that blinking does. What then arrives with an earlier
 * time is played from its start. A sender that takes the keys keeps real time itself. */
static int64_t follow_pipe(const viewer *self, int64_t time_ps)
{
    const recording *const recording = self->recording;

    if (self->options.print_keys) {
        return max64(time_ps, recording->reached_ps);
    }
    if (!recording->live || self->events_seen == event_log_count(recording->events)) {
        return time_ps;
    }
    const int64_t arrived_ps = event_log_at(recording->events, self->events_seen).time_ps;
    return arrived_ps < time_ps - LATE_PS ? arrived_ps : time_ps;
}

/* A blank glass is why many open the window, so a cause comes to the front when it is found. */
static bool index_recording(viewer *self)
{
    const bool had_cause = self->timeline.diagnosis.count > 0;
    const bool indexed = timeline_index(
        &self->timeline, self->playing && self->cursor_ps < timeline_reach(&self->timeline)
                             ? WORK_WHILE_PLAYING_NS
                             : WORK_NS);

    if (!had_cause && self->timeline.diagnosis.count > 0) {
        viewer_raise(self, PANE_FINDINGS);
    }
    if (timeline_problem(&self->timeline) != 0) {
        set_error(&self->failure, "cannot keep the input's index in a temporary file: %s",
                  strerror(timeline_problem(&self->timeline)));
        self->quit = true; /* or it would show a state that is wrong */
    }
    return indexed;
}

static bool continue_search(viewer *self)
{
    const bool is_running = self->search.is_running;

    if (is_running) {
        search_continue(&self->search, &self->timeline,
                        self->playing ? WORK_WHILE_PLAYING_NS : WORK_NS);
        viewer_follow_search(self);
    }
    return is_running;
}

bool viewer_tick(viewer *self, int64_t elapsed_ps)
{
    viewer_follow_files(self);

    recording *const recording = self->recording;
    bool indexed = false;

    os_lock(recording->monitor);
    if (!self->ready && recording->opened) {
        self->ready = timeline_start(&self->timeline, recording);
        self->needs_redraw = self->ready;
    }
    if (recording->failed && !self->failure.message[0]) {
        self->failure = recording->error;
        self->needs_redraw = true;
    }
    if (self->ready) {
        const double step_ps = (double)min64(elapsed_ps, SECONDS(1)) * viewer_speed(self);
        if (self->playing) {
            viewer_seek(self, follow_pipe(self, self->cursor_ps + llround(step_ps)));
        } else if (self->source.press) {
            recording_want(recording, self->cursor_ps + LEAD_PS);
        }
        self->events_seen = event_log_count(recording->events);
        release_keys(self);
        indexed = index_recording(self);
        indexed |= continue_search(self);
    }
    os_unlock(recording->monitor);
    if (indexed) {
        self->needs_redraw = true;
    }
    return indexed || (self->ready && self->playing);
}

text_line viewer_title(const viewer *self)
{
    const drawing *const drawing = viewer_drawing(self);

    text_line title =
        line_of("segsim: %.100s on %s", path_file_name(self->source.path), drawing->part->name);

    if (!self->playing) {
        line_add(&title, ", paused at %s", time_text(self->cursor_ps).text);
    }
    for (size_t i = 0; i < TITLE_FIELDS && panel_field(drawing->panel, i); i++) {
        const char *const field = panel_field(drawing->panel, i);
        char text[FIELD_TEXT_SIZE];
        panel_text(drawing->panel, field, &self->glass_status, text);
        line_add(&title, " | %s \"%.80s\"", field, text);
    }
    return title;
}
