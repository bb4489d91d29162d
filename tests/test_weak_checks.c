/* A check that cannot fail is reported, and a scenario that passes still shows its warnings. */
#include "tests/support.h"

/* It draws no warning: a GPO, a PWM port and a dark glass. */
static const char *scenario_with(const char *rest, bool strict)
{
    put("a.bus", "frame P=2 PG2=1 S6=1000 W1=128 KM=0 SC=0 BU=0\nwait 10ms\n");
    return put("a.segsim.json", format("{\"format\": 1, \"chip\": \"bu97601fv\", \"input\": "
                                       "\"a.bus\", \"until\": \"100ms\", \"strict\": %s,\n%s}",
                                       strict ? "true" : "false", rest));
}

/* Each with the nearest check that can fail. */
static const struct {
    const char *weak, *sound, *says;
} checks[] = {
    {"'expect': [{'lit': []}]", "'expect': [{'dark': ['S8.COM1']}]",
     "line 2: \"lit\" names nothing"},
    {"'expect': [{'dark': []}]", "'expect': [{'key_read': []}]", "\"dark\" names nothing"},
    {"'expect': [{'text': {}}]", "'comment': ''", "\"text\" names nothing"},
    {"'expect': [{'pins': {}}]", "'expect': [{'pins': {'P2': 'high'}}]", "\"pins\" names nothing"},
    {"'expect': [{'pwm': {}}]", "'expect': [{'pwm': {'P1': {'duty': 0.5}}}]",
     "\"pwm\" names nothing"},
    {"'expect': []", "'comment': ''", "\"expect\" names nothing"},
    {"'expect': [{'pwm': {'P1': {'duty': 0.25, 'tolerance': 0.75}}}]",
     "'expect': [{'pwm': {'P1': {'duty': 0.25, 'tolerance': 0.74}}}]", "every duty"},
    {"'expect': [{'at': '5ms', 'since': '6ms', 'key_read': []}]",
     "'expect': [{'at': '5ms', 'since': '4.9ms', 'key_read': []}]", "from 6 ms to 5 ms"},
    {"'expect': [{'at': '5ms', 'key_read': []}, {'at': '5ms', 'key_read': []}]",
     "'expect': [{'at': '5ms', 'key_read': []}, {'key_read': []}]", "from 5 ms to 5 ms"},
    {"'findings': {'absent': []}", "'findings': {'present': [], 'absent': ['flicker']}",
     "\"absent\" names nothing"},
    {"'allow': '*'", "'allow': '*', 'findings': {'absent': ['flicker']}", "allows every finding"},
    {"'golden': {}", "'golden': {'png': 'g.png'}", "no waveform is compared"},
    {"'golden': {'png': 'g.png', 'signals': 'S*'}", "'golden': {'vcd': 'g.vcd', 'signals': 'S*'}",
     "no waveform"},
    {"'golden': {'vcd': 'g.vcd', 'from': '60ms', 'time-tolerance': '40ms'}",
     "'golden': {'vcd': 'g.vcd', 'from': '60ms', 'time-tolerance': '39ms'}", "as long as all"},
    {"'golden': {'vcd': 'g.vcd', 'volt-tolerance': 5}",
     "'golden': {'vcd': 'g.vcd', 'volt-tolerance': 4.9}", "every voltage"},
};

static const char *with_double_quotes(const char *text)
{
    char *const copy = format("%s", text);

    for (char *quote = copy; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    return copy;
}

TEST_EACH(a_check_that_cannot_fail_is_a_warning_that_fails_only_a_strict_scenario, COUNT_OF(checks))
{
    const char *const weak = with_double_quotes(checks[_i].weak);
    const char *const out = expect_exit(0, "$S test --update %s", scenario_with(weak, false)).out;

    assert_has(out, checks[_i].says);
    assert_has(out, "cannot fail");
    assert_has(expect_exit(1, "$S test %s", scenario_with(weak, true)).out, "cannot fail");
    assert_lacks(expect_exit(0, "$S test --update %s",
                             scenario_with(with_double_quotes(checks[_i].sound), true))
                     .out,
                 "cannot fail");
}

TEST(a_passing_scenario_shows_the_warnings_that_it_does_not_allow)
{
    const char *const head = "{\"format\": 1, \"chip\": \"bu9795afv\", \"input\": \"a.bus\"";

    put("a.bus", "EA\nE0\n");
    put("a.segsim.json", format("%s}", head));
    assert_has(expect_exit(0, "$S test --junit $T/r.xml $T").out, "warning unknown-command: At ");
    assert_has(expect_exit(0, "xmllint --xpath 'string(//system-out)' $T/r.xml").out,
               "unknown-command");
    put("a.segsim.json", format("%s, \"allow\": \"unknown-*\"}", head));
    assert_lacks(expect_exit(0, "$S test $T").out, "warning");
}

TEST(a_path_with_no_scenario_is_named_among_others)
{
    scenario_with("\"comment\": \"\"", false);
    assert_has(expect_exit(0, "cd $T; mkdir none; $S test none a.segsim.json").err,
               "was found in none");
}

/* BU97981's GPO swings to VLCD. With VDD at 3.3 V, high begins at 1.98 V. */
static const struct {
    const char *vlcd;
    int status;
} levels[] = {{"0.04", 1}, {"1.97", 1}, {"1.98", 0}, {"5", 0}};

TEST_EACH(high_needs_a_level_that_an_input_could_take_for_high, COUNT_OF(levels))
{
    put("a.bus", "92 88 01 9A 01\n");
    put("a.segsim.json", format("{\"format\": 1, \"chip\": \"bu97981kv\", \"input\": \"a.bus\", "
                                "\"vlcd\": %s, \"expect\": [{\"pins\": {\"GPO1\": \"high\"}}]}",
                                levels[_i].vlcd));
    expect_exit(levels[_i].status, "$S test $T");
}

static const struct {
    const char *value, *says;
} json_limits[] = {
    {"\"a\\u0000b\"", ":2: a string may not hold \\u0000"},
    {"{\"a\\u0000\": 1}", ":2: a string may not hold \\u0000"},
    {"\"a\\\\u0000b\"", NULL},
};

TEST_EACH(a_string_that_would_be_cut_short_is_refused, COUNT_OF(json_limits))
{
    const char *const says = json_limits[_i].says;
    const char *const path = scenario_with(format("\"comment\": %s", json_limits[_i].value), false);

    assert_has(expect_exit(says ? 2 : 0, "$S test %s", path).err, says ? says : "");
}

TEST(json_that_nests_too_deep_is_told_the_limit)
{
    for (int depth = 999; depth <= 1000; depth++) { /* within the scenario's own braces */
        const outcome outcome = shell(
            "$S test %s",
            scenario_with(format("\"comment\": %s%s", repeated("[", depth), repeated("]", depth)),
                          false));
        ck_assert_int_eq(outcome.status, depth == 999 ? 0 : 2);
        ck_assert_int_eq(strstr(outcome.err, "deeper than the limit of 1000") != NULL,
                         depth == 1000);
    }
}
