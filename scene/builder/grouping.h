/* Two ways to gather things that are numbered from 0: by a key, and by joining them pair by pair. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Group g is members[starts[g] .. starts[g + 1]), in rising order. */
typedef struct Groups {
    uint32_t *starts, *members;
    uint32_t count;
} Groups;

/* Things whose key is not below `key_count` are left out. */
Groups groups_by_key(const uint32_t *keys, size_t count, uint32_t key_count);
void groups_free(Groups *groups);

static inline uint32_t groups_size(const Groups *groups, uint32_t group) {
    return groups->starts[group + 1] - groups->starts[group];
}

static inline uint32_t *groups_members(const Groups *groups, uint32_t group) {
    return groups->members + groups->starts[group];
}

/* A union-find forest with each thing on its own, to be freed. */
uint32_t *forest_create(size_t count);
void forest_join(uint32_t *forest, uint32_t a, uint32_t b);
/* Turns the forest into the number of each thing's set, in order of appearance. Returns how many there are.
 */
uint32_t forest_label(uint32_t *forest, size_t count);
