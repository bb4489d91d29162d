/* `segsim panel`, and --pins on every kind of panel. */
#include "tests/glass.h"

static const char *json_panel(const char *elements)
{
    return put("panel.json", format("{\"format\": 1, \"elements\": [%s]}", elements));
}

#define DIGIT(segments) "{\"type\": \"digit7\", \"field\": \"main\", \"segments\": {" segments "}}"
#define BC "\"b\": \"SEG0.COM1\", \"c\": \"SEG0.COM2\""
#define ABCDEF                                                                          \
    "\"a\": \"SEG0.COM0\", " BC ", \"d\": \"SEG0.COM3\", \"e\": \"SEG1.COM0\", \"f\": " \
    "\"SEG1.COM1\""
#define WHOLE DIGIT(ABCDEF ", \"g\": \"SEG1.COM2\"")

static const struct {
    const char *elements;
    int strict_status;
    const char *says;
} checks[] = {
    {WHOLE, 0, "No warnings."},
    {DIGIT(ABCDEF), 1, "warning: digit 1 of main lacks segment g"},
    {DIGIT("\"b\": \"SEG0.COM0\", \"c\": \"SEG0.COM0\""), 0, "f, g\nNo warnings."},
    {DIGIT(BC), 0, "note: digit 1 of main lacks segments a, d, e, f, g"},
    {DIGIT(ABCDEF ", \"g\": \"SEG0.COM1\""), 1,
     "warning: SEG0.COM1 is used twice: by segment b of digit 1 of main, and by segment g"},
    {DIGIT(ABCDEF ", \"g\": \"SEG0.COM0\""), 1, "warning: SEG0.COM0 is used twice"},
    {DIGIT(BC ", \"a\": \"SEG0.COM0\", \"d\": \"SEG0.COM0\", \"e\": \"SEG0.COM0\", \"g\": "
              "\"SEG0.COM0\""),
     0, "note: digit 1 of main lacks segment f\nNo warnings."},
    {WHOLE ", {\"type\": \"label\", \"text\": \"AM\", \"pixel\": \"SEG1.COM2\"}", 1,
     "and by label \"AM\""},
    {WHOLE ", {\"type\": \"led\", \"pin\": \"SEG1\"}", 1, "SEG1 has both an LED and pixels"},
};

TEST_EACH(a_slip_is_named_and_fails_a_strict_check, COUNT_OF(checks))
{
    const char *const path = json_panel(checks[_i].elements);

    assert_has(expect_exit(0, "$S panel %s --chip bu9795zks2", path).out, checks[_i].says);
    expect_exit(checks[_i].strict_status, "$S panel %s --chip bu9795zks2 --strict", path);
}

TEST(a_pin_that_the_part_lacks_is_refused)
{
    assert_has(expect_exit(2, "$S panel %s --chip bu9795afv", json_panel(WHOLE)).err,
               "panel.json:1: \"SEG0.COM0\" is no pixel of bu9795afv");
    assert_has(
        expect_exit(2, "$S panel %s --chip bu9795afv --pins " ON_CSB, put("a.csv", PIN_TABLE)).err,
        "bu9795afv has no pin SEG0; it has SEG4-SEG30");
}

TEST(the_listing_has_each_segments_pixel)
{
    const char *const listing =
        expect_exit(0, "$S panel %s --chip bu91510kv --pins " ON_SCE, put("a.csv", PIN_TABLE)).out;

    assert_has(listing, "32 pixels on 4 commons and S7-S14");
    assert_has(
        listing,
        "digit 4 of main        a=S14.COM1 b=S14.COM2 c=S14.COM3 d=S13.COM4 e=S13.COM3 f=S13.COM1");
    assert_has(listing, "label \"BAT\"            S14.COM4");
}

static const char *const ready_made[][3] = {
    {"thermometer", "bu9795afv", "show top 1.5 battery on"},
    {"alarm-clock", "bu97981kv", "show time 1:23 day TUE"},
    {"climate", "bu91510kv", "show mode AB fan 2"},
    {"car-radio", "bu97601fv", "show main 9.5"},
    {"toyota-radio", "lc75853n", "show main \"87.9 \""},
};

TEST_EACH(a_ready_made_panel_has_no_warning_and_its_export_draws_the_same, COUNT_OF(ready_made))
{
    const char *const chip = ready_made[_i][1];

    put("a.bus", ready_made[_i][2]);
    expect_exit(0, "$S panel %s --chip %s --strict --export >$T/panel.json", ready_made[_i][0],
                chip);
    expect_exit(
        0,
        "$S run --chip %s --panel %s --png $T/a.png $T/a.bus && "
        "$S run --chip %s --panel $T/panel.json --png $T/b.png $T/a.bus && cmp $T/a.png $T/b.png",
        chip, ready_made[_i][0], chip);
}

