#include "sim/util/outputs.h"

#include <stdlib.h>
#include <string.h>

/* Standard output is not identified, since os_identify takes "-" for standard input. */
static bool identify_output(const char *path, os_file_id *id)
{
    return !names_standard_output(path) && os_identify(path, id);
}

static planned_output *find_output(const output_set *set, const os_file_id *id)
{
    for (size_t i = 0; i < set->output_count; i++) {
        if (set->outputs[i]->identified && os_same_id(&set->outputs[i]->id, id)) {
            return set->outputs[i];
        }
    }
    return NULL;
}

planned_output *outputs_find(const output_set *set, const char *path)
{
    os_file_id id;
    return identify_output(path, &id) ? find_output(set, &id) : NULL;
}

static bool refuse_input(const char *path, const char *role, segsim_error *error)
{
    return FAIL_AT(error, path, 0, "this is %s; writing to it would lose it", role);
}

bool outputs_protect(output_set *set, const char *path, const char *role, segsim_error *error)
{
    os_file_id id;

    if (!path || !os_identify(path, &id)) {
        return true;
    }
    const planned_output *const output = find_output(set, &id);
    if (output) {
        return refuse_input(output->path, role, error);
    }
    guarded_input *const input = malloc(sizeof *input);
    if (!input) {
        return OUT_OF_MEMORY(error);
    }
    *input = (guarded_input){
        .earlier = set->inputs, .path = strdup(path), .role = strdup(role), .id = id};
    set->inputs = input;
    return (input->path && input->role) || OUT_OF_MEMORY(error);
}

/* If a file is protected twice, this is the first time. NULL if it is not. */
static const guarded_input *find_input(const guarded_input *list, const os_file_id *id)
{
    const guarded_input *found = NULL;

    for (; list; list = list->earlier) {
        if (os_same_id(&list->id, id)) {
            found = list;
        }
    }
    return found;
}

static bool check_redirection(const output_set *set, segsim_error *error)
{
    for (const guarded_input *input = set->inputs; input; input = input->earlier) {
        if (os_is_standard_output(&input->id)) {
            return refuse_input("standard output", input->role, error);
        }
    }
    return true;
}

bool outputs_check_unused(const output_set *set, const char *path, segsim_error *error)
{
    os_file_id id;

    if (names_standard_output(path)) {
        return check_redirection(set, error);
    }
    if (!identify_output(path, &id)) {
        return true;
    }
    if (os_is_standard_output(&id) && !os_is_stream(path)) {
        return FAIL_AT(error, path, 0,
                       "standard output goes to this file too; give each a name of its own");
    }
    if (find_output(set, &id)) {
        return FAIL_AT(error, path, 0,
                       "two outputs would go to this one file; give each a name of its own");
    }
    const guarded_input *input = find_input(set->inputs, &id);
    if (!input) {
        input = find_input(set->outer_inputs, &id);
    }
    return !input || refuse_input(path, input->role, error);
}

bool file_starts_with(const char *path, const char *start)
{
    FILE *const file = os_open_file(path, OS_READ);

    while (file && *start && fgetc(file) == (unsigned char)*start) {
        start++;
    }
    if (file) {
        fclose(file);
    }
    return *start == '\0';
}

static bool holds_something(const char *path)
{
    int64_t size = 1;

    if (os_path_kind(path) != OS_FILE || os_is_stream(path)) {
        return false;
    }
    const int descriptor = os_open(path, true);
    if (descriptor >= 0) {
        os_descriptor_kind(descriptor, &size);
        os_close(descriptor);
    }
    return size > 0;
}

bool outputs_check(const output_set *set, const char *path, const file_kind *kind,
                   segsim_error *error)
{
    if (path[0] == '\0') {
        return FAIL(error, "%s needs a file name", kind->name);
    }
    if (!outputs_check_unused(set, path, error)) {
        return false;
    }
    if (names_standard_output(path) || !holds_something(path)) {
        return true;
    }
    if (!kind->recognise) {
        return FAIL_AT(error, path, 0,
                       "this file exists, and %s replaces none; remove it, or choose another name",
                       kind->name);
    }
    return kind->recognise(path) ||
           FAIL_AT(error, path, 0,
                   "this file is not %s, so it is not replaced; remove it, or choose another name",
                   kind->name);
}

static void free_output(planned_output *output)
{
    outfile_discard(&output->out);
    free(output->path);
    free(output);
}

outfile *outputs_open(output_set *set, const char *path, const file_kind *kind, segsim_error *error)
{
    if (!outputs_check(set, path, kind, error)) {
        return NULL;
    }
    const bool has_room = grow_array(&set->outputs, &set->output_capacity, set->output_count + 1,
                                     sizeof(planned_output *));
    planned_output *const output = has_room ? malloc(sizeof *output) : NULL;
    if (!output) {
        set_error(error, "out of memory");
        return NULL;
    }
    *output = (planned_output){.path = strdup(path), .kind = kind};
    output->identified = identify_output(path, &output->id);
    if (!(output->path || OUT_OF_MEMORY(error)) || !outfile_open(&output->out, path, error)) {
        free_output(output);
        return NULL;
    }
    set->outputs[set->output_count++] = output;
    return &output->out;
}

void outputs_keep_first(output_set *set, size_t count)
{
    while (set->output_count > count) {
        free_output(set->outputs[--set->output_count]);
    }
}

bool outputs_commit(output_set *set, segsim_error *error)
{
    outfile **const files = calloc(set->output_count + 1, sizeof(outfile *));

    if (!files) {
        return OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < set->output_count; i++) {
        files[i] = &set->outputs[i]->out;
    }
    const bool committed = outfile_commit_all(files, set->output_count, error);
    free(files);
    outputs_keep_first(set, 0);
    return committed;
}

void outputs_free(output_set *set)
{
    outputs_keep_first(set, 0);
    while (set->inputs) {
        guarded_input *const input = set->inputs;
        set->inputs = input->earlier;
        free(input->path);
        free(input->role);
        free(input);
    }
    free(set->outputs);
    *set = (output_set){0};
}
