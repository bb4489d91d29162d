/* Why a call failed, in a sentence for the user. */
#ifndef SIM_UTIL_ERROR_H
#define SIM_UTIL_ERROR_H

#include "sim/segsim.h"
#include "sim/util/text.h"

/* Writes a message, with control characters replaced. `error` may be NULL. */
void set_error(segsim_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same behind "FILE:LINE: ". Line 0 leaves the line out. A very long path loses its beginning,
 * so that the cause still fits. */
void set_error_at(segsim_error *error, const char *file, int64_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* For `return FAIL(...)`. They are macros, so that static analysis sees the false. */
#define FAIL(...) (set_error(__VA_ARGS__), false)
#define FAIL_AT(...) (set_error_at(__VA_ARGS__), false)
#define OUT_OF_MEMORY(error) FAIL(error, "out of memory")

#endif
