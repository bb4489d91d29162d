/* Parts that users add as JSON files. */
#include "tests/support.h"

static const char *edited(const char *part, const char *edit)
{
    expect_exit(0, "$S parts %s --export | sed '%s' >$T/part.json", part, edit);
    return scratch("part.json");
}

/* 42h reads the same from either end, so the device code does not tell the bit order. */
TEST(an_undefined_value_is_not_put_down_to_the_bit_order)
{
    const char *const part = edited("bu91510kv", "s/\"41h\"/\"42h\"/; s/\"1.2\"/\"undefined\"/");
    const char *const script = put("a.bus", "frame DR=1 SC=0 BU=0\nwait 50ms\n");
    const char *const report = expect_exit(0, "$S run --chip %s %s", part, script).out;

    assert_has(report, "warning: bad-parameter");
    assert_lacks(report, "cause.");
}

static const char *const samples[][2] = {{"bu91510kv", "climate"}, {"bu97601fv", "car-radio"}};

TEST_EACH(an_exported_part_gives_the_built_in_ones_waveform, COUNT_OF(samples))
{
    const char *const run = "$S run --chip %s --until 500ms --vcd - traces/samples/%s.bus | cksum";
    const char *const expected = expect_exit(0, run, samples[_i][0], samples[_i][1]).out;

    ck_assert_str_eq(expect_exit(0, run, edited(samples[_i][0], ""), samples[_i][1]).out, expected);
    ck_assert_str_ne(
        expect_exit(0, run, edited(samples[_i][0], "s/\"low\",/\"high\",/"), samples[_i][1]).out,
        expected);
}

TEST(the_manuals_example_runs)
{
    expect_exit(0, "sed -n '/^```json/,/^```$/p' docs/part-files.md | grep -v '^`' >$T/tiny.json");
    const rig *const rig = play(scratch("tiny.json"), "41: 41 00 80 10\n");

    ck_assert_str_eq(lit(rig), "S3.COM1 S8.COM3");
    ck_assert_int_eq(last_level(rig, "P1"), 5000000);
    ck_assert_str_eq(codes(rig), "");
    assert_has(message(rig, "layout-unconfirmed"), "confirm it in the part file");
    assert_has(message(play(scratch("tiny.json"), "41: 00 00 00 01\n"), "padding-set"),
               "Bit 25 of the frame");
    assert_has(
        message(play(scratch("tiny.json"), "set VDD 0\nwait 1ms\nset VDD 5\nwait 1s\n"),
                "por-failed"),
        "Send BU=1 and SC=1 at once after power-up, or hold INHb low until the frame is written");
}

TEST(a_device_code_and_a_name_are_the_files_own)
{
    const char *const part = edited("bu91510kv", "s/\"41h\"/\"0x4C\"/; s/\"bu91510kv\"/\"mine\"/");

    ck_assert_str_eq(
        expect_exit(0, "echo frame | $S decode --raw --chip %s - | cut -c1-3 | uniq", part).out,
        "4C:\n");
    assert_has(expect_exit(0, "echo frame | $S run --json --chip %s -", part).out, "\"mine\"");
    assert_has(codes(play(part, "41: 00 00 00 00 00 00 00 00 00\n")), "no-traffic");
}

TEST(a_part_file_serves_layouts_scenarios_and_the_library)
{
    const char *const part = edited("lc75824", "s/\"lc75824\"/\"mine\"/");
    segsim_error error;

    expect_exit(0, "$S layout %s --export | sed 's/D1-D52/D52-D1/' >$T/layout.json", part);
    ck_assert_str_eq(lit(play(format("%s layout=%s", part, scratch("layout.json")),
                              "frame\n41: 01 00 00 00 00 00 00 00\n")),
                     "S13.COM4");
    put("a.bus", "frame S5=1\n");
    expect_exit(0,
                "mkdir $T/s && $S run --chip %s --save-scenario $T/s/a.segsim.json $T/a.bus && $S "
                "test $T/s",
                part);
    assert_has(slurp(scratch("s/a.segsim.json")), "\"../part.json\"");
    assert_has(expect_exit(2, "$S run --chip %s --vcd %s $T/a.bus", part, part).err,
               "the part file");

    segsim *const chip = segsim_open(part, NULL, &error);
    ck_assert_msg(chip, "%s", error.message);
    ck_assert_int_eq(segsim_pixel(chip, "S51.COM4"), SEGSIM_UNKNOWN);
    segsim_close(chip);
    ck_assert(!segsim_open(edited("lc75824", "s/COM1-COM4/COM2-COM4/"), NULL, &error));
    assert_has(error.message, "part.json:8: pins: COM1 is missing");
}

