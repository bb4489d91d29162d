/* CSV headings: where the names, the units and the time base stand. */
#include "tests/captures.h"

#define DECODE "$S decode --chip bu9795zks2 "

/* Writes a row for each microsecond of the sample bus. In `pattern`, S, C and D are the levels of
 * the select, the clock and the data, and s, c and d their volts. N is the sample's number, T its
 * time in seconds, M in milliseconds, W the three lines as a word, and H a hexadecimal count. */
static const char *csv_file(const char *heading, const char *pattern)
{
    const uint8_t *const samples = bus_samples();
    FILE *const file = fopen(scratch("a.csv"), "w");

    fputs(heading, file);
    for (int i = 0; i < SAMPLES; i++) {
        for (const char *at = pattern; *at; at++) {
            const char *const lines = "SCDscd";
            const char *const line = strchr(lines, *at);
            const int level = line ? bit(samples[i], (line - lines) % 3) : 0;
            if (line) {
                fputs((const char *[]){"0", "1", "0.02", "3.30"}[level + (line - lines) / 3 * 2],
                      file);
            } else if (strchr("NWH", *at)) {
                fprintf(file, *at == 'H' ? "%X" : "%d", *at == 'W' ? samples[i] : i);
            } else if (strchr("TM", *at)) {
                fprintf(file, "%.6f", i * (*at == 'T' ? 1e-6 : 1e-3));
            } else {
                fputc(*at, file);
            }
        }
        fputc('\n', file);
    }
    fclose(file);
    return scratch("a.csv");
}

#define MAP_123 "--map CSB=CH1,SCL=CH2,SD=CH3"
#define ILA "Sample in Buffer,Sample in Window,TRIGGER,"

static const struct {
    const char *heading, *pattern, *options;
} headings[] = {
    {",CH1,CH2,CH3\nSecond,Volt,Volt,Volt\n", "T,s,c,d", MAP_123},
    {",CH1,CH2,CH3\nSecond,Volt,Volt,Volt\n", "T,s,c,d", "--map CSB=0,SCL=1,SD=2"},
    {";CH1;CH2;CH3\ns;V;V;V\n", "T;s;c;d", MAP_123},
    {"Time,CH1,CH2,CH3\n(us),(V),(V),(V)\n\n", "N,s,c,d", MAP_123},
    {"Time,CH1,CH2,CH3\n[ms],[mV],[mV],[mV]\n", "M,se3,ce3,de3", MAP_123},
    {"Model,MSO\nSample Interval,1e-06\nProbe,10,10,10\n\nTIME,CH1,CH2,CH3\n", "T,s,c,d", MAP_123},
    {"time_us,CS,SCK,MOSI\n", "N,S,C,D", ""},
    {"TimeMs,CS,SCK,MOSI\n", "M,S,C,D", ""},
    {"t / \xC2\xB5s,CS,SCK,MOSI\n", "N,S,C,D", ""},
    {"# time,CS,SCK,MOSI\n", "T,S,C,D", "--map CSB=CS"},
    {"nr,time,CS,SCK,MOSI\n", "N,T,S,C,D", ""},
    {",time,CS,SCK,MOSI\n", "N,T,S,C,D", ""},
    {",Time,CH1,CH2,CH3\n,(us),(V),(V),(V)\n", ",N,s,c,d", MAP_123},
    {"in s,C1 in V,C2 in V,C3 in V\n", "T,s,c,d", ""},
    {"Sample rate,1 kHz\nCS,SCK,MOSI,Relative Time\n", "S,C,D,T", ""},
    {"micros(),CS,SCK,MOSI\n", "N,S,C,D", ""},
    {"# time_us CS SCK MOSI\n", "N,S,C,D", "--map CSB=CS"},
    {"Horizontal Units,ms\nTIME,CH1,CH2,CH3\nStep Information: Run 1\n", "M,s,c,d", MAP_123},
    {"x-axis,D0-D7\nsecond,\n", "T,W", "--map CSB=D0,SCL=D1,SD=D2"},
    {"state,CS,SCK,MOSI,Time [us]\n", "ok,S,C,D,N", ""},
    {"CS,SCK,MOSI,when\nlogic,logic,logic,us\n", "S,C,D,N", ""},
    {"time,CS,SCK,MOSI,count\n", "T,S,C,D,H", ""},
    {"Time [s],CS,Time [s],SCK,MOSI\n", "T,S,T,C,D", ""},
    {"Time [s],CS,SCK,MOSI,Time [s],Analog\n", "T,S,C,D,M,s", ""},
    {"CH1(V),CH2(V),CH3(V),t0 = -1e-05s, tInc = 1e-06,\n", "s,c,d,,", ""},
    {";Exported on,Monday\n;Sample rate,1e+06\nSample,CS,SCK,MOSI\n", "N,S,C,D", ""},
    {"Sampling Rate,1.00MSa/s\nCS,SCK,MOSI\n", "S,C,D", ""},
    {"Sample Period (us);1,0\nIndex;CS;SCK;MOSI\n", "N;S;C;D", ""},
    {"Sample interval,1,us\nCS,SCK,MOSI\n", "S,C,D", ""},
    {ILA
     "CS[0:0],SCK[0:0],MOSI[0:0],count[7:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX,HEX\n",
     "N,N,0,S,C,D,H", "--timescale 1us"},
    {ILA "spi[2:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX\n", "N,N,0,W",
     "--timescale 1us --map 'CSB=spi[0],SCL=spi[1],SD=spi[2]'"},
    {"Sample rate: 5 MHz\nSample,CS,SCK,MOSI\n", "N,S,C,D", "--timescale 1us"},
    {"Time [ns],CS,SCK,MOSI\n", "N,S,C,D", "--timescale 1us"},
    {"Time,CS,SCK,MOSI\n", "M,S,C,D", "--timescale 1ms"},
};

