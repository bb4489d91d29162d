/* Each limit of the interface timing tables, met exactly and missed by a nanosecond. */
#include "tests/support.h"

typedef struct {
    const char *chip, *code;
    int limit_ns;
    const char *script; /* "~" waits for the time under test, "." for ample time */
} limit_case;

/* C/c: select high/low; K/k: clock; D/d: data; I/i: INHb; a digit: that many ten nanoseconds */
static char *pin_script(const char *select, const char *data, const char *moves, int time_ns)
{
    char *script = format("%s", "wait 1us\n");
    for (; *moves; moves++) {
        const char *const pins[] = {select, "SCL", data, "INHb"};
        const char *const letter = strchr("cCkKdDiI", *moves);
        const long place = letter ? (long)strlen("cCkKdDiI") - (long)strlen(letter) : 0;
        script = letter ? format("%sset %s %ld\n", script, pins[place / 2], place % 2)
                        : format("%swait %dns\n", script,
                                 *moves == '~'   ? time_ns
                                 : *moves == '.' ? 20000
                                                 : 10 * (*moves - '0'));
    }
    return script;
}

#define CODE_41 "D.K.k.d.K.k.K.k.K.k.K.k.K.k.D.K.k.d.K.k."
#define CODE_46 "K.k.D.K.k.K.k.d.K.k.K.k.K.k.D.K.k.d.K.k."

static const limit_case limits[] = {
    {"bu9795zks2", "tSCYC", 400 - 180, "c.K99k~K.k.C"},
    {"bu9795zks2", "tSHW", 100, "c.K~k.C"},
    {"bu9795zks2", "tSLW", 100, "c.K.k~K.k.C"},
    {"bu9795zks2", "tSDS", 20, "c.D~K.k.C"},
    {"bu9795zks2", "tSDH", 50, "c.K~D.k.C"},
    {"bu9795zks2", "tCSS", 50, "c~K.k.C"},
    {"bu9795zks2", "tCSH", 50, "c.K~C"},
    {"bu9795zks2", "tCHW", 50, "c.C~c.K.k.C"},
    {"bu97981kv", "tSCYC", 250 - 90, "c.K9k~K.k.C"},
    {"bu97981kv", "tSHW", 50, "c.K~k.C"},
    {"bu97981kv", "tSLW", 50, "c.K.k~K.k.C"},
    {"bu97981kv", "tSDS", 50, "c.D~K.k.C"},
    {"bu97981kv", "tSDH", 50, "c.K~D.k.C"},
    {"bu97981kv", "tCSS", 50, "c~K.k.C"},
    {"bu97981kv", "tCSH", 50, "c.K~C"},
    {"bu97981kv", "tCHW", 50, "c.C~c.K.k.C"},
    {"bu91510kv", "tDS", 160, CODE_41 "C.D~K.k.c"},
    {"bu91510kv", "tDH", 160, CODE_41 "C.K~D.k.c"},
    {"bu91510kv", "tCP", 160, "D.K.k.d.K.k.K.k.K.k.K.k.K.k.D.K.k.d.K~C.k.c"},
    {"bu91510kv", "tCS", 160, CODE_41 "C~K.k.c"},
    {"bu91510kv", "tCH", 160, CODE_41 "C.K~c"},
    {"bu91510kv", "tCHW", 160, CODE_41 "C.K~k.c"},
    {"bu91510kv", "tCLW", 160, CODE_41 "C.K.k~K.k.c"},
    {"bu91510kv", "tC", 10000, "i." CODE_41 "C.K.k.c~I"},
    {"bu91510kv", "tDS", 160, "D~K.k.d.K.k.K.k.K.k.K.k.K.k.D.K.k.d.K.k.C.c"},
    {"bu91510kv", "tCHW", 160, "D.K.k.d.K.k.K.k.K~k.K.k.K.k.D.K.k.d.K.k.C.c"},
    {"bu97601fv", "tDS", 120, CODE_46 "C.D~K.k.c"},
    {"bu97601fv", "tDH", 120, CODE_46 "C.K~D.k.c"},
    {"bu97601fv", "tCP", 120, "K.k.D.K.k.K.k.d.K.k.K.k.K.k.D.K.k.d.K~C.k.c"},
    {"bu97601fv", "tCS", 120, CODE_46 "C~K.k.c"},
    {"bu97601fv", "tCH", 120, CODE_46 "C.K~c"},
    {"bu97601fv", "tCCYC", 320 - 180, CODE_46 "C.K99k~K.k.c"},
    {"bu97601fv", "tCHH", 120, CODE_46 "C.K~k.c"},
    {"bu97601fv", "tCLWW", 120, CODE_46 "C.K.k~K.k.c"},
    {"bu97601fv", "tCLWR", 1600, "D.K.k.K.k.d.K.k.K.k.K.k.K.k.D.K.k.d.K.k.C.K.k~K.k.c"},
    {"bu97601fv", "tC", 10000, "i." CODE_46 "C.K.k.c~I"},
};

