#include "frontend/scenario/run.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/scenario/expect.h"
#include "frontend/scenario/firmware.h"
#include "frontend/scenario/golden.h"
#include "sim/util/os.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

static void note_command(void *context, const decoded_command *command)
{
    trial *const self = context;

    self->last_command = describe_command(command);
    if (command->key_read != NO_KEY_READ &&
        GROW(self->reads, self->read_capacity, self->read_count + 1)) {
        self->reads[self->read_count++] = (key_read){.time_ps = command->time_ps,
                                                     .keys = command->keys,
                                                     .valid = command->key_read == KEY_READ};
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
    self->may_update = self->options->update && !self->failed;
    return true;
}

/* Plays the scenario while its waveform goes to a temporary file, and compares that. */
static bool play_against_waveform(trial *self, vcd_writer *writer)
{
    outfile actual = {.file = os_temporary_file()};
    simulator *const sim = &self->session->sim;

    if (!actual.file) {
        return FAIL(&self->error, "cannot make a temporary file: %s", strerror(errno));
    }
    vcd_writer_attach(writer, sim, true, vcd_to_outfile, &actual);
    bool good = play_and_judge(self);
    vcd_writer_flush(writer, sim);
    sim_detach(sim, &writer->observer);
    if (good && (actual.problem || fflush(actual.file) != 0)) {
        good = FAIL(&self->error, "cannot write a temporary waveform: %s",
                    strerror(actual.problem ? actual.problem : errno));
    }
    good = good && check_golden_vcd(self, os_temporary_path(actual.file).text);
    outfile_discard(&actual);
    return good;
}

/* With no golden to show it against, a failure leaves the second before it and the glass then. */
static void leave_failure(trial *self, vcd_writer *writer)
{
    const int64_t time_ps = min64(self->failed_ps, sim_now(&self->session->sim));
    session *const again = trial_session(self, &self->scenario->options, self->input);
    outfile out = {0};
    chip_status status;

    if (again && session_play(again, max64(time_ps - SECONDS(1), 0)) &&
        outfile_open(&out, artifact_path(self, ARTIFACT_VCD), &self->error)) {
        vcd_writer_attach(writer, &again->sim, true, vcd_to_outfile, &out);
        if (session_play(again, time_ps) && !has_artifact(self, ARTIFACT_VCD)) {
            vcd_writer_flush(writer, &again->sim);
            outfile_commit(&out, &self->error);
        }
        sim_status(&again->sim, &status);
        if (!has_artifact(self, ARTIFACT_GLASS)) {
            leave_glass_picture(self, NULL, &status);
        }
    }
    outfile_discard(&out);
    session_destroy(again);
}

static bool carry_out(trial *self, vcd_writer *writer)
{
    const scenario *const scenario = self->scenario;
    observer commands = {.context = self, .command = note_command};
    text_line guess;

    clear_artifacts(self);
    self->session = trial_session(self, &scenario->options, self->input);
    if (!self->session || !check_expectations(self)) {
        return false;
    }
    if (session_guess(self->session, &guess)) {
        log_line(self, "%s", guess.text);
    }
    sim_attach(&self->session->sim, &commands);
    const bool played =
        scenario->golden_vcd ? play_against_waveform(self, writer) : play_and_judge(self);
    sim_detach(&self->session->sim, &commands);
    if (!played || (scenario->golden_png && !check_golden_png(self))) {
        return false;
    }
    if (self->failed) {
        if (self->options->update && (scenario->golden_vcd || scenario->golden_png)) {
            log_line(self,
                     "The goldens are not updated while the scenario fails for another reason.");
        }
        leave_failure(self, writer);
        list_artifacts(self);
    }
    return true;
}

static bool carry_out_firmware(trial *self, vcd_writer *writer)
{
    FILE *const waveform = run_firmware(self->scenario, &self->error);

    if (!waveform) {
        return false;
    }
    const text_line path = os_temporary_path(waveform);
    self->input = path.text;
    const bool done = carry_out(self, writer);
    self->input = NULL;
    fclose(waveform);
    return done;
}

static bool load_and_carry_out(trial *self, const char *path)
{
    vcd_writer *const writer = malloc(sizeof *writer);
    scenario scenario;
    bool done =
        scenario_load(&scenario, path, &self->error) && (writer || OUT_OF_MEMORY(&self->error));

    if (done) {
        self->scenario = &scenario;
        self->input = scenario.input;
        done = scenario.mcu ? carry_out_firmware(self, writer) : carry_out(self, writer);
        self->scenario = NULL;
    }
    scenario_free(&scenario);
    free(writer);
    return done;
}

scenario_outcome scenario_run(const char *path, const scenario_options *options, FILE *log)
{
    scenario_outcome outcome = SCENARIO_BROKEN;
    trial self;

    if (trial_start(&self, path, options, log) && load_and_carry_out(&self, path)) {
        outcome = self.failed ? SCENARIO_FAILED : SCENARIO_PASSED;
    } else {
        log_line(&self, "%s", self.error.message);
    }
    trial_free(&self);
    return outcome;
}
