/* Causes as users meet them: the message, the summary, pipes, scenarios and the library.
 * test_causes_random.c measures how often each is named. */
#include "tests/support.h"

#define THERMOMETER "bu9795afv panel=thermometer"
#define RUN "$S run --chip bu9795afv --panel thermometer "
#define SAMPLE "traces/samples/thermometer-lsb-first.bus"

/* The thermometer's firmware, whose glass reads "-0.5" and "24.7" in its author's photograph. */
#define SET_UP "EA C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\nB8 F0 FC C8\n"
#define DATA "00 00 00 24 3D FF EF 77 7B DC EF 68 CF 40\n"
#define FIRMWARE SET_UP "00 " DATA
#define SHOWS "the glass shows \"-0.5\" and \"24.7\""
#define WATCH_FIRMWARE "92\n83 00 A0 01 E1 DA F6 B6 F6 80\n81 0A\n"

static const struct {
    const char *options, *script, *code, *fault, *fix;
} bugs[] = {
    {THERMOMETER, "spi first=lsb\n" FIRMWARE, "cause.bit-order",
     "sent LSB first, but BU9795 takes MSB first. Read the other way, all 8 commands are valid "
     "and " SHOWS,
     "Set the SPI to MSB first"},
    {"bu91510kv", "spi first=msb\nframe BU=0 SC=0\n", "cause.bit-order",
     "all 4 frames are valid and the display comes on", "Set the SPI to LSB first"},
    {"bu91510kv",
     "82: 00 00 00 00 00 00 00 00 00\n82: 00 00 00 00 00 00 00 00 80\n82: 00 00 00 00 00 00 00 00 "
     "40\n82: 00 00 00 00 00 00 00 00 C0\n",
     "cause.bit-order", "as 82h for 41h, but the frames are not", "Send the code as 41h"},
    {THERMOMETER " map=CSB=INHb,INHb=CSB", "set INHb 1\n" SET_UP "repeat 20\n00 " DATA "end\n",
     "cause.swapped-wires", "CSB and INHb are swapped", SHOWS},
    {THERMOMETER, "spi mode=1\n" FIRMWARE, "cause.spi-mode", "as in SPI mode 1", "mode 0 or 3"},
    {THERMOMETER, "spi mode=2\n" FIRMWARE, "cause.spi-mode", "as in SPI mode 2", SHOWS},
    {THERMOMETER " map=CSB=!CSB", FIRMWARE, "cause.select-polarity", "high while the data",
     "Drive CSB low"},
    {THERMOMETER " map=SCL=SD,SD=SCL", FIRMWARE, "cause.swapped-wires", "SCL and SD are swapped",
     SHOWS},

    {THERMOMETER, "set INHb 0\n" FIRMWARE, "cause.inhibited", "INHb stays low", SHOWS},
    {THERMOMETER, SET_UP "02 " DATA, "cause.address-offset", "2 segments too high",
     "Subtract 2 from the start address"},
    {THERMOMETER, SET_UP "00 00 24 3D FF EF 77 7B DC EF 68 CF 40\n", "cause.address-offset",
     "4 segments too low", "Add 4"},
    {THERMOMETER, SET_UP "00 00 00 00 42 D3 FF FE 77 B7 CD FE 86 FC 04\n", "cause.nibble-swap",
     "nibbles", SHOWS},
    {THERMOMETER, SET_UP "00 00 00 24 00 FF 3D 77 EF DC 7B 68 EF 40 CF\n", "cause.byte-swap",
     "bytes of the display data", SHOWS},
    {"bu91510kv", "00: 41 00 00 00 00 00 00 00 00 00\n", "cause.code-inside-select",
     "while SCE is high", "then raise SCE"},
    {"bu9795zks2", WATCH_FIRMWARE, "cause.wrong-part", "for BU97981, not for BU9795",
     "--chip bu97981kv"},
    {"bu97601fv", "41: 00 00 00 00 00 00 00 00 00\n", "cause.wrong-part",
     "for BU91510, not for BU97601", "--chip bu91510kv"},
    {"bu9795zks2", "00 00 00 00\n00\n", "cause.dead-line", "SD stays low while the clock runs",
     "an output"},
    {"bu9795zks2", "repeat 3\nset CSB 0\nwait 1us\nset CSB 1\nwait 1us\nend\n", "cause.dead-line",
     "SCL stays low and SD stays low", "those pins"},
};

