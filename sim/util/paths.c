#include "sim/util/paths.h"

#include <ctype.h>
#include <string.h>

#include "sim/util/os.h"

bool path_is_separator(char c)
{
    return c == '/' || (OS_IS_WINDOWS && c == '\\');
}

/* Where the next part of a path begins, or else its end. */
static const char *next_part(const char *path)
{
    while (*path && !path_is_separator(*path)) {
        path++;
    }
    return *path ? path + 1 : path;
}

size_t path_root_length(const char *path)
{
    if (OS_IS_WINDOWS && isalpha((unsigned char)path[0]) && path[1] == ':') {
        return path_is_separator(path[2]) ? 3 : 2;
    }
    if (OS_IS_WINDOWS && path_is_separator(path[0]) && path_is_separator(path[1])) {
        const char *const share = next_part(path + 2);
        return (size_t)(next_part(share) - path);
    }
    return path_is_separator(path[0]) ? 1 : 0;
}

const char *path_file_name(const char *path)
{
    const char *const after_root = path + path_root_length(path);
    const char *name = path + strlen(path);

    while (name > after_root && !path_is_separator(name[-1])) {
        name--;
    }
    return name;
}

char *path_beside(const char *file, const char *path)
{
    if (path_root_length(path) > 0) {
        return strdup(path);
    }
    return text_allocate("%.*s%s", (int)(path_file_name(file) - file), file, path);
}

char *path_in_folder(const char *folder, const char *name)
{
    const bool has_separator = folder[0] && path_is_separator(folder[strlen(folder) - 1]);
    return text_allocate("%s%s%s", folder, has_separator ? "" : "/", name);
}
