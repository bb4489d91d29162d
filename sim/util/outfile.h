/* An output file that appears only once it is whole.
 *
 * It is written with no name, so a failure, a full disk or a signal leaves nothing behind and the
 * old file untouched. A pipe, a device or standard output is written directly. */
#ifndef SIM_UTIL_OUTFILE_H
#define SIM_UTIL_OUTFILE_H

#include <stdio.h>

#include "sim/util/error.h"

typedef struct {
    FILE *file;
    char *path;
    char *beside; /* its name between being finished and being put in place */
    bool direct;
    int problem; /* the errno of the first write that failed */
} outfile;

/* Whether a path, which may be NULL, is "-". */
bool names_standard_output(const char *path);

bool outfile_open(outfile *out, const char *path, segsim_error *error);
void outfile_write(outfile *out, const void *bytes, size_t size);

/* Copies a number of bytes, or with -1 all that are left, from another file. */
void outfile_copy(outfile *out, FILE *from, int64_t size);

/* Fails if this or any earlier write has. */
bool outfile_flush(outfile *out, segsim_error *error);

/* Puts all the files in place or, if one could not be written, none. No signal comes between them.
 */
bool outfile_commit_all(outfile *const files[], size_t count, segsim_error *error);

/* Each closes the file, as outfile_commit_all does. Discarding one that is closed already does
 * nothing. */
bool outfile_commit(outfile *out, segsim_error *error);
void outfile_discard(outfile *out);

#endif
