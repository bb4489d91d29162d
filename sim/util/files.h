/* Whole files, and their paths. */
#ifndef SIM_UTIL_FILES_H
#define SIM_UTIL_FILES_H

#include "sim/util/error.h"

/* Reads a whole file of at most `limit` bytes, and ends it with a NUL. The caller frees it. */
char *read_whole_file(const char *path, size_t limit, size_t *size, segsim_error *error);

/* A path named inside a file, made relative to that file's folder. The caller frees it. */
char *path_beside(const char *file, const char *path);

/* The last part of a path. */
const char *path_file_name(const char *path);

#endif
