#include "frontend/scenario/handover.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Each is followed by its path, and then by an input's role or an output's bytes. */
typedef struct {
    const file_kind *kind; /* NULL for an input. A worker has the same addresses */
    size_t path_size, content_size;
} record;

/* A failure shows in the file's error flag. */
static void write_record(FILE *file, const char *path, const file_kind *kind, size_t content_size)
{
    const record header = {
        .kind = kind, .path_size = strlen(path) + 1, .content_size = content_size};

    fwrite(&header, sizeof header, 1, file);
    fwrite(path, header.path_size, 1, file);
}

static bool cannot_write(segsim_error *error)
{
    return FAIL(error, "cannot write a temporary file: %s", strerror(errno));
}

static bool write_output(FILE *file, planned_output *output, segsim_error *error)
{
    FILE *const content = output->out.file;
    outfile copy = {.file = file};

    if (!outfile_flush(&output->out, error)) {
        return false;
    }
    if (output->out.direct) {
        return true; /* it has been written already */
    }
    int64_t size;
    os_descriptor_kind(os_descriptor_of(content), &size);
    write_record(file, output->path, output->kind, (size_t)size);
    rewind(content);
    outfile_copy(&copy, content, -1);
    return copy.problem == 0 || cannot_write(error);
}

bool handover_write(FILE *file, const output_set *outputs, segsim_error *error)
{
    bool good = true;

    for (const guarded_input *input = outputs->inputs; input; input = input->earlier) {
        const size_t size = strlen(input->role) + 1;
        write_record(file, input->path, NULL, size);
        fwrite(input->role, size, 1, file);
    }
    for (size_t i = 0; good && i < outputs->output_count; i++) {
        good = write_output(file, outputs->outputs[i], error);
    }
    return good && ((fflush(file) == 0 && !ferror(file)) || cannot_write(error));
}

/* The caller frees it. */
static char *read_string(FILE *file, size_t size)
{
    char *const text = calloc(size + 1, 1);

    if (text) {
        text[fread(text, 1, size, file)] = '\0';
    }
    return text;
}

static bool has_same_bytes(FILE *earlier, FILE *file, size_t size)
{
    rewind(earlier);
    while (size > 0 && fgetc(earlier) == fgetc(file)) {
        size--;
    }
    return size == 0 && fgetc(earlier) == EOF;
}

static bool read_output(FILE *file, const record *header, const char *path, output_set *outputs,
                        segsim_error *error)
{
    const planned_output *const earlier = outputs_find(outputs, path);

    if (earlier) {
        return has_same_bytes(earlier->out.file, file, header->content_size) ||
               FAIL_AT(error, path, 0,
                       "two scenarios that differ share this golden; give each its own");
    }
    outfile *const out = outputs_open(outputs, path, header->kind, error);
    if (out) {
        outfile_copy(out, file, (int64_t)header->content_size);
    }
    return out != NULL;
}

static bool read_input(FILE *file, const record *header, const char *path, output_set *outputs,
                       segsim_error *error)
{
    char *const role = read_string(file, header->content_size);
    const bool good = role ? outputs_protect(outputs, path, role, error) : OUT_OF_MEMORY(error);

    free(role);
    return good;
}

bool handover_read(FILE *file, output_set *outputs, segsim_error *error)
{
    record header;
    bool good = true;

    rewind(file);
    while (good && fread(&header, sizeof header, 1, file) == 1) {
        char *const path = read_string(file, header.path_size);
        good = path || OUT_OF_MEMORY(error);
        if (good) {
            good = header.kind ? read_output(file, &header, path, outputs, error)
                               : read_input(file, &header, path, outputs, error);
        }
        free(path);
    }
    return good;
}