/* The first command's last bit ends at sample 41. */
TEST_EACH(the_names_and_the_time_base_are_found, COUNT_OF(headings))
{
    const char *const path = csv_file(headings[_i].heading, headings[_i].pattern);

    ck_assert_str_eq(expect_exit(0, DECODE "--raw %s %s", headings[_i].options, path).out,
                     BUS_BYTES);
    assert_has(expect_exit(0, DECODE "%s %s", headings[_i].options, path).out,
               "0.000041000  ICSET");
}

static const struct {
    const char *heading, *pattern, *options, *complaint;
} refused[] = {
    {ILA "CS,SCK,MOSI\n", "N,N,0,S,C,D", "", "--timescale"},
    {"Sample rate,\"1,000 kHz\"\nCS,SCK,MOSI\n", "S,C,D", "", "--timescale"},
    {"Sample rate,1\nUnit,MHz\nCS,SCK,MOSI\n", "S,C,D", "", "--timescale"},
    {"Sample rate,125 MHz\nDecimation,125\nCS,SCK,MOSI\n", "S,C,D", "", "--timescale"},
    {"Time (x1e-3 s),CS,SCK,MOSI\n", "M,S,C,D", "", "is not known"},
    {"cycles,CS,SCK,MOSI\n-1000,1,0,0\n", "N,S,C,D", "--timescale 1us",
     "a.csv:4: the column 'cycles' rises like a time"},
    {"Sample rate,1,000,000\nCS,SCK,MOSI\n", "S,C,D", "", "--timescale"},
    {"Time [s],CS,SCK,MOSI\n", "T,S,C,D", "--timescale 1us", "times with decimals and a unit"},
    {"Time,CS,SCK,MOSI\n", "M,S,C,D", "--timescale 2ms", "must be their unit"},
    {"time,CS,SCK,MOSI,count\n", "T,S,C,D,H", "--map INHb=count",
     "a.csv:12: expected a number, found 'A', in the column 'count'"},
    {"Time [s],CS,SCK,Time [s],MOSI\n", "T,S,C,M,D", "", "a.csv:3: there are two time columns"},
};

TEST_EACH(what_is_in_doubt_or_unreadable_stops_the_run_if_it_is_used, COUNT_OF(refused))
{
    const char *const path = csv_file(refused[_i].heading, refused[_i].pattern);
    assert_has(expect_exit(2, DECODE "%s %s", refused[_i].options, path).err,
               refused[_i].complaint);
}

TEST(a_bad_cell_far_into_a_used_column_stops_the_run_and_in_a_spare_one_does_not)
{
    put("a.csv", format("Time [s],CSB,SCL,SD,spare\n%s", repeated("0.0,1,0,0,0\n", 100000)));
    expect_exit(0, "cp $T/a.csv $T/b.csv; echo 0.1,1,0,0,oops >>$T/a.csv; " DECODE "$T/a.csv");
    assert_has(expect_exit(0, "$S info $T/a.csv").out,
               "a.csv:100002: expected 0 or 1, found 'oops'");
    assert_has(expect_exit(2, "echo 0.1,1,oops,0,0 >>$T/b.csv; " DECODE "$T/b.csv").err,
               "b.csv:100002");
}
