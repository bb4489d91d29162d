/* The model against a real LC75853N, whose CE, CL, DI and DO were recorded. The expected edges come
 * from another reader's listing of that capture. */
#include "tests/support.h"

#define CAPTURE SHARED "/captures/saleae-sal/LC75853N_startup.sal"
#define LISTING SHARED "/datasheets/sanyo/lc75853n-recording.txt"

/* The oscillator and the two presses are fitted. Each release may be anywhere between the press's
 * last request and its last read. */
#define OSCILLATOR "osc=38.84kHz"
#define PRESSES                                                                    \
    "wait 4149.83ms\npress 25\nwait 160ms\nrelease 25\nwait 2510.25ms\npress 20\n" \
    "wait 160ms\nrelease 20\n"

#define POWERED_UP_PS MILLISECONDS(1600)
#define OUTPUT_DELAY_PS NANOSECONDS(200) /* the longest in the listing */
#define TWO_PERIODS_PS NANOSECONDS(51500)

enum { EDGE_COUNT = 66 };

typedef struct {
    int64_t time_ps;
    bool high;
    bool follows_bus; /* it comes within a microsecond of an edge of CE or CL */
} edge;

static size_t recorded_edges(edge edges[], size_t room)
{
    size_t count = 0;

    for (char *rest = slurp(LISTING), *line; (line = strsep(&rest, "\n")) != NULL;) {
        char *level;
        if (strncmp(line, "DO ", 3) != 0) {
            continue;
        }
        const edge read = {.time_ps = llround(strtod(line + 3, &level) * 1e7) * 100000,
                           .high = level[1] == '1',
                           .follows_bus = strtod(strchr(line, '+'), NULL) < 1};
        if (read.time_ps > POWERED_UP_PS && count < room) {
            edges[count++] = read;
        }
    }
    return count;
}

typedef struct {
    int edges;
    int following, requests; /* how many of each kind match */
    int64_t worst_request_ps;
} agreement;

/* The simulator is given the three bus lines, and no channel on SDO. */
static agreement compare(const char *chip, const char *oscillator)
{
    const rig *const rig = play_file(
        format("%s %s map=SDO=- keys=%s", chip, oscillator, put("presses.bus", PRESSES)), CAPTURE);
    edge recorded[EDGE_COUNT + 1];
    agreement result = {0};

    ck_assert_int_eq(recorded_edges(recorded, COUNT_OF(recorded)), EDGE_COUNT);
    for (int64_t at_ps = next_change(rig, "SDO", 0); at_ps != NEVER;
         at_ps = next_change(rig, "SDO", at_ps)) {
        const edge *const real = &recorded[min64(result.edges++, EDGE_COUNT - 1)];
        const int64_t lag_ps = real->time_ps - at_ps;
        if (real->high != (level(rig, "SDO", at_ps) != 0)) {
            continue;
        }
        if (real->follows_bus) {
            result.following += lag_ps >= 0 && lag_ps <= OUTPUT_DELAY_PS;
        } else {
            result.requests += llabs(lag_ps) <= TWO_PERIODS_PS;
            result.worst_request_ps = max64(result.worst_request_ps, llabs(lag_ps));
        }
    }
    return result;
}

TEST_NEEDING(the_simulated_do_has_all_66_recorded_edges, 1, SHARED)
{
    const agreement result = compare("lc75853n", OSCILLATOR);

    printf("silicon: %d edges, the requests within %s\n", result.edges,
           time_text(result.worst_request_ps).text);
    fflush(stdout);
    ck_assert_int_eq(result.edges, EDGE_COUNT);
    ck_assert_int_eq(result.following, 58);
    ck_assert_int_eq(result.requests, 8);
}

static const char *changed_part(const char *edit)
{
    expect_exit(0, "$S parts lc75853n --export | sed '%s' >$T/changed.json", edit);
    return scratch("changed.json");
}

TEST_NEEDING(the_comparison_fails_on_a_chip_that_differs, 1, SHARED)
{
    ck_assert_int_eq(compare("lc75853n", "osc=38.5kHz").requests, 0);
    /* BU97601's assumption: SDO is released after the last bit, before SCE falls. */
    ck_assert_int_lt(compare(changed_part("s/\"hold\"/\"release\"/"), OSCILLATOR).following, 58);
    ck_assert_int_lt(compare(changed_part("s/KD1-KD30 SA/SA KD1-KD30/"), OSCILLATOR).following, 58);
}

/* The capture's own notes. */
static const struct {
    const char *until, *band, *preset, *main;
} notes[] = {
    {"4.2s", "FM 1", "CH 1", "87.9"},
    {"6.88s", "", "", "BAS 0"},
    {"8.49s", "", "", "BAS 1"},
};

TEST_NEEDING(the_glass_reads_as_the_captures_author_noted, COUNT_OF(notes), SHARED)
{
    const cJSON *const run = parse(
        expect_exit(
            0, "$S run --chip lc75853n --panel toyota-radio --strict --json --until %s " CAPTURE,
            notes[_i].until)
            .out);

    ck_assert_str_eq(text_at(run, "text/band"), notes[_i].band);
    ck_assert_str_eq(text_at(run, "text/preset"), notes[_i].preset);
    ck_assert_str_eq(text_at(run, "text/main"), notes[_i].main);
}

TEST_NEEDING(the_recorded_do_gives_the_keys_of_each_read_and_no_finding, 1, SHARED)
{
    ck_assert_str_eq(
        expect_exit(0, "$S decode --chip lc75853n " CAPTURE " | sed -n 's/.*key read  //p' | xargs")
            .out,
        format("%s%sKD20 SA=0\n", repeated("KD25 SA=0 ", 4), repeated("KD20 SA=0 ", 3)));
    assert_has(expect_exit(0, "$S run --chip lc75853n --strict " CAPTURE).out, "No findings.");
}

TEST_NEEDING(without_do_the_real_reads_draw_only_a_note, 1, SHARED)
{
    const rig *const rig = play_file("lc75853n map=SDO=-", CAPTURE);

    ck_assert_str_eq(codes(rig), "");
    ck_assert_int_eq(finding(rig, "key-read-unchecked")->count, 8);
}
