/* Exact time. */
#include "sim/clock.h"
#include "tests/support.h"

TEST(a_clock_has_not_drifted_after_a_day)
{
    tick_clock clock = {0};

    clock_select(&clock, 0, HERTZ(300000), 0); /* a period of 3.33... us */
    clock_advance(&clock, SECONDS(86400) - 1);
    ck_assert_int_eq(clock.count, INT64_C(300000) * 86400 - 1);
    ck_assert_int_eq(clock.next_ps, SECONDS(86400));
}

TEST(the_count_runs_on_when_the_source_changes)
{
    tick_clock clock = {0};

    clock_select(&clock, 0, HERTZ(1000), 0);
    clock_advance(&clock, MICROSECONDS(2500));
    clock_select(&clock, MICROSECONDS(2500), 0, 0);
    clock_count_edge(&clock);
    clock_select(&clock, MILLISECONDS(9), HERTZ(100), 0);
    ck_assert_int_eq(clock.count, 3);
    ck_assert_int_eq(clock_time_of(&clock, 4), MILLISECONDS(10));
}

TEST(quantities_parse_without_rounding_error)
{
    int64_t value;

    ck_assert(parse_time("1.000000000001s", &value) && value == SECONDS(1) + 1);
    ck_assert(parse_time("24H", &value) && value == SECONDS(86400));
    ck_assert(parse_time("2.5e-3 ms", &value) && value == NANOSECONDS(2500));
    ck_assert(parse_frequency("32.768kHz", &value) && value == HERTZ(32768));
    ck_assert(!parse_time("10", &value) && !parse_time("-1s", &value) &&
              !parse_time("1,5s", &value));
    ck_assert(!parse_time("1201h", &value) && !parse_time("1e400s", &value));
}
