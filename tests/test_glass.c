/* The liquid crystal. The RMS formulas are those of NXP's PCA8576 datasheet. */
#include "tests/support.h"

#define SCE_ON "set INHb 0\nframe BU=0 SC=0 "

/* Segment 20 has every pixel lit, and segment 21 all but the first. */
static const struct {
    const char *chip, *script;
    double duty, bias, span_v;
} drives[] = {
    {"bu9795zks2", "EA 14 F7\nC8", 4, 3, 3.3},
    {"bu9795zks2", "EA 14 F7\nCC", 4, 2, 3.3},
    {"bu9795zks2 vlcd=0.3", "EA 14 F7\nA6\nC8", 4, 3, 3.0},
    {"bu97981kv vlcd=4", "92 83 14 A0 F7\n81 08", 4, 3, 4},
    {"bu97981kv vlcd=4", "92 83 14 A0 F7\n82 05 81 08", 3, 3, 4},
    {"bu97981kv vlcd=4", "92 83 14 A0 F7\n82 0A 81 08", 1, 1, 4},
    {"bu91510kv", SCE_ON "S21=1111 S22=0111", 4, 3, 5},
    {"bu91510kv", SCE_ON "DR=1 S21=1111 S22=0111", 4, 2, 5},
    {"bu91510kv", SCE_ON "DT=1 S21=111 S22=011", 3, 3, 5},
    {"bu91510kv", SCE_ON "DT=1 DR=1 S21=111 S22=011", 3, 2, 5},
    {"bu97601fv", SCE_ON "FL=1 S21=1111 S22=0111", 4, 3, 5},
    {"bu97601fv", SCE_ON "DR=1 S21=1111 S22=0111", 4, 2, 5},
    {"bu97601fv", SCE_ON "DT0-DT1=10 S21=111 S22=011", 3, 3, 5},
    {"bu97601fv", SCE_ON "DT0-DT1=10 DR=1 S21=111 S22=011", 3, 2, 5},
    {"bu97601fv", SCE_ON "DT0-DT1=01 S21=11 S22=01", 2, 3, 5},
    {"bu97601fv", SCE_ON "DT0-DT1=01 DR=1 FL=1 S21=11 S22=01", 2, 2, 5},
    {"bu97601fv", SCE_ON "DT0-DT1=00 S21=1 S22=0", 1, 1, 5},
};

TEST_EACH(rms_follows_the_formulas_and_dc_is_zero, COUNT_OF(drives))
{
    const double n = drives[_i].duty;
    const double b = drives[_i].bias;
    const double on = sqrt((b * b + n - 1) / (n * b * b));
    /* At 1/2 bias, only BU97601 drives a dark segment to the rail, as the formula takes it. The
     * others' dark pixel, among lit ones, has half the span across it at all times. */
    const bool mid_level = b == 2 && !strstr(drives[_i].chip, "97601");
    const double off = n == 1      ? 0
                       : mid_level ? 0.5
                                   : sqrt(((b - 2) * (b - 2) + n - 1) / (n * b * b));
    const glass_reading *const glass =
        &play(drives[_i].chip, format("%s\nset INHb 1\nwait 1s\n", drives[_i].script))
             ->result.glass;

    ck_assert_double_eq_tol(glass->rms_v[pixel_at(20, 0)], on * drives[_i].span_v, 1e-4);
    ck_assert_double_eq_tol(glass->rms_v[pixel_at(21, 0)], off * drives[_i].span_v, 1e-4);
    for (unsigned segment = 20; segment <= 21; segment++) {
        ck_assert(pixel_in(&glass->measured, pixel_at(segment, 0)));
        ck_assert_double_eq_tol(glass->dc_v[pixel_at(segment, 0)], 0, 1e-5);
        ck_assert_double_eq_tol(glass->shade[pixel_at(segment, 0)], segment == 20,
                                mid_level ? 0.25 : 1e-3);
    }
}

