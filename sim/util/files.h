/* Whole files and folders. */
#ifndef SIM_UTIL_FILES_H
#define SIM_UTIL_FILES_H

#include <stdio.h>

#include "sim/util/error.h"

/* Reads a whole file of at most `limit` bytes, and ends it with a NUL. The caller frees it. */
char *read_whole_file(const char *path, size_t limit, size_t *size, segsim_error *error);

/* The same for an open file, from its start. If that fails, it sets errno. */
char *read_open_file(FILE *file, size_t limit, size_t *size);

/* The names in a folder, with "x2" before "x10", then NULL. If that fails, it sets errno. */
char **list_folder(const char *path);
void free_names(char **names);

/* A path from the folder of the running program. The caller frees it. */
char *beside_program(const char *path);

#endif
