#include "frontend/window/timeline.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SNAPSHOT_SPACING = 1 << 14, SNAPSHOTS_AT_A_TIME = 16, FINDING_MARK_LIMIT = 20000 };

/* Applies events and clicks up to an instant, but no event from `event_limit` on. */
static void play(const timeline *self, simulator *sim, play_position *position, int64_t until_ps,
                 size_t event_limit)
{
    while (position->event < event_limit || event_limit == self->recording->count) {
        const input_event *const event =
            position->event < event_limit ? &self->recording->events[position->event] : NULL;
        const int64_t event_ps = event ? event->time_ps : NEVER;
        const int64_t click_ps =
            position->click < self->click_count ? self->clicks[position->click].time_ps : NEVER;

        if (min64(event_ps, click_ps) > until_ps) {
            return;
        }
        if (!event || click_ps < event_ps) {
            position->keys = self->clicks[position->click++].keys;
            sim_set_keys(sim, click_ps, position->input_keys | position->keys);
            continue;
        }
        position->event++;
        if (event->kind == EVENT_KEYS) {
            input_event with_clicks = *event;
            position->input_keys = event->value;
            with_clicks.value |= position->keys;
            sim_apply(sim, &with_clicks, 1);
        } else {
            sim_apply(sim, event, 1);
        }
    }
}

/* If memory runs out, a mark is left out or seeking is slower, but the simulation is still right.
 */
static void mark_transfer(void *context, const transfer_event *event)
{
    timeline *const self = context;
    if (event->kind == TRANSFER_ENDS &&
        GROW(self->transfers, self->transfer_capacity, self->transfer_count + 1)) {
        self->transfers[self->transfer_count++] = event->time_ps;
    }
}

static void mark_command(void *context, const decoded_command *command)
{
    timeline *const self = context;
    char *text;
    if (GROW(self->commands, self->command_capacity, self->command_count + 1) &&
        asprintf(&text, "%s%c%s", command->name, '\0', command->meaning) >= 0) {
        self->commands[self->command_count++] =
            (command_mark){.time_ps = command->time_ps, .text = text};
    }
}

/* A burst, such as every bit of a transfer that is too fast, gets one mark. */
static void mark_finding(void *context, finding_id id, int64_t time_ps)
{
    timeline *const self = context;

    for (size_t i = self->finding_count;
         i-- > 0 && self->findings[i].time_ps > time_ps - MILLISECONDS(1);) {
        if (self->findings[i].id == id) {
            return;
        }
    }
    if (self->finding_count < FINDING_MARK_LIMIT &&
        GROW(self->findings, self->finding_capacity, self->finding_count + 1)) {
        self->findings[self->finding_count++] = (finding_mark){.time_ps = time_ps, .id = id};
    }
}

static bool take_snapshot(timeline *self)
{
    if (!GROW(self->snapshots, self->snapshot_capacity, self->snapshot_count + 1)) {
        return false;
    }
    self->snapshots[self->snapshot_count++] = (snapshot){.position = self->index_position,
                                                         .transfer_count = self->transfer_count,
                                                         .command_count = self->command_count,
                                                         .finding_count = self->finding_count,
                                                         .state = self->indexer.state};
    return true;
}

bool timeline_start(timeline *self, const recording *recording)
{
    const session *const session = recording->session;

    memset(self, 0, sizeof *self);
    self->recording = recording;

    self->mark_observer = (observer){.context = self,
                                     .transfer = mark_transfer,
                                     .command = mark_command,
                                     .finding = mark_finding};
    sim_start(&self->sim, &session->device.setup);
    sim_start(&self->indexer, &session->device.setup);
    sim_restore(&self->indexer, &session->sim.state);
    sim_attach(&self->indexer, &self->mark_observer);
    excerpt_start(&self->excerpt, &session->device.setup);
    return take_snapshot(self);
}

static void forget_commands(timeline *self, size_t kept)
{
    while (self->command_count > kept) {
        free(self->commands[--self->command_count].text);
    }
}

void timeline_free(timeline *self)
{
    forget_commands(self, 0);
    free(self->commands);
    free(self->transfers);
    free(self->findings);
    free(self->snapshots);
    free(self->clicks);
    excerpt_free(&self->excerpt);
    memset(self, 0, sizeof *self);
}

int64_t timeline_end(const timeline *self)
{
    const session *const session = self->recording->session;

    if (session->options->until_ps != NOT_GIVEN) {
        return session->options->until_ps;
    }
    return min64(self->recording->reached_ps +
                     glass_memory(&session->device.panel.optics, &self->indexer),
                 TIME_LIMIT_PS);
}

static void diagnose_recording(timeline *self)
{
    const recording *const recording = self->recording;

    if (self->excerpted < recording->count) {
        excerpt_add(&self->excerpt, recording->events + self->excerpted,
                    recording->count - self->excerpted);
    }
    self->excerpted = recording->count;
    self->diagnosed_ps = recording->reached_ps;
    device_diagnose(&recording->session->device, &self->excerpt, &self->diagnosis);
}

/* A live input may never end, so it is diagnosed after a second, and each time its length doubles.
 */
static bool diagnosis_is_due(const timeline *self)
{
    const recording *const recording = self->recording;

    return !recording->finished &&
           recording->reached_ps >= max64(2 * self->diagnosed_ps, SECONDS(1));
}

