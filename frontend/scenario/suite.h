/* Many scenarios: finding them, running them side by side, and reporting on them. */
#ifndef FRONTEND_SCENARIO_SUITE_H
#define FRONTEND_SCENARIO_SUITE_H

#include "frontend/scenario/run.h"
#include "sim/util/os.h"

typedef struct {
    char *path;
    scenario_outcome outcome;
    char *log; /* NULL until it has run */
    os_process worker;
    FILE *pending; /* where the worker writes the log */
} suite_entry;

typedef struct {
    suite_entry *entries; /* in order of path, once it is sharded */
    size_t count, capacity;
} suite;

/* Adds a file, or every scenario under a folder. */
bool suite_add(suite *self, const char *path, segsim_error *error);

/* Sorts the scenarios, and keeps every `total`th, from the one at `index` on. */
void suite_shard(suite *self, size_t index, size_t total);

/* Each runs in a process of its own. Results are printed in order, as they become known. */
bool suite_run(suite *self, const scenario_options *options, size_t jobs, segsim_error *error);

size_t suite_count(const suite *self, scenario_outcome outcome);
void suite_free(suite *self);

/* In junit.c */
bool suite_write_junit(const suite *self, const char *path, segsim_error *error);

#endif
