/* Seeking in a recording. One simulator runs through it once, leaving snapshots and marks;
 * another reaches any instant by restoring a snapshot and playing on from there.
 *
 * Every function here needs the recording's lock held, and the recording opened. */
#ifndef FRONTEND_WINDOW_TIMELINE_H
#define FRONTEND_WINDOW_TIMELINE_H

#include "frontend/window/recording.h"

/* The keys that the viewer holds from an instant on, beside those of the input. */
typedef struct {
    int64_t time_ps;
    key_set keys;
} key_click;

typedef struct {
    size_t event, click; /* the next of each */
    key_set input_keys;  /* those that the input has closed */
    key_set keys;        /* those that the viewer has closed */
} play_position;

typedef struct {
    int64_t time_ps;
    char *text; /* the name, a NUL, then the meaning */
} command_mark;

typedef struct {
    int64_t time_ps;
    finding_id id;
} finding_mark;

typedef struct {
    play_position position;
    size_t transfer_count, command_count, finding_count;
    sim_state state;
} snapshot;

typedef struct {
    const recording *recording;
    key_click *clicks;
    size_t click_count, click_capacity;

    simulator indexer;
    play_position index_position;
    observer mark_observer;
    bool complete;        /* all of a finished recording is indexed */
    findings conclusions; /* as far as the indexer has come */
    excerpt excerpt;
    size_t excerpted; /* how many of the recording's events it has been given */
    diagnosis diagnosis;
    int64_t diagnosed_ps; /* how far the recording had come then */
    snapshot *snapshots;
    size_t snapshot_count, snapshot_capacity;
    int64_t *transfers; /* when each ended */
    size_t transfer_count, transfer_capacity;
    command_mark *commands;
    size_t command_count, command_capacity;
    finding_mark *findings; /* in no order */
    size_t finding_count, finding_capacity;

    simulator sim;
    play_position position;
} timeline;

bool timeline_start(timeline *self, const recording *recording);
void timeline_free(timeline *self);

/* Indexes a bounded share of what is new. Returns true if there was any. */
bool timeline_index(timeline *self);

/* Where the run would end: --until, or the input's end so far and the time for the glass to settle.
 */
int64_t timeline_end(const timeline *self);

/* Each brings `sim` to an instant: the first from anywhere, the second onward with its observers,
 * and the third from anywhere while measuring the glass. */
void timeline_seek(timeline *self, int64_t time_ps);
void timeline_play(timeline *self, int64_t time_ps);
void timeline_view(timeline *self, int64_t time_ps, glass_reading *glass);

/* Presses or releases a key. Any clicks after that instant are forgotten. */
void timeline_click(timeline *self, int64_t time_ps, unsigned key, bool down);

/* How many of the commands, or the transfers, lie at or before an instant. */
size_t timeline_commands_until(const timeline *self, int64_t time_ps);
size_t timeline_transfers_until(const timeline *self, int64_t time_ps);

/* The nearest mark after an instant or before it; or that instant, if there is none. */
int64_t timeline_next_transfer(const timeline *self, int64_t time_ps, bool forward);
int64_t timeline_next_finding(const timeline *self, int64_t time_ps, bool forward);

#endif
