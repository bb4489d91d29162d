/* With --start running, what came before the input is not blamed on the firmware. */
#include "tests/support.h"

static const struct {
    const char *chip, *script, *codes;
} runs[] = {
    {"bu9795zks2", "wait 300ms\n00 80", ""},
    {"bu9795zks2", "wait 300ms\nEA C8", "ram-unwritten"},
    {"bu9795zks2", "set VDD 0V\nwait 1ms\nset VDD on\nwait 1ms\nC8", "ram-unwritten"},
    {"bu91510kv", "wait 300ms\nframe BU=0 SC=0", ""},
    {"bu97981kv", "99 03\nwait 1ms\n99 03", ""},
    {"bu97981kv", "99 03\nwait 1ms\n99 04", "regulator-while-on"},
    {"bu97981kv", "92 90 81 08 99 03", "regulator-while-on"},
    {"bu9795zks2", "clock OSCIN 32kHz\n00 80", ""},
    {"bu9795zks2", "clock OSCIN 32kHz\nE8", "clock-unused"},
    {"bu91510kv", "clock OSC 300kHz\nwait 300ms\nframe BU=0 SC=0 OC=1", ""},
    {"bu91510kv", "clock OSC 300kHz\nwait 300ms\nframe BU=0 SC=0", "clock-unused"},
};

TEST_EACH(only_what_the_input_shows_draws_a_warning, COUNT_OF(runs))
{
    const char *const options = format("%s start=running", runs[_i].chip);
    ck_assert_str_eq(codes(play(options, runs[_i].script)), runs[_i].codes);
}

TEST(a_note_says_what_is_in_doubt_and_the_pixels_stay_unknown)
{
    const rig *const rig = play("bu97981kv start=running", "99 03");

    assert_has(message(rig, "earlier-state"), "written, or that the first REGSET");
    ck_assert_uint_eq(rig->result.status.unknown.rows[0], rig->part->segments);
    ck_assert_ptr_null(finding(play("bu97981kv", "81 08 99 03"), "earlier-state"));
}

TEST(an_leds_pin_may_have_been_made_a_port_earlier)
{
    const char *const panel =
        "{\"format\": 1, \"elements\": [{\"type\": \"led\", \"pin\": \"LED1\"}]}";
    const char *const options = format("bu97981kv start=running panel=%s", put("a.json", panel));

    ck_assert_str_eq(codes(play(options, "81 08")), "");
    ck_assert_str_eq(codes(play(options, "89 00")), "led-on-segment");
}
