/* The few vector operations that scanning text needs, for AVX2 and for NEON. HAVE_VECTORS is
 * defined where there are any, and a function that uses them must be marked USES_VECTORS. */
#ifndef TRACES_FORMATS_VECTOR_H
#define TRACES_FORMATS_VECTOR_H

#include "sim/util/base.h"

enum { BLOCK_BYTES = 64, MOST_DIGITS = 16 };

/* gcc for Windows does not align the stack for AVX's registers. */
#if defined(__x86_64__) && !defined(_WIN32)

#include <immintrin.h>

#define HAVE_VECTORS
#define USES_VECTORS __attribute__((target("avx2,bmi,bmi2,popcnt")))

static inline bool processor_has_vectors(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2");
}

typedef struct {
    __m256i halves[2];
} text_block;

/* As lowest_bit, but 0 is allowed. */
USES_VECTORS static inline unsigned first_in_mask(uint64_t mask)
{
    return (unsigned)_tzcnt_u64(mask);
}

USES_VECTORS static inline text_block load_block(const char *at)
{
    return (text_block){
        {_mm256_loadu_si256((const void *)at), _mm256_loadu_si256((const void *)(at + 32))}};
}

USES_VECTORS static inline uint64_t half_in_range(__m256i half, char least, char most)
{
    const __m256i above_least = _mm256_sub_epi8(half, _mm256_set1_epi8(least));
    const __m256i limited = _mm256_min_epu8(above_least, _mm256_set1_epi8((char)(most - least)));

    return (uint32_t)_mm256_movemask_epi8(least == most
                                              ? _mm256_cmpeq_epi8(half, _mm256_set1_epi8(least))
                                              : _mm256_cmpeq_epi8(limited, above_least));
}

/* A bit for each byte, the first lowest: whether it is from `least` to `most`. */
USES_VECTORS static inline uint64_t bytes_in_range(const text_block *block, char least, char most)
{
    return half_in_range(block->halves[0], least, most) |
           half_in_range(block->halves[1], least, most) << 32;
}

/* `moves` has the place that each byte of the result comes from, or a negative number for 0. */
USES_VECTORS static inline uint64_t join_digits(const char *at, const int8_t *moves)
{
    const __m128i text = _mm_sub_epi8(_mm_loadu_si128((const void *)at), _mm_set1_epi8('0'));
    const __m128i digits = _mm_shuffle_epi8(text, _mm_loadu_si128((const void *)moves));
    const __m128i twos = _mm_maddubs_epi16(digits, _mm_set1_epi16(1 << 8 | 10));
    const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
    const __m128i eights =
        _mm_madd_epi16(_mm_packus_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000));
    const uint64_t both = (uint64_t)_mm_cvtsi128_si64(eights);

    return (both & UINT32_MAX) * 100000000 + (both >> 32);
}

USES_VECTORS static inline unsigned count_digits(const char *at)
{
    const __m128i text = _mm_sub_epi8(_mm_loadu_si128((const void *)at), _mm_set1_epi8('0'));
    const __m128i is_digit = _mm_cmpeq_epi8(_mm_min_epu8(text, _mm_set1_epi8(9)), text);

    return lowest_bit(~(uint64_t)_mm_movemask_epi8(is_digit));
}

#elif defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__

#include <arm_neon.h>

#define HAVE_VECTORS
#define USES_VECTORS

static inline bool processor_has_vectors(void)
{
    return true;
}

static inline unsigned first_in_mask(uint64_t mask)
{
    return mask ? lowest_bit(mask) : BLOCK_BYTES;
}

/* Byte n is in lane n / 4 of vector n % 4. */
typedef uint8x16x4_t text_block;

static inline text_block load_block(const char *at)
{
    return vld4q_u8((const uint8_t *)at);
}

static inline uint8x16_t lanes_in_range(uint8x16_t lanes, char least, char most)
{
    return vcleq_u8(vsubq_u8(lanes, vdupq_n_u8((uint8_t)least)),
                    vdupq_n_u8((uint8_t)(most - least)));
}

/* The four answers of each lane are shifted into a nibble, and the nibbles are then packed. */
static inline uint64_t bytes_in_range(const text_block *block, char least, char most)
{
    uint8x16_t nibbles = lanes_in_range(block->val[0], least, most);

    for (int i = 1; i < 4; i++) {
        nibbles = vsriq_n_u8(lanes_in_range(block->val[i], least, most), nibbles, 1);
    }
    const uint8x16_t twice = vsriq_n_u8(nibbles, nibbles, 4);
    return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(twice), 4)), 0);
}

static inline uint64_t join_digits(const char *at, const int8_t *moves)
{
    const uint8x16_t text = vsubq_u8(vld1q_u8((const uint8_t *)at), vdupq_n_u8('0'));
    const uint8x16_t digits = vqtbl1q_u8(text, vld1q_u8((const uint8_t *)moves));
    const uint16x8_t twos =
        vpaddlq_u8(vmulq_u8(digits, vreinterpretq_u8_u16(vdupq_n_u16(1 << 8 | 10))));
    const uint32x4_t fours =
        vpaddlq_u16(vmulq_u16(twos, vreinterpretq_u16_u32(vdupq_n_u32(1 << 16 | 100))));
    const uint64x2_t eights = vpaddlq_u32(
        vmulq_u32(fours, vreinterpretq_u32_u64(vdupq_n_u64(UINT64_C(1) << 32 | 10000))));

    return vgetq_lane_u64(eights, 0) * 100000000 + vgetq_lane_u64(eights, 1);
}

static inline unsigned count_digits(const char *at)
{
    const uint8x16_t is_digit = lanes_in_range(vld1q_u8((const uint8_t *)at), '0', '9');
    const uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(is_digit), 4);
    const uint64_t others = ~vget_lane_u64(vreinterpret_u64_u8(nibbles), 0);

    return others ? lowest_bit(others) / 4 : MOST_DIGITS;
}

#endif

#ifdef HAVE_VECTORS

/* Reads up to MOST_DIGITS decimal digits. Returns how many there were. */
USES_VECTORS static inline unsigned read_digits(const char *at, uint64_t *value)
{
    static const int8_t to_the_right[2 * MOST_DIGITS] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                                         -1, -1, -1, -1, -1, 0,  1,  2,  3,  4,  5,
                                                         6,  7,  8,  9,  10, 11, 12, 13, 14, 15};
    const unsigned count = count_digits(at);

    *value = join_digits(at, to_the_right + count);
    return count;
}

#endif

#endif
