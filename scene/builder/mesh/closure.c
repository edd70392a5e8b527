#include "scene/builder/mesh/closure.h"

#include "scene/base/hash_table.h"
#include "scene/base/random.h"

enum {
    /* Doubtful shells are held against every triangle. Past this many visits the doubt stands. */
    BASE_EFFORT = 200000,
    EFFORT_PER_TRIANGLE = 32
};

/* A shell thinner than this, over the root of its area, encloses nothing. */
static const double FLATNESS = 1e-7;

/* Triangles that hang together by edges that only two of them share. */
typedef struct Shell {
    const uint32_t *triangles;
    uint32_t count, largest;
    bool whole; /* closed by itself, not only together with those that it touches */
    double volume,
        area; /* the volume is about the shell's own corner if it is whole, else the mesh's centre */
    Box bounds;
} Shell;

typedef struct Study {
    const Mesh *mesh;
    uint32_t *shell_of; /* for each triangle */
    double sign;        /* -1 while the mesh is taken as inside out */
    int64_t effort_left;
} Study;

static const uint32_t *corners_of(const Mesh *mesh, uint32_t triangle) {
    return mesh->corners + 3 * (size_t)triangle;
}

/* The same for any mesh that has this position. */
static uint64_t hash_position(const Mesh *mesh, uint32_t corner) {
    Vec3 position = mesh_corner_position(mesh, corner);
    for (int i = 0; i < 3; i++)
        position.at[i] = position.at[i] / mesh->desc.stretch.at[i] + mesh->origin.at[i];
    return XXH3_64bits(&position, sizeof position);
}

static uint64_t scramble(uint64_t value) {
    return random_next(&(Random){value});
}

/* Returns whether every edge is balanced. */
static bool study_edges(const Mesh *mesh, const Edges *edges, Closure *closure) {
    bool balanced = edges->count > 0;
    closure->solid = edges->count > 0;
    for (uint32_t edge = 0; edge < edges->count; edge++) {
        const uint32_t *sides = groups_members(edges, edge);
        balanced &= edge_is_balanced(edges, edge, mesh->corners);
        if (groups_size(edges, edge) % 2) {
            closure->solid = false;
            closure->rim ^= scramble(hash_position(mesh, sides[0]) + hash_position(mesh, side_end(sides[0])));
        }
    }
    return balanced;
}

static Groups find_shells(Study *study, const Edges *edges) {
    uint32_t triangles = study->mesh->primitive_count;
    study->shell_of = forest_create(triangles);
    for (uint32_t edge = 0; edge < edges->count; edge++)
        if (groups_size(edges, edge) == 2)
            forest_join(study->shell_of, groups_members(edges, edge)[0] / 3,
                        groups_members(edges, edge)[1] / 3);
    return groups_by_key(study->shell_of, triangles, forest_label(study->shell_of, triangles));
}

static Shell measure_shell(const Mesh *mesh, const Groups *shells, uint32_t index) {
    Shell shell = {.triangles = groups_members(shells, index), .count = groups_size(shells, index)};
    shell.bounds = box_empty();
    uint64_t imbalance = 0;
    double largest_area = -1;
    for (uint32_t i = 0; i < shell.count; i++) {
        const uint32_t *corners = corners_of(mesh, shell.triangles[i]);
        for (uint32_t side = 0; side < 3; side++) {
            uint64_t from = corners[side];
            uint64_t to = corners[side_end(side)];
            imbalance += scramble(from << 32 | to) - scramble(to << 32 | from);
        }
        double area = vec3_length(triangle_cross(mesh->points, corners)) / 2;
        shell.largest = area > largest_area ? shell.triangles[i] : shell.largest;
        largest_area = MAX(area, largest_area);
        shell.area += area;
        shell.bounds = box_union(shell.bounds, triangle_box(mesh->points, corners));
    }
    shell.whole = imbalance == 0;
    Vec3 apex = box_center(shell.whole ? shell.bounds : mesh->bounds);
    for (uint32_t i = 0; i < shell.count; i++)
        shell.volume += triangle_volume(mesh->points, corners_of(mesh, shell.triangles[i]), apex) / 6;
    return shell;
}

static bool encloses_space(double volume, double area) {
    return volume > FLATNESS * area * sqrt(area);
}

static bool spend(Study *study, int64_t effort) {
    study->effort_left -= effort;
    return study->effort_left >= 0;
}

/* How many times the mesh wraps a point, by the solid angles of its triangles. */
static double winding_number(const Study *study, Vec3 point) {
    double angle = 0;
    for (size_t corner = 0; corner < 3 * (size_t)study->mesh->primitive_count; corner += 3) {
        Vec3 a = vec3_normalize(vec3_sub(mesh_corner_position(study->mesh, corner), point));
        Vec3 b = vec3_normalize(vec3_sub(mesh_corner_position(study->mesh, corner + 1), point));
        Vec3 c = vec3_normalize(vec3_sub(mesh_corner_position(study->mesh, corner + 2), point));
        angle += atan2(vec3_dot(a, vec3_cross(b, c)), 1 + vec3_dot(a, b) + vec3_dot(b, c) + vec3_dot(c, a));
    }
    return study->sign * angle / (2 * M_PI);
}

