#include "traces/wiring/feed.h"

#include <math.h>
#include <stdlib.h>

#include "traces/wiring/find.h"

/* The thresholds are the user's, or else the chip's VIL and VIH. A signal that does not reach the
 * chip's is read at 30% and 70% of its own swing. */
static void choose_thresholds(feed *feed, input_id input, const feed_options *options,
                              const chip_setup *setup)
{
    const int32_t channel = feed->wiring.wires[input].channel;
    const channel_survey *const seen = &feed->survey.channels[channel];
    const int32_t vdd_channel = feed->wiring.wires[INPUT_VDD].channel;
    const bool vdd_seen = vdd_channel != NO_CHANNEL && feed->survey.channels[vdd_channel].max_v > 1;
    const float vdd_v =
        vdd_seen ? feed->survey.channels[vdd_channel].max_v : (float)setup->vdd_uv / 1e6F;
    const part_family *const family = setup->part->family;
    const bool ttl = family->ttl_from_uv != 0 && vdd_v * 1e6F >= (float)family->ttl_from_uv;
    comparator chosen = {.low_v = family->input_low * vdd_v,
                         .high_v = family->input_high * vdd_v / (ttl ? 2.0F : 1.0F),
                         .level = LOGIC_X};

    if (options->high_uv != 0) {
        chosen = (comparator){.low_v = (float)options->low_uv / 1e6F,
                              .high_v = (float)options->high_uv / 1e6F,
                              .level = LOGIC_X};
    } else if (survey_swings(seen) && seen->edges > 1 && input < BUS_INPUTS &&
               (seen->max_v < chosen.high_v || seen->min_v > chosen.low_v)) {
        feed->weak_level = line_of(
            "%s swings from %.2f V to %.2f V, but at VDD %.2f V the chip needs under %.2f V "
            "and over %.2f V. It is read at 30%% and 70%% of its own swing; a real chip may "
            "not follow. Check --vdd, the probe and any level shifter.",
            input_name(setup->part, input).text, (double)seen->min_v, (double)seen->max_v,
            (double)vdd_v, (double)chosen.low_v, (double)chosen.high_v);
        chosen = (comparator){
            .low_v = seen->comparator.low_v, .high_v = seen->comparator.high_v, .level = LOGIC_X};
    }
    feed->analog[input] = (analog_input){.comparator = chosen, .between_ps = NEVER};
}

static bool make_routes(feed *feed, const feed_options *options, chip_setup *setup)
{
    trace *const trace = &feed->trace;

    for (size_t channel = 0; channel < trace->channel_count; channel++) {
        trace->channels[channel].skipped = !wiring_uses(&feed->wiring, channel);
        feed->routes[channel].logic_only = !trace->channels[channel].analog;
    }
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        const wire *const wire = &feed->wiring.wires[input];
        if (wire->channel == NO_CHANNEL) {
            continue;
        }
        feed_route *const route = &feed->routes[wire->channel];
        const bool analog = trace->channels[wire->channel].analog;
        route->inputs |= bit_mask(input);
        route->inverted = with_bit(route->inverted, input, wire->inverted);
        route->logic_only &= input < LOGIC_INPUTS && input != INPUT_SDO;
        if (!analog && input_is_quantity(input)) {
            setup->switched |= bit_mask(input);
        }
        if (analog && !input_is_quantity(input)) {
            if (!survey_take(&feed->survey, trace)) {
                return false;
            }
            choose_thresholds(feed, input, options, setup);
        }
    }
    return true;
}

static bool find_resolution(feed *feed, const feed_options *options, chip_setup *setup)
{
    trace *const trace = &feed->trace;

    setup->timing_unknown = trace->decoded;
    setup->resistors_unknown = trace->resistors_unknown;
    setup->resolution_ps =
        options->resolution_ps >= 0 ? options->resolution_ps : trace->resolution_ps;
    if (options->resolution_ps < 0 && !trace->resolution_stated) {
        if (!survey_take(&feed->survey, trace)) {
            return false;
        }
        setup->resolution_ps = survey_resolution(&feed->survey, trace);
    }
    return true;
}

/* A channel that cannot be read may be why the wiring was not found. Returns false. */
static bool add_unreadable_channel(const trace *trace)
{
    const segsim_error first = *trace->error;
    const char *const fault = trace_used_fault(trace);

    return fault ? FAIL(trace->error, "%.300s. Also: %s", first.message, fault) : false;
}

