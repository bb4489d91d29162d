/* segsim run */
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/review/html_run.h"
#include "frontend/review/screen_watch.h"
#include "frontend/run/file_kinds.h"
#include "frontend/run/report.h"
#include "sim/util/paths.h"
#include "traces/vcd_writer.h"

const option_spec run_output_specs[] = {
    {.name = "json", .help = "Print the final state as JSON"},
    {.name = "vcd",
     .value = "FILE",
     .help = "Write every pin's waveform; - is standard output",
     .is_output = true},
    {.name = "png",
     .value = "FILE",
     .help = "Write a picture of the glass; - is standard output",
     .is_output = true},
    {.name = "gif",
     .value = "FILE",
     .help = "Write an animation of the glass; - is standard output",
     .is_output = true},
    {.name = "html",
     .value = "FILE",
     .help = "Write a report for a browser; - is standard output",
     .is_output = true},
    {.name = "save-scenario",
     .value = "FILE",
     .help = "Start NAME.segsim.json and its goldens from this run"},
    {.name = "golden",
     .value = "screens,vcd,png",
     .help = "Which goldens that scenario gets; by default, all three"},
    {0},
};

#define FRAME_STEADY_PS MILLISECONDS(15)
enum { ANIMATED_SCREEN_LIMIT = 300 };

typedef struct {
    arguments *arguments;
    const input_source *source;
    session *session;
    const draw_module *draw; /* for --png and --gif */
    output_set outputs;
    outfile *vcd, *png, *gif, *html; /* each NULL unless it is asked for */
    run_review *review;
    screen_watch watch;
    screen_list frames;
    int64_t frames_end_ps; /* where the animation had to stop, or 0 */
    golden_choice goldens;
    vcd_writer writer;
    run_result result;
    bool scenario_refused;
} run_state;

static bool open_output(run_state *self, const char *option, const file_kind *kind, outfile **out)
{
    const char *const path = argument(self->arguments, option);

    *out = path ? outputs_open(&self->outputs, path, kind, self->session->error) : NULL;
    return !path || *out;
}

/* `format` is "PNG" or "GIF". */
static bool plan_picture(run_state *self, const char *option, const char *format)
{
    const char *const path = argument(self->arguments, option);

    if (names_standard_output(path) && os_is_terminal(stdout)) {
        return FAIL(self->session->error,
                    "--%s: a %s is not written to a terminal; give a file's name, or redirect "
                    "standard output",
                    option, format);
    }
    if (path) {
        self->draw = load_draw_module(line_of("--%s", option).text, self->session->error);
    }
    return !path || self->draw;
}

static bool plan_scenario(run_state *self)
{
    const char *const path = argument(self->arguments, "save-scenario");
    const char *const goldens = argument(self->arguments, "golden");
    segsim_error *const error = self->session->error;

    if (!path) {
        return !goldens || FAIL(error, "--golden goes with --save-scenario");
    }
    return golden_choice_parse(&self->goldens, goldens, error) &&
           scenario_check_new(&self->outputs, path, self->source->path, &self->goldens, error);
}

/* Before any work is done. */
static bool plan_outputs(run_state *self)
{
    session *const session = self->session;
    output_set *const outputs = &self->outputs;

    return plan_picture(self, "png", "PNG") && plan_picture(self, "gif", "GIF") &&
           outputs_protect(outputs, self->source->path, "the input", session->error) &&
           outputs_protect(outputs, session->options->keys, "the key script", session->error) &&
           outputs_protect(outputs, self->source->other_path, "an input", session->error) &&
           device_protect(&session->device, &session->options->device, outputs, session->error) &&
           open_output(self, "vcd", &vcd_file, &self->vcd) &&
           open_output(self, "png", &png_file, &self->png) &&
           open_output(self, "gif", &gif_file, &self->gif) &&
           open_output(self, "html", &html_file, &self->html) && plan_scenario(self);
}

static void keep_frame(void *context, const shown_screen *shown)
{
    run_state *const self = context;

    if (self->frames.count < ANIMATED_SCREEN_LIMIT) {
        screen_list_add(&self->frames, shown);
    } else if (self->frames_end_ps == 0) {
        self->frames_end_ps = shown->since_ps;
    }
}

static bool follow_run(run_state *self)
{
    session *const session = self->session;

    if (self->gif) {
        screen_watch_attach(&self->watch, &session->sim, &session->device.panel, FRAME_STEADY_PS,
                            keep_frame, self);
    }
    self->review = self->html ? run_review_create(session, USUAL_STEADY_PS) : NULL;
    return !self->html || self->review;
}

