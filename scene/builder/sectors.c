/* Sorts items into the sector tree. What is sorted is units: one item, or all those of a compact node, which
 * so stay in one cluster. A unit's id is where its items start in Build.node_items. */
#include "scene/builder/build.h"

#include "scene/builder/partition.h"

enum {
    WANTED_LEAVES = 128, /* as far as these two limits allow */
    MIN_LEAF_ITEMS = 4,
    MAX_LEAF_ITEMS = 256,
    /* Below this depth sectors are cut evenly, so that no layout can go deeper than SECTOR_MAX_DEPTH. */
    MAX_FREE_DEPTH = SECTOR_MAX_DEPTH - 14
};

/* A unit is big in a sector when its diagonal is this share of the sector's. */
static const double BIG_SHARE = 0.4;

typedef struct Pending {
    Run run;
    uint32_t sector, depth;
} Pending;

typedef struct Sorting {
    Build *build;
    uint32_t leaf_items;
    ARRAY(Pending) pending;
    ARRAY(SceneSector) sectors;
    ARRAY(SceneCluster) clusters;
    ARRAY(IndexRange) ranges;
    ARRAY(uint32_t) order; /* the loose item that each final one is */
    ARRAY(uint32_t) item_sectors;
} Sorting;

static const LooseItem *item_at(const Sorting *sorting, size_t position) {
    return &sorting->build->items.items[sorting->order.items[position]];
}

/* The exact box round a span of Build.node_items. */
static Box listed_bounds(const Build *build, uint32_t first, uint32_t count) {
    Box box = box_empty();
    for (uint32_t i = first; i < first + count; i++)
        box = box_union(box, build->items.items[build->node_items.members[i]].bounds);
    return box;
}

static bool is_compact(const Build *build, uint32_t first, uint32_t count) {
    if (count < 2 || count > CLUSTER_MAX_ITEMS)
        return false;
    double largest = 0;
    for (uint32_t i = first; i < first + count; i++)
        largest = fmax(largest, box_diagonal(listed_bounds(build, i, 1)));
    return box_diagonal(listed_bounds(build, first, count)) <= 2 * largest;
}

static Run make_units(const Build *build) {
    Vec3 origin = box_center(build->writer.header.focus);
    Unit *units = memory_resize(NULL, build->items.count, sizeof *units);
    size_t count = 0;
    for (uint32_t node = 0; node < build->tree.count; node++) {
        uint32_t first = build->node_items.starts[node];
        uint32_t own = groups_size(&build->node_items, node);
        uint32_t step = is_compact(build, first, own) ? own : 1;
        for (uint32_t i = first; i < first + own; i += step)
            units[count++] = unit_make(listed_bounds(build, i, step), origin, i, step);
    }
    return run_of(units, count);
}

/* Moves the big units to the front, and returns how many they are. */
static size_t gather_big(Run run) {
    double threshold = BIG_SHARE * box_diagonal(run.bounds);
    size_t big = 0;
    for (size_t i = 0; i < run.count; i++) {
        Unit unit = run.units[i];
        Vec3 size = vec3_sub(vec3_from_floats(unit.max), vec3_from_floats(unit.min));
        if (vec3_dot(size, size) > threshold * threshold) {
            run.units[i] = run.units[big];
            run.units[big++] = unit;
        }
    }
    return big;
}

/* So many children that all leaves end up about equally deep. */
static size_t wanted_children(const Sorting *sorting, Run run) {
    double leaves = 1.5 * (double)run.weight / sorting->leaf_items;
    double levels = ceil(log(leaves) / log(SECTOR_MAX_CHILDREN));
    return (size_t)CLAMP(ceil(pow(leaves, 1 / levels)), 4, SECTOR_MAX_CHILDREN);
}

static bool is_leaf(const Sorting *sorting, Run run) {
    return run.count < 2 || run.weight <= sorting->leaf_items;
}

