/* The Sanyo parts, against their datasheets' tables and figures. Frames are written as bytes where
 * a test is about the places of the bits. */
#include "tests/support.h"

#define VDD 5000000

/* The datasheets' drive figures, with only S5's COM1 pixel lit and all of S6's. */
static const struct {
    const char *chip, *setting;
    int hertz, clocks, bias;
    const char *commons[4], *dark, *first_lit, *lit;
} drives[] = {
    {"lc75854",
     "DR=0",
     50000,
     512,
     3,
     {"30121212", "12301212", "12123012", "12121230"},
     "21212121",
     "03212121",
     "03030303"},
    {"lc75854",
     "DR=1",
     50000,
     512,
     2,
     {"20111111", "11201111", "11112011", "11111120"},
     "20202020",
     "02202020",
     "02020202"},
    {"lc75824",
     "DR=0",
     50000,
     512,
     3,
     {"30121212", "12301212", "12123012", "12121230"},
     "21212121",
     "03212121",
     "03030303"},
    {"lc75824",
     "DR=1",
     50000,
     512,
     2,
     {"20111111", "11201111", "11112011", "11111120"},
     "20202020",
     "02202020",
     "02020202"},
    {"lc75823",
     "DR=1",
     38000,
     384,
     3,
     {"301212", "123012", "121230"},
     "212121",
     "032121",
     "030303"},
    {"lc75823",
     "DR=0",
     38000,
     384,
     2,
     {"201111", "112011", "111120"},
     "202020",
     "022020",
     "020202"},
    {"lc75853n",
     "DR=0",
     38000,
     384,
     3,
     {"301212", "123012", "121230"},
     "212121",
     "032121",
     "030303"},
};

TEST_EACH(each_drive_has_the_datasheets_waveform, COUNT_OF(drives))
{
    const int steps = (int)strlen(drives[_i].dark);
    const int hertz = drives[_i].hertz;
    const rig *const rig =
        play(drives[_i].chip, format("frame %s S5.COM1=1 S6=1\n", drives[_i].setting));
    const int64_t second_frame =
        tick_after(hertz, next_change_to(rig, "COM1", VDD, 0) - 1) + drives[_i].clocks;
    const char *const pins[] = {"COM1", "COM2", "COM3", "COM4", "S7", "S5", "S6"};

    for (int pin = 0; pin < 7; pin++) {
        const char *const segments[] = {drives[_i].dark, drives[_i].first_lit, drives[_i].lit};
        const char *const expected = pin < 4 ? drives[_i].commons[pin] : segments[pin - 4];
        if (expected) {
            ck_assert_str_eq(steps_of(rig, pins[pin], hertz, second_frame, drives[_i].clocks, steps,
                                      steps, (double)VDD / drives[_i].bias),
                             expected);
        }
    }
    ck_assert_str_eq(codes(rig), "");
}

/* The first and the last display bit of each frame. */
static const char *const ends_of_frames[][3] = {
    {"lc75853n", "42: 01 00 00 00 00 02 00\n42: 01 00 00 00 00 02 80\n42: 01 00 00 00 00 02 40\n",
     "S1.COM1 S14.COM3 S15.COM1 S28.COM3 S29.COM1"}, /* S42 is KS2 */
    {"lc75854",
     "42: 01 00 00 00 00 08 00\n42: 01 00 00 00 80 00 80\n42: 01 00 00 00 80 00 40\n42: 01 00 00 "
     "00 80 00 C0\n",
     "S1.COM1 S11.COM4 S12.COM1 S21.COM4 S22.COM1 S31.COM4 S32.COM1"},
    {"lc75823", "41: 01 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 98\n",
     "S1.COM3 S52.COM1"},
    {"lc75824",
     "41: 01 00 00 00 00 00 08 00\n41: 01 00 00 00 00 00 08 80\n41: 01 00 00 00 00 00 08 40\n41: "
     "01 00 00 00 00 80 00 C0\n",
     "S1.COM1 S13.COM4 S14.COM1 S26.COM4 S27.COM1 S39.COM4 S40.COM1 S51.COM4"},
};

TEST_EACH(display_bits_reach_their_pins, COUNT_OF(ends_of_frames))
{
    const rig *const rig = play(ends_of_frames[_i][0], ends_of_frames[_i][1]);

    ck_assert_str_eq(lit(rig), ends_of_frames[_i][2]);
    ck_assert_str_eq(codes(rig), "");
}

