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

TEST(swapped_clock_and_data_are_suggested)
{
    assert_has(expect_exit(1, "echo '0F 0F' | $S run --chip bu9795zks2 --map SCL=SD,SD=SCL -").out,
               "The data line moves more often");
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

TEST(edges_on_a_declared_clock_are_not_counted)
{
    const rig *const rig =
        play("bu9795zks2 clock=32768", "EA E9 00 FF\nC8\npulse OSCIN 5kHz 50%\nwait 100ms\n");
    ck_assert_int_eq(rig->result.status.frame_millihertz, HERTZ(64));
}
