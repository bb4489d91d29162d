#include "traces/trace.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/clock.h"

void trace_start(trace *trace, const char *name, const trace_options *options, segsim_error *error)
{
    memset(trace, 0, sizeof *trace);
    trace->name = name;
    trace->options = *options;
    trace->error = error;
    trace->unit_ps = 1;
    for (size_t i = 0; i < BUS_INPUTS; i++) {
        trace->saved_channels[i] = NO_CHANNEL;
    }
}

bool trace_open_as(trace *trace, const trace_format *format)
{
    trace->format = format;
    trace->description = format->name;
    trace->state = calloc(1, format->state_size);
    if (!trace->state) {
        return OUT_OF_MEMORY(trace->error);
    }
    return format->open(trace) && (trace->channel_count > 0 ||
                                   TRACE_FAIL(trace, "the file holds no logic or analog channel"));
}

bool trace_add_mapped(trace *trace, const char *map)
{
    return !trace->partial || trace->format->add_mapped(trace, map);
}

bool trace_read(trace *trace, trace_change changes[TRACE_BATCH], size_t *count)
{
    *count = 0;
    if (trace->ended) {
        return true;
    }
    if (!trace->format->read(trace, changes, count)) {
        return false;
    }
    if (!trace->started && *count > 0) {
        trace->started = true;
        trace->shift_ps = max64(-changes[0].time_ps, 0);
    }
    if (trace->reached_ps > TIME_LIMIT_PS - trace->shift_ps) {
        return TRACE_FAIL(trace, "the input lasts longer than the limit of " TIME_LIMIT_TEXT);
    }
    for (size_t i = 0; trace->shift_ps != 0 && i < *count; i++) {
        changes[i].time_ps += trace->shift_ps;
    }
    if (trace->ended && trace->input.cut && !trace->cut.message[0]) {
        trace_cut(trace, "its gzip data ends too soon");
    }
    return true;
}

trace_batch trace_position(const trace *trace)
{
    return (trace_batch){.reached_ps = trace_end(trace),
                         .ended = trace->ended,
                         .fault = trace_used_fault(trace),
                         .cut = trace->cut.message[0] ? trace->cut.message : NULL};
}

bool trace_next(trace *trace, trace_change room[TRACE_BATCH], trace_batch *batch)
{
    size_t count;

    if (!trace_read(trace, room, &count)) {
        return false;
    }
    *batch = trace_position(trace);
    batch->changes = room;
    batch->count = count;
    return true;
}

int trace_permille(const trace *trace)
{
    return trace->input.size > 0
               ? (int)min64(trace->input.position * 1000 / trace->input.size, 1000)
               : -1;
}

int radix_of(const char *number)
{
    if (text_starts_with(number, "0x")) {
        return 16;
    }
    return text_starts_with(number, "0b") ? 2 : 10;
}

bool parse_sample_rate(const char *text, int64_t *millihertz)
{
    static const char *const units[] = {"", "Hz", "k", "kHz", "M", "MHz", "G", "GHz", NULL};
    const char *const unit = scan_decimal(text, -40, millihertz);
    const int index = unit ? text_choice(unit + strspn(unit, " "), units) : -1;

    return index >= 0 && scan_decimal(text, 3 + 3 * (index / 2), millihertz) && *millihertz > 0 &&
           *millihertz <= SAMPLE_RATE_LIMIT_MILLIHERTZ;
}

void trace_set_rate(trace *trace, int64_t millihertz)
{
    trace->resolution_ps = cycles_duration(millihertz, 1);
    trace->resolution_stated = true;
}

int64_t trace_assumed_sample(trace *trace)
{
    const trace_options *const options = &trace->options;
    const int64_t given_ps =
        options->timescale_ps != 0 ? options->timescale_ps : options->sample_ps;

    trace->untimed = given_ps == 0;
    return trace->untimed ? MICROSECONDS(1) : given_ps;
}

