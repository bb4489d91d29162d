/* sigrok sessions (.sr): packed logic samples with no timestamps, and a stream of floats for each
 * analog channel. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/util/ini.h"
#include "traces/formats/archive.h"
#include "traces/formats/formats.h"
#include "traces/formats/lanes.h"
#include "traces/formats/metadata.h"

enum { PROBE_LIMIT = 64 };

/* Most samples repeat the one before, so they are passed over eight bytes at a time. A long pause
 * goes faster still through memcmp. */
static void skip_repeats(lane *lane)
{
    enum { SHORT_STEPS = 32, LONG_SAMPLES = 1024 };
    const size_t width = lane->width;
    const size_t stride = sizeof(uint64_t) / width;
    const size_t long_bytes = LONG_SAMPLES * width;
    uint8_t *at = lane->at;
    int64_t skipped = 0;

    for (size_t steps = 1; lane->end - at >= 8 && load_eight(at) == load_eight(at - width);
         steps++) {
        at += stride * width;
        skipped += (int64_t)stride;
        while (steps == SHORT_STEPS && (size_t)(lane->end - at) >= long_bytes &&
               memcmp(at, at - width, long_bytes) == 0) {
            at += long_bytes;
            skipped += LONG_SAMPLES;
        }
    }
    lane->at = at;
    lane->sample += skipped;
}

static bool advance_logic(lane *lane)
{
    const lane_set *const set = lane->trace->state;

    while (lane->changed == 0) {
        if (!lane_has(lane, lane->width)) {
            return lane->failed || lane->at != lane->end ? lane_cut(lane)
                                                         : lane_ends_at_sample(lane, lane->sample);
        }
        const uint64_t word = lane_unsigned(lane, lane->width);
        lane->changed = (lane->sample == 0 ? UINT64_MAX : word ^ lane->word) & set->named_bits;
        lane->word = word;
        if (lane->changed == 0) {
            skip_repeats(lane);
        } else if (!lane_at_sample(lane, lane->sample)) {
            return false;
        }
        lane->sample++;
    }
    const unsigned probe = lowest_bit(lane->changed);
    lane->changed &= lane->changed - 1;
    lane->next.channel = set->channel_of_bit[probe];
    lane->next.level = bit(lane->word, probe);
    return true;
}

static bool advance_analog(lane *lane)
{
    while (lane_has(lane, sizeof(float))) {
        const float volts = lane_float(lane);
        if (lane->sample++ == 0 || volts != lane->next.value) {
            lane->next.value = volts;
            return lane_at_sample(lane, lane->sample - 1);
        }
    }
    return !lane->failed && lane_ends_at_sample(lane, lane->sample);
}

/* A probe that was disabled has no name but keeps its bit; one past the sample's width has no data.
 */
static bool add_logic(trace *trace, const char *metadata, int64_t millihertz)
{
    lane_set *const set = trace->state;
    char member[NAME_LIMIT];
    int64_t width = 1;

    if (!ini_value(metadata, "capturefile", member, sizeof member)) {
        return true;
    }
    if (!metadata_integer(trace, metadata, "unitsize", INT32_MAX, &width)) {
        return false;
    }
    if (width > PROBE_LIMIT / 8) {
        return TRACE_FAIL(trace,
                          "its samples hold more than the limit of %d logic channels; export the "
                          "channels that you need as VCD",
                          PROBE_LIMIT);
    }
    for (unsigned probe = 0; probe < 8 * width; probe++) {
        char key[24];
        char name[NAME_LIMIT];
        snprintf(key, sizeof key, "probe%u", probe + 1);
        if (ini_value(metadata, key, name, sizeof name)) {
            set->named_bits |= bit_mask(probe);
            set->channel_of_bit[probe] = (uint32_t)trace->channel_count;
            if (!trace_add_channel(trace, name, false)) {
                return false;
            }
        }
    }
    if (set->named_bits == 0) {
        return true;
    }
    const bool chunked = !archive_has(trace, member);
    append_text(member, sizeof member, "%s", chunked ? "-" : "");
    lane *const lane = lane_on_member(trace, member, chunked ? 1 : -1, advance_logic);
    if (lane) {
        lane->shared = true;
        lane->width = (unsigned)width;
        lane->millihertz = millihertz;
    }
    return lane != NULL;
}

static bool add_analog(trace *trace, const char *metadata, int64_t millihertz)
{
    for (unsigned number = 1; number <= LANE_LIMIT; number++) {
        char key[32];
        char name[NAME_LIMIT];
        snprintf(key, sizeof key, "analog%u", number);
        if (!ini_value(metadata, key, name, sizeof name)) {
            continue;
        }
        snprintf(key, sizeof key, "analog-1-%u-", number);
        lane *const lane = trace_add_channel(trace, name, true)
                               ? lane_on_member(trace, key, 1, advance_analog)
                               : NULL;
        if (!lane) {
            return false;
        }
        lane->millihertz = millihertz;
    }
    return true;
}

static bool recognise(const trace *trace)
{
    return archive_has(trace, "metadata") && archive_has(trace, "version");
}

static bool open_session(trace *trace)
{
    size_t size;
    char *const metadata = archive_text(trace, "metadata", &size);
    int64_t millihertz = 0;
    const bool opened = metadata && metadata_sample_rate(trace, metadata, &millihertz) &&
                        add_logic(trace, metadata, millihertz) &&
                        add_analog(trace, metadata, millihertz);

    free(metadata);
    return opened;
}

const trace_format sigrok_format = {
    .name = "sigrok session",
    .recognise = recognise,
    .open = open_session,
    .read = lanes_read,
    .close = lanes_close,
    .state_size = sizeof(lane_set),
};