static const char *const control_bits[][3] = {
    {"lc75854", "42: 00 00 00 00 00 40 00", "S=2 (power-saving), K=0 (30 keys), P=0 (0 ports)"},
    {"lc75854", "42: 00 00 00 00 00 80 0A", "S=1 (power-saving), K=1 (25 keys), P=1 (2 ports)"},
    {"lc75854", "42: 00 00 00 00 00 00 15",
     "K=2 (20 keys), P=2 (3 ports), SC=1 (segments off), DR=0 (1/3 bias)"},
    {"lc75853n", "42: 00 00 00 00 00 00 2C", "P=3 (4 ports), SC=0 (segments on), DR=1 (1/2 bias)"},
    {"lc75824", "41: 00 00 00 00 00 00 C0 01", "CU=1 (no effect in segsim), P=12 (12 ports), DR=0"},
    {"lc75824", "41: 00 00 00 00 00 00 00 2C",
     "P=1 (1 port), DR=1 (1/2 bias), SC=0 (segments on), BU=1"},
    {"lc75823", "41: 20", "DR=0 (1/2 bias), SC=1 (segments off), BU=0"},
    {"lc75823", "41: 50", "DR=1 (1/3 bias), SC=0 (segments on), BU=1"},
};

TEST_EACH(control_bits_have_the_datasheets_places, COUNT_OF(control_bits))
{
    assert_has(play(control_bits[_i][0], control_bits[_i][1])->decoded, control_bits[_i][2]);
}

TEST(the_reset_lasts_until_every_frame_has_come)
{
    const rig *const rig =
        play("lc75854", "wait 1ms\nframe DD=00,01,10 P=3 D1=1 S5=1\npress 30\nwait 100ms\nread\n"
                        "frame DD=11\n");
    const char *const low[] = {"S1", "S5", "COM1", "COM4", "S40", "S41"};

    for (size_t i = 0; i < COUNT_OF(low); i++) {
        ck_assert_int_eq(level(rig, low[i], 0), 0);
        ck_assert_int_ge(next_change(rig, low[i], 0), rig->transfer_ps[4]);
    }
    ck_assert_int_eq(level(rig, "KS6", 0), VDD);
    ck_assert_int_eq(level(rig, "KS3", 0), LEVEL_UNKNOWN);
    ck_assert_int_eq(level(rig, "KS3", MILLISECONDS(50)), VDD);
    ck_assert_int_eq(next_change(rig, "DO", 0),
                     tick_time(50000, tick_after(50000, rig->transfer_ps[4]) + 800));
    assert_has(message(rig, "key-read-without-request"), "write every frame first");
    ck_assert_int_eq(last_level(rig, "P1"), VDD);
    ck_assert_str_eq(lit(rig), "S5.COM1 S5.COM2 S5.COM3 S5.COM4");
}

TEST(a_forgotten_frame_is_named)
{
    assert_has(message(play("lc75854", "frame DD=00,01,11 S5=1\n"), "display-never-on"),
               "until it has DD=10 too");
    assert_has(message(play("lc75854", "frame DD=00,10 S5=1\n"), "display-never-on"),
               "DD=01 and DD=11 too");
    ck_assert_str_eq(codes(play("lc75853n", "frame DD=00,01,10 S5=1\n")), "");
    ck_assert_str_eq(codes(play("lc75854 start=running", "frame DD=00 S5=1\n")), "");
}

TEST(after_a_doubtful_reset_nothing_is_known_until_every_frame_has_come)
{
    const char *const start = "set VDD 0V\nwait 10ms\nramp VDD 0V 5V %s\nwait 1ms\nframe "
                              "DD=00,01,10\nwait %s\nframe DD=11\n";
    const rig *const quick = play("lc75854", format(start, "100us", "1ms"));

    ck_assert_int_eq(level(quick, "COM1", quick->transfer_ps[2]), LEVEL_UNKNOWN);
    ck_assert_str_eq(codes(quick), "");
    assert_has(message(play("lc75854", format(start, "100us", "200ms")), "por-failed"),
               "Send every frame");
    ck_assert_str_eq(codes(play("lc75854", format(start, "2ms", "200ms"))), "");
}

