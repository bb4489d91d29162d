/* "-" as an output. */
#include "tests/support.h"

#define RUN "$S run --chip bu9795afv --panel thermometer traces/samples/thermometer.bus "

TEST(standard_output_holds_the_vcd_alone)
{
    assert_has(expect_exit(0, RUN "--vcd - > $T/piped").err, "No findings.");
    expect_exit(0, RUN "--vcd $T/named && cmp $T/named $T/piped && test ! -e ./-");
}

TEST(standard_output_holds_the_png_alone)
{
    assert_has(expect_exit(0, RUN "--png - > $T/piped").err, "No findings.");
    expect_exit(0, RUN "--png $T/named && cmp $T/named $T/piped");
}

TEST(standard_output_holds_the_junit_report_alone)
{
    put("a.bus", "EA\n");
    put("a.segsim.json", "{\"format\": 1, \"chip\": \"bu9795afv\", \"input\": \"a.bus\"}");
    assert_has(expect_exit(0, "$S test $T --junit - > $T/piped").err, "1 passed");
    expect_exit(0, "$S test $T --junit $T/named && cmp $T/named $T/piped");
}

static const char *const rivals[] = {"--json", "--png -", "--png /dev/stdout"};

TEST_EACH(two_outputs_cannot_share_it, COUNT_OF(rivals))
{
    const outcome result = expect_exit(2, RUN "--vcd - %s", rivals[_i]);
    assert_has(result.err, "would both go to standard output");
    ck_assert_str_eq(result.out, "");
}

TEST_NEEDING(a_png_is_not_written_to_a_terminal, 1, "/usr/bin/script")
{
    assert_has(expect_exit(2, "script -qec \"" RUN "--png -\" /dev/null < /dev/null").out,
               "not written to a terminal");
}

TEST(it_may_not_lead_to_the_input)
{
    put("a.bus", "EA\n");
    assert_has(expect_exit(2, "$S run --chip bu9795afv $T/a.bus --vcd - >> $T/a.bus").err,
               "would lose it");
    ck_assert_str_eq(slurp(scratch("a.bus")), "EA\n");
}

TEST(a_full_disk_is_reported_and_a_closed_pipe_is_not)
{
    assert_has(expect_exit(2, RUN "--vcd - > /dev/full").err, "cannot write standard output");
    ck_assert_str_eq(expect_exit(0, RUN "--until 1h --vcd - | head -1").err, "");
}
