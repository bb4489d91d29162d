#include "traces/formats/lanes.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "sim/clock.h"
#include "sim/util/os.h"

static lane *add_lane(trace *trace, const char *name, bool (*advance)(lane *lane))
{
    lane_set *const set = trace->state;
    lane *const lane = set->count < LANE_LIMIT ? calloc(1, sizeof *lane) : NULL;

    if (!lane) {
        set_error_at(trace->error, trace->name, 0, "no room for more than %zu channels",
                     set->count);
        return NULL;
    }
    set->lanes[set->count++] = lane;
    lane->trace = trace;
    lane->advance = advance;
    lane->next = (trace_change){.time_ps = LONG_AGO, .channel = (uint32_t)trace->channel_count - 1};
    lane->descriptor = -1;
    lane->chunk = -1;
    lane->at = lane->end = lane->buffer;
    snprintf(lane->name, sizeof lane->name, "%.80s", name);
    return lane;
}

lane *lane_on_file(trace *trace, int descriptor, const char *name, bool (*advance)(lane *lane))
{
    lane *const lane = add_lane(trace, name, advance);
    if (lane) {
        lane->descriptor = descriptor;
    } else {
        os_close(descriptor);
    }
    return lane;
}

/* Opens the member, or the next chunk. The end of the chunks is no error, but a missing first is.
 */
static bool open_member(lane *lane, bool must_exist)
{
    char name[160];

    snprintf(name, sizeof name, "%s%s", lane->name,
             lane->chunk < 0 ? "" : decimal_text(lane->chunk, 0).text);
    if (lane->chunk >= 0) {
        lane->chunk++;
    }
    if (!must_exist && !archive_has(lane->trace, name)) {
        return true;
    }
    lane->member = member_open(lane->trace, name);
    return lane->member != NULL;
}

lane *lane_on_member(trace *trace, const char *name, int64_t first_chunk,
                     bool (*advance)(lane *lane))
{
    lane *const lane = add_lane(trace, name, advance);
    if (lane) {
        lane->chunk = first_chunk;
    }
    return lane && open_member(lane, true) ? lane : NULL;
}

static int64_t read_some(lane *lane, size_t room)
{
    if (lane->descriptor >= 0) {
        const int64_t count = os_read(lane->descriptor, lane->end, room);
        lane->failed = count < 0 && !LANE_FAIL(lane, strerror(errno));
        return count;
    }
    while (lane->member) {
        const int64_t count = member_read(lane->trace, lane->member, lane->end, room);
        if (count != 0) {
            lane->failed = count < 0;
            return count;
        }
        member_close(lane->trace, lane->member);
        lane->member = NULL;
        lane->failed = lane->chunk >= 0 && !open_member(lane, false);
    }
    return 0;
}

bool lane_refill(lane *lane, size_t size)
{
    size_t kept = (size_t)(lane->end - lane->at);

    memmove(lane->buffer, lane->at, kept);
    lane->at = lane->buffer;
    lane->end = lane->buffer + kept;
    while (kept < size) {
        const int64_t count = read_some(lane, LANE_BUFFER - kept);
        if (count <= 0) {
            break;
        }
        lane->end += count;
        kept += (size_t)count;
        lane->trace->input.position += count;
    }
    return kept >= size;
}

double lane_double(lane *lane)
{
    const uint64_t pattern = lane_unsigned(lane, 8);
    double value;
    memcpy(&value, &pattern, sizeof value);
    return value;
}

float lane_float(lane *lane)
{
    const uint32_t pattern = (uint32_t)lane_unsigned(lane, 4);
    float value;
    memcpy(&value, &pattern, sizeof value);
    return value;
}

static bool at_time(lane *lane, int64_t time_ps)
{
    if (time_ps > TIME_LIMIT_PS || time_ps < LONG_AGO) {
        return LANE_FAIL(lane, "a time is past the limit of " TIME_LIMIT_TEXT);
    }
    lane->next.time_ps = time_ps;
    return true;
}

