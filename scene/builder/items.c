#include "scene/builder/build.h"

#include "scene/base/hash_table.h"

/* Positions and scales stay below this, so that sums of them fit a float. */
static const double MAX_MAGNITUDE = 1e36;

static bool keeps_axes(const Affine *map) {
    for (int row = 0; row < 3; row++)
        if ((map->axis[0].at[row] != 0) + (map->axis[1].at[row] != 0) + (map->axis[2].at[row] != 0) > 1)
            return false;
    return true;
}

static Box exact_bounds(const Piece *piece, const Affine *map) {
    Box box = box_empty();
    if (keeps_axes(map)) {
        box = box_add_point(box, affine_vector(map, piece->bounds.min));
        box = box_add_point(box, affine_vector(map, piece->bounds.max));
    } else {
        for (uint32_t i = 0; i < piece->point_count; i++)
            box = box_add_point(box, affine_vector(map, point_vector(piece->points[i])));
    }
    return (Box){vec3_add(box.min, map->origin), vec3_add(box.max, map->origin)};
}

static bool is_painted(const Draft *draft, const DraftPlacement *placed) {
    Material material =
        placed->material == NO_INDEX ? material_default() : draft->materials.items[placed->material];
    return draft->meshes.items[placed->mesh].colors || material.texture != NO_INDEX ||
           material.alpha_mode == ALPHA_MASK;
}

/* Bounds the largest singular value by Gershgorin's circles, which is exact without shear. */
static float greatest_stretch(const Affine *map) {
    double greatest = 0;
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int j = 0; j < 3; j++)
            sum += fabs(vec3_dot(map->axis[i], map->axis[j]));
        greatest = isnan(sum) ? INFINITY : MAX(greatest, sum);
    }
    return (float)(sqrt(greatest) * (1 + 1e-6));
}

LooseItem build_item(const Build *build, const Piece *piece, uint32_t placement) {
    const Draft *draft = build->draft;
    const DraftPlacement *placed = &draft->placements.items[placement];
    const Mesh *mesh = piece->mesh;
    Affine map = tree_placement(&build->tree, placed);
    map.origin = affine_point(&map, mesh->origin);
    for (int i = 0; i < 3; i++)
        map.axis[i] = vec3_scale(map.axis[i], 1 / mesh->desc.stretch.at[i]);

    SceneItem item = {.origin = map.origin,
                      .scale = greatest_stretch(&map),
                      .node = build->tree.node_of[placed->node],
                      .material = MIN(placed->material, (uint32_t)draft->materials.count)};
    for (int i = 0; i < 9; i++)
        item.axis[i / 3][i % 3] = (float)map.axis[i / 3].at[i % 3];
    bool blends =
        placed->material != NO_INDEX && draft->materials.items[item.material].alpha_mode == ALPHA_BLEND;
    if (blends && (mesh->translucent || build->translucent_materials[item.material]))
        item.flags |= ITEM_GLASS;
    bool has_triangles = mesh->desc.source->topology == TOPOLOGY_TRIANGLES;
    item.flags |= (has_triangles ? 0 : ITEM_WIRE) | (is_painted(draft, placed) ? ITEM_PAINTED : 0);
    return (LooseItem){item, exact_bounds(piece, &map), placement,
                       has_triangles ? piece->primitive_count : 0};
}

/* Meshes can close one another when they share this: a node, and a place in it. */
static Hash assembly_key(const Build *build, uint32_t placement) {
    const DraftPlacement *placed = &build->draft->placements.items[placement];
    Hash key = {placed->node, 0};
    Affine transform = placed->transform ? *placed->transform : affine_identity();
    HASH_ADD(&key, transform);
    return key;
}

static void close_assemblies(Build *build) {
    size_t count = build->draft->placements.count;
    HashTable assemblies = {0};
    uint32_t *first_of = memory_resize(NULL, count, sizeof *first_of);
    for (uint32_t i = 0; i < count; i++) {
        bool open = build->closures[i].rim != 0;
        first_of[i] = open ? (uint32_t)hash_table_intern(&assemblies, assembly_key(build, i), i) : NO_INDEX;
        if (open && first_of[i] != i)
            build->closures[first_of[i]].rim ^= build->closures[i].rim;
    }
    for (uint32_t i = 0; i < count; i++)
        if (first_of[i] != NO_INDEX)
            build->closures[i].solid = build->closures[first_of[i]].rim == 0;
    free(first_of);
    hash_table_free(&assemblies);
}

static bool is_in_range(const LooseItem *loose) {
    return !box_is_empty(loose->bounds) && loose->item.scale < MAX_MAGNITUDE &&
           vec3_length(loose->item.origin) + vec3_length(loose->bounds.min) + vec3_length(loose->bounds.max) <
               MAX_MAGNITUDE;
}

bool build_gather_items(Build *build, Error *error) {
    for (size_t i = 0; i < build->items.count; i++)
        if (!is_in_range(&build->items.items[i]))
            return error_set(error, ERROR_MALFORMED_MODEL,
                             "node %u has a position or scale beyond %g; check its vertices and transforms",
                             build->tree.nodes[build->items.items[i].item.node].tree_index, MAX_MAGNITUDE);
    close_assemblies(build);
    SceneNode *nodes = build->tree.nodes;
    for (uint32_t i = 0; i < build->tree.count; i++)
        nodes[i].bounds = box_empty();
    uint32_t *owners = memory_resize(NULL, build->items.count, sizeof *owners);
    for (size_t i = 0; i < build->items.count; i++) {
        LooseItem *loose = &build->items.items[i];
        loose->item.flags |= build->closures[loose->placement].solid ? ITEM_SOLID : 0;
        owners[i] = loose->item.node;
        nodes[owners[i]].bounds = box_union(nodes[owners[i]].bounds, loose->bounds);
    }
    build->node_items = groups_by_key(owners, build->items.count, build->tree.count);
    free(owners);
    for (uint32_t i = 0; i <= build->tree.count; i++)
        nodes[i].first_item = build->node_items.starts[i];
    for (uint32_t i = build->tree.count - 1; i > 0; i--)
        nodes[nodes[i].parent].bounds = box_union(nodes[nodes[i].parent].bounds, nodes[i].bounds);
    return true;
}
