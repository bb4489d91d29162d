/* BU9795's commands and waveforms, against its datasheet (Rev.001) and BU9795A's figures 24-27. */
#include "tests/support.h"

#define CHIP "bu9795zks2"
#define ZEROS "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 0"
#define CLEAR "EA 00 " ZEROS "\n"
#define OSC 40960
#define VDD 3300000

static int64_t first_tick(const rig *rig)
{
    return tick_after(OSC, next_change(rig, "COM1", 0)) - 1;
}

static const struct {
    const char *commands;
    int bias, steps;
    const char *levels[8];
} waveforms[] = {
    {"A2 C8",
     3,
     8,
     {"03212121", "21032121", "21210321", "21212103", "30121212", "30301212", "30301230",
      "30303030"}},
    {"A6 C8",
     3,
     4,
     {"02223111", "20221311", "22021131", "22201113", "31110222", "33110022", "33130020",
      "33330000"}},
    {"A2 CC",
     2,
     8,
     {"02111111", "11021111", "11110211", "11111102", "20111111", "20201111", "20201120",
      "20202020"}},
    {"A6 CC",
     2,
     4,
     {"01112111", "10111211", "11011121", "11101112", "21110111", "22110011", "22120010",
      "22220000"}},
};

TEST_EACH(waveforms_match_the_figures_step_for_step, COUNT_OF(waveforms))
{
    static const char *const pins[] = {"COM0", "COM1", "COM2", "COM3",
                                       "SEG0", "SEG1", "SEG2", "SEG3"};
    const rig *const rig = play(CHIP, format(CLEAR "00 8C DF\n%s\n", waveforms[_i].commands));

    for (size_t pin = 0; pin < COUNT_OF(pins); pin++) {
        ck_assert_str_eq(steps_of(rig, pins[pin], OSC, first_tick(rig), 512, waveforms[_i].steps,
                                  24, (double)VDD / waveforms[_i].bias),
                         repeated(waveforms[_i].levels[pin], 3));
    }
    ck_assert_str_eq(codes(rig), "");
}

TEST(levels_lie_between_vlcd_and_vdd)
{
    const rig *const rig = play(CHIP " vdd=5 vlcd=2", CLEAR "00 80\nC8\n");
    ck_assert_str_eq(steps_of(rig, "COM0", OSC, first_tick(rig), 512, 8, 8, 1e6), "25434343");
}

static const int dividers[] = {512, 576, 648, 768};

TEST_EACH(frame_period_is_exact_to_the_tick, COUNT_OF(dividers))
{
    const rig *const rig = play(CHIP, format(CLEAR "%02X C8\n", 0xA2 | _i << 3));
    const pulse com0 = measure_pulse(rig, "COM0", VDD, 0, OSC);

    ck_assert_int_eq(com0.period, dividers[_i]);
    ck_assert_int_eq(com0.width, dividers[_i] / 8);
}

TEST_EACH(external_clock_is_counted_edge_by_edge_or_declared, 2 * COUNT_OF(dividers))
{
    const rig *const rig = play(CHIP, format(CLEAR "%s OSCIN 50kHz\nE9 %02X C8\nwait 60ms\n",
                                             _i % 2 ? "clock" : "pulse", 0xA2 | _i / 2 << 3));
    ck_assert_int_eq(measure_pulse(rig, "COM0", VDD, 0, 50000).period, dividers[_i / 2]);
    ck_assert_str_eq(codes(rig), "");
}

TEST(pins_freeze_when_the_external_clock_stops)
{
    const rig *const rig =
        play(CHIP, CLEAR "pulse OSCIN 50kHz\nE9 C8\nwait 20ms\npulse OSCIN off\n");
    ck_assert_int_eq(next_change(rig, "COM0", MILLISECONDS(21)), NEVER);
    ck_assert_str_eq(codes(rig), "clock-stopped dc-on-glass");
}

