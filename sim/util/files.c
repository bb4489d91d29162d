#include "sim/util/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { READ_SIZE = 1 << 16 };

/* Leaves room for a NUL behind the bytes. Returns an errno. */
static int read_to_end(FILE *file, size_t limit, char **bytes, size_t *size)
{
    size_t capacity = 0;

    do {
        if (!GROW(*bytes, capacity, *size + READ_SIZE)) {
            return ENOMEM;
        }
        *size += fread(*bytes + *size, 1, capacity - *size - 1, file);
        if (ferror(file)) {
            return errno;
        }
        if (*size > limit) {
            return EFBIG;
        }
    } while (!feof(file));
    return 0;
}

char *read_whole_file(const char *path, size_t limit, size_t *size, segsim_error *error)
{
    FILE *const file = fopen(path, "rbe");
    char *bytes = NULL;

    *size = 0;
    if (!file) {
        set_error_at(error, path, 0, "%s", strerror(errno));
        return NULL;
    }
    const int problem = read_to_end(file, limit, &bytes, size);
    fclose(file);
    if (problem == 0 && bytes) {
        bytes[*size] = '\0';
        return bytes;
    }
    if (problem == EFBIG) {
        set_error_at(error, path, 0, "the file is over the limit of %zu MiB", limit >> 20);
    } else {
        set_error_at(error, path, 0, "%s", strerror(problem));
    }
    free(bytes);
    return NULL;
}

char *path_beside(const char *file, const char *path)
{
    if (path[0] == '/') {
        return strdup(path);
    }
    return text_allocate("%.*s%s", (int)(path_file_name(file) - file), file, path);
}

const char *path_file_name(const char *path)
{
    const char *const slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