bool trace_spoil_channel(trace *trace, size_t channel, const char *cause)
{
    segsim_error fault;

    set_error_at(&fault, trace->name, trace->input.line, "%s", cause);
    trace->channels[channel].fault = text_allocate("%s", fault.message);
    trace->has_faults = true;
    return trace->channels[channel].fault || OUT_OF_MEMORY(trace->error);
}

const char *trace_used_fault(const trace *trace)
{
    for (size_t i = 0; trace->has_faults && i < trace->channel_count; i++) {
        if (trace->channels[i].fault && !trace->channels[i].skipped) {
            return trace->channels[i].fault;
        }
    }
    return NULL;
}

bool trace_refuse_timescale(const trace *trace, const char *what)
{
    return trace->options.timescale_ps == 0 ||
           FAIL_AT(trace->error, trace->name, 0,
                   "--timescale gives the length of a tick or sample, but %s counts neither; "
                   "leave the option out",
                   what);
}

bool trace_cut(trace *trace, const char *how)
{
    set_error_at(&trace->cut, trace->name, trace->input.line, "the input is cut off: %s", how);
    trace->ended = true;
    return true;
}

bool trace_add_name(trace *trace, const char *scope, const char *leaf, size_t channel)
{
    trace->name_bytes += strlen(scope) + strlen(leaf) + sizeof(trace_name);
    if (strlen(leaf) > NAME_LIMIT || trace->name_bytes > NAME_BYTES_LIMIT) {
        return TRACE_FAIL(trace, "channel names may take %d bytes each and %d MiB in all",
                          NAME_LIMIT, NAME_BYTES_LIMIT >> 20);
    }
    char *const path = text_allocate("%s%s", scope, leaf);
    if (!path || !GROW(trace->names, trace->name_capacity, trace->name_count + 1)) {
        free(path);
        return OUT_OF_MEMORY(trace->error);
    }
    text_sanitize(path);
    trace->names[trace->name_count++] =
        (trace_name){.path = path, .leaf = path + strlen(scope), .channel = (uint32_t)channel};
    return true;
}

bool trace_add_scoped_channel(trace *trace, const char *scope, const char *leaf, bool analog)
{
    if (trace->channel_count == CHANNEL_LIMIT) {
        return TRACE_FAIL(trace, "the file has more than the limit of %d channels", CHANNEL_LIMIT);
    }
    if (!GROW(trace->channels, trace->channel_capacity, trace->channel_count + 1)) {
        return OUT_OF_MEMORY(trace->error);
    }
    trace->channels[trace->channel_count] =
        (trace_channel){.analog = analog, .name = trace->name_count};
    return trace_add_name(trace, scope, leaf, trace->channel_count++);
}

bool trace_add_channel(trace *trace, const char *name, bool analog)
{
    char unique[NAME_LIMIT + 32];
    unsigned repeats = 1;

    snprintf(unique, sizeof unique, "%s", name);
    for (size_t i = 0; i < trace->name_count; i++) {
        if (strcmp(trace->names[i].leaf, unique) == 0) {
            snprintf(unique, sizeof unique, "%.*s (%u)", NAME_LIMIT, name, ++repeats);
        }
    }
    return trace_add_scoped_channel(trace, "", unique, analog);
}

void trace_forget_channels(trace *trace)
{
    for (size_t i = 0; i < trace->channel_count; i++) {
        free(trace->channels[i].fault);
    }
    for (size_t i = 0; i < trace->name_count; i++) {
        free(trace->names[i].path);
    }
    trace->channel_count = trace->name_count = trace->name_bytes = 0;
}

bool trace_add_inputs(trace *trace, const part *part, uint32_t channels[INPUT_COUNT])
{
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        channels[input] = (uint32_t)trace->channel_count;
        if (part_has_input(part, input) &&
            !trace_add_channel(trace, input_name(part, input).text, input >= INPUT_VDD)) {
            return false;
        }
    }
    return true;
}
