/* 128-bit content hashes (xxHash), for revisions and cache keys. Not for secrets. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <xxhash.h>

typedef struct Hash {
    uint64_t low, high;
} Hash;

/* Folds bytes into a hash, which starts as all zero. Structs must have no unset padding. */
static inline void hash_add(Hash *hash, const void *bytes, size_t size) {
    XXH128_hash_t added = XXH3_128bits(bytes, size);
    uint64_t both[] = {hash->low, hash->high, added.low64, added.high64};
    XXH128_hash_t folded = XXH3_128bits(both, sizeof both);
    *hash = (Hash){folded.low64, folded.high64};
}

#define HASH_ADD(hash, value) hash_add(hash, &(value), sizeof(value))

static inline bool hash_equal(Hash a, Hash b) {
    return a.low == b.low && a.high == b.high;
}
