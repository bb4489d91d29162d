#include "traces/wiring/find.h"

#include "traces/wiring/channel_names.h"
#include "traces/wiring/guess.h"
#include "traces/wiring/map.h"

/* Makes the connection only if both the input and the channel are still free. */
static void connect_if_free(wiring *wiring, input_id input, int32_t channel, wire_origin origin)
{
    if (wiring->wires[input].origin == WIRE_OPEN && channel != NO_CHANNEL &&
        !wiring_uses(wiring, (size_t)channel)) {
        wiring->wires[input] = (wire){.channel = channel, .inverted = false, .origin = origin};
    }
}

static void apply_saved_setup(wiring *wiring, const trace *trace)
{
    for (input_id input = 0; input < BUS_INPUTS; input++) {
        connect_if_free(wiring, input, trace->saved_channels[input], WIRE_BY_SAVED_SETUP);
    }
}

/* Where there are logic channels enough for a bus, analog samples would only crowd them out. */
static bool survey_bus(const wiring *wiring, trace *trace, survey *survey)
{
    size_t logic_channels = 0;

    for (size_t i = 0; i < trace->channel_count; i++) {
        if (!trace->channels[i].analog) {
            logic_channels++;
        }
    }
    for (size_t i = 0; logic_channels >= BUS_INPUTS && i < trace->channel_count; i++) {
        trace->channels[i].skipped = trace->channels[i].analog && !wiring_uses(wiring, i);
    }
    return survey_take(survey, trace);
}

static void apply_pin_names(wiring *wiring, const part *part, const trace *trace)
{
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        const int32_t channel = channel_by_pin_name(trace, wiring, input_name(part, input).text);
        if (part_has_input(part, input) && channel != NO_CHANNEL &&
            (input != INPUT_OSC_HZ || trace->channels[channel].analog)) {
            connect_if_free(wiring, input, channel, WIRE_BY_PIN_NAME);
        }
    }
    for (input_id input = 0; input < INPUT_SDO; input++) {
        const char *const alias = part->family->pin_aliases[input];
        if (alias) {
            connect_if_free(wiring, input, channel_by_pin_name(trace, wiring, alias),
                            WIRE_BY_PIN_NAME);
        }
    }
    for (const char *const *name = part->family->clock_names; *name; name++) {
        connect_if_free(wiring, INPUT_OSC, channel_by_pin_name(trace, wiring, *name),
                        WIRE_BY_PIN_NAME);
    }
}

/* A probe that is not connected reads low. Beside a strobe that moves, a select that is always low
 * is taken for such a probe, with a label left over from another board. */
static bool is_spare_probe(const trace *trace, const survey *survey, int32_t select)
{
    const channel_survey *const seen = &survey->channels[select];

    return seen->edges == 0 && seen->comparator.level == LOGIC_LOW &&
           channel_strobe_moves(trace, survey);
}

/* A line that is named and dead is the board's fault, so no other channel may take its place. */
static void apply_dead_lines(wiring *wiring, const trace *trace, const survey *survey)
{
    for (input_id input = 0; survey->channels && input < BUS_INPUTS; input++) {
        const int32_t channel = channel_dead_by_name(trace, wiring, survey, input);
        if (channel != NO_CHANNEL &&
            !(input == INPUT_SELECT && is_spare_probe(trace, survey, channel))) {
            connect_if_free(wiring, input, channel, WIRE_BY_USUAL_NAME);
        }
    }
}

static void apply_usual_names(wiring *wiring, const part *part, const trace *trace,
                              const survey *survey, bool take_still)
{
    for (input_id input = 0; input <= INPUT_INHB && part_has_input(part, input); input++) {
        connect_if_free(wiring, input,
                        channel_by_usual_name(trace, wiring, survey, input, take_still),
                        WIRE_BY_USUAL_NAME);
    }
}

/* Some MCUs call their own output SDO, so only a channel that the bus has left over can be the
 * chip's. */
void wiring_find_sdo(wiring *wiring, const part *part, const trace *trace, const survey *survey)
{
    const int32_t channel = channel_by_usual_name(trace, wiring, survey, INPUT_SDO, false);

    if (part_has_keys(part) && !trace->decoded && channel != NO_CHANNEL) {
        const bool exact = names_sdo(part, channel_name(trace, (size_t)channel));
        connect_if_free(wiring, INPUT_SDO, channel, exact ? WIRE_BY_PIN_NAME : WIRE_BY_USUAL_NAME);
    }
}

static input_id first_open(const wiring *wiring)
{
    input_id input = 0;
    while (wiring->wires[input].origin != WIRE_OPEN && input < BUS_INPUTS) {
        input++;
    }
    return input;
}

static bool bus_is_wired(const wiring *wiring)
{
    return first_open(wiring) == BUS_INPUTS;
}

/* A sentence for each bus pin whose line never moves. Behaviour cannot find the others without it.
 */
static text_line describe_dead_lines(const wiring *wiring, const part *part, const trace *trace,
                                     const survey *survey)
{
    text_line text = {""};

    for (input_id input = 0; survey->channels && trace->ended && input < BUS_INPUTS; input++) {
        const int32_t channel = wiring->wires[input].channel;
        if (channel != NO_CHANNEL && survey->channels[channel].edges == 0) {
            line_add(&text, "'%.40s', taken as %s, never moves. ",
                     channel_name(trace, (size_t)channel), input_name(part, input).text);
        }
    }
    return text;
}

bool wiring_find(wiring *wiring, const char *map, const part *part, trace *trace, survey *survey)
{
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        wiring->wires[input] = (wire){.channel = NO_CHANNEL};
    }
    if (map && !wiring_apply_map(wiring, map, part, trace)) {
        return false;
    }
    apply_saved_setup(wiring, trace);
    apply_pin_names(wiring, part, trace);
    if (!bus_is_wired(wiring) && !survey_bus(wiring, trace, survey)) {
        return false;
    }
    apply_dead_lines(wiring, trace, survey);
    apply_usual_names(wiring, part, trace, survey, false);
    if (!bus_is_wired(wiring) && !wiring_guess(wiring, part, trace, survey)) {
        return false;
    }
    const text_line dead_lines = describe_dead_lines(wiring, part, trace, survey);
    /* A line that never moves and has a doubtful name is taken only if nothing else fits. */
    apply_usual_names(wiring, part, trace, survey, true);
    if (!bus_is_wired(wiring)) {
        const pin_name pin = input_name(part, first_open(wiring));
        return FAIL_AT(
            trace->error, trace->name, 0,
            "no channel was found for %s; name it with --map %s=CHANNEL. %sThe channels are %s",
            pin.text, pin.text, dead_lines.text, channel_list(trace).text);
    }
    return true;
}
