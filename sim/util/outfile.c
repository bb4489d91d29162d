#include "sim/util/outfile.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"

bool names_standard_output(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

bool outfile_open(outfile *out, const char *path, segsim_error *error)
{
    if (names_standard_output(path)) {
        os_make_binary(stdout);
        *out = (outfile){.file = stdout, .path = strdup("standard output"), .direct = true};
        return out->path || OUT_OF_MEMORY(error);
    }
    *out = (outfile){.direct = os_is_stream(path)};
    /* A link stays, and the file that it leads to is replaced. */
    out->path = out->direct ? strdup(path) : os_follow_links(path);
    if (out->path) {
        out->file = out->direct ? os_open_file(path, OS_APPEND) : os_create_unnamed(out->path);
    }
    if (!out->file) {
        set_error_at(error, path, 0, "cannot write: %s", strerror(errno));
        outfile_discard(out);
    }
    return out->file != NULL;
}

void outfile_write(outfile *out, const void *bytes, size_t size)
{
    if (!out->problem && fwrite(bytes, 1, size, out->file) != size) {
        out->problem = errno;
    }
}

void outfile_copy(outfile *out, FILE *from, int64_t size)
{
    char block[1 << 15];
    int64_t left = size < 0 ? INT64_MAX : size;

    while (left > 0 && !out->problem && !feof(from) && !ferror(from)) {
        const size_t count = fread(block, 1, (size_t)min64(left, sizeof block), from);
        outfile_write(out, block, count);
        left -= (int64_t)count;
    }
    if (!out->problem && (ferror(from) || (size >= 0 && left > 0))) {
        out->problem = EIO;
    }
}

static bool is_sound(const outfile *out, segsim_error *error)
{
    return out->problem == 0 ||
           FAIL_AT(error, out->path, 0, "cannot write: %s", strerror(out->problem));
}

bool outfile_flush(outfile *out, segsim_error *error)
{
    if (!out->problem && (fflush(out->file) != 0 || ferror(out->file))) {
        out->problem = errno ? errno : EIO;
    }
    return is_sound(out, error);
}

/* Returns an errno. */
static int copy_to_new_file(FILE *from, const char *path)
{
    outfile copy = {.file = os_open_file(path, OS_CREATE)};

    if (!copy.file) {
        return errno;
    }
    rewind(from);
    outfile_copy(&copy, from, -1);
    return fclose(copy.file) == 0 || copy.problem ? copy.problem : errno;
}

/* Leaves only a rename to do. */
static bool name_beside(outfile *out, segsim_error *error)
{
    if (out->direct) {
        return true;
    }
    out->beside = text_allocate("%s.%" PRId64 ".tmp", out->path, os_own_process());
    if (!out->beside) {
        return OUT_OF_MEMORY(error);
    }
    if (!os_give_name(out->file, out->beside)) {
        out->problem = copy_to_new_file(out->file, out->beside);
    }
    if (out->problem == 0 && !os_copy_permissions(out->path, out->beside)) {
        out->problem = errno;
    } else if (out->problem == EEXIST) { /* that file is not ours to remove */
        free(out->beside);
        out->beside = NULL;
    }
    return is_sound(out, error);
}

static bool put_in_place(outfile *out, segsim_error *error)
{
    if (out->beside && !os_replace(out->beside, out->path)) {
        out->problem = errno;
        return is_sound(out, error);
    }
    free(out->beside);
    out->beside = NULL;
    return true;
}

/* All that is likely to fail comes before the first rename. */
bool outfile_commit_all(outfile *const files[], size_t count, segsim_error *error)
{
    bool good = true;

    for (size_t i = 0; good && i < count; i++) {
        good = outfile_flush(files[i], error);
    }
    const os_signal_mask signals = os_hold_signals();
    for (size_t i = 0; good && i < count; i++) {
        good = name_beside(files[i], error);
    }
    for (size_t i = 0; good && i < count; i++) {
        good = put_in_place(files[i], error);
    }
    for (size_t i = 0; i < count; i++) {
        outfile_discard(files[i]);
    }
    os_release_signals(&signals);
    return good;
}

bool outfile_commit(outfile *out, segsim_error *error)
{
    return outfile_commit_all(&out, 1, error);
}

void outfile_discard(outfile *out)
{
    if (out->file && out->file != stdout) {
        fclose(out->file);
    }
    if (out->beside) {
        os_remove(out->beside);
    }
    free(out->beside);
    free(out->path);
    *out = (outfile){0};
}
