/* segsim test */
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/run/file_kinds.h"
#include "frontend/scenario/html_suite.h"
#include "frontend/scenario/junit.h"
#include "frontend/scenario/workers.h"

enum { JOB_LIMIT = 256, SHARD_LIMIT = 10000 };

static bool parse_shard(const char *text, int64_t *index, int64_t *total)
{
    const char *const slash = scan_decimal(text, 0, index);
    return slash && *slash == '/' && parse_integer(slash + 1, 1, SHARD_LIMIT, total) &&
           *index >= 1 && *index <= *total;
}

static bool find_scenarios(arguments *arguments, suite *suite)
{
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *const path = arguments->operands[i];
        const size_t count_before = suite->count;
        if (!suite_add(suite, path, &arguments->error)) {
            return false;
        }
        if (suite->count == count_before && arguments->operand_count > 1) {
            remark(line_of("warning: no *" SCENARIO_SUFFIX " was found in %s", path).text);
        }
    }
    if (suite->count == 0) {
        return FAIL(&arguments->error,
                    "no *" SCENARIO_SUFFIX
                    " was found in %s; `segsim run --save-scenario` starts one",
                    arguments->operands[0]);
    }
    return suite_arrange(suite, argument(arguments, "artifacts"), &arguments->error);
}

static bool run_suite(arguments *arguments, suite *suite, output_set *outputs)
{
    const char *const jobs_text = argument(arguments, "j");
    const char *const shard = argument(arguments, "shard");
    const char *const junit_path = argument(arguments, "junit");
    const char *const html_path = argument(arguments, "html");
    const bool update = argument(arguments, "update") != NULL;
    segsim_error *const error = &arguments->error;
    int64_t jobs = 1;
    int64_t index = 1;
    int64_t total = 1;

    if (jobs_text && !parse_integer(jobs_text, 1, JOB_LIMIT, &jobs)) {
        return FAIL(error, "-j takes a number from 1 to %d", JOB_LIMIT);
    }
    if (shard && !parse_shard(shard, &index, &total)) {
        return FAIL(error, "--shard takes I/N, with I from 1 to N");
    }
    suite->firmware = argument(arguments, "firmware");
    if (!find_scenarios(arguments, suite) || !suite_protect(suite, outputs, error) ||
        !outputs_protect(outputs, suite->firmware, "the firmware", error)) {
        return false;
    }
    outfile *const junit =
        junit_path ? outputs_open(outputs, junit_path, &junit_file, error) : NULL;
    if (junit_path && !junit) {
        return false;
    }
    outfile *const html = html_path ? outputs_open(outputs, html_path, &html_file, error) : NULL;
    if (html_path && !html) {
        return false;
    }
    suite->wants_html = html != NULL;
    suite_shard(suite, (size_t)index - 1, (size_t)total);
    os_allow_many_files(); /* each new golden stays open until the end */
    bool good = suite_run(suite, (size_t)jobs, update, outputs, arguments->report, error);
    if (good && junit) {
        junit_write(junit->file, suite);
    }
    if (good && html) {
        html_suite_page(html->file, suite);
    }
    good = good && outputs_commit(outputs, error);
    if (!good && update) {
        append_text(error->message, sizeof error->message, ". No golden was written.");
    }
    return good;
}

static exit_status perform(arguments *arguments)
{
    suite suite = {0};
    output_set outputs = {0};
    const bool ran = run_suite(arguments, &suite, &outputs);
    const size_t failed = suite_count(&suite, SCENARIO_FAILED);
    const size_t broken = suite_count(&suite, SCENARIO_BROKEN);

    if (ran) {
        fprintf(arguments->report, "%zu passed, %zu failed", suite.count - failed - broken, failed);
        fprintf(arguments->report, broken ? ", %zu could not run\n" : "\n", broken);
    }
    outputs_free(&outputs);
    suite_free(&suite);
    if (!ran || broken > 0) {
        return EXIT_TROUBLE;
    }
    return failed > 0 ? EXIT_CHECK_FAILED : EXIT_FINE;
}

const command test_command = {
    .name = "test",
    .usage = "segsim test [OPTIONS] PATH...",
    .summary = "Runs scenarios, and explains those that fail",
    .details = "A PATH is a scenario, or a folder to search for *" SCENARIO_SUFFIX
               ". A failure leaves its waveform and pictures in NAME.failed. The exit status is 1 "
               "if one fails, and 2 if one cannot run or none is found.",
    .example = "segsim test -j 4 --junit report.xml tests/display",
    .options =
        (const option_spec[]){
            {.name = "update", .help = "Rewrite the goldens that differ, and list them"},
            {.name = "junit",
             .value = "FILE",
             .help = "Write a JUnit report; - is standard output",
             .is_output = true},
            {.name = "html",
             .value = "FILE",
             .help = "Write a report with pictures, for a browser; - is standard output",
             .is_output = true},
            {.name = "firmware",
             .value = "FILE",
             .help = "Run this program or AVR binary in place of each scenario's own"},
            {.name = "j", .value = "N", .help = "Run N at a time"},
            {.name = "shard", .value = "I/N", .help = "Run the Ith of N shares, counting from 1"},
            {.name = "artifacts",
             .value = "FOLDER",
             .help = "Leave failures' files there, not beside the scenarios"},
            {0}},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .perform = perform,
};
