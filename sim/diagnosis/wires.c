/* Faults of whole lines: two that are swapped, a select that is inverted, and INHb left low. */
#include "sim/diagnosis/hypothesis.h"

static const input_id swaps[SWAP_FORMS][2] = {
    {INPUT_CLOCK, INPUT_DATA},  {INPUT_SELECT, INPUT_CLOCK}, {INPUT_SELECT, INPUT_DATA},
    {INPUT_SELECT, INPUT_INHB}, {INPUT_CLOCK, INPUT_INHB},   {INPUT_DATA, INPUT_INHB},
};

static uint32_t with_lines_swapped(uint32_t levels, const input_id pair[2])
{
    const uint64_t half_done = with_bit(levels, pair[0], bit(levels, pair[1]));

    return (uint32_t)with_bit(half_done, pair[1], bit(levels, pair[0]));
}

/* On a working bus every line moves, the clock most of all. */
static bool could_be_a_bus(const bus_record *bus, const input_id pair[2])
{
    size_t edges[KEPT_LINES];

    for (input_id line = 0; line < KEPT_LINES; line++) {
        edges[line] = bus->edges[line];
    }
    edges[pair[0]] = bus->edges[pair[1]];
    edges[pair[1]] = bus->edges[pair[0]];
    return edges[INPUT_SELECT] >= 2 && edges[INPUT_DATA] >= 2 &&
           edges[INPUT_CLOCK] > edges[INPUT_DATA] && edges[INPUT_CLOCK] >= 4 * edges[INPUT_SELECT];
}

bool undo_swapped_wires(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    const input_id *const pair = swaps[form];

    if (!part_has_input(suspect->reading->setup.part, pair[1]) ||
        !could_be_a_bus(suspect->bus, pair) || !reading_copy(repaired, suspect->reading)) {
        return false;
    }
    for (size_t i = 0; i < repaired->count; i++) {
        input_event *const event = &repaired->events[i];
        if (event->kind == EVENT_LOGIC) {
            event->value = with_lines_swapped(event->value, pair);
            event->undriven = (uint16_t)with_lines_swapped(event->undriven, pair);
        }
    }
    why->fault = line_of("%s and %s are swapped.", suspect_pin(suspect, pair[0]).text,
                         suspect_pin(suspect, pair[1]).text);
    why->fix = line_of("Check the firmware's pin numbers and the wiring%s.",
                       is_captured(&repaired->setup) ? ", and then the probes and --map" : "");
    return true;
}

static size_t selected_bits(const bus_record *bus)
{
    size_t count = 0;

    for (size_t i = 0; i < bus->transfer_count; i++) {
        count += bus->transfers[i].count;
    }
    return count;
}

/* An inverted select is active before the first bit and after the last. The input may lack one end.
 */
static bool rests_active(const bus_record *bus)
{
    return bus->transfers[0].begin_ps == 0 ||
           bus->transfers[bus->transfer_count - 1].end_ps == NEVER;
}

bool undo_select_polarity(const suspect *suspect, unsigned form, reading *repaired,
                          explanation *why)
{
    const bus_record *const bus = suspect->bus;
    const pin_name select = suspect_pin(suspect, INPUT_SELECT);
    const bool active_high = suspect_bus(suspect)->select_active_high;

    (void)form;
    if (bus->edges[INPUT_SELECT] < 2 || bus->bit_count < selected_bits(bus) + 8 ||
        !rests_active(bus)) {
        return false;
    }
    why->fault = line_of("%s is inverted: it is %s while the data is sent.", select.text,
                         active_high ? "low" : "high");
    why->fix = line_of("Drive %s %s for a transfer%s.", select.text, active_high ? "high" : "low",
                       suspect_bus(suspect)->has_device_code ? ", after the device code" : "");
    if (is_captured(&suspect->reading->setup)) {
        line_add(&why->fix,
                 " If the board inverts the line after the probe, say so with "
                 "--map '%s=!CHANNEL'.",
                 select.text);
    }
    return reading_with_inverted(repaired, suspect->reading, INPUT_SELECT);
}

bool undo_inhibit(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    (void)form;
    if (suspect->excerpt->inhb_raised || !reading_copy(repaired, suspect->reading)) {
        return false;
    }
    for (size_t i = 0; i < repaired->count; i++) {
        if (repaired->events[i].kind == EVENT_LOGIC) {
            repaired->events[i].value |= INPUT_BIT(INPUT_INHB);
        }
    }
    why->support = PINS_SUGGEST;
    why->fault = line_of("INHb stays low, which keeps the display off.");
    why->fix = line_of("Raise INHb once the chip is set up.");
    return true;
}
