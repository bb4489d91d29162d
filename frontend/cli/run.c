/* segsim run */
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/run/report.h"
#include "frontend/scenario/scenario.h"
#include "sim/util/os.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

const option_spec run_output_specs[] = {
    {.name = "json", .help = "Print the final state as JSON"},
    {.name = "vcd", .value = "FILE", .help = "Write every pin's waveform"},
    {.name = "png", .value = "FILE", .help = "Write a picture of the glass"},
    {.name = "save-scenario",
     .value = "FILE",
     .help = "Start NAME.segsim.json and its goldens from this run"},
    {0},
};

typedef struct {
    run_result result;
    outfile vcd;
    vcd_writer writer;
} run_state;

/* Before any work is done: the output can be written, and is none of the inputs. */
static bool check_output(arguments *arguments, const char *path, const input_source *source)
{
    outfile trial;

    if (!path) {
        return true;
    }
    if (os_same_file(path, source->path) || os_same_file(path, arguments->run.device.panel) ||
        os_same_file(path, arguments->run.device.layout)) {
        return FAIL_AT(&arguments->error, path, 0,
                       "this is an input of the run; writing to it would lose it");
    }
    if (os_path_kind(path) == OS_PIPE) {
        return true; /* opening it would wake its reader */
    }
    const bool writable = outfile_open(&trial, path, &arguments->error);
    outfile_discard(&trial);
    return writable;
}

static bool check_scenario_path(arguments *arguments, const char *path, const input_source *source)
{
    if (path &&
        (!ends_with(path, SCENARIO_SUFFIX) || os_exists(path) || strcmp(source->path, "-") == 0)) {
        return FAIL_AT(
            &arguments->error, path, 0,
            "a new scenario needs an input file, and an unused name that ends in " SCENARIO_SUFFIX);
    }
    return check_output(arguments, path, source);
}

/* Only the options that shape the run belong in a scenario. */
static bool save_scenario(const arguments *arguments, const input_source *source,
                          const session *session, const chip_status *status)
{
    static const char *const outputs[] = {"json", "vcd", "png", "save-scenario", NULL};
    const char *const path = argument(arguments, "save-scenario");
    given_option kept[GIVEN_OPTION_LIMIT];

    size_t count = 0;

    for (size_t i = 0; i < arguments->given_count; i++) {
        if (text_choice(arguments->given[i].name, outputs) < 0) {
            kept[count++] = arguments->given[i];
        }
    }
    remark(line_of("writing %s", path).text);
    return scenario_write(path, source->path, kept, count, session, status, stderr);
}

static bool run_and_write(arguments *arguments, const input_source *source, session *session,
                          run_state *state)
{
    const char *const vcd_path = argument(arguments, "vcd");
    const char *const png_path = argument(arguments, "png");
    const glass_design design = session_design(session);
    const draw_module *const draw = png_path ? load_draw_module("--png", session->error) : NULL;

    if (png_path && !draw) {
        return false;
    }

    if (vcd_path) {
        if (!outfile_open(&state->vcd, vcd_path, session->error)) {
            return false;
        }
        vcd_writer_attach(&state->writer, &session->sim, true, vcd_to_outfile, &state->vcd);
        session->output = state->vcd.file;
    }
    if (!result_gather(&state->result, session) && !state->vcd.problem) {
        return false;
    }
    session->output = NULL;
    show_progress(1000);
    if (vcd_path) {
        vcd_writer_flush(&state->writer, &session->sim);
        if (!outfile_commit(&state->vcd, session->error)) {
            return false;
        }
    }
    if (draw && !draw->save_glass(&design, &state->result.status, state->result.glass.shade,
                                  png_path, session->error)) {
        return false;
    }
    if (argument(arguments, "save-scenario") &&
        !save_scenario(arguments, source, session, &state->result.status)) {
        return false;
    }
    if (argument(arguments, "json")) {
        return report_json(stdout, session, &state->result);
    }
    report_text(stdout, session, &state->result);
    return true;
}

exit_status run_source(arguments *arguments, const input_source *source)
{
    if (!check_output(arguments, argument(arguments, "vcd"), source) ||
        !check_output(arguments, argument(arguments, "png"), source) ||
        !check_scenario_path(arguments, argument(arguments, "save-scenario"), source)) {
        return EXIT_TROUBLE;
    }
    session *const session = open_session(arguments, source);
    run_state *const state = calloc(1, sizeof *state);
    exit_status status = EXIT_TROUBLE;

    if (!state) {
        set_error(&arguments->error, "out of memory");
    } else if (session && run_and_write(arguments, source, session, state)) {
        status =
            result_fails(&state->result.findings, &arguments->run) ? EXIT_CHECK_FAILED : EXIT_FINE;
    }
    if (state) {
        outfile_discard(&state->vcd);
    }
    free(state);
    session_destroy(session);
    return status;
}

static exit_status perform(arguments *arguments)
{
    return run_source(arguments, &(input_source){.path = arguments->operands[0]});
}

const command run_command = {
    .name = "run",
    .usage = "segsim run --chip PART [OPTIONS] INPUT",
    .summary = "Simulates a capture or script; prints the glass and the findings",
    .details =
        "INPUT is a logic-analyser capture, a .bus script, or - for standard input. The exit "
        "status is 1 if there is an error finding.",
    .example = "segsim run --chip bu9795afv --panel thermometer --png glass.png boot.vcd",
    .options = run_output_specs,
    .runs_a_chip = true,
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
