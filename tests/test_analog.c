/* Voltages in a capture: the inputs against their absolute ratings, and the supplies. */
#include "tests/support.h"

#define PINS                                                                                  \
    "$version Icarus $end $timescale 1ns $end $var real 1 a CSB $end $var real 1 a SCE $end " \
    "$var wire 1 b SCL $end $var wire 1 c SD $end $var wire 1 c SDI $end "
#define BODY "$enddefinitions $end #0 0b 0c "
#define VDD "$var real 1 v VDD $end "

/* The select is at `volts` from 1 us on, and otherwise at 0 V. */
static const rig *play_pulse(const char *options, double volts, int length_ns)
{
    return play_file(options, put("a.vcd", format(PINS BODY "r0 a #1000 r%g a #%d r0 a #9000\n",
                                                  volts, 1000 + length_ns)));
}

/* From "Absolute Maximum Ratings" in each datasheet. With no VDD given, the limit is that at the
 * highest operating VDD. */
static const struct {
    const char *options;
    double limit_v;
} ratings[] = {
    {"bu9795zks2 vdd=3.3", 3.8}, {"bu9795zks2 vdd=5", 5.5},  {"bu9795zks2", 6.0},
    {"bu9795zks2", -0.5},        {"bu97981kv vdd=1.8", 2.3}, {"bu97981kv", 4.1},
    {"bu97981kv", -0.5},         {"bu91510kv vdd=3.3", 7.0}, {"bu91510kv", -0.3},
    {"bu97601fv vdd=3.3", 7.0},  {"bu97601fv", -0.3},
};

TEST_EACH(an_input_past_its_rating_by_more_than_a_tenth_of_a_volt_is_an_error, COUNT_OF(ratings))
{
    const char *const options = ratings[_i].options;
    const double limit_v = ratings[_i].limit_v;

    ck_assert_ptr_null(
        finding(play_pulse(options, limit_v + copysign(0.09, limit_v), 1000), "overvoltage"));
    assert_has(message(play_pulse(options, limit_v + copysign(0.11, limit_v), 1000), "overvoltage"),
               format("of %.2f V", limit_v));
}

TEST(an_overshoot_is_shorter_than_100_ns_or_than_four_samples)
{
    ck_assert_ptr_null(finding(play_pulse("bu9795zks2", 9, 99), "overvoltage"));
    assert_has(message(play_pulse("bu9795zks2", 9, 100), "overvoltage"),
               "At 1 us: CSB is at 9.00 V");
    ck_assert_ptr_null(finding(play_pulse("bu9795zks2 resolution=1us", 9, 3000), "overvoltage"));
    ck_assert_ptr_nonnull(finding(play_pulse("bu9795zks2 resolution=1us", 9, 4000), "overvoltage"));
}

TEST(a_level_is_judged_only_where_the_run_and_the_pin_see_it)
{
    ck_assert_ptr_null(finding(play_pulse("bu9795zks2 until=1050ns", 9, 1000), "overvoltage"));
    ck_assert_int_eq(finding(play_pulse("bu9795zks2 until=1100ns", 9, 1000), "overvoltage")->count,
                     1);
    ck_assert_ptr_null(finding(play_pulse("bu9795zks2 map=CSB=!CSB", 9, 1000), "overvoltage"));
}

TEST(five_volt_logic_draws_only_a_note_while_vdd_is_a_default)
{
    const rig *const unknown = play_pulse("bu9795zks2", 5, 1000);

    ck_assert_ptr_null(finding(unknown, "overvoltage"));
    assert_has(message(unknown, "vdd-assumed"), "--vdd");
    ck_assert_ptr_null(finding(play_pulse("bu9795zks2", 3.85, 1000), "vdd-assumed"));
    ck_assert_ptr_null(finding(play_pulse("bu9795zks2 vdd=5", 5, 1000), "vdd-assumed"));
    ck_assert_ptr_null(finding(play_pulse("bu97981kv", 5, 1000), "vdd-assumed"));
}

