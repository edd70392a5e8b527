#include "scene/base/memory.h"
#include "scene/base/random.h"
#include "scene/index_set.h"
#include "tests/support/suite.h"

/* A set of the 64 indices from `base` on, and the same as bits. */
static IndexSet random_set(Random *random, uint32_t base, Arena *arena, uint64_t *bits) {
    size_t count = random_below(random, 8);
    IndexRange *ranges = ARENA_NEW(arena, IndexRange, count);
    *bits = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t first = random_below(random, 64);
        uint32_t last = first + random_below(random, MIN(12, 64 - first));
        ranges[i] = (IndexRange){base + first, base + last};
        *bits |= UINT64_MAX >> (63 - last) & UINT64_MAX << first;
    }
    return index_set_from_ranges(ranges, count);
}

static bool set_equals(IndexSet set, uint32_t base, uint64_t bits) {
    bool equal = index_set_size(set) == (uint64_t)__builtin_popcountll(bits);
    for (uint32_t i = 0; i < 64; i++)
        equal &= index_set_contains(set, base + i) == (bits >> i & 1);
    for (size_t i = 1; i < set.count; i++)
        equal &= set.ranges[i].first > (uint64_t)set.ranges[i - 1].last + 1;
    return equal;
}

START_TEST(sets_behave_like_bits_at_both_ends_of_the_range) {
    Random random = {1};
    Arena arena = {0};
    for (int round = 0; round < 2000; round++) {
        uint32_t base = round % 2 ? 0 : UINT32_MAX - 63;
        uint64_t in_a = 0;
        uint64_t in_b = 0;
        IndexSet a = random_set(&random, base, &arena, &in_a);
        IndexSet b = random_set(&random, base, &arena, &in_b);
        ck_assert(set_equals(a, base, in_a));
        ck_assert(set_equals(index_set_union(a, b, &arena), base, in_a | in_b));
        ck_assert(set_equals(index_set_subtract(a, b, &arena), base, in_a & ~in_b));
        ck_assert(index_set_meets(a, b) == ((in_a & in_b) != 0));
    }
    arena_free(&arena);
}

Suite *test_suite(void) {
    return SUITE_OF("index set", sets_behave_like_bits_at_both_ends_of_the_range);
}
