/* The oscillator's tolerance: --corner, a scenario's corners, and an --osc that no chip has. */
#include "tests/support.h"

#define BU9795_ON "EA C8\n"
#define BU97981_ON "92 81 08\n"
#define SCE_ON "frame SC=0 BU=0\n"

/* The frame rates of the datasheets' tables, or their oscillators over the divider at reset. */
static const struct {
    const char *options, *script;
    double slow_hz, typical_hz, fast_hz;
} rates[] = {
    {"bu9795zks2", BU9795_ON, 56, 80, 104},
    {"bu97981kv vdd=2.5", BU97981_ON, 51.2, 64, 73},
    {"bu97981kv vdd=2.499", BU97981_ON, 45, 64, 64},
    {"bu97981kv", "set VDD 2V\n" BU97981_ON, 45, 64, 64},
    {"bu91510kv", SCE_ON, 255e3 / 6144, 300e3 / 6144, 345e3 / 6144},
    {"bu91510kv vdd=4.9", SCE_ON, 150e3 / 6144, 300e3 / 6144, 360e3 / 6144},
    {"bu97601fv", SCE_ON, 45, 50, 55},
    {"bu97601fv vdd=5.1", SCE_ON, 30, 50, 60},
};

TEST_EACH(a_corner_is_the_datasheets_limit_at_the_runs_supply, COUNT_OF(rates))
{
    const double wanted_hz[] = {rates[_i].slow_hz, rates[_i].typical_hz, rates[_i].fast_hz};
    const char *const names[] = {"slow", "typical", "fast"};

    for (int i = 0; i < 3; i++) {
        const rig *const rig =
            play(format("%s corner=%s", rates[_i].options, names[i]), rates[_i].script);
        ck_assert_double_eq_tol(rig->result.status.frame_millihertz / 1e3, wanted_hz[i], 0.001);
        ck_assert_ptr_null(finding(rig, "oscillator-range"));
    }
}

static const struct {
    const char *options;
    bool outside;
} oscillators[] = {
    {"bu9795zks2 osc=28672", false},         {"bu9795zks2 osc=28671", true},
    {"bu9795zks2 osc=53248", false},         {"bu9795zks2 osc=53249", true},
    {"bu91510kv osc=200kHz vdd=3.3", false}, {"bu91510kv osc=200kHz", true},
};

TEST_EACH(an_oscillator_outside_the_datasheet_is_noted, COUNT_OF(oscillators))
{
    ck_assert_int_eq(finding(play(oscillators[_i].options, "wait 1ms\n"), "oscillator-range") !=
                         NULL,
                     oscillators[_i].outside);
}

TEST(bu97981s_oscillator_is_twice_its_datasheets_osc)
{
    assert_has(message(play("bu97981kv osc=20.48kHz", BU97981_ON), "oscillator-range"),
               "typically at 40.96 kHz. That is twice");
}

TEST(a_frame_rate_that_flickers_only_on_a_slow_chip_is_caught)
{
    ck_assert_str_eq(codes(play("bu91510kv vdd=3.3", SCE_ON)), "");
    ck_assert_str_eq(codes(play("bu91510kv vdd=3.3 corner=slow", SCE_ON)), "flicker");
    assert_has(message(play("bu91510kv vdd=3.3 corner=slow", SCE_ON), "flicker"), "slow corner");
    assert_lacks(message(play("bu91510kv vdd=3.3 osc=150kHz", SCE_ON), "flicker"), "corner");
}

/* A scan takes 9904 clocks: 16.5 ms at 600 kHz, and 18.3 ms at 540 kHz. */
static const char *key_scenario(const char *wait, const char *corner)
{
    put("a.bus", format("frame KM=0 SC=0 BU=0\npress 3\nwait %s\nread\nrelease 3\n", wait));
    return put(
        "a.segsim.json",
        format("{\"format\": 1, \"chip\": \"bu97601fv\", \"input\": \"a.bus\", \"corner\": %s, "
               "\"expect\": [{\"key_read\": [3]}], \"golden\": {\"vcd\": \"g.vcd\"}}",
               corner));
}

TEST(a_scenario_runs_at_each_corner_and_keeps_its_typical_golden)
{
    expect_exit(0, "$S test --update %s", key_scenario("17ms", "\"typical\""));
    const char *const out =
        expect_exit(1, "$S test %s", key_scenario("17ms", "[\"slow\", \"typical\", \"fast\"]")).out;
    assert_has(out, "At the slow corner:\n    line 1: by ");
    assert_lacks(out, "At the typical");
    assert_lacks(out, "At the fast");

    expect_exit(1, "cp $T/g.vcd $T/old; $S test --update %s",
                key_scenario("18ms", "[\"typical\", \"slow\"]"));
    expect_exit(0, "cmp $T/g.vcd $T/old");
    expect_exit(0, "$S test --update %s",
                key_scenario("19ms", "[\"fast\", \"slow\", \"typical\"]"));
    expect_exit(0, "$S test %s", key_scenario("19ms", "\"typical\""));
    assert_has(expect_exit(1, "$S test %s", key_scenario("19ms", "\"slow\"")).out,
               "The waveform differs");
}

/* A frame takes 20.5 ms, and 24.1 ms on the slowest oscillator. BU is set just after one begins. */
static const char *rest_scenario(const char *at)
{
    put("a.bus", "frame SC=0 BU=0\nframe DD=00 BU=1\nwait 30ms\n");
    return put("a.segsim.json",
               format("{\"format\": 1, \"chip\": \"bu91510kv\", \"input\": \"a.bus\", \"corner\": "
                      "[\"typical\", \"slow\"], \"expect\": [{\"at\": \"%s\", \"pins\": {\"COM1\": "
                      "\"low\", \"COM2\": \"low\"}}]}",
                      at));
}

TEST(a_wait_after_bu_that_only_a_typical_chip_meets_is_caught)
{
    const char *const out = expect_exit(1, "$S test %s", rest_scenario("22ms")).out;

    assert_has(out, "At the slow corner");
    assert_lacks(out, "At the typical");
    expect_exit(0, "$S test %s", rest_scenario("26ms"));
}

static const char *const bad_corners[][2] = {
    {"[]", "lists none"},
    {"[\"slow\", \"SLOW\"]", "given twice"},
    {"\"hot\"", "expected slow, typical or fast"},
    {"[\"typical\", \"slow\"], \"osc\": 600000", ":1: \"osc\" and \"corner\" both"},
};

TEST_EACH(a_bad_list_of_corners_is_refused, COUNT_OF(bad_corners))
{
    assert_has(expect_exit(2, "$S test %s", key_scenario("19ms", bad_corners[_i][0])).err,
               bad_corners[_i][1]);
}

TEST(a_run_names_its_corner_and_saves_it)
{
    const char *const run =
        format("$S run --chip bu9795zks2 --corner slow %s", put("a.bus", BU9795_ON));

    assert_has(expect_exit(0, "%s --save-scenario $T/a.segsim.json", run).out,
               "slow corner: display on");
    ck_assert_str_eq(text_at(parse(slurp(scratch("a.segsim.json"))), "corner"), "slow");
    ck_assert_str_eq(text_at(parse(expect_exit(0, "%s --json", run).out), "corner"), "slow");
    ck_assert_double_eq(number_at(parse(expect_exit(0, "%s --json", run).out), "oscillator_hz"),
                        56 * 512);
    assert_has(expect_exit(2, "%s --osc 40kHz", run).err, "give one of them");
}
