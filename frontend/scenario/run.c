#include "frontend/scenario/run.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/scenario/expect.h"
#include "frontend/scenario/failure_page.h"
#include "frontend/scenario/firmware.h"
#include "frontend/scenario/golden.h"
#include "frontend/scenario/lint.h"
#include "frontend/scenario/screens_golden.h"
#include "sim/util/os.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

static void note_command(void *context, const decoded_command *command)
{
    trial *const self = context;

    self->last_command = describe_command(command);
    if (command->key_read != NO_KEY_READ &&
        GROW(self->reads, self->read_capacity, self->read_count + 1)) {
        self->reads[self->read_count++] =
            (key_read){.time_ps = command->time_ps,
                       .keys = command->keys,
                       .valid = command->key_read == KEY_READ,
                       .hidden = command->key_read == KEY_READ_HIDDEN};
    }
}

static bool play_and_judge(trial *self)
{
    const scenario *const scenario = self->scenario;
    const expectation *const end = scenario->expectations + scenario->expectation_count;
    const expectation *each = scenario->expectations;

    for (; each < end && each->time_ps != NEVER; each++) {
        if (!session_play(self->session, each->time_ps)) {
            return false;
        }
        expect_state(self, each);
    }
    if (!result_gather(&self->result, self->session)) {
        return false;
    }
    for (; each < end; each++) {
        expect_state(self, each);
    }
    expect_key_reads(self);
    expect_findings(self);
    if (self->checks_goldens) {
        lint_scenario(self);
    }
    self->may_update = self->job->update && !self->failed && !self->failed_earlier;
    return !self->checks_goldens || !scenario->goldens[GOLDEN_SCREENS] ||
           check_golden_screens(self);
}

/* Plays the scenario while its waveform goes to a temporary file, and compares that. */
static bool play_against_waveform(trial *self, vcd_writer *writer)
{
    os_scratch_file scratch;
    outfile actual = {.file = os_create_scratch(&scratch) ? os_open_file(scratch.path, OS_APPEND)
                                                          : NULL};
    simulator *const sim = &self->session->sim;

    if (!actual.file) {
        set_error(&self->error, "cannot make a temporary file: %s", strerror(errno));
        os_remove_scratch(&scratch);
        return false;
    }
    vcd_writer_attach(writer, sim, true, vcd_to_outfile, &actual);
    bool good = play_and_judge(self);
    vcd_writer_flush(writer, sim);
    sim_detach(sim, &writer->observer);
    if (good && (actual.problem || fflush(actual.file) != 0)) {
        good = FAIL(&self->error, "cannot write a temporary waveform: %s",
                    strerror(actual.problem ? actual.problem : errno));
    }
    good = good && check_golden_vcd(self, scratch.path);
    outfile_discard(&actual);
    os_remove_scratch(&scratch);
    return good;
}

/* With no golden to show it against, a failure leaves the second before it and the glass then. */
static void leave_failure(trial *self, vcd_writer *writer)
{
    const int64_t time_ps = min64(self->failed_ps, sim_now(&self->session->sim));
    session *const again = trial_session(self, &self->scenario->options, &self->input);
    chip_status status;

    if (again && session_play(again, max64(time_ps - SECONDS(1), 0))) {
        outfile *const out = open_artifact(self, ARTIFACT_VCD);
        if (out) {
            vcd_writer_attach(writer, &again->sim, true, vcd_to_outfile, out);
        }
        session_play(again, time_ps);
        if (out) {
            vcd_writer_flush(writer, &again->sim);
        }
        sim_status(&again->sim, &status);
        leave_glass_picture(self, NULL, &status);
    }
    session_destroy(again);
}

static bool protect_own_inputs(trial *self, output_set *outputs)
{
    const scenario *const scenario = self->scenario;
    const char *const path = self->job->text ? NULL : self->job->path;

    return outputs_protect(outputs, path, "the scenario", &self->error) &&
           outputs_protect(outputs, scenario->input, "the scenario's input", &self->error) &&
           outputs_protect(outputs,
                           scenario_runs_firmware(scenario) ? scenario->firmware_script
                                                            : scenario->options.keys,
                           "the scenario's key script", &self->error) &&
           device_protect(&self->session->device, &scenario->options.device, outputs, &self->error);
}

/* A golden that is one of the scenario's own inputs is a mistake, even when nothing is written. */
static bool protect_inputs(trial *self)
{
    static const char *const roles[] = {[GOLDEN_SCREENS] = "the screens golden",
                                        [GOLDEN_VCD] = "the waveform golden",
                                        [GOLDEN_PNG] = "the picture golden"};
    output_set own = {0};
    bool apart = protect_own_inputs(self, &own);

    for (golden_kind kind = 0; apart && kind < GOLDEN_KINDS; kind++) {
        const char *const golden = self->scenario->goldens[kind];
        apart = !golden || (outputs_check_unused(&own, golden, &self->error) &&
                            outputs_protect(&own, golden, roles[kind], &self->error));
    }
    outputs_free(&own);
    return apart && protect_own_inputs(self, self->job->outputs);
}