bool feed_connect(feed *feed, const feed_options *options, chip_setup *setup)
{
    trace *const trace = &feed->trace;

    if (trace->untimed) {
        return FAIL_AT(trace->error, trace->name, 0,
                       "the file counts ticks or samples, and does not tell how long one is; give "
                       "that with --timescale, such as --timescale 1us");
    }
    if (!trace_add_mapped(trace, options->map)) {
        return false;
    }
    feed->routes = calloc(trace->channel_count, sizeof *feed->routes);
    if (!feed->routes) {
        return OUT_OF_MEMORY(trace->error);
    }
    feed->instant = (input_event){.undriven = UNDRIVEN_AT_START};
    feed->sent_levels = (uint64_t)UNDRIVEN_AT_START << 32;
    feed->first_ps = NEVER;
    feed->supplies_uv[0] = setup->vdd_uv;
    feed->supplies_uv[1] = setup->vlcd_uv;
    if (!wiring_find(&feed->wiring, options->map, setup->part, trace, &feed->survey)) {
        return add_unreadable_channel(trace);
    }
    if (!options->keys_scripted) {
        wiring_find_sdo(&feed->wiring, setup->part, trace, &feed->survey);
    }
    if (!make_routes(feed, options, setup) || !find_resolution(feed, options, setup)) {
        return false;
    }
    input_limits_start(&feed->limits, &feed->wiring, trace, &feed->survey, setup,
                       options->vdd_given);
    return true;
}

/* How far a sample of a supply may be from its real level. Random noise stays within seven times
 * its mean turn, which is six standard deviations. The largest turn bounds other kinds, such as the
 * steps of a converter. [assumed] More than 0.3 V is the supply's own movement. */
static bool measure_supply_noise(feed *feed, input_id input, input_set recorded, int32_t *noise_uv)
{
    const float limit_v = 0.3F;
    const int32_t channel = feed->wiring.wires[input].channel;

    if (!bit(recorded, input) || !feed->trace.channels[channel].analog) {
        return true;
    }
    if (!survey_take(&feed->survey, &feed->trace)) {
        return false;
    }
    const channel_noise noise = survey_noise(&feed->survey, (uint32_t)channel, limit_v);
    *noise_uv =
        (int32_t)lroundf(1e6F * fminf(fminf(7 * noise.mean_v, 2 * noise.largest_v), limit_v));
    return true;
}

bool feed_measure_noise(feed *feed, chip_setup *setup)
{
    return measure_supply_noise(feed, INPUT_VDD, setup->recorded, &setup->vdd_noise_uv) &&
           measure_supply_noise(feed, INPUT_VLCD, setup->recorded, &setup->vlcd_noise_uv);
}

void feed_disconnect(feed *feed)
{
    free(feed->routes);
    feed->routes = NULL;
    feed->survey_taken = (packed_cursor){0};
    feed->keys = feed->sent_keys = 0;
    feed->ended = feed->refused = false;
    for (size_t channel = 0; channel < feed->trace.channel_count; channel++) {
        feed->trace.channels[channel].skipped = false;
    }
}

void feed_read_ahead(feed *feed)
{
    feed->after_survey = trace_position(&feed->trace);
    feed->ahead = read_ahead_start(&feed->trace);
}

static void stop_reading_ahead(feed *feed)
{
    read_ahead_stop(feed->ahead);
    feed->ahead = NULL;
}

void feed_close(feed *feed)
{
    stop_reading_ahead(feed);
    trace_close(&feed->trace);
    survey_free(&feed->survey);
    free(feed->routes);
    feed->routes = NULL;
}

static inline void set_pins(input_event *instant, input_set pins, input_set inverted,
                            uint32_t level)
{
    instant->value &= (uint32_t)~pins;
    if (level <= LOGIC_HIGH) {
        const input_set high = level == LOGIC_HIGH ? ~inverted : inverted;
        instant->value |= (uint32_t)(high & pins);
        instant->undriven &= (uint16_t)~pins;
    } else {
        instant->undriven |= (uint16_t)pins;
    }
}

/* A key that is not driven is open. SDO is open drain, so z is high there, and only x is unknown.
 */
static void set_input(feed *feed, input_id input, const feed_route *route, uint32_t level)
{
    if (input_is_key(input)) {
        const bool closed = level <= LOGIC_HIGH && level != bit(route->inverted, input);
        feed->keys = (key_set)with_bit(feed->keys, input - INPUT_KEY1, closed);
    } else if (input == INPUT_SDO && level == LOGIC_Z) {
        set_pins(&feed->instant, INPUT_BIT(input), 0, LOGIC_HIGH);
    } else {
        set_pins(&feed->instant, INPUT_BIT(input), route->inverted, level);
    }
}

