/* DSView sessions (.dsl): a bit stream for each channel, earliest sample lowest. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/util/ini.h"
#include "traces/formats/archive.h"
#include "traces/formats/formats.h"
#include "traces/formats/lanes.h"
#include "traces/formats/metadata.h"

enum { PROBE_LIMIT = 64 };

/* `word` holds `width` samples that are read but not yet looked at. */
static bool advance(lane *lane)
{
    while (lane->sample < lane->end_sample) {
        if (lane->width == 0) {
            const unsigned size = lane_has(lane, 8) ? 8 : (unsigned)(lane->end - lane->at);
            if (size == 0 || lane->failed) {
                break;
            }
            lane->word = lane_unsigned(lane, size);
            lane->width = 8 * size;
        }
        uint64_t differing = lane->next.level ? ~lane->word : lane->word;
        if (!lane->started) {
            differing = 1; /* the first sample always makes a change */
        }
        const unsigned same =
            differing ? (unsigned)min64(lowest_bit(differing), lane->width) : lane->width;
        lane->sample += same;
        lane->width -= same;
        if (lane->width > 0 && lane->sample < lane->end_sample) {
            lane->word >>= same;
            lane->started = true;
            lane->next.level = bit(lane->word, 0);
            return lane_at_sample(lane, lane->sample);
        }
    }
    /* A saved cursor range holds fewer samples than the header says. */
    return !lane->failed && lane_ends_at_sample(lane, min64(lane->sample, lane->end_sample));
}

/* The user's SPI decoder, if there is just one. */
static void find_spi_decoder(trace *trace, const cJSON *decoders,
                             const int32_t channel_of_probe[PROBE_LIMIT])
{
    static const char *const roles[] = {
        [INPUT_SELECT] = "cs", [INPUT_CLOCK] = "clk", [INPUT_DATA] = "mosi", NULL};
    const cJSON *spi = NULL;
    const cJSON *each;
    int count = 0;

    cJSON_ArrayForEach (each, decoders) {
        const char *const id = cJSON_GetStringValue(json_get(each, "id"));
        if (id && text_choice(id, (const char *const[]){"spi", "0:spi", "1:spi", NULL}) >= 0) {
            spi = count++ == 0 ? each : NULL;
        }
    }
    const cJSON *const channels = json_get(spi, "channel");
    cJSON_ArrayForEach (each, channels) {
        const cJSON *const probe = each->child;
        const int role = probe && probe->string ? text_choice(probe->string, roles) : -1;
        if (role >= 0 && cJSON_IsNumber(probe) && probe->valueint >= 0 &&
            probe->valueint < PROBE_LIMIT) {
            trace->saved_channels[role] = channel_of_probe[probe->valueint];
        }
    }
}

/* A file whose decoders are no JSON still plays, but one in which they are damaged does not. */
static bool read_decoders(trace *trace, const int32_t channel_of_probe[PROBE_LIMIT])
{
    json_file file = {0};
    segsim_error ignored;
    size_t size = 0;

    if (!archive_has(trace, "decoders")) {
        return true;
    }
    char *const text = archive_text(trace, "decoders", &size);
    if (!text) {
        return false;
    }
    if (json_parse(&file, "decoders", text, size, &ignored)) {
        find_spi_decoder(trace, file.root, channel_of_probe);
    }
    json_close(&file);
    free(text);
    return true;
}

static bool add_probes(trace *trace, const char *header)
{
    int32_t channel_of_probe[PROBE_LIMIT];
    int64_t millihertz;
    int64_t mode = 0;
    int64_t samples = NEVER;

    if (!metadata_sample_rate(trace, header, &millihertz) ||
        !metadata_integer(trace, header, "device mode", 9, &mode) ||
        !metadata_integer(trace, header, "total samples", INT64_MAX / 16, &samples)) {
        return false;
    }
    if (mode != 0 || archive_has(trace, "data")) {
        return TRACE_FAIL(
            trace,
            "segsim reads DSView's logic captures of format 2 and 3; export this one as CSV");
    }
    for (unsigned probe = 0; probe < PROBE_LIMIT; probe++) {
        char key[24];
        char name[NAME_LIMIT];
        snprintf(key, sizeof key, "probe%u", probe);
        channel_of_probe[probe] = NO_CHANNEL;
        if (!ini_value(header, key, name, sizeof name)) {
            continue;
        }
        channel_of_probe[probe] = (int32_t)trace->channel_count;
        snprintf(key, sizeof key, "L-%u/", probe);
        lane *const lane =
            trace_add_channel(trace, name, false) ? lane_on_member(trace, key, 0, advance) : NULL;
        if (!lane) {
            return false;
        }
        lane->millihertz = millihertz;
        lane->end_sample = samples;
    }
    return read_decoders(trace, channel_of_probe);
}

static bool recognise(const trace *trace)
{
    return archive_has(trace, "header");
}

static bool open_session(trace *trace)
{
    size_t size;
    char *const header = archive_text(trace, "header", &size);
    const bool opened = header && add_probes(trace, header);

    free(header);
    return opened;
}

const trace_format dsview_format = {
    .name = "DSView session",
    .recognise = recognise,
    .open = open_session,
    .read = lanes_read,
    .close = lanes_close,
    .state_size = sizeof(lane_set),
};
