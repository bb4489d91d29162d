/* Each capture format, on small files of our own. */
#include "tests/captures.h"

#define DECODE "$S decode --raw --chip bu9795zks2 "

static const char *write_binary(int which)
{
    return which == 0   ? write_sr()
           : which == 1 ? write_dsl()
           : which <= 4 ? write_sal(which - 1)
                        : write_saleae_folder(which - 5);
}

static const char *const binary_guesses[] = {
    "names: --map 'CSB=LCD CS#,SCL=CLK,SD=MOSI'",
    "set-up: --map 'CSB=0,SCL=2,SD=4'",
    "set-up: --map 'CSB=Channel 5,SCL=green,SD=Channel 7'",
    "SCL=green",
    "SCL=green",
    "behaviour: --map 'CSB=Channel 0,SCL=Channel 1,SD=Channel 2'",
    "behaviour",
};

TEST_EACH(binary_formats_are_told_by_content_and_wired_unaided, COUNT_OF(binary_guesses))
{
    const outcome outcome =
        expect_exit(0, "mv %s $T/capture.txt; " DECODE "$T/capture.txt", write_binary(_i));
    ck_assert_str_eq(outcome.out, BUS_BYTES);
    assert_has(outcome.err, binary_guesses[_i]);
    assert_lacks(outcome.err, "error");
    /* The last clock fall of the first byte is at sample 41. */
    assert_has(expect_exit(0, "$S decode --chip bu9795zks2 $T/capture.txt").out,
               "0.000041000  ICSET");
}

TEST(info_tells_format_duration_resolution_edges_and_wiring)
{
    ck_assert_str_eq(expect_exit(0, "$S info %s", write_sr()).out,
                     "format      sigrok session\nduration    200 us\nresolution  1 us, as the "
                     "file tells\nchannels    4\n"
                     "  LCD CS#         4 edges\n  CLK            48 edges\n  MOSI           14 "
                     "edges\n  VDD             0 edges, analog from 3 to 3.25\n"
                     "part        BU9795, for which 3 commands are valid; try --chip bu9795zks2\n"
                     "wiring      --map 'CSB=LCD CS#,SCL=CLK,SD=MOSI' (for bu9795zks2, from the "
                     "channels' names)\n");
    assert_has(expect_exit(0, "$S info %s", write_sal(2)).out, "186 us, from 4 us");
}

TEST(an_analog_channel_feeds_a_supply)
{
    ck_assert_int_eq(play_file("bu9795zks2", write_sr())->result.status.span_uv, 3250000);
}

TEST(a_file_with_no_time_base_needs_resolution)
{
    write_sr();
    zip_text("a.sr", "metadata",
             "capturefile=logic-1\nunitsize=2\nprobe4=CSB\nprobe5=SCL\nprobe10=SD\n");
    assert_has(expect_exit(0, "$S info $T/a.sr").out, "200 steps");
    assert_has(expect_exit(2, DECODE "$T/a.sr").err, "--timescale");
    assert_has(expect_exit(0, "$S decode --chip bu9795zks2 --resolution 2us $T/a.sr").out,
               "0.000082000");
}

TEST_EACH(saleae_analog_exports_have_their_volts_and_times, 2)
{
    blob file = {"<SALEAE>", 8};

    add_number(&file, _i, 4);
    add_number(&file, 1, 4);
    add_number(&file, 1, 8 * _i);
    add_double(&file, 0.5);
    add_number(&file, 0, 8 * _i);
    _i ? add_double(&file, 1000) : add_number(&file, 1000, 8);
    add_bytes(&file, (uint64_t[]){4, 3}, 16);
    add_bytes(&file, (float[]){0, 3.5F, 0.25F}, 12);
    const char *const out =
        expect_exit(0, "$S info %s", put_bytes("analog_3.bin", file.bytes, file.size)).out;
    assert_has(out, "8 ms, from 500 ms");
    assert_has(out, "Channel 3 analog         2 edges, analog from 0 to 3.5");
}

/* A row for each sample, or for each change. `row` takes the time in microseconds and the levels.
 */
