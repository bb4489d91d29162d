/* What each expectation of docs/scenarios.md lets pass, on both sides of its limit. */
#include "tests/scenarios.h"

static const verdict verdicts[] = {
    {.keys = "'expect': [{'at': '5ms', 'lit': ['SEG0.COM0'], 'dark': ['SEG1.COM0'], "
             "'pins': {'GPO1': '5V', 'PWMOUT': 'low'}}]",
     .status = 0,
     .says = "ok"},
    {.keys = "'expect': [{'at': '1us', 'lit': ['SEG0.COM0']}]",
     .status = 1,
     .says = "line 2: at 1 us SEG0.COM0 should be lit, but is dark"},
    {.keys = "'expect': [{'dark': ['SEG2.COM0']}]",
     .status = 1,
     .says = "should be dark, but is unknown"},
    {.keys = "'vlcd': 4.5, 'expect': [{'at': '2s', 'pins': {'SEG45': 5}}]",
     .status = 1,
     .says = "should be 5 V, but is 4.5 V"},
    {.keys = "'expect': [{'pwm': {'LED1': {'frequency_hz': 161}}}]",
     .status = 1,
     .says = "should run at 161 Hz, but runs at 160.63 Hz"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.25, 'tolerance': 0.001}}}]",
     .status = 0,
     .says = "ok"},
    {.keys = "'expect': [{'pwm': {'SEG3': {'duty': 0}}}]", .status = 1, .says = "should be PWM"},
    {.keys = "'findings': {'absent': ['ram-*']}",
     .status = 1,
     .says = "ram-unwritten must not occur"},
    {.keys = "'findings': {'present': ['flicker']}", .status = 1, .says = "flicker must occur"},
    {.keys = "'vdd': '5V'", .status = 1, .says = "error overvoltage"},
    {.keys = "'vdd': 5, 'allow': ['overvoltage']", .status = 0, .says = "ok"},
    {.keys = "'vdd': 5, 'findings': {'present': ['overvoltage']}", .status = 0, .says = "ok"},
    {.keys = "'strict': true", .status = 1, .says = "warning ram-unwritten"},
    {.keys = "'map': {'CSB': '!CSB'}, 'findings': {'present': ['no-traffic']}",
     .status = 0,
     .says = "ok"},
    {.keys = "'golden': {'vcd': 'none.vcd'}", .status = 1, .says = "none.vcd is missing"},
    {.keys = "'golden': {'png': 'a.bus'}", .status = 2, .says = "this is the scenario's input"},
    {.keys = "'golden': {'vcd': 'a.bus'}", .status = 2, .says = "this is the scenario's input"},
    {.keys = "'expcet': []", .status = 2, .says = ":2: unknown key \"expcet\""},
    {.keys = "'expect': [{'at': '1ms'}]", .status = 2, .says = "checks nothing"},
    {.keys = "'expect': [{'at': 5, 'lit': []}]", .status = 2, .says = "a time with its unit"},
    {.keys = "'expect': [{'lit': ['SEG99.COM0']}]",
     .status = 2,
     .says = "\"SEG99.COM0\" is no pixel"},
    {.keys = "'expect': [{'text': {'top': '1'}}]", .status = 2, .says = "no field \"top\""},
    {.keys = "'until': '1ms', 'expect': [{'at': '2ms', 'lit': []}]",
     .status = 2,
     .says = "never be checked"},
};

TEST_EACH(each_kind_of_expectation_passes_fails_or_is_refused, COUNT_OF(verdicts))
{
    expect_verdict("bu97981kv", LIT_SCRIPT, &verdicts[_i]);
}

