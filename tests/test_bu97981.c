/* BU97981's command and divider tables and its PWM examples, measured on the pins. */
#include "tests/support.h"

#define CHIP "bu97981kv"
#define ZEROS "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"
#define CLEAR "92 A0 " ZEROS "\nC0 " ZEROS "\n"
#define OSC 40960
#define DISPLAY_CLOCK 20480
#define VLCD 5000000

static int64_t first_tick(const rig *rig)
{
    return tick_after(DISPLAY_CLOCK, next_change(rig, "SEG0", 0)) - 1;
}

static const struct {
    int control, divider;
} dividers[] = {{0x0, 160}, {0x1, 240}, {0x2, 320}, {0x3, 400}, {0x4, 156}, {0x5, 237},
                {0x6, 315}, {0x7, 393}, {0x8, 160}, {0x9, 320}, {0xA, 428}, {0xB, 640},
                {0xC, 160}, {0xD, 320}, {0xE, 428}, {0xF, 640}};

TEST_EACH(every_divider_gives_its_frame, 2 * COUNT_OF(dividers))
{
    const bool line_inversion = _i % 2;
    const rig *const rig =
        play(CHIP " until=200ms", format(CLEAR "82 %02X 81 %02X\n", dividers[_i / 2].control,
                                         line_inversion ? 0x0C : 0x08));
    ck_assert_int_eq(measure_pulse(rig, "COM0", VLCD, 0, DISPLAY_CLOCK).period,
                     dividers[_i / 2].divider * (line_inversion ? 1 : 2));
}

static const struct {
    const char *commands;
    int divider, steps, bias;
    const char *levels[5]; /* COM0 to COM3, and SEG0 lit on COM0 and COM3 */
} waveforms[] = {
    {"81 08", 320, 4, 3, {"02223111", "20221311", "22021131", "22201113", "31130220"}},
    {"81 0F", 320, 8, 3, {"03212121", "21032121", "21210321", "21212103", "30121230"}},
    {"82 05 81 0C", 237, 6, 3, {"032121", "210321", "212103", "210321", "301212"}},
    {"82 07 81 09", 393, 3, 3, {"022311", "202131", "220113", "202131", "311022"}},
    {"82 0A 81 0E", 428, 2, 1, {"01", "01", "01", "01", "10"}},
    {"82 0A 81 08", 428, 1, 1, {"01", "01", "01", "01", "10"}},
};

TEST_EACH(each_duty_and_inversion_has_its_waveform, COUNT_OF(waveforms))
{
    static const char *const pins[] = {"COM0", "COM1", "COM2", "COM3", "SEG0"};
    const rig *const rig = play(CHIP, format(CLEAR "A0 9\n%s\n", waveforms[_i].commands));

    for (size_t pin = 0; pin < COUNT_OF(pins); pin++) {
        const char *const levels = waveforms[_i].levels[pin];
        ck_assert_str_eq(steps_of(rig, pins[pin], DISPLAY_CLOCK, first_tick(rig),
                                  waveforms[_i].divider, waveforms[_i].steps,
                                  2 * (int)strlen(levels), (double)VLCD / waveforms[_i].bias),
                         repeated(levels, 2));
    }
}

TEST(com3_copies_com1_at_a_third_duty_and_shows_on_a_panel_that_uses_it)
{
    const char *const script = CLEAR "A0 41\n82 06 81 08\n";
    const char *const panel = put(
        "p.json", "{\"format\": 1, \"elements\": [{\"type\": \"dot\", \"pixel\": \"SEG0.COM3\"}]}");

    ck_assert_str_eq(lit(play(CHIP, script)), "SEG0.COM1");
    ck_assert_str_eq(lit(play(format(CHIP " panel=%s", panel), script)), "SEG0.COM1 SEG0.COM3");
}

TEST(display_off_waits_for_the_frames_end)
{
    const rig *const rig = play(CHIP, CLEAR "81 0C\nwait 20ms\n81 04\n");
    const int64_t end_ps = tick_time(DISPLAY_CLOCK, first_tick(rig) + 2 * 320);

    ck_assert_int_eq(level(rig, "COM3", end_ps - 1), VLCD);
    ck_assert_int_eq(level(rig, "COM3", end_ps), 0);
    ck_assert_int_eq(next_change(rig, "SEG5", end_ps), NEVER);
}