TEST(a_clock_that_runs_to_the_end_of_the_input_goes_on)
{
    const rig *const rig = play(CHIP, CLEAR "pulse OSCIN 50kHz\nE9 C8\nwait 20ms\n");
    assert_has(message(rig, "clock-extended"), "50 kHz");
    ck_assert_int_eq(measure_pulse(rig, "COM0", VDD, MILLISECONDS(50), 50000).period, 512);
}

TEST(osc_option_sets_the_internal_oscillator)
{
    ck_assert_int_eq(
        measure_pulse(play(CHIP " osc=28672", CLEAR "C8\n"), "COM0", VDD, 0, 28672).period, 512);
}

/* Figure 12. Each nibble written is 8, so COM0 shows where it went. */
static const struct {
    const char *script, *segments;
} address_sequences[] = {
    /* 1: from 02h through the wrap to 01h; a later write, with no ADSET, goes on at 02h */
    {"02 80 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 80 0\n22 08\n", "3 34"},
    /* 2: 1Fh runs on into 20h, and ADSET starts anew */
    {"1F 88 08 08\n00 8\n", "0 1 31 32 34"},
    /* 3: P2 makes ADSET 0 mean 20h, and stays */
    {"EC 00 80 08\n00 08\n", "0 33"},
    /* 4: clearing P2 does not move the counter */
    {"EC 00 80\n68 88\n", "0 32 34"},
};

TEST_EACH(address_follows_the_four_sequences_of_figure_12, COUNT_OF(address_sequences))
{
    const rig *const rig = play(CHIP, format(CLEAR "%sC8\n", address_sequences[_i].script));
    char *rest = format("%s", address_sequences[_i].segments);
    char *expected = format("%s", "");

    for (const char *segment; (segment = strsep(&rest, " ")) != NULL;) {
        expected = format("%s%sSEG%s.COM0", expected, expected[0] ? " " : "", segment);
    }
    ck_assert_str_eq(lit(rig), expected);
    ck_assert_str_eq(codes(rig), "");
}

TEST(address_past_22h_becomes_00h)
{
    const rig *const rig = play(CHIP, CLEAR "EC 03 1\nC8\n");
    ck_assert_str_eq(lit(rig), "SEG0.COM3");
    assert_has(message(rig, "bad-address"), "23h");
}

TEST(start_sequence_1_shows_its_data_blinking_at_half_a_hertz)
{
    const char *const script =
        "set VDD 0V\nwait 1ms\nramp VDD 0V 5V 100us\nwait 100us\n"
        "EA F1 A6 E8 00 08 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 41\nC8\n";
    const rig *const rig = play(CHIP " until=990ms", script);

    ck_assert_str_eq(lit(rig), "SEG0.COM3 SEG1.COM0 SEG34.COM1"); /* the last byte is 22h and 00h */
    ck_assert_str_eq(codes(rig), "");
    ck_assert(rig->result.status.frame_inversion);
    ck_assert_str_eq(lit(play(CHIP " until=1010ms", script)), "");
}

TEST(start_sequence_2_initialises_shows_writes_and_stops)
{
    const char *const script =
        "EA C0 00 " ZEROS "\nBF F0 FC C8\nwait 50ms\nBF F0 FC C8 00 12\nwait 50ms\nC0\n";
    const rig *const rig = play(CHIP, script);

    ck_assert_int_eq(play(CHIP " until=40ms", script)->result.status.display, DISPLAY_ON);
    ck_assert_str_eq(lit(play(CHIP " until=90ms", script)), "SEG0.COM3 SEG1.COM2");
    ck_assert_int_eq(rig->result.status.display, DISPLAY_OFF);
    ck_assert_str_eq(codes(rig), "");
}

TEST(display_off_waits_for_the_frames_end_and_rests_at_vlcd_and_vss)
{
    const rig *const rig = play(CHIP " vdd=5 vlcd=2", CLEAR "C8\nwait 15ms\nC0\n");
    const int64_t end_ps = tick_time(OSC, first_tick(rig) + 2 * 512);

    ck_assert_int_eq(next_change_to(rig, "COM3", 0, MILLISECONDS(1)), end_ps);
    ck_assert_int_eq(level(rig, "SEG7", end_ps), 2000000);
    ck_assert_int_eq(level(rig, "COM0", end_ps), 2000000);
    ck_assert_int_eq(level(rig, "COM1", end_ps), 0);
    ck_assert_int_eq(next_change(rig, "COM0", end_ps), NEVER);
    assert_has(message(rig, "dc-on-glass"), "2 V of DC");
}

