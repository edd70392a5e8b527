/* Eight numbers at once, in the compiler's own vector types. Code on them builds for any processor, and gives
 * the same bits on each. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    LANES = 8
};

/* They may lie anywhere in a plane. A comparison gives Ints, with all bits set in the lanes where it holds.
 */
typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t Ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef uint32_t Words __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

#define LANE_NUMBERS ((Ints){0, 1, 2, 3, 4, 5, 6, 7})

static inline Floats floats_all(float value) {
    return value - (Floats){0};
}

static inline Ints ints_all(int32_t value) {
    return value + (Ints){0};
}

static inline Floats floats_of(Ints ints) {
    return __builtin_convertvector(ints, Floats);
}

/* Rounds towards zero. */
static inline Ints ints_of(Floats floats) {
    return __builtin_convertvector(floats, Ints);
}

static inline Words words_choose(Ints where, Words then, Words otherwise) {
    return (then & (Words)where) | (otherwise & ~(Words)where);
}

static inline Ints ints_choose(Ints where, Ints then, Ints otherwise) {
    return (Ints)words_choose(where, (Words)then, (Words)otherwise);
}

static inline Ints ints_abs(Ints value) {
    return (value ^ value >> 31) - (value >> 31);
}

static inline Floats floats_choose(Ints where, Floats then, Floats otherwise) {
    return (Floats)words_choose(where, (Words)then, (Words)otherwise);
}

/* Both give `b` where either is NaN. */
static inline Floats floats_min(Floats a, Floats b) {
    return floats_choose(a < b, a, b);
}

static inline Floats floats_max(Floats a, Floats b) {
    return floats_choose(a > b, a, b);
}

static inline Floats floats_clamp(Floats value, float low, float high) {
    return floats_min(floats_max(value, floats_all(low)), floats_all(high));
}

static inline Floats floats_abs(Floats value) {
    return (Floats)((Ints)value & INT32_MAX);
}

/* `value`, negated where `sign` is negative. */
static inline Floats floats_turn(Floats value, Floats sign) {
    return (Floats)((Ints)value ^ ((Ints)sign & INT32_MIN));
}

static inline Floats floats_sqrt(Floats value) {
#pragma GCC unroll 1 /* left as a loop, it becomes one instruction */
    for (int i = 0; i < LANES; i++)
        value[i] = sqrtf(value[i]);
    return value;
}

/* Of numbers that are not negative. */
static inline Ints floats_ceil(Floats value) {
    Ints whole = ints_of(value);
    return whole - (floats_of(whole) < value);
}

static inline bool lanes_any(Ints where) {
    typedef uint64_t Pairs __attribute__((vector_size(4 * LANES)));
    Pairs pairs = (Pairs)where;
    pairs |= __builtin_shufflevector(pairs, pairs, 2, 3, 0, 1);
    return (pairs[0] | pairs[1]) != 0;
}