/* A failure to write the waveform stops the run, and is reported when the file is committed. */
static bool simulate(run_state *self)
{
    session *const session = self->session;

    if (self->vcd) {
        vcd_writer_attach(&self->writer, &session->sim, true, vcd_to_outfile, self->vcd);
        session->output = self->vcd->file;
    }
    const bool finished = result_gather(&self->result, session);
    session->output = NULL;
    show_progress(1000);
    if (self->vcd) {
        vcd_writer_flush(&self->writer, &session->sim);
        if (self->vcd->problem) {
            return outputs_commit(&self->outputs, session->error);
        }
    }
    return finished;
}

static bool draw_glass(run_state *self)
{
    const glass_design design = session_design(self->session);

    return !self->png ||
           self->draw->save_glass(&design, &self->result.status, self->result.glass.shade,
                                  self->png, self->session->error);
}

static bool animate_glass(run_state *self)
{
    session *const session = self->session;
    const glass_design design = session_design(session);

    if (!self->gif) {
        return true;
    }
    screen_watch_detach(&self->watch, &session->sim, true);
    if (self->frames_end_ps != 0) {
        remark(line_of("the GIF has only the first %d screens, up to %s", ANIMATED_SCREEN_LIMIT,
                       time_text(self->frames_end_ps).text)
                   .text);
    }
    return self->draw->save_animation(&design, &self->frames,
                                      self->frames_end_ps != 0 ? self->frames_end_ps
                                                               : sim_now(&session->sim),
                                      self->gif, session->error);
}

static bool write_html(run_state *self)
{
    const char *const path = self->source->path;

    return !self->html ||
           html_run_page(self->html->file, self->review, &self->result,
                         strcmp(path, "-") == 0 ? "standard input" : path_file_name(path));
}

/* Why a run would make a test that is red at once, or green for no reason. NULL if it would not. */
static const char *unfit_for_a_test(const run_state *self)
{
    const run_options *const options = &self->arguments->run;
    const findings *const log = &self->result.findings;

    if (result_fails(log, options)) {
        return "the run fails. Mend what it finds, or accept that with --allow CODE";
    }
    if (findings_have(log, FINDING_NO_TRAFFIC) && !options->allowed.has[FINDING_NO_TRAFFIC]) {
        return "nothing reached the chip. If that is meant, add --allow no-traffic";
    }
    return NULL;
}

static bool is_output_option(const char *name)
{
    const option_spec *spec = run_output_specs;

    while (spec->name && strcmp(spec->name, name) != 0) {
        spec++;
    }
    return spec->name != NULL;
}

/* Only the options that shape the run belong in a scenario. */
static bool save_scenario(run_state *self)
{
    const arguments *const arguments = self->arguments;
    given_option kept[GIVEN_OPTION_LIMIT];
    new_scenario scenario = {.path = argument(arguments, "save-scenario"),
                             .source = self->source,
                             .goldens = self->goldens,
                             .options = kept,
                             .session = self->session,
                             .status = &self->result.status};

    if (!scenario.path) {
        return true;
    }
    const char *const reason = unfit_for_a_test(self);
    if (reason) {
        remark(line_of("%.200s is not written, because %s.", scenario.path, reason).text);
        self->scenario_refused = true;
        return true;
    }
    for (size_t i = 0; i < arguments->given_count; i++) {
        if (!is_output_option(arguments->given[i].name)) {
            kept[scenario.option_count++] = arguments->given[i];
        }
    }
    remark(line_of("writing %s", scenario.path).text);
    return scenario_write(&scenario, &self->outputs, stderr);
}

static bool report(run_state *self)
{
    if (argument(self->arguments, "json")) {
        return report_json(stdout, self->session, &self->result);
    }
    report_text(self->arguments->report, self->session, &self->result);
    return true;
}

exit_status run_source(arguments *arguments, const input_source *source)
{
    run_state *const self = calloc(1, sizeof *self);
    exit_status status = EXIT_TROUBLE;

    if (!self) {
        set_error(&arguments->error, "out of memory");
        return status;
    }
    self->arguments = arguments;
    self->source = source;
    self->session = session_create(&arguments->run, &arguments->error);
    if (self->session && plan_outputs(self) && open_input(self->session, source) &&
        follow_run(self) && simulate(self) && draw_glass(self) && animate_glass(self) &&
        write_html(self) && save_scenario(self) &&
        outputs_commit(&self->outputs, &arguments->error) && report(self)) {
        const bool fails =
            self->scenario_refused || result_fails(&self->result.findings, &arguments->run);
        status = fails ? EXIT_CHECK_FAILED : EXIT_FINE;
    }
    run_review_destroy(self->review);
    screen_list_free(&self->frames);
    outputs_free(&self->outputs);
    session_destroy(self->session);
    free(self);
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