static const char *csv_of(const char *header, char *(*row)(int us, int select, int clock, int data),
                          bool every_sample)
{
    const uint8_t *const samples = bus_samples();
    char *text = format("%s", header);

    for (int i = 0; i < SAMPLES; i++) {
        if (every_sample || i == 0 || samples[i] != samples[i - 1]) {
            text =
                format("%s%s", text, row(i, samples[i] & 1, samples[i] >> 1 & 1, samples[i] >> 2));
        }
    }
    return put("capture", text);
}

#define ROW(name, ...)                            \
    static char *name(int t, int s, int c, int d) \
    {                                             \
        (void)t;                                  \
        return format(__VA_ARGS__);               \
    }
#define VOLTS(level) ((level)*3.3 + (t % 3 - 1) * 0.2)

ROW(logic2, "%.9f,%d,%d,%d\n", (t - 50) * 1e-6, s, c, d)
ROW(iso, "2024-02-29T23:59:%s.%06d000+02:00,%d,%d,%d\n", t < 100 ? "58" : "59",
    (999900 + t) % 1000000, s, c, d)
ROW(logic1, "%.15f, %d, %d, %d\r\n", t * 1e-6, s, c, d)
ROW(packed, "%.6f, %X\n", t * 1e-6, s | c << 4 | d << 9)
ROW(bare, "%d,%d,%d\n", s, c, d)
ROW(sigrok_time, "%d,%d,%d,%d\n", t + 1, s, c, d)
ROW(dsview, "%.15g,%d,%d,%d\n", t * 1e-6, s, c, d)
ROW(waveforms, "%.17g,%s,%d,%d,%d\n", t * 1e-6 - 1e-5, t < 30 ? "X" : "hEA", s, c, d)
ROW(raw_words, "%g\t%d\n", t * 1e-6, s | c << 1 | d << 15)
ROW(ikalogic, "0.%03d 000 ms;%d;%d;%d\r\n", t, s, c, d)
ROW(rigol, "%d,%.2e,%.2e,%.2e,\r\n", t + 22, VOLTS(s), VOLTS(c), VOLTS(d))
ROW(scope, "%+.5E,%+.3E,%+.3E,%+.3E\n", (t - 77) * 1e-6, VOLTS(s), VOLTS(c), VOLTS(d))
ROW(german, "0,%06d;%d;%d;%d\n\n", t, s, c, d)
ROW(trigger, "0.5,%.6f,%.2f,%.2f,%.2f\n", t * 1e-6, VOLTS(s), VOLTS(c), VOLTS(d))
ROW(millis, "\"%.3f\",\"%d\",\"%d\",\"%d\"\r", t * 1e-3, s, c, d)

ROW(edited, "%d,,%.6f,%d,%d,%s\n", s, t * 1e-6, c, d, t ? "" : "start")

#define SIGROK \
    "; CSV generated by libsigrok 0.5.2\n; Channels (3/8): 0, 1, 2\n; Samplerate: 1 MHz\n"

static const struct {
    const char *header;
    char *(*row)(int, int, int, int);
    bool every_sample;
} dialects[] = {
    {"Time [s],Channel 0,Channel 1,Channel 2\n", logic2, false},
    {"Time [s],CS,SCK,MOSI\n", iso, false},
    {"Time[s], Enable, Clock?, DAT (2)\r\n", logic1, false},
    {"Time[s], Data[Hex]\n", packed, false},
    {"", logic2, false},
    {SIGROK "logic,logic,logic\n", bare, true},
    {SIGROK "0,1,2\n", bare, true},
    {SIGROK "microseconds,logic,logic,logic\n", sigrok_time, true},
    {SIGROK "Time,0,1,2\n", sigrok_time, false},
    {"; CSV, generated by libsigrok4DSL 0.2.0\n; Channels (3/16)\n; Sample rate: 1 MHz\nTime(s), "
     "D0, D1, D2\n",
     dsview, false},
    {"#Digilent WaveForms Logic Analyzer Acquisition\n#Sample rate: 1e+06Hz\n\nTime "
     "(s),SPI,Select,Clock,Data\n",
     waveforms, true},
    {"#Digilent WaveForms Logic Analyzer Raw Data\nTime (s)\tData\n", raw_words, true},
    {"Times;CH3 CS#;CH2 CLK;CH1 MOSI\r\n", ikalogic, false},
    {"X,CH1,CH2,CH3,Start,Increment,\r\nSequence,Volt,Volt,Volt,-1.400000e-03,1.000000e-06,\r\n",
     rigol, true},
    {"x-axis,1,2,3\nsecond,Volt,Volt,Volt\n", scope, true},
    {"Record Length,Analog:200\nSample "
     "Interval,CH1:0.000001\nSource,CH1,CH2,CH3\nSecond,Volt,Volt,Volt\n",
     scope, true},
    {"\xEF\xBB\xBFMessung vom Montag;;;\n;;;\nTIME [S];cs;clk;mosi\n", german, false},
    {"CS,spare,Time [s],CLK,MOSI,remarks\n", edited, false},
    {"Trigger [s],Time [s],CS,CLK,MOSI\n", trigger, true},
    {"\"Time (ms)\",\"CS, active low\",\"CLK\",\"MOSI\"\r", millis, false},
};

