#include "scene/demo/glb_plan.h"

#include <string.h>

#include "scene/base/hash_table.h"

typedef struct Planner {
    const Draft *draft;
    GlbPlan plan;
    uint32_t *first_placement; /* by node */
    uint32_t *next_placement;  /* of the same node */
    uint32_t *geometry_of;     /* by the draft's mesh, once it is used as it is */
    HashTable known_meshes;    /* by the hash of their placements */
} Planner;

static uint32_t *new_index_list(Arena *arena, size_t count) {
    return memset(ARENA_NEW(arena, uint32_t, count + 1), 0xff, count * sizeof(uint32_t));
}

/* glTF wants a node's matrix to be a translation, a rotation and a scale. */
static bool has_shear(const Affine *map) {
    for (int i = 0; i < 3; i++)
        if (fabs(vec3_dot(vec3_normalize(map->axis[i]), vec3_normalize(map->axis[(i + 1) % 3]))) > 1e-6)
            return true;
    return false;
}

static size_t corner_count(const DraftMesh *mesh) {
    return draft_mesh_primitives(mesh) * topology_corners(mesh->topology);
}

static const float *moved_vectors(Arena *arena, const float *vectors, size_t count, const Affine *map,
                                  bool unit) {
    float *moved = ARENA_NEW(arena, float, count * 3);
    for (size_t i = 0; i < count; i++) {
        Vec3 vector = affine_point(map, vec3_from_floats(&vectors[i * 3]));
        vector = unit ? vec3_normalize(vector) : vector;
        for (size_t axis = 0; axis < 3; axis++)
            moved[i * 3 + axis] = (float)vector.at[axis];
    }
    return moved;
}

static const uint32_t *reversed_indices(Arena *arena, const DraftMesh *mesh) {
    uint32_t *indices = ARENA_NEW(arena, uint32_t, corner_count(mesh));
    for (size_t i = 0; i < corner_count(mesh); i++) {
        size_t corner = i - i % 3 + (3 - i % 3) % 3;
        indices[i] = mesh->indices ? mesh->indices[corner] : (uint32_t)corner;
    }
    return indices;
}

static DraftMesh moved_mesh(Arena *arena, const DraftMesh *mesh, const Affine *map) {
    DraftMesh moved = *mesh;
    double determinant = affine_determinant(map);
    moved.positions = moved_vectors(arena, mesh->positions, mesh->vertex_count, map, false);
    moved.normals = NULL;
    if (mesh->normals && determinant != 0) {
        Affine for_normals = {0};
        for (int i = 0; i < 3; i++)
            for_normals.axis[i] =
                vec3_scale(vec3_cross(map->axis[(i + 1) % 3], map->axis[(i + 2) % 3]), 1 / determinant);
        moved.normals = moved_vectors(arena, mesh->normals, mesh->vertex_count, &for_normals, true);
    }
    if (determinant < 0 && mesh->topology == TOPOLOGY_TRIANGLES) {
        moved.indices = reversed_indices(arena, mesh);
        moved.index_count = corner_count(mesh);
    }
    return moved;
}

/* `transform` may be NULL. */
static uint32_t use_geometry(Planner *planner, uint32_t mesh, const Affine *transform) {
    GlbPlan *plan = &planner->plan;
    const DraftMesh *source = &planner->draft->meshes.items[mesh];
    uint32_t next = (uint32_t)plan->geometries.count;
    if (transform) {
        ARRAY_PUSH(plan->geometries, moved_mesh(&plan->arena, source, transform));
        return next;
    }
    if (planner->geometry_of[mesh] == NO_INDEX) {
        planner->geometry_of[mesh] = next;
        ARRAY_PUSH(plan->geometries, *source);
    }
    return planner->geometry_of[mesh];
}

