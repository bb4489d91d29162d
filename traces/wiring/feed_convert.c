#include "traces/wiring/feed_convert.h"

#include <math.h>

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

input_event *feed_convert(feed *feed, const trace_change *changes, size_t count, input_event *out)
{
    const trace_change *const end = changes + count;
    const trace_change *const rest = feed->trace.options.paths == PATHS_PLAIN
                                         ? changes
                                         : convert_plain_logic(feed, changes, end, &out);

    return convert(feed, rest, (size_t)(end - rest), out);
}

input_event *feed_end_instant(feed *feed, input_event *out)
{
    if (feed->keys != feed->sent_keys) {
        out = put_keys(feed, feed->instant.time_ps, &feed->sent_levels, out);
    }
    return put_instant(&feed->instant, true, &feed->sent_levels, out);
}