TEST_EACH(the_message_gives_the_fault_the_evidence_and_the_fix, COUNT_OF(bugs))
{
    const rig *const rig = play(bugs[_i].options, bugs[_i].script);

    ck_assert_str_eq(strtok(codes(rig), " "), bugs[_i].code);
    ck_assert_ptr_null(strstr(codes(rig) + 1, "cause."));
    assert_has(message(rig, bugs[_i].code), bugs[_i].fault);
    assert_has(message(rig, bugs[_i].code), bugs[_i].fix);
}

TEST(the_firmware_without_a_bug_has_no_finding)
{
    assert_has(expect_exit(0, RUN "--strict %s", put("a.bus", FIRMWARE)).out, "No findings.");
}

TEST(two_faults_are_named_together_with_one_result)
{
    const rig *const rig = play(THERMOMETER, "set INHb 0\nspi first=lsb\n" FIRMWARE);

    assert_has(codes(rig), "cause.inhibited cause.bit-order");
    assert_lacks(message(rig, "cause.inhibited"), "the glass shows");
    assert_has(message(rig, "cause.bit-order"),
               "With both faults mended, all 8 commands are valid and " SHOWS);
}

TEST(symptoms_fold_in_the_summary_and_keep_their_codes_in_json)
{
    const char *const summary = expect_exit(1, RUN "--strict --vdd 2.3 " SAMPLE).out;
    const cJSON *const list = at(parse(expect_exit(0, RUN "--json " SAMPLE).out), "findings");

    assert_has(summary, "Symptoms: display-never-on, starts-mid-run\n");
    assert_lacks(summary, "MODESET");
    assert_has(strstr(summary, "Symptoms"), "warning: supply-range\n");
    ck_assert_str_eq(joined(list, "code"), "cause.bit-order display-never-on starts-mid-run");
    ck_assert(cJSON_IsFalse(at(list, "0/symptom")) && cJSON_IsTrue(at(list, "1/symptom")));
}

TEST(a_timing_error_that_the_cause_does_not_explain_is_not_folded)
{
    const char *const out =
        expect_exit(1, RUN "%s", put("a.bus", "spi first=lsb rate=4MHz\n" FIRMWARE)).out;

    assert_has(out, "warning: cause.bit-order");
    assert_has(out, "error: timing.tSCYC");
}

TEST(an_error_among_the_symptoms_is_marked_and_still_fails_the_run)
{
    assert_has(expect_exit(1, RUN "%s", put("a.bus", "spi mode=1\n" FIRMWARE)).out,
               "timing.tSDS (error)");
}

TEST(a_capture_too_coarse_to_prove_the_mode_says_so_and_fails_strict)
{
    const char *const script = put("a.bus", "spi mode=1\n" FIRMWARE);

    assert_lacks(message(play_file(THERMOMETER, script), "cause.spi-mode"), "too coarse");
    assert_has(message(play_file(THERMOMETER " resolution=250ns", script), "cause.spi-mode"),
               "too coarse");
    expect_exit(1, RUN "--strict --resolution 250ns %s", script);
}

TEST(allowing_every_symptom_allows_the_cause)
{
    put("a.bus", "set INHb 0\n" FIRMWARE);
    expect_exit(1, RUN "--strict $T/a.bus");
    assert_has(expect_exit(0, RUN "--strict --allow display-never-on $T/a.bus").out,
               "cause.inhibited (allowed)");
    put("a.bus", "EA C8\n02 " DATA);
    assert_has(expect_exit(1, RUN "--strict --allow ram-unwritten $T/a.bus").out,
               "cause.address-offset\n");
}

TEST(a_long_input_on_a_pipe_is_diagnosed_from_its_start)
{
    put("a.bus", "spi first=lsb\n" SET_UP "repeat 3000\n00 " DATA "end\n");
    const outcome outcome = expect_exit(1, "cat $T/a.bus | " RUN "--strict --json -");

    assert_has(outcome.out, "Read the other way, the first ");
    assert_has(outcome.out, "the glass then shows \\\"-0.5\\\" and \\\"24.7\\\"");
}

TEST(an_external_clock_and_a_busy_bus_do_not_crowd_out_the_traffic)
{
    const char *const before =
        "pulse OSCIN 32kHz 50%\npulse SCL 100kHz 50%\nwait 2s\npulse SCL off\n";
    const rig *const rig =
        play(THERMOMETER, format("%sspi first=lsb\n" SET_UP "E9 00 " DATA, before));

    assert_has(message(rig, "cause.bit-order"), SHOWS);
}

TEST(a_line_that_wakes_up_after_the_excerpt_is_not_called_dead_or_inhibited)
{
    const char *const options = "--chip bu9795zks2 --json";

    put("a.bus", "repeat 400\n00 00 00 00 00 00 00 00\nend\nC8\n");
    assert_lacks(expect_exit(0, "$S run %s $T/a.bus", options).out, "cause.");
    put("a.bus", "set INHb 0\n" SET_UP "repeat 400\n00 " DATA "end\nset INHb 1\n");
    assert_lacks(expect_exit(0, "$S run %s $T/a.bus", options).out, "cause.");
}

