/* BU97601's key scan, on the KS and SDO pins. T is a tick of 600 kHz. */
#include "tests/support.h"

#define CHIP "bu97601fv"
#define OSC 600000
#define VDD 5000000
/* The first key closes at 10 ms, on tick 6000, so its scan starts on tick 6001. */
#define AWAKE "frame KM=0 BU=0 SC=0\nwait 9630us\n"
#define AT(ticks) tick_time(OSC, 6001 + (ticks))

static int64_t request(const rig *rig, int64_t after_ps)
{
    return next_change_to(rig, "SDO", 0, after_ps);
}

TEST(ks_lines_pulse_twice_and_sdo_falls_at_9904_t)
{
    const rig *const rig = play(CHIP, AWAKE "press 7\n");

    for (int line = 0; line < 5; line++) {
        char expected[] = "0000000000";
        expected[line] = expected[line + 5] = '1';
        ck_assert_str_eq(steps_of(rig, format("KS%d", line + 1), OSC, 6001, 4640, 5, 10, VDD),
                         expected);
        ck_assert_int_eq(level(rig, format("KS%d", line + 1), AT(9280)), VDD);
    }
    ck_assert_int_eq(request(rig, 0), AT(9904));
    ck_assert_int_eq(last_level(rig, "SDO"), 0);
}

TEST(a_press_shorter_than_a_scan_makes_no_request)
{
    ck_assert_int_eq(request(play(CHIP, AWAKE "press 1\nwait 1ms\nrelease 1\n"), 0), NEVER);
    ck_assert_int_eq(request(play(CHIP, AWAKE "press 1\nwait 16.5ms\nrelease 1\n"), 0), NEVER);
    ck_assert_int_eq(request(play(CHIP, AWAKE "press 1\nwait 16.51ms\nrelease 1\n"), 0), AT(9904));
}

TEST(a_bounce_shorter_than_a_scan_is_repeatable_and_harmless)
{
    const char *const script =
        AWAKE "press 20 bounce=3ms seed=%d\nwait 20ms\nread\nrelease 20 bounce=2ms\n";
    const rig *const rig = play(CHIP, format(script, 5));

    ck_assert_int_eq(request(rig, 0), AT(9904));
    assert_has(rig->decoded, "key read KD20 PA=0");
    ck_assert_int_eq(request(rig, MILLISECONDS(35)), NEVER);
    put("other.bus", format(script, 6));
    expect_exit(0, "for f in script script other; do $S run --chip " CHIP
                   " --vcd $T/v $T/$f.bus >/dev/null; cksum <$T/v; done | uniq -c | awk '{print "
                   "$1}' | xargs | grep -x '2 1'");
}

TEST(a_key_that_changes_between_the_passes_makes_it_19808_t)
{
    const rig *const rig = play(CHIP, AWAKE "press 1\nwait 5ms\npress 2\nwait 40ms\nread\n");
    ck_assert_int_eq(request(rig, 0), AT(19808));
    assert_has(rig->decoded, "key read KD1 KD2 PA=0");
}

TEST(a_held_key_asks_again_one_scan_after_each_read)
{
    const rig *const rig = play(CHIP, AWAKE "press 3\nwait 30ms\nread\n");
    ck_assert_int_eq(request(rig, rig->transfer_ps[4]),
                     tick_time(OSC, tick_after(OSC, rig->transfer_ps[4]) + 9904));
}

TEST(data_stays_latched_until_it_is_read_and_a_release_asks_nothing)
{
    const rig *const rig =
        play(CHIP, AWAKE "press 3\nwait 20ms\nrelease 3\npress 4\nwait 40ms\nrelease 4\nread\n");
    assert_has(rig->decoded, "key read KD3 PA=0");
    ck_assert_int_eq(request(rig, rig->transfer_ps[4]), NEVER);
}

