/* Power-on reset, brown-out and supply rules, on both sides of each datasheet's limits. */
#include "tests/support.h"

#define FROM_OFF "set VDD 0V\nwait 1ms\n"

static const struct {
    const char *chip, *supply, *complaint; /* NULL: the reset works */
} ramps[] = {
    {"bu9795zks2", FROM_OFF "ramp VDD 0V 3.3V 950us", NULL},
    {"bu9795zks2", FROM_OFF "ramp VDD 0V 3.3V 1.2ms", "rose in"},
    {"bu9795zks2", FROM_OFF "ramp VDD 0V 5V 1.5ms", "rose in"},
    {"bu9795zks2", "wait 1ms\nset VDD 0V\nwait 151ms\nset VDD 3.3V", NULL},
    {"bu9795zks2", "wait 1ms\nset VDD 0V\nwait 149ms\nset VDD 3.3V", "stayed down for 149 ms"},
    {"bu9795zks2", "wait 1ms\nset VDD 0.09V\nwait 200ms\nset VDD 3.3V", NULL},
    {"bu9795zks2", "wait 1ms\nset VDD 0.11V\nwait 200ms\nset VDD 3.3V", "Vbot"},
    {"bu9795zks2", "wait 1ms\nramp VDD 3.3V 0V 950us\nwait 200ms\nset VDD 3.3V", NULL},
    {"bu9795zks2", "wait 1ms\nramp VDD 3.3V 0V 1.5ms\nwait 200ms\nset VDD 3.3V", "fell in"},
    {"bu9795zks2", FROM_OFF "ramp VDD 0V 3.2V 1.03ms", "rose in"},
    {"bu9795zks2", "set VDD 5V\nwait 1ms\nramp VDD 5V 0V 1.03ms\nwait 200ms\nset VDD 5V",
     "fell in"},
    {"bu9795zks2", "set VDD 5V\nwait 1ms\nset VDD 3V\nwait 1s\nset VDD 0V\nwait 1s\nset VDD 5V",
     NULL},
    {"bu9795zks2", "set VDD 0.8V\nwait 5ms\nset VDD 3.3V", "Vbot"},
    {"bu9795zks2", "ramp VDD 0.8V 3.3V 500us", NULL},
    {"bu91510kv", "wait 1ms\nset VDD 4.9V\nwait 50ms\nset VDD 0V\nwait 5ms\nset VDD on", "fell in"},
    {"bu97981kv", FROM_OFF "ramp VDD 0V 3.3V 9.8ms", NULL},
    {"bu97981kv", FROM_OFF "ramp VDD 0V 3.3V 10.2ms", "rose in"},
    {"bu97981kv", "wait 1ms\nset VDD 0.49V\nwait 1001us\nset VDD 3.3V", NULL},
    {"bu97981kv", "wait 1ms\nset VDD 0.49V\nwait 999us\nset VDD 3.3V", "stayed down"},
    {"bu97981kv", "wait 1ms\nset VDD 0.51V\nwait 5ms\nset VDD 3.3V", "Vbot"},
    {"bu97981kv", "wait 1ms\nset VDD 1.51V\nwait 5ms\nset VDD 3.3V", NULL},
    {"bu97981kv", "wait 1ms\nset VDD 1.19V\nwait 5ms\nset VDD 3.3V", "Vbot"},
    {"bu91510kv", FROM_OFF "ramp VDD 0V 5V 1.05ms", NULL},
    {"bu91510kv", FROM_OFF "ramp VDD 0V 5V 990us", "rose in"},
    {"bu97601fv", "wait 1ms\nramp VDD 5V 0V 1.05ms\nwait 2ms\nramp VDD 0V 5V 2ms", NULL},
    {"bu97601fv", "wait 1ms\nramp VDD 5V 0V 990us\nwait 2ms\nramp VDD 0V 5V 2ms", "fell in"},
    {"bu97601fv", "wait 1ms\nramp VDD 5V 1.3V 2ms\nwait 520us\nramp VDD 1.3V 5V 2ms", NULL},
    {"bu97601fv", "wait 1ms\nramp VDD 5V 1.3V 2ms\nwait 420us\nramp VDD 1.3V 5V 2ms",
     "stayed down"},
    {"bu91510kv", "wait 1ms\nset VDD 2.21V\nwait 10us\nset VDD 5V", NULL},
};

