/* .ci/doc-commands, which runs the commands that the manual shows. */
#include "tests/support.h"

#define SH(lines) "```sh\n" lines "```\n"
#define CONSOLE(lines) "```console\n" lines "```\n"

/* Checks one page against a prefix that has a space in its name, and returns the script's report.
 */
static const char *check_page(int status, const char *page)
{
    put("page.md", page);
    return expect_exit(status, "script=$PWD/.ci/doc-commands; mkdir -p \"$T/a b/bin\" && "
                               "cp $S \"$T/a b/bin\" && cd $T && bash \"$script\" 'a b' page.md")
        .out;
}

TEST(a_good_page_passes)
{
    const char *const report = check_page(0, "```sh\n"
                                             "cd traces/samples\n"
                                             "CHIP=bu9795afv\n"
                                             "```\n"
                                             "<!-- save as: words.txt -->\n"
                                             "```\n"
                                             "one\n"
                                             "```\n"
                                             "<!-- not run: it needs a board -->\n"
                                             "```sh\n"
                                             "false\n"
                                             "```\n"
                                             "1. In a list:\n"
                                             "   ```console\n"
                                             "   $ segsim run --chip $CHIP \\\n"
                                             "       thermometer.bus\n"
                                             "   ...\n"
                                             "   No findings.\n"
                                             "   $ cat words.txt; echo two >&2; false\n"
                                             "   one\n"
                                             "   two\n"
                                             "   ```\n");

    assert_has(report, "skip  page.md:10: it needs a board");
    assert_has(report, "2 blocks run, 1 skipped, 0 failed");
}

static const struct {
    const char *page, *says;
} bad_pages[] = {
    {.page = CONSOLE("$ echo one\ntwo\n"), .says = "page.md:2: the output differs at \"two\""},
    {.page = CONSOLE("$ echo one\ntwo\n"), .says = "$ echo one\n"},
    {.page = CONSOLE("$ echo one\ntwo\n"), .says = "-two\n    +one\n"},
    {.page = CONSOLE("$ seq 3\n...\n2\n"), .says = "page.md:2: the output has more lines"},
    {.page = CONSOLE("$ echo one\n"), .says = "page.md:2: the output has more lines"},
    {.page = CONSOLE("$ false\n"), .says = "page.md:2: exit status 1"},
    {.page = CONSOLE("$ segsim run\n...\n"), .says = "page.md:2: exit status 2"},
    {.page = CONSOLE("one\n"), .says = "page.md:2: this console block does not begin"},
    {.page = SH("true\nfalse && true\ntrue\n"), .says = "page.md:3: exit status 1\n    $ false"},
    {.page = SH("false | cat\n"), .says = "page.md:2: exit status 1"},
    {.page = SH("segsim view --chip bu9795afv missing.bus\n"), .says = "page.md:2: exit status 2"},
    {.page = SH("exit 0\n"), .says = "page.md:2: the command ended the shell"},
    {.page = "```sh\ntrue\n", .says = "page.md:1: this block has no end"},
    {.page = "A page with no blocks.\n", .says = "no block ran"},
    {.page = "<!-- not run: no reason -->\n" SH("true\n"), .says = "no block ran"},
};

TEST_EACH(a_bad_page_fails_and_says_why, COUNT_OF(bad_pages))
{
    assert_has(check_page(1, bad_pages[_i].page), bad_pages[_i].says);
}

static const struct {
    const char *link, *says;
} links[] = {
    {"b.md#the---pins-option", NULL},
    {"#top", NULL},
    {"c.md", "a.md: c.md leads to no file"},
    {"b.md#top", "a.md: b.md#top leads to no heading"},
};

TEST_EACH(the_check_of_links_finds_each_fault, COUNT_OF(links))
{
    put("a.md", format("# Top\n\nSee [this](%s).\n", links[_i].link));
    put("b.md", "## The `--pins` option\n");
    const outcome outcome = expect_exit(links[_i].says ? 1 : 0, "sh .ci/links $T/a.md $T/b.md");
    if (links[_i].says) {
        assert_has(outcome.out, links[_i].says);
    }
}

TEST(the_manual_has_no_broken_link_and_its_index_has_every_page)
{
    expect_exit(0, "sh .ci/links README.md docs/*.md");
    ck_assert_str_eq(shell("cd docs && for page in [a-z]*.md; do grep -qF \"($page)\" README.md || "
                           "echo $page; done")
                         .out,
                     "");
}
