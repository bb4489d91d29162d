#include "sim/diagnosis/rewrite.h"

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

    if (!reading_copy(self, from) ||
        !GROW(self->events, self->capacity, from->count + 2 * count + 1)) {
        return false;
    }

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