TEST_EACH(a_ramp_outside_the_conditions_leaves_the_registers_unknown, COUNT_OF(ramps))
{
    const rig *const rig = play(ramps[_i].chip, ramps[_i].supply);

    if (ramps[_i].complaint) {
        assert_has(message(rig, "por-failed"), ramps[_i].complaint);
    } else {
        ck_assert_ptr_null(finding(rig, "por-failed"));
    }
    ck_assert_int_eq(rig->result.status.display,
                     ramps[_i].complaint ? DISPLAY_UNKNOWN : DISPLAY_OFF);
    ck_assert_int_eq(last_level(rig, "COM1"), ramps[_i].complaint ? LEVEL_UNKNOWN : 0);
}

/* Vbot must be "less than" 0.1 V on BU9795 (page 20), and 0.5 V on BU97981 ("POR circuit"). */
TEST(a_dip_must_go_under_vbot_and_not_only_reach_it)
{
    const char *const dip = "wait 1ms\nset VDD %s\nwait 200ms\nset VDD 3.3V\n";

    assert_has(message(play("bu9795zks2", format(dip, "100mV")), "por-failed"), "Vbot");
    ck_assert_ptr_null(finding(play("bu9795zks2", format(dip, "99mV")), "por-failed"));
    assert_has(message(play("bu97981kv", format(dip, "500mV")), "por-failed"), "Vbot");
    ck_assert_ptr_null(finding(play("bu97981kv", format(dip, "499mV")), "por-failed"));
}

#define SLOW_START FROM_OFF "ramp VDD 0V 3.3V 20ms\nwait 1ms\n"

TEST(the_first_rise_must_begin_under_vbot_too)
{
    const char *const rise = "set VDD %s\nwait 5ms\nset VDD 3.3V\n";

    ck_assert_int_eq(play("bu9795zks2", format(rise, "100mV"))->result.status.display,
                     DISPLAY_UNKNOWN);
    ck_assert_int_eq(play("bu9795zks2", format(rise, "99mV"))->result.status.display, DISPLAY_OFF);
}

TEST(a_software_reset_makes_up_for_a_failed_ramp)
{
    const rig *const rig = play("bu9795zks2", SLOW_START "EA FE C8\n");
    ck_assert_str_eq(codes(rig), "");
    ck_assert_int_eq(rig->result.status.display, DISPLAY_ON);
}

TEST(unknown_registers_become_known_as_they_are_written)
{
    ck_assert_int_eq(play("bu9795zks2", SLOW_START "FE C8\n")->result.status.display,
                     DISPLAY_UNKNOWN);
    ck_assert_int_eq(play("bu9795zks2", SLOW_START "E8 A2 F0 FE C8\n")->result.status.display,
                     DISPLAY_ON);
    /* With ICSET's P2 unknown, ADSET cannot say where data goes. */
    ck_assert_str_eq(lit(play("bu9795zks2", SLOW_START "00 FF\nEA C8\n")), "");
}

TEST(a_brown_out_loses_settings_and_ram_and_a_shallow_dip_does_not)
{
    const char *const script =
        "EA 00 80\nC8\nwait 5ms\nset VDD %s\nwait 200ms\nset VDD 3.3V\nwait 1ms\nC8\n";
    const rig *const deep = play("bu9795zks2", format(script, "0V"));
    const rig *const shallow = play("bu9795zks2", format(script, "2.6V"));

    ck_assert_str_eq(lit(deep), "");
    ck_assert(segment_in(deep->result.status.unknown.rows[0], 0));
    ck_assert_int_eq(level(deep, "COM0", MILLISECONDS(100)), LEVEL_FLOATING);
    ck_assert_ptr_nonnull(finding(deep, "brown-out"));
    ck_assert_str_eq(lit(shallow), "SEG0.COM0");
    ck_assert_ptr_null(finding(shallow, "brown-out"));
}

