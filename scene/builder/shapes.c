#include "scene/builder/shapes.h"

#include "scene/base/hash_table.h"

enum {
    MIN_STRETCHED_TRIANGLES = 13, /* fewer get no levels */
    MAX_STRETCHED_TRIANGLES = 2048,
    MAX_REPEATED_TRIANGLES = 1 << 17, /* in all the copies of a scene's meshes */
    MAX_HALVINGS = 12
};

typedef struct Planner {
    Shapes shapes;
    HashTable known;
    bool *placed; /* for each of the draft's meshes */
    size_t repeated_triangles;
} Planner;

static Vec3 rough_proportions(const Affine *map) {
    Vec3 lengths = vec3(vec3_length(map->axis[0]), vec3_length(map->axis[1]), vec3_length(map->axis[2]));
    double longest = fmax(lengths.x, fmax(lengths.y, lengths.z));
    Vec3 proportions = vec3(1, 1, 1);
    for (int i = 0; i < 3; i++)
        for (int step = 0; step < MAX_HALVINGS && lengths.at[i] < longest * proportions.at[i] * M_SQRT1_2;
             step++)
            proportions.at[i] /= 2;
    return proportions;
}

static Hash shape_key(uint32_t mesh, Vec3 stretch) {
    const double key[] = {mesh, stretch.x, stretch.y, stretch.z};
    return hash_of(key, sizeof key);
}

static uint32_t find_shape(Planner *planner, uint32_t mesh, MeshDesc desc) {
    uint64_t shape = 0;
    if (hash_table_find(&planner->known, shape_key(mesh, desc.stretch), &shape))
        return (uint32_t)shape;
    if (planner->placed[mesh] && planner->repeated_triangles > MAX_REPEATED_TRIANGLES)
        desc.stretch = vec3(1, 1, 1);
    shape = hash_table_intern(&planner->known, shape_key(mesh, desc.stretch), planner->shapes.meshes.count);
    if (shape == planner->shapes.meshes.count) {
        ARRAY_PUSH(planner->shapes.meshes, desc);
        planner->repeated_triangles += planner->placed[mesh] ? draft_mesh_primitives(desc.source) : 0;
        planner->placed[mesh] = true;
    }
    return (uint32_t)shape;
}

static uint32_t plan_placement(Planner *planner, const Draft *draft, const Tree *tree,
                               const DraftPlacement *placement) {
    MeshDesc desc = {.source = &draft->meshes.items[placement->mesh], .stretch = vec3(1, 1, 1)};
    size_t primitives = draft_mesh_primitives(desc.source);
    if (primitives == 0)
        return NO_INDEX;
    bool textured =
        placement->material != NO_INDEX && draft->materials.items[placement->material].texture != NO_INDEX;
    if (desc.source->topology == TOPOLOGY_TRIANGLES && !textured && primitives >= MIN_STRETCHED_TRIANGLES &&
        primitives <= MAX_STRETCHED_TRIANGLES) {
        Affine map = tree_placement(tree, placement);
        desc.stretch = rough_proportions(&map);
    }
    uint32_t shape = find_shape(planner, placement->mesh, desc);
    planner->shapes.meshes.items[shape].keep_uvs |= textured;
    return shape;
}

Shapes shapes_plan(const Draft *draft, const Tree *tree) {
    Planner planner = {.placed = memory_zeroed(draft->meshes.count, sizeof(bool))};
    ARRAY_RESERVE(planner.shapes.meshes, draft->meshes.count);
    size_t count = draft->placements.count;
    uint32_t *shape_of = memory_resize(NULL, count, sizeof *shape_of);
    for (size_t i = 0; i < count; i++)
        shape_of[i] = plan_placement(&planner, draft, tree, &draft->placements.items[i]);
    planner.shapes.placements = groups_by_key(shape_of, count, (uint32_t)planner.shapes.meshes.count);
    free(shape_of);
    free(planner.placed);
    hash_table_free(&planner.known);
    return planner.shapes;
}

void shapes_free(Shapes *shapes) {
    free(shapes->meshes.items);
    groups_free(&shapes->placements);
}
