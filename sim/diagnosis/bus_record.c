#include "sim/diagnosis/bus_record.h"

#include <stdlib.h>
#include <string.h>

#include "sim/diagnosis/spread.h"

#define LONGEST_GAP_PS SECONDS(1000) /* so that a multiple of a gap cannot overflow */

int64_t bus_gap_before(const bus_record *bus, size_t index)
{
    if (index == 0 || index >= bus->bit_count) {
        return NEVER;
    }
    return min64(bus->bits[index].time_ps - bus->bits[index - 1].time_ps, LONGEST_GAP_PS);
}

static clock_pace measure_pace(const bus_record *bus)
{
    spread bit_gaps;
    spread byte_gaps;

    spread_start(&bit_gaps, bus->bit_count);
    spread_start(&byte_gaps, bus->bit_count / 8);
    for (size_t i = 0; i < bus->transfer_count; i++) {
        for (size_t place = 1; place < bus->transfers[i].count; place++) {
            spread_add(place % 8 == 0 ? &byte_gaps : &bit_gaps,
                       bus_gap_before(bus, bus->transfers[i].first + place));
        }
    }
    /* The select may be released so early that no transfer has two bits. */
    const bool none_inside = bit_gaps.count == 0;
    for (size_t i = 1; none_inside && i < bus->bit_count; i++) {
        spread_add(&bit_gaps, bus_gap_before(bus, i));
    }
    const int64_t bit_ps = spread_percentile(&bit_gaps, 50);
    return (clock_pace){.bit_ps = bit_ps,
                        .slow_bit_ps = spread_percentile(&bit_gaps, 90),
                        .byte_ps = max64(spread_percentile(&byte_gaps, 75), bit_ps)};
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
    int64_t clock_edge_ps = LONG_AGO;
    bool selected = false;

    self->bit_count = self->transfer_count = 0;
    self->shortest_pulse_ps = TIME_LIMIT_PS;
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
        if (bit(edges, INPUT_CLOCK)) {
            self->shortest_pulse_ps =
                min64(self->shortest_pulse_ps, event->time_ps - clock_edge_ps);
            clock_edge_ps = event->time_ps;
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
    self->pace = measure_pace(self);
    return true;
}

void bus_record_free(bus_record *self)
{
    free(self->bits);
    free(self->transfers);
    *self = (bus_record){0};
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
