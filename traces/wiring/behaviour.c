#include "traces/wiring/behaviour.h"

#include <stdlib.h>

/* A nibble is 8 edges of a clock, so a burst of fewer is no traffic. */
enum { RINGING_EDGE_LIMIT = 7 };

static int line_of_channel(const behaviour *self, uint32_t channel)
{
    for (unsigned line = 0; line < self->line_count; line++) {
        if (self->channels[line] == (int32_t)channel) {
            return (int)line;
        }
    }
    return -1;
}

bool behaviour_gather(behaviour *self, const trace *trace, const survey *survey)
{
    comparator comparators[CANDIDATE_LIMIT];
    uint32_t levels = 0;

    self->instants = calloc(survey->changes.count + 1, sizeof *self->instants);
    if (!self->instants) {
        return false;
    }
    for (unsigned line = 0; line < self->line_count; line++) {
        comparators[line] = survey->channels[self->channels[line]].comparator;
    }
    for (packed_cursor each = {0}; packed_next(&survey->changes, &each);) {
        const trace_change *const change = &each.change;
        const int line = line_of_channel(self, change->channel);
        if (line >= 0) {
            const uint32_t level = trace->channels[change->channel].analog
                                       ? comparator_follow(&comparators[line], change->value)
                                       : change->level;
            if (level <= LOGIC_HIGH) {
                levels = (uint32_t)with_bit(levels, (unsigned)line, level);
            }
        }
        if (self->instant_count == 0 ||
            self->instants[self->instant_count - 1].time_ps != change->time_ps) {
            self->instant_count++;
        }
        self->instants[self->instant_count - 1] =
            (line_instant){.time_ps = change->time_ps, .levels = levels};
    }
    return true;
}

void behaviour_free(behaviour *self)
{
    free(self->instants);
    self->instants = NULL;
}

static bool level_at(const behaviour *self, size_t i, unsigned line)
{
    return bit(self->instants[i].levels, line);
}

static bool is_selected(const behaviour *self, size_t i, select_line select)
{
    return level_at(self, i, select.line) == select.active;
}

/* The first instant after `i` at which a line changes, or the count of instants. */
static size_t next_edge(const behaviour *self, size_t i, unsigned line)
{
    size_t next = i + 1;

    while (next < self->instant_count && level_at(self, next, line) == level_at(self, i, line)) {
        next++;
    }
    return next;
}

static int64_t time_at(const behaviour *self, size_t i)
{
    return i < self->instant_count ? self->instants[i].time_ps : NEVER;
}

/* Ringing is an odd number of edges that take less time than the quiet before them and the quiet
 * after them. Returns the last of those edges, which is `first` if that edge is clean. */
static size_t end_of_ringing(const behaviour *self, size_t first, unsigned line, int64_t quiet_ps)
{
    size_t last = first;

    for (unsigned edges = 2; edges <= RINGING_EDGE_LIMIT; edges++) {
        last = next_edge(self, last, line);
        const int64_t span_ps = time_at(self, last) - time_at(self, first);
        if (last == self->instant_count || span_ps >= quiet_ps) {
            break;
        }
        const int64_t after_ps = time_at(self, next_edge(self, last, line)) - time_at(self, last);
        if (edges % 2 == 1 && span_ps < after_ps) {
            return last;
        }
    }
    return first;
}

void behaviour_choose_clock(behaviour *self, unsigned line, bool inverted, bool smooth)
{
    size_t previous = 0;

    self->clocks = 0;
    for (size_t i = 0; i < self->instant_count; i++) {
        self->instants[i].clocked = false;
    }
    for (size_t i = next_edge(self, 0, line); i < self->instant_count;
         i = next_edge(self, previous, line)) {
        if (level_at(self, i, line) != inverted) {
            self->instants[i].clocked = true;
            self->clocks++;
        }
        const int64_t quiet_ps = time_at(self, i) - time_at(self, previous);
        previous = smooth ? end_of_ringing(self, i, line, quiet_ps) : i;
    }
}

static bool is_whole_nibbles(uint64_t clocks)
{
    return clocks >= 8 && clocks % 4 == 0;
}

static void count_stretch(framing *framing, bool coded, uint64_t clocks_before,
                          uint64_t clocks_inside)
{
    if (clocks_inside > 0) {
        framing->stretches++;
    } else {
        framing->empty++;
    }
    if (coded ? clocks_before >= 8 && clocks_inside > 8 : is_whole_nibbles(clocks_inside)) {
        framing->whole++;
    }
}

/* A clock edge that shares an instant with a select's counts as inside the transfer. */
framing behaviour_framing(const behaviour *self, select_line select, bool coded)
{
    framing result = {0};
    uint64_t inside = 0;
    uint64_t before = 0;
    bool begun = false;

    for (size_t i = 1; i < self->instant_count; i++) {
        const bool was = is_selected(self, i - 1, select);
        const bool is = is_selected(self, i, select);
        begun |= is && !was;
        if (self->instants[i].clocked) {
            if (was || is) {
                inside++;
            } else {
                before++;
            }
        }
        if (was && !is) {
            if (begun) {
                count_stretch(&result, coded, before, inside);
            }
            result.clocks += inside + (coded ? (uint64_t)min64((int64_t)before, 8) : 0);
            inside = before = 0;
        }
    }
    result.clocks += inside;
    return result;
}

data_changes behaviour_data_changes(const behaviour *self, select_line select, unsigned data)
{
    data_changes result = {0};
    unsigned changes = 0;
    uint64_t bits_sent = 0; /* of this transfer */

    for (size_t i = 1; i < self->instant_count; i++) {
        const bool selected = is_selected(self, i, select);
        if (!selected) {
            bits_sent = 0;
        }
        if (level_at(self, i, data) != level_at(self, i - 1, data)) {
            changes++;
        }
        if (!self->instants[i].clocked) {
            continue;
        }
        if (bits_sent > 0 && changes > 0) {
            result.changed++;
        }
        if (bits_sent % 8 != 0 && changes > 1) { /* it may idle between bytes */
            result.changed_twice++;
        }
        changes = 0;
        if (selected) {
            bits_sent++;
        }
    }
    return result;
}

bool behaviour_starts_on_bytes(const behaviour *self, select_line select)
{
    framing periods = {0};
    uint64_t clocks = 0; /* since the select last became active */
    bool begun = false;

    for (size_t i = 1; i < self->instant_count; i++) {
        if (is_selected(self, i, select) && !is_selected(self, i - 1, select)) {
            if (begun) {
                count_stretch(&periods, false, 0, clocks);
            }
            begun = true;
            clocks = 0;
        }
        if (self->instants[i].clocked) {
            clocks++;
        }
    }
    if (begun) {
        count_stretch(&periods, false, 0, clocks);
    }
    return periods.whole > 0 && 3 * periods.whole >= 2 * periods.stretches;
}

bool behaviour_rests_inactive(const behaviour *self, select_line select)
{
    return !is_selected(self, 0, select) && !is_selected(self, self->instant_count - 1, select);
}
