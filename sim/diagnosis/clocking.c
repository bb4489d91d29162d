/* Faults of the clock: data that changes on the wrong edge, and edges that ring. */
#include "sim/diagnosis/hypothesis.h"

#include <stdlib.h>

#include "sim/diagnosis/spread.h"

enum { LEAST_CHANGES = 4, RING_PULSE_LIMIT = 6 };

/* When the data line changes, inside the bytes of the chip's transfers. */
typedef struct {
    size_t with_rise;  /* in the same instant as the clock's rise */
    size_t while_high; /* after that */
    size_t while_low;
    bool idles_high; /* the clock does */
} data_changes;

/* Between two bytes the data line may go to an idle level at any time, so that is not counted. */
static data_changes count_data_changes(const reading *reading)
{
    const bool active_level = select_active_level(reading->setup.part);
    line_levels lines = lines_at_start(reading->setup.part);
    data_changes changes = {0};
    size_t bits = 0;

    for (const input_event *event = reading->events; event < reading->events + reading->count;
         event++) {
        const uint32_t edges = event->kind == EVENT_LOGIC ? lines_follow(&lines, event) : 0;
        const bool clock_high = bit(lines.levels, INPUT_CLOCK);
        const bool rises = clock_high && bit(edges, INPUT_CLOCK);

        if (bit(lines.levels, INPUT_SELECT) != active_level) {
            bits = 0;
            continue;
        }
        if (bit(edges, INPUT_SELECT)) {
            changes.idles_high = clock_high != bit(edges, INPUT_CLOCK);
        }
        if (bit(edges, INPUT_DATA) && rises) {
            changes.with_rise++;
        } else if (bit(edges, INPUT_DATA) && bits % 8 != 0) {
            *(clock_high ? &changes.while_high : &changes.while_low) += 1;
        }
        bits += rises;
    }
    return changes;
}

/* Data that changes after the rise is legal if it is held long enough, so that only suggests the
 * fault. Data that changes with the rise cannot be shown to work, whatever the chip made of it.
 * The chip takes the new level then, so the second form leaves such a reading as it is. */
bool undo_spi_mode(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    const chip_setup *const setup = &suspect->reading->setup;
    const data_changes changes = count_data_changes(suspect->reading);
    const size_t late = changes.with_rise + changes.while_high;
    const bool together = changes.with_rise > changes.while_high && 100 * changes.while_low <= late;

    if (setup->timing_unknown || (form == 1 && !together) || late < LEAST_CHANGES ||
        10 * changes.while_low > late) {
        return false;
    }
    why->support = together ? PINS_PROVE : PINS_SUGGEST;
    why->fault = line_of("%s changes on the rising edge of SCL, as in SPI mode %d, but the chip "
                         "samples it on that edge.",
                         suspect_pin(suspect, INPUT_DATA).text, changes.idles_high ? 2 : 1);
    why->fix = line_of("Use SPI mode 0 or 3.");
    if (together && setup->resolution_ps > 0) {
        line_add(
            &why->fix,
            " The capture is too coarse to prove this, since both lines move in one "
            "sample of %s. If the firmware sets the data just before the clock, sample faster.",
            time_text(setup->resolution_ps).text);
    }
    return form == 0 ? reading_with_inverted(repaired, suspect->reading, INPUT_CLOCK)
                     : reading_copy(repaired, suspect->reading);
}

/* The edges of the clock, as places among a reading's events. */
typedef struct {
    size_t *places;
    size_t count;
} clock_edges;

static bool find_clock_edges(clock_edges *clock, const suspect *suspect)
{
    const reading *const reading = suspect->reading;
    line_levels lines = lines_at_start(reading->setup.part);

    *clock = (clock_edges){.places = calloc(suspect->bus->edges[INPUT_CLOCK] + 1, sizeof(size_t))};
    for (size_t i = 0; clock->places && i < reading->count; i++) {
        if (reading->events[i].kind == EVENT_LOGIC &&
            bit(lines_follow(&lines, &reading->events[i]), INPUT_CLOCK)) {
            clock->places[clock->count++] = i;
        }
    }
    return clock->count >= 2;
}

