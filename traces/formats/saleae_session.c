/* Saleae Logic 2 captures (.sal): the digital channels, as blocks of run lengths.
 * Saleae does not document this; versions 1 and 2 were worked out from real files, and 3 is laid
 * out like 2. */
#include <math.h>
#include <stdio.h>

#include "traces/formats/archive.h"
#include "traces/formats/formats.h"
#include "traces/formats/lanes.h"

enum { MEMBER_TYPE = 100, INDEX_ENTRY_SIZE = 20, RUN_BYTES_LIMIT = 16 << 20, DEVICE_CHANNELS = 64 };
#define SAMPLE_LIMIT (INT64_C(1) << 60)
#define EXPORT_ADVICE "; in Logic 2, use File > Export Data"

static bool skip(lane *lane, uint64_t size)
{
    while (size > 0 && lane_has(lane, 1)) {
        const uint64_t step = (uint64_t)min64(lane->end - lane->at,
                                              (int64_t)(size > LANE_BUFFER ? LANE_BUFFER : size));
        lane->at += step;
        size -= step;
    }
    return size == 0;
}

static bool read_header(lane *lane)
{
    if (!lane_has(lane, 51) || memcmp(lane->at, "<SALEAE>", 8) != 0) {
        return !lane->failed && LANE_FAIL(lane, "this is no channel of Logic 2" EXPORT_ADVICE);
    }
    lane->at += 8;
    lane->version = (unsigned)lane_unsigned(lane, 4);
    if (lane_unsigned(lane, 4) != MEMBER_TYPE || lane->version < 1 || lane->version > 3) {
        return LANE_FAIL(lane, "its version is one that segsim does not know" EXPORT_ADVICE);
    }
    lane->at++;
    const double rate = lane_double(lane);
    lane->at += 16; /* the time of day */
    if (!(rate >= 1 && rate <= 1e12)) {
        return LANE_FAIL(lane, "its sample rate is out of range");
    }
    lane->millihertz = llround(rate * 1000);
    lanes_set_rate(lane->trace, lane->millihertz);

    int64_t *const bounds[] = {&lane->first_kept, &lane->last_kept};
    lane->last_kept = SAMPLE_LIMIT;
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        if (lane_has(lane, 9) && lane_unsigned(lane, 1) == 1) {
            *bounds[i] = (int64_t)(lane_unsigned(lane, 8) % SAMPLE_LIMIT);
        }
    }
    if (!lane_has(lane, 8)) {
        return !lane->failed && LANE_FAIL(lane, "it ends inside its header");
    }
    lane->blocks_left = lane_unsigned(lane, 8);
    return true;
}

/* Version 1 tells a block's first level only after its runs, so a block is read whole.
 * False if the data ends first. */
static bool read_block(lane *lane)
{
    if (!lane_has(lane, lane->version == 1 ? 48 : 26)) {
        return false;
    }
    lane->sample = (int64_t)(lane_unsigned(lane, 8) % SAMPLE_LIMIT);
    lane->end_sample = (int64_t)(lane_unsigned(lane, 8) % SAMPLE_LIMIT);
    if (lane->version == 1) {
        lane->word = 0;
        lane->at += 24;
    } else {
        lane->word = lane_unsigned(lane, 2);
    }
    const uint64_t size = lane_unsigned(lane, 8);
    if (size > RUN_BYTES_LIMIT || !GROW(lane->block, lane->block_capacity, size + 1)) {
        lane->failed = !LANE_FAIL(lane, "a block is over the limit of 16 MiB");
        return false;
    }
    for (lane->block_size = lane->block_used = 0; lane->block_size < size; lane->block_size++) {
        if (!lane_has(lane, 1)) {
            return false;
        }
        lane->block[lane->block_size] = *lane->at++;
    }
    if (lane->version > 1) {
        return true;
    }
    if (!lane_has(lane, 8 + INDEX_ENTRY_SIZE)) {
        return false;
    }
    const uint64_t entries = lane_unsigned(lane, 8);
    lane->at += 16;
    lane->word = lane_unsigned(lane, 4);
    return entries > 0 && entries <= RUN_BYTES_LIMIT &&
           skip(lane, (entries - 1) * INDEX_ENTRY_SIZE);
}

/* A run's length less one, high bits first: six in its first byte, seven in each that follows. */
static int64_t read_run(lane *lane)
{
    uint8_t byte = lane->block[lane->block_used++];
    int64_t length = byte & 0x3F;

    for (bool more = bit(byte, 6); more; more = bit(byte, 7)) {
        if (lane->block_used == lane->block_size || length > SAMPLE_LIMIT >> 7) {
            return -1;
        }
        byte = lane->block[lane->block_used++];
        length = length << 7 | (byte & 0x7F);
    }
    return length + 1;
}