static size_t split_sector(const Sorting *sorting, const Pending *sector, Run children[SECTOR_MAX_CHILDREN]) {
    Run run = sector->run;
    bool evenly = sector->depth >= MAX_FREE_DEPTH;
    size_t big = evenly ? 0 : gather_big(run);
    size_t count = 1;
    children[0] = run;
    if (big > 0 && big < run.count) {
        children[0] = run_of(run.units, big);
        children[count++] = run_of(run.units + big, run.count - big);
    }
    size_t wanted = evenly ? SECTOR_MAX_CHILDREN : wanted_children(sorting, run) + count - 1;
    while (count < MIN(wanted, SECTOR_MAX_CHILDREN)) {
        Run *heaviest = NULL;
        for (Run *child = children; child < children + count; child++)
            if (!is_leaf(sorting, *child) && (!heaviest || child->weight > heaviest->weight))
                heaviest = child;
        if (!heaviest)
            break;
        Run halves[2];
        (evenly ? run_halve : run_split)(*heaviest, halves);
        *heaviest = halves[0];
        children[count++] = halves[1];
    }
    return count;
}

static void add_children(Sorting *sorting, const Pending *parent) {
    Run children[SECTOR_MAX_CHILDREN];
    uint32_t count = (uint32_t)split_sector(sorting, parent, children);
    uint32_t first = (uint32_t)sorting->sectors.count;
    sorting->sectors.items[parent->sector].children = (Span){first, count};
    for (uint32_t i = count; i-- > 0;) {
        ARRAY_PUSH(sorting->sectors, (SceneSector){.bounds = box_empty(), .parent = parent->sector});
        ARRAY_PUSH(sorting->pending, (Pending){children[i], first + i, parent->depth + 1});
    }
}

/* Makes a set of the ranges from `first` on. */
static Span close_set(Sorting *sorting, size_t first) {
    IndexSet set = index_set_from_ranges(sorting->ranges.items + first, sorting->ranges.count - first);
    sorting->ranges.count = first + set.count;
    return (Span){(uint32_t)first, (uint32_t)set.count};
}

static void repeat_set(Sorting *sorting, Span set) {
    ARRAY_RESERVE(sorting->ranges, sorting->ranges.count + set.count);
    for (uint32_t i = 0; i < set.count; i++)
        sorting->ranges.items[sorting->ranges.count++] = sorting->ranges.items[set.first + i];
}

/* Keeps the items from `first` on in order of falling size. */
static void insert_item(Sorting *sorting, size_t first, uint32_t loose) {
    double bulk = box_bulk(sorting->build->items.items[loose].bounds);
    size_t at = sorting->order.count;
    ARRAY_PUSH(sorting->order, loose);
    for (; at > first && box_bulk(item_at(sorting, at - 1)->bounds) < bulk; at--)
        sorting->order.items[at] = sorting->order.items[at - 1];
    sorting->order.items[at] = loose;
}

static void add_cluster(Sorting *sorting, Run run, uint32_t sector_index) {
    SceneSector *sector = &sorting->sectors.items[sector_index];
    SceneCluster cluster = {.items = {(uint32_t)sorting->order.count, (uint32_t)run.weight}};
    for (const Unit *unit = run.units; unit < run.units + run.count; unit++)
        for (uint32_t i = 0; i < unit->weight; i++)
            insert_item(sorting, cluster.items.first, sorting->build->node_items.members[unit->id + i]);
    size_t first_range = sorting->ranges.count;
    Box bounds = box_empty();
    for (size_t i = cluster.items.first; i < sorting->order.count; i++) {
        const LooseItem *loose = item_at(sorting, i);
        ARRAY_PUSH(sorting->ranges, (IndexRange){loose->item.node, loose->item.node});
        ARRAY_PUSH(sorting->item_sectors, sector_index);
        bounds = box_union(bounds, loose->bounds);
        cluster.flags |= loose->item.flags;
        sector->triangles += loose->triangles;
    }
    cluster.nodes = close_set(sorting, first_range);
    cluster.extent = extent_around(bounds, box_center(sector->bounds));
    sector->flags |= cluster.flags;
    ARRAY_PUSH(sorting->clusters, cluster);
}

