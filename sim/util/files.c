#include "sim/util/files.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"
#include "sim/util/paths.h"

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

static char *read_rest(FILE *file, size_t limit, size_t *size)
{
    char *bytes = NULL;

    *size = 0;
    const int problem = read_to_end(file, limit, &bytes, size);
    if (problem != 0 || !bytes) {
        free(bytes);
        errno = problem;
        return NULL;
    }
    bytes[*size] = '\0';
    return bytes;
}

char *read_open_file(FILE *file, size_t limit, size_t *size)
{
    rewind(file);
    return read_rest(file, limit, size);
}

char *read_whole_file(const char *path, size_t limit, size_t *size, segsim_error *error)
{
    *size = 0;
    FILE *const file = os_open_file(path, OS_READ);
    char *const bytes = file ? read_rest(file, limit, size) : NULL;
    const int problem = errno;

    if (file) {
        fclose(file);
    }
    if (!bytes && problem == EFBIG) {
        set_error_at(error, path, 0, "the file is over the limit of %zu MiB", limit >> 20);
    } else if (!bytes) {
        set_error_at(error, path, 0, "%s", strerror(problem));
    }
    return bytes;
}

typedef struct {
    char **names;
    size_t count, capacity;
} name_list;

static bool add_name(void *context, const char *name)
{
    name_list *const list = context;

    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) {
        return true;
    }
    if (!GROW(list->names, list->capacity, list->count + 2)) {
        return false;
    }
    list->names[list->count + 1] = NULL;
    list->names[list->count] = strdup(name);
    return list->names[list->count++] != NULL;
}

/* As strcmp, but where the names first differ, the one with more digits comes later. */
static int by_name_and_number(const void *a, const void *b)
{
    const char *first = *(const char *const *)a;
    const char *second = *(const char *const *)b;
    bool in_number = false;

    for (; *first && *first == *second; first++, second++) {
        in_number = isdigit((unsigned char)*first);
    }
    const size_t first_digits = strspn(first, "0123456789");
    const size_t second_digits = strspn(second, "0123456789");
    if (first_digits != second_digits && (in_number || (first_digits && second_digits))) {
        return first_digits < second_digits ? -1 : 1;
    }
    return strcmp(first, second);
}

char **list_folder(const char *path)
{
    name_list list = {.names = calloc(1, sizeof *list.names), .capacity = 1};

    if (!list.names || !os_read_folder(path, add_name, &list)) {
        const int problem = errno;
        free_names(list.names);
        errno = problem;
        return NULL;
    }
    qsort(list.names, list.count, sizeof *list.names, by_name_and_number);
    return list.names;
}

void free_names(char **names)
{
    for (size_t i = 0; names && names[i]; i++) {
        free(names[i]);
    }
    free(names);
}

char *beside_program(const char *path)
{
    char *const program = os_program_path();
    char *const beside = program ? path_beside(program, path) : NULL;

    free(program);
    return beside;
}
