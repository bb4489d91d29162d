#include "sim/util/base.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/util/text.h"

static void finish_error(segsim_error *error, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);

static void finish_error(segsim_error *error, const char *format, va_list arguments)
{
    const size_t used = strlen(error->message);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    text_sanitize(error->message);
}

void set_error(segsim_error *error, const char *format, ...)
{
    if (error) {
        error->message[0] = '\0';
        va_list arguments;
        va_start(arguments, format);
        finish_error(error, format, arguments);
        va_end(arguments);
    }
}

void set_error_at(segsim_error *error, const char *file, int64_t line, const char *format, ...)
{
    if (!error) {
        return;
    }
    error->message[0] = '\0';
    if (line > 0) {
        snprintf(error->message, sizeof error->message, "%s:%" PRId64 ": ", file, line);
    } else {
        snprintf(error->message, sizeof error->message, "%s: ", file);
    }
    va_list arguments;
    va_start(arguments, format);
    finish_error(error, format, arguments);
    va_end(arguments);
}

void append_text(char *text, size_t size, const char *format, ...)
{
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

bool grow_array(void *array, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed <= *capacity) {
        return true;
    }
    const size_t wanted = needed > 2 * *capacity ? needed + 15 : 2 * *capacity;
    void *items;
    memcpy(&items, array, sizeof items);
    items = wanted > SIZE_MAX / item_size ? NULL : realloc(items, wanted * item_size);
    if (!items) {
        return false;
    }
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}

const embedded_file *embedded_find(const embedded_file *list, const char *name)
{
    for (; list->name; list++) {
        if (strcasecmp(list->name, name) == 0) {
            return list;
        }
    }
    return NULL;
}
