/* VCDs that broke other tools, each under the report that tells of it. */
#include "tests/support.h"

#include "frontend/device.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

#define NS "$timescale 1ns $end "
#define WIRE "$var wire 1 ! a $end "
#define BODY "$enddefinitions $end\n"

/* Each is checked by what `segsim info` says, with its spaces squeezed. */
static const char *const quirks[][3] = {
    {"vcdvcd PR 26: changes on the timestamp's line",
     NS WIRE "$var wire 1 # b $end " BODY "#0 0! 0#\n#5 1! 1#\n#9 0#\n", "a 1 edges b 2 edges"},
    {"scopehal 1095: start values with no $dumpvars", NS WIRE BODY "#0 1!\n#5 0!\n", "a 1 edges"},
    {"scopehal 981: a timescale on one line", "$timescale 1 ns $end\n" WIRE BODY "#0 1! #7000\n",
     "duration 7 us"},
    {"WaveView 13: a space in the timescale", "$timescale\n  244 ns\n$end " WIRE BODY "#0 1! #10\n",
     "duration 2.44 us"},
    {"verilator 832: a timescale of 0", "$timescale 0ps $end " WIRE BODY "#0 1! #10\n",
     "10 steps resolution unknown"},
    {"pyDigitalWaveTools 11: $dumpvars never closed", NS WIRE BODY "$dumpvars 0!\n#5 1!\n",
     "a 1 edges"},
    {"libsigrok PR 64: aliases, and scalars near a vector",
     NS WIRE "$var wire 1 ! alias $end $var wire 2 v w $end " BODY
             "#0 0! b0 v #1 b10 v 1! #2 0! b11 v\n",
     "a 2 edges w[1] 1 edges w[0] 1 edges"},
    {"simavr 208: only a vector",
     NS "$var wire 8 ! PORTB $end " BODY "bx !\n#1 b0 !\n#2 b100 !\n#3 b00000000 !\n",
     "PORTB[3] 0 edges PORTB[2] 2 edges"},
    {"wellen 5: cut in its last timestamp", NS WIRE BODY "#0 0!\n#100 1!\n#12",
     "the input is cut off"},
    {"wellen 92: two changes at one time", NS WIRE BODY "#0 0! #5 1! 0! #6 1!\n", "a 3 edges"},
    {"pyvcd 27: escaped names with $",
     NS "$var wire 1 $ \\$odd.name[0] $end $var wire 1 % \\#s1\\ $end " BODY "#0 0$ 0% #1 1$\n",
     "$odd.name[0] 1 edges #s1 0 edges"},
    {"wal PR 27: no space before the range",
     NS "$var wire 2 ! cur[7:6] $end " BODY "#0 b0 ! #1 b1 !\n", "cur[7] 0 edges cur[6] 1 edges"},
    {"gtkwave 22: a negative range", NS "$var wire 3 ! fix [-2:0] $end " BODY "#0 b0 ! #1 b100 !\n",
     "fix[-2] 1 edges fix[-1] 0 edges fix[0] 0 edges"},
    {"wokwi-features 233: a French date, no last newline",
     "$date jeu. 3 f\xE9vr. 2022 $end " NS WIRE BODY "#0 0!\n#1 1!", "a 1 edges wiring"},
    {"DSView 146: a byte-order mark", "\xEF\xBB\xBF" NS WIRE BODY "#0 0! #1 1!\n", "a 1 edges"},
    {"scopy 522: fractional times; width and id run together",
     NS "$var wire 1! a $end " BODY "#0 0! #3.2 1!\n", "duration 3.2 ns"},
    {"vaporview 90: a real for a width of 0; a stray $end",
     NS "$var parameter 0 p gain $end $end " WIRE BODY "#0 r1.5 p 0! $end #1 1!\n", "a 1 edges"},
    {"pulseview 129: a change-only CSV", "Time [s],a\n0,0\n0.001,1\n1.5,0\n", "duration 1.5 s"},
    {"csv2vcd 3: negative times and no row at 0",
     "x-axis,1\nsecond,Volt\n-3.0E-03,+0.0E+00\n-1.0E-03,+3.3E+00\n+1.0E-03,+0.0E+00\n",
     "duration 4 ms"},
    {"digits as identifiers",
     NS "$var wire 1 0 a $end $var wire 2 # w $end " BODY "#0 00 b00 # #1 10 b01 #\n",
     "a 1 edges w[1] 0 edges w[0] 1 edges"},
    {"IEEE 1364: a short vector is extended with x or z if it begins with one, or else with 0",
     NS "$var wire 2 ! w $end " BODY "#0 b11 ! #1 bx ! #2 b11 ! #3 bz ! #4 b11 ! #5 b1 !\n",
     "w[1] 1 edges w[0] 0 edges"},
    {"VHDL's levels", NS WIRE BODY "#0 U! #1 L! #2 H! #3 l ! #4 -! #5 1!\n", "a 2 edges"},
    {"$dumpoff makes no edges",
     NS WIRE BODY "#0 0! #1 $dumpoff x! $end $comment 1! $end #2 $dumpon 1! $end\n", "a 0 edges"},
    {"strings, attributes and a META line",
     "META samplerate: 8\n" NS "$attrbegin misc 07 $end $var string 1 s state $end " WIRE BODY
     "#0 sidle s 0! #1 1!\n",
     "channels 1 a 1 edges"},
    {"femtoseconds and $timezero",
     "$timescale 1 fs $end $timezero -1000000 $end " WIRE BODY "#0 0! #3000000 1!\n",
     "duration 3 ns"},
    {"sigrok's stated rate",
     "$comment Acquisition with 1/8 channels at 16 MHz $end $timescale 100 ps $end " WIRE BODY
     "#0 0!\n",
     "resolution 62.5 ns, as the file tells"},
};

