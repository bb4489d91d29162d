/* segsim info */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/cli/suited_part.h"
#include "models/catalogue.h"
#include "traces/formats/formats.h"
#include "traces/wiring/channel_names.h"
#include "traces/wiring/find.h"
#include "traces/wiring/map.h"

static bool count_edges(feed *feed)
{
    for (size_t i = 0; i < feed->trace.channel_count; i++) {
        feed->trace.channels[i].skipped = false;
    }
    while (!feed->trace.ended) {
        size_t count;
        if (!trace_read(&feed->trace, feed->changes, &count)) {
            return false;
        }
        survey_count(&feed->survey, &feed->trace, feed->changes, count);
        show_progress(trace_permille(&feed->trace));
    }
    show_progress(1000);
    return true;
}

/* It is told from the survey alone, as it is for a run. */
static text_line describe_resolution(const trace *trace, const survey *survey)
{
    const int64_t resolution_ps = survey_resolution(survey, trace);

    return line_of("%s, %s", resolution_ps ? time_text(resolution_ps).text : "exact",
                   trace->resolution_stated ? "as the file tells" : "inferred from the edges");
}

static void print_times(const trace *trace, const survey *survey, const char *resolution)
{
    const int64_t first_ps = survey->first_ps;

    if (trace->untimed) {
        printf("duration    %s steps\n", decimal_text(trace_end(trace) - first_ps, 6).text);
        printf("resolution  unknown; give the length of one step with --timescale\n");
        return;
    }
    printf("duration    %s", time_text(trace_end(trace) - first_ps).text);
    if (first_ps > 0) {
        printf(", from %s", time_text(first_ps).text);
    }
    if (trace->decoded) {
        printf("\nresolution  none; the edges are made up, and timing is not checked\n");
    } else {
        printf("\nresolution  %s\n", resolution);
    }
}

/* Short names are worth looking for only where there are few. */
static const char *listed_name(const trace *trace, size_t channel)
{
    if (trace->name_count <= 256) {
        return channel_unique_name(trace, channel);
    }
    return trace->names[trace->channels[channel].name].path;
}

static void print_channels(const trace *trace, const survey *survey)
{
    int width = 0;

    for (size_t i = 0; i < trace->channel_count; i++) {
        width = (int)max64(width, min64((int64_t)strlen(listed_name(trace, i)), 48));
    }
    for (size_t i = 0; i < trace->channel_count; i++) {
        const channel_survey *const channel = &survey->channels[i];
        printf("  %-*s %9" PRIu64 " edges", width, listed_name(trace, i), channel->edges);
        if (trace->channels[i].analog && channel->max_v >= channel->min_v) {
            printf(", analog from %.4g to %.4g", (double)channel->min_v, (double)channel->max_v);
        }
        putchar('\n');
    }
}

static text_line describe_part(const part *suited, uint64_t valid)
{
    if (!suited) {
        return line_of("unknown: the traffic suits none as it is. Give --chip, and `segsim run` "
                       "may name the cause");
    }
    return line_of("%s, for which %" PRIu64 " %s%s valid; try --chip %s", suited->family->title,
                   valid, suited->family->frames ? "frame" : "command",
                   valid == 1 ? " is" : "s are", part_argument(suited));
}

static void print_warnings(const trace *trace)
{
    for (size_t i = 0; i < trace->channel_count; i++) {
        if (trace->channels[i].fault) {
            printf("warning     %s\n", trace->channels[i].fault);
        }
    }
    if (trace->cut.message[0]) {
        printf("warning     %s\n", trace->cut.message);
    }
}

static bool describe(session *session, const char *path, bool chip_given)
{
    const trace_options options = {.setup = &session->device.setup,
                                   .panel = device_users_panel(&session->device),
                                   .builtin_panels = builtin_panels,
                                   .sample_ps = max64(session->options->resolution_ps, 0),
                                   .timescale_ps = session->options->timescale_ps,
                                   .browsing = true};

    feed *const feed = &session->feed;
    trace *const trace = &feed->trace;

    if (!trace_open(trace, path, &options, session->error) ||
        !trace_add_mapped(trace, session->options->map) || !survey_take(&feed->survey, trace)) {
        return false;
    }
    uint64_t valid = 0;
    const part *const suited = chip_given ? NULL : find_suited_part(session, &valid);
    const part *const part = suited ? suited : session->device.setup.part;
    const bool wired =
        wiring_find(&feed->wiring, session->options->map, part, trace, &feed->survey);
    if (wired) {
        wiring_find_sdo(&feed->wiring, part, trace, &feed->survey);
    }
    const segsim_error trouble = *session->error;
    const text_line resolution = describe_resolution(trace, &feed->survey);
    if (!count_edges(feed)) {
        return false;
    }
    printf("format      %s\n", trace->description);
    print_times(trace, &feed->survey, resolution.text);
    printf("channels    %zu\n", trace->channel_count);
    print_channels(trace, &feed->survey);
    if (!chip_given && wired) {
        printf("part        %s\n", describe_part(suited, valid).text);
    }
    if (wired) {
        printf("wiring      --map %s (for %s%s, from %s)\n",
               wiring_text(&feed->wiring, part, trace).text,
               chip_given || suited ? "" : "a part such as ", part->name,
               wire_origin_text(wiring_origin(&feed->wiring)));
    } else {
        printf("wiring      none for %s: %s\n", part->name, trouble.message);
    }
    print_warnings(trace);
    return true;
}

/* `is_script` tells of an input that could not be described. */
static bool describe_for(arguments *arguments, bool chip_given, bool *is_script)
{
    session *const session = session_create(&arguments->run, &arguments->error);
    const bool described = session && describe(session, arguments->operands[0], chip_given);

    *is_script = session && session->feed.trace.format == &script_format &&
                 session->feed.trace.input.is_file;
    session_destroy(session);
    return described;
}

/* A script names its part's pins and fields, so it is read for each part until one can. */
static exit_status perform(arguments *arguments)
{
    segsim_error first_error = {""};
    bool is_script = true;

    if (arguments->run.device.chip) {
        return describe_for(arguments, true, &is_script) ? EXIT_FINE : EXIT_TROUBLE;
    }
    for (size_t i = 0; is_script && catalogue_name(i); i++) {
        if (options_set(&arguments->run, "chip", catalogue_name(i), NULL, &arguments->error) &&
            describe_for(arguments, false, &is_script)) {
            return EXIT_FINE;
        }
        if (i == 0) {
            first_error = arguments->error;
        }
    }
    arguments->error = first_error;
    return EXIT_TROUBLE;
}

const command info_command = {
    .name = "info",
    .usage = "segsim info [OPTIONS] INPUT",
    .summary = "Tells a capture's format, duration, resolution, channels, likely part and wiring",
    .details = "The wiring is guessed for the part that --chip names, or else for the family that "
               "the traffic suits.",
    .example = "segsim info capture.sal",
    .runs_a_chip = true,
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
