#include "frontend/scenario/suite.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LOG_LIMIT = 1 << 20 };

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
    char **const names = os_list_folder(path);
    bool good = names || FAIL_AT(error, path, 0, "%s", strerror(errno));

    for (size_t i = 0; good && names[i]; i++) {
        if (names[i][0] == '.') {
            continue;
        }
        char *const inner =
            text_allocate("%s%s%s", path, ends_with(path, "/") ? "" : "/", names[i]);
        if (!inner) {
            good = OUT_OF_MEMORY(error);
        } else if (os_path_kind(inner) == OS_FOLDER && !os_is_link(inner)) {
            good = add_folder(self, inner, error);
        } else if (ends_with(inner, SCENARIO_SUFFIX)) {
            good = add_file(self, inner, error);
        }
        free(inner);
    }
    os_free_list(names);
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

void suite_shard(suite *self, size_t index, size_t total)
{
    size_t kept = 0;

    sort_without_repeats(self);
    for (size_t i = 0; i < self->count; i++) {
        if (i % total == index) {
            self->entries[kept++] = self->entries[i];
        } else {
            free(self->entries[i].path);
        }
    }
    self->count = kept;
}

typedef struct {
    const suite_entry *entry;
    const scenario_options *options;
} job;

static int do_job(void *context)
{
    const job *const job = context;
    const scenario_outcome outcome =
        scenario_run(job->entry->path, job->options, job->entry->pending);

    return fflush(job->entry->pending) == 0 ? (int)outcome : SCENARIO_BROKEN;
}

static bool start_worker(suite_entry *entry, const scenario_options *options, segsim_error *error)
{
    entry->pending = os_temporary_file();
    if (entry->pending) {
        entry->worker = os_start_function(do_job, &(job){.entry = entry, .options = options});
    }
    return entry->worker > 0 || FAIL(error, "cannot start a scenario: %s", strerror(errno));
}

static bool collect(suite_entry *entry, int status)
{
    const bool ended_well = status != OS_CRASHED && status <= SCENARIO_BROKEN;

    entry->outcome = ended_well ? (scenario_outcome)status : SCENARIO_BROKEN;
    fseek(entry->pending, 0, SEEK_END);
    fputs(ended_well ? "" : "    Its process crashed or was killed.\n", entry->pending);
    const size_t size = (size_t)min64(max64(ftell(entry->pending), 0), LOG_LIMIT);
    rewind(entry->pending);
    entry->log = calloc(size + 1, 1);
    const bool read = entry->log && fread(entry->log, 1, size, entry->pending) == size;
    fclose(entry->pending);
    entry->pending = NULL;
    return read;
}

/* What kept a scenario from running goes to standard error, as any such trouble does. */
static void print_entry(const suite_entry *entry)
{
    static const char *const verdicts[] = {
        [SCENARIO_PASSED] = "ok   ", [SCENARIO_FAILED] = "FAIL ", [SCENARIO_BROKEN] = "ERROR"};
    text_line name;

    name = line_of("%s", entry->path);
    printf("%s %s\n", verdicts[entry->outcome], name.text);
    fflush(stdout);
    fputs(entry->log, entry->outcome == SCENARIO_BROKEN ? stderr : stdout);
}

bool suite_run(suite *self, const scenario_options *options, size_t jobs, segsim_error *error)
{
    size_t started = 0;
    size_t printed = 0;
    size_t running = 0;
    bool good = true;

    while (running > 0 || (good && started < self->count)) {
        if (good && started < self->count && running < jobs) {
            good = start_worker(&self->entries[started++], options, error);
            if (good) {
                running++;
            }
            continue;
        }
        int status;
        const os_process ended = os_wait(OS_ANY_PROCESS, &status);
        if (ended < 0) {
            return FAIL(error, "cannot wait for a scenario: %s", strerror(errno));
        }
        for (size_t i = printed; i < started; i++) {
            if (self->entries[i].worker == ended && self->entries[i].pending) {
                good = (collect(&self->entries[i], status) || OUT_OF_MEMORY(error)) && good;
                running--;
            }
        }
        for (; printed < started && self->entries[printed].log; printed++) {
            print_entry(&self->entries[printed]);
        }
    }
    return good;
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
        free(self->entries[i].log);
    }
    free(self->entries);
}