TEST_EACH(quirks_that_broke_other_tools_are_read_right, COUNT_OF(quirks))
{
    const char *const out =
        expect_exit(0, "$S info %s | tr -s ' \\n' ' '", put("in", quirks[_i][1])).out;
    ck_assert_msg(strstr(out, quirks[_i][2]), "%s: %s", quirks[_i][0], out);
}

#define PORT                                                                                    \
    NS "$scope module top $end $var wire 3 p PORTB $end $scope module u $end $var wire 1 x en " \
       "$end $upscope $end "                                                                    \
       "$scope module v $end $var wire 1 y en $end $upscope $end $upscope $end " BODY

TEST(a_map_picks_bits_inverts_and_takes_paths)
{
    put("a.vcd", PORT "#0 b0 p 0x 0y #1000 1x #2000 b101 p #3000 b0 p #4000 0x\n");
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 --map "
                                    "'CSB=!u.en,SCL=PORTB[0],SD=top.PORTB[2]' $T/a.vcd")
                         .out,
                     "+1\n");
    assert_has(expect_exit(2, "$S decode --chip bu9795zks2 --map CSB=en $T/a.vcd").err,
               "top.u.en or top.v.en");
}

#define BUS                                                                                     \
    NS "$var wire 1 a CSB $end $var wire 1 b SCL $end $var wire 1 c SD $end $var wire 1 v VDD " \
       "$end " BODY

TEST(changes_at_one_instant_go_select_data_clock_release)
{
    put("a.vcd", BUS "#0 1a 0b 0c #1000 1b 1c 0a #2000 0b #3000 1a 1b 0c\n");
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 $T/a.vcd").out, "+10\n");
}

TEST(a_pulse_of_no_length_and_a_change_from_x_are_no_edges)
{
    put("a.vcd", BUS "#0 1a xb zc #1000 0a #2000 1b #3000 0b #4000 1b 0b #5000 1b #6000 1a\n");
    const outcome outcome = expect_exit(0, "$S decode --raw --chip bu9795zks2 $T/a.vcd");
    ck_assert_str_eq(outcome.out, "+0\n");
    assert_has(outcome.err, "undefined-input");
}

TEST(a_logic_channel_switches_a_supply_without_its_ramp_being_judged)
{
    const rig *const rig =
        play_file("bu91510kv map=SCE=CSB,SDI=SD", put("a.vcd", BUS "#7 0a 0b 0c 0v #1000000 1v\n"));
    ck_assert_int_eq(level(rig, "COM1", 0), LEVEL_FLOATING);
    ck_assert_int_eq(last_level(rig, "COM1"), 0);
    ck_assert_ptr_null(finding(rig, "brown-out"));
}

/* No part has over 90 signals, so the header is written for one with every segment. */
static const char *write_vcd_of_widest_part(void)
{
    static simulator sim;
    static vcd_writer writer;
    static device device;
    char name[] = "bu97601fv";
    device_options options;
    outfile out;

    device_options_start(&options);
    options.chip = name;
    ck_assert(device_load(&device, &options, NULL, NULL, NULL));
    const part *const real = device.setup.part;
    part widest = *real;
    widest.segments = SEGMENT_RANGE(0, MAX_SEGMENTS - 1);
    sim_start(&sim, &device.setup);
    sim.setup.part = &widest;
    ck_assert(outfile_open(&out, scratch("a.vcd"), NULL));
    vcd_writer_attach(&writer, &sim, true, vcd_to_outfile, &out);
    sim.setup.part = real;
    vcd_writer_flush(&writer, &sim);
    ck_assert(outfile_commit(&out, NULL));
    device_free(&device);
    return scratch("a.vcd");
}

/* IEEE 1364 makes identifiers of the printable characters, which end at '~'. */
TEST(written_identifiers_go_on_to_two_characters)
{
    const char *const path = write_vcd_of_widest_part();
    const char *const text = slurp(path);
    const long signals = strtol(shell("grep -c '^.var' %s", path).out, NULL, 10);

    ck_assert_int_gt(signals, 91);
    assert_has(text, "$var wire 1 % SCE $end");
    assert_has(text, "$var real 64 ~ S");
    assert_has(text, "$var real 64 %% S");
    assert_has(text, "$var real 64 %& S");
    assert_has(text, " %&\n");
    assert_has(expect_exit(0, "$S info %s", path).out, format("channels    %ld\n", signals));
}
