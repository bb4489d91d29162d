/* The datasheets' cautions and notes on pins, clocks and sequences, each on both sides. */
#include "tests/support.h"

#define BU9795_ON "EA FD C8\n"
#define EXTERNAL_CLOCK "frame SC=0 BU=0 OC=1 S7=1111\nclock OSC 300kHz\nwait 30ms\n"
#define REGSET_BETWEEN(wait) "92 90 81 08\nwait 10ms\n81 00\n99 07\n" wait "\n81 08\n"
#define CLOCK_FIRST(pin, wait) \
    "frame BU=0 SC=0\nwait 1ms\nclock " pin " 500kHz\nwait " wait "\nframe OC=1"
#define PWM_FROM_CLKIN "clock CLKIN 1kHz\n92 98 03\nwait 1ms\n"
#define KEY_READ(key, words) \
    "frame BU=0 KM=0 SC=0\npress " key "\nwait 20ms\nrelease " key "\nspi rate=200kHz\n43: " words

static const struct {
    const char *options, *script, *codes;
} cautions[] = {
    {"bu9795zks2", "set OSCIN 1\n" BU9795_ON, "clock-pin-high"},
    {"bu9795zks2", BU9795_ON "set OSCIN 1\nwait 100ms\nset OSCIN 0", "clock-pin-high"},
    {"bu9795zks2", BU9795_ON "set OSCIN 1\nwait 99ms\nset OSCIN 0", ""},
    /* Page 21: VLCD must be under the OFF level, which is 1.25 V at VDD 5 V. */
    {"bu9795zks2 vdd=5 vlcd=1.25", BU9795_ON "wait 1ms\nC0\nwait 500ms\nC8", ""},
    {"bu9795zks2 vdd=5 vlcd=1.26", BU9795_ON "wait 1ms\nC0\nwait 500ms\nC8", "lit-while-off"},
    {"bu9795zks2 vdd=5 vlcd=2", BU9795_ON "set INHb 0\nwait 30ms\nset INHb 1", "lit-while-off"},
    {"bu9795zks2 vdd=5 vlcd=2", BU9795_ON "set INHb 0\nwait 29ms\nset INHb 1", ""},
    {"bu9795zks2 vdd=5 vlcd=1", BU9795_ON "repeat 5\nC0\nwait 900ms\nC8\nwait 100ms\nend", ""},
    {"bu9795zks2 vdd=5 vlcd=1", BU9795_ON "C0\nwait 1100ms\nC8", "dc-on-glass"},
    /* VIN is at most VDD + 0.5 V on the CSB parts, and 7 V on the others. */
    {"bu9795zks2", "EA\nset INHb 1\nset VDD 0V\nwait 300ms", "input-unpowered"},
    {"bu9795zks2", "EA\nset INHb 1\nset VDD 0V\nwait 299ms", ""},
    {"bu9795zks2", "EA\nset VDD 0V\nwait 1s", ""},
    {"bu97981kv", "92\nset INHb 0\nwait 1us\nset VDD 0V\nwait 1ms\nset CLKIN 1\nwait 1s",
     "input-unpowered"},
    {"bu91510kv", "frame BU=0 SC=0\nset INHb 1\nset VDD 0V\nwait 1s", ""},
    /* The clock starts after OC=1. One that is declared from time 0 may have started at any time.
     */
    {"bu91510kv", CLOCK_FIRST("OSC", "4ms"), ""},
    {"bu91510kv", CLOCK_FIRST("OSC", "5ms"), "clock-unused"},
    {"bu97601fv", CLOCK_FIRST("OSCIN", "5ms"), "clock-unused"},
    {"bu91510kv", "clock OSC 300kHz\nframe BU=0 SC=0\nwait 6ms\nframe OC=1", "clock-unused"},
    {"bu91510kv", "clock OSC 300kHz\nwait 99ms\nframe BU=0 SC=0 OC=1", ""},
    {"bu91510kv clock=300kHz", "wait 1s\nframe BU=0 SC=0\nwait 1s\nframe OC=1", ""},
    {"bu91510kv clock=300kHz", "frame BU=0 SC=0\nwait 1s\nset VDD off", "clock-unused"},
    /* A frame is 6144 clocks, or 20.48 ms. */
    {"bu91510kv", EXTERNAL_CLOCK "frame DD=00 BU=1\nwait 20.5ms\nclock OSC off\nwait 1s", ""},
    {"bu91510kv",
     EXTERNAL_CLOCK "frame DD=00 BU=1\nwait 20.4ms\nclock OSC off\nwait 1ms\nclock OSC 300kHz",
     "clock-stopped"},
    {"bu91510kv", EXTERNAL_CLOCK "frame DD=00 BU=1\nclock OSC off\nwait 1ms\nclock OSC 300kHz",
     "clock-stopped"},
    {"bu9795zks2", "clock OSCIN 32kHz\nE9 FD C8\nwait 1ms\nC0\nclock OSCIN off\nwait 2ms\nE8",
     "clock-stopped"},
    {"bu9795zks2", "clock OSCIN 32kHz\nE9 FD C8\nwait 1ms\nC0\nclock OSCIN off\nE8", ""},
    {"bu97981kv", PWM_FROM_CLKIN "clock CLKIN off", "clock-stopped"},
    {"bu97981kv", PWM_FROM_CLKIN "set INHb 0\nclock CLKIN off", ""},
    {"bu97981muv", PWM_FROM_CLKIN "clock CLKIN off", ""},
    {"bu97981muv", PWM_FROM_CLKIN "89 01\nclock CLKIN off", "clock-stopped"},
    /* A frame takes 15.6 ms, and 19.5 ms on the slowest oscillator. */
    {"bu97981kv", REGSET_BETWEEN("wait 15ms"), "regulator-while-on"},
    {"bu97981kv", REGSET_BETWEEN("wait 16ms"), ""},
    {"bu97981kv corner=slow", REGSET_BETWEEN("wait 16ms"), "regulator-while-on"},
    {"bu97981kv corner=slow", REGSET_BETWEEN("wait 20ms"), ""},
    {"bu97981kv", "92 90 99 07 81 08\nwait 10ms\n81 00\n99 07\n81 08\n", ""},
    /* A scan takes 16.5 ms, and 18.3 ms on the slowest oscillator. */
    {"bu97601fv", "frame BU=0 SC=0 KM=0\npress 1\nwait 17ms\nread", ""},
    {"bu97601fv corner=slow", "frame BU=0 SC=0 KM=0\npress 1\nwait 17ms\nread",
     "key-read-without-request"},
    {"bu97601fv", KEY_READ("17", "00 00"), "key-read-short"},
    {"bu97601fv", KEY_READ("15", "00 00"), ""},
    {"bu97601fv", KEY_READ("20", "00 00 00"), ""},
    /* The ports may be used alone, but not with data for the glass. */
    {"bu91510kv", "frame P=6 PG=63 D1=1", ""},
    {"bu91510kv", "frame P=6 PG=63 D1=1 S7=1000", "display-never-on"},
    {"bu91510kv", "frame P=0", "display-never-on"},
    {"bu97601fv", "frame KM=0", ""},
    {"bu97981kv", "92 88 01 A0 00", ""},
    {"bu97981kv", "92 88 01 A0 80", "display-never-on"},
};