TEST(a_frame_that_the_part_lacks_is_ignored_and_reported)
{
    const rig *const rig = play("lc75853n", "frame S5=100\n42: FF FF FF FF FF 00 C0\n");

    assert_has(message(rig, "bad-address"), "DD=11, which LC75853N lacks");
    ck_assert_str_eq(lit(rig), "S5.COM1");
    assert_has(expect_exit(2, "echo 'frame DD=11' | $S run --chip lc75853n -").err,
               "DD takes frames");
}

/* The KS lines that wait for a key, from KS1 up, in each mode. */
static const char *const waiting_lines[] = {"111111", "000001", "000011", "111111"};

TEST_EACH(sleep_leaves_some_key_lines_high_and_the_ports_working, COUNT_OF(waiting_lines))
{
    const rig *const rig = play("lc75854", format("frame S=%d P=1 D5=1\nwait 30ms\n", _i));

    for (int line = 0; line < 6; line++) {
        ck_assert_int_eq(last_level(rig, format("KS%d", line + 1)),
                         waiting_lines[_i][line] == '1' ? VDD : 0);
    }
    ck_assert_int_eq(last_level(rig, "P1"), 0);
    ck_assert_int_eq(last_level(rig, "P2"), VDD);
    ck_assert(_i == 0 || next_change(rig, "COM1", 0) == NEVER);
}

TEST(six_lines_pulse_twice_and_do_falls_at_800_t)
{
    const rig *const rig =
        play("lc75854", "frame\nwait 10ms\npress 14\nwait 30ms\nread\nrelease 14\n");
    const int64_t start = tick_after(50000, rig->transfer_ps[3] + MICROSECONDS(10010));

    for (int line = 0; line < 6; line++) {
        char expected[] = "000000000000";
        expected[line] = expected[line + 6] = '1';
        ck_assert_str_eq(steps_of(rig, format("KS%d", line + 1), 50000, start, 384, 6, 12, VDD),
                         expected);
    }
    ck_assert_int_eq(next_change_to(rig, "SDO", 0, 0), tick_time(50000, start + 800));
    assert_has(rig->decoded, "key read KD14 SA=0");
}

TEST(a_key_in_sleep_sets_sa_and_only_a_high_line_wakes)
{
    assert_has(play("lc75854", "frame S=1\npress 26\nwait 30ms\nread\n")->decoded,
               "key read KD26 SA=1");
    ck_assert_int_eq(next_change(play("lc75854", "frame S=1\npress 25\nwait 30ms\n"), "SDO", 0),
                     NEVER);
    ck_assert_int_eq(next_change(play("lc75854", "frame K=1\npress 5\nwait 30ms\n"), "SDO", 0),
                     NEVER);
}

static const char *const unset_starts[][2] = {
    {"set INH 0\nwait 1s\nframe\nset INH 1\n", ""},
    {"set INH 1\nwait 25ms\nframe\n", ""},
    {"set INH 1\nwait 35ms\nframe\n", "shown-before-set-up"},
    {"wait 150ms\nframe\n", ""},
    {"frame DD=01\n", "display-never-on shown-before-set-up"},
    {"set INH 0\nspi gap=5us\nframe\nset INH 1\n", "timing.tC"},
};

TEST_EACH(a_part_with_no_reset_needs_inh_until_its_frames, COUNT_OF(unset_starts))
{
    const rig *const rig = play("lc75824", unset_starts[_i][0]);

    ck_assert_str_eq(codes(rig), unset_starts[_i][1]);
    ck_assert(_i != 3 || finding(rig, "inhb-unchecked"));
    ck_assert(_i != 0 || !finding(rig, "inhb-unchecked"));
}

TEST(a_port_count_that_the_datasheet_lacks_makes_the_pins_unknown)
{
    const rig *const rig = play("lc75824", "frame P=13\n");

    assert_has(message(rig, "bad-parameter"), "P has a value that the datasheet does not list");
    ck_assert_int_eq(last_level(rig, "S12"), LEVEL_UNKNOWN);
    ck_assert_int_eq(last_level(play("lc75824", "frame P=12 D45=1\n"), "S12"), VDD);
}

/* The datasheet's example: D94 to D156 and the control bits, 67 bits in all. */
TEST(a_short_frame_counts_from_the_end)
{
    const rig *const rig = play("lc75823", "41: 01 00 00 00 00 00 00 C0 +000\n");

    ck_assert_str_eq(lit(rig), "S32.COM3 S52.COM1");
    ck_assert_str_eq(codes(rig), "ram-unwritten");
    assert_has(message(rig, "ram-unwritten"), "93 pixels");
    assert_has(message(rig, "short-frame"), "67 bits");
    assert_has(codes(play("lc75823", "41: +100\n")), "frame-length");
    assert_has(codes(play("lc75823", format("41:%s\n", repeated(" 00", 21)))), "frame-length");
}

