/* Time bases, and the VCDs of FPGA tools and large designs. */
#include "tests/captures.h"

#define DECODE "$S decode --chip bu9795zks2 "
#define PINS "$var wire 1 ! CSB $end $var wire 1 \" SCL $end $var wire 1 # SD $end\n"
#define MARKERS "$var reg 1 t _TRIGGER $end $var reg 1 w _WINDOW $end\n"
#define END "$enddefinitions $end\n"

/* The bus of captures.h at one tick a sample. Its first byte ends at tick 41. */
static const char *write_vcd(const char *header)
{
    const char *text = header;

    for (int i = 0; i < SAMPLES; i++) {
        const int bits = bus_samples()[i];
        text = format("%s#%d %d! %d\" %d#\n", text, i, bits & 1, bits >> 1 & 1, bits >> 2 & 1);
    }
    return put("a.vcd", text);
}

TEST_EACH(timescale_overrides_the_file, 5)
{
    const char *const path = _i == 0   ? write_sr()
                             : _i == 1 ? write_dsl()
                             : _i == 2 ? write_sal(2)
                             : _i == 3 ? write_vcd("$timescale 1s $end " PINS END)
                                       : write_vcd("$timescale soon $end " PINS END);

    assert_has(expect_exit(0, DECODE "--timescale 3us %s", path).out, "0.000123000  ICSET");
    assert_has(expect_exit(0, DECODE "--timescale 7s %s", path).out, "287.000000000  ICSET");
    assert_has(expect_exit(0, "$S info --timescale 3us %s", path).out, "resolution  3 us");
}

TEST(a_stated_resolution_follows_the_timescale)
{
    write_vcd("$comment 3 channels at 250 MHz $end $timescale 1ns $end " PINS END);
    assert_has(expect_exit(0, "$S info --timescale 1us $T/a.vcd").out, "resolution  4 us");
}

TEST_EACH(an_input_with_no_ticks_refuses_a_timescale, 3)
{
    const char *const path = _i == 0   ? put("a", "EA\n")
                             : _i == 1 ? put("a", "Time [s],Packet ID,MOSI,MISO\n0.1,0,0xEA,\n")
                                       : write_saleae_folder(0);

    assert_has(expect_exit(2, DECODE "--timescale 1us %s", path).err, "counts neither");
}

TEST(a_long_tick_that_reaches_the_limit_gets_a_hint)
{
    put("a.vcd", "$timescale 1s $end " PINS END "#0 1! #5000000 0!\n");
    assert_has(expect_exit(2, DECODE "$T/a.vcd").err, "--timescale");
}

TEST(an_ila_export_needs_a_timescale_but_a_simulation_does_not)
{
    write_vcd("$version Vivado $end $timescale 1ps $end $var reg 1 ! lcd/CSB $end\n"
              "$var reg 1 \" lcd/SCL $end $var reg 1 # lcd/SD $end\n"
              "$var reg 1 o lcd/OSCIN $end " MARKERS END);
    assert_has(expect_exit(2, DECODE "$T/a.vcd").err, "--timescale");
    assert_has(expect_exit(0, DECODE "--timescale 1us --map SD=lcd/SD $T/a.vcd").out,
               "0.000041000");
    const char *const info = expect_exit(0, "$S info --timescale 1us $T/a.vcd").out;
    assert_has(info, "resolution  1 us");
    assert_has(info, "'CSB=CSB,SCL=SCL,SD=SD'");

    write_vcd("$version Vivado $end $timescale 1ps $end " PINS END);
    assert_has(expect_exit(0, "$S info $T/a.vcd").out, "0.199 ns");
}

TEST_EACH(a_vcd_needs_no_enddefinitions, 2)
{
    write_vcd(_i == 0 ? PINS : PINS "$dumpvars 1! $end\n");
    ck_assert_str_eq(expect_exit(0, DECODE "--raw --timescale 1us $T/a.vcd").out, BUS_BYTES);
}

TEST(zeros_may_follow_a_gzip_stream)
{
    write_vcd("$timescale 1us $end " PINS END);
    const outcome padded =
        expect_exit(0, "{ gzip <$T/a.vcd; head -c 300000 /dev/zero; } | " DECODE "--raw -");
    ck_assert_str_eq(padded.out, BUS_BYTES);
    assert_lacks(padded.err, "cut");
    assert_has(expect_exit(2, "{ gzip <$T/a.vcd; echo junk; } | " DECODE "-").err, "damaged");
}

/* Puts 70,000 more signals before those of a.vcd, and a change of one of them after. */
static void enlarge(const char *width, const char *name)
{
    expect_exit(0,
                "{ seq 70000 | sed 's/.*/$scope module u& $end $var wire %s v& %s $end $upscope "
                "$end/'; cat $T/a.vcd; echo b1 v9; } >$T/big.vcd",
                width, name);
}

TEST_EACH(a_large_design_is_wired_unaided, 3)
{
    write_vcd("$timescale 1us $end " PINS END);
    enlarge(_i == 0 ? "32" : "1", _i == 2 ? "clk" : "q");
    ck_assert_str_eq(expect_exit(0, DECODE "--raw - <$T/big.vcd").out, BUS_BYTES);
}

TEST(a_map_reaches_any_signal_of_a_large_design)
{
    write_vcd("$timescale 1us $end $scope module tb $end $var wire 1 ! q $end\n"
              "$var wire 1 \" odd [3] $end $var wire 8 # port [7:0] $end $upscope $end " END);
    enlarge("1", "q");
    ck_assert_str_eq(
        expect_exit(0, DECODE "--raw --map 'CSB=tb.q,SCL=odd[3],SD=\"port[0]\"' $T/big.vcd").out,
        BUS_BYTES);
}

TEST(a_comparison_leaves_no_signal_out)
{
    write_vcd("$timescale 1us $end " PINS END);
    enlarge("1", "q");
    assert_has(expect_exit(2, "$S diff $T/big.vcd $T/big.vcd").err, "65536 channels");
}