/* The pulse that begins with an edge. The last edge begins one that never ends. */
static int64_t pulse_width(const reading *reading, const clock_edges *clock, size_t edge)
{
    if (edge + 1 >= clock->count) {
        return NEVER;
    }
    return reading->events[clock->places[edge + 1]].time_ps -
           reading->events[clock->places[edge]].time_ps;
}

/* Even if every edge rings, a fifth of the pulses are real ones. */
static int64_t usual_width(const reading *reading, const clock_edges *clock)
{
    spread widths;

    spread_start(&widths, clock->count);
    for (size_t edge = 0; edge + 1 < clock->count; edge++) {
        spread_add(&widths, pulse_width(reading, clock, edge));
    }
    return spread_percentile(&widths, 80);
}

/* Gives the clock, from the `first` event on, the level that it has settled at by the `last`. */
static void settle_clock(reading *repaired, size_t first, size_t last)
{
    const bool level = bit(repaired->events[last].value, INPUT_CLOCK);

    for (input_event *event = repaired->events + first; event < repaired->events + last; event++) {
        if (event->kind == EVENT_LOGIC) {
            event->value = (uint32_t)with_bit(event->value, INPUT_CLOCK, level);
        }
    }
}

typedef struct {
    size_t count;
    int64_t first_ps, first_width_ps;
} rings;

/* Whether the chip listens at an instant: in a transfer, or during the device code before one. The
 * code takes more than eight rises of a clock that rings. */
static bool chip_listens(const suspect *suspect, int64_t time_ps)
{
    const bus_record *const bus = suspect->bus;
    const size_t code_rises =
        suspect_bus(suspect)->has_device_code ? 8 * (1 + RING_PULSE_LIMIT / 2) : 0;

    for (size_t i = 0; i < bus->transfer_count; i++) {
        const transfer_span *const each = &bus->transfers[i];
        if (time_ps <= each->end_ps) {
            const size_t lead = each->before < code_rises ? each->before : code_rises;
            return time_ps >= (lead > 0 ? bus->bits[each->first - lead].time_ps : each->begin_ps);
        }
    }
    return false;
}

/* A long run of short pulses is no ringing but a faster clock, perhaps for another device. */
static rings remove_rings(reading *repaired, const suspect *suspect, const clock_edges *clock,
                          int64_t limit_ps)
{
    const reading *const from = suspect->reading;
    rings found = {0};

    for (size_t edge = 0; edge < clock->count; edge++) {
        const size_t first = edge;
        while (pulse_width(from, clock, edge) <= limit_ps) {
            edge++;
        }
        if (edge == first || edge - first > RING_PULSE_LIMIT ||
            !chip_listens(suspect, from->events[clock->places[first]].time_ps)) {
            continue;
        }
        settle_clock(repaired, clock->places[first], clock->places[edge]);
        if (found.count++ == 0) {
            found.first_ps = from->events[clock->places[first]].time_ps;
            found.first_width_ps = pulse_width(from, clock, first);
        }
    }
    return found;
}

/* The forms differ in how short a pulse must be, since a real clock may have a very uneven duty. */
bool undo_glitch(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    static const int64_t ratios[GLITCH_FORMS] = {32, 8, 3};
    clock_edges clock;
    rings found = {0};

    if (suspect->bus->shortest_pulse_ps > suspect->bus->pace.slow_bit_ps / ratios[form]) {
        return false;
    }

    if (find_clock_edges(&clock, suspect) && reading_copy(repaired, suspect->reading)) {
        found = remove_rings(repaired, suspect, &clock,
                             usual_width(suspect->reading, &clock) / ratios[form]);
    }
    free(clock.places);
    why->support = PINS_SUGGEST;
    why->fault = line_of("SCL rings at %s, with a pulse of %s", time_text(found.first_ps).text,
                         time_text(found.first_width_ps).text);
    if (found.count > 1) {
        line_add(&why->fault, ", and at %zu more places", found.count - 1);
    }
    line_add(&why->fault, ". The chip may take that as an extra bit.");
    why->fix = line_of("Slow the edge with a series resistor or a weaker drive, and check the "
                       "ground of the board and the probe.");
    return found.count > 0;
}
