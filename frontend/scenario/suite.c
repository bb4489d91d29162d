#include "frontend/scenario/suite.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/files.h"
#include "sim/util/paths.h"

static bool add_file(suite *self, const char *path, segsim_error *error)
{
    char *const copy = strdup(path);

    if (!copy || !GROW(self->entries, self->capacity, self->count + 1)) {
        free(copy); /* out of memory */
        return OUT_OF_MEMORY(error);
    }
    self->entries[self->count++] = (suite_entry){.path = copy};
    return true;
}

/* Hidden folders are passed over, and links to folders are not followed. */
static bool add_folder(suite *self, const char *path, segsim_error *error)
{
    char **const names = list_folder(path);
    bool good = names || FAIL_AT(error, path, 0, "%s", strerror(errno));

    for (size_t i = 0; good && names[i]; i++) {
        if (names[i][0] == '.') {
            continue;
        }
        char *const inner = path_in_folder(path, names[i]);
        if (!inner) {
            good = OUT_OF_MEMORY(error);
        } else if (os_path_kind(inner) == OS_FOLDER && !os_is_link(inner)) {
            good = add_folder(self, inner, error);
        } else if (OS_IS_WINDOWS ? text_has_extension(inner, SCENARIO_SUFFIX)
                                 : ends_with(inner, SCENARIO_SUFFIX)) {
            good = add_file(self, inner, error);
        }
        free(inner);
    }
    free_names(names);
    return good;
}

bool suite_add(suite *self, const char *path, segsim_error *error)
{
    const os_file_kind kind = os_path_kind(path);

    if (kind == OS_MISSING) {
        return FAIL_AT(error, path, 0, "%s", strerror(errno));
    }
    return kind == OS_FOLDER ? add_folder(self, path, error) : add_file(self, path, error);
}

static int by_path(const void *a, const void *b)
{
    return strcmp(((const suite_entry *)a)->path, ((const suite_entry *)b)->path);
}

static void sort_without_repeats(suite *self)
{
    size_t kept = 0;

    qsort(self->entries, self->count, sizeof *self->entries, by_path);
    for (size_t i = 0; i < self->count; i++) {
        if (kept > 0 && by_path(&self->entries[kept - 1], &self->entries[i]) == 0) {
            free(self->entries[i].path);
        } else {
            self->entries[kept++] = self->entries[i];
        }
    }
    self->count = kept;
}

/* "boot" for "boot.segsim.json"; in a folder for them all, "FOLDER/tests-boot". */
static char *folder_stem(const char *path, const char *artifacts)
{
    if (artifacts) {
        path += path_root_length(path);
        while (*path == '.' || path_is_separator(*path)) {
            path++;
        }
    }
    const size_t suffix = ends_with(path, SCENARIO_SUFFIX) ? strlen(SCENARIO_SUFFIX) : 0;
    const int length = (int)(strlen(path) - suffix);
    if (!artifacts) {
        return text_allocate("%.*s", length, path);
    }
    char *const stem = text_allocate("%s/%.*s", artifacts, length, path);
    for (size_t i = strlen(artifacts) + 1; stem && stem[i]; i++) {
        if (path_is_separator(stem[i])) {
            stem[i] = '-';
        }
    }
    return stem;
}

static bool folder_is_taken(const suite *self, size_t count, const char *folder)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(self->entries[i].folder, folder) == 0) {
            return true;
        }
    }
    return false;
}

/* "x/y-z" and "x/y/z" have one stem, so the second gets "x-y-z.2.failed". */
bool suite_arrange(suite *self, const char *artifacts, segsim_error *error)
{
    sort_without_repeats(self);
    for (size_t i = 0; i < self->count; i++) {
        char *const stem = folder_stem(self->entries[i].path, artifacts);
        char *folder = stem ? text_allocate("%s.failed", stem) : NULL;
        for (int number = 2; folder && folder_is_taken(self, i, folder); number++) {
            free(folder);
            folder = text_allocate("%s.%d.failed", stem, number);
        }
        free(stem);
        self->entries[i].folder = folder;
        if (!folder) {
            return OUT_OF_MEMORY(error);
        }
    }
    return true;
}

/* A scenario that cannot be read says so when it is run. A pipe can be read only then. */
static bool protect_scenario(const char *path, output_set *outputs, segsim_error *error)
{
    scenario scenario;

    if (os_path_kind(path) != OS_FILE) {
        return true;
    }
    scenario_load(&scenario, path, NULL, NULL);
    const text_line role = line_of("the input of %.200s", path);
    const bool good = outputs_protect(outputs, path, "a scenario", error) &&
                      outputs_protect(outputs, scenario.input, role.text, error);
    scenario_free(&scenario);
    return good;
}

bool suite_protect(const suite *self, output_set *outputs, segsim_error *error)
{
    bool good = true;

    for (size_t i = 0; good && i < self->count; i++) {
        good = protect_scenario(self->entries[i].path, outputs, error);
    }
    return good;
}

void suite_shard(suite *self, size_t index, size_t total)
{
    size_t kept = 0;

    for (size_t i = 0; i < self->count; i++) {
        if (i % total == index) {
            self->entries[kept++] = self->entries[i];
        } else {
            free(self->entries[i].path);
            free(self->entries[i].folder);
        }
    }
    self->count = kept;
}

size_t suite_count(const suite *self, scenario_outcome outcome)
{
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (self->entries[i].outcome == outcome) {
            count++;
        }
    }
    return count;
}

void suite_free(suite *self)
{
    for (size_t i = 0; i < self->count; i++) {
        free(self->entries[i].path);
        free(self->entries[i].folder);
        free(self->entries[i].log);
        free(self->entries[i].html);
    }
    free(self->entries);
}
