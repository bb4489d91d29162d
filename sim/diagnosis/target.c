/* Traffic that is right, but for another target: other segments, or another part. */
#include "sim/diagnosis/hypothesis.h"

#include <stdlib.h>

/* The pins cannot tell a wrong address from a panel that is described one pin off. So the traffic
 * stays as it is, and the panel is moved. The forms are 1, -1, 2, -2 and so on. */
bool undo_address_offset(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    const unsigned places = form / 2 + 1;
    const bool too_high = form % 2 == 0;

    if (!suspect->reading->setup.has_panel || !reading_copy(repaired, suspect->reading)) {
        return false;
    }
    repaired->segment_shift = too_high ? (int)places : -(int)places;
    why->fault = line_of("The display data lands %u segment%s too %s.", places,
                         places == 1 ? "" : "s", too_high ? "high" : "low");
    why->fix = line_of("%s %u %s the %s, or correct the panel's pins.",
                       too_high ? "Subtract" : "Add", places, too_high ? "from" : "to",
                       suspect_bus(suspect)->has_device_code ? "segment numbers" : "start address");
    return true;
}

/* The other part runs at its own supplies, and has no panel, since its pins are others. */
bool undo_wrong_part(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    const reading *const from = suspect->reading;
    chip_setup setup;

    if (!suspect->other_part(suspect->context, form, &setup) || !reading_copy(repaired, from)) {
        return false;
    }
    setup.external_millihertz = from->setup.external_millihertz;
    setup.start_running = from->setup.start_running;
    setup.timing_unknown = true;
    repaired->setup = setup;
    repaired->count = 0;
    for (size_t i = 0; i < from->count; i++) {
        if (from->events[i].kind != EVENT_VDD && from->events[i].kind != EVENT_VLCD) {
            repaired->events[repaired->count++] = from->events[i];
        }
    }
    why->other_part = setup.part;
    why->fault = line_of("The traffic is for %s, not for %s.", setup.part->family->title,
                         from->setup.part->family->title);
    why->fix = line_of("If the board has that part, simulate it, as in --chip %s. Otherwise the "
                       "firmware has the wrong driver.",
                       setup.part->name);
    return true;
}
