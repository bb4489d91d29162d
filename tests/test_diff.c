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

#define WIRE "$timescale 1ns $end $var wire 1 w CSB $end $enddefinitions $end "
#define REAL "$timescale 1ns $end $var real 64 r SEG0 $end $enddefinitions $end "
#define TOLERANT "--time-tolerance 100ns"

/* Pairs on either side of each limit in "Comparing waveforms" of docs/scenarios.md. */
static const struct {
    const char *why, *one, *other, *options;
    int status;
} limits[] = {
    {.why = "the other file takes a glitch's value just in time",
     .one = WIRE "#0 1w #5000 0w #5001 1w #5100 0w #9000\n",
     .other = WIRE "#0 1w #5100 0w #9000\n",
     .options = TOLERANT,
     .status = 0},
    {.why = "the other file takes a glitch's value too late",
     .one = WIRE "#0 1w #5000 0w #5001 1w #5101 0w #9000\n",
     .other = WIRE "#0 1w #5101 0w #9000\n",
     .options = TOLERANT,
     .status = 1},
    {.why = "the other file left a glitch's value just recently enough",
     .one = WIRE "#0 0w #5000 1w #5100 0w #5101 1w #9000\n",
     .other = WIRE "#0 0w #5000 1w #9000\n",
     .options = TOLERANT,
     .status = 0},
    {.why = "the other file left a glitch's value too long ago",
     .one = WIRE "#0 0w #5000 1w #5101 0w #5102 1w #9000\n",
     .other = WIRE "#0 0w #5000 1w #9000\n",
     .options = TOLERANT,
     .status = 1},
    {.why = "an edge that follows a bounce is just in time",
     .one = WIRE "#0 1w #990 0w #995 1w #1100 0w #9000\n",
     .other = WIRE "#0 1w #1000 0w #9000\n",
     .options = TOLERANT,
     .status = 0},
    {.why = "a bounce does not excuse a late edge",
     .one = WIRE "#0 1w #990 0w #995 1w #1101 0w #9000\n",
     .other = WIRE "#0 1w #1000 0w #9000\n",
     .options = TOLERANT,
     .status = 1},
    {.why = "an edge at the very end is never matched",
     .one = WIRE "#0 1w #9000 0w\n",
     .other = WIRE "#0 1w #9000\n",
     .options = TOLERANT,
     .status = 1},
    {.why = "an edge at --to is compared",
     .one = WIRE "#0 1w #1000 0w #9000\n",
     .other = WIRE "#0 1w #9000\n",
     .options = "--to 1000ns",
     .status = 1},
    {.why = "an edge after --to is not compared",
     .one = WIRE "#0 1w #1000 0w #9000\n",
     .other = WIRE "#0 1w #9000\n",
     .options = "--to 999ns",
     .status = 0},
    {.why = "x is not z",
     .one = WIRE "#0 1w #1000 xw #9000\n",
     .other = WIRE "#0 1w #1000 zw #9000\n",
     .options = "",
     .status = 1},
    {.why = "the seventh digit counts",
     .one = REAL "#0 r5 r #9000\n",
     .other = REAL "#0 r5.000001 r #9000\n",
     .options = "",
     .status = 1},
    {.why = "a fall is no rise to align on",
     .one = WIRE "#0 1w #500 0w #3000 1w #9000\n",
     .other = WIRE "#0 1w #1000 0w #3000 1w #9000\n",
     .options = "--align CSB:rise",
     .status = 0},
    {.why = "a rise is no fall to align on",
     .one = WIRE "#0 0w #500 1w #3000 0w #9000\n",
     .other = WIRE "#0 0w #1000 1w #3000 0w #9000\n",
     .options = "--align CSB:fall",
     .status = 0},
    {.why = "a mistyped glob beside a good one is an error",
     .one = WIRE "#0 1w #9000\n",
     .other = WIRE "#0 1w #9000\n",
     .options = "--signals CSB,SGE0",
     .status = 2},
    {.why = "steps cannot be compared with times",
     .one = "$var wire 1 w CSB $end $enddefinitions $end #0 1w #9\n",
     .other = WIRE "#0 1w #9000\n",
     .options = "",
     .status = 2},
};

TEST_EACH(limits_hold_whichever_file_is_the_golden, COUNT_OF(limits))
{
    const char *const paths[] = {put("one.vcd", limits[_i].one),
                                 put("other.vcd", limits[_i].other)};

    for (int golden = 0; golden < 2; golden++) {
        const outcome outcome =
            shell("$S diff %s %s %s", limits[_i].options, paths[golden], paths[!golden]);
        ck_assert_msg(outcome.status == limits[_i].status, "%s: %s%s", limits[_i].why, outcome.out,
                      outcome.err);
    }
}

/* The actual is 500 ns late, so it misses the golden's last edge if both stop at that edge's time.
 */
TEST(an_aligned_actual_may_end_early_only_by_its_shift)
{
    put("golden.vcd", WIRE "#0 1w #1000 0w #3000 1w\n");
    expect_exit(0, "$S diff --align CSB:fall $T/golden.vcd %s",
                put("actual.vcd", WIRE "#0 1w #1500 0w #3000\n"));
    assert_has(expect_exit(1, "$S diff --align CSB:fall $T/golden.vcd %s",
                           put("actual.vcd", WIRE "#0 1w #1500 0w #2999\n"))
                   .out,
               "while the golden goes on");
}

TEST(differences_are_listed_by_time_and_then_in_the_goldens_order)
{
    const char *const head = "$timescale 1ns $end $var wire 1 c c $end $var wire 1 b b $end $var "
                             "wire 1 a a $end $enddefinitions $end #0 0a 0b 0c";

    put("golden.vcd", format("%s #9\n", head));
    put("actual.vcd", format("%s #1 1a 1b #2 1c #9\n", head));
    assert_has(expect_exit(1, "$S diff $T/golden.vcd $T/actual.vcd").out,
               "  b  1 difference, from 1 ns\n  a  1 difference, from 1 ns\n  c  1 difference, "
               "from 2 ns\n");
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

#define NAMES                                                                                      \
    "$timescale 1ns $end $scope module t $end $var wire 1 a q[1] $end $var wire 1 b q1 $end $var " \
    "wire 1 c r1 $end $enddefinitions $end "

TEST(brackets_are_part_of_a_name_where_a_signal_has_them)
{
    put("a.vcd", NAMES "#0 0a 0b 0c #9\n");
    put("b.vcd", NAMES "#0 0a 1b 0c #9\n");
    assert_has(expect_exit(0, "$S diff --signals 'q[1]' $T/a.vcd $T/b.vcd").out, "Same: 1 ");
    assert_has(expect_exit(0, "$S diff --signals 't.Q[1],*[1]' $T/a.vcd $T/b.vcd").out, "Same: 1 ");
    assert_has(expect_exit(0, "$S diff --signals 'r[1],q' $T/a.vcd $T/b.vcd").out, "Same: 2 ");
    assert_has(expect_exit(1, "$S diff --signals 'q[0-3]' $T/a.vcd $T/b.vcd").out, "q1");
}

TEST(the_signal_to_align_on_need_not_be_compared)
{
    put("a.vcd", GOLDEN_HEAD BODY);
    put("b.vcd", GOLDEN_HEAD "#0 1w rNaN r #5000 0w #6000 r1.1 r #7000 r3.3 r 1w #9000\n");
    assert_has(expect_exit(0, "$S diff --signals SEG0 --align CSB:fall $T/a.vcd $T/b.vcd").out,
               "4 us later");
}
