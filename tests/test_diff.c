/* segsim diff */
#include "tests/support.h"

#define GOLDEN_HEAD                                                                             \
    "$timescale 1ns $end $scope module a $end $var wire 1 w CSB $end $var real 64 r SEG0 $end " \
    "$upscope $end $enddefinitions $end\n"
#define OTHER_HEAD                                                                                \
    "$timescale 100 ps $end $scope module top $end $scope module b $end $var real 1 1 SEG0 $end " \
    "$var reg 1 2 CSB $end $enddefinitions $end\n"
#define BODY "#0 1w rNaN r #1000 0w #2000 r1.1 r #3000 r3.3 r 1w #9000\n"

static const struct {
    const char *actual, *options;
    int status;
    const char *says;
} cases[] = {
    {OTHER_HEAD "#0 12 rnan 1 #10000 02 #20000 r1.10 1 #30000 r3.3 1 12 #90000\n", "", 0,
     "Same: 2 signals"},
    {GOLDEN_HEAD
     "#0 1w rNaN r #1000 0w #2000 r2.2 r #3000 r3.3 r 1w #5000 r0 r #6000 r3.3 r #9000\n",
     "", 1, "First divergence at 2 us on SEG0: expected 1.1 V, got 2.2 V\n  SEG0  2 differences"},
    {GOLDEN_HEAD "#0 1w r0 r #1000 0w #2000 r1.1 r #3000 r3.3 r 1w #9000\n", "--volt-tolerance 5V",
     1, "expected NaN, got 0 V"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 0w #2000 r1.15 r #3000 r3.3 r 1w #9000\n",
     "--volt-tolerance 50mV", 0, "Same"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 0w #2000 r1.151 r #3000 r3.3 r 1w #9000\n",
     "--volt-tolerance 50mV", 1, "SEG0"},
    {GOLDEN_HEAD "#0 1w rNaN r #1100 0w #2000 r1.1 r #2900 r3.3 r 1w #9000\n",
     "--time-tolerance 100ns", 0, "Same"},
    {GOLDEN_HEAD "#0 1w rNaN r #1101 0w #2000 r1.1 r #3000 r3.3 r 1w #9000\n",
     "--time-tolerance 100ns", 1, "1 us on CSB: expected 0, got 1"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 0w #2000 r1.1 r #3000 r3.3 r 1w #5000 0w #5001 1w #9000\n",
     "--time-tolerance 100ns", 1, "CSB  1 difference, from 5 us"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 zw #2000 r1.1 r #3000 r3.3 r 1w #9000\n",
     "--signals 'seg*,S?G0'", 0, "Same: 1 signals"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 zw #2000 r1.1 r #3000 r3.3 r 1w #9000\n", "--from 3us", 0,
     "from 3 us"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 zw #2000 r1.1 r #3000 r3.3 r 1w #9000\n",
     "--from 1.5us --to 1.8us", 1, "1.5 us on CSB: expected 0, got z"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 0w #2000 r1.1 r #3000 r3.3 r 1w #9000 0w\n", "", 1,
     "9 us on CSB"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 0w #2000 r1.1 r #2500\n", "", 1, "3 us on CSB"},
    {GOLDEN_HEAD "#0 1w rNaN r #5000 0w #6000 r1.1 r #7000 r3.3 r 1w #9000\n", "", 1, "Different"},
    {GOLDEN_HEAD "#0 1w rNaN r #5000 0w #6000 r1.1 r #7000 r3.3 r 1w #9000\n", "--align CSB:fall",
     0, "4 us later"},
    {GOLDEN_HEAD "#0 1w rNaN r #5000 0w #6000 r1.1 r #7100 r3.3 r 1w #9000\n", "--align CSB:fall",
     1, "3 us on CSB"},
    {GOLDEN_HEAD "#0 1w rNaN r #1100 0w #1200\n", "--align CSB:fall", 1,
     "The actual ends at 1.1 us"},
    {"$timescale 1ns $end $var wire 1 w CSB $end $var wire 1 x INHb $end $enddefinitions $end #0 "
     "1w #1000 0w #3000 1w\n",
     "", 1, "SEG0  missing from the actual\n  INHb  missing from the golden"},
    {GOLDEN_HEAD BODY, "--align CSB:fall:2", 2, "no edge"},
    {GOLDEN_HEAD BODY, "--signals 'X*'", 2, "no signal matches"},
    {GOLDEN_HEAD BODY, "--from 1s", 2, "end before"},
    {GOLDEN_HEAD "#0 1w rNaN r #1000 0w #2000 r1.", "", 2, "cut off"},
};

TEST_EACH(differences_are_found_within_their_tolerances, COUNT_OF(cases))
{
    put("golden.vcd", GOLDEN_HEAD BODY);
    put("actual.vcd", cases[_i].actual);
    const outcome outcome =
        expect_exit(cases[_i].status, "$S diff %s $T/golden.vcd $T/actual.vcd", cases[_i].options);
    assert_has(cases[_i].status == 2 ? outcome.err : outcome.out, cases[_i].says);
}

static const char *clock_vcd(const char *name, int delay_ns, int edges)
{
    char *text =
        format("%s", "$timescale 1ns $end $var wire 1 c SCL $end $enddefinitions $end #0 0c\n");
    for (int i = 0; i < edges; i++) {
        text = format("%s#%d %dc\n", text, 5000 + delay_ns + 500 * i, !(i % 2));
    }
    return put(name, format("%s#90000\n", text));
}

TEST(a_fast_clock_may_shift_but_not_stop)
{
    clock_vcd("golden.vcd", 0, 40);
    expect_exit(0, "$S diff --time-tolerance 1us $T/golden.vcd %s",
                clock_vcd("actual.vcd", 500, 40));
    expect_exit(1, "$S diff --time-tolerance 1us $T/golden.vcd %s", clock_vcd("actual.vcd", 0, 20));
}

TEST(signals_of_one_name_go_by_their_paths)
{
    const char *const text = "$timescale 1ns $end $scope module %s $end $scope module u $end $var "
                             "wire 1 a q $end $upscope $end "
                             "$scope module v $end $var wire 2 b q [1:0] $end $var wire 1 c q $end "
                             "$enddefinitions $end #0 0a b0 b 0c #5 b%s b %dc #9\n";
    put("golden.vcd", format(text, "tb", "01", 0));
    put("actual.vcd", format(text, "TOP", "11", 1));
    const char *const out = expect_exit(1, "$S diff $T/golden.vcd $T/actual.vcd").out;
    assert_has(out, "  q[1]  1 difference");
    assert_has(out, "  v.q   1 difference");
    assert_lacks(out, "u.q");
}