TEST(address_passes_the_dummy_at_31h_and_wraps)
{
    ck_assert_str_eq(lit(play(CHIP, CLEAR "83 30 A0 8F 4\n81 08\n")), "SEG0.COM1 SEG48.COM0");
    ck_assert_str_eq(lit(play("bu97981muv", CLEAR "83 29 A0 8F FF FF FF F4\n81 08\n")),
                     "SEG0.COM1 SEG41.COM0");
}

TEST(a_bad_address_leaves_the_counter_alone)
{
    const rig *const rig = play(CHIP, CLEAR "83 05 83 32 A0 8\n81 08\n");
    ck_assert_str_eq(lit(rig), "SEG5.COM0");
    ck_assert_str_eq(codes(rig), "bad-address");
}

TEST(ram_input_lasts_until_csb_rises)
{
    ck_assert_int_eq(play(CHIP, CLEAR "A0 81 08\n")->result.status.display, DISPLAY_OFF);
    ck_assert_int_eq(play(CHIP, CLEAR "C0 81 08\n")->result.status.display, DISPLAY_OFF);
    const rig *const rig = play(CHIP, "9A 00 00 00 00 81 08\n");
    ck_assert_int_eq(rig->result.status.display, DISPLAY_OFF);
    assert_has(message(rig, "bad-parameter"), "Raise CSB");
}

static const int blink_clocks[] = {12800, 10240, 7680, 5120};

TEST_EACH(blink_ram_picks_the_pixels_that_blink, COUNT_OF(blink_clocks))
{
    const rig *const rig =
        play(CHIP " until=700ms", format(CLEAR "83 07 A0 88\n87 08 C0 8\n84 %02X 81 0C\n", 4 + _i));
    const int64_t dark_ps = tick_time(DISPLAY_CLOCK, first_tick(rig) + blink_clocks[_i] / 2);

    ck_assert_int_eq(next_change_to(rig, "SEG7", VLCD, dark_ps - 1), dark_ps);
    ck_assert_int_eq(level(rig, "SEG8", dark_ps - MICROSECONDS(15625)), VLCD);
    ck_assert_int_eq(next_change_to(rig, "SEG8", VLCD, dark_ps - 1),
                     tick_time(DISPLAY_CLOCK, first_tick(rig) + blink_clocks[_i]));
    ck_assert_str_eq(codes(rig), "");
}

TEST(blink_needs_p2_and_written_blink_ram)
{
    ck_assert_str_eq(lit(play(CHIP " until=400ms", CLEAR "A0 8\nC0 8\n84 03 81 08\n")),
                     "SEG0.COM0");
    assert_has(message(play(CHIP, "A0 80 " ZEROS "\n83 00 A0 8\n84 04 81 08\n"), "ram-unwritten"),
               "blink RAM");
}

/* "Initial state" keeps the blink RAM through SWRST. "Initialize Sequence" has it random after
 * power-up, and the typical detection level is 1.2 V. */
TEST(blink_ram_is_lost_with_the_power_but_not_in_a_shallow_dip_or_a_software_reset)
{
    const char *const script = CLEAR "set VDD %s\nwait 5ms\nset VDD 3.3V\nwait 2ms\n"
                                     "92 A0 " ZEROS "\n83 00 A0 8\n84 04 81 08\n";

    assert_has(message(play(CHIP, format(script, "0V")), "ram-unwritten"), "blink RAM");
    assert_has(message(play(CHIP, format(script, "1.19V")), "ram-unwritten"), "blink RAM");
    ck_assert_ptr_null(finding(play(CHIP, format(script, "1.51V")), "ram-unwritten"));
}

