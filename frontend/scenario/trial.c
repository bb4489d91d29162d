#include "frontend/scenario/trial.h"

#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"

static const char *const artifact_names[ARTIFACT_COUNT] = {
    [ARTIFACT_VCD] = "actual.vcd",
    [ARTIFACT_GLASS] = "glass.png",
    [ARTIFACT_WAVEFORMS] = "waveforms.png",
};

static int length_without_suffix(const char *path)
{
    const char *const suffix = strstr(path, SCENARIO_SUFFIX);
    return (int)(suffix && suffix > path ? (size_t)(suffix - path) : strlen(path));
}

/* "boot.failed" beside "boot.segsim.json"; in a folder for them all, "tests-boot.failed". */
static char *name_folder(const char *path, const char *artifacts)
{
    if (!artifacts) {
        return text_allocate("%.*s.failed", length_without_suffix(path), path);
    }
    path += strspn(path, "./");
    char *const folder =
        text_allocate("%s/%.*s.failed", artifacts, length_without_suffix(path), path);
    if (!folder) {
        return NULL; /* out of memory */
    }
    for (char *at = folder + strlen(artifacts) + 1; *at; at++) {
        if (*at == '/') {
            *at = '-';
        }
    }
    return folder;
}

bool trial_start(trial *self, const char *path, const scenario_options *options, FILE *log)
{
    *self = (trial){.options = options,
                    .log = log,
                    .failed_ps = NEVER,
                    .folder = name_folder(path, options->artifacts)};
    for (artifact_id id = 0; id < ARTIFACT_COUNT; id++) {
        self->artifacts[id] =
            self->folder ? text_allocate("%s/%s", self->folder, artifact_names[id]) : NULL;
        if (!self->artifacts[id]) {
            return OUT_OF_MEMORY(&self->error);
        }
    }
    return true;
}

void trial_free(trial *self)
{
    session_destroy(self->session);
    for (artifact_id id = 0; id < ARTIFACT_COUNT; id++) {
        free(self->artifacts[id]);
    }
    free(self->reads);
    free(self->folder);
}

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

session *trial_session(trial *self, const run_options *options, const char *input)
{
    session *const session = session_create(options, &self->error);

    if (session && !session_open(session, &(input_source){.path = input}, NULL)) {
        session_destroy(session);
        return NULL;
    }
    return session;
}

const char *artifact_path(const trial *self, artifact_id id)
{
    if (self->options->artifacts) {
        os_make_folder(self->options->artifacts);
    }
    os_make_folder(self->folder);
    return self->artifacts[id];
}

bool has_artifact(const trial *self, artifact_id id)
{
    return os_exists(self->artifacts[id]);
}

/* What an earlier failure left would mislead. Anything else in the folder is not ours to remove. */
void clear_artifacts(const trial *self)
{
    for (artifact_id id = 0; id < ARTIFACT_COUNT; id++) {
        remove(self->artifacts[id]);
    }
    os_remove_empty_folder(self->folder);
}

void list_artifacts(trial *self)
{
    text_line names = {""};

    for (artifact_id id = 0; id < ARTIFACT_COUNT; id++) {
        if (has_artifact(self, id)) {
            line_add(&names, " %s", artifact_names[id]);
        }
    }
    if (names.text[0]) {
        log_line(self, "Left in %s:%s", self->folder, names.text);
    } else {
        log_line(self, "Nothing could be left in %s", self->folder);
    }
}

static const draw_module *drawing_module(trial *self)
{
    segsim_error cause;

    if (self->cannot_draw) {
        return NULL;
    }
    const draw_module *const draw = load_draw_module("A picture of the failure", &cause);
    if (!draw) {
        self->cannot_draw = true;
        log_line(self, "%s", cause.message);
    }
    return draw;
}

void leave_glass_picture(trial *self, const chip_status *expected, const chip_status *actual)
{
    const draw_module *const draw = drawing_module(self);
    const glass_design design = session_design(self->session);

    if (draw) {
        draw->save_comparison(&design, expected, actual, artifact_path(self, ARTIFACT_GLASS), NULL);
    }
}

void leave_waveform_picture(trial *self, const char *const paths[SIDES], const comparison *result)
{
    const draw_module *const draw = drawing_module(self);

    if (draw) {
        draw->save_waveforms(paths, self->session->device.setup.part, result,
                             artifact_path(self, ARTIFACT_WAVEFORMS), &self->error);
    }
}
