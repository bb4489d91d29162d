/* A look at the beginning of a trace, to learn what its header does not say. The changes are kept,
 * to be played afterwards, so this works on a pipe too. */
#ifndef TRACES_WIRING_SURVEY_H
#define TRACES_WIRING_SURVEY_H

#include <math.h>

#include "traces/wiring/packed_changes.h"

/* Turns volts into logic, with hysteresis. */
typedef struct {
    float low_v, high_v;
    logic_level level;
} comparator;

static inline logic_level comparator_follow(comparator *self, float volts)
{
    if (volts >= self->high_v) {
        self->level = LOGIC_HIGH;
    } else if (volts <= self->low_v) {
        self->level = LOGIC_LOW;
    } else if (isnan(volts) || isnan(self->low_v)) {
        self->level = LOGIC_X;
    }
    return self->level;
}

typedef struct {
    float min_v, max_v;    /* of an analog channel */
    comparator comparator; /* at 30% and 70% of that swing */
    uint64_t edges;
} channel_survey;

typedef struct survey {
    packed_changes changes;
    int64_t first_ps;         /* of the first change, or 0 */
    channel_survey *channels; /* NULL until the survey is taken */
} survey;

/* Does nothing the second time. */
bool survey_take(survey *survey, trace *trace);
void survey_free(survey *survey);

/* Whether an analog channel moves enough to be a logic signal. */
bool survey_swings(const channel_survey *channel);

/* How far an analog channel moves where it makes a step and turns back. Steps of `limit_v` or more
 * are the signal's own. A channel that seldom turns has no noise. */
typedef struct {
    float mean_v, largest_v;
} channel_noise;
channel_noise survey_noise(const survey *survey, uint32_t channel, float limit_v);

/* How well the times of edges are known, as the file states or as they show; 0 if they are as good
 * as exact. In resolution.c. */
int64_t survey_resolution(const survey *survey, const trace *trace);

/* Counts the edges of changes that come after the survey's own. */
void survey_count(survey *survey, const trace *trace, const trace_change *changes, size_t count);

#endif
