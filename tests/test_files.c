/* Patterns, paths and folders, against the C library's own answers. */
#include <fnmatch.h>

#include "sim/util/files.h"
#include "sim/util/paths.h"
#include "sim/util/pattern.h"
#include "tests/support.h"

static void add_random(char *text, const char *const pieces[], size_t count, uint64_t *seed)
{
    append_text(text, 256, "%s", pieces[random_next(seed) % count]);
}

TEST(patterns_match_as_fnmatch_does)
{
    static const char *const items[] = {"*",     "*",           "?",      "a",    "B",
                                        "1",     "]",           "-",      "\\[",  "\\*",
                                        "[a-c]", "[!aB]",       "[^0-9]", "[]a]", "[a-]",
                                        "[A-Z]", "[[:digit:]]", "[\\]]",  "[[]",  "[1[:upper:]]"};
    static const char *const endings[] = {"", "", "", "[", "[a", "\\"};
    static const char *const letters[] = {"a", "A", "b", "B", "1", "7", "[", "]", "*", "-", "\\"};
    uint64_t seed = 21;
    int matches = 0;

    for (int i = 0; i < 200000; i++) {
        char pattern[256] = "";
        char name[256] = "";
        const bool any_case = i % 2;

        for (uint32_t left = random_next(&seed) % 5; left > 0; left--) {
            add_random(pattern, items, COUNT_OF(items), &seed);
        }
        add_random(pattern, endings, COUNT_OF(endings), &seed);
        for (uint32_t left = random_next(&seed) % 5; left > 0; left--) {
            add_random(name, letters, COUNT_OF(letters), &seed);
        }
        const bool expected = fnmatch(pattern, name, any_case ? FNM_CASEFOLD : 0) == 0;
        if (pattern_matches(pattern, name, any_case) != expected) {
            ck_abort_msg("'%s' against '%s' should give %d", pattern, name, expected);
        }
        matches += expected;
    }
    ck_assert_int_gt(matches, 2000);
}

TEST(a_folder_is_listed_in_the_order_of_its_numbers)
{
    expect_exit(0, "mkdir $T/f && cd $T/f && touch d_10.bin d_2.bin d_1.bin d_100.bin d_19.bin "
                   "a_3.bin d_x.bin");
    char **const names = list_folder(scratch("f"));
    char listed[256] = "";

    for (size_t i = 0; names[i]; i++) {
        append_text(listed, sizeof listed, "%s ", names[i]);
    }
    free_names(names);
    ck_assert_str_eq(listed, "a_3.bin d_1.bin d_2.bin d_10.bin d_19.bin d_100.bin d_x.bin ");
    ck_assert_ptr_null(list_folder(scratch("missing")));
}

TEST(a_backslash_or_a_colon_is_an_ordinary_character_outside_windows)
{
    ck_assert_str_eq(path_file_name("a/b\\c"), "b\\c");
    ck_assert_str_eq(kept(path_beside("a/b", "C:/x")), "a/C:/x");
    ck_assert_str_eq(kept(path_beside("a/b", "/x")), "/x");
}
