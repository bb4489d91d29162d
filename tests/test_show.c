/* `show` in scripts. */
#include "tests/glass.h"

static outcome run_script(const char *command, const char *chip, const char *pins,
                          const char *script)
{
    return shell("$S %s --chip %s --panel %s --pins %s %s", command, chip,
                 put("glass.csv", PIN_TABLE), pins, put("a.bus", script));
}

static char *text_after(const char *chip, const char *pins, const char *script)
{
    const outcome result = checked_exit(0, run_script("run --strict --json", chip, pins, script));

    return format("%s", text_at(parse(result.out), "text/main"));
}

static const char *const boards[][2] = {
    {"bu9795zks2", ON_CSB},
    {"bu9795afv", "1-4=COM0-COM3,5-12=SEG30-SEG23"},
    {"bu97981kv", ON_CSB},
    {"bu91510kv", ON_SCE},
    {"bu97601fv", "1-4=COM1-COM4,5-12=S20-S27"},
    {"lc75854", "1-4=COM1-COM4,5-12=S34-S41"},
    {"lc75824", ON_SCE},
};

TEST_EACH(one_line_is_a_whole_script_on_every_part, COUNT_OF(boards))
{
    ck_assert_str_eq(text_after(boards[_i][0], boards[_i][1], "show main \"23.4\"\n"), "23.4");
    ck_assert_str_eq(
        text_after(boards[_i][0], boards[_i][1], "show main 88:8.8\nwait 1ms\nshow main -1\n"),
        "-1");
}

/* Worked out from the table: 2 is G E D A B, 3 is G D A B C, and 4 is F G B C. */
TEST(the_bytes_follow_from_the_pin_table)
{
    ck_assert_str_eq(
        run_script("decode --raw", "bu9795zks2", ON_CSB, "show main \"23.4\"\nshow BAT on\n").out,
        format("EA\n00 00 7C 5F C6%s +0000\nC8\n07 +0111\n", repeated(" 00", 13)));
}

TEST(what_the_script_wrote_itself_is_kept)
{
    const cJSON *run =
        parse(run_script("run --json", "bu9795zks2", ON_CSB, "EA 07 11\nshow main 1\n").out);

    ck_assert_str_eq(joined(at(run, "lit"), NULL), "SEG7.COM1 SEG7.COM2 SEG7.COM3 SEG8.COM3");
    run = parse(run_script("run --json", "bu91510kv", ON_SCE,
                           "41: 01 00 00 00 00 00 00 00 01\nshow main 1\n")
                    .out);
    ck_assert_str_eq(joined(at(run, "lit"), NULL), "S1.COM1 S14.COM2 S14.COM3");
    ck_assert_int_eq(number_at(run, "registers/FC/value"), 4);
}

TEST(a_display_that_the_script_has_turned_off_stays_off)
{
    assert_has(run_script("run", "bu9795zks2", ON_CSB, "EA C0\nshow main 1\n").out,
               "display-never-on");
    assert_has(run_script("run", "bu97981kv", ON_CSB, "92 81 00\nshow main 1\n").out,
               "display-never-on");
    assert_has(run_script("run", "bu91510kv", ON_SCE, "frame BU=1\nshow main 1\n").out,
               "display-never-on");
    ck_assert_str_eq(text_after("bu91510kv", ON_SCE, "frame FC=2\nshow main 1\n"), "1");
}

TEST(the_highest_addresses_and_a_set_address_msb_are_reached)
{
    const char *const pins = "1-4=COM0-COM3,5-12=SEG27-SEG34";

    assert_has(run_script("run", "bu9795zks2", pins, "show main 12\nshow BAT on\n").out, "BAT");
    ck_assert_str_eq(text_after("bu9795zks2", pins, "show main 12\nEC\nshow main 34\n"), "34");
}

TEST(a_power_cycle_is_followed)
{
    ck_assert_str_eq(
        text_after("bu9795zks2", ON_CSB,
                   "show main 12\nset VDD off\nwait 200ms\nset VDD on\nEA\nshow BAT on\nC8\n"),
        "");
}

TEST(the_display_is_turned_on_again_after_a_reset)
{
    ck_assert_str_eq(text_after("bu9795zks2", ON_CSB, "EA C0\nEA\nshow main 34\n"), "34");
    ck_assert_str_eq(text_after("bu97981kv", ON_CSB,
                                "show main 12\nwait 1s\n81 00\nwait 1s\n92\nshow main 34\n"),
                     "34");
}

