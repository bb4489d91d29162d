#include "sim/excerpt.h"

#include <stdlib.h>
#include <string.h>

#define KEPT_MASK (INPUT_BIT(KEPT_LINES) - 1)
#define SUPPLY_STEP_UV MILLIVOLTS(50)

/* Of the events between two transfers, the first and the last are kept. The first may be a transfer
 * that an inverted select hides, and the last hold a device code. */
enum { IDLE_HEAD = 1536, IDLE_TAIL = 256 };

line_levels lines_at_start(const part *part)
{
    const uint32_t select = select_active_level(part) ? 0 : INPUT_BIT(INPUT_SELECT);

    return (line_levels){.levels = INPUT_BIT(INPUT_INHB) | select, .driven = 0};
}

void excerpt_start(excerpt *self, const chip_setup *setup)
{
    *self = (excerpt){.setup = setup,
                      .lines = lines_at_start(setup->part),
                      .supplies_uv = {setup->vdd_uv, setup->vlcd_uv},
                      .clock_declared = setup->external_millihertz != 0};
}

void excerpt_free(excerpt *self)
{
    free(self->events);
    *self = (excerpt){0};
}

bool excerpt_copy(excerpt *self, const excerpt *from)
{
    if (!GROW(self->events, self->capacity, from->count)) {
        return false;
    }
    input_event *const events = self->events;
    const size_t capacity = self->capacity;

    *self = *from;
    self->events = events;
    self->capacity = capacity;
    if (from->count > 0) {
        memcpy(events, from->events, from->count * sizeof *events);
    }
    return true;
}

static void keep(excerpt *self, const input_event *event)
{
    if (self->full) {
        return;
    }
    self->revision++;
    if (self->count == EXCERPT_LIMIT ||
        (self->count == self->capacity && !GROW(self->events, self->capacity, self->count + 1))) {
        self->full = true;
        return;
    }
    self->events[self->count++] = *event;
}

/* Drops the middle of a long stretch in which the chip is not selected. */
static void shorten_idle(excerpt *self)
{
    const size_t head_end = self->idle_from + IDLE_HEAD;
    const size_t tail_start = head_end + IDLE_TAIL;

    if (self->count < tail_start + IDLE_TAIL ||
        bit(self->lines.levels, INPUT_SELECT) == select_active_level(self->setup->part)) {
        return;
    }
    size_t count = head_end;
    for (size_t i = head_end; i < self->count; i++) {
        if (i >= tail_start || self->events[i].kind != EVENT_LOGIC) {
            self->events[count++] = self->events[i];
        }
    }
    self->count = count;
}

static void count_edges(excerpt *self, uint32_t edges)
{
    for (input_id line = 0; line < KEPT_LINES; line++) {
        if (bit(edges, line) && self->edges[line] < EDGES_COUNTED) {
            self->edges[line]++;
            self->revision++;
        }
    }
    if (!self->inhb_raised && self->edges[INPUT_CLOCK] == EDGES_COUNTED &&
        bit(self->lines.levels, INPUT_INHB)) {
        self->inhb_raised = true;
        self->revision++;
    }
}

/* Whether more of the input can change what is known of the whole. */
static bool is_counting(const excerpt *self)
{
    return !self->inhb_raised || self->edges[INPUT_SELECT] < EDGES_COUNTED ||
           self->edges[INPUT_DATA] < EDGES_COUNTED;
}

/* The frequency does not change how the traffic is read, so the oscillator's stands in for it. */
static void declare_clock(excerpt *self, int64_t time_ps)
{
    const int64_t millihertz = self->setup->part->family->oscillator_millihertz;

    self->clock_declared = true;
    keep(self, &(input_event){
                   .time_ps = time_ps, .value = (uint32_t)(millihertz / 10), .kind = EVENT_OSC_HZ});
}

static void add_logic(excerpt *self, const input_event *event)
{
    const line_levels before = self->lines;
    const uint32_t edges = lines_follow(&self->lines, event);
    const uint32_t changed =
        (before.levels ^ self->lines.levels) | (before.driven ^ self->lines.driven);

    if (is_counting(self)) {
        count_edges(self, edges);
    }
    if (bit(edges, INPUT_OSC) && !self->clock_declared) {
        declare_clock(self, event->time_ps);
    }
    if ((changed & KEPT_MASK) == 0 || self->full) {
        return;
    }
    /* A program may drive its pins one after the other in the same instant. */
    if (self->count > 0 && self->events[self->count - 1].kind == EVENT_LOGIC &&
        self->events[self->count - 1].time_ps == event->time_ps) {
        self->count--;
    }
    if (bit(changed, INPUT_SELECT)) {
        self->select_edge_at = self->count;
    }
    if (bit(changed, INPUT_SELECT) || bit(changed, INPUT_INHB)) {
        self->idle_from = self->count;
    }
    keep(self,
         &(input_event){.time_ps = event->time_ps,
                        .value = self->lines.levels & KEPT_MASK,
                        .undriven = (uint16_t)(event->undriven | ~KEPT_MASK) & UNDRIVEN_AT_START,
                        .kind = EVENT_LOGIC});
    shorten_idle(self);
}

/* A sampled supply would fill the excerpt with its noise. */
static void add_supply(excerpt *self, const input_event *event)
{
    const bool is_vdd = event->kind == EVENT_VDD;
    const int32_t noise_uv = is_vdd ? self->setup->vdd_noise_uv : self->setup->vlcd_noise_uv;
    int32_t *const kept_uv = &self->supplies_uv[is_vdd ? 0 : 1];

    if (event->time_ps == 0 ||
        abs((int32_t)event->value - *kept_uv) > SUPPLY_STEP_UV + 2 * noise_uv) {
        *kept_uv = (int32_t)event->value;
        keep(self, event);
    }
}

void excerpt_add(excerpt *self, const input_event *events, size_t count)
{
    for (size_t i = 0; i < count && (!self->full || is_counting(self)); i++) {
        const input_event *const event = &events[i];
        if (event->kind == EVENT_LOGIC) {
            add_logic(self, event);
        } else if (event->kind == EVENT_VDD || event->kind == EVENT_VLCD) {
            add_supply(self, event);
        } else if (event->kind == EVENT_OSC_HZ) {
            keep(self, event);
        } else if (event->kind == EVENT_END && !self->full) {
            self->ended = true;
            self->revision++;
        }
    }
}
