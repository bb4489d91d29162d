#include "frontend/scenario/trial.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/run/file_kinds.h"
#include "sim/util/os.h"
#include "sim/util/paths.h"

static const struct {
    const char *name;
    const file_kind *kind;
} artifact_files[ARTIFACT_COUNT] = {
    [ARTIFACT_VCD] = {.name = "actual.vcd", .kind = &vcd_file},
    [ARTIFACT_SCREENS] = {.name = "actual.screens.txt", .kind = &screens_file},
    [ARTIFACT_GLASS] = {.name = "glass.png", .kind = &png_file},
    [ARTIFACT_WAVEFORMS] = {.name = "waveforms.png", .kind = &png_file},
};

void trial_restart(trial *self, bool checks_goldens)
{
    session_destroy(self->session);
    self->session = NULL;
    self->checks_goldens = checks_goldens;
    self->failed_earlier |= self->failed;
    self->failed = false;
    self->failed_ps = NEVER;
    self->last_command = (text_line){""};
    self->read_count = 0;
    self->failed_item = NULL;
    self->screens_differ = self->only_timing_differs = false;
    screen_list_free(&self->matching_screens);
    self->html_is_done |= self->html.out != NULL;
    html_glass_close(&self->html);
    if (self->scenario->corner_count > 1) {
        self->heading = corner_names[self->scenario->options.device.corner];
    }
}

void log_line(trial *self, const char *format, ...)
{
    char line[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_sanitize(line);
    if (self->heading) {
        fprintf(self->job->log, "    At the %s corner:\n", self->heading);
        self->heading = NULL;
    }
    fprintf(self->job->log, "    %s\n", line);
}

session *trial_session(trial *self, const run_options *options, const input_source *input)
{
    session *const session = session_create(options, &self->error);

    if (session && !session_open(session, input, NULL)) {
        session_destroy(session);
        return NULL;
    }
    return session;
}

/* The path, if the file that is there may be replaced. The caller frees it. */
static char *free_artifact_path(const trial *self, artifact_id id, segsim_error *error)
{
    char *const path = text_allocate("%s/%s", self->job->folder, artifact_files[id].name);

    if (!(path || OUT_OF_MEMORY(error)) ||
        !outputs_check(self->job->outputs, path, artifact_files[id].kind, error)) {
        free(path);
        return NULL;
    }
    return path;
}

static void make_folders(const char *folder)
{
    char *const outer = path_beside(folder, "");

    if (outer) {
        os_make_folder(outer);
    }
    os_make_folder(folder);
    free(outer);
}

outfile *open_artifact(trial *self, artifact_id id)
{
    segsim_error cause;

    if (!self->job->folder || self->has_artifact[id]) {
        return NULL;
    }
    make_folders(self->job->folder);
    char *const path = free_artifact_path(self, id, &cause);
    outfile *const out =
        path ? outputs_open(&self->artifacts, path, artifact_files[id].kind, &cause) : NULL;
    if (!out) {
        log_line(self, "%s", cause.message);
    }
    self->has_artifact[id] = out != NULL;
    free(path);
    return out;
}

void drop_last_artifact(trial *self, artifact_id id)
{
    outputs_keep_first(&self->artifacts, self->artifacts.output_count - 1);
    self->has_artifact[id] = false;
}

/* What an earlier failure left would mislead. Anything else in the folder is not ours to remove. */
void commit_artifacts(trial *self)
{
    text_line names = {""};
    segsim_error cause;

    if (!self->job->folder) {
        return;
    }
    const bool committed = outputs_commit(&self->artifacts, &cause);
    for (artifact_id id = 0; id < ARTIFACT_COUNT; id++) {
        if (committed && self->has_artifact[id]) {
            line_add(&names, " %s", artifact_files[id].name);
            continue;
        }
        char *const old = free_artifact_path(self, id, NULL);
        if (old && os_path_kind(old) == OS_FILE) {
            os_remove(old);
        }
        free(old);
    }
    os_remove_empty_folder(self->job->folder);
    if (!committed) {
        log_line(self, "%s", cause.message);
    }
    if (names.text[0]) {
        log_line(self, "Left in %s:%s", self->job->folder, names.text);
    } else if (self->failed) {
        log_line(self, "Nothing could be left in %s", self->job->folder);
    }
    if (self->cannot_draw.message[0]) {
        log_line(self, "%s", self->cannot_draw.message);
    }
}

const html_glass *trial_html(trial *self)
{
    const glass_design design = session_design(self->session);

    if (!self->job->html || self->html_is_done || self->may_update) {
        return NULL;
    }
    if (!self->html.out &&
        !html_glass_open(&self->html, self->job->html, self->job->number, &design)) {
        self->html_is_done = true; /* out of memory */
        return NULL;
    }
    return &self->html;
}

void show_beside(trial *self, const char *heading, const screen *expected,
                 const shown_screen *actual)
{
    const html_glass *const html = trial_html(self);

    if (html) {
        html_element(html->out, "h3", heading);
        html_screens_beside(html, expected, "expected", actual);
    }
}

static const draw_module *drawing_module(trial *self)
{
    return load_draw_module("A picture of the failure", &self->cannot_draw);
}

void leave_glass_picture(trial *self, const chip_status *expected, const chip_status *actual)
{
    const draw_module *const draw = drawing_module(self);
    const glass_design design = session_design(self->session);
    outfile *const out = draw ? open_artifact(self, ARTIFACT_GLASS) : NULL;

    if (out && !draw->save_comparison(&design, expected, actual, out, NULL)) {
        drop_last_artifact(self, ARTIFACT_GLASS); /* out of memory, in Cairo */
    }
}

void leave_waveform_picture(trial *self, const divergence *signals)
{
    const draw_module *const draw = drawing_module(self);
    outfile *const out = draw ? open_artifact(self, ARTIFACT_WAVEFORMS) : NULL;

    if (out && !draw->save_waveforms(signals, out, &self->error)) {
        drop_last_artifact(self, ARTIFACT_WAVEFORMS);
    }
}
