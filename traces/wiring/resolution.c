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

/* Whether the times are samples at this rate, rounded to `unit_ps`: all lie within two units of one
 * grid, and a good share of its points needed rounding. A sample is a million picosecond-megahertz.
 */
static bool fits_rate(const trace_change *changes, size_t count, int64_t megahertz, int64_t unit_ps)
{
    const int64_t unit = unit_ps * megahertz;
    int64_t least = 0;
    int64_t most = 0;
    size_t rounded = 0;

    for (size_t i = 0; i < count && most - least <= 2 * unit; i++) {
        const int64_t phase =
            (changes[i].time_ps - changes[0].time_ps) % MILLION * megahertz % MILLION;
        const int64_t offset = phase > MILLION / 2 ? phase - MILLION : phase;
        least = min64(least, offset);
        most = max64(most, offset);
        if (offset % unit != 0) {
            rounded++;
        }
    }
    return most - least <= 2 * unit && 5 * rounded >= count;
}

int64_t survey_resolution(const survey *survey, const trace *trace)
{
    /* Analysers' rates whose period is no whole number of nanoseconds */
    static const int64_t megahertz[] = {3, 6, 12, 16, 24, 32, 48, 64, 72, 80, 96, 120};
    const trace_change *changes = survey->changes;
    size_t count = survey->count;
    size_t instants = 0;
    int64_t grid_ps = 0;

    /* The first instant is the capture's start, which need not be on the grid. */
    for (; count > 0 && changes->time_ps == survey->changes->time_ps; count--) {
        changes++;
    }
    for (size_t i = 1; i < count; i++) {
        const int64_t step_ps = changes[i].time_ps - changes[i - 1].time_ps;
        if (step_ps != 0) {
            instants++;
        }
        if (step_ps != 0 && step_ps != grid_ps) {
            grid_ps = common_divisor(step_ps, grid_ps);
        }
    }
    grid_ps = max64(grid_ps, trace->unit_ps);
    for (size_t i = 0; instants >= LEAST_INSTANTS && i < COUNT_OF(megahertz) &&
                       grid_ps <= MILLION / megahertz[i] / 8;
         i++) {
        if (fits_rate(changes, count, megahertz[i], grid_ps)) {
            /* One sample, rounded up, and a unit of rounding at either end of an interval. */
            return MILLION / megahertz[i] + 1 + 2 * grid_ps;
        }
    }
    /* No datasheet gives a limit more finely than 1 ns, so such a capture counts as exact. */
    return grid_ps <= NANOSECONDS(1) ? 0 : grid_ps;
}
