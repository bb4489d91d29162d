/* An output file that appears only once it is whole.
 *
 * It is written with no name, so a failure, a full disk or a signal leaves nothing behind and the
 * old file untouched. A pipe or a device is written directly. */
#ifndef SIM_UTIL_OUTFILE_H
#define SIM_UTIL_OUTFILE_H

#include <stdio.h>

#include "sim/util/error.h"

typedef struct {
    FILE *file;
    char *path;
    bool direct;
    int problem; /* the errno of the first write that failed */
} outfile;

bool outfile_open(outfile *out, const char *path, segsim_error *error);
void outfile_write(outfile *out, const void *bytes, size_t size);

/* Each closes the file. Discarding one that is closed already does nothing. */
bool outfile_commit(outfile *out, segsim_error *error);
void outfile_discard(outfile *out);

#endif
