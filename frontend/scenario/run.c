#include "frontend/scenario/scenario.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontend/scenario/pictures.h"
#include "sim/util/outfile.h"
#include "traces/vcd_writer.h"

static const char *const artifact_names[] = {"actual.vcd", "glass.png", "waveforms.png"};

void log_line(trial *self, const char *format, ...)
{
    char line[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_sanitize(line);
    fprintf(self->log, "    %s\n", line);
}

text_line command_text(const decoded_command *command)
{
    text_line text;
    text =
        line_of("%s %s (at %s)", command->name, command->meaning, time_text(command->time_ps).text);
    return text;
}

/* "boot.failed" beside "boot.segsim.json"; in a folder for them all, "tests-boot.failed". */
static char *name_folder(const char *path, const char *artifacts)
{
    const char *const suffix = strstr(path, SCENARIO_SUFFIX);
    const char *const stem = artifacts ? path + strspn(path, "./") : path;
    const int length = (int)(suffix && suffix > stem ? suffix - stem : (ptrdiff_t)strlen(stem));
    char *folder;

    if (asprintf(&folder, "%s%s%.*s.failed", artifacts ? artifacts : "", artifacts ? "/" : "",
                 length, stem) < 0) {
        return NULL;
    }
    for (char *at = artifacts ? folder + strlen(artifacts) + 1 : NULL;
         at && (at = strchr(at, '/')) != NULL;) {
        *at = '-';
    }
    return folder;
}

static text_line artifact_path(const trial *self, const char *name)
{
    text_line path = {""};
    line_add(&path, "%s/%s", self->folder, name);
    return path;
}

text_line artifact(trial *self, const char *name)
{
    if (self->options->artifacts) {
        mkdir(self->options->artifacts, 0777);
    }
    mkdir(self->folder, 0777);
    return artifact_path(self, name);
}

/* What an earlier failure left would mislead. Anything else in the folder is not ours to remove. */
static void clear_artifacts(const trial *self)
{
    for (size_t i = 0; i < COUNT_OF(artifact_names); i++) {
        unlink(artifact_path(self, artifact_names[i]).text);
    }
    rmdir(self->folder);
}

static bool has_artifact(const trial *self, const char *name)
{
    return access(artifact_path(self, name).text, F_OK) == 0;
}

session *trial_session(trial *self, const run_options *options, const char *input)
{
    session *const session = session_create(options, &self->error);

    if (session && !session_open(session, &(input_source){.path = input}, NULL)) {
        session_destroy(session);
        return NULL;
    }
    return session;
}

static void note_command(void *context, const decoded_command *command)
{
    trial *const self = context;

    self->last_command = command_text(command);
    if (command->key_read != NO_KEY_READ &&
        GROW(self->reads, self->read_capacity, self->read_count + 1)) {
        self->reads[self->read_count++] =
            (key_read){command->time_ps, command->keys, command->key_read == KEY_READ};
    }
}

static bool check_form(trial *self)
{
    int64_t since_ps = 0;
    bool good = true;

    for (size_t i = 0; good && i < self->scenario->expectation_count; i++) {
        good = expect_state(self, self->scenario->expectations[i].item, NULL) &&
               expect_key_read(self, &self->scenario->expectations[i], &since_ps, false);
    }
    return good;
}

static bool play_and_judge(trial *self)
{
    const scenario *const scenario = self->scenario;
    const expectation *const end = scenario->expectations + scenario->expectation_count;
    const expectation *each = scenario->expectations;
    int64_t since_ps = 0;

    for (; each < end && each->time_ps != NEVER; each++) {
        if (!session_play(self->session, each->time_ps)) {
            return false;
        }
        expect_state(self, each->item, &self->session->sim);
    }
    if (!result_gather(&self->result, self->session)) {
        return false;
    }
    for (; each < end; each++) {
        expect_state(self, each->item, &self->session->sim);
    }
    for (each = scenario->expectations; each < end; each++) {
        expect_key_read(self, each, &since_ps, true);
    }
    expect_findings(self);
    return true;
}

/* With no golden to show it against, a failure leaves the second before it and the glass then. */
static void leave_failure(trial *self, vcd_writer *writer)
{
    const int64_t time_ps = min64(self->failed_ps, sim_now(&self->session->sim));
    session *const again = trial_session(self, &self->scenario->options, self->input);
    outfile out = {0};
    chip_status status;

    if (again && session_play(again, max64(time_ps - SECONDS(1), 0)) &&
        outfile_open(&out, artifact(self, "actual.vcd").text, &self->error)) {
        vcd_writer_attach(writer, &again->sim, true, vcd_to_outfile, &out);
        if (session_play(again, time_ps) && !has_artifact(self, "actual.vcd")) {
            vcd_writer_flush(writer, &again->sim);
            outfile_commit(&out, &self->error);
        }
        sim_status(&again->sim, &status);
        if (!has_artifact(self, "glass.png")) {
            save_glass_pictures(&again->drawing, NULL, &status, artifact(self, "glass.png").text,
                                &self->error);
        }
    }
    outfile_discard(&out);
    session_destroy(again);
}

static void list_artifacts(trial *self)
{
    char names[128] = "";
    for (size_t i = 0; i < COUNT_OF(artifact_names); i++) {
        append_text(names, sizeof names, "%s%s", has_artifact(self, artifact_names[i]) ? " " : "",
                    has_artifact(self, artifact_names[i]) ? artifact_names[i] : "");
    }
    if (names[0]) {
        log_line(self, "Left in %s:%s", self->folder, names);
    } else {
        log_line(self, "Nothing could be left in %s", self->folder);
    }
}

static bool carry_out(trial *self, vcd_writer *writer, outfile *actual)
{
    const scenario *const scenario = self->scenario;
    observer watcher = {.context = self, .command = note_command};
    text_line guess;
    char actual_path[32];

    self->session = trial_session(self, &scenario->options, self->input);
    if (!self->session || !check_form(self)) {
        return false;
    }
    if (session_guess(self->session, &guess)) {
        log_line(self, "%s", guess.text);
    }
    sim_attach(&self->session->sim, &watcher);
    if (scenario->golden_vcd) {
        vcd_writer_attach(writer, &self->session->sim, true, vcd_to_outfile, actual);
    }
    if (!play_and_judge(self)) {
        return false;
    }
    self->may_update = self->options->update && !self->failed;
    if (scenario->golden_vcd) {
        vcd_writer_flush(writer, &self->session->sim);
        if (actual->problem || fflush(actual->file) != 0) {
            return FAIL(&self->error, "cannot write a temporary waveform: %s",
                        strerror(actual->problem ? actual->problem : errno));
        }
    }
    snprintf(actual_path, sizeof actual_path, "/dev/fd/%d", fileno(actual->file));
    if ((scenario->golden_vcd && !check_golden_vcd(self, actual_path)) ||
        (scenario->golden_png && !check_golden_png(self))) {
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

scenario_outcome scenario_run(const char *path, const scenario_options *options, FILE *log)
{
    scenario scenario;
    trial self = {.scenario = &scenario,
                  .options = options,
                  .log = log,
                  .failed_ps = NEVER,
                  .folder = name_folder(path, options->artifacts)};
    vcd_writer *const writer = malloc(sizeof *writer);
    outfile actual = {.file = tmpfile()};
    bool done = scenario_load(&scenario, path, &self.error);

    if (done && (!self.folder || !writer || !actual.file)) {
        done = FAIL(&self.error, "no memory, or no temporary file: %s", strerror(errno));
    }
    FILE *const waveform = done && scenario.mcu ? run_firmware(&scenario, &self.error) : NULL;
    char waveform_path[32];
    done = done && (waveform || !scenario.mcu);
    if (done) {
        snprintf(waveform_path, sizeof waveform_path, "/dev/fd/%d",
                 waveform ? fileno(waveform) : -1);
        self.input = waveform ? waveform_path : scenario.input;
        clear_artifacts(&self);
        done = carry_out(&self, writer, &actual);
    }
    if (!done) {
        log_line(&self, "%s", self.error.message);
    }
    if (waveform) {
        fclose(waveform);
    }
    outfile_discard(&actual);
    session_destroy(self.session);
    scenario_free(&scenario);
    free(self.reads);
    free(self.folder);
    free(writer);
    return !done ? SCENARIO_BROKEN : self.failed ? SCENARIO_FAILED : SCENARIO_PASSED;
}
