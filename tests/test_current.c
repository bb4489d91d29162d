/* The time in each power state, and the supply current. The figures are the datasheets'. */
#include "tests/support.h"

#define NONE (-1)

static const cJSON *power_of(const char *options, const char *script)
{
    return at(
        parse(shell("$S run --json --until 100s --chip %s %s", options, put("a.bus", script)).out),
        "power");
}

static void assert_current(const cJSON *power, const char *path, double wanted_ua)
{
    if (wanted_ua == NONE) {
        ck_assert_msg(cJSON_IsNull(at(power, path)), "%s has a figure", path);
    } else {
        ck_assert_double_eq_tol(number_at(power, path), wanted_ua, 0.001 * wanted_ua + 0.001);
    }
}

static const struct {
    const char *chip, *script, *state;
    double typical_ua, max_ua;
} steady[] = {
    {"bu9795zks2", "EA\n", "off", NONE, 5},
    {"bu9795zks2", "EA A0 C8\n", "on", 12.5, 30},
    {"bu9795zks2", "EA A1 C8\n", "on", 20 * 0.67, 40 * 0.67},
    {"bu9795zks2", "EA A2 C8\n", "on", 20, 40},
    {"bu9795zks2", "EA A3 C8\n", "on", 20 * 1.8, 40 * 1.8},
    {"bu9795zks2", "EA C8\nset INHb 0\n", "inhibited", NONE, NONE},
    {"bu9795zks2", "set VDD 0V\n", "unpowered", 0, 0},
    {"bu9795zks2", "set VDD 0.5V\n", "unpowered", NONE, NONE},
    {"bu9795zks2", "set VDD 0V\nramp VDD 0V 3.3V 20ms\n", "unknown", NONE, NONE},
    {"bu97981kv", "92\n", "off", 3.5, 15},
    {"bu97981kv", "92 81 08\n", "on", 18, 30},
    {"bu97981kv", "92 81 09\n", "on", 18 * 1.7, 30 * 1.7},
    {"bu97981kv", "92 99 03 81 0A\n", "on", 33 * 2.7, 55 * 2.7},
    {"bu97981kv", "92 81 0B\n", "on", 18 * 5, 30 * 5},
    {"bu97981kv", "92 99 03 98 02 81 08\n", "on", 120, 178},
    {"bu97981kv", "92 98 02 81 08\n", "on", NONE, NONE},
    {"bu97981kv", "92 98 02\n", "off", NONE, NONE},
    {"bu91510kv", "frame BU=1\n", "off", NONE, 15},
    {"bu91510kv", "frame BU=1\nset INHb 0\n", "inhibited", NONE, 15},
    {"bu91510kv", "frame BU=0 DR=1\n", "on", 70, 150},
    {"bu91510kv", "frame BU=0\n", "on", 95, 200},
    {"bu97601fv", "frame BU=0 DR=1\n", "on", 100, 210},
    {"bu97601fv", "frame BU=0\n", "on", 120, 250},
    {"bu97601fv", "frame BU=0 DT=0\n", "on", NONE, NONE},
};

TEST_EACH(each_state_draws_its_datasheets_current_or_has_no_figure, COUNT_OF(steady))
{
    const cJSON *const power = power_of(steady[_i].chip, steady[_i].script);

    ck_assert_double_gt(number_at(power, format("time_ns/%s", steady[_i].state)), 99.9e9);
    assert_current(power, "average_ua/typical", steady[_i].typical_ua);
    assert_current(power, "average_ua/max", steady[_i].max_ua);
}

TEST(sleeping_three_quarters_of_the_time_shows_in_the_average)
{
    const cJSON *const power = power_of("bu97981kv", "92 81 08\nwait 25s\n81 00\n");
    const double on_ns = number_at(power, "time_ns/on");

    ck_assert_double_eq_tol(on_ns, 25e9, 16e6); /* it stops at the end of a frame */
    ck_assert_double_eq(on_ns + number_at(power, "time_ns/off"), 100e9);
    assert_current(power, "average_ua/typical", 0.25 * 18 + 0.75 * 3.5);
    assert_current(power, "average_ua/max", 0.25 * 30 + 0.75 * 15);
    assert_has(text_at(power, "figures/1/conditions"), "VDD 3.3 V, VLCD 5 V, 25 C, 64 Hz");
}

TEST(a_state_with_no_figure_is_left_out_only_while_it_is_under_one_percent)
{
    assert_current(power_of("bu9795zks2", "wait 0.99s\nEA C8\n"), "average_ua/typical", 20);
    assert_current(power_of("bu9795zks2", "wait 1.01s\nEA C8\n"), "average_ua/typical", NONE);
}

TEST(the_report_gives_each_figure_with_its_conditions)
{
    const char *const out =
        expect_exit(0, "$S run --chip bu9795zks2 --until 1s %s | tr -s ' \\n' ' '",
                    put("a.bus", "EA A3 C8\n"))
            .out;

    assert_has(out, "Average supply current: 36 uA typical, 72 uA at most.");
    assert_has(out, "display off: 5 uA at most, with no typical figure");
    assert_has(out,
               "(IDD2 at VDD 3.3 V, 25 C, normal mode, 80 Hz, 1/3 bias, line inversion; times 1.8");
    assert_has(shell("$S run --chip bu9795zks2 %s", put("a.bus", "EA C8\nset INHb 0\n")).out,
               "current: unknown");
}