/* DISCTL's P3 and P2: 00 is 1/4 duty, 01 is 1/3 duty, and 1x is static. */
static const char *const duties[][3] = {
    {"PIN,SEG0,SEG1\nCOM0,1B,1C\n", "92\n82 0A\n83", "0x82, 0x0A to set the duty"},
    {"PIN,SEG0,SEG1\nCOM0,1B,\nCOM1,,\nCOM2,1C,\n", "92\n82 06\n83", "0x82, 0x06 to set the duty"},
    {"PIN,SEG0,SEG1\nCOM0,1B,\nCOM1,,\nCOM2,,\nCOM3,1C,\n", "92\n83", "chip;\n *   0x83"},
};

TEST_EACH(the_duty_of_bu97981_suits_the_glass, COUNT_OF(duties))
{
    const char *const glass = format("%s --chip bu97981kv", put("glass.csv", duties[_i][0]));

    assert_has(expect_exit(0, "echo 'show main 1' | $S decode --raw --panel %s -", glass).out,
               duties[_i][1]);
    assert_has(expect_exit(0, "$S panel %s --header", glass).out, duties[_i][2]);
}

static const char *const texts[][3] = {
    {"mode", "\"A/*B//\\\\\"", "A/*B//\\"},
    {"mode", "\"a b\"  # \"C\"", "A b"},
    {"mode", "\"105\"", "105"},
    {"driver", "\"OFF\"", "0FF"},
    {"driver", "\"21\xC2\xB0\"", "21\xC2\xB0"},
    {"fan", "8", "8"},
    {"mode", "\"\"", ""},
};

TEST_EACH(text_in_quotes_stays_text, COUNT_OF(texts))
{
    const char *const script = put("a.bus", format("show %s %s\n", texts[_i][0], texts[_i][1]));
    const cJSON *const run =
        parse(expect_exit(0, "$S run --json --chip bu91510kv --panel climate %s", script).out);

    ck_assert_str_eq(text_at(run, format("text/%s", texts[_i][0])), texts[_i][2]);
}

static const char *const refusals[][2] = {
    {"show main 12345", "a.bus:2: the field main cannot show \"12345\": it has no place for \"1\""},
    {"show main 1.23", "it has no '.' in that place"},
    {"show main 1:2", "it has no ':' in that place"},
    {"show main W", "cannot draw 'W'"},
    {"show main \xC3\xA4", "cannot draw '\xC3\xA4'"},
    {"show mian 1", "no field or icon 'mian' (did you mean 'main'?)"},
    {"show BAT 1", "the icon BAT is on or off"},
    {"show main", "write it as: show main"},
    {"show main \"1", "no closing quote"},
    {"panel glass.csv", "give any other with --panel"},
    {"panel climate", "the panel climate is not for bu9795zks2"},
    {"EA\npanel thermometer", "before the first transfer"},
};

TEST_EACH(what_cannot_be_shown_is_refused_with_its_line, COUNT_OF(refusals))
{
    assert_has(checked_exit(2, run_script("run", "bu9795zks2", ON_CSB,
                                          format("wait 1ms\n%s\n", refusals[_i][0])))
                   .err,
               refusals[_i][1]);
}

TEST(show_needs_a_panel_and_a_duty_that_reaches_it)
{
    assert_has(expect_exit(2, "echo 'show main 1' | $S run --chip bu9795afv -").err,
               "give it with --panel");
    assert_has(run_script("run", "bu91510kv", ON_SCE, "frame DT=1\nshow main 1\n").err,
               "no display bit at 1/3 duty");
    assert_has(expect_exit(2, "echo 'show fan 9' | $S run --chip bu91510kv --panel climate -").err,
               "its bar has 8 cells");
}

TEST(a_script_may_name_a_ready_made_panel_itself)
{
    const rig *const rig =
        play("lc75853n", "panel toyota-radio\nshow main \"87.9 \" band \"FM 1\" preset \"CH 1\"\n");

    /* The pixels that the real radio lit for this text. */
    ck_assert_str_eq(
        lit(rig),
        "S10.COM2 S11.COM1 S11.COM2 S11.COM3 S12.COM2 S12.COM3 S13.COM1 S13.COM3 S14.COM1 S14.COM3 "
        "S16.COM2 S16.COM3 S17.COM1 S17.COM3 S18.COM2 S19.COM1 S19.COM3 S29.COM2 S29.COM3 S32.COM2 "
        "S34.COM2 S34.COM3 S35.COM2");
    ck_assert_str_eq(codes(rig), "");
}
