/* Seeded random numbers (SplitMix64): the same sequence on every machine. Not for secrets. */
#pragma once

#include <stdint.h>

typedef struct Random {
    uint64_t state; /* the seed */
} Random;

static inline uint64_t random_next(Random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* 0 to count - 1. */
static inline uint32_t random_below(Random *random, uint32_t count) {
    return (uint32_t)((random_next(random) >> 32) * count >> 32);
}

static inline double random_between(Random *random, double low, double high) {
    return low + (high - low) * (double)(random_next(random) >> 11) * 0x1p-53;
}
