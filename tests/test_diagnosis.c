/* Findings that take an unusual mistake to provoke. */
#include "tests/support.h"

TEST(a_pixel_on_a_pin_that_became_a_port_is_dc_on_the_glass)
{
    const char *const options =
        format("bu91510kv panel=%s",
               put("p.json",
                   "{\"format\": 1, \"elements\": [{\"type\": \"dot\", \"pixel\": \"S1.COM2\"}]}"));

    assert_has(message(play(options, "frame BU=0 SC=0 P=1\nwait 2s\n"), "dc-on-glass"),
               "pixel at S1.COM2");
    ck_assert_str_eq(codes(play(options, "frame BU=0 SC=0 P=0\nwait 2s\n")), "");
}

TEST(a_display_turned_on_in_the_last_instant_is_not_called_never_on)
{
    const rig *const rig = play("bu9795zks2 until=48us", "EA 00 FF\nC8\n");

    ck_assert_uint_eq(rig->transfers, 2);
    ck_assert_int_eq(rig->result.status.display, DISPLAY_OFF); /* until the tick at 48.8 us */
    ck_assert_ptr_null(finding(rig, "display-never-on"));
}

TEST(an_edge_that_the_sampling_cannot_time_is_a_note_and_no_error)
{
    /* SCL is between the thresholds for one sample of 200 ns, against a tr of 300 ns. */
    const rig *const rig = play_file(
        "bu9795zks2 resolution=200ns",
        put("a.csv", "Time [s],CSB,SCL,SD\n0,3.3,0,0\n0.0000010,3.3,1.6,0\n0.0000012,3.3,3.3,0\n"));

    assert_has(message(rig, "coarse-capture"), "tr reads 200 ns");
    ck_assert_ptr_null(finding(rig, "timing.tr"));
}

TEST(of_two_edges_in_doubt_the_slower_is_named)
{
    const rig *const rig = play_file(
        "bu9795zks2 resolution=200ns",
        put("a.csv", "Time [s],CSB,SCL,SD\n0,3.3,0,0\n0.0000010,3.3,1.6,0\n0.0000012,3.3,3.3,0\n"
                     "0.0000020,3.3,1.6,0\n0.0000021,3.3,0,0\n"));

    assert_has(message(rig, "coarse-capture"), "tr reads 200 ns");
}

TEST(edges_on_a_declared_clock_are_not_counted)
{
    const rig *const rig =
        play("bu9795zks2 clock=32768", "EA E9 00 FF\nC8\npulse OSCIN 5kHz 50%\nwait 100ms\n");
    ck_assert_int_eq(rig->result.status.frame_millihertz, HERTZ(64));
}

static const char *const unfinished[][3] = {
    {"bu9795zks2", "04 12 34 56 78 9A", "nibbles from 04h: 12 34"},
    {"bu97981kv", "A0 12 34 56 78 9A", "nibbles from 00h: 12 34"},
    {"bu91510kv", "frame DD=00 BU=0", ""},
};

TEST_EACH(an_input_that_ends_inside_a_transfer_says_so_and_decodes_what_there_is,
          COUNT_OF(unfinished))
{
    const char *const chip = unfinished[_i][0];

    put("a.bus", format("%s\n", unfinished[_i][1]));
    assert_lacks(expect_exit(0, "$S run --chip %s --until 40us --vcd $T/a.vcd $T/a.bus", chip).out,
                 "capture-cut");
    const outcome outcome = expect_exit(0, "$S decode --chip %s $T/a.vcd", chip);
    assert_has(outcome.err, "ends inside a transfer");
    assert_has(outcome.out, unfinished[_i][2]);
}

TEST(a_key_read_does_not_hide_a_wrong_device_code)
{
    assert_has(message(play("bu97601fv", "read\n42: 00 80\nread\n"), "no-traffic"), "code 42h");
    ck_assert_ptr_null(finding(play("bu97601fv", "read\n"), "no-traffic"));
}

TEST(a_read_while_sdo_was_high_is_neither_a_key_nor_no_read)
{
    put("a.bus", "frame BU=0 SC=0 KM=0\npress 3\nwait 40ms\nrelease 3\nread\nwait 40ms\nread\n");
    for (int i = 0; i < 2; i++) {
        put("a.segsim.json",
            format("{\"format\": 1, \"chip\": \"bu97601fv\", \"input\": \"a.bus\", \"expect\": "
                   "[{\"key_read\": [%s], \"since\": \"60ms\"}]}",
                   i ? "3" : ""));
        assert_has(expect_exit(1, "$S test $T").out, "it read while SDO was high");
    }
    expect_exit(0, "sed -i s/60ms/1ms/ $T/a.segsim.json; $S test $T");
}

TEST(one_mistyped_glob_among_good_ones_is_refused)
{
    assert_has(expect_exit(2, "echo EA | $S run --chip bu9795zks2 --vcd $T/a.vcd - && $S diff "
                              "--signals 'COM*,SGE*' $T/a.vcd $T/a.vcd")
                   .err,
               "no signal matches 'SGE*'");
}

TEST(extending_a_clock_does_not_undo_its_last_fall)
{
    const rig *const rig =
        play("bu97981kv", "92 89 01 98 01\nrepeat 8\nset CLKIN 1\nwait 80us\nset CLKIN 0\nwait "
                          "20us\nend\nset CLKIN 1\nwait 30us\nset CLKIN 0\nwait 1us\n");
    int64_t fall_ps = 0;

    ck_assert_ptr_nonnull(finding(rig, "clock-extended"));
    for (int i = 0; i < 9; i++) {
        fall_ps =
            next_change_to(rig, "LED1", LEVEL_FLOATING, next_change_to(rig, "LED1", 0, fall_ps));
    }
    ck_assert_int_eq(next_change(rig, "LED1", fall_ps) - fall_ps, MICROSECONDS(70));
}