static const verdict levels[] = {
    /* GPO1 is at VLCD, which is 5 V. */
    {.keys = "'expect': [{'pins': {'GPO1': 5.01}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'pins': {'GPO1': 4.99}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'pins': {'GPO1': 5.011}}]",
     .status = 1,
     .says = "GPO1 should be 5.011 V, but is 5 V"},
    {.keys = "'expect': [{'pins': {'GPO1': 4.989}}]",
     .status = 1,
     .says = "GPO1 should be 4.989 V, but is 5 V"},
    {.keys = "'expect': [{'pins': {'GPO1': 'high'}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'pins': {'GPO1': 'low'}}]",
     .status = 1,
     .says = "should be low, but is 5 V"},
    {.keys = "'expect': [{'pins': {'GPO1': 'z'}}]", .status = 1, .says = "should be z, but is 5 V"},
    {.keys = "'expect': [{'pins': {'GPO1': 'x'}}]", .status = 1, .says = "should be x, but is 5 V"},
    {.keys = "'expect': [{'pins': {'PWMOUT': 'high'}}]",
     .status = 1,
     .says = "should be high, but is 0 V"},
    /* SEG2 shows unwritten RAM. */
    {.keys = "'expect': [{'pins': {'SEG2': 'x'}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'pins': {'SEG2': 'z'}}]", .status = 1, .says = "should be z, but is x"},
    {.keys = "'expect': [{'pins': {'SEG2': 'low'}}]",
     .status = 1,
     .says = "should be low, but is x"},
    {.keys = "'expect': [{'pins': {'SEG2': 'high'}}]",
     .status = 1,
     .says = "should be high, but is x"},
    {.keys = "'expect': [{'pins': {'SEG2': 0}}]", .status = 1, .says = "should be 0 V, but is x"},
    /* LED1 is open drain, and floats for the last three quarters of its 6.2 ms. */
    {.keys = "'expect': [{'at': '4ms', 'pins': {'LED1': 'z'}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'at': '4ms', 'pins': {'LED1': 'x'}}]",
     .status = 1,
     .says = "should be x, but is z"},
    {.keys = "'expect': [{'at': '4ms', 'pins': {'LED1': 'low'}}]",
     .status = 1,
     .says = "should be low, but is z"},
    {.keys = "'expect': [{'at': '4ms', 'pins': {'LED1': 'high'}}]",
     .status = 1,
     .says = "should be high, but is z"},
};

TEST_EACH(a_pin_is_within_10_mv_or_in_just_the_state_named, COUNT_OF(levels))
{
    expect_verdict("bu97981kv", LIT_SCRIPT, &levels[_i]);
}

static const verdict pwms[] = {
    /* The duty is 64/255, or 0.25098. */
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.25107}}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.25089}}}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.25109}}}]",
     .status = 1,
     .says = "should have a duty of 25.11%"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.25087}}}]",
     .status = 1,
     .says = "should have a duty of 25.09%"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0}}}]",
     .status = 1,
     .says = "should have a duty of 0.00%"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.26, 'tolerance': 0.0091}}}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'pwm': {'LED1': {'duty': 0.26, 'tolerance': 0.009}}}]",
     .status = 1,
     .says = "should have a duty of 26.00%"},
    /* The frequency is 160.627 Hz. */
    {.keys = "'expect': [{'pwm': {'LED1': {'frequency_hz': 160.78}}}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'pwm': {'LED1': {'frequency_hz': 160.47}}}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'pwm': {'LED1': {'frequency_hz': 160.8}}}]",
     .status = 1,
     .says = "should run at 160.8 Hz"},
    {.keys = "'expect': [{'pwm': {'LED1': {'frequency_hz': 160.46}}}]",
     .status = 1,
     .says = "should run at 160.46 Hz"},
    {.keys = "'expect': [{'pwm': {'LED1': {'frequency_hz': 0}}}]",
     .status = 1,
     .says = "should run at 0 Hz"},
};

TEST_EACH(a_duty_is_within_its_tolerance_and_a_frequency_within_a_thousandth, COUNT_OF(pwms))
{
    expect_verdict("bu97981kv", LIT_SCRIPT, &pwms[_i]);
}