static void fill_leaf(Sorting *sorting, const Pending *leaf) {
    SceneSector *sector = &sorting->sectors.items[leaf->sector];
    for (const Unit *unit = leaf->run.units; unit < leaf->run.units + leaf->run.count; unit++)
        sector->bounds = box_union(sector->bounds, listed_bounds(sorting->build, unit->id, unit->weight));
    RunList runs = {0};
    run_divide(leaf->run, CLUSTER_MAX_ITEMS, &runs);
    sector->clusters = (Span){(uint32_t)sorting->clusters.count, (uint32_t)runs.count};
    for (size_t i = 0; i < runs.count; i++)
        add_cluster(sorting, runs.items[i], leaf->sector);
    free(runs.items);
}

/* Its children must be summed up already. */
static void sum_up(Sorting *sorting, SceneSector *sector) {
    size_t first_range = sorting->ranges.count;
    for (uint32_t i = 0; i < sector->clusters.count; i++)
        repeat_set(sorting, sorting->clusters.items[sector->clusters.first + i].nodes);
    for (uint32_t i = 0; i < sector->children.count; i++) {
        const SceneSector *child = &sorting->sectors.items[sector->children.first + i];
        repeat_set(sorting, child->nodes);
        sector->bounds = box_union(sector->bounds, child->bounds);
        sector->triangles += child->triangles;
        sector->flags |= child->flags;
    }
    sector->nodes = close_set(sorting, first_range);
}

static void grow_tree(Sorting *sorting) {
    Run all = make_units(sorting->build);
    ARRAY_RESERVE(sorting->ranges, all.count);
    ARRAY_PUSH(sorting->sectors, (SceneSector){.bounds = box_empty(), .parent = NO_INDEX});
    if (all.count > 0)
        ARRAY_PUSH(sorting->pending, (Pending){.run = all});
    while (sorting->pending.count > 0) {
        Pending next = sorting->pending.items[--sorting->pending.count];
        if (is_leaf(sorting, next.run))
            fill_leaf(sorting, &next);
        else
            add_children(sorting, &next);
    }
    free(all.units);
    for (size_t i = sorting->sectors.count; i-- > 0;)
        sum_up(sorting, &sorting->sectors.items[i]);
}

static void write_items(const Sorting *sorting) {
    Build *build = sorting->build;
    Writer *writer = &build->writer;
    size_t count = sorting->order.count;
    writer_begin(writer, PACK_ITEMS);
    for (size_t i = 0; i < count; i++)
        writer_append(writer, &item_at(sorting, i)->item, sizeof(SceneItem));
    writer_begin(writer, PACK_ITEM_EXTENTS);
    uint32_t *position_of = memory_resize(NULL, count, sizeof *position_of);
    for (size_t i = 0; i < count; i++) {
        Vec3 origin = box_center(sorting->sectors.items[sorting->item_sectors.items[i]].bounds);
        Extent extent = extent_around(item_at(sorting, i)->bounds, origin);
        writer_append(writer, &extent, sizeof extent);
        position_of[sorting->order.items[i]] = (uint32_t)i;
    }
    writer_put(writer, PACK_ITEM_SECTORS, sorting->item_sectors.items, count, sizeof(uint32_t));
    writer_begin(writer, PACK_NODE_ITEMS);
    for (size_t i = 0; i < count; i++)
        writer_append(writer, &position_of[build->node_items.members[i]], sizeof(uint32_t));
    free(position_of);
}

bool build_sectors(Build *build, Error *error) {
    size_t even_share = build->items.count / WANTED_LEAVES;
    Sorting sorting = {.build = build,
                       .leaf_items = (uint32_t)CLAMP(even_share, MIN_LEAF_ITEMS, MAX_LEAF_ITEMS)};
    grow_tree(&sorting);
    write_items(&sorting);
    Writer *writer = &build->writer;
    writer_put(writer, PACK_CLUSTERS, sorting.clusters.items, sorting.clusters.count, sizeof(SceneCluster));
    writer_put(writer, PACK_SECTORS, sorting.sectors.items, sorting.sectors.count, sizeof(SceneSector));
    writer_put(writer, PACK_RANGES, sorting.ranges.items, sorting.ranges.count, sizeof(IndexRange));
    free(sorting.pending.items);
    free(sorting.sectors.items);
    free(sorting.clusters.items);
    free(sorting.ranges.items);
    free(sorting.order.items);
    free(sorting.item_sectors.items);
    return writer_ok(writer, error);
}