TEST(apon_apoff_and_noron_override_ram_but_not_ports)
{
    const rig *const on = play(CHIP, CLEAR "88 01 91 81 0C\n");
    ck_assert_str_eq(steps_of(on, "SEG44", DISPLAY_CLOCK, first_tick(on), 320, 8, 8, VLCD / 3.0),
                     "30303030");
    ck_assert_int_eq(next_change(on, "GPO1", 0), NEVER);
    const rig *const off = play(CHIP, CLEAR "A0 F\n90 81 0C\n");
    ck_assert_str_eq(steps_of(off, "SEG0", DISPLAY_CLOCK, first_tick(off), 320, 8, 8, VLCD / 3.0),
                     "12121212");
    const rig *const normal = play(CHIP, CLEAR "A0 4\n91 93 81 0C\n");
    ck_assert_str_eq(
        steps_of(normal, "SEG0", DISPLAY_CLOCK, first_tick(normal), 320, 8, 8, VLCD / 3.0),
        "12301212");
}

TEST_EACH(outset1_takes_gpos_from_the_top_down, 2 * 32)
{
    const bool muv = _i >= 32;
    const int asked = _i % 32;
    const int count = muv && asked > 27 ? 27 : asked;
    const int top = muv ? 38 : 45;
    const rig *const rig =
        play(muv ? "bu97981muv" : CHIP, format("88 %02X\n9A FF FF FF FF\n", asked));

    for (int segment = 0; segment <= top + 3; segment++) {
        ck_assert_int_eq(last_level(rig, format("SEG%d", segment)),
                         segment <= top && segment > top - count ? VLCD : 0);
    }
}

TEST_EACH(each_gposet_bit_has_its_pin, 31)
{
    const uint32_t data = 1U << _i;
    const rig *const rig = play(CHIP, format("88 1F\n9A %02X %02X %02X %02X\n", data & 255,
                                             data >> 8 & 255, data >> 16 & 255, data >> 24));

    for (int segment = 15; segment <= 45; segment++) {
        ck_assert_int_eq(last_level(rig, format("SEG%d", segment)), segment == 45 - _i ? VLCD : 0);
    }
    /* It acts with its own byte, before the transfer ends. */
    ck_assert_int_eq(rig->transfer_ps[1] - next_change(rig, format("SEG%d", 45 - _i), 0),
                     MICROSECONDS(8 * (3 - _i / 8)) + NANOSECONDS(500));
}

TEST_EACH(outset2_takes_leds_from_the_top_down, 2 * 4)
{
    const int top = _i < 4 ? 48 : 41;
    const rig *const rig = play(_i < 4 ? CHIP : "bu97981muv", format("89 %02X\n", _i % 4));

    for (int led = 0; led < 4; led++) {
        ck_assert_int_eq(last_level(rig, format("SEG%d", top - led)),
                         led < _i % 4 ? LEVEL_FLOATING : 0);
    }
}

TEST_EACH(example_1_twelve_bits_from_2mhz, 2)
{
    const rig *const rig =
        play(CHIP " until=10ms", format("%s CLKIN 2MHz\n89 03 8A 1F 3F 8B 3F 3F 98 03\nwait 10ms\n",
                                        _i ? "clock" : "pulse"));
    const pulse led1 = measure_pulse(rig, "LED1", 0, MICROSECONDS(50), 2000000);

    ck_assert_int_eq(led1.width, 2047);
    ck_assert_int_eq(led1.period, 4095);
    ck_assert_int_eq(next_change(rig, "LED2", led1.start_ps), NEVER); /* all high */
    ck_assert_int_eq(last_level(rig, "LED3"), 0);
    ck_assert_int_eq(last_level(rig, "PWMOUT"), 3300000);
    ck_assert_int_eq(rig->result.status.pins[OUTPUT_SEG + 48].millihertz, 488400);
}

TEST(example_2_eight_bits_from_the_oscillator)
{
    const rig *const rig =
        play(CHIP, "89 07 8A 00 00 8B 3D 3F 98 02\n"); /* P11 to P8 do not count */
    const pulse out = measure_pulse(rig, "PWMOUT", 3300000, 0, OSC);

    ck_assert_int_eq(out.width, 127);
    ck_assert_int_eq(out.period, 255);
    ck_assert_int_eq(measure_pulse(rig, "LED2", 0, MICROSECONDS(20), OSC).start_ps, out.start_ps);
    ck_assert_int_eq(measure_pulse(rig, "LED3", 0, MICROSECONDS(20), OSC).width, 127);
    ck_assert_int_eq(next_change_to(rig, "LED1", 0, MICROSECONDS(20)), NEVER); /* all low */
}

