#include "scene/index_set.h"

#include "scene/base/memory.h"

static int compare_ranges(const void *left, const void *right) {
    uint32_t a = ((const IndexRange *)left)->first;
    uint32_t b = ((const IndexRange *)right)->first;
    return (a > b) - (a < b);
}

/* Adds a range that starts no earlier than any before it, and returns the new count. */
static size_t append_range(IndexRange *ranges, size_t count, IndexRange range) {
    if (count > 0 && range.first <= (uint64_t)ranges[count - 1].last + 1) {
        ranges[count - 1].last = MAX(ranges[count - 1].last, range.last);
        return count;
    }
    ranges[count] = range;
    return count + 1;
}

static bool is_sorted(const IndexRange *ranges, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (ranges[i].first < ranges[i - 1].first)
            return false;
    return true;
}

IndexSet index_set_from_ranges(IndexRange *ranges, size_t count) {
    if (!is_sorted(ranges, count))
        qsort(ranges, count, sizeof *ranges, compare_ranges);
    size_t merged = 0;
    for (size_t i = 0; i < count; i++)
        merged = append_range(ranges, merged, ranges[i]);
    return (IndexSet){ranges, merged};
}

/* The first range, from `low` on, that does not end before `index`. */
static size_t first_reaching(IndexSet set, size_t low, uint32_t index) {
    for (size_t high = set.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (set.ranges[middle].last < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool index_set_contains(IndexSet set, uint32_t index) {
    size_t at = first_reaching(set, 0, index);
    return at < set.count && set.ranges[at].first <= index;
}

bool index_set_meets(IndexSet a, IndexSet b) {
    IndexSet smaller = a.count <= b.count ? a : b;
    IndexSet larger = a.count <= b.count ? b : a;
    for (size_t i = 0, at = 0; i < smaller.count; i++) {
        at = first_reaching(larger, at, smaller.ranges[i].first);
        if (at == larger.count)
            return false;
        if (larger.ranges[at].first <= smaller.ranges[i].last)
            return true;
    }
    return false;
}

uint64_t index_set_size(IndexSet set) {
    uint64_t size = 0;
    for (size_t i = 0; i < set.count; i++)
        size += (uint64_t)set.ranges[i].last - set.ranges[i].first + 1;
    return size;
}

IndexSet index_set_union(IndexSet a, IndexSet b, Arena *arena) {
    IndexRange *ranges = ARENA_NEW(arena, IndexRange, a.count + b.count);
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        bool from_a = j == b.count || (i < a.count && a.ranges[i].first <= b.ranges[j].first);
        count = append_range(ranges, count, from_a ? a.ranges[i++] : b.ranges[j++]);
    }
    return (IndexSet){ranges, count};
}

IndexSet index_set_subtract(IndexSet a, IndexSet b, Arena *arena) {
    IndexRange *ranges = ARENA_NEW(arena, IndexRange, a.count + b.count);
    size_t count = 0;
    for (size_t i = 0, next = 0; i < a.count; i++) {
        uint64_t first = a.ranges[i].first;
        uint32_t last = a.ranges[i].last;
        next = first_reaching(b, next, a.ranges[i].first);
        for (size_t j = next; j < b.count && b.ranges[j].first <= last; j++) {
            if (b.ranges[j].first > first)
                ranges[count++] = (IndexRange){(uint32_t)first, b.ranges[j].first - 1};
            first = (uint64_t)b.ranges[j].last + 1;
        }
        if (first <= last)
            ranges[count++] = (IndexRange){(uint32_t)first, last};
    }
    return (IndexSet){ranges, count};
}