/* 237 clocks make steps of 39 and 40, so one polarity has a clock more in each of three slots. */
TEST(steps_of_unequal_length_leave_a_little_dc)
{
    const rig *const rig = play("bu97981kv vlcd=3", "92 A0 F\n82 05 81 0C\nwait 1s\n");
    ck_assert_double_eq_tol(rig->result.glass.dc_v[0], (3.0 + 1 + 1) / 237, 1e-5);
}

/* With BU9795's display off, VLCD stands between the segments and COM1-3 (page 21). Glass makers
 * allow 50 mV. */
TEST(dc_of_50_mv_is_allowed_and_51_mv_is_not)
{
    const char *const script = "EA\nwait 2s\n";

    ck_assert_str_eq(codes(play("bu9795zks2 vlcd=0.05", script)), "");
    assert_has(message(play("bu9795zks2 vlcd=0.051", script), "dc-on-glass"),
               "of DC stands across");
}

static const rig *on_glass(const char *glass, const char *options, const char *script)
{
    const char *const panel =
        put("p.json", format("{\"format\": 1, \"glass\": {%s}, \"elements\": [{\"type\": \"bar\", "
                             "\"pixels\": [\"SEG0.COM0\", \"SEG0.COM1\"]}]}",
                             glass));
    return play(format("bu9795zks2 panel=%s %s", panel, options), script);
}

#define THREE_VOLT_GLASS "\"threshold\": \"1.05V\", \"saturation\": \"1.7V\""

TEST(too_little_voltage_fades_the_digits_and_too_much_shows_ghosts)
{
    const rig *const right = on_glass(THREE_VOLT_GLASS, "vdd=3", "EA 00 80\nC8\n");
    const rig *const low = on_glass(THREE_VOLT_GLASS, "vdd=2.5", "EA 00 80\nC8\n");
    const rig *const high = on_glass(THREE_VOLT_GLASS, "vdd=4", "EA 00 80\nC8\n");

    ck_assert_str_eq(codes(right), "");
    ck_assert_double_gt(right->result.glass.shade[0], 0.99);
    ck_assert_double_eq(right->result.glass.shade[1], 0);
    ck_assert_str_eq(codes(low), "weak-contrast");
    assert_has(message(low, "weak-contrast"), "1.443 V"); /* 0.577 of 2.5 V */
    ck_assert(low->result.glass.shade[0] > 0.3 && low->result.glass.shade[0] < 0.8);
    ck_assert_str_eq(codes(high), "ghosting");
    assert_has(message(high, "ghosting"), "1.333 V");
    ck_assert_double_gt(high->result.glass.shade[1], 0.2);
}

TEST(a_pixel_takes_its_rise_and_fall_times_from_10_to_90_percent)
{
    const char *const times = "\"rise\": \"100ms\", \"fall\": \"200ms\"";
    const char *const script = "EA 00 00\nC8\nwait 1s\n00 80\nwait 2s\n00 00\n";
    const double risen = on_glass(times, "until=1.05s", script)->result.glass.shade[0];
    const double fallen = on_glass(times, "until=3.05s", script)->result.glass.shade[0];

    /* What is left of a change shrinks nine times in that time. */
    ck_assert_double_eq_tol(
        (1 - risen) / (1 - on_glass(times, "until=1.15s", script)->result.glass.shade[0]), 9, 0.1);
    ck_assert_double_eq_tol(fallen / on_glass(times, "until=3.25s", script)->result.glass.shade[0],
                            9, 0.1);
}

TEST(json_gives_rms_and_dc_and_leaves_out_what_is_unknown)
{
    const cJSON *const json =
        parse(expect_exit(0, "printf 'EA 00 8\\nC8\\n' | $S run --json --chip bu9795zks2 -").out);

    ck_assert_double_eq_tol(number_at(json, "glass/SEG0.COM0/rms_v"), 3.3 / sqrt(3), 1e-4);
    ck_assert_double_eq(number_at(json, "glass/SEG0.COM1/rms_v"), 1.1);
    ck_assert_double_eq(number_at(json, "glass/SEG0.COM0/dc_v"), 0);
    ck_assert_int_eq(cJSON_GetArraySize(at(json, "glass")), 4);
}