/* A write of one bit, whose SCE rises between two edges of a slow clock. */
static rig *select_between(const char *chip, int code, const char *before, const char *after)
{
    char *script = format("set SCL 0\n");

    for (int i = 0; i < 8; i++) {
        script = format("%sset SCL 0\nset SDI %d\nwait 1us\nset SCL 1\nwait 1us\n", script,
                        code >> i & 1);
    }
    return play(chip, format("%s%sset SCE 1\n%swait 1us\nset SCL 1\nwait 1us\nset SCE 0\n", script,
                             before, after));
}

TEST(tcp_and_tcs_hold_for_a_falling_clock_too)
{
    ck_assert(
        finding(select_between("lc75824", 0x41, "set SCL 0\nwait 150ns\n", ""), "timing.tCP"));
    ck_assert(
        !finding(select_between("lc75824", 0x41, "set SCL 0\nwait 160ns\n", ""), "timing.tCP"));
    ck_assert(
        !finding(select_between("lc75823", 0x41, "set SCL 0\nwait 100ns\n", ""), "timing.tCP"));
    ck_assert(
        !finding(select_between("bu91510kv", 0x41, "set SCL 0\nwait 150ns\n", ""), "timing.tCP"));
    ck_assert(
        finding(select_between("lc75824", 0x41, "", "wait 150ns\nset SCL 0\n"), "timing.tCS"));
    ck_assert(
        !finding(select_between("lc75824", 0x41, "", "wait 160ns\nset SCL 0\n"), "timing.tCS"));
}

TEST(the_oscillator_may_be_anything_that_its_rc_allows)
{
    ck_assert(!finding(play("lc75854 osc=90kHz", "frame\n"), "oscillator-range"));
    assert_has(message(play("lc75854 osc=110kHz", "frame\n"), "oscillator-range"),
               "25 kHz to 100 kHz");
}

TEST(the_parts_answer_to_their_own_names_and_lack_the_pins_that_they_lack)
{
    assert_has(expect_exit(0, "$S parts pt6523").out, "lc75823: 156 pixels");
    assert_has(expect_exit(0, "$S parts SC75823").out, "S1-S52, COM1-COM3\n");
    assert_has(expect_exit(0, "$S parts LC75854E").out, "inputs    SCE SCL SDI KEY1-KEY30 VDD");
    expect_exit(
        0, "echo 'frame S5=1' | $S run --chip lc75854 --vcd $T/a.vcd - && "
           "sed 's/ SCE / CE /; s/ SCL / CL /; s/ SDI / DI /; s/ SDO / DO /' $T/a.vcd >$T/b.vcd");
    ck_assert_str_eq(expect_exit(0, "$S run --chip lc75854 --strict $T/b.vcd").err, "");
    expect_exit(0, "$S run --chip lc75854 --strict --map CE=CE,CL=CL,DI=DI,DO=DO $T/b.vcd");
    assert_has(expect_exit(2, "echo 'set INHb 0' | $S run --chip lc75854 -").err, "INHb");
    assert_has(expect_exit(2, "echo frame | $S run --chip lc75854 --clock 50kHz -").err,
               "no clock input");
    assert_has(expect_exit(2, "echo 'frame S1=1' | $S run --chip lc75854 -").err,
               "both a control bit and a pin");
    ck_assert_str_eq(lit(play("lc75854", "frame S1=0100\n")), "S1.COM2");
}

static const char *const read_rates[][3] = {{"333kHz", "", ""},
                                            {"500kHz", "", "key-read-tight"},
                                            {"700kHz", "key-read-fast", "key-read-tight"}};

TEST_EACH(a_key_read_must_wait_for_do, COUNT_OF(read_rates))
{
    const rig *const rig =
        play("lc75854", format("frame\npress 3\nwait 20ms\nspi rate=%s\n43: 00 00 00 00\n",
                               read_rates[_i][0]));

    ck_assert_str_eq(codes(rig), read_rates[_i][1]);
    ck_assert_int_eq(finding(rig, "key-read-tight") != NULL, read_rates[_i][2][0] != '\0');
}