TEST_EACH(ringing_on_every_edge_is_named_at_any_length, 12)
{
    const char *const bit =
        "set SCL 1\nwait 20ns\nset SCL 0\nwait 20ns\nset SCL 1\nwait 1us\nset SCL 0\nwait 1us\n";
    char *script = format("set CSB 0\nwait 1us\n");

    for (int place = 15; place >= 0; place--) {
        script = format("%sset SD %d\nwait 1us\n%s", script, 0xEA48 >> place & 1, bit);
    }
    script = format("%srepeat %d\n%send\nset CSB 1\n", script, 128 * (_i + 2), bit);
    assert_has(message(play("bu9795zks2", script), "cause.glitch"), "with a pulse of 20 ns");
}

TEST(a_piece_of_one_transfer_is_no_dead_select)
{
    const char *const clocks = "pulse SCL 100kHz 50%\npulse SD 30kHz 50%\nwait 1ms\n";

    assert_lacks(codes(play("bu9795zks2", format("set CSB 0\n%s", clocks))), "cause.");
    assert_has(codes(play("bu9795zks2", format("set CSB 0\nwait 1ms\n%s", clocks))),
               "cause.dead-line");
}

TEST(a_drawing_is_a_note_and_passes_strict)
{
    put("a.bus", SET_UP "00 00 00 00 08\n");
    const char *const out = expect_exit(0, RUN "--strict $T/a.bus").out;

    assert_has(out, "note: unreadable-text");
    assert_has(out, "\"top\" reads \"?\"");
    assert_lacks(expect_exit(0, RUN "%s", put("a.bus", SET_UP "02 " DATA)).out, "unreadable-text");
}

TEST(the_layout_is_suspected_only_for_frames_of_one_length_with_no_cause)
{
    const char *const suspicion = "layout is unconfirmed";

    assert_has(message(play("bu91510kv", "41: 00 00\n41: 00 00\n"), "frame-length"), suspicion);
    assert_lacks(message(play("bu91510kv", "41: 00 00\n41: 00 00 00\n"), "frame-length"),
                 suspicion);
    const rig *const rig = play("bu91510kv", "repeat 9\n41: 00\nend\n");
    ck_assert_ptr_null(finding(rig, "cause.select-per-byte"));
    assert_has(message(rig, "frame-length"), suspicion);
}

TEST(a_failed_scenario_and_decode_name_the_cause)
{
    put("a.segsim.json", "{\"format\": 1, \"chip\": \"bu9795afv\", \"panel\": \"thermometer\", "
                         "\"input\": \"a.bus\", \"expect\": [{\"text\": {\"top\": \"-0.5\"}}]}");
    const char *const out = expect_exit(1, "cp " SAMPLE " $T/a.bus; cd $T; $S test .").out;

    assert_has(out, "warning cause.bit-order: The bytes are sent LSB first");
    assert_lacks(out, "MODESET with");
    assert_has(expect_exit(0, "$S decode --chip bu9795afv " SAMPLE).err, "cause.bit-order");
}

static void send_firmware(segsim *chip, int mode, bool lsb_first)
{
    static const uint8_t bytes[] = {0xEA, 0xC8, 0x00, 0,    0,    0,    0x24, 0x3D, 0xFF,
                                    0xEF, 0x77, 0x7B, 0xDC, 0xEF, 0x68, 0xCF, 0x40};

    ck_assert(segsim_spi_setup(chip, 1e6, mode, lsb_first) &&
              segsim_set_pin(chip, SEGSIM_CSB, false) &&
              segsim_spi_transfer(chip, bytes, NULL, sizeof bytes) &&
              segsim_set_pin(chip, SEGSIM_CSB, true) && segsim_advance(chip, SEGSIM_MS(20)));
}

TEST(the_library_lists_the_cause_first_and_forgets_it_on_a_restore)
{
    segsim *const chip = segsim_open("bu9795afv", &(segsim_config){.panel = "thermometer"}, NULL);
    segsim_state *const start = segsim_save(chip);
    const segsim_finding *list;

    send_firmware(chip, 0, true);
    segsim_state *const broken = segsim_save(chip);
    ck_assert_uint_gt(segsim_findings(chip, &list), 1);
    assert_has(list[0].message, SHOWS);

    ck_assert(segsim_restore(chip, start));
    send_firmware(chip, 0, false);
    ck_assert_uint_eq(segsim_findings(chip, &list), 0);

    ck_assert(segsim_restore(chip, broken));
    segsim_findings(chip, &list);
    ck_assert_str_eq(list[0].code, "cause.bit-order");
    segsim_free_state(start);
    segsim_free_state(broken);
    segsim_close(chip);
}

