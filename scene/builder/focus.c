/* Finds the bulk of a model by sorting its items into rings round one of them. What lies beyond a wide gap is
 * left out only if it is a few things, small beside the bulk, that a picture of the whole would hardly show.
 */
#include "scene/builder/build.h"

#include "scene/builder/partition.h"

enum {
    RING_COUNT = 48, /* each twice as far out as the one before */
    FEW_ITEMS = 16,
    FEW_PERCENT = 5
};

static const double MIN_GAP = 5;            /* in diagonals of the bulk */
static const double MAX_STRAY_SIZE = 0.25;  /* likewise */
static const double MAX_STRAY_ANGLE = 0.01; /* size over distance */

typedef struct Ring {
    Box bounds;
    double nearest, squared_sizes;
    size_t count;
} Ring;

static Ring ring_join(Ring a, Ring b) {
    return (Ring){box_union(a.bounds, b.bounds), MIN(a.nearest, b.nearest), a.squared_sizes + b.squared_sizes,
                  a.count + b.count};
}

static double box_distance(Box a, Box b) {
    Vec3 gap;
    for (int i = 0; i < 3; i++)
        gap.at[i] = MAX(0, MAX(a.min.at[i] - b.max.at[i], b.min.at[i] - a.max.at[i]));
    return vec3_length(gap);
}

static bool are_strays(Ring outer, Ring bulk) {
    double reach = box_diagonal(bulk.bounds);
    double size = sqrt(outer.squared_sizes);
    return outer.count > 0 && reach > 0 && outer.count <= MAX(FEW_ITEMS, bulk.count * FEW_PERCENT / 100) &&
           outer.nearest > MIN_GAP * reach && size <= MAX_STRAY_SIZE * reach &&
           size <= MAX_STRAY_ANGLE * outer.nearest;
}

/* Returns false when nothing is a stray, seen from `seed`. */
static bool find_bulk(const Build *build, Box seed, Box *bulk) {
    const Ring none = {.bounds = box_empty(), .nearest = INFINITY};
    double whole = box_diagonal(build->tree.nodes[0].bounds);
    Ring rings[RING_COUNT];
    for (int i = 0; i < RING_COUNT; i++)
        rings[i] = none;
    for (size_t i = 0; i < build->items.count; i++) {
        Box box = build->items.items[i].bounds;
        double distance = box_distance(box, seed);
        int ring = distance > 0 ? RING_COUNT - 1 + ilogb(distance / whole) : 0;
        ring = CLAMP(ring, 0, RING_COUNT - 1);
        rings[ring] =
            ring_join(rings[ring], (Ring){box, distance, vec3_dot(box_size(box), box_size(box)), 1});
    }
    Ring inner = none;
    for (int last = 0; last < RING_COUNT; last++) {
        inner = ring_join(inner, rings[last]);
        Ring outer = none;
        for (int i = last + 1; i < RING_COUNT; i++)
            outer = ring_join(outer, rings[i]);
        if (are_strays(outer, inner)) {
            *bulk = inner.bounds;
            return true;
        }
    }
    return false;
}

Box build_find_focus(const Build *build) {
    const LooseItem *items = build->items.items;
    Box focus = build->tree.nodes[0].bounds;
    if (build->items.count < 2)
        return focus;
    size_t largest = 0;
    for (size_t i = 1; i < build->items.count; i++)
        if (box_bulk(items[i].bounds) > box_bulk(items[largest].bounds))
            largest = i;
    /* The largest item is in the bulk, unless that is made of many small ones; then the middle one is. */
    if (!find_bulk(build, items[largest].bounds, &focus))
        find_bulk(build, items[build->items.count / 2].bounds, &focus);
    return focus;
}
