/* segsim run */
#include <stdlib.h>
#include <sys/stat.h>

#include "frontend/cli/command.h"
#include "frontend/report.h"
#include "traces/outfile.h"
#include "traces/vcd_writer.h"

typedef struct {
    run_result result;
    outfile vcd;
    vcd_writer writer;
} run_state;

static bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Before any work is done: the output can be written, and is none of the inputs. */
static bool check_output(arguments *arguments, const char *path, const input_source *source)
{
    outfile trial;

    if (!path) {
        return true;
    }
    if (same_file(path, source->path) || same_file(path, arguments->run.panel) ||
        same_file(path, arguments->run.layout)) {
        return FAIL_AT(&arguments->error, path, 0,
                       "this is an input of the run; writing to it would lose it");
    }
    struct stat status;
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)) {
        return true; /* opening it would wake its reader */
    }
    const bool writable = outfile_open(&trial, path, &arguments->error);
    outfile_discard(&trial);
    return writable;
}

static bool run_and_write(arguments *arguments, session *session, run_state *state)
{
    const char *const vcd_path = argument(arguments, "vcd");
    const char *const png_path = argument(arguments, "png");
    const face_look look = {.status = &state->result.status, .shade = state->result.glass.shade};

    if (vcd_path) {
        if (!outfile_open(&state->vcd, vcd_path, session->error)) {
            return false;
        }
        vcd_writer_attach(&state->writer, &session->sim, true, vcd_to_outfile, &state->vcd);
    }
    if (!result_gather(&state->result, session)) {
        return false;
    }
    show_progress(1000);
    if (vcd_path) {
        vcd_writer_flush(&state->writer, &session->sim);
        if (!outfile_commit(&state->vcd, session->error)) {
            return false;
        }
    }
    if (png_path && !face_save_png(&session->face, &look, png_path, session->error)) {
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
        !check_output(arguments, argument(arguments, "png"), source)) {
        return EXIT_TROUBLE;
    }
    session *const session = open_session(arguments, source);
    run_state *const state = calloc(1, sizeof *state);
    exit_status status = EXIT_TROUBLE;

    if (!state) {
        set_error(&arguments->error, "out of memory");
    } else if (session && run_and_write(arguments, session, state)) {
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
    .options = (const option_spec[]){RUN_OUTPUT_OPTIONS, {0}},
    .runs_a_chip = true,
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