TEST(inhb_blanks_at_once_and_keeps_the_picture)
{
    const char *const script = CLEAR "00 80\nC8\nwait 5ms\nset INHb 0\nwait 20ms\nset INHb 1\n";
    const rig *const rig = play(CHIP, script);
    const int64_t fall_ps =
        rig->transfer_ps[2] + MICROSECONDS(10) + MICROSECONDS(1) / 2 + MILLISECONDS(5);

    ck_assert_int_ne(level(rig, "COM2", fall_ps - 1), 0);
    ck_assert_int_eq(level(rig, "COM2", fall_ps), 0);
    ck_assert_int_eq(next_change(rig, "SEG0", fall_ps), fall_ps + MILLISECONDS(20));
    ck_assert_str_eq(lit(play(CHIP " until=10ms", script)), "");
    ck_assert_str_eq(lit(rig), "SEG0.COM0");
}

TEST_EACH(blink_is_visible_for_the_first_half_of_its_period, 3)
{
    const int half_ms = 1000 >> _i; /* 0.5, 1 and 2 Hz */
    const rig *const rig =
        play(format(CHIP " until=%dms", 3 * half_ms), format(CLEAR "00 80\n%02X C8\n", 0xF1 + _i));
    const int64_t start_ps = tick_time(OSC, first_tick(rig));

    ck_assert_int_eq(next_change_to(rig, "SEG0", VDD, start_ps + MILLISECONDS(half_ms - 13)),
                     start_ps + MILLISECONDS(half_ms) - MICROSECONDS(12500));
    ck_assert_int_eq(next_change_to(rig, "SEG0", VDD, start_ps + MILLISECONDS(half_ms - 1)),
                     start_ps + MILLISECONDS(2 * half_ms));
}

TEST(all_pixels_off_beats_all_on_and_ram_is_kept)
{
    ck_assert_uint_eq(play(CHIP, "EA FE C8\n")->result.status.lit.rows[2], (1ULL << 35) - 1);
    ck_assert_str_eq(codes(play(CHIP, "EA FE C8\n")), "");
    ck_assert_str_eq(lit(play(CHIP, CLEAR "00 80\nFF C8\n")), "");
    ck_assert_str_eq(lit(play(CHIP, CLEAR "00 80\nFE C8\nFC\n")), "SEG0.COM0");
    ck_assert_str_eq(lit(play(CHIP, "EA FE\n")), "");
}

TEST(software_reset_clears_registers_but_not_ram)
{
    const rig *const rig = play(CHIP, CLEAR "00 80\nBF F3 FD CC\nwait 1ms\nEF 48 04\n");

    ck_assert_str_eq(lit(rig), "SEG1.COM1"); /* written from address 0, on the internal clock */
    ck_assert_int_eq(rig->result.status.bias, 3);
    ck_assert_int_eq(measure_pulse(rig, "COM0", VDD, MILLISECONDS(5), OSC).period, 512);
    ck_assert_ptr_nonnull(finding(rig, "reset-while-on"));
    ck_assert_str_eq(lit(play(CHIP, CLEAR "00 80\nEA C8\n")), "SEG0.COM0");
}

TEST(unwritten_ram_is_unknown_on_the_pins_and_reported)
{
    const rig *const rig = play(CHIP, "EA 00 80\nC8\n");

    ck_assert_uint_eq(rig->result.status.unknown.rows[0], ((1ULL << 35) - 1) & ~3ULL);
    ck_assert_int_eq(last_level(rig, "SEG2"), LEVEL_UNKNOWN);
    assert_has(message(rig, "ram-unwritten"), "132 pixels");
    ck_assert_str_eq(codes(play(CHIP, "EA 48 " ZEROS "\n")), "");
    assert_has(message(play(CHIP, "EA C8\nwait 1ms\n01 "
                                  "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n"),
                       "ram-unwritten"),
               "4 pixels");
}