TEST(a_message_gives_the_level_that_a_ramp_settled_at)
{
    assert_has(message(play("bu9795zks2", FROM_OFF "ramp VDD 0V 2.3V 500us\n"), "supply-range"),
               "VDD is 2.3 V");
    ck_assert_ptr_null(finding(play("bu9795zks2 until=1.5ms", FROM_OFF "ramp VDD 0V 3.3V 900us\n"),
                               "supply-range"));
}

TEST(a_frame_is_received_while_the_last_tenth_of_the_ramp_goes_by)
{
    char *script = format("%s", FROM_OFF "ramp VDD 0V 4.6V 9ms\n");
    /* The device code 41h by hand, with VDD moving between its bits; then a frame with no code. */
    for (int i = 0; i < 8; i++) {
        script = format("%sset SDI %d\nwait 1us\nset SCL 1\nset VDD %dmV\nwait 1us\nset SCL 0\n",
                        script, 0x41 >> i & 1, 4650 + 50 * i);
    }
    ck_assert_ptr_nonnull(
        finding(play("bu91510kv", format("%swait 1us\nset SCE 1\nwait 1us\nset SCE 0\n", script)),
                "frame-length"));
}

TEST(commands_need_power_and_100us_after_it)
{
    assert_has(message(play("bu9795zks2", FROM_OFF "EA FE C8\nset VDD on\n"), "early-transfer"),
               "lost");
    assert_has(
        message(play("bu9795zks2", FROM_OFF "set VDD 3.3V\nwait 80us\nEA\n"), "early-transfer"),
        "100 us");
    ck_assert_str_eq(codes(play("bu9795zks2", FROM_OFF "set VDD 3.3V\nwait 100us\nEA\n")), "");
    assert_has(
        message(play("bu9795zks2", FROM_OFF "set CSB 0\nset VDD on\nEA\n"), "early-transfer"),
        "Raise CSB");
}

#define BOTH_OFF "set INHb 0\nset VLCD 0V\n" FROM_OFF