TEST(pins_may_be_written_as_the_datasheet_has_them)
{
    assert_has(
        expect_exit(0, "$S parts %s", edited("lc75824", "s/S1-S12.P1-P12/S1\\/P1-S12\\/P12/")).out,
        "GPO1-GPO12 on S1-S12");
}

TEST(only_a_built_in_part_on_sce_is_exported)
{
    assert_has(expect_exit(2, "$S parts bu9795afv --export").err, "is on CSB");
    assert_has(expect_exit(2, "$S parts --export").err, "needs a part");
    assert_has(expect_exit(2, "$S parts %s --export", edited("lc75824", "")).err,
               "is a part file already");
    assert_has(expect_exit(2, "$S layout lc75824 --export >$T/l.json; $S parts $T/l.json").err,
               "give it to --layout");
    assert_has(expect_exit(2, "$S parts $T/none.json").err, "none.json");
}

/* A made-up part with the size and the pins of BU97530. */
#define LARGE_PART                                                                                 \
    "{\"format\": 1, \"name\": \"large\", \"device_code\": \"48h\", \"confirmed\": true,\n"        \
    "\"pins\": [\"SCE\", \"SCL\", \"SDI\", \"SDO\", \"COM1-COM4\", \"S1-S9/P1-P9\", \"S10-S77\", " \
    "\"COM5/S78\",\n"                                                                              \
    "  \"KS1-KS6/S79-S84\", \"KI1-KI5/S85-S89\", \"S90\", \"OSC\"],\n"                             \
    "\"frames\": {\"1/5\": [\"D1-D225 DT DR OC KM P0-P3 PG1-PG9 PF W10-W13 DD=0\", \"D226-D445 "   \
    "0*27 DD=1\"],\n"                                                                              \
    "  \"1/4\": [\"D1-D180 X*45 DT DR OC KM P0-P3 PG1-PG9 PF W10-W13 DD=0\", \"D181-D360 0*67 "    \
    "DD=1\"]},\n"                                                                                  \
    "\"key_read\": \"KD1-KD30 PA\",\n"                                                             \
    "\"fields\": {\"DT\": {\"role\": \"duty\", \"values\": [\"1/5\", \"1/4\"]},\n"                 \
    "  \"DR\": {\"role\": \"bias\", \"values\": [\"1/3\", \"1/4\"]},\n"                            \
    "  \"OC\": {\"role\": \"clock\", \"values\": [\"internal\", \"external\"]},\n"                 \
    "  \"KM\": {\"role\": \"keys\", \"values\": [0, 30]},\n"                                       \
    "  \"P\": {\"bits\": \"P0-P3\", \"role\": \"ports\", \"values\": {\"0000\": 0, \"other\": "    \
    "9}},\n"                                                                                       \
    "  \"PG\": {\"bits\": \"PG1-PG9\", \"role\": \"gpo_select\"},\n"                               \
    "  \"PF\": {\"role\": \"pwm_divider\", \"values\": [160, 320]},\n"                             \
    "  \"W1\": {\"bits\": \"W10-W13\", \"role\": \"pwm_width\"}},\n"                               \
    "\"pwm\": {\"steps\": 16, \"steps_at_0\": 0},\n"                                               \
    "\"key_scan\": {\"device_code\": \"49h\", \"pass_clocks\": 600, \"request_clocks\": 1300},\n"  \
    "\"drive\": {\"frame_divider\": 1000, \"first_step\": \"low\", \"dark_at_half_bias\": "        \
    "\"rail\"},\n"                                                                                 \
    "\"supply\": {\"min\": 2.7, \"typical\": 4.8, \"max\": 6, \"absolute_max\": 7},\n"             \
    "\"inputs\": {\"low\": 0.2, \"high\": 0.8, \"absolute_max\": 7},\n"                            \
    "\"reset\": {\"kind\": \"until all frames\", \"min\": 1.4, \"typical\": 1.8, \"max\": 2.2},\n" \
    "\"oscillator\": {\"min\": \"90kHz\", \"typical\": \"100kHz\", \"max\": \"110kHz\"},\n"        \
    "\"external_clock\": {\"min\": \"30kHz\", \"max\": \"1MHz\"}, \"timing\": {}}\n"

