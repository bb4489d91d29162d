/* The program as a user meets it: output, exit status, and bad input. */
#include "tests/support.h"

#define DEMO "--chip bu9795afv --panel thermometer traces/samples/thermometer.bus"
#define HEADER                                                                               \
    "$timescale 1ns $end\n$var wire 1 a CSB $end\n$var wire 1 b SCL $end\n$var wire 1 c SD " \
    "$end\n$enddefinitions $end\n"

TEST(the_demo_reads_as_in_the_photograph)
{
    const char *const out = expect_exit(0, "$S run " DEMO).out;
    assert_has(out, "top: \"-0.5\"");
    assert_has(out, "bottom: \"24.7\"");
    assert_has(out, "lit: degC, rule");
    assert_has(out, "No findings.");
}

TEST(json_has_the_keys_of_the_contract)
{
    put("a.bus", "spi rate=4MHz\nEA 00 08\nC8\n");
    const cJSON *const json =
        parse(expect_exit(1, "$S run --json --chip BU9795ZKS2 --until 200ms $T/a.bus").out);

    ck_assert_double_eq(number_at(json, "format"), 1);
    ck_assert_str_eq(text_at(json, "chip"), "bu9795zks2");
    ck_assert_double_eq(number_at(json, "time_ns"), 200000000);
    ck_assert_str_eq(joined(at(json, "lit"), NULL), "SEG1.COM0");
    ck_assert_str_eq(text_at(json, "unknown/0"), "SEG2.COM0");
    ck_assert(cJSON_IsObject(at(json, "text")));
    ck_assert_str_eq(text_at(json, "findings/0/code"), "timing.tSCYC");
    ck_assert_str_eq(text_at(json, "findings/0/severity"), "error");
    ck_assert_double_eq(number_at(json, "findings/0/count"), 23 + 7);
    ck_assert_double_eq(number_at(json, "display/frame_hz"), 80);
}

TEST(errors_fail_a_run_warnings_only_under_strict_and_allow_forgives)
{
    put("fast.bus", "spi rate=4MHz\nEA\n");
    put("warn.bus", "EA C8\n");
    expect_exit(1, "$S run --chip bu9795zks2 $T/fast.bus");
    expect_exit(0, "$S run --chip bu9795zks2 --allow 'timing.*' $T/fast.bus");
    expect_exit(0, "$S run --chip bu9795zks2 $T/warn.bus");
    expect_exit(1, "$S run --chip bu9795zks2 --strict $T/warn.bus");
    expect_exit(0, "$S run --chip bu9795zks2 --strict --allow ram-unwritten $T/warn.bus");
}

TEST(decode_names_commands_and_raw_lists_bytes)
{
    put("a.bus", "EA C0 00 12 3\nBF +01\n");
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 - <$T/a.bus").out,
                     "EA C0 00 12 +0011\nBF +01\n");
    const char *const out = expect_exit(0, "$S decode --chip bu9795zks2 $T/a.bus").out;
    assert_has(out, "0.000009000  ICSET     EA  software reset");
    assert_has(out, "3 nibbles from 00h: 12 3");
    assert_has(out, "DISCTL    BF  53 Hz, frame inversion, high power mode");
}

TEST(a_written_vcd_has_volts_and_replays_to_the_same_bytes)
{
    expect_exit(0, "$S run " DEMO " --until 50ms --vcd $T/1.vcd && $S run --chip bu9795afv --until "
                   "50ms $T/1.vcd --vcd $T/2.vcd && cmp $T/1.vcd $T/2.vcd");
    const char *const vcd = slurp(scratch("1.vcd"));
    assert_has(vcd, " SEG30 $end");
    assert_lacks(vcd, " SEG31 $end");
    assert_has(vcd, "\nr1.1 ");
    assert_has(vcd, "\n#50000000\n");
}

static const char *const commands[] = {"run",  "view", "decode", "info",
                                       "diff", "test", "layout", "parts"};

TEST_EACH(every_command_has_help_with_an_example, COUNT_OF(commands))
{
    assert_has(expect_exit(0, "$S %s --help", commands[_i]).out,
               format("Example:\n  segsim %s", commands[_i]));
    assert_has(expect_exit(0, "$S --help").out, commands[_i]);
}