TEST(an_exported_table_has_the_chips_pins)
{
    expect_exit(0, "$S panel %s --chip bu91510kv --pins " ON_SCE " --export >$T/panel.json",
                put("a.csv", PIN_TABLE));
    assert_has(slurp(scratch("panel.json")), "\"pixel\":\"S14.COM4\"");
    assert_has(
        expect_exit(0, "echo 'show main 23.4' | $S run --chip bu91510kv --panel $T/panel.json -")
            .out,
        "\"23.4\"");
    assert_has(expect_exit(2, "$S panel climate --chip bu91510kv --export --header").err,
               "only one of");
}

TEST(the_labelled_picture_changes_with_the_pins_and_replaces_no_other_file)
{
    put("a.csv", PIN_TABLE);
    expect_exit(0, "$S panel $T/a.csv --chip bu91510kv --pins " ON_SCE " --png $T/a.png && "
                   "$S panel $T/a.csv --chip bu91510kv --pins " ON_SCE
                   " --png $T/b.png && cmp $T/a.png $T/b.png");
    expect_exit(1, "$S panel $T/a.csv --chip bu91510kv --pins 1-4=COM1-COM4,5-12=S14-S7 --png "
                   "$T/b.png && cmp $T/a.png $T/b.png");
    expect_exit(2, "$S panel $T/a.csv --chip bu91510kv --pins " ON_SCE " --png $T/a.csv");
    ck_assert_str_eq(slurp(scratch("a.csv")), PIN_TABLE);
}

TEST(pins_move_a_panel_to_another_family_with_its_first_common_first)
{
    const char *const svg =
        put("a.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'>"
                     "<rect id='SEG1.COM3' width='5' height='5'/></svg>");

    assert_has(
        expect_exit(0, "$S panel %s --chip bu97601fv --pins SEG0-SEG1=S5-S6", json_panel(WHOLE))
            .out,
        "a=S5.COM1 b=S5.COM2 c=S5.COM3 d=S5.COM4 e=S6.COM1");
    assert_has(
        expect_exit(
            0,
            "$S panel $T/panel.json --chip bu9795zks2 --pins SEG0=SEG9 --pins COM0-COM3=COM3-COM0")
            .out,
        "a=SEG9.COM3 b=SEG9.COM2 c=SEG9.COM1 d=SEG9.COM0 e=SEG1.COM3");
    assert_has(
        expect_exit(0, "$S panel climate --chip bu97981kv --pins P1=LED1,S2-S44=SEG0-SEG42").out,
        "a=SEG0.COM0 ");
    assert_has(expect_exit(0, "$S panel %s --chip bu97601fv --pins SEG0-SEG1=S5-S6", svg).out,
               "1 common and S6");
    assert_has(expect_exit(2, "$S panel %s --chip bu97601fv --pins SEG1=S6 --export", svg).err,
               "without --pins");
}

static const char *const bad_pins[][2] = {
    {"SEG0-SEG1", "expected the panel's pins and then the chip's"},
    {"SEG0-SEG1=SEG4-SEG9", "puts 2 pins on 6"},
    {"SEG0=SEG4,SEG0=SEG5", "pin SEG0 is given twice"},
    {"SEG0=SEG4,SEG1=SEG4", "pins SEG0 and SEG1 are both on SEG4"},
    {"SEG0=SEG35", "has no pin SEG35"},
    {"SEG0=COM1", "or add its pins to --pins"},
    {"SEG0=SEG4,5-9=SEG5-SEG9", "the panel has no pin 5 to 9"},
    {"1-200=COM0", "puts 200 pins on 1"},
};

TEST_EACH(bad_pins_are_refused, COUNT_OF(bad_pins))
{
    assert_has(expect_exit(2, "$S panel %s --chip bu9795zks2 --pins %s", json_panel(WHOLE),
                           bad_pins[_i][0])
                   .err,
               bad_pins[_i][1]);
}

TEST(pins_serve_scenarios_and_the_library)
{
    const uint8_t bytes[] = {0xEA, 0xC8, 0x00, 0x00, 0x00, 0x00, 0x7C};
    segsim_error error;

    put("a.csv", PIN_TABLE);
    put("a.bus", "show main 23.4\n");
    expect_exit(
        0, "$S run --chip bu9795zks2 --panel $T/a.csv --pins 1-4=COM0-COM3 --pins 5-12=SEG0-SEG7 "
           "--save-scenario $T/a.segsim.json $T/a.bus && $S test $T/a.segsim.json");
    assert_has(slurp(scratch("a.segsim.json")), ON_CSB);
    assert_has(expect_exit(2, "$S run --chip bu9795zks2 --pins 1=COM0 $T/a.bus").err,
               "there is no panel");

    segsim *const chip = segsim_open(
        "bu9795zks2", &(segsim_config){.panel = scratch("a.csv"), .pins = ON_CSB}, &error);
    ck_assert_msg(chip, "%s", error.message);
    segsim_set_pin(chip, SEGSIM_CSB, false);
    segsim_spi_transfer(chip, bytes, NULL, sizeof bytes);
    segsim_set_pin(chip, SEGSIM_CSB, true);
    segsim_advance(chip, MILLISECONDS(50));
    ck_assert_str_eq(segsim_text(chip, "main"), "2");
    segsim_close(chip);
}
