#include "traces/wiring/survey.h"

#include <math.h>
#include <stdlib.h>

enum { SURVEY_CHANGES = 1 << 19, LEAST_TURNS = 16 };
#define LEAST_SWING_V 0.5F

bool survey_swings(const channel_survey *channel)
{
    return channel->max_v - channel->min_v >= LEAST_SWING_V;
}

channel_noise survey_noise(const survey *survey, uint32_t channel, float limit_v)
{
    float last_v = NAN;
    float last_step_v = NAN;
    float sum_v = 0;
    float largest_v = 0;
    int64_t turns = 0;

    for (packed_cursor each = {0}; packed_next(&survey->changes, &each);) {
        if (each.change.channel != channel) {
            continue;
        }
        const float step_v = each.change.value - last_v;
        if (step_v * last_step_v < 0 && fmaxf(fabsf(step_v), fabsf(last_step_v)) < limit_v) {
            const float turn_v = fminf(fabsf(step_v), fabsf(last_step_v));
            sum_v += turn_v;
            largest_v = fmaxf(largest_v, turn_v);
            turns++;
        }
        last_v = each.change.value;
        last_step_v = step_v;
    }
    if (turns < LEAST_TURNS) {
        return (channel_noise){0};
    }
    return (channel_noise){.mean_v = sum_v / (float)turns, .largest_v = largest_v};
}

static void measure_swings(survey *survey, const trace *trace, const trace_change *changes,
                           size_t count)
{
    for (const trace_change *change = changes; change < changes + count; change++) {
        channel_survey *const channel = &survey->channels[change->channel];
        if (trace->channels[change->channel].analog) {
            channel->min_v = fminf(channel->min_v, change->value);
            channel->max_v = fmaxf(channel->max_v, change->value);
        }
    }
}

static void set_comparators(survey *survey, const trace *trace)
{
    for (size_t i = 0; i < trace->channel_count; i++) {
        channel_survey *const channel = &survey->channels[i];
        const float swing_v = channel->max_v - channel->min_v;
        /* One that has not moved yet gets the thresholds of TTL. */
        channel->comparator = survey_swings(channel)
                                  ? (comparator){.low_v = channel->min_v + 0.3F * swing_v,
                                                 .high_v = channel->min_v + 0.7F * swing_v,
                                                 .level = LOGIC_X}
                                  : (comparator){.low_v = 0.8F, .high_v = 2.0F, .level = LOGIC_X};
    }
}

void survey_count(survey *survey, const trace *trace, const trace_change *changes, size_t count)
{
    for (const trace_change *change = changes; change < changes + count; change++) {
        channel_survey *const channel = &survey->channels[change->channel];
        const logic_level before = channel->comparator.level;

        if (trace->channels[change->channel].analog) {
            channel->min_v = fminf(channel->min_v, change->value);
            channel->max_v = fmaxf(channel->max_v, change->value);
            comparator_follow(&channel->comparator, change->value);
        } else {
            channel->comparator.level = (logic_level)change->level;
        }
        if (before <= LOGIC_HIGH && channel->comparator.level == !before) {
            channel->edges++;
        }
    }
}

static bool read_beginning(survey *survey, trace *trace, trace_change room[TRACE_BATCH])
{
    while (!trace->ended && survey->changes.count < SURVEY_CHANGES && !trace_would_wait(trace)) {
        size_t count;
        if (!trace_read(trace, room, &count)) {
            return false;
        }
        if (survey->changes.count == 0 && count > 0) {
            survey->first_ps = room[0].time_ps;
        }
        if (!packed_add(&survey->changes, room, count, SURVEY_CHANGES + TRACE_BATCH)) {
            return OUT_OF_MEMORY(trace->error);
        }
        measure_swings(survey, trace, room, count);
    }
    return true;
}

bool survey_take(survey *survey, trace *trace)
{
    trace_change room[TRACE_BATCH];
    packed_cursor cursor = {0};

    if (survey->channels) {
        return true;
    }
    survey->channels = calloc(trace->channel_count, sizeof *survey->channels);
    if (!survey->channels) {
        return OUT_OF_MEMORY(trace->error);
    }
    for (size_t i = 0; i < trace->channel_count; i++) {
        survey->channels[i] = (channel_survey){.min_v = INFINITY, .max_v = -INFINITY};
    }
    if (!read_beginning(survey, trace, room)) {
        return false;
    }
    set_comparators(survey, trace);
    for (size_t count; (count = packed_read(&survey->changes, &cursor, room)) > 0;) {
        survey_count(survey, trace, room, count);
    }
    return true;
}

void survey_free(survey *survey)
{
    packed_free(&survey->changes);
    free(survey->channels);
    *survey = (struct survey){0};
}