TEST(a_fifth_common_shares_a_segments_pin_and_takes_its_display_bits)
{
    const char *const part = put("large.json", LARGE_PART);
    const rig *const five = play(part, "frame DR=1 D385=1 D386=1 D445=1\n");
    const int64_t start = tick_after(100000, five->transfer_ps[1]);

    ck_assert_str_eq(lit(five), "S77.COM5 S79.COM1 S90.COM5");
    ck_assert_str_eq(steps_of(five, "COM5", 100000, start, 1000, 10, 10, 1200000), "3131313104");
    ck_assert_str_eq(steps_of(five, "S78", 100000, start, 1000, 10, 10, 1200000), "3131313104");
    ck_assert_str_eq(steps_of(five, "S90", 100000, start, 1000, 10, 10, 1200000), "2222222240");
    ck_assert_str_eq(codes(five), "");
    ck_assert_str_eq(five->result.status.pins[OUTPUT_SEG + 77].role.text, "COM5");
    ck_assert(five->result.glass.shade[pixel_at(77, 0)] == 0);

    const rig *const four = play(part, "frame DT=1 D309=1 S90=0001\n");
    ck_assert_str_eq(lit(four), "S78.COM1 S90.COM4");
    ck_assert_str_eq(steps_of(four, "COM5", 100000, start, 1000, 8, 8, 1600000), "30121212");
}

TEST(a_pixel_on_a_common_that_is_a_segment_now_is_unknown)
{
    const char *const options =
        format("--chip %s --panel %s", put("large.json", LARGE_PART),
               put("panel.json", "{\"format\": 1, \"elements\": [{\"type\": \"label\", \"field\": "
                                 "\"f\", \"text\": \"A\", "
                                 "\"pixel\": \"S90.COM5\"}]}"));

    ck_assert_str_eq(
        text_at(parse(expect_exit(0, "echo frame S90=1 | $S run --json %s -", options).out),
                "text/f"),
        "A");
    ck_assert_str_eq(
        text_at(parse(shell("echo frame | $S run --json %s -", options).out), "display/duty"),
        "1/5");
    const cJSON *const run =
        parse(expect_exit(1, "echo frame DT=1 S90=1 | $S run --strict --json %s -", options).out);
    ck_assert_str_eq(text_at(run, "text/f"), "?");
    ck_assert_str_eq(joined(at(run, "findings"), "code"), "shared-pin");
    put("panel.json",
        "{\"format\": 1, \"elements\": [{\"type\": \"dot\", \"pixel\": \"S78.COM1\"}]}");
    assert_has(expect_exit(1, "echo frame | $S run --strict --until 2s %s -", options).out,
               "S78 is COM5");
    assert_lacks(shell("echo frame | $S run --until 2s %s -", options).out, "dc-on-glass");
    expect_exit(0, "echo frame DT=1 | $S run --strict %s -", options);
}

TEST(a_large_part_has_its_keys_ports_and_goldens)
{
    const char *const part = put("large.json", LARGE_PART);
    const rig *const rig =
        play(part, "frame KM=1 P=1 W1=4 D41=1\npress 30\nwait 20ms\nread\nframe PG1=1 D1=1\n");
    const pulse pwm = measure_pulse(rig, "P1", 4800000, MILLISECONDS(5), 100000);

    ck_assert_int_eq(pwm.width, 40);
    ck_assert_int_eq(pwm.period, 160);
    ck_assert_int_eq(last_level(rig, "P1"), 4800000);
    ck_assert_int_eq(last_level(rig, "P9"), 4800000);
    ck_assert_int_eq(last_level(rig, "S89"), LEVEL_FLOATING);
    assert_has(rig->decoded, "key read KD30 PA=0");
    assert_has(expect_exit(0, "$S parts %s", part).out, "445 pixels");
    put("a.bus", "frame S90.COM5=1\n");
    expect_exit(
        0, "$S run --chip %s --save-scenario $T/a.segsim.json $T/a.bus && $S test $T/a.segsim.json",
        part);
    put("a.bus", "frame S90.COM5=1 S89.COM5=1\n");
    assert_has(expect_exit(1, "$S test $T/a.segsim.json").out, "S89.COM5");
}

