/* Paths as text. On Windows they may have a drive letter, and backslashes as well as slashes. */
#ifndef SIM_UTIL_PATHS_H
#define SIM_UTIL_PATHS_H

#include "sim/util/base.h"

bool path_is_separator(char c);

/* How much of a path is "/", or on Windows "C:\", "C:" or "\\server\share\". 0 if it is relative.
 */
size_t path_root_length(const char *path);

/* The last part of a path. */
const char *path_file_name(const char *path);

/* A path named inside a file, made relative to that file's folder. The caller frees it. */
char *path_beside(const char *file, const char *path);

/* The path of a name in a folder. The caller frees it. */
char *path_in_folder(const char *folder, const char *name);

#endif
