#include "tests/fuzz/paths.h"

#include <inttypes.h>
#include <stdlib.h>

#include "models/catalogue.h"
#include "sim/sim.h"
#include "traces/wiring/feed.h"

static const char *const path_names[] = {"fastest", "portable", "plain"};

static void mix(uint64_t *digest, int64_t value)
{
    *digest = (*digest ^ (uint64_t)value) * UINT64_C(0x100000001B3);
    *digest ^= *digest >> 29;
}

/* Every third channel is unwanted from the second batch on, as after a survey. */
static text_line describe_changes(const char *path, code_paths paths, int batches,
                                  const chip_setup *setup)
{
    static trace_change room[TRACE_BATCH];
    segsim_error error = {""};
    trace_batch batch = {0};
    uint64_t digest = 0;
    trace trace;
    bool good = trace_open(&trace, path, &(trace_options){.setup = setup, .paths = paths}, &error);

    for (int i = 0; good && i < batches && !batch.ended; i++) {
        good = trace_next(&trace, room, &batch);
        for (size_t k = 0; good && k < batch.count; k++) {
            mix(&digest, room[k].time_ps);
            mix(&digest, (int64_t)room[k].channel << 32 | room[k].level);
        }
        mix(&digest, (int64_t)batch.count);
        mix(&digest, batch.reached_ps);
        mix(&digest, trace.input.line);
        for (size_t channel = 2; channel < trace.channel_count; channel += 3) {
            trace.channels[channel].skipped = true;
        }
    }
    const text_line result =
        line_of("changes %016" PRIx64 ", %s", digest, good ? trace.cut.message : error.message);
    trace_close(&trace);
    return result;
}

static text_line describe_events(const char *path, code_paths paths, int batches, chip_setup setup)
{
    static input_event room[FEED_ROOM];
    feed *const feed = calloc(1, sizeof *feed);
    segsim_error error = {""};
    uint64_t digest = 0;
    bool good =
        trace_open(&feed->trace, path, &(trace_options){.setup = &setup, .paths = paths}, &error) &&
        feed_connect(feed, &(feed_options){.resolution_ps = 0}, &setup);

    if (good) {
        feed_read_ahead(feed);
    }
    for (int i = 0; good && i < batches && !feed->ended; i++) {
        feed_batch batch;
        good = feed_next(feed, room, &batch);
        for (size_t k = 0; good && k < batch.count; k++) {
            mix(&digest, room[k].time_ps);
            mix(&digest,
                (int64_t)room[k].kind << 48 | (int64_t)room[k].undriven << 32 | room[k].value);
        }
    }
    feed_close(feed);
    free(feed);
    return line_of("events %016" PRIx64 ", %s", digest, good ? "" : error.message);
}

static text_line find_odd_one(const text_line results[])
{
    for (code_paths paths = PATHS_FASTEST; paths < PATHS_PLAIN; paths++) {
        if (strcmp(results[paths].text, results[PATHS_PLAIN].text) != 0) {
            return line_of("%s: %.240s; plain: %.240s", path_names[paths], results[paths].text,
                           results[PATHS_PLAIN].text);
        }
    }
    return (text_line){""};
}

text_line reading_disagrees(const char *path, int batches)
{
    const part *const part = catalogue_open("bu9795zks2", NULL);
    const chip_setup setup = sim_default_setup(part);
    text_line changes[COUNT_OF(path_names)];
    text_line events[COUNT_OF(path_names)];

    for (code_paths paths = PATHS_FASTEST; paths <= PATHS_PLAIN; paths++) {
        changes[paths] = describe_changes(path, paths, batches, &setup);
        events[paths] = describe_events(path, paths, batches, setup);
    }
    catalogue_close(part);
    return find_odd_one(changes).text[0] ? find_odd_one(changes) : find_odd_one(events);
}

static text_line describe_comparison(const char *const paths[SIDES], const compare_options *options)
{
    segsim_error error = {""};
    comparison result;
    uint64_t digest = 0;
    const bool good = compare_waveforms(paths, options, &result, &error);

    for (size_t i = 0; good && i < result.count; i++) {
        const signal_difference *const each = &result.differences[i];
        mix(&digest, (int64_t)each->place);
        mix(&digest, (int64_t)each->count);
        mix(&digest, each->first_ps);
        for (int side = 0; side < SIDES; side++) {
            uint32_t pattern;
            memcpy(&pattern, &each->first_values[side].number, sizeof pattern);
            mix(&digest, (int64_t)each->first_values[side].letter << 32 | pattern);
        }
    }
    const text_line text =
        good ? line_of("%zu differ (%016" PRIx64 ") until %" PRId64 " ps, early %d", result.count,
                       digest, result.end_ps, result.actual_ends_early)
             : line_of("%s", error.message);
    comparison_free(&result);
    return text;
}

text_line comparing_disagrees(const char *golden, const char *actual, compare_options options)
{
    text_line results[COUNT_OF(path_names)];

    for (options.paths = PATHS_FASTEST; options.paths <= PATHS_PLAIN; options.paths++) {
        results[options.paths] =
            describe_comparison((const char *const[]){golden, actual}, &options);
    }
    return find_odd_one(results);
}