/* What a host samples on the 24 rising edges of a read at 250 kHz. */
static char *sampled(const rig *rig)
{
    char *const digits = format("%24s", "");
    for (int i = 0; i < 24; i++) {
        digits[i] = level(rig, "SDO", rig->transfer_ps[4] - MICROSECONDS(4 * (24 - i)) - 1) == 0
                        ? '0'
                        : '1';
    }
    return digits;
}

TEST(several_keys_shift_out_kd1_first_after_a_dummy_bit_if_scl_idles_low)
{
    const char *const script = AWAKE "spi mode=%d\npress 1 6 20\nwait 20ms\nread\n";
    ck_assert_str_eq(sampled(play(CHIP, format(script, 3))), "10000100000000000001"
                                                             "0"
                                                             "111");
    ck_assert_str_eq(sampled(play(CHIP, format(script, 0))), "1"
                                                             "10000100000000000001"
                                                             "0"
                                                             "11");
}

TEST(the_layout_orders_the_key_read)
{
    expect_exit(0, "$S layout " CHIP " --export | sed 's/KD1-KD20 PA/PA 0 KD20-KD1/' >$T/l.json");
    ck_assert_str_eq(sampled(play(format(CHIP " layout=%s", scratch("l.json")),
                                  AWAKE "spi mode=3\npress 19\nwait 20ms\nread\n")),
                     "00"
                     "01000000000000000000"
                     "11");
}

TEST(sdo_is_released_while_sce_is_high_for_a_write)
{
    const rig *const rig = play(CHIP, AWAKE "press 1\nwait 20ms\nframe DD=00\n");
    ck_assert_int_eq(level(rig, "SDO", rig->transfer_ps[4] - 1), LEVEL_FLOATING);
    ck_assert_int_eq(level(rig, "SDO", rig->transfer_ps[4]), 0);
}

TEST(three_keys_read_as_four_without_diodes)
{
    const char *const script = AWAKE "press 1 2 5\nwait 20ms\nread\n";
    assert_has(play(CHIP, script)->decoded, "key read KD1 KD2 KD5 PA=0");
    assert_has(play(CHIP " no-diodes=true", script)->decoded, "key read KD1 KD2 KD5 KD6 PA=0");
}

TEST(a_read_with_no_request_is_reported)
{
    const rig *const rig = play(CHIP, AWAKE "press 1\nwait 5ms\nread\n");
    ck_assert_str_eq(codes(rig), "key-read-without-request");
    ck_assert_int_eq(request(rig, rig->transfer_ps[4]), AT(9904));
}

TEST_EACH(in_each_power_saving_mode_only_high_lines_wake_the_chip, 7 * 5)
{
    static const int first_high_line[] = {0, 4, 3, 2, 1, 0, 0, 0};
    const int bu = 1 + _i / 5;
    const int line = _i % 5;
    const rig *const rig =
        play(CHIP, format("frame KM=0 BU=%d\nwait 9630us\npress %d\nwait 20ms\nread\n", bu,
                          4 * line + 1));

    if (line >= first_high_line[bu]) {
        ck_assert_int_eq(request(rig, 0), AT(9904));
        assert_has(rig->decoded, format("key read KD%d PA=1\n", 4 * line + 1));
    } else {
        ck_assert_int_gt(request(rig, 0), MILLISECONDS(30));
    }
    ck_assert_int_eq(next_change(rig, "COM1", 0), NEVER);
}

TEST(keys_on_segment_lines_read_0_and_inhb_stops_the_scan)
{
    assert_has(play(CHIP, "frame KM=2 BU=0\npress 8 9\nwait 20ms\nread\n")->decoded,
               "key read KD9 PA=0");
    ck_assert_int_eq(request(play(CHIP, "frame BU=0\npress 20\n"), 0), NEVER);
    ck_assert_int_eq(request(play(CHIP, AWAKE "press 1\nwait 5ms\nset INHb 0\n"), 0), NEVER);
}