TEST_EACH(one_csv_reader_takes_every_dialect, COUNT_OF(dialects))
{
    const char *const path =
        csv_of(dialects[_i].header, dialects[_i].row, dialects[_i].every_sample);
    const outcome outcome = expect_exit(0, DECODE "%s", path);

    ck_assert_str_eq(outcome.out, BUS_BYTES);
    assert_lacks(outcome.err, "error");
    assert_has(expect_exit(0, "$S decode --chip bu9795zks2 %s", path).out, "0.000041000  ICSET");
}

static const char *const savings[] = {"gzip",
                                      "gzip | tee $T/z; gzip </dev/null",
                                      "sed 's/$/\\r/'",
                                      "iconv -t UTF-16",
                                      "iconv -t UTF-16BE",
                                      "iconv -t UTF-16 | gzip",
                                      "{ printf '\\357\\273\\277'; cat; }",
                                      "tr a-z A-Z",
                                      "head -c -1",
                                      "sed G"};

TEST_EACH(text_as_people_save_it_reads_the_same_from_a_pipe, COUNT_OF(savings))
{
    csv_of(dialects[0].header, logic2, false);
    put("script", "spi mode=3\nEA 5c\nwait 1ms\nC8\n");
    expect_exit(0, "$S run --chip bu9795zks2 --until 1ms $T/capture --vcd $T/vcd");
    for (int i = 0; i < 3; i++) {
        const char *const name = (const char *[]){"capture", "script", "vcd"}[i];
        ck_assert_str_eq(expect_exit(0, "{ %s; } <$T/%s | " DECODE "-", savings[_i], name).out,
                         BUS_BYTES);
    }
    if (!strstr(savings[_i], "gzip")) {
        assert_has(expect_exit(0,
                               "{ %s; } <frontend/panels/thermometer.json >$T/p.json; $S run "
                               "--chip bu9795afv --panel $T/p.json traces/samples/thermometer.bus",
                               savings[_i])
                       .out,
                   "\"24.7\"");
    }
}

TEST(sigroks_drifting_time_column_is_put_right)
{
    put("a.csv", "; CSV generated by libsigrok 0.5.2\n; Samplerate: 16 "
                 "MHz\nnanoseconds,logic\n62,0\n124,1\n992062,0\n");
    assert_has(expect_exit(0, "$S info $T/a.csv").out, "duration    1 ms\n");
}