TEST_EACH(the_library_names_a_wrong_spi_mode, 4)
{
    segsim *const chip = segsim_open("bu9795afv", &(segsim_config){.panel = "thermometer"}, NULL);
    const segsim_finding *list;

    send_firmware(chip, _i, false);
    const char *const first = segsim_findings(chip, &list) > 0 ? list[0].code : "";
    ck_assert_str_eq(first, _i == 1 || _i == 2 ? "cause.spi-mode" : "");
    segsim_close(chip);
}

/* Digits of one byte each, abcdefg from the top bit down, from SEG4 on. */
static const char *digits_from_seg4(int count)
{
    char *json = format("%s", "");

    for (int segment = 4; segment < 4 + 2 * count; segment += 2) {
        char *strokes = format("%s", "");
        for (int i = 0; i < 7; i++) {
            strokes = format("%s,\"%c\":\"SEG%d.COM%d\"", strokes, 'a' + i, segment + i / 4, i % 4);
        }
        json = format("%s,{\"type\":\"digit7\",\"field\":\"main\",\"segments\":{%s}}", json,
                      strokes + 1);
    }
    return format("bu9795afv panel=%s",
                  put("p.json", format("{\"format\":1,\"elements\":[%s]}", json + 1)));
}

TEST(figures_that_are_written_below_the_first_pin_show_an_offset)
{
    const rig *const rig = play(digits_from_seg4(6), SET_UP "00 60 DA F2 66 B6 BE\n");
    assert_has(message(rig, "cause.address-offset"), "4 segments too low");
    assert_has(message(rig, "cause.address-offset"), "\"123456\"");
}

TEST(an_animation_beside_a_reading_is_not_moved_off_the_glass)
{
    const char *const bars =
        "04 10 DA F2 B6\nwait 1s\n04 12\nwait 1s\n04 92\nwait 1s\n04 80\nwait 1s\n04 10\n";
    ck_assert_str_eq(codes(play(digits_from_seg4(4), format(SET_UP "%s", bars))), "");
}

/* sigrok's test captures state their SPI mode in their names. */
static const char *const recorded_modes[][2] = {{"cpol0_cpha0", NULL},
                                                {"cpol0_cpha1", "mode 1"},
                                                {"cpol1_cpha0", "mode 2"},
                                                {"cpol1_cpha1", NULL}};

TEST_NEEDING(recorded_spi_modes_are_told_apart, COUNT_OF(recorded_modes), SHARED)
{
    const char *const out = shell("$S run --json --chip bu9795zks2 " SHARED
                                  "/captures/sr/allmodes/spi_0x5a_%s_trigger_cs_falling_ok.sr",
                                  recorded_modes[_i][0])
                                .out;

    assert_has(out, "findings");
    if (recorded_modes[_i][1]) {
        assert_has(out, format("as in SPI %s", recorded_modes[_i][1]));
    } else {
        assert_lacks(out, "cause.");
    }
}

static const char *const families[][3] = {
    {"bu9795afv", "thermometer", "BU9795, for which 12 commands are valid"},
    {"bu97981kv", "alarm-clock", "--map 'CSB=CSB,SCL=SCL,SD=SD' (for bu97981kv"},
    {"bu91510kv", "climate", "BU91510, for which 8 frames are valid; try --chip bu91510kv"},
    {"bu97601fv", "car-radio", "--map 'SCE=SCE,SCL=SCL,SDI=SDI' (for bu97601fv"},
};

TEST_EACH(info_proposes_the_family_that_the_traffic_suits, COUNT_OF(families))
{
    const char *const chip = families[_i][0];

    expect_exit(0, "$S run --chip %s --until 50ms --vcd $T/a.vcd traces/samples/%s.bus", chip,
                families[_i][1]);
    assert_has(expect_exit(0, "cat $T/a.vcd | $S info -").out, families[_i][2]);
    assert_has(expect_exit(0, "$S info traces/samples/%s.bus", families[_i][1]).out,
               families[_i][2]);
    assert_lacks(expect_exit(0, "$S info --chip %s $T/a.vcd", chip).out, "\npart ");
}

TEST(info_proposes_no_part_for_a_flash_chips_traffic)
{
    assert_has(expect_exit(0, "printf '9F 00 00 00\\n03 00 10 00 FF FF\\n' | $S info -").out,
               "part        unknown");
}