#define KEYS "bu97601fv"
#define PLAIN "lc75824"

static const char *const faults[][3] = {
    {PLAIN, "s/\"lc75824\"/\"my part\"/", ":4: \"my part\" must be one word"},
    {PLAIN, "s/\"LC75824W\"/7/", ":6: expected a string"},
    {PLAIN, "s/\"LC75824W\"/&,&,&,&,&,&,&,&,&,&,&,&,&,&,&,&/", "up to 16 names"},
    {PLAIN, "/\"name\"/d", "\"name\" is missing"},
    {PLAIN, "s/\"also\": .*/\"also\": 1,/", "must be a list"},
    {PLAIN, "s/\"format\": 1/\"format\": 2/", "a newer segsim is needed"},
    {PLAIN, "s/\"features\"/\"feature\"/",
     ":7: unknown key \"feature\" (did you mean 'features'?)"},
    {PLAIN, "s/\"41h\"/\"41\"/", ":10: \"device_code\" must be two hex digits and an h"},
    {PLAIN, "s/\"41h\"/\"00h\"/", "cannot be 00h"},
    {PLAIN, "/\"device_code\"/d", "\"device_code\" is missing"},

    {PLAIN, "/\"pins\"/d", "\"pins\" is missing"},
    {PLAIN, "s/\"CL\", //", ":8: pins: SCL is missing"},
    {PLAIN, "s/\"CL\"/3/", "expected a string"},
    {PLAIN, "s/\"CL\"/\"CL\", \"SCL\"/", "SCL is listed twice"},
    {PLAIN, "s/\"CL\"/\"CL\\/SCL\"/", "only a segment's pin may have several names"},
    {PLAIN, "s/\"CL\"/\"CL\\/S60\"/", "CL cannot share a segment's pin"},
    {PLAIN, "s/\"CL\"/\"CL\", \"VDD\"/", "'VDD' is no pin that segsim knows"},
    {PLAIN, "s/\"CL\"/\"CL\", \"VDD1\"/", "'VDD1' is no pin that segsim knows"},
    {PLAIN, "s/S13-S51/S13-S97/", "S97 is outside S1-S96"},
    {PLAIN, "s/S13-S51/S12-S51/", "S12 is listed twice"},
    {PLAIN, "s/S13-S51/S13..S51/", "cannot read 'S13..S51'"},
    {PLAIN, "s/S13-S51/13-51/", "cannot read '13-51'"},
    {PLAIN, "s/S13-S51/S13\\/S14/", "cannot be both S13 and S14"},
    {PLAIN, "s/, \"S1-S12.*S51\"//", "S1 is missing"},
    {PLAIN, "s/COM1-COM4/COM1-COM9/", "COM9 is outside COM1-COM8"},
    {PLAIN, "s/\"COM1-COM4\"/&, \"COM4\"/", "COM4 is listed twice"},
    {PLAIN, "s/P1-P12/P1-P11/", "must be equally long"},
    {PLAIN, "s/P1-P12/P2-P13/", "P2 comes where P1 should"},
    {PLAIN, "s/S1-S12\\/P/S12-S1\\/P/", "P2 must be on the segment after that of P1"},
    {PLAIN, "s/\"S13-S51\"/&, \"P13\"/", "must share a segment's pin"},
    {PLAIN, "s/\"S13-S51\"/\"S13-S51\\/P13-P51\"/", "P33 is past P32"},
    {PLAIN, "s/\"S13-S51\"/\"S13\\/OSC\\/PWMIN\"/", "S13 may have only one function"},
    {PLAIN, "s/\"S13-S51\"/&, \"KS1-KS9\"/", "KS9 is past KS8"},
    {PLAIN, "s/\"S13-S51\"/&, \"KS1-KS8\"/", "SDO is missing"},
    {PLAIN, "s/\"S13-S51\"/&, \"KS1-KS8\", \"DO\"/", "KI1 is missing"},
    {PLAIN, "s/\"S13-S51\"/&, \"KS1-KS8\", \"KI1-KI5\", \"DO\"/", "40 keys"},

    {PLAIN, "s/\"CU\": /\"D\": /", ":22: \"D\" cannot name a field"},
    {PLAIN, "s/\"CU\": /\"P1\": /", "P1 is the name of two bits"},
    {PLAIN, "s/\"fields\": {/\"fields\": 1, \"frames2\": {/", "unknown key \"frames2\""},
    {PLAIN, "s/\"P0-P3\"/\"P0-Q3\"/", "write the bits of P as P0-P2"},
    {PLAIN, "s/\"P0-P3\"/4/", "\"bits\" must be a string"},
    {PLAIN, "s/\"P0-P3\"/\"P0-P8\"/", "at most 8 bits"},
    {PLAIN, "s/\"P0-P3\"/\"P0-P2\"/", ":24: P has 3 bits, so it needs 8 values, not 16"},
    {PLAIN, "s/11, 12,/11, 13,/", ":24: expected a whole number from 0 to 12"},
    {PLAIN, "s/\"role\": \"none\"/\"role\": \"nothing\"/", "\"role\" must be \"keys\", \"ports\""},
    {PLAIN, "s/\"role\": \"none\"/&, \"values\": [1, 2]/", "takes no \"values\""},
    {PLAIN, "s/\"role\": \"none\"/&, \"reset\": 2/",
     "\"reset\" must be a whole number from 0 to 1"},
    {PLAIN, "s/\"role\": \"none\"/\"role\": \"keys\"/", "needs KS pins"},
    {PLAIN, "s/\"role\": \"none\"/\"role\": \"clock\"/", "needs a clock input"},
    {PLAIN, "s/\"role\": \"none\"/\"role\": \"pwmin_select\"/", "needs PWMIN"},
    {PLAIN, "s/\"role\": \"none\"/\"role\": \"pwm_width\"/", "must have the role \"pwm_divider\""},
    {PLAIN, "s/\"role\": \"segments\"/\"role\": \"bias\"/", "DR has the role \"bias\" already"},
    {PLAIN, "s/\\/P1-P12//", "needs ports"},
    {PLAIN, "s/\\/P1-P12//; s/\"none\"}/\"pwm_width\"}/", "needs a port for each such field"},
    {PLAIN, "/\"P\": /,+1d", "must have the role \"ports\""},
    {PLAIN, "s/\\[0, 1, 2/[\"undefined\", 1, 2/",
     "P starts at 0, so that value cannot be undefined"},
    {PLAIN, "s/\\[\"1.3\", \"1.2\"\\]/{\"0\": \"1\\/3\"}/", "DR has no row for 1"},
    {PLAIN, "s/\\[\"1.3\", \"1.2\"\\]/{\"0\": \"1\\/3\", \"x\": \"1\\/2\"}/",
     "DR has two rows for 0"},
    {PLAIN, "s/\\[\"1.3\", \"1.2\"\\]/{\"00\": \"1\\/3\"}/", "a row of DR is 1 digit"},
    {PLAIN, "s/\\[\"1.3\", \"1.2\"\\]/{\"0\": \"1\\/5\"}/", "\"1/2\", \"1/3\" or \"1/4\""},
    {PLAIN, "s/\\[\"1.3\", \"1.2\"\\]/{\"other\": 3}/", "\"other\" must be"},
    {PLAIN, "s/\\[\"1.3\", \"1.2\"\\]/3/", "\"values\" must be an object"},
    {PLAIN, "s/\"saving\"\\]/\"sleep\"]/", "a mode must be \"normal\" or \"saving\""},
    {PLAIN, "s/\"duty\": \"1.4\"/\"duty\": \"1\\/5\"/", "1/5 duty needs COM5"},
    {PLAIN, "s/\"duty\": \"1.4\", //", "no field has the role \"duty\""},
    {PLAIN, "s/\"duty\": \"1.4\"/&, \"bias\": \"1\\/3\"/", "\"bias\" is set by the field DR"},
    {PLAIN, "s/\"1.4\": \\[/\"1\\/3\": [/", "unknown key \"1/3\""},
    {PLAIN, "s/ CU P0/ 0 P0/", "1/4: CU is missing"},
    {PLAIN, "s/0\\*14 DD=11/0*15 DD=1/", "DD=01 appears twice"},
    {PLAIN, "s/0\\*10 DD=01/0*11 DD=1/", "this frame has 1 DD bits, but the first has 2"},

    {PLAIN, "s/\"min\": \"3V\"/\"min\": \"5.5V\"/", "\"min\" cannot be over \"typical\""},
    {PLAIN, "s/\"max\": \"6V\"/\"max\": \"60V\"/", "\"max\" must be from 0.5 V to 20 V"},
    {PLAIN, "s/\"2V\"/\"3V\"/", "must be under the \"min\" of \"supply\""},
    {PLAIN, "s/\"kind\": \"none\"/\"kind\": \"never\"/", "\"kind\" must be \"to defaults\""},
    {PLAIN, "s/\"50kHz\"/\"fast\"/", "\"typical\" must be a frequency"},
    {PLAIN, "s/\"allowed\"/\"at_vdd\": 1, &/", "\"at_vdd\" must be a list"},
    {PLAIN, "s/\"tDS\": \"160ns\"/\"tDS\": 160/", "\"tDS\" must be a time with its unit"},
    {PLAIN, "s/\"tDS\": \"160ns\"/\"tDS\": \"160s\"/", "at most 1 s"},
    {PLAIN, "s/\"tDS\"/\"tCHH\"/", "\"tCHW\" and \"tCHH\" are one limit"},
    {PLAIN, "s/\"max_ua\": 5/\"max_ua\": \"5uA\"/", "\"max_ua\" must be a number"},
    {PLAIN, "s/\"timing\"/\"pwmin\": {}, &/", "\"pwmin\" needs PWMIN"},
    {PLAIN, "s/\"timing\"/\"pwm\": {}, &/", "\"pwm\" needs a field"},
    {PLAIN, "s/\"timing\"/\"key_scan\": {}, &/", "\"key_scan\" needs SDO"},
    {KEYS, "s/{\"from\".*\"660kHz\"}/&, &, &, &/", "up to 3 rows"},
    {KEYS, "s/\"to\": \"5.05V\"/\"to\": \"4V\"/", "\"from\" cannot be over \"to\""},
    {KEYS, "s/\\[20, 16,/[20, 15,/", "15 keys is no whole number of KS lines"},
    {KEYS, "s/\\[20, 16,/[24, 16,/", "from 0 to 20"},
    {KEYS, "s/saving, KS4-KS5/saving, KS4-KS6/", "name them, as in"},
    {KEYS, "s/4640/4641/", "must be a multiple of 5"},
    {KEYS, "s/\"steps\": 256/\"steps\": 64/", "W1 has 9 bits, which is too many for 64 steps"},
    {KEYS, "/\"external_clock\"/d", "the pin OSCIN needs the section"},
    {PLAIN, "s/\"on\", \"off\"/\"on\", \"on\"/", "every value of SC has the same effect"},
    {PLAIN, "s/\"40kHz\"/40/", "is a unit missing?"},
    {PLAIN, "s/\"25kHz\"/\"55kHz\"/", "\"min\" cannot be over \"typical\""},
    {PLAIN, "s/\"max_ua\": 5/\"typical_ua\": 6, &/", "\"typical_ua\" cannot be over"},
    {PLAIN, "s/S13-S51/S13-S50/", "'D157-D204' is not among D1-D200"},
    {PLAIN, "s/S1-S12.P1-P12/S1\\/P1-S12/", "cannot read"},
    {KEYS, "s/9904/9000/", "\"request_clocks\" must be a whole number from 9281"},
    {KEYS, "s/\"43h\"/\"46h\"/", "need different device codes"},
};

TEST_EACH(a_faulty_file_is_refused_by_line_and_name, COUNT_OF(faults))
{
    const char *const error =
        expect_exit(2, "$S parts %s", edited(faults[_i][0], faults[_i][1])).err;

    assert_has(error, faults[_i][2]);
    assert_has(error, "part.json:");
    ck_assert_int_gt(strtol(strstr(error, "part.json:") + strlen("part.json:"), NULL, 10), 0);
}

TEST(there_is_a_limit_to_the_fields_and_the_pwm_channels)
{
    char *plain = format("s/\"fields\": {/&");
    char *widths = plain;

    for (int letter = 'A'; letter <= 'N'; letter++) {
        plain = format("%s\"A%c\": {\"role\": \"none\"},", plain, letter);
        widths = format("%s\"A%c\": {\"role\": \"pwm_width\"},", widths, letter);
    }
    assert_has(expect_exit(2, "$S parts %s", edited(KEYS, format("%s/", plain))).err,
               "room for 32 fields");
    assert_has(expect_exit(2, "$S parts %s", edited(KEYS, format("%s/", widths))).err,
               "room for 12 PWM channels");
}