TEST_EACH(a_caution_holds_on_both_sides, COUNT_OF(cautions))
{
    ck_assert_str_eq(codes(play(cautions[_i].options, cautions[_i].script)), cautions[_i].codes);
}

static const char *const notes[][4] = {
    {"bu9795zks2", "no-software-reset", "A2 FD C8", "A2 EA FD C8"},
    {"bu9795zks2", "no-software-reset", "EA\nset VDD 0V\nwait 200ms\nset VDD on\nC8", "FD C8"},
    {"bu9795zks2 start=running", "no-software-reset", "set VDD 0V\nwait 1ms\nset VDD on\nA2", "A2"},
    {"bu97981kv", "no-software-reset", "82 02 81 08", "92 82 02 81 08"},
    {"bu91510kv", "pwm-flash", "frame BU=0 P=1 PG1=1 W1=63\nframe PG1=0 W1=3",
     "frame BU=0 P=1 PG1=1 W1=63\nframe DD=11,10,01,00 PG1=0 W1=3"},
    {"bu97601fv", "pwm-flash", "frame BU=0 P=6 PG6=1\nframe PG6=0\nwait 6ms\nframe W6=3",
     "frame BU=0 P=6 PG6=1\nframe PG6=0\nwait 7ms\nframe W6=3"},
};