bool lane_at_sample(lane *lane, int64_t sample)
{
    const int64_t timescale_ps = lane->trace->options.timescale_ps;

    if (sample < 0) {
        return at_time(lane, NEVER);
    }
    return at_time(lane, timescale_ps != 0 ? scale_down(sample, timescale_ps, 1)
                                           : cycles_duration(lane->millihertz, sample));
}

/* Rounding to a picosecond takes the noise out of a double. */
bool lane_at_seconds(lane *lane, double seconds)
{
    return at_time(lane, fabs(seconds) < 9e6 ? llround(seconds * 1e12) : NEVER);
}

static bool note_end(lane *lane, bool in_range)
{
    lane_set *const set = lane->trace->state;
    if (in_range) {
        set->end_ps = max64(set->end_ps, lane->next.time_ps);
    }
    lane->next.time_ps = NEVER;
    return in_range;
}

bool lane_ends_at_sample(lane *lane, int64_t sample)
{
    return note_end(lane, lane_at_sample(lane, sample));
}

bool lane_ends_at_seconds(lane *lane, double seconds)
{
    return note_end(lane, lane_at_seconds(lane, seconds));
}

bool lane_cut(lane *lane)
{
    const text_line how = line_of("%s ends too soon", lane->name);
    lane->next.time_ps = NEVER;
    return !lane->failed && trace_cut(lane->trace, how.text);
}

static bool step(lane *lane)
{
    const int64_t before_ps = lane->next.time_ps;
    return lane->advance(lane) &&
           (lane->next.time_ps >= before_ps || LANE_FAIL(lane, "time runs backwards"));
}

/* The lane whose change comes first, and when the first of any other does. */
static lane *earliest(const lane_set *set, int64_t *others_ps)
{
    lane *first = NULL;

    *others_ps = NEVER;
    for (size_t i = 0; i < set->count; i++) {
        lane *const each = set->lanes[i];
        if (each->next.time_ps == NEVER ||
            (!each->shared && each->trace->channels[each->next.channel].skipped)) {
            continue;
        }
        if (first) {
            *others_ps = min64(*others_ps, max64(first->next.time_ps, each->next.time_ps));
        }
        if (!first || each->next.time_ps < first->next.time_ps) {
            first = each;
        }
    }
    return first;
}

void lanes_set_rate(trace *trace, int64_t millihertz)
{
    trace_set_rate(trace, millihertz);
    if (trace->options.timescale_ps != 0) {
        trace->resolution_ps = trace->options.timescale_ps;
    }
}

bool lanes_read(trace *trace, trace_change *changes, size_t *count)
{
    lane_set *const set = trace->state;

    if (!set->started) {
        set->started = true;
        set->end_ps = LONG_AGO;
        for (size_t i = 0; i < set->count; i++) {
            if (!step(set->lanes[i])) {
                return false;
            }
        }
    }
    while (*count < TRACE_BATCH && !trace->ended) {
        int64_t others_ps;
        lane *const first = earliest(set, &others_ps);
        if (!first) {
            trace->reached_ps = max64(trace->reached_ps, set->end_ps);
            trace->ended = true;
            break;
        }
        do {
            changes[(*count)++] = first->next;
            trace->reached_ps = first->next.time_ps;
            if (!step(first)) {
                return false;
            }
        } while (first->next.time_ps < others_ps && *count < TRACE_BATCH && !trace->ended);
    }
    return true;
}

void lanes_close(void *state)
{
    lane_set *const set = state;

    for (size_t i = 0; i < set->count; i++) {
        if (set->lanes[i]->member) {
            member_close(set->lanes[i]->trace, set->lanes[i]->member);
        }
        if (set->lanes[i]->descriptor >= 0) {
            os_close(set->lanes[i]->descriptor);
        }
        free(set->lanes[i]->block);
        free(set->lanes[i]);
    }
}