static const char *const tables[] = {
    "Time [s],Packet ID,MOSI,MISO\n1e-05,0,0xEA,\n2e-05,0,0x5C,\n3e-05,1,0xC8,\n",
    "Time [s],Packet ID,MOSI,MISO\n-0.001,,234,0\n-0.00099,,92,0\n0.5,,200,0\n",
    "Time [s],Packet ID,MOSI,MISO\n0.1,0,'234',\n0.2,0,\\,\n0.3,1,'200',\n",
    "Time [s], Analyzer Name, Decoded Protocol Result\n0.1,SPI,MOSI: 0xEA5C;  MISO: "
    "0x0000\n0.15,UART,A\n0.2,SPI,MOSI: 0xC8;  MISO: 0x00\n",
    "name,type,start_time,duration,\"mosi\"\n\"S\",\"enable\",1,0,\n\"S\",\"result\",1.1,0,"
    "\"\xC3\xAA\"\n\"S\",\"result\",1.2,0,\"\\\"\n\"S\",\"disable\",2,0,\n"
    "\"S\",\"enable\",3,0,\n\"S\",\"result\",3.1,0,\"\xC3\x88\"\n\"S\",\"disable\",4,0,\n",
    /* The columns in another order: roel0/PCM2Wav-py 5 */
    "mosi;start_time;type;name\n;1,0;enable;S\n0b1110 "
    "1010;1,1;result;S\n0x5C;1,2;result;S\n;2;disable;S\n;3;enable;S\n0xC8;3;result;S\n;4;disable;"
    "S\n",
};

TEST_EACH(decoded_tables_replay_with_a_note_on_timing, COUNT_OF(tables))
{
    const outcome outcome = expect_exit(0, DECODE "%s", put("t.csv", tables[_i]));
    ck_assert_str_eq(outcome.out, BUS_BYTES);
    assert_has(outcome.err, "note: decoded-input");
    assert_lacks(outcome.err, "timing.");
}

TEST(a_table_for_the_sce_bus_finds_its_bit_order_from_the_device_code)
{
    ck_assert_str_eq(
        expect_exit(
            0, "$S decode --raw --chip bu91510kv %s",
            put("t.csv",
                "Time [s],Packet ID,MOSI,MISO\n1,0,0x82,\n2,0,0x80,\n3,1,0x41,\n4,1,0x80,\n"))
            .out,
        "41: 01\n41: 80\n");
}

TEST(a_line_break_in_quotes_is_a_byte)
{
    ck_assert_str_eq(expect_exit(0, DECODE "%s",
                                 put("t.csv", "name,type,start_time,mosi\nS,result,1,\"\n\"\nS,"
                                              "result,1.00001,\"\"\"\"\nS,result,1.00002,\",\"\n"))
                         .out,
                     "0A 22 2C\n");
}

static const char *const refusals[][2] = {
    {"Time [s],A,B\n0,0,0\n0.1,1,0\n0.05,0,0\n", "in:4: time runs backwards"},
    {"Time [s],A,B\n0,0,0\n0.1,1\n0.2,0,0\n", "in:3: a cell of this row is missing"},
    {"Time [s],A,B\n0,0,0\nlater,1,0\n", "in:3: expected a time"},
    {"Time [s],A,B\nn/a,0,0\n0.1,1,0\n", "in:2: expected a time"},
    {"X,A,B\n,0,0\n0.1,1,0\n", "in:2: expected a time"},
    {"X,A,B\n0.0,0,0\n#VALUE!,1,0\n0.2,0,0\n", "in:3: expected a time"},
    {"Time [s],A,B\n0,0,0\n0.1,high,0\n", "in:3: expected 0 or 1, found 'high'"},
    {"Time(s),A,B\n0,0,0\n0,095,1,0\n", "in:3: this row has 4 cells"},
    {"Time(s),A,B\n0,000,0,0\n", "decimal comma"},
    {"Time [s],A,Time [s],B\n0.0,0,0.5,3.3\n", "two time columns"},
    {"Time,CSB,SCL,SD\n0,1,0,0\n10,0,0,0\n", "--timescale"},
    {"a,b\nc,d\n", "no row of it begins with a time"},
    {"Time [s],Packet ID,MOSI,MISO\n1,0,A,\n2,0,.,\n", "in:3: ASCII does not tell"},
    {"Time [s],Packet ID,MOSI,MISO\n1,0,EA,\n2,0,10,\n", "hexadecimal or ASCII"},
    {"Time [s],Packet ID,MOSI,MISO\n1,0,300,\n", "over 255"},
    {"\x7F\x01\x0A"
     "Data save2",
     "Export Data"},
    {"PK\3\4 and no more", "damaged or cut off"},
};

