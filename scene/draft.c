#include "scene/draft.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/arena.h"
#include "scene/base/buffer.h"
#include "scene/base/hash_table.h"
#include "scene/base/utf8.h"

enum {
    MAX_WARNINGS = 50,
    FLOOD_TEXT_SIZE = 64
};

typedef struct DraftState {
    Error error;
    Arena arena;
    ARRAY(uint32_t) depths;      /* beside the nodes */
    ARRAY(uint32_t) first_twins; /* beside the meshes: the first with the same contents */
    HashTable meshes, materials, warnings;
    char flood[FLOOD_TEXT_SIZE]; /* the warning that stands for all past MAX_WARNINGS */
} DraftState;

Draft *draft_create(const ImportLimits *limits) {
    Draft *draft = memory_zeroed(1, sizeof *draft);
    draft->up = UP_Y;
    draft->metres_per_unit = 1;
    draft->limits = import_limits_resolve(limits ? *limits : (ImportLimits){0});
    draft->state = memory_zeroed(1, sizeof *draft->state);
    ARRAY_PUSH(draft->nodes, (DraftNodeDesc){.parent = NO_INDEX});
    ARRAY_PUSH(draft->state->depths, 0);
    return draft;
}

void draft_destroy(Draft *draft) {
    if (!draft)
        return;
    DraftState *state = draft->state;
    arena_free(&state->arena);
    free(state->depths.items);
    free(state->first_twins.items);
    hash_table_free(&state->meshes);
    hash_table_free(&state->materials);
    hash_table_free(&state->warnings);
    free(state);
    free(draft->nodes.items);
    free(draft->meshes.items);
    free(draft->materials.items);
    free(draft->textures.items);
    free(draft->placements.items);
    free(draft->cameras.items);
    free(draft->lights.items);
    free(draft->warnings.items);
    free(draft);
}

static bool has_failed(const Draft *draft) {
    return draft->state->error.code != ERROR_NONE;
}

bool draft_ok(const Draft *draft, Error *error) {
    if (has_failed(draft) && error)
        *error = draft->state->error;
    return !has_failed(draft);
}

/* Each check_* returns false once the draft has an error, and keeps the first. */
static bool check_valid(Draft *draft, bool valid, const char *fault) {
    if (!valid && !has_failed(draft))
        error_set(&draft->state->error, ERROR_MALFORMED_MODEL, "%s; export the model again", fault);
    return !has_failed(draft);
}

static bool check_limit(Draft *draft, uint64_t amount, uint64_t limit, const char *unit, const char *flag) {
    if (amount > limit && !has_failed(draft))
        error_set(&draft->state->error, ERROR_LIMIT_EXCEEDED,
                  "the model is over the limit of %" PRIu64 " %s; raise it with %s", limit, unit, flag);
    return !has_failed(draft);
}

static bool is_finite(Vec3 v) {
    return isfinite(v.x) && isfinite(v.y) && isfinite(v.z);
}

static bool check_transform(Draft *draft, const Affine *map) {
    bool finite = !map || (is_finite(map->axis[0]) && is_finite(map->axis[1]) && is_finite(map->axis[2]) &&
                           is_finite(map->origin));
    return check_valid(draft, finite, "a transform holds a number that is not finite");
}

static bool check_node(Draft *draft, uint32_t node) {
    return check_valid(draft, node < draft->nodes.count, "something refers to a node that does not exist");
}

static const void *keep(Draft *draft, const void *bytes, size_t size) {
    return bytes ? arena_copy(&draft->state->arena, bytes, size) : NULL;
}

/* A copy in valid UTF-8. */
static const char *keep_text(Draft *draft, const char *text) {
    size_t size = text ? strlen(text) : 0;
    if (!text || utf8_is_valid(text, size))
        return keep(draft, text, size + 1);
    Buffer mended = {0};
    utf8_append_mended(&mended, text, size);
    const char *copy = keep(draft, mended.bytes, mended.size + 1);
    buffer_free(&mended);
    return copy;
}

static bool check_tree_index(Draft *draft, const DraftNodeDesc *node) {
    bool stated = node->tree_index != 0;
    bool like_the_rest = draft->nodes.count == 1 || stated == (draft->nodes.items[1].tree_index != 0);
    return check_valid(draft, like_the_rest && (!stated || node->parent == DRAFT_ROOT),
                       "only some of the nodes bring a tree index") &&
           check_valid(draft, node->tree_index != NO_INDEX, "a tree index is too large");
}

