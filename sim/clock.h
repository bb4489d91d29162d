/* A counter of clock ticks that knows when each one falls.
 *
 * Tick n of a frequency f falls at phase + n / f, rounded up to a picosecond. It is computed from n
 * and never summed, so it cannot drift. At frequency 0 the counter stands, or counts the edges that
 * it is given. The count runs on unbroken when the source changes. */
#ifndef SIM_CLOCK_H
#define SIM_CLOCK_H

#include "sim/util/units.h"

typedef struct {
    int64_t millihertz;
    int64_t phase_ps;
    int64_t offset;  /* count, less the cycles since the phase */
    int64_t count;   /* the latest tick */
    int64_t next_ps; /* when the next one falls */
} tick_clock;

/* a * b / c, rounded down or up, for a, b >= 0 and c > 0. NEVER if it does not fit. */
int64_t scale_down(int64_t a, int64_t b, int64_t c);
int64_t scale_up(int64_t a, int64_t b, int64_t c);

/* The whole cycles of a frequency in a time, and the time that cycles take. */
int64_t cycles_in(int64_t millihertz, int64_t duration_ps);
int64_t cycles_duration(int64_t millihertz, int64_t cycles);

/* The frequency of `cycles` in `duration_ps`, in millihertz. */
int64_t cycles_frequency(int64_t cycles, int64_t duration_ps);

/* From `now_ps` on, counts the given source. The clock must be up to date. */
void clock_select(tick_clock *clock, int64_t now_ps, int64_t millihertz, int64_t phase_ps);
void clock_advance(tick_clock *clock, int64_t now_ps);
void clock_count_edge(tick_clock *clock);

/* When a coming tick falls. NEVER for the tick NEVER, and at frequency 0. */
int64_t clock_time_of(const tick_clock *clock, int64_t tick);

#endif