TEST(the_limit_follows_a_recorded_vdd_to_the_end_of_the_capture)
{
    put("a.vcd", PINS VDD BODY "r5 a r5 v #2000 r4.5 v #9000\n");
    ck_assert_ptr_null(finding(play_file("bu9795zks2", scratch("a.vcd")), "overvoltage"));
    put("a.vcd", PINS VDD BODY "r5 a r5 v #2000 r4.3 v #9000\n");
    assert_has(message(play_file("bu9795zks2", scratch("a.vcd")), "overvoltage"), "At 2 us");
}

/* Half a volt of noise either way, then a level. It is long enough to be read in a thread. */
TEST_EACH(noise_is_no_error_and_hides_none, 2)
{
    FILE *const file = fopen(scratch("a.csv"), "w");
    uint64_t seed = 1;

    fputs("Time [s],SCE,SCL,SDI\n", file);
    for (int i = 0; i < 50000; i++) {
        const double volts = i > 49000 && _i == 1 ? -1.5 : 0;
        fprintf(file, "%.6f,%.2f,0,0\n", i * 1e-6, volts + random_next(&seed) % 101 / 100.0 - 0.5);
    }
    fclose(file);
    ck_assert_int_eq(finding(play_file("bu91510kv", scratch("a.csv")), "overvoltage") != NULL, _i);
}

TEST(a_negative_supply_reaches_the_chip_and_a_written_vcd)
{
    static feed feed;
    static input_event room[FEED_ROOM];
    chip_setup setup = {.part = play("bu9795zks2", "C8\n")->part};
    segsim_error error;
    feed_batch batch;

    put("a.vcd", PINS VDD "$var real 1 w VLCD $end " BODY "r0 a r-0.25 v r-2 w #9000\n");
    ck_assert(trace_open(&feed.trace, scratch("a.vcd"), &(trace_options){0}, &error));
    ck_assert(feed_connect(&feed, &(feed_options){0}, &setup) && feed_next(&feed, room, &batch));
    ck_assert(room[0].kind == EVENT_VDD && (int32_t)room[0].value == -250000);
    ck_assert(room[1].kind == EVENT_VLCD && (int32_t)room[1].value == -2000000);
    feed_close(&feed);
    expect_exit(0, "$S run --chip bu9795zks2 --allow '*' $T/a.vcd --vcd $T/b.vcd");
    assert_has(slurp(scratch("b.vcd")), "\nr-2 ");
    assert_lacks(slurp(scratch("b.vcd")), "\nr-0.25 ");
}

/* A pin, a value at its limit, one past it, and the limit as it is named. */
static const char *const quantity_limits[][4] = {
    {"VDD", "100", "100.01", "limit of 100 V"},
    {"VLCD", "-100", "-100.01", "limit of 100 V"},
    {"VDD", "0", "inf", "limit of 100 V"},
    {"OSCIN_HZ", "40000000", "40000010", "limit of 0 to 40 MHz"},
    {"OSCIN_HZ", "0", "-1", "limit of 0 to 40 MHz"},
};

TEST_EACH(a_supply_or_clock_past_its_limit_is_refused, COUNT_OF(quantity_limits))
{
    const char *const *const row = quantity_limits[_i];

    put("a.vcd", format(PINS "$var real 1 v %s $end " BODY "r0 a #5 r%s v #9\n", row[0], row[1]));
    expect_exit(0, "$S run --chip bu9795zks2 --allow '*' $T/a.vcd");
    put("a.vcd", format(PINS "$var real 1 v %s $end " BODY "r0 a #5 r%s v #9\n", row[0], row[2]));
    const char *const said = expect_exit(2, "$S run --chip bu9795zks2 $T/a.vcd").err;
    assert_has(said, "a.vcd: at 5 ns");
    assert_has(said, row[3]);
}
