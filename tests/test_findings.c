/* The rules of docs/findings.md: which findings fail a run, and how repeats and grace times count.
 */
#include "tests/support.h"

/* The heading in docs/findings.md under which a code is listed: "Errors", "Warnings" or "Notes". */
static const char *documented_under(const char *code)
{
    char *const page = strstr(slurp("docs/findings.md"), "\n## ");
    const char *heading = NULL;
    char *rest = page;

    for (const char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n")) {
        const char *const found = strstr(line, format("`%s`", code));
        if (strncmp(line, "## ", 3) == 0) {
            heading = line + 3;
        } else if (found && line[0] == '|' && found < strchr(line + 1, '|')) {
            return heading;
        }
    }
    ck_abort_msg("%s is not in docs/findings.md", code);
    return "";
}

static bool fails_alone(finding_id id, bool strict, const char *allowed)
{
    findings *const log = kept(calloc(1, sizeof *log));
    run_options options = {.strict = strict};

    finding_match(allowed, &options.allowed);
    ck_assert(!result_fails(log, &options));
    findings_count(log, id, 0);
    return result_fails(log, &options);
}

TEST(an_error_fails_a_run_a_warning_only_a_strict_one_and_a_note_none)
{
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        const char *const code = finding_code(id);
        const char *const heading = documented_under(code);
        ck_assert_msg(fails_alone(id, false, "") == (strcmp(heading, "Errors") == 0), "%s", code);
        ck_assert_msg(fails_alone(id, true, "") == (strcmp(heading, "Notes") != 0), "%s", code);
        ck_assert_msg(!fails_alone(id, true, code), "%s", code);
    }
}

TEST(allow_forgives_just_the_codes_that_match)
{
    ck_assert(!fails_alone(FINDING_TSCYC, true, "timing.*"));
    ck_assert(!fails_alone(FINDING_PWMPW, true, "timing.*"));
    ck_assert(fails_alone(FINDING_FRAME_LENGTH, true, "timing.*"));
    ck_assert(fails_alone(FINDING_TCHW, true, "timing.tCH"));
}

TEST(repeats_fold_into_a_count_and_the_message_tells_of_the_first)
{
    findings *const log = kept(calloc(1, sizeof *log));

    REPORT_AT(log, FINDING_BAD_ADDRESS, MILLISECONDS(1), "first");
    REPORT_AT(log, FINDING_BAD_ADDRESS, MILLISECONDS(2), "second");
    ck_assert_uint_eq(log->entries[FINDING_BAD_ADDRESS].count, 2);
    ck_assert_str_eq(log->entries[FINDING_BAD_ADDRESS].message, "At 1 ms: first");
}

#define BEGIN_PS SECONDS(1)
#define GRACE_PS MILLISECONDS(100)

static findings *begin_flicker(void)
{
    findings *const log = kept(calloc(1, sizeof *log));

    BEGIN_CONDITION_AT(log, FINDING_FLICKER, BEGIN_PS, GRACE_PS, "at first");
    return log;
}

static bool is_reported_after(findings *log, int64_t duration_ps)
{
    findings_end_condition(log, FINDING_FLICKER, BEGIN_PS + duration_ps);
    findings_confirm(log, FINDING_FLICKER); /* as at the end of a run */
    return findings_have(log, FINDING_FLICKER);
}

TEST(a_condition_is_reported_if_it_lasts_its_grace_time_or_to_the_end)
{
    findings *const unended = begin_flicker();

    ck_assert(!is_reported_after(begin_flicker(), GRACE_PS - 1));
    ck_assert(is_reported_after(begin_flicker(), GRACE_PS));
    findings_confirm(unended, FINDING_FLICKER);
    ck_assert(findings_have(unended, FINDING_FLICKER));
}

TEST_EACH(the_shorter_of_two_grace_times_holds, 2)
{
    const bool lasts = _i == 1;
    findings *const log = begin_flicker();

    BEGIN_CONDITION_AT(log, FINDING_FLICKER, BEGIN_PS + 1, MILLISECONDS(10), "worse");
    BEGIN_CONDITION_AT(log, FINDING_FLICKER, BEGIN_PS + 2, GRACE_PS, "better");
    ck_assert(is_reported_after(log, lasts ? MILLISECONDS(10) : MILLISECONDS(10) - 1) == lasts);
}

TEST(the_message_tells_of_a_condition_as_it_is_when_its_grace_runs_out)
{
    findings *const log = begin_flicker();

    BEGIN_CONDITION_AT(log, FINDING_FLICKER, BEGIN_PS + GRACE_PS - 1, GRACE_PS, "in time");
    BEGIN_CONDITION_AT(log, FINDING_FLICKER, BEGIN_PS + GRACE_PS, GRACE_PS, "too late");
    ck_assert(is_reported_after(log, GRACE_PS));
    ck_assert_str_eq(log->entries[FINDING_FLICKER].message, "At 1 s: in time");
}
