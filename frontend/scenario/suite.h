/* Many scenarios: which they are, and what became of each. */
#ifndef FRONTEND_SCENARIO_SUITE_H
#define FRONTEND_SCENARIO_SUITE_H

#include "frontend/scenario/run.h"

typedef struct {
    char *path;
    char *folder; /* where a failure leaves its files */
    scenario_outcome outcome;
    char *log;  /* NULL until it has run */
    char *html; /* the pictures of its failure, or NULL */
} suite_entry;

typedef struct {
    suite_entry *entries;
    size_t count, capacity;
    const char *firmware; /* runs in place of each scenario's own, or NULL */
    bool wants_html;
} suite;

/* Adds a file, or every scenario under a folder. */
bool suite_add(suite *self, const char *path, segsim_error *error);

/* Sorts the scenarios by path, and gives each a folder of its own: beside it, or in `artifacts`
 * unless that is NULL. */
bool suite_arrange(suite *self, const char *artifacts, segsim_error *error);

/* Protects every scenario and its input, so that no other scenario's output replaces them. */
bool suite_protect(const suite *self, output_set *outputs, segsim_error *error);

/* Keeps every `total`th scenario, from the one at `index` on. */
void suite_shard(suite *self, size_t index, size_t total);

size_t suite_count(const suite *self, scenario_outcome outcome);
void suite_free(suite *self);

#endif