TEST(a_new_width_waits_for_the_next_frame_head)
{
    const rig *const rig = play(CHIP, "89 05 8A 03 08 98 02\nwait 1ms\n8A 00 0A\n");
    const pulse first = measure_pulse(rig, "LED1", 0, MICROSECONDS(20), OSC);

    ck_assert_int_eq(first.width, 200);
    ck_assert_int_eq(measure_pulse(rig, "LED1", 0, first.start_ps, OSC).width, 10);
}

TEST(a_short_command_is_cancelled_and_stray_bits_count_as_3fh)
{
    const rig *const cut = play(CHIP, "89 05 8A 00 0A 98 02\n8A 03\n");
    ck_assert_int_eq(measure_pulse(cut, "LED1", 0, MILLISECONDS(10), OSC).width, 10);
    assert_has(message(cut, "partial-byte"), "cancels");
    const rig *const stray = play(CHIP, "89 05 8A 01 81 98 02\n");
    ck_assert_int_eq(measure_pulse(stray, "LED1", 0, MILLISECONDS(10), OSC).width, 64 + 63);
    ck_assert_str_eq(codes(stray), "bad-parameter");
    ck_assert_int_eq(play(CHIP, "90 81 88\n")->result.status.display, DISPLAY_ON);
}

TEST_EACH(oscset_001_passes_clkin_to_the_leds_only, 2)
{
    const rig *const rig =
        play(CHIP " until=20ms", format("%s\n89 02 8B 3F 3F 98 01\nwait 20ms\n",
                                        _i ? "clock CLKIN 1kHz" : "pulse CLKIN 1kHz 30%"));

    ck_assert_int_eq(measure_pulse(rig, "LED2", 0, MILLISECONDS(1), 10000).width, _i ? 5 : 3);
    ck_assert_int_eq(next_change(rig, "PWMOUT", 0), NEVER);
    ck_assert_double_eq_tol(rig->result.status.pins[OUTPUT_SEG + 48].duty, _i ? 0.5 : 0.3, 1e-6);
}

TEST(oscset_000_leaves_the_leds_off_and_1xx_is_an_error)
{
    ck_assert_int_eq(last_level(play(CHIP, "89 01 8A 3F 3F 98 02 98 00\n"), "LED1"),
                     LEVEL_FLOATING);
    const rig *const rig = play(CHIP, "89 01 98 04\n");
    ck_assert_str_eq(codes(rig), "reserved-mode");
    ck_assert_int_eq(last_level(rig, "LED1"), LEVEL_UNKNOWN);
}

static const struct {
    const char *then;
    int32_t gpo, pwmout, led;
} port_states[] = {
    {"81 08", VLCD, 3300000, 0},
    {"81 08\nwait 20ms\n81 00", VLCD, 3300000, 0},
    {"set INHb 0", 0, 0, LEVEL_FLOATING},
    {"92", 0, 0, 0}, /* segments again, at rest */
};

TEST_EACH(ports_follow_the_table_for_inhb_display_and_reset, COUNT_OF(port_states))
{
    const rig *const rig =
        play(CHIP, format("90 88 01 89 05 8A 3F 3F 8B 3F 3F 98 02 9A 01\nwait 1ms\n%s\n",
                          port_states[_i].then));

    ck_assert_int_eq(last_level(rig, "GPO1"), port_states[_i].gpo);
    ck_assert_int_eq(last_level(rig, "PWMOUT"), port_states[_i].pwmout);
    ck_assert_int_eq(last_level(rig, "LED1"), port_states[_i].led);
    ck_assert_int_eq(rig->result.status.pins[OUTPUT_SEG + 48].function,
                     _i == 3 ? FUNCTION_LCD : FUNCTION_PWM);
}

static const int regulator_mv[] = {5500, 5000, 4600, 4500, 4400, 3400, 3300, 3200};

TEST_EACH(the_regulator_sets_the_drive_but_not_the_gpos, COUNT_OF(regulator_mv))
{
    const rig *const rig = play(CHIP " vlcd=5.5", format(CLEAR "99 %02X 88 01 81 0C 9A 01\n", _i));
    ck_assert_str_eq(steps_of(rig, "COM0", DISPLAY_CLOCK, first_tick(rig), 320, 8, 8,
                              regulator_mv[_i] * 1000 / 3.0),
                     "03212121");
    ck_assert_int_eq(last_level(rig, "GPO1"), 5500000);
}