/* Whether there is material just behind a shell, so that its back cannot be seen there. */
static bool is_backed(Study *study, const Shell *shell) {
    if (!spend(study, 4 * (int64_t)study->mesh->primitive_count))
        return false;
    const uint32_t *corners = corners_of(study->mesh, shell->largest);
    Vec3 cross = triangle_cross(study->mesh->points, corners);
    Vec3 point = vec3_scale(vec3_normalize(cross), -study->sign * 1e-6 * sqrt(vec3_length(cross)));
    static const double weights[] = {0.31, 0.33, 0.36}; /* off the centre, where other edges tend to pass */
    for (int i = 0; i < 3; i++)
        point = vec3_add_scaled(point, point_vector(study->mesh->points[corners[i]]), weights[i]);
    return winding_number(study, point) > 0.5;
}

/* Whether a side of `piercing` touches `pierced`, without lying in its plane. */
static bool pierces(const Point *points, const uint32_t piercing[3], const uint32_t pierced[3]) {
    for (uint32_t side = 0; side < 3; side++) {
        Vec3 from = point_vector(points[piercing[side]]);
        Vec3 to = point_vector(points[piercing[side_end(side)]]);
        double heights[] = {triangle_volume(points, pierced, from), triangle_volume(points, pierced, to)};
        if (heights[0] * heights[1] > 0 || heights[0] == heights[1])
            continue;
        double turns[3];
        for (uint32_t i = 0; i < 3; i++)
            turns[i] =
                triangle_volume(points, (uint32_t[]){piercing[side], pierced[i], pierced[side_end(i)]}, to);
        if (MIN(turns[0], MIN(turns[1], turns[2])) >= 0 || MAX(turns[0], MAX(turns[1], turns[2])) <= 0)
            return true;
    }
    return false;
}

static bool boxes_meet(Box a, Box b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y &&
           a.min.z <= b.max.z && b.min.z <= a.max.z;
}

/* Whether no other shell's triangle touches it. */
static bool stands_clear(Study *study, const Shell *shell) {
    const Mesh *mesh = study->mesh;
    for (uint32_t triangle = 0; triangle < mesh->primitive_count; triangle++) {
        const uint32_t *other = corners_of(mesh, triangle);
        Box box = triangle_box(mesh->points, other);
        if (study->shell_of[triangle] == study->shell_of[shell->largest] || triangle_repeats_corner(other) ||
            !boxes_meet(box, shell->bounds))
            continue;
        if (!spend(study, shell->count))
            return false;
        for (uint32_t i = 0; i < shell->count; i++) {
            const uint32_t *own = corners_of(mesh, shell->triangles[i]);
            if (boxes_meet(box, triangle_box(mesh->points, own)) &&
                (pierces(mesh->points, own, other) || pierces(mesh->points, other, own)))
                return false;
        }
    }
    return true;
}

/* A shell is a body, or a cavity wholly inside one, or a wall of bodies that share edges. */
static bool hides_its_back(Study *study, const Shell *shell) {
    if (shell->area == 0 || (shell->whole && encloses_space(study->sign * shell->volume, shell->area)))
        return true;
    return is_backed(study, shell) && (!shell->whole || stands_clear(study, shell));
}

Winding closure_study(const Mesh *mesh, const Edges *edges, Closure *closure) {
    if (!study_edges(mesh, edges, closure))
        return WINDING_UNRELIABLE;
    Study study = {.mesh = mesh,
                   .effort_left = BASE_EFFORT + EFFORT_PER_TRIANGLE * (int64_t)mesh->primitive_count};
    Groups groups = find_shells(&study, edges);
    Shell *shells = memory_resize(NULL, groups.count, sizeof *shells);
    double volume = 0;
    bool has_body = false;
    double area = 0;
    for (uint32_t i = 0; i < groups.count; i++) {
        shells[i] = measure_shell(mesh, &groups, i);
        volume += shells[i].volume;
        area += shells[i].area;
        has_body |= shells[i].whole && encloses_space(fabs(shells[i].volume), shells[i].area);
    }
    study.sign = volume < 0 ? -1 : 1;
    closure->solid = has_body || encloses_space(fabs(volume), area);
    bool reliable = closure->solid;
    for (uint32_t i = 0; reliable && i < groups.count; i++)
        reliable = hides_its_back(&study, &shells[i]);
    free(shells);
    free(study.shell_of);
    groups_free(&groups);
    if (!reliable)
        return WINDING_UNRELIABLE;
    return volume < 0 ? WINDING_INWARD : WINDING_OUTWARD;
}