TEST_EACH(what_is_ambiguous_or_broken_is_refused_with_its_cause, COUNT_OF(refusals))
{
    assert_has(expect_exit(2, DECODE "%s", put("in", refusals[_i][0])).err, refusals[_i][1]);
}

TEST(an_archive_on_a_pipe_and_a_foreign_archive_are_refused)
{
    assert_has(expect_exit(2, "cat %s | $S info -", write_sr()).err, "not from a pipe");
    zip_text("other.zip", "readme", "hello");
    assert_has(expect_exit(2, "$S info $T/other.zip").err, "Export it");
}

/* An empty file under the library's name, found first, stands for a system without it. */
TEST(only_an_archive_needs_libzip)
{
    expect_exit(0,
                "mkdir $T/lib && touch $T/lib/$(objdump -p %s | awk '/NEEDED.*libzip/ {print $2}')",
                built("tests"));
    expect_exit(0, "LD_LIBRARY_PATH=$T/lib $S run --chip bu9795afv traces/samples/thermometer.bus");
    assert_has(expect_exit(2, "LD_LIBRARY_PATH=$T/lib $S info %s", write_sr()).err,
               "libzip is missing");
}

TEST(a_capture_cut_at_its_end_replays_up_to_the_cut)
{
    static const char *const cuts[] = {"head -c -4 $T/capture", "gzip <$T/capture | head -c -6",
                                       "head -c -4 $T/vcd"};

    csv_of(dialects[0].header, logic2, false);
    expect_exit(0, "$S run --chip bu9795zks2 --until 1ms $T/capture --vcd $T/vcd");
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        const outcome outcome = expect_exit(0, "%s | " DECODE "-", cuts[i]);
        assert_has(outcome.out, "EA 5C\n");
        assert_has(outcome.err, "warning: capture-cut");
    }
    assert_has(expect_exit(0,
                           "truncate -s -20 %s/digital_1.bin; " DECODE
                           "--map CSB=0,SCL=1,SD=2 $T/export",
                           write_saleae_folder(0))
                   .err,
               "digital_1.bin ends too soon");
}

ROW(with_miso, "%.6f,%d,%d,%d,%d\n", t * 1e-6, s, c, d, !d && !s)
ROW(active_high, "%.6f,%d,%d,%d\n", t * 1e-6, d, !s, c)
ROW(late, "%.6f,%d,%d,%d\n", t * 1e-6, t < 10 ? 0 : s, c, d)
ROW(weak, "%.6f,%.1f,%.1f,%.1f\n", t * 1e-6, s * 1.8, c * 1.8, d * 1.8)
ROW(from_3v3, "%.6f,%.1f,%.1f,%.1f\n", t * 1e-6, !s * 3.3, c * 3.3, d * 3.3)

TEST(two_wirings_that_fit_stop_the_run_until_a_map_or_a_name_decides)
{
    assert_has(expect_exit(2, DECODE "%s", csv_of("Time [s],a,b,c,d\n", with_miso, false)).err,
               "--map 'CSB=a,SCL=b,SD=c' or --map 'CSB=a,SCL=b,SD=d'");
    ck_assert_str_eq(expect_exit(0, DECODE "--map SD=c $T/capture").out, BUS_BYTES);
    ck_assert_str_eq(
        expect_exit(0, DECODE "%s", csv_of("Time [s],a,b,MOSI,d\n", with_miso, false)).out,
        BUS_BYTES);
}

TEST(behaviour_finds_the_select_on_both_buses_and_never_inverts_it)
{
    const outcome outcome =
        expect_exit(1, DECODE "--strict %s", csv_of("Time [s],a,b,c\n", active_high, false));

    assert_has(outcome.err, "--map 'CSB=b,SCL=c,SD=a'");
    ck_assert_str_eq(outcome.out, "");
    assert_has(expect_exit(0, "$S info $T/capture").out, "--map 'CSB=b,SCL=c,SD=a'");
    ck_assert_str_eq(expect_exit(0, DECODE "--map 'CSB=!b' $T/capture").out, BUS_BYTES);
    expect_exit(0, "$S run --chip bu91510kv traces/samples/climate.bus --until 1ms --vcd $T/v; sed "
                   "'s/ SCE / x /; s/ SCL / y /; s/ SDI / z /' $T/v >$T/w");
    assert_has(expect_exit(0, "$S info --chip bu91510kv $T/w").out, "--map 'SCE=x,SCL=y,SDI=z'");
}

