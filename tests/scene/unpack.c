#include "tests/scene/unpack.h"

#include <string.h>

#include "tests/support/shapes.h"

static Triangle unpack_triangle(const PatchData *data, size_t index, const Affine *map) {
    Triangle triangle;
    for (int i = 0; i < 3; i++) {
        uint8_t vertex = data->corners[i][index];
        const int8_t *normal = data->normals[vertex];
        Vec3 position = vec3(data->x[vertex], data->y[vertex], data->z[vertex]);
        triangle.corners[i] = map ? affine_point(map, position) : position;
        triangle.normals[i] = vec3_scale(vec3(normal[0], normal[1], normal[2]), 1.0 / 127);
    }
    return triangle;
}

void unpack_piece(const Scene *scene, uint32_t piece, uint32_t level, const Affine *map,
                  Triangles *triangles) {
    const ScenePiece *stored = &scene->pieces[piece];
    Span patches = stored->levels[MIN(level, stored->level_count - 1)].patches;
    for (uint32_t i = patches.first; i < patches.first + patches.count; i++) {
        PatchData data = scene_patch_data(scene, stored, &scene->patches[i]);
        for (size_t j = 0; j < scene->patches[i].primitive_count; j++)
            ARRAY_PUSH(*triangles, unpack_triangle(&data, j, map));
    }
}

Triangles unpack_node(const Scene *scene, uint32_t node) {
    Triangles triangles = {0};
    Span items = scene_items_of(scene, (IndexRange){node, node});
    for (uint32_t i = items.first; i < items.first + items.count; i++) {
        const SceneItem *item = &scene->items[scene->node_items[i]];
        Affine map = scene_item_transform(item);
        unpack_piece(scene, item->piece, 0, &map, &triangles);
    }
    return triangles;
}

void triangles_add_shape(Triangles *triangles, int kind, int segments, Vec3 size, Vec3 center) {
    Draft *draft = draft_create(NULL);
    shape_add_mesh(draft, kind, segments);
    const DraftMesh *mesh = draft->meshes.items;
    Affine map = affine_from_parts(center, (double[]){0, 0, 0, 1}, size);
    for (size_t first = 0; first < mesh->vertex_count; first += 3) {
        Triangle triangle = {0};
        for (size_t i = 0; i < 3; i++)
            triangle.corners[i] = affine_point(&map, vec3_from_floats(mesh->positions + 3 * (first + i)));
        ARRAY_PUSH(*triangles, triangle);
    }
    draft_destroy(draft);
}

void triangles_place(Draft *draft, uint32_t node, const Triangles *triangles, int times) {
    float *positions = memory_zeroed(9 * triangles->count, sizeof *positions);
    for (size_t i = 0; i < 9 * triangles->count; i++)
        positions[i] = (float)triangles->items[i / 9].corners[i / 3 % 3].at[i % 3];
    uint32_t mesh = draft_add_mesh(
        draft, &(DraftMesh){.vertex_count = 3 * (uint32_t)triangles->count, .positions = positions});
    for (int i = 0; i < times; i++)
        draft_place(draft, &(DraftPlacement){.node = node, .mesh = mesh, .material = NO_INDEX});
    free(positions);
}

const Scene *triangles_build(Triangles *triangles, int times) {
    Draft *draft = draft_create(NULL);
    triangles_place(draft, DRAFT_ROOT, triangles, times);
    ARRAY_FREE(*triangles);
    return shapes_build(draft);
}

Vec3 triangle_facing(const Triangle *triangle) {
    const Vec3 *at = triangle->corners;
    return vec3_normalize(vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0])));
}

double triangles_volume(const Triangles *triangles) {
    double volume = 0;
    for (size_t i = 0; i < triangles->count; i++) {
        const Vec3 *at = triangles->items[i].corners;
        volume += vec3_dot(at[0], vec3_cross(at[1], at[2])) / 6;
    }
    return volume;
}

static double triangle_distance(const Triangle *triangle, Vec3 point) {
    Vec3 normal = triangle_facing(triangle);
    double nearest = INFINITY;
    bool inside = true;
    for (int i = 0; i < 3; i++) {
        Vec3 side = vec3_sub(triangle->corners[(i + 1) % 3], triangle->corners[i]);
        Vec3 offset = vec3_sub(point, triangle->corners[i]);
        double along = vec3_dot(offset, side) / vec3_dot(side, side);
        double distance = vec3_length(vec3_add_scaled(offset, side, along > 0 ? -MIN(along, 1) : 0));
        nearest = MIN(nearest, distance);
        inside &= vec3_dot(vec3_cross(side, offset), normal) > 0;
    }
    return inside ? fabs(vec3_dot(normal, vec3_sub(point, triangle->corners[0]))) : nearest;
}

double triangles_distance(const Triangles *triangles, Vec3 point) {
    double nearest = INFINITY;
    for (size_t i = 0; i < triangles->count; i++)
        nearest = fmin(nearest, triangle_distance(&triangles->items[i], point));
    return nearest;
}

typedef struct Side {
    Vec3 from, to;
} Side;

static int compare_sides(const void *left, const void *right) {
    return memcmp(left, right, sizeof(Side));
}

bool triangles_are_closed(const Triangles *triangles) {
    size_t count = 3 * triangles->count;
    Side *forward = memory_zeroed(count, sizeof *forward);
    Side *backward = memory_zeroed(count, sizeof *backward);
    for (size_t i = 0; i < count; i++) {
        const Vec3 *at = triangles->items[i / 3].corners;
        forward[i] = (Side){at[i % 3], at[(i + 1) % 3]};
        backward[i] = (Side){at[(i + 1) % 3], at[i % 3]};
    }
    qsort(forward, count, sizeof *forward, compare_sides);
    qsort(backward, count, sizeof *backward, compare_sides);
    bool closed = memcmp(forward, backward, count * sizeof *forward) == 0;
    free(forward);
    free(backward);
    return closed;
}
