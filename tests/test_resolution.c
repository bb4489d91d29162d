/* The resolution of a capture that does not state it: seeded traffic from an MCU, sampled by an
 * instrument whose clock is not the MCU's, and written as that instrument writes it. */
#include "tests/support.h"

enum { BYTES = 4, EDGES = 2 + 16 * BYTES, ROUNDS = 24 };
#define CYCLE_LIMIT_NS 400.0 /* BU9795's tSCYC, page 4 */

typedef struct {
    double megahertz;
    const char *time_format; /* of seconds; NULL for a VCD */
    double unit_ns;          /* what that format rounds to, at most */
    bool is_scope;           /* it writes each sample, in volts */
} instrument;

#define ANALYSER(rate, format, unit)                                    \
    {                                                                   \
        .megahertz = (rate), .time_format = (format), .unit_ns = (unit) \
    }
#define SCOPE(rate, format, unit)                                                         \
    {                                                                                     \
        .megahertz = (rate), .time_format = (format), .unit_ns = (unit), .is_scope = true \
    }

static const instrument instruments[] = {
    ANALYSER(8, "%.9f", 1),    ANALYSER(12, "%.9f", 1),    ANALYSER(16, "%.9f", 1),
    ANALYSER(24, "%.9f", 1),   ANALYSER(25, "%.9f", 1),    ANALYSER(50, "%.9f", 1),
    ANALYSER(100, "%.9f", 1),  ANALYSER(125, "%.9f", 1),   ANALYSER(200, "%.9f", 1),
    ANALYSER(500, "%.9f", 1),  ANALYSER(24, "%.15f", 0),   ANALYSER(100, "%.15g", 0),
    ANALYSER(12, "%.8f", 10),  ANALYSER(16, "%.8f", 10),   ANALYSER(24, "%.8f", 10),
    ANALYSER(25, "%.8f", 10),  ANALYSER(4, "%.7f", 100),   ANALYSER(16, "%.7f", 100),
    ANALYSER(24, "%.7f", 100), ANALYSER(24, "%.6f", 1000), ANALYSER(24, "%.2E", 100),
    ANALYSER(24, "%.4g", 10),  ANALYSER(24, NULL, 1),      ANALYSER(100, NULL, 1),
    ANALYSER(100, NULL, 10),   SCOPE(9.99, "%.8f", 10),    SCOPE(31.25, "%.8f", 10),
    SCOPE(62.5, "%+.5E", 0.1), SCOPE(100, "%.9f", 1),      SCOPE(12.5, "%.7f", 100),
};

static const double mcu_megahertz[] = {8, 12, 16, 20, 24, 32, 48, 64, 72, 80};

/* Select, clock and data in bits 0 to 2, after so many half periods of the clock. */
static unsigned levels_after(int halves)
{
    static const uint8_t bytes[BYTES] = {0xEA, 0xC0, 0xB4, 0xC8};
    const int place = (halves - 1) / 2;

    if (halves < 1 || halves >= EDGES) {
        return 1;
    }
    if (place == 8 * BYTES) {
        return 0;
    }
    return (halves % 2 == 0 ? 2 : 0) | (bit(bytes[place / 8], 7 - place % 8) ? 4 : 0);
}

static void write_row(FILE *file, const instrument *tool, double time_ns, unsigned levels)
{
    if (!tool->time_format) {
        fprintf(file, "#%.0f %da %db %dc\n", time_ns / tool->unit_ns, bit(levels, 0),
                bit(levels, 1), bit(levels, 2));
        return;
    }
    fprintf(file, tool->time_format, time_ns * 1e-9);
    for (unsigned line = 0; line < 3; line++) {
        fputs((const char *[2][2]){{",0", ",1"},
                                   {",0.02", ",3.30"}}[tool->is_scope][bit(levels, line)],
              file);
    }
    fputc('\n', file);
}

static const rig *play_sampled(const instrument *tool, double half_ns, double start_ns)
{
    FILE *const file = fopen(scratch("capture"), "w");
    const double sample_ns = 1000 / tool->megahertz;
    unsigned before = 0;

    if (tool->time_format) {
        fputs("Time [s],CSB,SCL,SD\n", file);
    } else {
        fprintf(file,
                "$timescale %.0f ns $end $var wire 1 a CSB $end $var wire 1 b SCL $end "
                "$var wire 1 c SD $end $enddefinitions $end\n",
                tool->unit_ns);
    }
    for (int i = 0; i * sample_ns < start_ns + (EDGES + 4) * half_ns; i++) {
        const unsigned levels = levels_after((int)floor((i * sample_ns - start_ns) / half_ns));
        if (tool->is_scope || levels != before) {
            write_row(file, tool, i * sample_ns, levels);
        }
        before = levels;
    }
    fclose(file);
    return play_file("bu9795zks2", scratch("capture"));
}

