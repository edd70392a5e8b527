#include "server/regression/changes.h"

#include <string.h>

#include "api/census.h"

enum {
    SLIGHT_GRAINS = 4,
    MAX_RIVALS = 2000 /* namesakes that are weighed for one part */
};

/* The greatest difference in a run of measures, in grains. */
static double grains_apart(const Marks *a, const Marks *b, Measure first, Measure end) {
    double greatest = 0;
    for (Measure i = first; i < end; i++)
        greatest = fmax(greatest, fabs(a->measures[i] - b->measures[i]));
    return greatest / fmax(a->grain, b->grain);
}

static bool stands_alike(const Marks *a, const Marks *b) {
    return grains_apart(a, b, 0, MEASURE_COUNT) <= 1;
}

static bool has_same_area(const Marks *a, const Marks *b) {
    return grains_apart(a, b, MEASURE_SURFACE, MEASURE_COUNT) <= 1;
}

static Vec3 measured(const Marks *marks, Measure first) {
    return vec3(marks->measures[first], marks->measures[first + 1], marks->measures[first + 2]);
}

/* Parts are sorted by a key and then along a line, which is askew so that rows and grids spread out on it. */
typedef struct Entry {
    uint64_t key;
    double along;
    uint32_t part;
} Entry;

typedef ARRAY(Entry) Entries;

static Entry entry_of(const PartMap *map, uint32_t index, bool by_path) {
    const MappedPart *part = &map->parts[index];
    return (Entry){by_path ? XXH3_64bits_withSeed(part->path, strlen(part->path), part->layer) : part->layer,
                   vec3_dot(measured(&part->marks, MEASURE_CENTER), vec3(0.4472, 0.3141, 0.2387)), index};
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return (a->part > b->part) - (a->part < b->part);
}

static Entries list_entries(const Changes *changes, int side, bool by_path, bool only_single) {
    Entries entries = {0};
    ARRAY_RESERVE(entries, 1);
    for (uint32_t i = 0; i < changes->maps[side]->part_count; i++)
        if (!only_single || changes->partners[side][i] == NO_INDEX)
            ARRAY_PUSH(entries, entry_of(changes->maps[side], i, by_path));
    qsort(entries.items, entries.count, sizeof(Entry), compare_entries);
    return entries;
}