/* A leaf with a single placement can take that placement's transform itself, and leave the mesh shared. */
static bool absorb_transform(Planner *planner, uint32_t node) {
    GlbNode *planned = &planner->plan.nodes[node];
    uint32_t first = planner->first_placement[node];
    const Affine *inner = planner->draft->placements.items[first].transform;
    if (!inner || planner->next_placement[first] != NO_INDEX || planned->first_child != NO_INDEX)
        return false;
    Affine both = affine_multiply(&planned->transform, inner);
    if (has_shear(&both) || affine_determinant(&both) == 0)
        return false;
    planned->transform = both;
    return true;
}

static uint32_t add_mesh(Planner *planner, uint32_t node, bool absorbed) {
    GlbPlan *plan = &planner->plan;
    size_t first = plan->primitives.count;
    for (uint32_t i = planner->first_placement[node]; i != NO_INDEX; i = planner->next_placement[i]) {
        const DraftPlacement *placement = &planner->draft->placements.items[i];
        uint32_t geometry = use_geometry(planner, placement->mesh, absorbed ? NULL : placement->transform);
        ARRAY_PUSH(plan->primitives, (GlbPrimitive){geometry, placement->material});
    }
    ARRAY_PUSH(plan->meshes, (GlbMesh){first, plan->primitives.count - first});
    return (uint32_t)plan->meshes.count - 1;
}

static uint32_t share_mesh(Planner *planner, uint32_t node) {
    bool absorbed = absorb_transform(planner, node);
    Hash key = {0};
    for (uint32_t i = planner->first_placement[node]; i != NO_INDEX; i = planner->next_placement[i]) {
        const DraftPlacement *placement = &planner->draft->placements.items[i];
        hash_add(&key, (uint32_t[]){placement->mesh, placement->material}, 2 * sizeof(uint32_t));
        if (placement->transform && !absorbed)
            HASH_ADD(&key, *placement->transform);
    }
    uint64_t mesh = 0;
    if (!hash_table_find(&planner->known_meshes, key, &mesh))
        mesh = hash_table_intern(&planner->known_meshes, key, add_mesh(planner, node, absorbed));
    return (uint32_t)mesh;
}

/* Both lists are built from the back, so that they run in the draft's order. */
static void link_lists(Planner *planner) {
    const Draft *draft = planner->draft;
    GlbNode *nodes = planner->plan.nodes;
    for (size_t i = 0; i < draft->nodes.count; i++) {
        const Affine *transform = draft->nodes.items[i].transform;
        nodes[i] = (GlbNode){transform ? *transform : affine_identity(), NO_INDEX, NO_INDEX, NO_INDEX};
    }
    for (size_t i = draft->nodes.count - 1; i > DRAFT_ROOT; i--) {
        GlbNode *parent = &nodes[draft->nodes.items[i].parent];
        nodes[i].next_sibling = parent->first_child;
        parent->first_child = (uint32_t)i;
    }
    for (size_t i = draft->placements.count; i-- > 0;) {
        const DraftPlacement *placement = &draft->placements.items[i];
        if (corner_count(&draft->meshes.items[placement->mesh]) == 0)
            continue;
        planner->next_placement[i] = planner->first_placement[placement->node];
        planner->first_placement[placement->node] = (uint32_t)i;
    }
}

GlbPlan glb_plan_create(const Draft *draft) {
    Planner planner = {.draft = draft};
    Arena *arena = &planner.plan.arena;
    planner.plan.nodes = ARENA_NEW(arena, GlbNode, draft->nodes.count);
    planner.first_placement = new_index_list(arena, draft->nodes.count);
    planner.next_placement = new_index_list(arena, draft->placements.count);
    planner.geometry_of = new_index_list(arena, draft->meshes.count);
    link_lists(&planner);
    for (uint32_t node = 0; node < draft->nodes.count; node++)
        if (planner.first_placement[node] != NO_INDEX)
            planner.plan.nodes[node].mesh = share_mesh(&planner, node);
    hash_table_free(&planner.known_meshes);
    return planner.plan;
}

void glb_plan_free(GlbPlan *plan) {
    ARRAY_FREE(plan->meshes);
    ARRAY_FREE(plan->primitives);
    ARRAY_FREE(plan->geometries);
    arena_free(&plan->arena);
}
