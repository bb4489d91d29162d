#include "sim/clock.h"

__extension__ typedef unsigned __int128 wide;

#define CYCLE_AT_1_MILLIHERTZ_PS INT64_C(1000000000000000)

static int64_t narrowed(wide value)
{
    return value > (wide)NEVER ? NEVER : (int64_t)value;
}

int64_t scale_down(int64_t a, int64_t b, int64_t c)
{
    return narrowed((wide)a * (wide)b / (wide)c);
}

int64_t scale_up(int64_t a, int64_t b, int64_t c)
{
    return narrowed(((wide)a * (wide)b + (wide)c - 1) / (wide)c);
}

int64_t cycles_in(int64_t millihertz, int64_t duration_ps)
{
    return scale_down(duration_ps, millihertz, CYCLE_AT_1_MILLIHERTZ_PS);
}

int64_t cycles_duration(int64_t millihertz, int64_t cycles)
{
    return scale_up(cycles, CYCLE_AT_1_MILLIHERTZ_PS, millihertz);
}

int64_t cycles_frequency(int64_t cycles, int64_t duration_ps)
{
    return scale_down(cycles, CYCLE_AT_1_MILLIHERTZ_PS, max64(duration_ps, 1));
}

void clock_select(tick_clock *clock, int64_t now_ps, int64_t millihertz, int64_t phase_ps)
{
    clock->millihertz = millihertz;
    clock->phase_ps = phase_ps;
    clock->offset = clock->count - cycles_in(millihertz, now_ps - phase_ps);
    clock->next_ps = clock_time_of(clock, clock->count + 1);
}

void clock_advance(tick_clock *clock, int64_t now_ps)
{
    if (now_ps >= clock->next_ps) {
        clock->count = clock->offset + cycles_in(clock->millihertz, now_ps - clock->phase_ps);
        clock->next_ps = clock_time_of(clock, clock->count + 1);
    }
}

void clock_count_edge(tick_clock *clock)
{
    clock->offset++;
    clock->count++;
}

int64_t clock_time_of(const tick_clock *clock, int64_t tick)
{
    if (clock->millihertz == 0 || tick == NEVER) {
        return NEVER;
    }
    const int64_t elapsed_ps = cycles_duration(clock->millihertz, tick - clock->offset);
    return elapsed_ps > TIME_LIMIT_PS ? NEVER : clock->phase_ps + elapsed_ps;
}