/* Keys 3 and 7 are read at 40 ms, and key 5 at 120 ms. A read at 90 ms comes while SDO is high. */
#define KEY_SCRIPT                                                                                \
    "frame KM=0 BU=0 SC=0\nwait 10ms\npress 3 7\nwait 30ms\nread\nrelease 3 7\nwait 50ms\nread\n" \
    "press 5\nwait 30ms\nread\nrelease 5\n"

static const verdict key_reads[] = {
    {.keys = "'expect': [{'at': '50ms', 'key_read': [7, 3]}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3, 8]}]",
     .status = 1,
     .says = "should have read KD3 KD8, but it read KD3 KD7"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3]}]",
     .status = 1,
     .says = "should have read KD3, but"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3, 7, 8]}]",
     .status = 1,
     .says = "should have read KD3 KD7 KD8, but"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': []}]",
     .status = 1,
     .says = "but it read KD3 KD7"},
    {.keys = "'expect': [{'at': '30ms', 'key_read': []}]", .status = 0, .says = "1 passed"},
    /* The last valid read counts. */
    {.keys = "'expect': [{'at': '100ms', 'key_read': [3, 7]}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'key_read': [5]}]", .status = 0, .says = "1 passed"},
    {.keys = "'expect': [{'key_read': [3, 7]}]", .status = 1, .says = "but it read KD5"},
    /* A read serves one expectation, unless the next says since when. */
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3, 7]}, {'at': '60ms', 'key_read': []}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3, 7]}, {'at': '60ms', 'key_read': [3, 7]}]",
     .status = 1,
     .says = "but it read nothing"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3, 7]}, {'at': '60ms', 'key_read': [3, 7], "
             "'since': '1ms'}]",
     .status = 0,
     .says = "1 passed"},
    /* The previous expectation is the one before in time. At one instant, the file decides. */
    {.keys = "'expect': [{'at': '60ms', 'key_read': []}, {'at': '50ms', 'key_read': [3, 7]}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'at': '50ms', 'key_read': [3, 7]}, {'at': '50ms', 'key_read': []}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'at': '1ms', 'key_read': [20]}]",
     .status = 1,
     .says = "should have read KD20"},
    {.keys = "'expect': [{'at': '1ms', 'key_read': [21]}]",
     .status = 2,
     .says = "a key is a number from 1 to 20"},
    {.keys = "'expect': [{'at': '1ms', 'key_read': [0]}]",
     .status = 2,
     .says = "a key is a number from 1 to 20"},
    {.keys = "'expect': [{'key_read': 3}]", .status = 2, .says = "\"key_read\" must be"},
};

TEST_EACH(a_key_read_gives_just_the_keys_named, COUNT_OF(key_reads))
{
    expect_verdict("bu97601fv", KEY_SCRIPT, &key_reads[_i]);
}

TEST(a_read_counts_at_its_instant_but_not_since_then)
{
    const long long read_ps = play("bu97601fv", KEY_SCRIPT)->transfer_ps[4];
    const char *const keys = "'expect': [{'since': '%lldps', 'at': '%lldps', 'key_read': [3, 7]}]";

    put_scenario("bu97601fv", KEY_SCRIPT, format(keys, read_ps - 1, read_ps));
    expect_exit(0, "$S test $T");
    put_scenario("bu97601fv", KEY_SCRIPT, format(keys, 0LL, read_ps - 1));
    assert_has(expect_exit(1, "$S test $T").out, "comes 0.001 ns late");
    put_scenario("bu97601fv", KEY_SCRIPT, format(keys, read_ps, read_ps + 1));
    assert_has(expect_exit(1, "$S test $T").out, "it read nothing");
}

