/* Frames on the SCE bus: their length, their padding, and those for other devices. */
#include "tests/support.h"

#define VDD 5000000
#define ON "frame BU=0 SC=0 "

TEST(the_shipped_layout_takes_bytes_worked_out_by_hand)
{
    /* D1 and D56; then P=1, FC=3 and DD=00. D57; then PG1 and DD=01. */
    const rig *const rig = play(
        "bu91510kv", "41: 01 00 00 00 00 00 80 20 06\nspi mode=3\n41 01 00 00 00 00 00 00 10 80\n");
    ck_assert_str_eq(lit(rig), "S14.COM4 S15.COM1");
    ck_assert_int_eq(last_level(rig, "G1"), VDD);
    ck_assert_int_eq(measure_pulse(rig, "COM1", VDD, 0, 300000).period, 3840);
    assert_has(rig->decoded,
               "DD=00 P=1 (1 port), DR=0 (1/3 bias), DT=0 (1/4 duty), FC=3 (fosc/3840 = 78.13 Hz)");
    assert_has(rig->decoded, "D57-D112=1000 0000");
    ck_assert_uint_eq(finding(rig, "layout-unconfirmed")->count, 1);
}

TEST(other_devices_traffic_is_listed_and_ignored_however_fast)
{
    const char *const script = ON "S1=1\nspi rate=20MHz\n42: FF FF +101\n";
    const rig *const rig = play("bu91510kv", script);

    ck_assert_str_eq(lit(rig), "S1.COM1 S1.COM2 S1.COM3 S1.COM4");
    ck_assert_str_eq(codes(rig), "");
    assert_has(expect_exit(0, "$S decode --raw --chip bu91510kv $T/script.bus").out,
               "41: 00 00 00 00 00 00 00 00 C0\n42: FF FF +101\n");
}

TEST(a_long_frame_latches_its_tail_and_blames_the_layout_too)
{
    const rig *const rig = play("bu91510kv", "41: FF 01 00 00 00 00 00 00 00 00\n");
    ck_assert_str_eq(lit(rig), "S1.COM1");
    assert_has(message(rig, "frame-length"), "80 bits");
    assert_has(message(rig, "frame-length"), "layout is unconfirmed");
    assert_has(play("bu91510kv", "41: 00 00\n")->decoded, "D1-D56=????");
}

TEST(padding_is_judged_under_the_duty_that_the_frames_are_for)
{
    assert_has(message(play("bu91510kv", "41: 00 00 00 00 00 00 00 01 00\n"), "padding-set"),
               "Bit 57 of frame DD=00");
    ck_assert_str_eq(
        codes(play("bu91510kv", ON "DT=1\nframe DD=11,10,01,00 DT=0 D1-D216=1\nframe DT=1\n")), "");
}

TEST(traffic_for_another_code_is_described)
{
    assert_has(message(play("bu91510kv", "46: 00 00\n"), "no-traffic"),
               "device code 46h, and this chip's is 41h");
}

TEST(a_failed_reset_leaves_unwritten_frames_unknown)
{
    const rig *const rig =
        play("bu97601fv", "set VDD 0V\nwait 1ms\nset VDD 5V\nwait 1ms\nframe DD=00 P=1 KM=0\n");
    ck_assert_int_eq(last_level(rig, "P1"), LEVEL_UNKNOWN);
    ck_assert_int_eq(last_level(rig, "KS1"), VDD);
    ck_assert_int_eq(last_level(rig, "COM1"), 0);
}

/* "Control Data Functions" 13: EP7, which is in DD=01, makes the seventh port a GPO or a PWM. */
TEST(a_port_with_no_pg_bit_is_unknown_until_ep_is_written)
{
    const char *const script =
        "set VDD 0V\nwait 1ms\nset VDD 5V\nwait 1ms\nframe DD=%s P=7 D41=1\n";

    ck_assert_int_eq(last_level(play("bu97601fv", format(script, "00")), "P7"), LEVEL_UNKNOWN);
    ck_assert_int_eq(last_level(play("bu97601fv", format(script, "00,01")), "P7"), VDD);
}

/* The chip resets under its detection level of 1.8 V, and so forgets the device code. */
TEST(a_reset_in_mid_transfer_drops_the_transfer)
{
    char *script = format("%s", "set SCE 0\nset SCL 0\nwait 1ms\n");

    for (int i = 0; i < 8; i++) {
        script = format("%sset SDI %d\nwait 1us\nset SCL 1\nwait 1us\nset SCL 0\n", script,
                        0x41 >> i & 1);
    }
    script = format("%swait 1us\nset SCE 1\nwait 1us\nset VDD %%s\nwait 5ms\nset VDD 5V\n"
                    "wait 1ms\nset SCE 0\n",
                    script);
    ck_assert_ptr_nonnull(finding(play("bu91510kv", format(script, "1.81V")), "frame-length"));
    ck_assert_ptr_null(finding(play("bu91510kv", format(script, "1.79V")), "frame-length"));
}