TEST(a_start_in_mid_transfer_is_noted)
{
    assert_has(message(play_file("bu9795zks2", csv_of("Time [s],CSB,SCL,SD\n", late, false)),
                       "starts-mid-transfer"),
               "--start running");
}

TEST(a_signal_that_misses_the_chips_thresholds_is_read_with_a_warning)
{
    const char *const path = csv_of("Time [s],CSB,SCL,SD\n", weak, true);
    assert_has(message(play_file("bu9795zks2", path), "input-level"), "1.80 V");
    assert_has(play_file("bu9795zks2", path)->decoded, "MODESET C8");
    ck_assert_ptr_null(finding(play_file("bu9795zks2 threshold=0.9", path), "input-level"));
}

/* BU97601's datasheet: VIH1 is 0.4 VDD from 4.5 V up, and VIH2 is 0.8 VDD below that. */
TEST(ttl_inputs_take_3_3_volts_only_from_their_supply_up)
{
    const char *const path = csv_of("Time [s],SCE,SCL,SDI\n", from_3v3, true);

    ck_assert_ptr_null(finding(play_file("bu97601fv vdd=4.5", path), "input-level"));
    assert_has(message(play_file("bu97601fv vdd=4.4", path), "input-level"), "over 3.52 V");
    csv_of("Time [s],SCE,SCL,SDI\n", weak, true);
    assert_has(message(play_file("bu97601fv vdd=5", path), "input-level"), "over 2.00 V");
}

TEST(hysteresis_ignores_ringing)
{
    put("a.vcd",
        "$timescale 1us $end $var wire 1 a CSB $end $var real 1 b SCL $end $var wire 1 c SD $end "
        "$enddefinitions $end\n"
        "#0 1a r0 b 1c #1 0a #2 r3.3 b #3 r1.2 b #4 r3.3 b #5 r0 b #6 r2.1 b #7 r0 b #8 1a\n");
    ck_assert_str_eq(expect_exit(0, DECODE "$T/a.vcd").out, "+1\n");
}

/* Data and clock in one sample: 0 ns of setup, which only a fine capture can prove. */
static char *same_sample_vcd(double period_ns, int stray_ns)
{
    char *text = format("%s", "$timescale 1ns $end $var wire 1 a CSB $end $var wire 1 b SCL $end "
                              "$var wire 1 c SD $end $enddefinitions $end #0 1a 0b 0c\n");
    for (int i = 1; i <= 33; i++) {
        text = format("%s#%.0f %s\n", text, i * 13 * period_ns + (i == 7 ? stray_ns : 0),
                      i == 1  ? "0a"
                      : i % 2 ? "0b"
                      : i % 4 ? "1b 1c"
                              : "1b 0c");
    }
    return text;
}

TEST(resolution_is_inferred_so_that_a_coarse_capture_draws_no_false_error)
{
    ck_assert_ptr_null(
        finding(play_file("bu9795zks2", put("a.vcd", same_sample_vcd(500, 0))), "timing.tSDS"));
    ck_assert_ptr_null(finding(
        play_file("bu9795zks2", put("a.vcd", same_sample_vcd(1000.0 / 24, 0))), "timing.tSDS"));
    ck_assert_ptr_nonnull(
        finding(play_file("bu9795zks2", put("a.vcd", same_sample_vcd(500, 1))), "timing.tSDS"));
}

/* A sample at 24 MHz lasts 41.667 ns, and rounding can add 1 ns at either end of an interval. */
TEST(rounded_times_widen_the_resolution_by_a_unit_at_either_end)
{
    assert_has(expect_exit(0, "$S info %s", put("a.vcd", same_sample_vcd(1000.0 / 24, 0))).out,
               "resolution  43.667 ns");
}
