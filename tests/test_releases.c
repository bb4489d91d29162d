/* The two promises: what a release stored still opens, and what was written against it still
 * works. tests/releases/README.md describes the files. */
#include "tests/support.h"

#define RELEASE "tests/releases/format-1"
#define IN_A_COPY "cp " RELEASE "/* $T && cd $T && "

TEST(the_stored_files_are_as_the_release_left_them)
{
    ck_assert_str_eq(expect_exit(0, "cd " RELEASE " && LC_ALL=C sh -c 'sha256sum *'").out,
                     slurp(RELEASE ".sha256"));
}

TEST(the_stored_scenarios_pass)
{
    assert_has(expect_exit(0, "$S test --artifacts $T " RELEASE).out, "7 passed, 0 failed");
}

TEST(goldens_that_are_written_anew_have_the_releases_bytes)
{
    expect_exit(0, IN_A_COPY
                "rm by-hand.segsim.json && mkdir old && mv *.golden.* old && $S test --update . && "
                "for name in $(ls old); do cmp old/$name $name || exit 1; done");
}

/* Each edit changes one output and nothing that the scenario's "expect" looks at. */
static const struct {
    const char *name, *edit, *says;
} edits[] = {
    {"bu97981", "s/^9A 01/9A 03/", "the LED on SEG44 was on 100.00%"},
    {"bu97981", "s/^8B 01 00/8B 01 01/", "the LED on PWMOUT was on 25.10%"},
    {"bu97981", "s/ 09$/ 01/", "no longer lit: SEG43.COM0"},
    {"bu91510", "s/S54=1001/S54=0101/", "no longer lit: S54.COM1"},
    {"bu97601", "/^press 3/d", "the LED on SDO was on 100.00%"},
};

TEST_EACH(a_stored_picture_still_catches_a_change, COUNT_OF(edits))
{
    const outcome outcome = expect_exit(1, IN_A_COPY "sed -i '%s' %s.bus && $S test %s.segsim.json",
                                        edits[_i].edit, edits[_i].name, edits[_i].name);
    assert_has(outcome.out, "The waveform differs");
    assert_has(outcome.out, edits[_i].says);
}

static const struct {
    const char *header_folder, *library;
} builds[] = {
    {RELEASE, "libsegsim.so.0"},
    {RELEASE, "libsegsim.a"},
    {"sim", "libsegsim.so.0"},
};

TEST_EACH(a_program_written_for_the_release_works_with_either_header, COUNT_OF(builds))
{
    expect_exit(0,
                "${SEGSIM_CC:-cc} -Wall -Wextra -Werror -I%s -o $T/program " RELEASE
                "/program.c %s -Wl,-rpath,%s -lcjson -lm",
                builds[_i].header_folder, built(builds[_i].library), built(""));
    ck_assert_str_eq(expect_exit(0, "cd " RELEASE " && $T/program $T/program.vcd").out,
                     slurp(RELEASE "/program.txt"));
    expect_exit(0, "gzip -dc " RELEASE "/program.vcd.gz | cmp - $T/program.vcd");
}

TEST(the_releases_commands_flags_and_exit_codes_hold)
{
    expect_exit(0, IN_A_COPY "sh commands.sh");
}

/* New keys may join, and sentences may be reworded. */
static void assert_contains(const cJSON *now, const cJSON *released, const char *path)
{
    const cJSON *item;
    int index = 0;

    ck_assert_msg(now && now->type == released->type, "%s is gone, or of another kind", path);
    if (!released->child && !ends_with(path, "/message")) {
        ck_assert_msg(cJSON_Compare(now, released, true), "%s has changed", path);
    }
    cJSON_ArrayForEach (item, released) {
        const char *const key = item->string ? item->string : format("%d", index++);
        assert_contains(at(now, key), item, format("%s/%s", path, key));
    }
}

TEST_EACH(the_json_of_a_run_keeps_every_key_and_value, 2)
{
    const char *const name = _i ? "bu97601" : "bu97981";
    const outcome released = expect_exit(0, "gzip -dc " RELEASE "/%s.run.json.gz", name);
    const outcome now =
        expect_exit(0, "cd " RELEASE " && $S run --json --chip %s%s --panel %s.panel.json %s.bus",
                    name, _i ? "fv" : "kv", name, name);

    assert_contains(parse(now.out), parse(released.out), "");
}
