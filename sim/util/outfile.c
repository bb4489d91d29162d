#include "sim/util/outfile.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"

bool outfile_open(outfile *out, const char *path, segsim_error *error)
{
    *out = (outfile){.direct = os_is_stream(path)};
    /* A link stays, and the file that it leads to is replaced. */
    out->path = os_exists(path) && !out->direct ? os_real_path(path) : strdup(path);
    if (out->path) {
        out->file = out->direct ? fopen(path, "abe") : os_create_unnamed(out->path);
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

bool outfile_commit(outfile *out, segsim_error *error)
{
    if (!out->problem && (fflush(out->file) != 0 || ferror(out->file))) {
        out->problem = errno ? errno : EIO;
    }
    if (!out->problem && !out->direct && !os_publish(out->file, out->path)) {
        out->problem = errno;
    }
    const bool whole = out->problem == 0;
    if (!whole) {
        set_error_at(error, out->path, 0, "cannot write: %s", strerror(out->problem));
    }
    outfile_discard(out);
    return whole;
}

void outfile_discard(outfile *out)
{
    if (out->file) {
        fclose(out->file);
    }
    free(out->path);
    *out = (outfile){0};
}