static input_event *put_analog_edge(feed *feed, input_id input, const trace_change *change,
                                    input_event *out)
{
    analog_input *const analog = &feed->analog[input];
    const logic_level before = analog->comparator.level;
    const logic_level level = comparator_follow(&analog->comparator, change->value);
    const bool between =
        change->value > analog->comparator.low_v && change->value < analog->comparator.high_v;

    if (input < BUS_INPUTS && before <= LOGIC_HIGH && level == !before &&
        analog->between_ps != NEVER) {
        *out++ = (input_event){
            .time_ps = change->time_ps,
            .value = (uint32_t)min64(change->time_ps - analog->between_ps, UINT32_MAX),
            .input = (uint16_t)input,
            .kind = level ? EVENT_RISE : EVENT_FALL};
    }
    analog->between_ps = between ? min64(analog->between_ps, change->time_ps) : NEVER;
    set_input(feed, input, &feed->routes[change->channel], level);
    return out;
}

static bool check_quantity(const trace *trace, input_id input, const trace_change *change,
                           segsim_error *error)
{
    const char *const name = channel_name(trace, change->channel);
    const double value = (double)change->value;

    if (input == INPUT_OSC_HZ) {
        return (value >= 0 && value * 1000 <= (double)FREQUENCY_LIMIT_MILLIHERTZ) ||
               FAIL_AT(error, trace->name, 0,
                       "at %s, '%.60s' declares a clock of %.9g Hz, outside the limit of 0 to %s",
                       time_text(change->time_ps).text, name, value,
                       frequency_text(FREQUENCY_LIMIT_MILLIHERTZ).text);
    }
    return fabs(value) * 1e6 <= VOLTAGE_LIMIT_UV ||
           FAIL_AT(error, trace->name, 0,
                   "at %s, the supply '%.60s' is %g V, past the limit of %s either way; check "
                   "that the channel is in volts",
                   time_text(change->time_ps).text, name, value,
                   voltage_text(VOLTAGE_LIMIT_UV).text);
}

/* A negative supply goes into the event's `value` as an int32_t. */
static input_event *put_quantity(feed *feed, input_id input, const trace_change *change,
                                 input_event *out)
{
    static const uint16_t kinds[] = {EVENT_VDD, EVENT_VLCD, EVENT_OSC_HZ};
    double value;

    if (feed->trace.channels[change->channel].analog) {
        if (isnan(change->value) || feed->refused) {
            return out;
        }
        if (!check_quantity(&feed->trace, input, change, &feed->refusal)) {
            feed->refused = true;
            return out;
        }
        value = (double)change->value * (input == INPUT_OSC_HZ ? 100 : 1e6);
    } else if (change->level <= LOGIC_HIGH) {
        const bool on = change->level != bit(feed->routes[change->channel].inverted, input);
        value = on ? feed->supplies_uv[input - INPUT_VDD] : 0;
    } else {
        return out;
    }
    /* A supply has been at its first level all along, even if the capture begins after time 0. */
    *out = (input_event){.time_ps = change->time_ps == feed->first_ps ? 0 : change->time_ps,
                         .value = (uint32_t)llround(value),
                         .kind = kinds[input - INPUT_VDD]};
    return out + 1;
}

static input_event *put_other(feed *feed, const trace_change *change, input_event *out)
{
    const feed_route *const route = &feed->routes[change->channel];

    for (input_set left = route->inputs; left != 0; left &= left - 1) {
        const input_id input = (input_id)lowest_bit(left);
        if (input_is_quantity(input)) {
            out = put_quantity(feed, input, change, out);
        } else if (feed->trace.channels[change->channel].analog) {
            out = put_analog_edge(feed, input, change, out);
        } else {
            set_input(feed, input, route, change->level);
        }
    }

    return out;
}

/* Puts out an instant that is over, if it changed anything. It is written in any case and only then
 * counted, since a branch here would often be mispredicted. */
static inline input_event *put_instant(const input_event *instant, bool over, uint64_t *sent,
                                       input_event *out)
{
    const uint64_t levels = (uint64_t)instant->undriven << 32 | instant->value;
    const uint64_t changed = (levels ^ *sent) & (0 - (uint64_t)over);

    *out = *instant;
    *sent ^= changed;
    return out + (changed != 0);
}

/* A logic event must follow a key event, so `sent` is set to levels that no instant can have. */
static input_event *put_keys(feed *feed, int64_t time_ps, uint64_t *sent, input_event *out)
{
    *out = (input_event){.time_ps = time_ps, .value = feed->keys, .kind = EVENT_KEYS};
    feed->sent_keys = feed->keys;
    *sent = UINT64_MAX;
    return out + 1;
}

/* Analog events go out as they come, so they precede the logic of their instant. This loop sees
 * every change, so it works on local copies, which the compiler can keep in registers. */
