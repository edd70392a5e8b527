#include "scene/base/cache.h"
#include "tests/support/suite.h"

static void count_destruction(void *counter) {
    ++*(int *)counter;
}

static bool holds(Cache *cache, uint64_t key) {
    CacheEntry *entry = cache_find(cache, (Hash){key, 0});
    cache_entry_release(entry);
    return entry != NULL;
}

START_TEST(the_least_recently_used_entry_goes_first) {
    int destroyed = 0;
    Cache *cache = cache_create(2500);
    cache_entry_release(cache_add(cache, (Hash){1, 0}, &destroyed, 1000, count_destruction));
    cache_entry_release(cache_add(cache, (Hash){2, 0}, &destroyed, 1000, count_destruction));
    ck_assert(holds(cache, 1));
    cache_entry_release(cache_add(cache, (Hash){3, 0}, &destroyed, 1000, count_destruction));
    ck_assert(holds(cache, 1) && !holds(cache, 2) && holds(cache, 3));
    ck_assert_int_eq(destroyed, 1);
    cache_destroy(cache);
    ck_assert_int_eq(destroyed, 3);
}

START_TEST(a_held_entry_outlives_its_cache) {
    int destroyed = 0;
    Cache *cache = cache_create(2500);
    CacheEntry *kept = cache_add(cache, (Hash){1, 0}, &destroyed, 1000, count_destruction);
    CacheEntry *too_large = cache_add(cache, (Hash){2, 0}, &destroyed, 9000, count_destruction);
    ck_assert(holds(cache, 1) && !holds(cache, 2));
    cache_destroy(cache);
    ck_assert_int_eq(destroyed, 0);
    cache_entry_release(kept);
    cache_entry_release(too_large);
    ck_assert_int_eq(destroyed, 2);
}

Suite *test_suite(void) {
    return SUITE_OF("cache", the_least_recently_used_entry_goes_first, a_held_entry_outlives_its_cache);
}
