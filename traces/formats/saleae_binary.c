/* Saleae Logic 2 binary exports: a file for each channel, alone or in a folder. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "sim/util/files.h"
#include "sim/util/os.h"
#include "sim/util/paths.h"
#include "sim/util/pattern.h"
#include "traces/formats/formats.h"
#include "traces/formats/lanes.h"

enum { DIGITAL, ANALOG };

static bool begin_digital_chunk(lane *lane)
{
    if (!lane_has(lane, lane->version == 0 ? 28 : 36)) {
        return lane_cut(lane);
    }
    lane->next.level = lane_unsigned(lane, 4) != 0;
    const double rate = lane->version == 0 ? 0 : lane_double(lane);
    if (rate >= 1 && rate <= 1e12) {
        trace_set_rate(lane->trace, llround(rate * 1000));
    }
    lane->begin_s = lane_double(lane);
    lane->end_s = lane_double(lane);
    lane->left = lane_unsigned(lane, 8);
    lane->blocks_left--;
    lane->started = true;
    return lane_at_seconds(lane, lane->begin_s);
}

static bool advance_digital(lane *lane)
{
    if (lane->left > 0) {
        if (!lane_has(lane, sizeof(double))) {
            return lane_cut(lane);
        }
        lane->left--;
        lane->next.level = !lane->next.level;
        return lane_at_seconds(lane, lane_double(lane));
    }
    if (lane->blocks_left == 0) {
        return lane_ends_at_seconds(lane, lane->end_s);
    }
    if (lane->started) { /* between chunks, there is no data */
        lane->started = false;
        lane->next.level = LOGIC_X;
        return lane_at_seconds(lane, lane->end_s);
    }
    return begin_digital_chunk(lane);
}

/* The waveform still begins the same number of samples from time 0. */
static void apply_timescale(lane *lane)
{
    const int64_t timescale_ps = lane->trace->options.timescale_ps;
    const double step_s = (double)timescale_ps / 1e12;

    if (timescale_ps != 0) {
        lane->begin_s *= step_s / lane->step_s;
        lane->step_s = step_s;
    }
}

static bool begin_waveform(lane *lane)
{
    if (!lane_has(lane, lane->version == 0 ? 32 : 40)) {
        return false;
    }
    lane->begin_s = lane_double(lane);
    if (lane->version > 0) {
        lane->at += 8; /* the trigger's time */
    }
    const double rate = lane->version == 0 ? (double)lane_unsigned(lane, 8) : lane_double(lane);
    lane->step_s = (double)lane_unsigned(lane, 8) / rate;
    apply_timescale(lane);
    lane->left = lane_unsigned(lane, 8);
    lane->sample = 0;
    lane->blocks_left--;
    return true;
}

static bool advance_analog(lane *lane)
{
    while (lane->left == 0 && lane->blocks_left > 0) {
        if (!begin_waveform(lane)) {
            return lane_cut(lane);
        }
    }
    if (lane->left == 0) {
        return lane_ends_at_seconds(lane, lane->end_s);
    }
    if (!lane_has(lane, sizeof(float))) {
        return lane_cut(lane);
    }
    lane->left--;
    lane->next.value = lane_float(lane);
    lane->end_s = lane->begin_s + (double)lane->sample++ * lane->step_s;
    return lane_at_seconds(lane, lane->end_s);
}

/* The channel's number is only in the file's name. */
static bool add_file(trace *trace, int descriptor, const char *file_name)
{
    lane *const lane = lane_on_file(trace, descriptor, file_name, advance_digital);
    char name[64];

    if (!lane) {
        return false;
    }
    if (!lane_has(lane, 24) || memcmp(lane->at, "<SALEAE>", 8) != 0) {
        return !lane->failed && LANE_FAIL(lane, "this is no whole binary export of Logic 2");
    }
    lane->at += 8;
    lane->version = (unsigned)lane_unsigned(lane, 4);
    const uint64_t type = lane_unsigned(lane, 4);
    if (type > ANALOG) {
        return LANE_FAIL(lane, "this was unpacked from a .sal; give segsim the .sal itself");
    }
    if (lane->version > 1) {
        return LANE_FAIL(lane, "its version is one that segsim does not know; export it as CSV");
    }
    if (type == DIGITAL &&
        !trace_refuse_timescale(trace, "a digital export with times in seconds")) {
        return false;
    }
    const char *const number = strstr(file_name, type == ANALOG ? "analog_" : "digital_");
    lane->blocks_left = lane->version == 0 ? 1 : lane_unsigned(lane, 8);
    lane->advance = type == ANALOG ? advance_analog : advance_digital;
    lane->next.channel = (uint32_t)trace->channel_count;
    snprintf(name, sizeof name, "Channel %ld%s",
             number ? strtol(number + strcspn(number, "0123456789"), NULL, 10) : 0,
             type == ANALOG ? " analog" : "");
    return trace_add_channel(trace, name, type == ANALOG);
}

static bool is_channel_file(const char *name)
{
    return pattern_matches("*digital_[0-9]*.bin", name, false) ||
           pattern_matches("*analog_[0-9]*.bin", name, false);
}

static bool add_from_folder(trace *trace, const char *name)
{
    char *const path = text_allocate("%s/%s", trace->name, name);
    const int descriptor = path ? os_open(path, false) : -1;
    const int problem = errno;
    int64_t size;

    free(path);
    if (descriptor < 0) {
        return TRACE_FAIL(trace, "%s: %s", name, strerror(problem));
    }
    os_descriptor_kind(descriptor, &size);
    trace->input.size += size;
    return add_file(trace, descriptor, name);
}

static bool add_folder(trace *trace)
{
    char **const names = list_folder(trace->name);
    bool good = true;

    for (size_t i = 0; good && names && names[i]; i++) {
        if (is_channel_file(names[i])) {
            good = add_from_folder(trace, names[i]);
        }
    }
    free_names(names);
    if (good && trace->channel_count == 0) {
        return TRACE_FAIL(trace, "this is a folder, with no digital_N.bin or "
                                 "analog_N.bin of Saleae's in it; name a file");
    }
    return good;
}

static bool recognise(const trace *trace)
{
    return trace->input.is_folder || strncmp(trace->input.at, "<SALEAE>", 8) == 0;
}

static bool open_export(trace *trace)
{
    if (trace->input.is_folder) {
        return add_folder(trace);
    }
    const int descriptor = stream_reopen(&trace->input);
    return descriptor >= 0 && add_file(trace, descriptor, path_file_name(trace->name));
}

const trace_format saleae_binary_format = {
    .name = "Saleae Logic 2 binary export",
    .recognise = recognise,
    .open = open_export,
    .read = lanes_read,
    .close = lanes_close,
    .state_size = sizeof(lane_set),
};