/* `word` is the level of the next run. The end of a block is no edge by itself. */
static bool advance(lane *lane)
{
    while (lane->sample <= lane->last_kept) {
        if (lane->block_used == lane->block_size) {
            if (lane->sample != lane->end_sample) {
                return LANE_FAIL(lane, "a block's runs do not add up to its length" EXPORT_ADVICE);
            }
            if (lane->blocks_left == 0) {
                break;
            }
            lane->blocks_left--;
            if (!read_block(lane)) {
                return lane_cut(lane);
            }
            continue;
        }
        const int64_t begin = lane->sample;
        const int64_t length = read_run(lane);
        const bool level = lane->word != 0;
        if (length < 0 || length > lane->end_sample - begin) {
            return LANE_FAIL(lane, "a block's runs do not add up to its length" EXPORT_ADVICE);
        }
        lane->sample += length;
        lane->word = !level;
        if (lane->sample > lane->first_kept && (!lane->started || level != lane->next.level)) {
            lane->started = true;
            lane->next.level = level;
            return lane_at_sample(lane, max64(begin, lane->first_kept));
        }
    }
    return lane_ends_at_sample(lane, min64(lane->sample, lane->last_kept));
}

/* The device channel of an entry of "binData" or "rowsSettings", or -1 if it is not digital. */
static int digital_channel(const cJSON *entry)
{
    const cJSON *const channel =
        cJSON_IsObject(json_get(entry, "channel")) ? json_get(entry, "channel") : entry;
    const char *const type = cJSON_GetStringValue(json_get(channel, "type"));
    const cJSON *const number =
        json_get(channel, json_get(channel, "deviceChannel") ? "deviceChannel" : "index");

    return type && strcmp(type, "Digital") == 0 && cJSON_IsNumber(number) &&
                   number->valueint < DEVICE_CHANNELS
               ? number->valueint
               : -1;
}

static bool add_channel(trace *trace, const cJSON *data, int number, const char *member)
{
    const cJSON *const rows = json_get(data, "rowsSettings");
    const cJSON *row;
    char fallback[32];
    const char *name = fallback;

    snprintf(fallback, sizeof fallback, "Channel %d", number);
    cJSON_ArrayForEach (row, rows) {
        if (digital_channel(row) == number && cJSON_IsString(json_get(row, "name"))) {
            name = json_get(row, "name")->valuestring;
        }
    }
    if (text_starts_with(member, "./")) {
        member += 2;
    }
    lane *const lane =
        trace_add_channel(trace, name, false) ? lane_on_member(trace, member, -1, advance) : NULL;
    if (!lane || !read_header(lane)) {
        return false;
    }
    /* The last block can run on past where Logic ends the capture, and its exports. */
    const double end_s = cJSON_GetNumberValue(
        json_get(json_get(json_get(data, "captureProgress"), "processedInterval"), "end"));
    if (end_s > 0 && end_s < 1e6) {
        lane->last_kept =
            min64(lane->last_kept,
                  max64(llround(end_s * (double)lane->millihertz / 1000), lane->first_kept));
    }
    return true;
}

/* The user's SPI analyser, if there is just one. */
static void read_analyser(trace *trace, const cJSON *data,
                          const int32_t channel_of[DEVICE_CHANNELS])
{
    static const char *const titles[] = {"Enable", "Clock", "MOSI", NULL};
    const cJSON *const analysers = json_get(data, "analyzers");
    const cJSON *settings = NULL;
    const cJSON *each;
    int count = 0;

    cJSON_ArrayForEach (each, analysers) {
        const char *const type = cJSON_GetStringValue(json_get(each, "type"));
        if (type && strcmp(type, "SPI") == 0) {
            settings = count++ == 0 ? json_get(each, "settings") : NULL;
        }
    }
    cJSON_ArrayForEach (each, settings) {
        const char *const title = cJSON_GetStringValue(json_get(each, "title"));
        const cJSON *const value = json_get(json_get(each, "setting"), "value");
        const int role = title && cJSON_IsNumber(value) ? text_choice(title, titles) : -1;
        if (role >= 0 && value->valueint >= 0 && value->valueint < DEVICE_CHANNELS) {
            trace->saved_channels[role] = channel_of[value->valueint];
        }
    }
}

static bool recognise(const trace *trace)
{
    return archive_has(trace, "meta.json");
}

static bool open_session(trace *trace)
{
    int32_t channel_of[DEVICE_CHANNELS];
    json_file meta;
    bool good = archive_json(trace, "meta.json", &meta);
    const cJSON *const data = json_get(meta.root, "data");
    const cJSON *const members = json_get(meta.root, "binData");
    const cJSON *each;

    memset(channel_of, NO_CHANNEL, sizeof channel_of);
    cJSON_ArrayForEach (each, members) {
        const int number = digital_channel(each);
        const char *const member = cJSON_GetStringValue(json_get(each, "file"));
        if (good && number >= 0 && member) {
            channel_of[number] = (int32_t)trace->channel_count;
            good = add_channel(trace, data, number, member);
        }
    }
    read_analyser(trace, data, channel_of);
    json_close(&meta);
    return good &&
           (trace->channel_count > 0 ||
            TRACE_FAIL(
                trace,
                "segsim reads only the digital channels of a .sal, and finds none" EXPORT_ADVICE));
}

const trace_format saleae_session_format = {
    .name = "Saleae Logic 2 capture",
    .recognise = recognise,
    .open = open_session,
    .read = lanes_read,
    .close = lanes_close,
    .state_size = sizeof(lane_set),
};