static input_event *convert(feed *feed, const trace_change *changes, size_t count, input_event *out)
{
    const feed_route *const routes = feed->routes;
    input_event instant = feed->instant;
    uint64_t sent = feed->sent_levels;

    for (const trace_change *change = changes; change < changes + count; change++) {
        const feed_route *const route = &routes[change->channel];
        if (feed->keys != feed->sent_keys && change->time_ps != instant.time_ps) {
            out = put_keys(feed, instant.time_ps, &sent, out);
        }
        out = put_instant(&instant, change->time_ps != instant.time_ps, &sent, out);
        instant.time_ps = change->time_ps;
        if (route->logic_only) {
            set_pins(&instant, route->inputs, route->inverted, change->level);
        } else {
            feed->instant = instant;
            out = put_other(feed, change, out);
            instant = feed->instant;
        }
    }
    feed->instant = instant;
    feed->sent_levels = sent;
    return out;
}

/* The same as `convert`, for the changes up to the first that is not of a plain logic channel, or
 * is x or z. That is all of a usual capture. Returns that change. */
static const trace_change *convert_plain_logic(feed *feed, const trace_change *change,
                                               const trace_change *end, input_event **events)
{
    const feed_route *const routes = feed->routes;
    const uint16_t undriven = feed->instant.undriven;
    int64_t time_ps = feed->instant.time_ps;
    uint32_t levels = feed->instant.value;
    uint32_t sent = (uint32_t)feed->sent_levels;
    input_event *out = *events;

    if (feed->keys != feed->sent_keys || feed->sent_levels >> 32 != undriven) {
        return change;
    }
    for (; change < end; change++) {
        const feed_route *const route = &routes[change->channel];
        const uint32_t pins = (uint32_t)route->inputs;
        const bool over = change->time_ps != time_ps;

        if (!route->logic_only || change->level > LOGIC_HIGH || (pins & undriven) != 0) {
            break;
        }
        out->time_ps = time_ps;
        out->value = levels;
        out->undriven = undriven;
        out->kind = EVENT_LOGIC;
        if (levels != sent) {
            out += over;
            sent = (uint32_t)either(over, levels, sent);
        }
        time_ps = change->time_ps;
        levels ^= pins & (levels ^ (uint32_t)route->inverted ^ (0 - change->level));
    }
    feed->instant.time_ps = time_ps;
    feed->instant.value = levels;
    feed->sent_levels = (uint64_t)undriven << 32 | sent;
    *events = out;
    return change;
}

/* The survey's changes come first. */
static bool next_changes(feed *feed, trace_batch *read)
{
    const size_t surveyed = packed_read(&feed->survey.changes, &feed->survey_taken, feed->changes);

    if (surveyed == 0) {
        return feed->ahead ? read_ahead_next(feed->ahead, read)
                           : trace_next(&feed->trace, feed->changes, read);
    }
    *read = feed->ahead ? feed->after_survey : trace_position(&feed->trace);
    read->changes = feed->changes;
    read->count = surveyed;
    return true;
}

/* The thread is stopped first, since it may be writing an error of its own. Returns false. */
static bool give_up(feed *feed, const char *message)
{
    stop_reading_ahead(feed);
    return FAIL(feed->trace.error, "%s", message);
}

bool feed_next(feed *feed, input_event room[FEED_ROOM], feed_batch *batch)
{
    trace_batch read;

    if (!next_changes(feed, &read)) {
        return false;
    }
    if (read.fault) {
        return give_up(feed, read.fault);
    }
    const trace_change *const changes = read.count > 0 ? read.changes : feed->changes;
    const size_t taken = read.count;
    if (taken > 0) {
        feed->first_ps = min64(feed->first_ps, changes->time_ps);
    }
    input_event *out = room;
    const trace_change *const rest =
        feed->trace.options.paths == PATHS_PLAIN
            ? changes
            : convert_plain_logic(feed, changes, changes + taken, &out);
    out = convert(feed, rest, (size_t)(changes + taken - rest), out);
    const bool caught_up = feed->survey_taken.at == feed->survey.changes.size;

    if (feed->refused) {
        return give_up(feed, feed->refusal.message);
    }
    feed->reached_ps = caught_up ? read.reached_ps : feed->instant.time_ps;
    feed->ended = caught_up && read.ended;
    if (feed->ended || feed->reached_ps > feed->instant.time_ps ||
        (caught_up && trace_would_wait(&feed->trace))) {
        if (feed->keys != feed->sent_keys) {
            out = put_keys(feed, feed->instant.time_ps, &feed->sent_levels, out);
        }
        out = put_instant(&feed->instant, true, &feed->sent_levels, out);
    }
    if (feed->ended) {
        *out++ = (input_event){.time_ps = feed->reached_ps, .kind = EVENT_END};
    }
    *batch =
        (feed_batch){.events = room, .count = (size_t)(out - room), .reached_ps = feed->reached_ps};
    input_limits_follow(&feed->limits, changes, taken, feed->reached_ps);
    for (excess_kind kind = 0; kind < EXCESS_KINDS; kind++) {
        if (feed->limits.excesses[kind].message.text[0]) {
            batch->excesses[kind] = &feed->limits.excesses[kind];
        }
    }
    return true;
}
