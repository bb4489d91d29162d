/* Public captures, read in place, against sigrok-cli's listings of them. */
#include "tests/support.h"
#include "traces/wiring/channel_names.h"

#define CAPTURES SHARED "/captures/"

typedef struct {
    const char *file, *chip, *map, *expected;
} transfer_row;

static bool next_row(char **rest, transfer_row *row)
{
    char *line = strsep(rest, "\n");
    *row = (transfer_row){strsep(&line, "\t"), NULL, NULL, NULL};
    row->chip = strsep(&line, "\t");
    row->map = strsep(&line, "\t");
    row->expected = line;
    return line != NULL;
}

static char *all_rows(void)
{
    return strchr(slurp(CAPTURES "transfers.tsv"), '\n') + 1;
}

/* The listings leave out odd bits, and lines with no whole byte. */
static outcome decode(const transfer_row *row, const char *options)
{
    return shell("$S decode --raw --chip %s %s " CAPTURES
                 "%s >$T/raw && sed -E 's/ ?[+][01]+$//; /^([0-9A-F-]{2}:)?$/d' $T/raw",
                 row->chip, options, row->file);
}

TEST_NEEDING(every_listed_capture_decodes_as_sigrok_does, 1, SHARED)
{
    transfer_row row;
    int count = 0;

    for (char *rest = all_rows(); next_row(&rest, &row); count++) {
        ck_assert_msg(strcmp(decode(&row, format("--map '%s'", row.map)).out,
                             slurp(format(CAPTURES "%s", row.expected))) == 0,
                      "%s", row.file);
    }
    ck_assert_int_gt(count, 80);
}

TEST_NEEDING(nine_in_ten_are_wired_unaided_and_the_rest_stop, 1, SHARED)
{
    transfer_row row;
    int count = 0;
    int found = 0;

    for (char *rest = all_rows(); next_row(&rest, &row);) {
        if (!strchr(row.map, '!') && strncmp(row.map, "CSB", 3) == 0) {
            const outcome outcome = decode(&row, "");
            const bool right = outcome.status == 0 &&
                               strcmp(outcome.out, slurp(format(CAPTURES "%s", row.expected))) == 0;
            ck_assert_msg(right ||
                              (outcome.status == 2 && strstr(outcome.err, "more than one wiring")),
                          "%s: %s", row.file, outcome.err);
            found += right;
            count++;
        }
    }
    printf("wired unaided: %d of %d\n", found, count);
    ck_assert(count > 0 && 10 * found >= 9 * count);
}

TEST_NEEDING(every_file_opens_in_info_but_for_two_that_are_refused_with_cause, 1, SHARED)
{
    const char *const refusals =
        expect_exit(0, "cd " CAPTURES
                       "; find . -type f ! -name '*.txt' ! -name '*.md' ! -name '*.tsv' | sort | "
                       "while read -r f; do $S info \"$f\" 2>&1 >/dev/null || true; done")
            .out;
    ck_assert_str_eq(refusals,
                     "segsim: ./vcd/wellen_icarus_pull_67_event_example.vcd:14: the file holds no "
                     "logic or analog channel\n"
                     "segsim: ./vcd/wellen_wellen_issue_5.vcd:10: time runs backwards at '#1'\n");
}

static char *edges_of(const char *file, const char *name)
{
    static trace_change changes[TRACE_BATCH];
    char *const text = kept(calloc(1 << 16, 1));
    segsim_error error;
    int32_t channel = 0;
    trace trace;

    ck_assert_msg(trace_open(&trace, format(CAPTURES "%s", file), &(trace_options){0}, &error) &&
                      channel_find(&trace, name, &channel, &error),
                  "%s", error.message);
    for (size_t count; !trace.ended;) {
        ck_assert(trace_read(&trace, changes, &count));
        for (size_t i = 0; i < count; i++) {
            if (changes[i].channel == (uint32_t)channel) {
                append_text(text, 1 << 16, "%s=%u ", time_text(changes[i].time_ps).text,
                            changes[i].level);
            }
        }
    }
    trace_close(&trace);
    return text;
}

TEST_NEEDING(cap1_has_the_same_edges_in_each_of_saleaes_forms, 2, SHARED)
{
    const char *const name = format("Channel %d", _i);
    const char *const csv = edges_of("saleae2-csv/cap1_digital.csv", name);

    ck_assert_uint_gt(strlen(csv), 10000);
    ck_assert(strcmp(csv, edges_of("saleae-sal/cap1.sal", name)) == 0);
    ck_assert(strcmp(csv, edges_of("saleae2-csv/cap1_digital_iso8601.csv", name)) == 0);
    ck_assert(strcmp(csv, edges_of("saleae2-bin", name)) == 0);
}

TEST_NEEDING(saleaes_table_matches_the_capture_that_it_was_made_from, 2, SHARED)
{
    const char *const table =
        expect_exit(0,
                    "$S decode --raw --chip bu9795zks2 --map SD=MISO " CAPTURES
                    "saleae-spi-table/small_spi_data_table_case%d.csv",
                    _i + 1)
            .out;
    ck_assert_str_eq(table,
                     strchr(slurp(CAPTURES "saleae-sal/small_spi_capture.expected.txt"), '\n') + 1);
}
