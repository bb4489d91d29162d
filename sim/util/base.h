/* Small things that every layer uses: bit fields, failure messages, growing arrays. */
#ifndef SIM_UTIL_BASE_H
#define SIM_UTIL_BASE_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/segsim.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

static inline bool bit(uint64_t value, unsigned index)
{
    return (value >> index) & 1;
}

/* Bits `high` down to `low`, as a datasheet writes them. */
static inline uint8_t bits(uint32_t value, unsigned high, unsigned low)
{
    return (uint8_t)((value >> low) & ((2U << (high - low)) - 1));
}

static inline uint64_t bit_mask(unsigned index)
{
    return UINT64_C(1) << index;
}

static inline uint64_t with_bit(uint64_t value, unsigned index, bool set)
{
    return (value & ~bit_mask(index)) | ((uint64_t)set << index);
}

static inline uint8_t reversed_byte(uint8_t byte)
{
    unsigned result = 0;
    for (unsigned i = 0; i < 8; i++) {
        result = result << 1 | bit(byte, i);
    }
    return (uint8_t)result;
}

static inline int64_t min64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* Writes a message, with control characters defused. `error` may be NULL. */
void set_error(segsim_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same behind "FILE:LINE: ". Line 0 leaves the line out. */
void set_error_at(segsim_error *error, const char *file, int64_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* For `return FAIL(...)`. Macros, so that static analysis sees the false. */
#define FAIL(...) (set_error(__VA_ARGS__), false)
#define FAIL_AT(...) (set_error_at(__VA_ARGS__), false)
#define OUT_OF_MEMORY(error) FAIL(error, "out of memory")

/* Adds to a string, and cuts it short where it does not fit. */
void append_text(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);

/* Makes room for `needed` items. `array` is the address of the array's pointer. */
bool grow_array(void *array, size_t *capacity, size_t needed, size_t item_size);
#define GROW(array, capacity, needed) grow_array(&(array), &(capacity), needed, sizeof *(array))

/* A data file compiled into the program. A list of them ends with a NULL name. */
typedef struct {
    const char *name;
    const unsigned char *bytes;
    size_t size;
} embedded_file;

const embedded_file *embedded_find(const embedded_file *list, const char *name);

#endif