uint32_t draft_add_node(Draft *draft, const DraftNodeDesc *node) {
    if (!check_node(draft, node->parent) || !check_transform(draft, node->transform) ||
        !check_tree_index(draft, node))
        return 0;
    uint32_t depth = draft->state->depths.items[node->parent] + 1;
    if (!check_limit(draft, draft->nodes.count, MIN(draft->limits.nodes, NO_INDEX - 2), "nodes",
                     "--max-nodes") ||
        !check_limit(draft, depth, draft->limits.depth, "levels of nodes", "--max-depth"))
        return 0;
    DraftNodeDesc copy = *node;
    copy.name = keep_text(draft, node->name);
    copy.properties = keep_text(draft, node->properties);
    copy.transform = keep(draft, node->transform, sizeof *node->transform);
    ARRAY_PUSH(draft->nodes, copy);
    ARRAY_PUSH(draft->state->depths, depth);
    return (uint32_t)draft->nodes.count - 1;
}

static bool check_mesh(Draft *draft, const DraftMesh *mesh) {
    bool finite = true;
    for (size_t i = 0; mesh->positions && i < 3 * (size_t)mesh->vertex_count; i++)
        finite &= isfinite(mesh->positions[i]) != 0;
    bool in_range = true;
    for (size_t i = 0; mesh->indices && i < mesh->index_count; i++)
        in_range &= mesh->indices[i] < mesh->vertex_count;
    return check_valid(draft, finite, "a mesh has a position that is not a finite number") &&
           check_valid(draft, in_range, "a mesh has an index past its last vertex") &&
           check_valid(draft, draft_mesh_primitives(mesh) <= INT32_MAX / 3,
                       "a single mesh has more than 715 million primitives");
}

typedef struct Bytes {
    const void *start;
    size_t size;
} Bytes;

/* Returns the first mesh with these contents; a new one is copied, in place. */
static uint32_t intern_mesh(Draft *draft, DraftMesh *mesh) {
    size_t count = mesh->vertex_count;
    Bytes arrays[] = {{mesh->positions, count * 3 * sizeof(float)},
                      {mesh->normals, count * 3 * sizeof(float)},
                      {mesh->uvs, count * 2 * sizeof(float)},
                      {mesh->colors, count * sizeof(Color)},
                      {mesh->indices, mesh->index_count * sizeof(uint32_t)}};
    Hash hash = {mesh->topology, mesh->indices != NULL};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        hash_add(&hash, arrays[i].start, arrays[i].start ? arrays[i].size : 0);
    uint32_t twin = (uint32_t)hash_table_intern(&draft->state->meshes, hash, draft->meshes.count);
    if (twin < draft->meshes.count) {
        *mesh = draft->meshes.items[twin];
        return twin;
    }
    mesh->positions = keep(draft, arrays[0].start, arrays[0].size);
    mesh->normals = keep(draft, arrays[1].start, arrays[1].size);
    mesh->uvs = keep(draft, arrays[2].start, arrays[2].size);
    mesh->colors = keep(draft, arrays[3].start, arrays[3].size);
    mesh->indices = keep(draft, arrays[4].start, arrays[4].size);
    return twin;
}

uint32_t draft_add_mesh(Draft *draft, const DraftMesh *mesh) {
    if (!check_valid(draft, mesh->positions || mesh->vertex_count == 0, "a mesh has no positions") ||
        !check_mesh(draft, mesh))
        return 0;
    DraftMesh copy = *mesh;
    uint32_t twin = intern_mesh(draft, &copy);
    ARRAY_PUSH(draft->state->first_twins, twin);
    ARRAY_PUSH(draft->meshes, copy);
    return (uint32_t)draft->meshes.count - 1;
}

/* fmaxf turns a NaN into 0 too. */
static float clamp_factor(float value, float highest) {
    return fminf(fmaxf(value, 0), highest);
}