TEST(variants_keep_35_addresses_but_lack_pins)
{
    const char *const script = "EA 00 FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF F\nC8\n";
    ck_assert_uint_eq(play("BU9795AFV", script)->result.status.lit.rows[0], 0x7FFFFFF0);
    ck_assert_uint_eq(play("bu9795aguw-m", script)->result.status.lit.rows[0], 0x1FFFFFFFC);
    ck_assert_uint_eq(play("bu9795akv", script)->result.status.lit.rows[0], 0x7FFFFFFFF);
}

TEST_EACH(spi_modes_0_and_3_both_work, 2)
{
    const rig *const rig = play(CHIP, format("spi mode=%d\n" CLEAR "00 21 4\nC8\n", 3 * _i));
    ck_assert_str_eq(lit(rig), "SEG0.COM2 SEG1.COM3 SEG2.COM1");
    ck_assert_str_eq(codes(rig), "");
}

TEST(a_cut_command_or_nibble_is_dropped)
{
    const rig *const rig = play(CHIP, CLEAR "00 80 +111\nC8\n+1100000\n");
    ck_assert_str_eq(lit(rig), "SEG0.COM0");
    ck_assert_uint_eq(finding(rig, "partial-byte")->count, 2);
}

TEST(undefined_commands_obey_their_c_bit)
{
    const rig *const rig = play(CHIP, CLEAR "80 F8 C8\n60 40\n");
    ck_assert_str_eq(lit(rig), "SEG0.COM1");
    ck_assert_uint_eq(finding(rig, "unknown-command")->count, 2);
}

TEST(mistakes_are_named_with_their_cause)
{
    assert_has(message(play(CHIP, "EA 80 CC CC CC CC\n"), "data-as-commands"), "C bit");
    assert_has(message(play(CHIP, CLEAR), "display-never-on"), "MODESET");
    assert_has(message(play(CHIP, "set INHb 0\n" CLEAR "C8\n"), "display-never-on"), "INHb");
    assert_has(message(play(CHIP " map=CSB=!CSB", CLEAR), "cause.select-polarity"), "inverted");
    assert_has(message(play(CHIP " map=CSB=SCL,SCL=CSB", CLEAR), "cause.swapped-wires"),
               "CSB and SCL");
    assert_has(message(play(CHIP, CLEAR "E9 C8\n"), "clock-stopped"), "--clock");
}

TEST(an_address_set_again_after_other_commands_is_no_mistake)
{
    ck_assert_str_eq(codes(play(CHIP, "EA C0 80 B6 F0 FC E8 00 " ZEROS "\nC8\n")), "");
    ck_assert_str_eq(codes(play(CHIP, "EA 80 00 " ZEROS "\nC8\n")), "data-as-commands");
}

static const char *const repeatable_commands[] = {"C0 ", "A2 ", "E8 ", "F0 ", "FC ", "80 F0 "};

TEST_EACH(a_command_may_come_three_times_in_a_transfer_but_not_four, COUNT_OF(repeatable_commands))
{
    const char *const thrice = repeated(repeatable_commands[_i], 3);
    const char *const four_times = repeated(repeatable_commands[_i], 4);

    ck_assert_str_eq(codes(play(CHIP, format("%s\n%s\n", thrice, thrice))), "");
    assert_has(message(play(CHIP, format("%s\n", four_times)), "data-as-commands"), "fourth");
}

TEST(a_clock_that_is_never_selected_is_reported)
{
    ck_assert_str_eq(codes(play(CHIP " clock=32768", CLEAR "C8\n")), "clock-unused");
}

TEST(start_running_shows_data_that_a_cold_chip_would_not)
{
    const rig *const cold = play(CHIP, "00 80\n");
    ck_assert_str_eq(lit(cold), "");
    assert_has(message(cold, "starts-mid-run"), "--start running");
    ck_assert_str_eq(lit(play(CHIP " start=running", "00 80\n")), "SEG0.COM0");
}