static bool carry_out(trial *self, vcd_writer *writer)
{
    const scenario *const scenario = self->scenario;
    observer commands = {.context = self, .command = note_command};
    text_line guess;

    self->session = trial_session(self, &scenario->options, &self->input);
    if (!self->session || !protect_inputs(self) || !check_expectations(self)) {
        return false;
    }
    if (session_guess(self->session, &guess)) {
        log_line(self, "%s", guess.text);
    }
    sim_attach(&self->session->sim, &commands);
    const bool played = self->checks_goldens && scenario->goldens[GOLDEN_VCD]
                            ? play_against_waveform(self, writer)
                            : play_and_judge(self);
    sim_detach(&self->session->sim, &commands);
    if (!played ||
        (self->checks_goldens && scenario->goldens[GOLDEN_PNG] && !check_golden_png(self))) {
        return false;
    }
    if (self->failed) {
        if (self->job->update && json_get(scenario->file.root, "golden")) {
            log_line(self,
                     "The goldens are not updated while the scenario fails for another reason.");
        }
        if ((self->matching_screens.count > 0 || self->only_timing_differs) && self->failed_item) {
            log_line(self, "\"expect\" holds the timing too. If the new timing is meant, move or "
                           "remove that expectation.");
        }
        leave_failure(self, writer);
        finish_failure_page(self);
    }
    return true;
}

static bool carry_out_firmware(trial *self, vcd_writer *writer)
{
    firmware_run *const run = firmware_run_create(self->scenario, &self->error);

    if (!run) {
        return false;
    }
    self->input = run->source;
    const bool done = carry_out(self, writer);
    self->input = (input_source){0};
    firmware_run_destroy(run);
    return done;
}

/* A golden that this scenario does not rewrite must stay as it is, whatever another one wants. */
static bool protect_goldens(trial *self)
{
    char *const *const goldens = self->scenario->goldens;
    const text_line role =
        line_of("also a golden of %.200s, which does not change it", self->job->path);
    bool good = true;

    for (size_t i = 0; good && i < GOLDEN_KINDS; i++) {
        if (goldens[i] && !outputs_find(self->job->outputs, goldens[i])) {
            good = outputs_protect(self->job->outputs, goldens[i], role.text, &self->error);
        }
    }
    return good;
}

static bool carry_out_at(trial *self, scenario *scenario, oscillator_corner corner,
                         vcd_writer *writer)
{
    scenario->options.device.corner = corner;
    trial_restart(self, corner == scenario_main_corner(scenario));
    self->input = (input_source){.path = scenario->input};
    return scenario_runs_firmware(scenario) ? carry_out_firmware(self, writer)
                                            : carry_out(self, writer);
}

/* The goldens' corner comes last, so that they are not updated if another corner fails. */
static bool carry_out_at_each_corner(trial *self, scenario *scenario, vcd_writer *writer)
{
    const oscillator_corner last = scenario_main_corner(scenario);
    bool done = true;

    for (size_t i = 0; done && i < scenario->corner_count; i++) {
        if (scenario->corners[i] != last) {
            done = carry_out_at(self, scenario, scenario->corners[i], writer);
        }
    }
    done = done && carry_out_at(self, scenario, last, writer);
    self->failed |= self->failed_earlier;
    self->heading = NULL;
    return done;
}

static bool replace_firmware(trial *self, scenario *scenario)
{
    if (scenario->kind != INPUT_IS_PROGRAM && scenario->kind != INPUT_IS_AVR_FIRMWARE) {
        log_line(self, "This scenario replays a file, so it does not run the --firmware.");
        return true;
    }
    free(scenario->input);
    scenario->input = strdup(self->job->firmware);
    return scenario->input || OUT_OF_MEMORY(&self->error);
}

static bool load_and_carry_out(trial *self, scenario *scenario, vcd_writer *writer)
{
    const scenario_job *const job = self->job;
    const size_t earlier_outputs = job->outputs->output_count;

    if (!scenario_load(scenario, job->path, job->text, &self->error) ||
        (job->firmware && !replace_firmware(self, scenario))) {
        return false;
    }
    bool done =
        (writer || OUT_OF_MEMORY(&self->error)) && carry_out_at_each_corner(self, scenario, writer);
    if (!done || self->failed) {
        outputs_keep_first(job->outputs, earlier_outputs);
    }
    done = protect_goldens(self) && done;
    if (done) {
        commit_artifacts(self);
    }
    return done;
}

scenario_outcome scenario_run(const scenario_job *job)
{
    vcd_writer *const writer = malloc(sizeof *writer);
    scenario_outcome outcome = SCENARIO_BROKEN;
    scenario scenario;
    trial self = {.scenario = &scenario, .job = job, .failed_ps = NEVER};

    if (load_and_carry_out(&self, &scenario, writer)) {
        outcome = self.failed ? SCENARIO_FAILED : SCENARIO_PASSED;
    } else {
        log_line(&self, "%s", self.error.message);
    }
    html_glass_close(&self.html);
    screen_list_free(&self.matching_screens);
    session_destroy(self.session);
    outputs_free(&self.artifacts);
    free(self.reads);
    scenario_free(&scenario);
    free(writer);
    return outcome;
}