static size_t first_from(const Entries *entries, uint64_t key, double along) {
    size_t low = 0;
    for (size_t high = entries->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_entries(&entries->items[middle], &(Entry){key, along, 0}) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t count_key(const Entries *entries, uint64_t key) {
    return first_from(entries, key, INFINITY) - first_from(entries, key, -INFINITY);
}

static void pair(Changes *changes, int side, uint32_t part, uint32_t partner) {
    changes->partners[side][part] = partner;
    changes->partners[!side][partner] = part;
}

static const Marks *marks_of(const Changes *changes, int side, uint32_t part) {
    return &changes->maps[side]->parts[part].marks;
}

/* Pairs the single parts that have the same place and shape. */
static void pair_unmoved(Changes *changes, bool by_path, bool by_look) {
    Entries before = list_entries(changes, BEFORE, by_path, true);
    Entries after = list_entries(changes, AFTER, by_path, true);
    for (const Entry *entry = before.items; entry < before.items + before.count; entry++) {
        const Marks *marks = marks_of(changes, BEFORE, entry->part);
        size_t end = first_from(&after, entry->key, entry->along + 2 * marks->grain);
        uint32_t best = NO_INDEX;
        for (size_t i = first_from(&after, entry->key, entry->along - 2 * marks->grain); i < end; i++) {
            const Marks *other = marks_of(changes, AFTER, after.items[i].part);
            if (changes->partners[AFTER][after.items[i].part] != NO_INDEX || !stands_alike(marks, other) ||
                (by_look && marks->look != other->look))
                continue;
            best = after.items[i].part;
            if (marks->mesh == other->mesh)
                break;
        }
        if (best != NO_INDEX)
            pair(changes, BEFORE, entry->part, best);
    }
    free(before.items);
    free(after.items);
}

/* How unlike two namesakes are. Infinite when neither their area nor their place says that they are one part.
 */
static double estrangement(const Marks *a, const Marks *b) {
    double distance = vec3_length(vec3_sub(measured(a, MEASURE_CENTER), measured(b, MEASURE_CENTER)));
    double size = vec3_length(vec3_add(measured(a, MEASURE_BELOW), measured(a, MEASURE_ABOVE)));
    if (!has_same_area(a, b) && (distance > size / 2 || a->look != b->look))
        return INFINITY;
    return distance + 4 * fabs(a->measures[MEASURE_SURFACE] - b->measures[MEASURE_SURFACE]) +
           (a->look != b->look ? size : 0);
}

static uint32_t likeliest_partner(const Changes *changes, int side, const Entry *entry,
                                  const Entries *others) {
    size_t middle = first_from(others, entry->key, entry->along);
    size_t first = MAX(first_from(others, entry->key, -INFINITY), middle - MIN(middle, MAX_RIVALS / 2));
    size_t end = MIN(first_from(others, entry->key, INFINITY), first + MAX_RIVALS);
    uint32_t best = NO_INDEX;
    double least = INFINITY;
    for (size_t i = first; i < end; i++) {
        uint32_t other = others->items[i].part;
        double cost = estrangement(marks_of(changes, side, entry->part), marks_of(changes, !side, other));
        if (changes->partners[!side][other] == NO_INDEX && cost < least) {
            least = cost;
            best = other;
        }
    }
    return best;
}

/* Pairs the single parts that share a path. Among namesakes, those of the side that has fewer choose. */
static void pair_by_path(Changes *changes) {
    Entries all[] = {list_entries(changes, BEFORE, true, false), list_entries(changes, AFTER, true, false)};
    Entries single[] = {list_entries(changes, BEFORE, true, true), list_entries(changes, AFTER, true, true)};
    for (int side = BEFORE; side <= AFTER; side++)
        for (const Entry *entry = single[side].items; entry < single[side].items + single[side].count;
             entry++) {
            size_t others = count_key(&single[!side], entry->key);
            if (changes->partners[side][entry->part] != NO_INDEX ||
                others < count_key(&single[side], entry->key))
                continue;
            bool unique = !changes->maps[side]->parts[entry->part].unnamed &&
                          count_key(&all[BEFORE], entry->key) == 1 && count_key(&all[AFTER], entry->key) == 1;
            uint32_t partner =
                unique ? single[!side].items[first_from(&single[!side], entry->key, -INFINITY)].part
                       : likeliest_partner(changes, side, entry, &single[!side]);
            if (partner != NO_INDEX && changes->partners[!side][partner] == NO_INDEX)
                pair(changes, side, entry->part, partner);
        }
    for (int side = BEFORE; side <= AFTER; side++) {
        free(all[side].items);
        free(single[side].items);
    }
}

static size_t tags_below(const PartMap *map, uint32_t tag) {
    size_t low = 0;
    for (size_t high = map->outside_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (map->outside[middle] < tag)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t count_outside(const PartMap *map, const MappedPart *part) {
    uint32_t tag = part_path_tag(part->layer, part->path, strlen(part->path));
    return tags_below(map, tag + 1) - tags_below(map, tag);
}

/* A part that only one map lists may lie outside the other's picture. */
static Change judge_single(const Changes *changes, int side, uint32_t index) {
    const MappedPart *part = &changes->maps[side]->parts[index];
    Change change = {.kind = side == BEFORE ? CHANGE_REMOVED : CHANGE_ADDED, .parts = {NO_INDEX, NO_INDEX}};
    change.parts[side] = index;
    if (count_outside(changes->maps[!side], part) > count_outside(changes->maps[side], part))
        change.kind = CHANGE_MOVED;
    return change;
}

static Change judge_pair(const Changes *changes, uint32_t before, uint32_t after) {
    const Marks *a = marks_of(changes, BEFORE, before);
    const Marks *b = marks_of(changes, AFTER, after);
    double grains = grains_apart(a, b, 0, MEASURE_COUNT);
    Change change = {.kind = has_same_area(a, b) ? CHANGE_MOVED : CHANGE_RESHAPED, .parts = {before, after}};
    if (grains > SLIGHT_GRAINS)
        return change;
    if (a->look != b->look)
        change.kind = CHANGE_RECOLORED;
    else if (grains > 1)
        change.certainty = CERTAINTY_SLIGHT;
    else
        change = (Change){a->mesh != b->mesh ? CHANGE_RESHAPED : CHANGE_NONE, CERTAINTY_DOUBTFUL,
                          .parts = {before, after}};
    return change;
}

Changes changes_find(const PartMap *before, const PartMap *after) {
    Changes changes = {.maps = {before, after}};
    for (int side = BEFORE; side <= AFTER; side++) {
        size_t size = changes.maps[side]->part_count * sizeof(uint32_t);
        changes.partners[side] = memset(memory_resize(NULL, size, 1), 0xff, size);
    }
    pair_unmoved(&changes, true, true);
    pair_unmoved(&changes, false, true); /* exporters that number their nodes rename many when one is added */
    pair_unmoved(&changes, true, false);
    pair_by_path(&changes);
    for (int side = BEFORE; side <= AFTER; side++)
        for (uint32_t i = 0; i < changes.maps[side]->part_count; i++) {
            uint32_t partner = changes.partners[side][i];
            if (side == AFTER && partner != NO_INDEX)
                continue;
            Change change =
                partner == NO_INDEX ? judge_single(&changes, side, i) : judge_pair(&changes, i, partner);
            if (change.kind != CHANGE_NONE)
                ARRAY_PUSH(changes.list, change);
        }
    return changes;
}

void changes_free(Changes *changes) {
    free(changes->list.items);
    free(changes->partners[BEFORE]);
    free(changes->partners[AFTER]);
    *changes = (Changes){0};
}