static const struct {
    const char *options, *script, *codes;
} supplies[] = {
    {"bu9795zks2 vdd=2.5", "EA FD C8", ""},
    {"bu9795zks2 vdd=2.49", "EA FD C8", "supply-range"},
    {"bu9795zks2 vdd=5.5", "EA FD C8", ""},
    {"bu9795zks2 vdd=5.51", "EA FD C8", "supply-range"},
    {"bu9795zks2 vdd=7", "EA FD C8", "supply-range"},
    {"bu9795zks2 vdd=7.01", "EA FD C8", "overvoltage supply-range"},
    {"bu9795zks2 vlcd=0.9", "EA FD C8", ""},
    {"bu9795zks2 vlcd=0.91", "EA FD C8", "drive-voltage"},
    {"bu9795zks2 vdd=3", "EA A3 FD C8", ""},
    {"bu9795zks2 vdd=2.99", "EA A3 FD C8", "drive-voltage"},
    {"bu91510kv vdd=2.7", "frame BU=0 SC=0", ""},
    {"bu91510kv vdd=2.69", "frame BU=0 SC=0", "supply-range"},
    {"bu97601fv vdd=6", "frame BU=0 SC=0", ""},
    {"bu97601fv vdd=6.01", "frame BU=0 SC=0", "supply-range"},
    {"bu97601fv", "frame BU=0 SC=0 CT=4", "drive-voltage"},
    {"bu97601fv", "frame BU=0 SC=0 CT=5", ""},
    {"bu97601fv vdd=4", "frame BU=0 SC=0 CT=6", "drive-voltage"},
    {"bu97601fv vdd=4", "frame BU=0 SC=0 CT=15", ""},
    {"bu97601fv vdd=3.9", "frame BU=0 SC=0 CT=15", "drive-voltage"},
    {"bu97601fv", FROM_OFF "set VDD 5V\nframe BU=0 SC=0", ""},
    {"bu97601fv", FROM_OFF "frame BU=0 SC=0", "early-transfer"},
    {"bu9795zks2 vlcd=3.31", "EA", "overvoltage drive-voltage dc-on-glass"},
    {"bu9795zks2", "EA\nset VDD 5.6V\nwait 1ms\nset VDD 5V", "supply-range"},
    {"bu9795zks2",
     FROM_OFF "set CSB 0\nset SD 1\nset SCL 1\nwait 1ns\nset CSB 1\nset SCL 0\nset VDD on\nEA", ""},
    {"bu9795zks2", FROM_OFF "set VDD 3.3V\nspi rate=50kHz\nEA", "early-transfer"},
    {"bu91510kv", FROM_OFF "ramp VDD 0V 4.6V 9ms\nframe BU=0 SC=0\nramp VDD 4.6V 5V 1ms", ""},
    {"bu91510kv", FROM_OFF "ramp VDD 0V 4.4V 9ms\nframe BU=0 SC=0\nramp VDD 4.4V 5V 1ms",
     "early-transfer"},
    {"bu97981kv vlcd=2", "88 01", "drive-voltage"},
    {"bu97981kv vdd=1.8 vlcd=3.3", "90 81 08", ""},
    {"bu97981kv vdd=1.79", "90 81 08", "supply-range"},
    {"bu97981kv vdd=3.61", "90 81 08", "supply-range"},
    {"bu97981kv vdd=3 vlcd=3.29", "90 81 08", "drive-voltage"},
    {"bu97981kv vdd=3.6 vlcd=3.59", "90 81 08", "drive-voltage"},
    {"bu97981kv vlcd=5.5", "90 99 01 81 08", ""},
    {"bu97981kv vlcd=5.51", "90 81 08", "drive-voltage"},
    {"bu97981kv vlcd=7.1", "90", "overvoltage drive-voltage"},
    {"bu97981kv vlcd=5.49", "90 99 01 81 08", "regulator-headroom"},
    {"bu97981kv", "90 81 08 99 03", "regulator-while-on"},
    {"bu97981kv", "90 99 03 81 08 99 03", ""},
    {"bu97981kv",
     BOTH_OFF "set VDD on\nset VLCD on\nset INHb 1\n92\nset INHb 0\nset VLCD off\nset VDD off", ""},
    {"bu97981kv", BOTH_OFF "set VLCD on\nset VDD on\n92", "supply-order"},
    {"bu97981kv", BOTH_OFF "set VDD 3.3V\nset VLCD 5V\n92", "supply-order"},
    {"bu97981kv", BOTH_OFF "set VDD on\nset VLCD on\n92\nset VDD off\nset VLCD off",
     "supply-order"},
    {"bu97981kv", BOTH_OFF "set VDD on\nset INHb 1\nset VLCD on\n92", "inhb-during-power"},
    {"bu97981kv", "set INHb 0\n" SLOW_START "92", ""},
    {"bu97981kv", "set INHb 0\n" FROM_OFF "ramp VDD 0V 1.9V 20ms\nset VDD 3.3V\nwait 900us\n92",
     "early-transfer"},
};

TEST_EACH(supply_rules_hold_on_both_sides, COUNT_OF(supplies))
{
    ck_assert_str_eq(codes(play(supplies[_i].options, supplies[_i].script)), supplies[_i].codes);
}

TEST(an_unknown_display_stays_unknown_through_its_last_frame)
{
    const rig *const rig =
        play("bu97981kv", "81 08\nwait 2ms\n98 04\nwait 2ms\n81 00\nwait 20ms\n");

    ck_assert_int_eq(level(rig, "COM0", MILLISECONDS(10)), LEVEL_UNKNOWN);
    ck_assert_int_eq(last_level(rig, "COM0"), 0);
}

TEST(key_inputs_are_unknown_while_km_is)
{
    const rig *const rig =
        play("bu97601fv", "wait 1ms\nset VDD 0V\nwait 2ms\nset VDD 5V\nwait 5ms\n");
    ck_assert_int_eq(last_level(rig, "S32"), LEVEL_UNKNOWN);
}
