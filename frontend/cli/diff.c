/* segsim diff */
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/scenario/differences.h"

static exit_status perform(arguments *arguments)
{
    const char *const paths[SIDES] = {arguments->operands[0], arguments->operands[1]};
    compare_options options = {.to_ps = NEVER};
    comparison result;

    for (size_t i = 0; i < arguments->given_count; i++) {
        if (!compare_option_set(&options, arguments->given[i].name, arguments->given[i].value,
                                &arguments->error)) {
            return EXIT_TROUBLE;
        }
    }
    if (strcmp(paths[GOLDEN], "-") == 0 && strcmp(paths[ACTUAL], "-") == 0) {
        set_error(&arguments->error, "only one of the files can be standard input");
        return EXIT_TROUBLE;
    }
    const bool compared = compare_waveforms(paths, &options, &result, &arguments->error);
    const bool differs = comparison_differs(&result);
    if (compared) {
        if (result.shift_ps != 0) {
            printf("Aligned: the actual is %s %s. Times are the golden's.\n",
                   time_text(max64(result.shift_ps, -result.shift_ps)).text,
                   result.shift_ps > 0 ? "later" : "earlier");
        }
        print_differences(stdout, &result, 0);
        printf("%s: %zu signals compared from %s to %s.\n", differs ? "Different" : "Same",
               result.compared, time_text(result.begin_ps).text, time_text(result.end_ps).text);
    }
    comparison_free(&result);
    if (!compared) {
        return EXIT_TROUBLE;
    }
    return differs ? EXIT_CHECK_FAILED : EXIT_FINE;
}

const command diff_command = {
    .name = "diff",
    .usage = "segsim diff [OPTIONS] GOLDEN.vcd ACTUAL.vcd",
    .summary = "Compares two waveform files",
    .details =
        "Signals are paired by name, whatever their scopes and timescales; one that a file lacks "
        "is a difference. Either file may be gzipped. The exit status is 1 if they differ.",
    .example = "segsim diff --time-tolerance 1us --signals 'SEG*,COM*' golden.vcd actual.vcd",
    .options = compare_option_specs,
    .least_operands = 2,
    .most_operands = 2,
    .perform = perform,
};
