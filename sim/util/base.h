/* Small things that every layer uses: bit fields, growing arrays, embedded files. */
#ifndef SIM_UTIL_BASE_H
#define SIM_UTIL_BASE_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
/* To gcc on Windows, `printf` means Microsoft's dialect, but the build uses MinGW's standard one.
 */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#endif

/* For a function that a healthy run seldom calls, so that its callers are laid out without it. */
#define SELDOM_CALLED __attribute__((cold))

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

/* The place of the lowest bit that is set, in a value other than 0. */
static inline unsigned lowest_bit(uint64_t value)
{
    return (unsigned)__builtin_ctzll(value);
}

static inline unsigned count_bits(uint64_t value)
{
    return (unsigned)__builtin_popcountll(value);
}

/* Eight bytes as a number, with the first in the lowest place on any processor. */
static inline uint64_t load_eight(const void *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* For qsort: negative, zero or positive. */
static inline int compare_numbers(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static inline int64_t min64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* `condition ? a : b` with no branch, for a condition that the processor cannot predict. */
static inline int64_t either(bool condition, int64_t a, int64_t b)
{
    return b ^ ((a ^ b) & -(int64_t)condition);
}

/* How many of `count` times in order, each `stride` bytes on from `first_ps`, lie at or before one.
 */
size_t count_times_until(const int64_t *first_ps, size_t count, size_t stride, int64_t time_ps);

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
