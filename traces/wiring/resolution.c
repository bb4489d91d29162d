/* How finely a capture was sampled, told from the times of its edges. */
#include "traces/wiring/survey.h"

enum { LEAST_INSTANTS = 16, MILLION = 1000000 };

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* The changes after the first instant, which is the capture's start and need not be on the grid. */
typedef struct {
    const packed_changes *changes;
    packed_cursor first; /* which holds the first of them */
    size_t instants;
    int64_t common_ps; /* every step between them is a multiple of this */
    int64_t grid_ps;   /* the same, but no finer than the file's unit */
} edge_times;

static edge_times measure_grid(const survey *survey, const trace *trace)
{
    edge_times edges = {.changes = &survey->changes};

    while (packed_next(edges.changes, &edges.first) &&
           edges.first.change.time_ps == survey->first_ps) {
    }
    int64_t last_ps = edges.first.change.time_ps;
    for (packed_cursor each = edges.first; packed_next(edges.changes, &each);) {
        const int64_t step_ps = each.change.time_ps - last_ps;
        last_ps = each.change.time_ps;
        if (step_ps != 0) {
            edges.instants++;
        }
        if (step_ps != 0 && step_ps != edges.common_ps) {
            edges.common_ps = common_divisor(step_ps, edges.common_ps);
        }
    }
    edges.grid_ps = max64(edges.common_ps, trace->unit_ps);
    return edges;
}

/* Whether the times are samples at this rate, rounded to `unit_ps`: all lie within `spread` units
 * of one grid, and some needed rounding. A sample is a million picosecond-megahertz. */
static bool fits_rate(const edge_times *edges, int64_t megahertz, int64_t unit_ps, int spread)
{
    const int64_t unit = unit_ps * megahertz;
    int64_t least = 0;
    int64_t most = 0;
    size_t rounded = 0;

    if (edges->common_ps % MILLION * megahertz % MILLION == 0) {
        return false; /* every time is a whole number of samples, so none was rounded */
    }

    for (packed_cursor each = edges->first;
         most - least <= spread * unit && packed_next(edges->changes, &each);) {
        const int64_t since_ps = each.change.time_ps - edges->first.change.time_ps;
        const int64_t phase = since_ps % MILLION * megahertz % MILLION;
        const int64_t offset = phase > MILLION / 2 ? phase - MILLION : phase;
        least = min64(least, offset);
        most = max64(most, offset);
        if (offset % unit != 0) {
            rounded++;
        }
    }
    return most - least <= spread * unit && rounded > 0;
}

/* The resolution at the slowest usual rate that fits, or 0. A sample must be clearly longer than
 * the spread, or any times would fit. */
static int64_t rounded_rate_resolution(const edge_times *edges, int64_t unit_ps, int spread)
{
    /* Analysers' rates whose period is no round number */
    static const int64_t megahertz[] = {3, 4, 6, 8, 12, 16, 24, 32, 40, 48, 64, 72, 80, 96, 120};

    for (size_t i = 0; edges->instants >= LEAST_INSTANTS && i < COUNT_OF(megahertz); i++) {
        const int64_t sample_ps = MILLION / megahertz[i];
        if (2 * sample_ps >= 3 * unit_ps * spread &&
            fits_rate(edges, megahertz[i], unit_ps, spread)) {
            /* One sample, rounded up, and a unit of rounding at either end of an interval. */
            return sample_ps + 1 + 2 * unit_ps;
        }
    }
    return 0;
}

/* A firmware's edges lie on its MCU's clock, which looks just like a sample rate. So a rate is
 * believed only if rounding can explain how far the edges are from it: the rounding that the file
 * shows, or else the 1 ns at most that analysers round to. */
int64_t survey_resolution(const survey *survey, const trace *trace)
{
    if (trace->resolution_stated) {
        return trace->resolution_ps;
    }
    const edge_times edges = measure_grid(survey, trace);
    const int64_t unit_ps = max64(trace->rounding_ps, min64(edges.grid_ps, NANOSECONDS(1)));
    /* Times that are cut short toward 0, on both sides of a trigger, spread over two units. */
    const int spread = edges.grid_ps == unit_ps && unit_ps <= NANOSECONDS(1) ? 2 : 1;
    const int64_t fitted_ps = rounded_rate_resolution(&edges, unit_ps, spread);

    if (fitted_ps != 0) {
        return max64(fitted_ps, edges.grid_ps);
    }
    /* Rounding that is as coarse as the grid can hide samples that are just as long. */
    if (unit_ps > NANOSECONDS(1) && unit_ps >= edges.grid_ps) {
        return 2 * unit_ps;
    }
    /* No datasheet gives a limit more finely than 1 ns, so such a capture counts as exact. */
    return edges.grid_ps <= NANOSECONDS(1) ? 0 : edges.grid_ps;
}
