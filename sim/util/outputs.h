/* The files that one command writes. Every output goes through a set, which guards three rules:
 *
 * - No output replaces an input, another output, or a file that is not of its own kind.
 * - That holds whatever paths name the files, and whichever was named first.
 * - The outputs appear together, or not at all. */
#ifndef SIM_UTIL_OUTPUTS_H
#define SIM_UTIL_OUTPUTS_H

#include "sim/util/os.h"
#include "sim/util/outfile.h"

typedef struct {
    const char *name; /* as in "this file is not a VCD" */
    /* Whether the file that is there is of this kind. NULL if no file may be replaced. */
    bool (*recognise)(const char *path);
} file_kind;

/* One is never changed once it is in a list. So another thread may read the list from any of them
 * on, while more are added. */
typedef struct guarded_input {
    struct guarded_input *earlier;
    char *path;
    char *role; /* "an input of the run" */
    os_file_id id;
} guarded_input;

typedef struct {
    outfile out;
    char *path; /* as it was given */
    const file_kind *kind;
    os_file_id id;
    bool identified;
} planned_output;

/* Start from all zeros. */
typedef struct {
    const guarded_input *outer_inputs; /* those of another set, which are protected too; or NULL */
    guarded_input *inputs;             /* the latest first */
    planned_output **outputs;
    size_t output_count, output_capacity;
} output_set;

/* Notes a file that must stay as it is. `path` may be NULL. Fails if it is one of the outputs. */
bool outputs_protect(output_set *set, const char *path, const char *role, segsim_error *error);

/* Fails if a path is a protected file, or one of the outputs. */
bool outputs_check_unused(const output_set *set, const char *path, segsim_error *error);

/* The same, and also if a file of another kind is there. An empty file may always be replaced. */
bool outputs_check(const output_set *set, const char *path, const file_kind *kind,
                   segsim_error *error);

/* Checks a path, and opens a file for it, which belongs to the set. NULL if either fails. */
outfile *outputs_open(output_set *set, const char *path, const file_kind *kind,
                      segsim_error *error);

/* The output that this path names, or NULL. */
planned_output *outputs_find(const output_set *set, const char *path);

/* Discards the outputs that were opened after the first `count`. */
void outputs_keep_first(output_set *set, size_t count);

/* Puts every output in place, and leaves the set with none. */
bool outputs_commit(output_set *set, segsim_error *error);

/* Discards what has not been committed. */
void outputs_free(output_set *set);

/* For a `recognise`: whether a file begins with these bytes. */
bool file_starts_with(const char *path, const char *start);

#endif
