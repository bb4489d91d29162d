#include "traces/wiring/feed.h"

#include <math.h>
#include <stdlib.h>

#include "traces/wiring/feed_convert.h"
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
    if (read.count > 0) {
        feed->first_ps = min64(feed->first_ps, read.changes->time_ps);
    }
    input_event *out = feed_convert(feed, read.changes, read.count, room);
    const bool caught_up = feed->survey_taken.at == feed->survey.changes.size;

    if (feed->refused) {
        return give_up(feed, feed->refusal.message);
    }
    feed->reached_ps = caught_up ? read.reached_ps : feed->instant.time_ps;
    feed->ended = caught_up && read.ended;
    if (feed->ended || feed->reached_ps > feed->instant.time_ps ||
        (caught_up && trace_would_wait(&feed->trace))) {
        out = feed_end_instant(feed, out);
    }
    if (feed->ended) {
        *out++ = (input_event){.time_ps = feed->reached_ps, .kind = EVENT_END};
    }
    *batch =
        (feed_batch){.events = room, .count = (size_t)(out - room), .reached_ps = feed->reached_ps};
    input_limits_follow(&feed->limits, read.changes, read.count, feed->reached_ps);
    for (excess_kind kind = 0; kind < EXCESS_KINDS; kind++) {
        if (feed->limits.excesses[kind].message.text[0]) {
            batch->excesses[kind] = &feed->limits.excesses[kind];
        }
    }
    return true;
}