TEST_EACH(a_note_is_given_on_one_side_only, COUNT_OF(notes))
{
    ck_assert_ptr_nonnull(finding(play(notes[_i][0], notes[_i][2]), notes[_i][1]));
    ck_assert_ptr_null(finding(play(notes[_i][0], notes[_i][3]), notes[_i][1]));
}

/* On the slowest oscillator a frame takes 24.1 ms on BU91510 and 17.9 ms on BU9795. On a typical
 * one it takes 20.5 ms and 12.5 ms. */
#define SCE_OFF "frame BU=0 SC=0\nwait 1ms\nframe BU=1\n"
static const struct {
    const char *options, *script;
    bool early;
} power_offs[] = {
    {"bu91510kv", SCE_OFF, true},
    {"bu91510kv", SCE_OFF "wait 21ms", false},
    {"bu91510kv corner=slow", SCE_OFF, true},
    {"bu91510kv corner=slow", SCE_OFF "wait 21ms", true},
    {"bu91510kv corner=slow", SCE_OFF "wait 24.1ms", false},
    {"bu9795zks2", BU9795_ON "wait 1ms", false},
    {"bu9795zks2", BU9795_ON "wait 1ms\nC0\nwait 12ms", true},
    {"bu9795zks2", BU9795_ON "wait 1ms\nC0\nwait 13ms", false},
    {"bu9795zks2 corner=slow", BU9795_ON "wait 1ms\nC0\nwait 13ms", true},
    {"bu9795zks2 corner=slow", BU9795_ON "wait 1ms\nC0\nwait 13ms\nset INHb 0", false},
};

TEST_EACH(a_fall_of_vdd_within_the_last_frame_is_only_noted, COUNT_OF(power_offs))
{
    const rig *const rig =
        play(power_offs[_i].options, format("%s\nset VDD off", power_offs[_i].script));

    ck_assert_str_eq(codes(rig), "");
    ck_assert_int_eq(finding(rig, "power-off-early") != NULL, power_offs[_i].early);
}

TEST(an_led_must_not_be_left_on_a_segment_pin)
{
    const char *const panel =
        "{\"format\": 1, \"elements\": [{\"type\": \"led\", \"pin\": \"%s\"}]}";
    const char *const csb = format("bu97981kv panel=%s", put("a.json", format(panel, "LED1")));
    const char *const sce = format("bu91510kv panel=%s", put("b.json", format(panel, "P2")));

    assert_has(message(play(csb, "92 81 08"), "led-on-segment"), "SEG48");
    ck_assert_str_eq(codes(play(csb, "92 81 08\nwait 99ms\n89 01")), "");
    ck_assert_str_eq(codes(play(sce, "frame BU=0 SC=0 P=1")), "led-on-segment");
    ck_assert_str_eq(codes(play(sce, "frame BU=0 SC=0 P=2")), "");
}

/* `changes` follow time 0 of a VCD in microseconds: a is CSB, b SCL, c SD, d INHb and e VDD. */
static rig *play_capture(const char *changes)
{
    return play_file(
        "bu9795zks2 resolution=40ns",
        put("a.vcd", format("$timescale 1us $end $var wire 1 a CSB $end $var wire 1 b SCL $end "
                            "$var wire 1 c SD $end $var wire 1 d INHb $end $var real 1 e VDD $end "
                            "$enddefinitions $end #0 0b 0c %s\n",
                            changes)));
}

static const struct {
    const char *changes, *code;
    bool reported;
} captures[] = {
    {"1a zd r3.3 e #100000", "input-floating", true},
    {"1a zd r3.3 e #99000", "input-floating", false},
    {"1a 1d r3.3 e #10 za #100010 1a #100020", "input-floating", true},
    {"1a 1d r3.3 e #10 zb zc #900000", "input-floating", false},
    {"0a zd r0 e #900000", "input-floating", false},
    {"1a 0d r0 e #300000", "input-unpowered", true},
    {"0a 0d r0 e #300000", "input-unpowered", false},
};

