/* Causes on the Sanyo parts, which share device codes and may take short frames. */
#include "tests/support.h"

#define RECORDING SHARED "/captures/saleae-sal/LC75853N_startup.sal"

/* The bytes go out LSB first, so a last byte of 80h is DD=01, and 40h is DD=10. */
#define DD00 "42: 12 00 00 00 00 00 00\n"
#define DD01 "42: 00 00 00 00 00 00 80\n"
#define DD10 "42: 00 00 00 00 00 00 40\n"
#define DD11 "42: 00 00 00 00 00 00 C0\n"
#define DD01_WITH_D84 "42: 00 00 00 00 00 02 80\n"

#define EIGHT_BYTES(last) "41: 00 00 00 00 00 00 00 " last "\n"
#define NINE_BYTES(last) "41: 00 00 00 00 00 00 00 00 " last "\n"
#define ALL_FOUR(frame) frame("00") frame("80") frame("40") frame("C0")

/* Its one pixel is D156, the last display bit of LC75823. */
#define PANEL_ON_S52                                                                     \
    "{\"format\": 1, \"elements\": [{\"type\": \"label\", \"text\": \"ON\", \"pixel\": " \
    "\"S52.COM1\"}]}"

static const struct {
    const char *chip, *script, *code, *says;
} bugs[] = {
    {"lc75853n", DD00 DD01 DD10 DD11, "cause.wrong-part", "for LC75854, not for LC75853N"},
    {"lc75854", DD00 DD01_WITH_D84 DD10, "cause.wrong-part", "for LC75853N, not for LC75854"},
    {"lc75824", DD00 DD01 DD10, "cause.wrong-part", "for LC75853N, not for LC75824"},
    {"lc75823", ALL_FOUR(EIGHT_BYTES), "cause.wrong-part", "for LC75824, not for LC75823"},
    {"lc75823", ALL_FOUR(NINE_BYTES), "cause.wrong-part", "for BU91510, not for LC75823"},
    {"bu91510kv", ALL_FOUR(EIGHT_BYTES), "cause.wrong-part", "for LC75824, not for BU91510"},
    {"lc75854", "spi first=msb\n" DD00 DD01 DD10 DD11, "cause.bit-order", "all 4 frames are valid"},
    {"lc75823", "spi first=msb\n" NINE_BYTES("10"), "cause.bit-order", "only the device code"},
    {"lc75823", "set INHb 0\n" NINE_BYTES("10"), "cause.inhibited", "the frame is valid"},
};

TEST_EACH(the_cause_is_named, COUNT_OF(bugs))
{
    assert_has(message(play(bugs[_i].chip, bugs[_i].script), bugs[_i].code), bugs[_i].says);
}

static const struct {
    const char *chip, *script, *codes;
} slips[] = {
    {"lc75854", DD00 DD01 DD10, "display-never-on"},
    {"lc75854", DD00 DD01_WITH_D84 DD11, "display-never-on padding-set"},
    {"lc75853n", DD00 DD01, "display-never-on"},
    {"lc75823", NINE_BYTES("10") "wait 50ms\n", "ram-unwritten"},
    {"lc75854", "41: 00 00 00 00 10\n", "no-traffic"},
};

TEST_EACH(missing_data_is_not_taken_for_another_part, COUNT_OF(slips))
{
    ck_assert_str_eq(codes(play(slips[_i].chip, slips[_i].script)), slips[_i].codes);
}

TEST(short_frames_are_healthy_even_at_the_length_of_another_part)
{
    const char *const options = format("lc75823 panel=%s", put("panel.json", PANEL_ON_S52));

    ck_assert_str_eq(codes(play(options, EIGHT_BYTES("18") "wait 50ms\n")), "");
    ck_assert_str_eq(codes(play(options, NINE_BYTES("70") NINE_BYTES("18") "wait 50ms\n")), "");
}

TEST(noise_on_the_glass_is_a_symptom_of_a_dead_line)
{
    const rig *const rig = play("lc75824", "set INHb 1\n"
                                           "00: 00 00 00 00 00 00 00 00\nwait 200ms\n");

    assert_has(message(rig, "cause.dead-line"), "SDI stays low");
    ck_assert(finding(rig, "shown-before-set-up")->is_symptom);
}

TEST(a_late_set_up_has_no_cause)
{
    ck_assert_str_eq(codes(play("lc75824", "set INHb 1\nwait 200ms\n" ALL_FOUR(EIGHT_BYTES))),
                     "shown-before-set-up");
}

static const struct {
    const char *chip, *script;
} traffic[] = {
    {"lc75853n", DD00 DD01 DD10},
    {"lc75854", DD00 DD01 DD10 DD11},
    {"lc75854", "42: 00 00 00 00 00 08 00\n"}, /* D44 */
    {"lc75823", "41: 00 00 00 00 10\n"},
    {"lc75824", ALL_FOUR(EIGHT_BYTES)},
    {"bu91510kv", ALL_FOUR(NINE_BYTES)},
};

TEST_EACH(info_tells_the_relatives_apart, COUNT_OF(traffic))
{
    const char *const chip = traffic[_i].chip;

    expect_exit(0, "$S run --chip %s --vcd $T/a.vcd %s", chip, put("a.bus", traffic[_i].script));
    assert_has(expect_exit(0, "$S info $T/a.vcd").out, format("try --chip %s", chip));
}

static const char *const other_codes[] = {"bu9795afv", "bu97981kv", "bu91510kv",
                                          "bu97601fv", "lc75823",   "lc75824"};

TEST_NEEDING(the_recording_is_for_lc75853n, COUNT_OF(other_codes), RECORDING)
{
    assert_has(message(play_file(other_codes[_i], RECORDING), "cause.wrong-part"),
               "--chip lc75853n");
}
