#include "sim/diagnosis/dead_line.h"

/* Fewer bits than this may all be 0, or all 1, in working traffic. */
enum { TELLING_BITS = 24 };

/* This is more than the whole RAM of any part takes, with its commands. */
enum { LONG_TRANSFER_BITS = 320 };

/* Whether a line has an edge once the traffic has begun, on another line. */
static bool moves_in_traffic(const reading *reading, input_id line)
{
    const input_id other = line == INPUT_CLOCK ? INPUT_SELECT : INPUT_CLOCK;
    line_levels lines = lines_at_start(reading->setup.part);
    size_t other_edges = 0;

    for (size_t i = 0; i < reading->count; i++) {
        const input_event *const event = &reading->events[i];
        const uint32_t edges = event->kind == EVENT_LOGIC ? lines_follow(&lines, event) : 0;
        other_edges += bit(edges, other);
        if (bit(edges, line)) {
            return other_edges >= 2;
        }
    }
    return true;
}

/* One edge before the traffic is only a port being set up, unless it begins a transfer. */
static bool is_dead(const suspect *suspect, input_id line)
{
    const excerpt *const excerpt = suspect->excerpt;
    const bool selected =
        bit(excerpt->lines.levels, INPUT_SELECT) == suspect_bus(suspect)->select_active_high;

    if (excerpt->edges[line] != 1) {
        return excerpt->edges[line] == 0;
    }
    return !(line == INPUT_SELECT && selected) && !moves_in_traffic(suspect->reading, line);
}

static const char *level_of(const excerpt *excerpt, input_id line)
{
    if (!bit(excerpt->lines.driven, line)) {
        return "undriven";
    }
    return bit(excerpt->lines.levels, line) ? "high" : "low";
}

/* A data line that stays low sends what firmware may send to clear the glass. But it would not do
 * that with transfers of several lengths. */
static bool lengths_differ(const bus_record *bus)
{
    for (size_t i = 1; i < bus->transfer_count; i++) {
        if (bus->transfers[i].count != bus->transfers[0].count) {
            return bus->transfer_count > 2;
        }
    }
    return false;
}

/* A select that is active throughout is no fault if the input may be a piece of one transfer: it is
 * short, and its clock runs from the start. */
static bool may_be_one_transfer(const bus_record *bus)
{
    const bool always_selected = bus->edges[INPUT_SELECT] == 0 && bus->transfer_count == 1;

    return always_selected && bus->bit_count >= 2 && bus->bit_count <= LONG_TRANSFER_BITS &&
           bus->bits[0].time_ps <= 8 * bus_gap_before(bus, 1);
}

bool find_dead_line(const suspect *suspect, const evidence *plain, explanation *why)
{
    const bus_record *const bus = suspect->bus;
    const bool clock_is_dead = is_dead(suspect, INPUT_CLOCK);
    const bool has_traffic =
        clock_is_dead ? bus->edges[INPUT_SELECT] >= 2 : bus->bit_count >= TELLING_BITS;
    size_t count = 0;

    for (input_id line = 0; has_traffic && line < BUS_INPUTS; line++) {
        if (is_dead(suspect, line)) {
            line_add(&why->fault, "%s%s stays %s", count++ > 0 ? " and " : "",
                     suspect_pin(suspect, line).text, level_of(suspect->excerpt, line));
        }
    }
    line_add(&why->fault, " while %s.", clock_is_dead ? "the select line moves" : "the clock runs");
    why->fix = line_of(
        "Check that the firmware makes %s, with the right function%s.",
        count > 1 ? "those pins outputs" : "that pin an output",
        is_captured(&suspect->reading->setup) ? ". Then check the wire, the probe and --map" : "");
    if (count == 1 && is_dead(suspect, INPUT_SELECT) && bus->transfer_count == 0) {
        line_add(&why->fix,
                 " If the clock is for another device, the input has no traffic for this chip.");
    }
    return count > 0 && !may_be_one_transfer(bus) &&
           (evidence_has_symptom(plain) || lengths_differ(bus) ||
            (is_dead(suspect, INPUT_SELECT) && bus->transfer_count > 0));
}