TEST_EACH(clkin_may_be_4mhz_and_no_more, 2)
{
    const char *const how = _i ? "clock" : "pulse";
    ck_assert_str_eq(codes(play(CHIP, format("%s CLKIN 4MHz\n98 03\nwait 100us\n", how))), "");
    ck_assert_str_eq(codes(play(CHIP, format("%s CLKIN 4.01MHz\n98 03\nwait 100us\n", how))),
                     "timing.fCLK");
    ck_assert_str_eq(codes(play(CHIP, format("%s CLKIN 8MHz\n98 02\nwait 100us\n", how))), "");
}

TEST(data_without_ramwr_is_explained_and_one_stray_byte_is_only_described)
{
    assert_has(message(play(CHIP, "83 00 12 34 56\n"), "data-as-commands"), "RAMWR");
    assert_has(message(play(CHIP, "49\n"), "no-traffic"), "SCL rises 8 times while CSB is active");
}

TEST(ports_are_unknown_after_a_failed_reset_until_they_are_set)
{
    const char *const slow =
        "set INHb 0\nset VDD 0V\nwait 1ms\nramp VDD 0V 3.3V 50ms\nwait 1ms\nset INHb 1\n";
    const rig *const rig = play(CHIP, format("%s81 00 88 09 A0 FF\n9A 01\n", slow));

    ck_assert_int_eq(last_level(rig, "GPO1"), VLCD);
    ck_assert_int_eq(last_level(rig, "GPO9"), LEVEL_UNKNOWN);
    ck_assert_int_eq(last_level(rig, "LED1"), LEVEL_UNKNOWN);
    ck_assert_int_eq(last_level(rig, "SEG0"), 0);
}

TEST(decode_names_every_command)
{
    const rig *const rig = play(CHIP, "92 81 0E 82 05 83 10 84 05 87 02 88 03 89 06 8A 01 02 8B 00 "
                                      "05 91 90 93 98 02 99 06\nA0 12\nC0 3\n9A 05\n");
    ck_assert_str_eq(rig->decoded, "SWRST 92  software reset\nMODESET 81  display on, line "
                                   "inversion, normal power\nDISCTL 82  1/3 duty, divider 237\n"
                                   "ADSET 83  address 10h\nBLKSET 84  blink 2.0 Hz\nBLKADSET 87  "
                                   "address 02h\nOUTSET1 88  GPO pins: 3\n"
                                   "OUTSET2 89  LED pins: 2, 8-bit PWM\nPWM1SET 8A  width "
                                   "66\nPWM2SET 8B  width 5\nAPON 91  all pixels on\n"
                                   "APOFF 90  all pixels off\nNORON 93  normal\nOSCSET 98  PWM "
                                   "from the oscillator\nREGSET 99  regulator 3.3 V\n"
                                   "RAMWR 2 nibbles from 10h: 12\nBLKWR 1 nibble from 02h: "
                                   "3\nGPOSET 9A  GPO31 to GPO1 are 00000005h\n");
}

TEST(the_summary_and_json_give_function_duty_and_frequency_after_a_day)
{
    put("a.bus", "88 01 89 01 8A 10 00 98 03 9A 01\n");
    const char *const run = "$S run --chip " CHIP " --clock 2MHz --until 24h $T/a.bus";
    const cJSON *const json = parse(expect_exit(0, "%s --json", run).out);

    ck_assert_str_eq(text_at(json, "pins/SEG48/role"), "LED1");
    ck_assert_double_eq_tol(number_at(json, "pins/SEG48/duty"), 1024 / 4095.0, 1e-6);
    ck_assert_double_eq_tol(number_at(json, "pins/SEG48/frequency_hz"), 2e6 / 4095, 1e-3);
    ck_assert_str_eq(text_at(json, "pins/SEG45/function"), "gpo");
    assert_has(expect_exit(0, "%s", run).out, "LED1    PWM 25.01% at 488.4 Hz");
}