uint32_t draft_add_material(Draft *draft, const Material *material) {
    bool known_modes = material->alpha_mode <= ALPHA_BLEND && material->wrap[0] <= WRAP_MIRROR &&
                       material->wrap[1] <= WRAP_MIRROR;
    if (!check_valid(draft, known_modes, "a material has an unknown alpha or wrap mode"))
        return 0;
    Material copy = *material;
    for (int i = 0; i < 4; i++)
        copy.color[i] = clamp_factor(copy.color[i], 1);
    for (int i = 0; i < 3; i++)
        copy.emissive[i] = clamp_factor(copy.emissive[i], 1e6F);
    copy.metallic = clamp_factor(copy.metallic, 1);
    copy.roughness = clamp_factor(copy.roughness, 1);
    copy.alpha_cutoff = clamp_factor(copy.alpha_cutoff, 2);
    uint64_t handle =
        hash_table_intern(&draft->state->materials, hash_of(&copy, sizeof copy), draft->materials.count);
    if (handle == draft->materials.count)
        ARRAY_PUSH(draft->materials, copy);
    return (uint32_t)handle;
}

uint32_t draft_add_texture(Draft *draft, const DraftTexture *texture) {
    if (!check_valid(draft, texture->width && texture->height && texture->pixels, "a texture is empty") ||
        !check_limit(draft, MAX(texture->width, texture->height), draft->limits.texture_size,
                     "pixels along a texture's side", "--max-texture-size"))
        return 0;
    DraftTexture copy = *texture;
    copy.pixels = keep(draft, texture->pixels, (size_t)texture->width * texture->height * sizeof(Color));
    ARRAY_PUSH(draft->textures, copy);
    return (uint32_t)draft->textures.count - 1;
}

void draft_add_camera(Draft *draft, const DraftCamera *camera) {
    const Camera *lens = &camera->camera;
    if (!check_node(draft, camera->node))
        return;
    if (!is_finite(lens->position) || !is_finite(lens->target) || !is_finite(lens->up) ||
        !isfinite(lens->fov) || !isfinite(lens->view_height)) {
        draft_warn(draft, "a camera with a number that is not finite was left out");
        return;
    }
    DraftCamera copy = *camera;
    copy.name = keep_text(draft, camera->name);
    ARRAY_PUSH(draft->cameras, copy);
}

void draft_add_light(Draft *draft, const DraftLight *light) {
    const Light *lamp = &light->light;
    if (!check_node(draft, light->node) ||
        !check_valid(draft, lamp->type <= LIGHT_SPOT, "a light is of an unknown type"))
        return;
    if (is_finite(lamp->position) && is_finite(lamp->direction) && is_finite(vec3_from_floats(lamp->color)) &&
        isfinite(lamp->intensity))
        ARRAY_PUSH(draft->lights, *light);
    else
        draft_warn(draft, "a light with a number that is not finite was left out");
}

void draft_place(Draft *draft, const DraftPlacement *placement) {
    bool known_material = placement->material == NO_INDEX || placement->material < draft->materials.count;
    if (!check_node(draft, placement->node) || !check_transform(draft, placement->transform) ||
        !check_valid(draft, placement->mesh < draft->meshes.count,
                     "a node shows a mesh that does not exist") ||
        !check_valid(draft, known_material, "a mesh has a material that does not exist"))
        return;
    const DraftMesh *mesh = &draft->meshes.items[placement->mesh];
    if (mesh->topology == TOPOLOGY_TRIANGLES)
        draft->triangles += draft_mesh_primitives(mesh);
    if (!check_limit(draft, draft->triangles, draft->limits.triangles, "triangles", "--max-triangles"))
        return;
    DraftPlacement copy = *placement;
    copy.mesh = draft->state->first_twins.items[placement->mesh];
    copy.transform = keep(draft, placement->transform, sizeof *placement->transform);
    ARRAY_PUSH(draft->placements, copy);
}

void draft_warn(Draft *draft, const char *format, ...) {
    DraftState *state = draft->state;
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    size_t before = state->warnings.count;
    if (hash_table_intern(&state->warnings, hash_of(text.bytes, text.size), before) == before) {
        if (before <= MAX_WARNINGS)
            ARRAY_PUSH(draft->warnings, before < MAX_WARNINGS ? keep_text(draft, text.bytes) : state->flood);
        if (before >= MAX_WARNINGS)
            snprintf(state->flood, sizeof state->flood, "and %zu more", before + 1 - MAX_WARNINGS);
    }
    buffer_free(&text);
}
