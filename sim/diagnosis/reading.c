#include "sim/diagnosis/reading.h"

#include <stdlib.h>
#include <string.h>

static bool set_events(reading *self, const input_event *events, size_t count)
{
    if (!GROW(self->events, self->capacity, count + 1)) {
        return false;
    }
    if (count > 0) {
        memcpy(self->events, events, count * sizeof *events);
    }
    self->count = count;
    return true;
}

/* An excerpt that is full may stop inside a transfer, which is then left out. */
bool reading_of_excerpt(reading *self, const excerpt *from)
{
    size_t count = from->count;

    if (from->full && from->select_edge_at > count / 2 && from->select_edge_at < count) {
        const bool level = bit(from->events[from->select_edge_at].value, INPUT_SELECT);
        const bool began = level == select_active_level(from->setup->part);
        count = began ? from->select_edge_at : from->select_edge_at + 1;
    }
    self->ended = from->ended;
    self->setup = *from->setup;
    self->segment_shift = 0;
    return set_events(self, from->events, count);
}

static void copy_conditions(reading *self, const reading *from)
{
    self->ended = from->ended;
    self->setup = from->setup;
    self->segment_shift = from->segment_shift;
}

bool reading_copy(reading *self, const reading *from)
{
    copy_conditions(self, from);
    return set_events(self, from->events, from->count);
}

void reading_free(reading *self)
{
    free(self->events);
    *self = (reading){0};
}

static bool begin_transfer(bus_record *self, int64_t time_ps)
{
    if (!GROW(self->transfers, self->transfer_capacity, self->transfer_count + 1)) {
        return false;
    }
    transfer_span *const next = &self->transfers[self->transfer_count++];
    const size_t earlier_bits = next == self->transfers ? 0 : next[-1].first + next[-1].count;

    *next = (transfer_span){.begin_ps = time_ps,
                            .end_ps = NEVER,
                            .first = self->bit_count,
                            .before = self->bit_count - earlier_bits};
    return true;
}

static bool add_bit(bus_record *self, clocked_bit next, bool selected)
{
    if (!GROW(self->bits, self->bit_capacity, self->bit_count + 1)) {
        return false;
    }
    self->bits[self->bit_count++] = next;
    if (selected) {
        self->transfers[self->transfer_count - 1].count++;
    }
    return true;
}

/* As in the chips, a rise of the clock that shares an instant with the select's edge is inside. */
bool bus_record_make(bus_record *self, const reading *from)
{
    const bool active_level = select_active_level(from->setup.part);
    line_levels lines = lines_at_start(from->setup.part);
    bool selected = false;

    self->bit_count = self->transfer_count = 0;
    memset(self->edges, 0, sizeof self->edges);
    for (size_t i = 0; i < from->count; i++) {
        const input_event *const event = &from->events[i];
        if (event->kind != EVENT_LOGIC) {
            continue;
        }
        const uint32_t edges = lines_follow(&lines, event);
        const bool active = bit(lines.levels, INPUT_SELECT) == active_level;
        const clocked_bit next = {
            .event = i, .time_ps = event->time_ps, .level = bit(lines.levels, INPUT_DATA)};

        for (input_id line = 0; line < KEPT_LINES; line++) {
            self->edges[line] += bit(edges, line);
        }
        if (active && !selected && !begin_transfer(self, event->time_ps)) {
            return false;
        }
        if (bit(edges & lines.levels, INPUT_CLOCK) && !add_bit(self, next, active || selected)) {
            return false;
        }
        if (selected && !active) {
            self->transfers[self->transfer_count - 1].end_ps = event->time_ps;
        }
        selected = active;
    }
    return true;
}

void bus_record_free(bus_record *self)
{
    free(self->bits);
    free(self->transfers);
    *self = (bus_record){0};
}

static void set_line(input_event *event, input_id line, bool level)
{
    event->value = (uint32_t)with_bit(event->value, line, level);
    event->undriven = (uint16_t)with_bit(event->undriven, line, false);
}

/* The spans' edges in turn: the first's beginning, its end, the second's beginning and so on. */
static int64_t edge_time(const transfer_span *spans, size_t count, size_t edge)
{
    if (edge >= 2 * count) {
        return NEVER;
    }
    return edge % 2 == 0 ? spans[edge / 2].begin_ps : spans[edge / 2].end_ps;
}

bool reading_with_select(reading *self, const reading *from, const transfer_span *spans,
                         size_t count)
{
    const bool active_level = select_active_level(from->setup.part);
    input_event lines = {.undriven = UNDRIVEN_AT_START, .kind = EVENT_LOGIC};
    size_t edge = 0;

    if (!GROW(self->events, self->capacity, from->count + 2 * count + 1)) {
        return false;
    }
    copy_conditions(self, from);
    self->count = 0;
    for (size_t i = 0; i < from->count || edge_time(spans, count, edge) != NEVER;) {
        const int64_t edge_ps = edge_time(spans, count, edge);
        if (i < from->count && from->events[i].time_ps <= edge_ps) {
            const input_event *const event = &from->events[i++];
            if (event->kind != EVENT_LOGIC) {
                self->events[self->count++] = *event;
                continue;
            }
            lines = *event;
        } else {
            lines.time_ps = edge_ps;
        }
        if (lines.time_ps == edge_ps) {
            edge++;
        }
        set_line(&lines, INPUT_SELECT, (edge % 2 == 1) == active_level);
        self->events[self->count++] = lines;
    }
    return true;
}

/* Each bit goes on the line once the clock is low before its rise. */
bool reading_with_bits(reading *self, const reading *from, const clocked_bit *bits, size_t count)
{
    size_t next = 0;
    bool level = false;

    if (!reading_copy(self, from)) {
        return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        input_event *const event = &self->events[i];
        if (event->kind != EVENT_LOGIC) {
            continue;
        }
        if (next < count && bits[next].event == i) {
            level = bits[next++].level;
        } else if (next < count && !bit(event->value, INPUT_CLOCK)) {
            level = bits[next].level;
        }
        set_line(event, INPUT_DATA, level);
    }
    return true;
}

bool reading_with_inverted(reading *self, const reading *from, input_id line)
{
    if (!reading_copy(self, from)) {
        return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        if (self->events[i].kind == EVENT_LOGIC) {
            self->events[i].value ^= INPUT_BIT(line);
        }
    }
    return true;
}

static void *duplicate(const void *items, size_t size)
{
    void *const copy = size > 0 ? malloc(size) : NULL;

    return copy ? memcpy(copy, items, size) : NULL;
}

clocked_bit *bus_copy_bits(const bus_record *bus)
{
    return duplicate(bus->bits, bus->bit_count * sizeof *bus->bits);
}

transfer_span *bus_copy_transfers(const bus_record *bus)
{
    return duplicate(bus->transfers, bus->transfer_count * sizeof *bus->transfers);
}
