#include "render/geometry/primitives.h"

#include "render/geometry/coverage.h"
#include "render/geometry/plot.h"

static const double LINE_TO_POINT_WIDTH = 0.5;
static const Color WHITE = {255, 255, 255, 255};

/* Adds a triangle for the caller to fill, or returns NULL if it cannot show. */
static inline Triangle *admit(const Assembly *assembly, const Projected *projected, const int corners[3],
                              float *nearest) {
    const float z[] = {projected->z[corners[0]], projected->z[corners[1]], projected->z[corners[2]]};
    if (MAX(MAX(z[0], z[1]), z[2]) < assembly->setup.near)
        return NULL;
    Rect rect;
    bool bounded = coverage_bounds(&assembly->setup, projected, corners, &rect);
    if (!assembly->setup.keep_small &&
        !(bounded && coverage_is_open(&assembly->setup, &assembly->sight->pyramid, projected, corners, rect)))
        return NULL;
    *nearest = MAX(MIN(MIN(z[0], z[1]), z[2]), assembly->setup.near);
    return batch_extend(assembly->batch, rect);
}

/* The triangle's own normal, of any length, on the side that the viewer sees. */
static inline Vec3 facing_normal(const Triangle *triangle, bool orthographic) {
    Vec3 first = vertex_position(&triangle->corners[0]);
    Vec3 normal = vec3_cross(vec3_sub(vertex_position(&triangle->corners[1]), first),
                             vec3_sub(vertex_position(&triangle->corners[2]), first));
    return (orthographic ? normal.z : vec3_dot(normal, first)) > 0 ? vec3_scale(normal, -1) : normal;
}

/* Neither winding nor normals can be trusted, so the normal is turned to the side that is seen. */
static inline void set_normal(Vertex *vertex, const float map[3][3], const int8_t stored[4], Vec3 facing) {
    float normal[3];
    for (int k = 0; k < 3; k++)
        normal[k] =
            map[0][k] * (float)stored[0] + map[1][k] * (float)stored[1] + map[2][k] * (float)stored[2];
    float squared = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
    if (!(squared > 1e-20F)) {
        Vec3 own = vec3_normalize(facing);
        for (int k = 0; k < 3; k++)
            normal[k] = (float)own.at[k];
        squared = 1;
    }
    float scale = copysignf(127 / sqrtf(squared), (float)vec3_dot(vec3_from_floats(normal), facing));
    for (int k = 0; k < 3; k++)
        vertex->normal[k] = (int8_t)((int)(normal[k] * scale + 128.5F) - 128);
}

static inline Vertex patch_vertex(const Assembly *assembly, const PatchData *patch,
                                  const Projected *projected, int index, uint32_t reference, float nearest) {
    return (Vertex){.position = {projected->x[index], projected->y[index], projected->z[index]},
                    .nearest = nearest,
                    .lift = assembly->lift,
                    .id = assembly->id,
                    .triangle = reference | assembly->finish,
                    .color = patch->colors ? patch->colors[index] : WHITE,
                    .uv = {patch->uvs ? patch->uvs[index][0] : 0, patch->uvs ? patch->uvs[index][1] : 0}};
}

static void add_patch_triangle(const Assembly *assembly, const PatchData *patch, const Projected *projected,
                               int primitive, uint32_t reference) {
    const int corners[] = {patch->corners[0][primitive] % PATCH_MAX_VERTICES,
                           patch->corners[1][primitive] % PATCH_MAX_VERTICES,
                           patch->corners[2][primitive] % PATCH_MAX_VERTICES};
    float nearest = 0;
    Triangle *triangle = admit(assembly, projected, corners, &nearest);
    if (!triangle)
        return;
    for (int k = 0; k < 3; k++)
        triangle->corners[k] = patch_vertex(assembly, patch, projected, corners[k], reference, nearest);
    Vec3 facing = facing_normal(triangle, assembly->setup.orthographic);
    for (int k = 0; k < 3; k++)
        set_normal(&triangle->corners[k], assembly->normal_map, patch->normals[corners[k]], facing);
    if (assembly->planes)
        batch_clip_last(assembly->batch, assembly->sight, assembly->planes);
}

void assembly_add_triangle(const Assembly *assembly, const Triangle *loose, uint32_t planes) {
    Projected projected;
    for (int k = 0; k < 3; k++) {
        projected.x[k] = loose->corners[k].position[0];
        projected.y[k] = loose->corners[k].position[1];
        projected.z[k] = loose->corners[k].position[2];
        sieve_place(&assembly->setup, &projected, k);
    }
    float nearest = 0;
    Triangle *triangle = admit(assembly, &projected, (const int[]){0, 1, 2}, &nearest);
    if (!triangle)
        return;
    *triangle = *loose;
    for (int k = 0; k < 3; k++)
        triangle->corners[k].nearest = nearest;
    if (planes)
        batch_clip_last(assembly->batch, assembly->sight, planes);
}

