#include "sim/util/error.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { PATH_SHOWN = 240 }; /* bytes */

void set_error(segsim_error *error, const char *format, ...)
{
    va_list arguments;

    if (!error) {
        return;
    }
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    text_sanitize(error->message);
}

void set_error_at(segsim_error *error, const char *file, int64_t line, const char *format, ...)
{
    char cause[SEGSIM_MESSAGE_SIZE];
    const char *omitted = "";
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (strlen(file) > PATH_SHOWN) {
        file += strlen(file) - PATH_SHOWN;
        omitted = "...";
    }
    if (line > 0) {
        set_error(error, "%s%s:%" PRId64 ": %s", omitted, file, line, cause);
    } else {
        set_error(error, "%s%s: %s", omitted, file, cause);
    }
}