TEST_EACH(the_levels_of_a_captures_inputs_are_judged, COUNT_OF(captures))
{
    ck_assert_int_eq(finding(play_capture(captures[_i].changes), captures[_i].code) != NULL,
                     captures[_i].reported);
}

TEST(raising_the_lines_to_their_idle_levels_is_no_transfer)
{
    const char *const starts[] = {
        "0a 1d r3.3 e #10 1a 1b 1c #20",
        "0a 1d r3.3 e #10 1b 1c #11 1a #20",
        "1a 1d r3.3 e #5 0a #10 1a 1b 1c #20",
    };

    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const rig *const rig = play_capture(starts[i]);
        ck_assert_str_eq(codes(rig), "no-traffic");
        ck_assert_ptr_null(finding(rig, "coarse-capture"));
    }
    ck_assert_str_eq(
        codes(play("bu9795zks2",
                   "EA\nset CSB 0\nwait 1ns\nset CSB 1\nwait 1ns\nset CSB 0\nwait 1ns\nset CSB 1")),
        "");
}

#define STOPPED "clock OSCIN 32kHz\nEA E9 00 80\nC8\nwait 1ms\nclock OSCIN off\n"

TEST(a_frozen_glass_does_not_read_the_ram_but_a_short_gap_does)
{
    const rig *const frozen = play("bu9795zks2 until=102ms", STOPPED);

    ck_assert_str_eq(lit(play("bu9795zks2 until=100ms", STOPPED)), "SEG0.COM0");
    ck_assert_str_eq(lit(frozen), "");
    ck_assert_uint_eq(frozen->result.status.unknown.rows[0], frozen->part->segments);
    ck_assert_str_eq(lit(play("bu9795zks2", STOPPED "wait 1s\nE8")), "SEG0.COM0");
    ck_assert_str_eq(lit(play("bu91510kv", EXTERNAL_CLOCK "clock OSC off")), "");
    ck_assert_str_eq(lit(play("bu91510kv", "frame SC=0 BU=0 OC=1 S7=1111")), "");
}

TEST(pixels_that_may_light_while_the_display_is_off_are_unknown)
{
    const rig *const rig = play("bu9795zks2 vdd=5 vlcd=2", "EA");

    ck_assert_uint_eq(rig->result.status.unknown.rows[0], 0);
    ck_assert_uint_eq(rig->result.status.unknown.rows[1], rig->part->segments);
}

TEST(all_pixels_off_is_advised_only_once_commands_have_begun)
{
    const char *const options = "bu9795zks2 vdd=5 vlcd=2";

    assert_lacks(message(play(options, "wait 100ms\n" BU9795_ON), "lit-while-off"),
                 "all pixels off");
    assert_has(message(play(options, BU9795_ON "wait 1ms\nC0"), "lit-while-off"), "all pixels off");
}

TEST(a_display_with_no_drive_voltage_is_told_so)
{
    assert_has(message(play("bu97981kv vlcd=0", "92 A0 80\n81 08"), "display-never-on"),
               "drive voltage");
}

TEST(a_slow_pwm_has_the_width_that_was_set)
{
    const char *const script = "clock CLKIN 32.768kHz\n92 89 01 98 03\nwait 1ms\n8A 20 00\n";
    const unsigned led = OUTPUT_SEG + 48;

    ck_assert_double_eq_tol(play("bu97981kv", script)->result.status.pins[led].duty, 2048.0 / 4095,
                            1e-9);
    ck_assert_double_eq(
        play("bu97981kv until=50ms", format("%swait 1s", script))->result.status.pins[led].duty, 0);
}

TEST_EACH(pwmin_is_measured_anew_after_a_small_change, 8)
{
    const rig *const rig =
        play("bu97601fv", format("frame SC=0 BU=0 P=1 EP1=1\npulse PWMIN 200Hz 50%%\nwait %dms\n"
                                 "pulse PWMIN 210Hz 50%%\nwait 120ms\n",
                                 1300 + 5 * _i));

    ck_assert_double_eq_tol(rig->result.status.pins[OUTPUT_SEG + 4].millihertz / 1e3, 210, 0.9);
}