static Vec3 screen_position(const Lens *lens, const Vertex *vertex) {
    double scale = 1 / lens_sample_size(lens, vertex->position[2]);
    return vec3(vertex->position[0] * scale, vertex->position[1] * scale, 0);
}

/* A corner of a wire's quad, `offset` samples from the vertex. It is drawn a little nearer, to show on a
 * face. */
static Vertex wire_corner(const Lens *lens, Vertex vertex, Vec3 offset) {
    double depth =
        vertex.position[2] - fmin(lens_sample_size(lens, vertex.position[2]), vertex.position[2] / 8);
    Vec3 position =
        vec3_scale(vec3_add(screen_position(lens, &vertex), offset), lens_sample_size(lens, depth));
    vertex_set_position(&vertex, vec3(position.x, position.y, depth));
    vertex.normal[2] = -127;
    return vertex;
}

static void add_wire(const Assembly *assembly, Vertex from, Vertex to, double radius) {
    const Lens *lens = assembly->sight->pass->lens;
    if (!segment_clip(&from, &to, (Plane){vec3(0, 0, -1), -64 * lens->near}))
        return;
    for (uint32_t planes = assembly->planes; planes; planes &= planes - 1)
        if (!segment_clip(&from, &to, assembly->sight->planes[__builtin_ctz(planes)]))
            return;
    Vec3 course = vec3_sub(screen_position(lens, &to), screen_position(lens, &from));
    Vec3 along = vec3_scale(vec3_length(course) > 0 ? vec3_normalize(course) : vec3(1, 0, 0), radius);
    Vec3 left = vec3(along.x + along.y, along.y - along.x, 0);
    Vec3 right = vec3(along.x - along.y, along.y + along.x, 0);
    Vertex quad[] = {wire_corner(lens, from, vec3_scale(left, -1)),
                     wire_corner(lens, from, vec3_scale(right, -1)), wire_corner(lens, to, left),
                     wire_corner(lens, to, right)};
    assembly_add_triangle(assembly, &(Triangle){{quad[0], quad[1], quad[2]}}, 0);
    assembly_add_triangle(assembly, &(Triangle){{quad[0], quad[2], quad[3]}}, 0);
}

static void add_triangles(const Assembly *assembly, const PatchData *patch, const Projected *projected,
                          int count, uint32_t number) {
    uint8_t kept[PATCH_MAX_PRIMITIVES];
    count = sieve_fastest()->sift(&assembly->setup, patch, count, projected, kept);
    if (assembly->plotted) {
        Plot plot = {.setup = &assembly->setup,
                     .pyramid = &assembly->sight->pyramid,
                     .surfaces = assembly->sight->surfaces,
                     .patch = patch,
                     .projected = projected,
                     .normal_map = assembly->normal_map,
                     .id = assembly->id,
                     .finish = assembly->finish,
                     .lift = assembly->lift,
                     .first_reference = triangle_reference(number, 0)};
        count = plotter_fastest()(&plot, kept, count, &assembly->batch->dashes);
    }
    for (int i = 0; i < count; i++)
        add_patch_triangle(assembly, patch, projected, kept[i], triangle_reference(number, kept[i]));
}

void assembly_add_patch(const Assembly *assembly, const Scene *scene, const ScenePiece *piece,
                        const ScenePatch *patch, uint32_t number) {
    PatchData data = scene_patch_data(scene, piece, patch);
    Projected projected;
    sieve_fastest()->project(&assembly->setup, &data, patch->vertex_count, &projected);
    if (piece->topology == TOPOLOGY_TRIANGLES) {
        add_triangles(assembly, &data, &projected, patch->primitive_count, number);
        return;
    }
    double radius =
        assembly->sight->wire_radius * (piece->topology == TOPOLOGY_LINES ? LINE_TO_POINT_WIDTH : 1);
    for (uint32_t i = 0; i < patch->primitive_count; i++) {
        uint32_t reference = triangle_reference(number, i);
        add_wire(
            assembly,
            patch_vertex(assembly, &data, &projected, data.corners[0][i] % PATCH_MAX_VERTICES, reference, 0),
            patch_vertex(assembly, &data, &projected, data.corners[1][i] % PATCH_MAX_VERTICES, reference, 0),
            radius);
    }
}
