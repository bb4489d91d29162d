#include "traces/formats/row_times.h"

#include <stdlib.h>
#include <string.h>

enum {
    STUDIED_ROWS = 1 << 19,
    TELLING_ROWS = 8, /* so many times hardly all end in a dropped zero */
    ROWS_PER_PAUSE = 16,
    ROWS_PER_REPEAT = 8
};

#define LONGEST_STEP_PS SECONDS(1000) /* a step counts as no more, so that sums cannot overflow */

static time_decade *decade_of(row_times *self, int64_t time_ps)
{
    size_t decade = 0;

    for (int64_t rest = llabs(time_ps); rest >= 10; rest /= 10) {
        decade++;
    }
    return &self->decades[decade];
}

/* Reads "0.010100" or "1.65E-05". A date or a time with a unit counts as written in full. */
static void study_digits(row_times *self, time_decade *decade, const char *cell, int places)
{
    const char *const point = cell + strspn(cell, "+-0123456789");
    const size_t decimals = *point == '.' ? strspn(point + 1, "0123456789") : 0;
    const char *const end = *point == '.' ? point + 1 + decimals : point;
    int64_t exponent = 0;
    int64_t digit_ps = 1;

    if (*end == '\0' ||
        (strchr("eE", *end) && parse_integer(end + 1 + strspn(end + 1, "+"), -99, 99, &exponent))) {
        for (int64_t i = min64(places + exponent - (int64_t)decimals, 15); i > 0; i--) {
            digit_ps *= 10;
        }
    }
    decade->ragged |= decade->rows > 0 && digit_ps != decade->last_digit_ps;
    if (decade->rows++ == 0 || digit_ps < decade->last_digit_ps) {
        decade->last_digit_ps = digit_ps;
    }
    /* "2.0" is how some languages write any whole number, so one zero is no padding. */
    self->padded |= decimals > 1 && end[-1] == '0';
    self->bare_zero |= strcmp(cell, "0") == 0;
}

static bool is_pause(int64_t step_ps, int64_t usual_ps, int64_t rounding_ps)
{
    return step_ps - usual_ps > usual_ps / 2 + rounding_ps;
}

static void study_step(row_times *self, int64_t step_ps, int64_t rounding_ps)
{
    if (self->rows == 1 || is_pause(self->shortest_ps, step_ps, rounding_ps)) {
        self->pauses = self->rows - 1;
        self->shortest_ps = step_ps;
        self->longest_ps = step_ps;
    } else if (is_pause(step_ps, self->shortest_ps, rounding_ps)) {
        self->pauses++;
    } else {
        self->shortest_ps = min64(self->shortest_ps, step_ps);
        self->longest_ps = max64(self->longest_ps, step_ps);
    }
}

static void study_row(row_times *self, const char *cell, int places, int64_t time_ps, bool changes)
{
    time_decade *const decade = decade_of(self, time_ps);

    study_digits(self, decade, cell, places);
    if (self->rows > 0) {
        const bool known = self->padded || decade->rows >= TELLING_ROWS;
        const int64_t step_ps =
            min64(time_ps, self->written_ps + LONGEST_STEP_PS) - self->written_ps;
        study_step(self, step_ps, known ? decade->last_digit_ps : 0);
    }
    if (!changes) {
        self->repeats++;
    }
    self->rows++;
}

int64_t row_times_add(row_times *self, const char *cell, int places, int64_t time_ps, bool changes)
{
    const bool collides = self->rows > 0 && time_ps <= self->changed_ps;
    int64_t given_ps = collides ? self->changed_ps : time_ps;

    if (self->rows < STUDIED_ROWS) {
        study_row(self, cell, places, time_ps, changes);
    } else if (collides) {
        study_digits(self, decade_of(self, time_ps), cell, places);
    }
    time_decade *const decade = collides && changes ? decade_of(self, time_ps) : NULL;
    /* Times that are written to 1 ns or finer are taken at their word, and so is time 0. */
    if (decade && decade->last_digit_ps > NANOSECONDS(1) && (time_ps != 0 || self->padded)) {
        decade->shared = true;
        given_ps += min64(decade->last_digit_ps / 1000, NANOSECONDS(1));
    }
    self->written_ps = time_ps;
    if (changes) {
        self->changed_ps = given_ps;
    }
    return given_ps;
}

/* The coarsest rounding for which there is evidence, or 0. Where zeros are dropped, the evidence is
 * that large times have fewer decimals than small ones. Time 0 tells nothing, as in "0.00E+00". */
static int64_t find_rounding(const row_times *self)
{
    int64_t finest_ps = NEVER;
    int64_t rounding_ps = 0;

    for (size_t i = 1; i < TIME_DECADES; i++) {
        const time_decade *const decade = &self->decades[i];
        const bool fixed_width = !decade->ragged && (self->padded || !self->bare_zero);
        const bool cut_short = fixed_width || decade->last_digit_ps > finest_ps;
        if (decade->shared || (cut_short && (self->padded || decade->rows >= TELLING_ROWS))) {
            rounding_ps = max64(rounding_ps, decade->last_digit_ps);
        }
        if (decade->rows > 0) {
            finest_ps = min64(finest_ps, decade->last_digit_ps);
        }
    }
    return rounding_ps;
}

/* A list of changes can be evenly spaced too, but it has no voltages and hardly any repeats. */
static bool rows_are_samples(const row_times *self, bool analog)
{
    return self->longest_ps > 0 && self->pauses * ROWS_PER_PAUSE < self->rows &&
           (analog || (self->repeats > 1 && self->repeats * ROWS_PER_REPEAT >= self->rows));
}

void row_times_conclude(const row_times *self, int64_t sample_ps, bool analog, trace *trace)
{
    trace->rounding_ps = find_rounding(self);
    trace->resolution_stated = sample_ps != 0 || rows_are_samples(self, analog);
    if (sample_ps != 0) {
        const bool rounded = trace->rounding_ps > 1 && sample_ps % trace->rounding_ps != 0;
        trace->resolution_ps = rounded ? sample_ps + trace->rounding_ps : sample_ps;
    } else if (trace->resolution_stated) {
        /* The steps differ by as much as their times are off. */
        trace->resolution_ps = self->longest_ps + (self->longest_ps - self->shortest_ps);
    }
}