TEST(parts_lists_pins)
{
    assert_has(expect_exit(0, "$S parts").out, "SEG4-SEG30, COM0-COM3");
}

static const struct {
    const char *content, *arguments, *complaint;
} bad_inputs[] = {
    {"", "$T/none", "none: No such file"},
    {"", "$T/in", "in: the input is empty"},
    {"$timescale 1ns $end\n$var wire 1 a CS", "$T/in", "in:2: the file ends inside the VCD header"},
    {HEADER "#5\n1a\n?b\n#6\n", "$T/in", "in:8: expected a time or a value change, found '?b'"},
    {HEADER "#5\n1z\n#6\n", "$T/in", "in:7: no $var declares the identifier 'z'"},
    {HEADER "#5\n1a\n#4\n0a\n", "$T/in", "in:8: time runs backwards"},
    {HEADER "#99999999999999999\n1a\n", "$T/in", "50 days"},
    {"$timescale 1ns $end $var wire 1 a CSB $end $enddefinitions $end\n", "$T/in",
     "no channel was found for SCL"},
    {HEADER, "--map SD=MOSI $T/in", "no channel 'MOSI'; the channels are CSB, SCL, SD"},
    {HEADER, "--map SDA=SD $T/in", "no input 'SDA'"},
    {"EA\n\nC0 0G\n", "$T/in", "in:3: '0G' is no hex byte"},
    {"EA\nwait 10\n", "$T/in", "in:2: wait takes a time with its unit"},
    {"EA\nsleep 1s\n", "$T/in", "in:2: 'sleep' is neither"},
    {"EA 0 00\n", "$T/in", "in:1: only the last word"},
    {"EA\nrepeat 2\nEA\n", "$T/in", "in:2: this repeat has no end"},
    {"repeat 2\nset INHb 0\nend\n", "$T/in", "in:3: this repeat takes no time"},
    {"EA\n", "--vcd $T/no/out.vcd $T/in", "out.vcd: cannot write"},
    {"EA\n", "--png $T $T/in", "cannot write"},
    {"EA\n", "--vcd $T/in $T/in", "would lose it"},
    {"EA\n", "--vcd /dev/full $T/in", "No space left"},
    {"EA\n", "--until soon $T/in", "--until: expected a time"},
    {"EA\n", "--allow nonesuch $T/in", "no finding has the code 'nonesuch'"},
    {"EA\n", "--chip bu1 $T/in", "unknown part 'bu1'"},
    {"EA\n", "--frobnicate $T/in", "unknown option"},
    {"EA\n", "", "too few arguments"},
};

TEST_EACH(bad_input_exits_2_with_file_line_and_cause, COUNT_OF(bad_inputs))
{
    put("in", bad_inputs[_i].content);
    const outcome outcome = expect_exit(2, "$S run --chip bu9795zks2 %s", bad_inputs[_i].arguments);
    assert_has(outcome.err, bad_inputs[_i].complaint);
    ck_assert_str_eq(outcome.out, "");
}

TEST(an_output_is_replaced_only_once_it_is_whole)
{
    put("out.vcd", "old");
    put("bad.bus", "EA C8\nwait 10s\nEA\noops\n");
    expect_exit(2, "$S run --chip bu9795zks2 --vcd $T/out.vcd $T/bad.bus");
    ck_assert_str_eq(slurp(scratch("out.vcd")), "old");
    ck_assert_str_eq(expect_exit(0, "ls $T").out, "bad.bus\nout.vcd\n");
}

TEST(repeats_nest)
{
    put("a.bus", "repeat 2\n  EA\n  repeat 3 # times\n    C0\n  end\nend\nC8\n");
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 $T/a.bus | xargs").out,
                     "EA C0 C0 C0 EA C0 C0 C0 C8\n");
}

TEST(every_finding_is_documented_under_its_severity)
{
    static const char *const headings[] = {"## Notes", "## Warnings", "## Errors"};
    const char *const page = slurp("docs/findings.md");

    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        const char *const section = strstr(page, headings[finding_severity(id)]);
        const char *const mention = strstr(section, format("`%s` ", finding_code(id)));
        ck_assert_msg(mention && !memmem(section + 1, mention - section, "\n## ", 4), "%s",
                      finding_code(id));
    }
}