static const verdict instants[] = {
    /* The display is off at 1 us, and on at 5 ms. */
    {.keys = "'expect': [{'lit': ['SEG0.COM0']}, {'at': '5ms', 'lit': ['SEG0.COM0']}, {'at': "
             "'1us', 'dark': ['SEG0.COM0']}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'expect': [{'at': '5ms', 'lit': ['SEG0.COM0']}, {'at': '1us', 'lit': ['SEG0.COM0']}]",
     .status = 1,
     .says = "at 1 us SEG0.COM0 should be lit"},
    {.keys = "'until': '5ms', 'expect': [{'at': '5ms', 'lit': ['SEG0.COM0']}]",
     .status = 0,
     .says = "1 passed"},
    {.keys = "'until': '5ms', 'expect': [{'at': '5.000001ms', 'lit': ['SEG0.COM0']}]",
     .status = 2,
     .says = "never be checked"},
};

TEST_EACH(each_expectation_is_checked_at_its_instant_whatever_its_place, COUNT_OF(instants))
{
    expect_verdict("bu97981kv", LIT_SCRIPT, &instants[_i]);
}

TEST(a_failure_leaves_the_second_before_the_first_unmet_expectation)
{
    put_scenario(
        "bu97981kv", LIT_SCRIPT,
        "'expect': [{'at': '1.5s', 'dark': ['SEG0.COM0']}, {'at': '2s', 'dark': ['SEG0.COM0']}]");
    expect_exit(1, "$S test $T");
    ck_assert_str_eq(expect_exit(0, "grep '^#' $T/a.failed/actual.vcd | sed -n '1p; $p'").out,
                     "#500000000\n#1500000000\n");
}

/* docs/limits.md */
TEST(a_scenario_has_at_most_100000_expectations)
{
    const char *const keys = "'expect': [%s{'lit': []}]";

    put_scenario("bu9795zks2", "EA\n", format(keys, repeated("{'lit': []},", 99999)));
    expect_exit(0, "$S test $T");
    put_scenario("bu9795zks2", "EA\n", format(keys, repeated("{'lit': []},", 100000)));
    assert_has(expect_exit(2, "$S test $T").err, "at most 100000 expectations");
}

static const struct {
    const char *keys, *says;
} mistakes[] = {
    {"'expect': [{'text': {'top': 1}}]", "\"top\" must be"},
    {"'expect': [{'lit': 'SEG0.COM0'}]", "\"lit\" must be"},
    {"'expect': [{'lit': [1]}]", "expected a string"},
    {"'expect': [{'pins': {'SEG99': 0}}]", "no output \"SEG99\""},
    {"'expect': [{'pins': {'SEG0': 'up'}}]", "a pin's level is a voltage"},
    {"'expect': [{'pwm': {'LED1': {'duty': 1.01}}}]", "from 0 to 1"},
    {"'expect': [{'pwm': {'LED1': {'tolerance': 0.1}}}]", "give \"duty\""},
    {"'expect': [{'key_read': []}]", "has no key scan"},
    {"'expect': [{'since': '1ms', 'lit': []}]", "\"since\" goes with \"key_read\""},
    {"'expect': {}", "\"expect\" must be"},
    {"'vdd': []", "\"vdd\" must be a string, a number"},
    {"'allow': ['flicker', 'flutter']", "flutter"},
    {"'findings': {'absent': 'flicker'}", "\"absent\" must be"},
    {"'findings': {'absent': [1]}", "expected a string"},
    {"'findings': {'present': ['flutter']}", "no finding has the code 'flutter'"},
    {"'golden': {'vcd': 1}", "\"vcd\" must be"},
    {"'golden': {'png': '-'}", "\"png\" must name a file"},
    {"'golden': {'signals': []}", "\"signals\" must be"},
    {"'golden': {'from': 'soon'}", "from: expected a time"},
    {"'golden': {'volt-tolerance': 'some'}", "expected a voltage"},
};

TEST_EACH(a_mistake_in_the_file_is_refused_with_its_line, COUNT_OF(mistakes))
{
    put_scenario("bu97981kv", LIT_SCRIPT, mistakes[_i].keys);
    const char *const complaint = expect_exit(2, "$S test $T").err;
    assert_has(complaint, "a.segsim.json:2: ");
    assert_has(complaint, mistakes[_i].says);
}