bool timeline_index(timeline *self)
{
    const recording *const recording = self->recording;
    const size_t first = self->index_position.event;

    for (int i = 0; i < SNAPSHOTS_AT_A_TIME && self->index_position.event < recording->count; i++) {
        const size_t next = (self->index_position.event / SNAPSHOT_SPACING + 1) * SNAPSHOT_SPACING;
        const size_t limit = next < recording->count ? next : recording->count;
        play(self, &self->indexer, &self->index_position, recording->events[limit - 1].time_ps,
             limit);
        if (limit == next) {
            take_snapshot(self);
        }
    }
    if (!self->complete && recording->finished && self->index_position.event == recording->count) {
        self->complete = true;
        sim_advance(&self->indexer,
                    recording->reached_ps +
                        glass_memory(&recording->session->device.panel.optics, &self->indexer));
        diagnose_recording(self);
        device_conclude(&recording->session->device, &self->indexer, &self->diagnosis,
                        &self->conclusions);
        session_note_cut(recording->session, &self->conclusions);
        return true;
    }
    const bool due = diagnosis_is_due(self);
    if (due) {
        diagnose_recording(self);
    }
    if (!due && self->index_position.event == first) {
        return false;
    }
    self->conclusions = self->indexer.state.findings;
    diagnosis_report(&self->diagnosis, &self->conclusions);
    return true;
}

/* How many of `count` items, each `stride` bytes on from `first_ps`, lie at or before an instant.
 */
static size_t count_until(const int64_t *first_ps, size_t count, size_t stride, int64_t time_ps)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (first_ps[middle * (stride / sizeof *first_ps)] <= time_ps) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

static size_t snapshot_before(const timeline *self, int64_t time_ps)
{
    const size_t count = count_until(&self->snapshots->state.chip.now_ps, self->snapshot_count,
                                     sizeof(snapshot), time_ps);
    return count > 0 ? count - 1 : 0;
}

void timeline_play(timeline *self, int64_t time_ps)
{
    play(self, &self->sim, &self->position, time_ps, self->recording->count);
    sim_advance(&self->sim, time_ps);
}

void timeline_seek(timeline *self, int64_t time_ps)
{
    const snapshot *const nearest = &self->snapshots[snapshot_before(self, time_ps)];

    sim_restore(&self->sim, &nearest->state);
    self->position = nearest->position;
    timeline_play(self, time_ps);
}

void timeline_view(timeline *self, int64_t time_ps, glass_reading *glass)
{
    const glass_optics *const optics = &self->recording->session->device.panel.optics;
    glass_meter meter;

    timeline_seek(self, time_ps);
    timeline_seek(self, max64(time_ps - glass_memory(optics, &self->sim), 0));
    glass_attach(&meter, optics, &self->sim);
    timeline_play(self, time_ps);
    glass_detach(&meter, &self->sim, glass);
}

static void rewind_index(timeline *self, int64_t time_ps)
{
    self->snapshot_count = snapshot_before(self, time_ps - 1) + 1;
    const snapshot *const last = &self->snapshots[self->snapshot_count - 1];

    sim_restore(&self->indexer, &last->state);
    self->index_position = last->position;
    self->transfer_count = last->transfer_count;
    self->finding_count = last->finding_count;
    forget_commands(self, last->command_count);
    self->complete = false;
}

void timeline_click(timeline *self, int64_t time_ps, unsigned key, bool down)
{
    while (self->click_count > 0 && self->clicks[self->click_count - 1].time_ps > time_ps) {
        self->click_count--;
    }
    const key_set held = self->click_count ? self->clicks[self->click_count - 1].keys : 0;
    if (GROW(self->clicks, self->click_capacity, self->click_count + 1)) {
        self->clicks[self->click_count++] =
            (key_click){.time_ps = time_ps, .keys = (key_set)with_bit(held, key, down)};
    }
    if (time_ps <= self->recording->reached_ps) {
        rewind_index(self, time_ps);
    }
}

size_t timeline_commands_until(const timeline *self, int64_t time_ps)
{
    return self->commands ? count_until(&self->commands->time_ps, self->command_count,
                                        sizeof(command_mark), time_ps)
                          : 0;
}

size_t timeline_transfers_until(const timeline *self, int64_t time_ps)
{
    return count_until(self->transfers, self->transfer_count, sizeof *self->transfers, time_ps);
}

int64_t timeline_next_transfer(const timeline *self, int64_t time_ps, bool forward)
{
    const size_t before = timeline_transfers_until(self, forward ? time_ps : time_ps - 1);

    if (forward) {
        return before < self->transfer_count ? self->transfers[before] : time_ps;
    }
    return before > 0 ? self->transfers[before - 1] : time_ps;
}

static int64_t nearer(int64_t from_ps, int64_t best_ps, int64_t candidate_ps, bool forward)
{
    const bool beyond = forward ? candidate_ps > from_ps : candidate_ps < from_ps;
    const bool closer =
        best_ps == from_ps || llabs(candidate_ps - from_ps) < llabs(best_ps - from_ps);
    return beyond && closer ? candidate_ps : best_ps;
}

int64_t timeline_next_finding(const timeline *self, int64_t time_ps, bool forward)
{
    int64_t best_ps = time_ps;

    for (size_t i = 0; i < self->finding_count; i++) {
        best_ps = nearer(time_ps, best_ps, self->findings[i].time_ps, forward);
    }
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (findings_have(&self->conclusions, id)) {
            best_ps = nearer(time_ps, best_ps, self->conclusions.entries[id].first_ps, forward);
        }
    }
    return best_ps;
}
