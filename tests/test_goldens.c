/* Goldens: what fails them, what rewrites them, and what a program without its modules can do. */
#include "tests/scenarios.h"

/* Writes a scenario's goldens, and then edits its script. */
static void record_and_edit(const char *keys, const char *edit)
{
    put_scenario("bu97981kv", LIT_SCRIPT, keys);
    expect_exit(0, "$S test --update $T && sed -i '%s' $T/a.bus", edit);
}

static const char *const picture_changes[][2] = {
    {"s/A0 80/A0 81/", "now lit: SEG1.COM3\n"},
    {"s/A0 80/A0 00/", "no longer lit: SEG0.COM0\n"},
    {"s/A0 80/A0 8/", "now unknown: SEG1.COM0"},
    {"s/A0 80/A0 80 0/", "no longer unknown: SEG2.COM0"},
};

TEST_EACH(a_picture_alone_fails_on_any_change_of_a_pixel, COUNT_OF(picture_changes))
{
    record_and_edit(PNG_GOLDEN, picture_changes[_i][0]);
    const char *const out = expect_exit(1, "$S test $T").out;
    assert_has(out, "The picture differs");
    assert_has(out, picture_changes[_i][1]);
    assert_has(expect_exit(0, "$S test --update $T && $S test $T").out, picture_changes[_i][1]);
}

TEST(a_picture_holds_only_the_pixels_of_the_panel)
{
    put_json("p.json", "{'format': 1, 'elements': [{'type': 'dot', 'pixel': 'SEG0.COM0'}]}");
    record_and_edit("'panel': 'p.json', " PNG_GOLDEN, "s/A0 80/A0 FF FF/");
    expect_exit(0, "$S test $T");
    expect_exit(1, "sed -i 's/A0 FF/A0 7F/' $T/a.bus; $S test $T");
}

static const char *const other_failures[] = {
    "'strict': true",
    "'findings': {'absent': ['ram-unwritten']}",
    "'findings': {'present': ['flicker']}",
};

TEST_EACH(update_writes_nothing_for_a_scenario_that_fails_on_a_finding, COUNT_OF(other_failures))
{
    put_scenario("bu97981kv", LIT_SCRIPT,
                 format("%s, 'golden': {'vcd': 'g.vcd', 'png': 'g.png'}", other_failures[_i]));
    assert_has(expect_exit(1, "$S test --update $T").out, "not updated");
    expect_exit(0, "test ! -e $T/g.vcd && test ! -e $T/g.png");
}

TEST(a_damaged_waveform_is_refused_until_it_is_updated)
{
    record_and_edit(VCD_GOLDEN, "");
    assert_has(expect_exit(2, "truncate -s 40 $T/g.vcd; $S test $T").err, "g.vcd");
    assert_has(expect_exit(0, "$S test --update $T && $S test $T").out, "Updated");
}

TEST(no_waveform_is_written_for_options_that_cannot_work)
{
    put_scenario("bu97981kv", LIT_SCRIPT, "'golden': {'vcd': 'g.vcd', 'signals': 'SGE*'}");
    assert_has(expect_exit(2, "$S test --update $T").err, "SGE*");
    expect_exit(0, "test ! -e $T/g.vcd");
}

TEST(a_change_on_the_bus_alone_fails_unless_the_bus_is_left_out)
{
    record_and_edit(VCD_GOLDEN, "$a 81 08");
    const char *const out = expect_exit(1, "$S test $T").out;
    assert_has(out, "the golden sent: nothing more");
    assert_has(out, "no output differs");
    expect_exit(0,
                "sed -i 's/\"vcd\"/\"signals\": \"SEG*,COM*\", &/' $T/a.segsim.json; $S test $T");
}

TEST(with_the_bus_left_out_a_late_command_is_still_named)
{
    record_and_edit("'golden': {'vcd': 'g.vcd', 'signals': 'SEG*,COM*'}", "s/^81/wait 2ms\\n&/");
    const char *const out = expect_exit(1, "$S test $T").out;
    assert_has(out, "MODESET");
    assert_has(out, "comes 2 ms late");
}

TEST(a_signal_that_the_golden_lacks_is_a_difference)
{
    record_and_edit(VCD_GOLDEN, "");
    assert_has(expect_exit(1, "sed -i 's/ SEG7 / other /' $T/g.vcd; $S test $T").out,
               "missing from the golden");
}

TEST(only_the_first_100_differing_signals_are_listed)
{
    record_and_edit(VCD_GOLDEN, "");
    for (int count = 100; count <= 101; count++) {
        const char *const out =
            expect_exit(
                1,
                "cd $T; { seq -f '$var wire 1 zzz extra%%g $end' %d; cat g.vcd; } >more.vcd; "
                "$S diff more.vcd g.vcd",
                count)
                .out;
        ck_assert((strstr(out, "and 1 more signals") != NULL) == (count == 101));
    }
}

TEST(a_run_that_ends_before_its_golden_fails)
{
    record_and_edit("'until': '50ms', " VCD_GOLDEN, "");
    assert_has(expect_exit(1, "sed -i s/50ms/30ms/ $T/a.segsim.json; $S test $T").out,
               "The waveform differs");
}

TEST(without_the_modules_the_samples_pass)
{
    copy_program_alone();
    assert_has(expect_exit(0, "$T/bin/segsim test --artifacts $T traces/samples").out,
               "4 passed, 0 failed");
}

TEST(without_the_modules_a_failure_says_once_that_it_has_no_pictures)
{
    const char *const remark = "A picture of the failure needs the drawing module";

    copy_program_alone();
    record_and_edit("'golden': {'vcd': 'g.vcd', 'png': 'g.png'}", "s/A0 80/A0 81/");
    const char *const out = expect_exit(1, "$T/bin/segsim test $T").out;
    assert_has(out, "The picture differs");
    assert_has(out, remark);
    assert_lacks(strstr(out, remark) + 1, remark);
    ck_assert_str_eq(expect_exit(0, "ls $T/a.failed").out, "actual.vcd\n");
}

TEST(without_the_modules_a_picture_cannot_be_updated)
{
    copy_program_alone();
    record_and_edit(PNG_GOLDEN, "s/A0 80/A0 81/");
    const outcome outcome = expect_exit(2, "cp $T/g.png $T/before; $T/bin/segsim test --update $T");
    assert_has(outcome.err, "g.png needs the drawing module");
    assert_has(outcome.err, "build it with Cairo");
    assert_lacks(outcome.err, "Updated");
    expect_exit(0, "cmp $T/g.png $T/before");
}

TEST(without_the_modules_a_saved_scenario_has_no_picture_golden)
{
    copy_program_alone();
    assert_has(expect_exit(0, "$T/bin/segsim run --chip bu9795afv traces/samples/thermometer.bus "
                              "--save-scenario $T/a.segsim.json")
                   .err,
               "no picture golden");
    const cJSON *const json = parse(slurp(scratch("a.segsim.json")));
    ck_assert_str_eq(text_at(json, "golden/vcd"), "a.golden.vcd.gz");
    ck_assert_ptr_null(at(json, "golden/png"));
    expect_exit(0, "test ! -e $T/a.golden.png && $T/bin/segsim test $T && $S test $T");
}
