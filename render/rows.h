/* Runs of equal samples in a row of at most 64, as bits of a word. Surfaces come in runs, so most work on a
 * row need be done only once for each. */
#pragma once

#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Bit i is set where the two rows differ in sample i. A sample has four bytes. */
static inline uint64_t row_differences(const void *one, const void *other, int count) {
    const char *a = one;
    const char *b = other;
    uint64_t bits = 0;
    int i = 0;
#ifdef __SSE2__
    for (; i + 4 <= count; i += 4) {
        __m128i same = _mm_cmpeq_epi32(_mm_loadu_si128((const __m128i *)(a + 4 * i)),
                                       _mm_loadu_si128((const __m128i *)(b + 4 * i)));
        bits |= (uint64_t)(_mm_movemask_ps(_mm_castsi128_ps(same)) ^ 15) << i;
    }
#endif
    for (; i < count; i++)
        bits |= (uint64_t)(memcmp(a + 4 * i, b + 4 * i, 4) != 0) << i;
    return bits;
}

/* Bit i is set where a run starts at sample i. */
static inline uint64_t row_run_starts(const void *row, int count) {
    return row_differences(row, (const char *)row + 4, count - 1) << 1 | 1;
}

/* Where the run that starts at `x` ends. */
static inline int run_end(uint64_t starts, int x, int count) {
    uint64_t later = starts >> x >> 1;
    return later ? x + 1 + __builtin_ctzll(later) : count;
}