/* A legal clock draws no error. A clock that is too fast by more than the instrument can be off
 * draws one. In between, the run says that it could not tell. */
TEST_EACH(a_guessed_resolution_neither_invents_a_violation_nor_hides_one, COUNT_OF(instruments))
{
    const instrument *const tool = &instruments[_i];
    const double sample_ns = 1000 / tool->megahertz;
    uint64_t seed = 1 + (uint64_t)_i;

    for (int round = 0; round < ROUNDS; round++) {
        const double tick_ns = 1000 / mcu_megahertz[random_next(&seed) % COUNT_OF(mcu_megahertz)];
        const bool legal = round % 2 == 0;
        const double least_legal_ticks = ceil(CYCLE_LIMIT_NS / 2 / tick_ns - 1e-9);
        const double ticks = legal ? least_legal_ticks + random_next(&seed) % 3
                                   : fmax(least_legal_ticks - 1 - random_next(&seed) % 4, 1);
        const double half_ns = ticks * tick_ns * (1 + random_next(&seed) % 100 * 1e-6);
        if (half_ns <= sample_ns) {
            continue; /* the instrument would miss edges */
        }
        const rig *const rig =
            play_sampled(tool, half_ns, 1000 + random_next(&seed) % 100000 / 100.0);
        const char *const about = format("half period %.2f ns: %s", half_ns, codes(rig));

        ck_assert_msg(strstr(rig->decoded, "MODESET C8"), "misread at %s", about);
        if (legal) {
            ck_assert_msg(!strstr(codes(rig), "timing."), "invented at %s", about);
        } else if (!finding(rig, "timing.tSCYC")) {
            const double off_ns = fmax(sample_ns, tool->unit_ns) + 3 * tool->unit_ns;
            const bool on_one_grid = fabs(remainder(half_ns, sample_ns)) * EDGES < sample_ns;
            ck_assert_msg(2 * half_ns + off_ns > CYCLE_LIMIT_NS || on_one_grid, "hidden at %s",
                          about);
            ck_assert_msg(finding(rig, "coarse-capture"), "passed in silence at %s", about);
        }
    }
}

/* A 3 MHz clock, whose edges are exactly those of a 6 MHz sample rate. */
TEST_EACH(an_mcus_clock_is_not_taken_for_the_sample_rate, 5)
{
    static const instrument fine[] = {ANALYSER(100, "%.9f", 1), ANALYSER(500, "%.9f", 1),
                                      ANALYSER(100, "%.15g", 0), ANALYSER(100, NULL, 10),
                                      SCOPE(1000, "%.9f", 1)};

    ck_assert_ptr_nonnull(finding(play_sampled(&fine[_i], 1000.0 / 6, 999.9), "timing.tSCYC"));
}

static const char *const resolutions[][2] = {
    {"Time,a\n0.000,0.1\n0.001,0.2\n0.002,0.1\n", "1 ms, as the file tells"},
    {"Time,a\n0.00000000,0.1\n0.00001001,0.2\n0.00002001,0.1\n", "10.02 us, as the file tells"},
    {"Time,a\n0.0000010,0\n0.0000013,1\n0.0000020,0\n0.0000021,1\n", "200 ns, inferred"},
    {"Time,a\n0.000001000,0\n0.000001300,1\n0.000002000,0\n0.000002100,1\n", "100 ns, inferred"},
    {"; Sample rate: 16 MHz\nTime(s),a\n0,0\n6.25e-08,1\n1e-06,0\n", "62.5 ns, as the file"},
    {"; Sample rate: 16 MHz\nTime(s),a\n0.000000,0\n0.000010,1\n", "1.062 us, as the file"},
};

TEST_EACH(rounding_that_a_file_shows_widens_its_resolution, COUNT_OF(resolutions))
{
    assert_has(expect_exit(0, "$S info %s", put("a.csv", resolutions[_i][0])).out,
               format("resolution  %s", resolutions[_i][1]));
}

/* In the first file the clock rises and then the data does. In the second they rise together. */
TEST(rows_that_share_a_rounded_time_keep_their_order)
{
    put("a.csv", "Time [s],CSB,SCL,SD\n0.000000,1,0,0\n0.000010,0,0,0\n0.000020,0,1,0\n"
                 "0.000020,0,1,1\n0.000030,1,1,1\n");
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 $T/a.csv").out, "+0\n");
    expect_exit(0, "sed 's/0,/0000,/' $T/a.csv >$T/b.csv");
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 $T/b.csv").out, "+1\n");
}
