#include "scene/builder/mesh/normals.h"

static const double CREASE_COSINE = 0.819; /* 35 degrees */
static const double FLAT_COSINE = 0.99999; /* a quarter of a degree */
static const double DOMINANCE = 3;         /* times the area of any other face at a point */

enum {
    MAX_SIDES_PAIRED = 8 /* an edge with more is a crease */
};

static Vec3 source_normal(const Mesh *mesh, size_t corner) {
    Vec3 normal = vec3_from_floats(mesh->desc.source->normals + 3 * (size_t)mesh_source_vertex(mesh, corner));
    for (int i = 0; i < 3; i++)
        normal.at[i] /= mesh->desc.stretch.at[i];
    double length = vec3_length(normal);
    return length > 0 && isfinite(length) ? vec3_scale(normal, 1 / length) : vec3(0, 0, 0);
}

static bool is_unset(Normal normal) {
    return !(normal.at[0] | normal.at[1] | normal.at[2]);
}

bool normals_copy(Mesh *mesh) {
    if (!mesh->desc.source->normals)
        return false;
    bool complete = true;
    for (size_t first = 0; first < 3 * (size_t)mesh->primitive_count; first += 3) {
        Vec3 given[] = {source_normal(mesh, first), source_normal(mesh, first + 1),
                        source_normal(mesh, first + 2)};
        Vec3 sum = vec3_add(vec3_add(given[0], given[1]), given[2]);
        double sign = vec3_dot(sum, triangle_cross(mesh->points, mesh->corners + first)) < 0 ? -1 : 1;
        for (size_t i = 0; i < 3; i++) {
            mesh->normals[first + i] = normal_pack(vec3_scale(given[i], sign));
            complete &= !is_unset(mesh->normals[first + i]);
        }
    }
    return complete;
}

/* A face is a set of triangles in one plane. A fan is the corners round a point that share a normal. */
typedef struct Smoothing {
    Mesh *mesh;
    Point *facing;     /* each triangle's unit normal, or zero */
    uint32_t *face_of; /* for each triangle */
    uint32_t *fan_of;  /* for each corner */
    double *face_areas;
} Smoothing;

static void join_if_smooth(Smoothing *smoothing, uint32_t a, uint32_t b) {
    const uint32_t *corners = smoothing->mesh->corners;
    bool wound_alike = corners[a] != corners[b];
    double cosine = vec3_dot(point_vector(smoothing->facing[a / 3]), point_vector(smoothing->facing[b / 3]));
    cosine = wound_alike ? cosine : -cosine;
    if (cosine < CREASE_COSINE)
        return;
    forest_join(smoothing->fan_of, a, wound_alike ? side_end(b) : b);
    forest_join(smoothing->fan_of, side_end(a), wound_alike ? b : side_end(b));
    if (cosine > FLAT_COSINE)
        forest_join(smoothing->face_of, a / 3, b / 3);
}

static void join_across_edges(Smoothing *smoothing, const Edges *edges) {
    for (uint32_t edge = 0; edge < edges->count; edge++) {
        const uint32_t *sides = groups_members(edges, edge);
        uint32_t count = groups_size(edges, edge);
        for (uint32_t i = 1; i < count && count <= MAX_SIDES_PAIRED; i++)
            for (uint32_t j = 0; j < i; j++)
                join_if_smooth(smoothing, sides[i], sides[j]);
    }
}

static double corner_angle(const Mesh *mesh, uint32_t corner) {
    Vec3 at = mesh_corner_position(mesh, corner);
    Vec3 out = vec3_sub(mesh_corner_position(mesh, side_end(corner)), at);
    Vec3 back = vec3_sub(mesh_corner_position(mesh, side_end(side_end(corner))), at);
    return acosf((float)CLAMP(vec3_dot(vec3_normalize(out), vec3_normalize(back)), -1, 1));
}

/* A triangle of the face that outweighs all others in a fan, or NO_INDEX. */
static uint32_t dominant_triangle(const Smoothing *smoothing, const uint32_t *fan, uint32_t count) {
    const uint32_t *face_of = smoothing->face_of;
    const double *areas = smoothing->face_areas;
    uint32_t largest = fan[0] / 3;
    for (uint32_t i = 1; i < count; i++)
        if (areas[face_of[fan[i] / 3]] > areas[face_of[largest]])
            largest = fan[i] / 3;
    for (uint32_t i = 0; i < count; i++)
        if (face_of[fan[i] / 3] != face_of[largest] &&
            DOMINANCE * areas[face_of[fan[i] / 3]] > areas[face_of[largest]])
            return NO_INDEX;
    return largest;
}

/* Up to its sign, since the fan's triangles may be wound either way. */
static Vec3 fan_normal(const Smoothing *smoothing, const uint32_t *fan, uint32_t count) {
    uint32_t dominant = dominant_triangle(smoothing, fan, count);
    if (dominant != NO_INDEX)
        return point_vector(smoothing->facing[dominant]);
    Vec3 sum = vec3(0, 0, 0);
    for (uint32_t i = 0; i < count; i++) {
        Vec3 facing = point_vector(smoothing->facing[fan[i] / 3]);
        double angle = corner_angle(smoothing->mesh, fan[i]);
        sum = vec3_add_scaled(sum, facing, vec3_dot(sum, facing) < 0 ? -angle : angle);
    }
    return vec3_normalize(sum);
}

static void shade_fan(const Smoothing *smoothing, const uint32_t *fan, uint32_t count) {
    Vec3 shared = fan_normal(smoothing, fan, count);
    double least_agreement = 1;
    for (uint32_t i = 0; i < count; i++) {
        double agreement = fabs(vec3_dot(shared, point_vector(smoothing->facing[fan[i] / 3])));
        least_agreement = MIN(least_agreement, agreement);
    }
    bool pointed = least_agreement < M_SQRT1_2; /* the tip of a cone has no one normal */
    for (uint32_t i = 0; i < count; i++) {
        Vec3 facing = point_vector(smoothing->facing[fan[i] / 3]);
        Normal normal =
            normal_pack(pointed ? facing : vec3_scale(shared, vec3_dot(shared, facing) < 0 ? -1 : 1));
        if (is_unset(smoothing->mesh->normals[fan[i]]))
            smoothing->mesh->normals[fan[i]] = is_unset(normal) ? normal_pack(vec3(0, 0, 1)) : normal;
    }
}

void normals_generate(Mesh *mesh, const Edges *edges) {
    size_t count = mesh->primitive_count;
    Smoothing smoothing = {.mesh = mesh,
                           .facing = memory_resize(NULL, count, sizeof(Point)),
                           .face_of = forest_create(count),
                           .fan_of = forest_create(3 * count)};
    for (size_t i = 0; i < count; i++)
        smoothing.facing[i] = point_from(vec3_normalize(triangle_cross(mesh->points, mesh->corners + 3 * i)));
    join_across_edges(&smoothing, edges);
    smoothing.face_areas = memory_zeroed(forest_label(smoothing.face_of, count), sizeof(double));
    for (size_t i = 0; i < count; i++)
        smoothing.face_areas[smoothing.face_of[i]] +=
            vec3_length(triangle_cross(mesh->points, mesh->corners + 3 * i));
    Groups fans = groups_by_key(smoothing.fan_of, 3 * count, forest_label(smoothing.fan_of, 3 * count));
    for (uint32_t fan = 0; fan < fans.count; fan++)
        shade_fan(&smoothing, groups_members(&fans, fan), groups_size(&fans, fan));
    groups_free(&fans);
    free(smoothing.facing);
    free(smoothing.face_of);
    free(smoothing.fan_of);
    free(smoothing.face_areas);
}
