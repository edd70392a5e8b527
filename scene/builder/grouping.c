#include "scene/builder/grouping.h"

#include "scene/base/memory.h"

Groups groups_by_key(const uint32_t *keys, size_t count, uint32_t key_count) {
    Groups groups = {.starts = memory_zeroed((size_t)key_count + 1, sizeof(uint32_t)), .count = key_count};
    for (size_t i = 0; i < count; i++)
        if (keys[i] < key_count)
            groups.starts[keys[i]]++;
    for (uint32_t key = 0; key < key_count; key++)
        groups.starts[key + 1] += groups.starts[key];
    groups.members = memory_resize(NULL, groups.starts[key_count], sizeof(uint32_t));
    for (size_t i = count; i-- > 0;)
        if (keys[i] < key_count)
            groups.members[--groups.starts[keys[i]]] = (uint32_t)i;
    return groups;
}

void groups_free(Groups *groups) {
    free(groups->starts);
    free(groups->members);
    *groups = (Groups){0};
}

uint32_t *forest_create(size_t count) {
    uint32_t *forest = memory_resize(NULL, count, sizeof *forest);
    for (size_t i = 0; i < count; i++)
        forest[i] = (uint32_t)i;
    return forest;
}

static uint32_t find_root(uint32_t *forest, uint32_t thing) {
    while (forest[thing] != thing) {
        forest[thing] = forest[forest[thing]];
        thing = forest[thing];
    }
    return thing;
}

/* A parent always comes before its child, which forest_label relies on. */
void forest_join(uint32_t *forest, uint32_t a, uint32_t b) {
    uint32_t root_a = find_root(forest, a);
    uint32_t root_b = find_root(forest, b);
    forest[MAX(root_a, root_b)] = MIN(root_a, root_b);
}

uint32_t forest_label(uint32_t *forest, size_t count) {
    uint32_t sets = 0;
    for (size_t i = 0; i < count; i++)
        forest[i] = forest[i] == i ? sets++ : forest[forest[i]];
    return sets;
}
