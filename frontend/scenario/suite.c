#include "frontend/scenario/suite.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOG_LIMIT = 1 << 20 };

static bool add_file(suite *self, const char *path, segsim_error *error)
{
    size_t place = self->count;

    while (place > 0 && strcmp(self->entries[place - 1].path, path) > 0) {
        place--;
    }
    if (place > 0 && strcmp(self->entries[place - 1].path, path) == 0) {
        return true;
    }
    char *const copy = strdup(path);
    if (!copy || !GROW(self->entries, self->capacity, self->count + 1)) {
        free(copy);
        return OUT_OF_MEMORY(error);
    }
    memmove(&self->entries[place + 1], &self->entries[place],
            (self->count++ - place) * sizeof *self->entries);
    self->entries[place] = (suite_entry){.path = copy};
    return true;
}

/* Hidden folders are passed over, and links to folders are not followed. */
static bool add_folder(suite *self, const char *path, segsim_error *error)
{
    DIR *const folder = opendir(path);
    bool good = folder || FAIL_AT(error, path, 0, "%s", strerror(errno));

    for (const struct dirent *entry; good && (entry = readdir(folder)) != NULL;) {
        struct stat status;
        char *inner;
        if (asprintf(&inner, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                     entry->d_name) < 0) {
            good = OUT_OF_MEMORY(error);
            break;
        }
        if (entry->d_name[0] != '.' && lstat(inner, &status) == 0) {
            good = S_ISDIR(status.st_mode)
                       ? add_folder(self, inner, error)
                       : !ends_with(inner, SCENARIO_SUFFIX) || add_file(self, inner, error);
        }
        free(inner);
    }
    if (folder) {
        closedir(folder);
    }
    return good;
}

bool suite_add(suite *self, const char *path, segsim_error *error)
{
    struct stat status;

    if (stat(path, &status) != 0) {
        return FAIL_AT(error, path, 0, "%s", strerror(errno));
    }
    return S_ISDIR(status.st_mode) ? add_folder(self, path, error) : add_file(self, path, error);
}

void suite_shard(suite *self, size_t index, size_t total)
{
    size_t kept = 0;

    for (size_t i = 0; i < self->count; i++) {
        if (i % total == index) {
            self->entries[kept++] = self->entries[i];
        } else {
            free(self->entries[i].path);
        }
    }
    self->count = kept;
}

static bool start_worker(suite_entry *entry, const scenario_options *options, segsim_error *error)
{
    entry->pending = tmpfile();
    fflush(stdout);
    entry->worker = entry->pending ? fork() : -1;
    if (entry->worker == 0) {
        const scenario_outcome outcome = scenario_run(entry->path, options, entry->pending);
        exit(fflush(entry->pending) == 0 ? (int)outcome : SCENARIO_BROKEN);
    }
    return entry->worker > 0 || FAIL(error, "cannot start a scenario: %s", strerror(errno));
}

static bool collect(suite_entry *entry, int status)
{
    const bool ended_well = WIFEXITED(status) && WEXITSTATUS(status) <= SCENARIO_BROKEN;

    entry->outcome = ended_well ? (scenario_outcome)WEXITSTATUS(status) : SCENARIO_BROKEN;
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
    static const char *const verdicts[] = {"ok   ", "FAIL ", "ERROR"};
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
            running += good;
            continue;
        }
        int status;
        const pid_t ended = wait(&status);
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
        count += self->entries[i].outcome == outcome;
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