static char *timing_codes(const rig *rig)
{
    char *text = format("%s", "");
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (findings_have(&rig->result.findings, id) &&
            strncmp(finding_code(id), "timing.", 7) == 0) {
            text = format("%s%s%s", text, text[0] ? " " : "", finding_code(id) + 7);
        }
    }
    return text;
}

static rig *play_limit(const limit_case *limit, const char *options, int time_ns)
{
    const bool sce = strncmp(limit->chip, "bu979", 5) != 0;
    return play(format("%s %s", limit->chip, options),
                pin_script(sce ? "SCE" : "CSB", sce ? "SDI" : "SD", limit->script, time_ns));
}

TEST_EACH(a_limit_is_met_exactly_and_broken_by_a_nanosecond, COUNT_OF(limits))
{
    ck_assert_str_eq(timing_codes(play_limit(&limits[_i], "", limits[_i].limit_ns)), "");
    ck_assert_str_eq(timing_codes(play_limit(&limits[_i], "", limits[_i].limit_ns - 1)),
                     limits[_i].code);
}

TEST(an_error_needs_proof_at_the_captures_resolution)
{
    const limit_case *const high_pulse = &limits[1];
    const rig *const doubtful = play_limit(high_pulse, "resolution=40ns", 80);

    ck_assert_str_eq(timing_codes(doubtful), "");
    ck_assert_uint_eq(finding(doubtful, "coarse-capture")->count, 1);
    ck_assert_str_eq(timing_codes(play_limit(high_pulse, "resolution=40ns", 60)), "tSHW");
    ck_assert_ptr_null(finding(play_limit(high_pulse, "resolution=40ns", 140), "coarse-capture"));
}

TEST(the_coarse_capture_note_names_the_limit_that_is_most_in_doubt)
{
    const limit_case both = {"bu9795zks2", "tSHW", 100, "c7K~k.C"};
    const rig *const slight = play_limit(&limits[1], "resolution=40ns", 130);

    /* tCSS reads 20 ns over its limit, and comes first. */
    assert_has(message(play_limit(&both, "resolution=40ns", 80), "coarse-capture"),
               "tSHW reads 80 ns");
    assert_has(message(play_limit(&both, "resolution=40ns", 125), "coarse-capture"),
               "tCSS reads 70 ns");
    assert_has(message(play_limit(&limits[1], "resolution=40ns", 129), "coarse-capture"), "tSHW");
    assert_lacks(message(slight, "coarse-capture"), "tSHW");
    assert_lacks(message(play_limit(&limits[1], "resolution=1ns", 100), "coarse-capture"), "tSHW");
}

TEST(repeats_fold_and_the_message_has_value_limit_and_fix)
{
    const rig *const rig = play("bu9795zks2", "spi rate=4MHz\nEA C0 F0 FC\n");

    ck_assert_uint_eq(finding(rig, "timing.tSCYC")->count, 31);
    ck_assert_str_eq(
        message(rig, "timing.tSCYC"),
        "At 625 ns: The SCL cycle is 250 ns; tSCYC must be at least 400 ns. Lower the SPI clock.");
}

TEST(spi_mode_1_breaks_the_setup_time)
{
    assert_has(message(play("bu9795zks2", "spi mode=1\nEA\n"), "timing.tSDS"), "mode 0 or 3");
}

static const struct {
    const char *chip;
    int limit_ns;
} edge_limits[] = {{"bu9795zks2", 80}, {"bu97981kv", 50}};

TEST_EACH(rise_and_fall_times_are_measured_on_analog_channels, 4 * COUNT_OF(edge_limits))
{
    const int limit_ns = edge_limits[_i / 4].limit_ns;
    const int rise_ns = limit_ns + (_i % 4 == 1);
    const int fall_ns = limit_ns + (_i % 4 == 2);
    const char *const path =
        put("edges.vcd", format("$timescale 1ns $end $var wire 1 a CSB $end $var real 1 b SCL $end "
                                "$var wire 1 c SD $end $enddefinitions $end #0 0a r0 b 0c #1000 "
                                "r1.6 b #%d r3.3 b #2000 r1.6 b #%d r0 b #3000\n",
                                1000 + (_i % 4 == 3 ? 1 : rise_ns), 2000 + fall_ns));
    static const char *const expected[] = {"", "tr", "tf", ""};

    ck_assert_str_eq(
        timing_codes(play_file(format("%s resolution=0", edge_limits[_i / 4].chip), path)),
        expected[_i % 4]);
}
