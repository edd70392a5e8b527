#include "scene/demo/modelling/solid.h"

/* On a turned surface, corners whose edges differ by less than about 40 degrees are shaded smoothly. */
static const double BLUNT_COSINE = 0.76;

static bool is_ring(const Sweep *sweep) {
    return sweep->turn == FULL_TURN && sweep->advance == 0;
}

static bool is_on_axis(const Solid *solid, size_t point) {
    return is_ring(&solid->sweep) && solid->outline[point % solid->count].x == 0;
}

uint64_t solid_triangles(const Solid *solid) {
    uint64_t per_step = 0;
    for (size_t i = 0; i < solid->count; i++)
        per_step += is_on_axis(solid, i) ? 0 : 2;
    return per_step * solid->sweep.steps + (is_ring(&solid->sweep) ? 0 : 2 * (solid->count - 2));
}

/* Where the outline is after so many steps. */
static Affine station(const Sweep *sweep, uint32_t step) {
    double share = (double)step / sweep->steps;
    Affine local = affine_translation(vec3(0, 0, sweep->advance * share));
    if (sweep->turn != 0) {
        double cosine = cos(sweep->turn * share);
        double sine = sin(sweep->turn * share);
        local = (Affine){{vec3(cosine, 0, sine), vec3(0, 1, 0), vec3(-sine, 0, cosine)},
                         vec3(0, sweep->advance * share, 0)};
    }
    return affine_multiply(&sweep->frame, &local);
}

static uint32_t next_vertex(const SolidMesh *mesh) {
    return (uint32_t)(mesh->positions.count / 3);
}

static void add_vertex(SolidMesh *mesh, const Affine *frame, Point2 point, Vec3 normal) {
    Vec3 position = affine_point(frame, vec3(point.x, point.y, 0));
    Vec3 direction = vec3_normalize(affine_vector(frame, normal));
    for (int i = 0; i < 3; i++) {
        ARRAY_PUSH(mesh->positions, (float)position.at[i] + 0.0F); /* never -0, which would not weld */
        ARRAY_PUSH(mesh->normals, (float)direction.at[i]);
    }
}

static void add_triangle(SolidMesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    ARRAY_PUSH(mesh->indices, a);
    ARRAY_PUSH(mesh->indices, b);
    ARRAY_PUSH(mesh->indices, c);
}

/* As long as the edge, so that in a sum the longer edge counts for more. */
static Vec3 edge_normal(const Solid *solid, size_t edge) {
    Point2 from = solid->outline[edge % solid->count];
    Point2 to = solid->outline[(edge + 1) % solid->count];
    return vec3(to.y - from.y, from.x - to.x, 0);
}

static bool is_smooth(const Solid *solid, size_t point) {
    Vec3 before = vec3_normalize(edge_normal(solid, point + solid->count - 1));
    bool is_blunt = vec3_dot(before, vec3_normalize(edge_normal(solid, point))) > BLUNT_COSINE;
    return solid->sweep.rounded || (is_blunt && solid->sweep.turn != 0);
}

/* The path of one point of the outline, as the given edge sees it. Returns its first vertex. */
static uint32_t add_track(const Solid *solid, size_t point, size_t edge, SolidMesh *mesh) {
    Vec3 normal = edge_normal(solid, edge);
    if (is_smooth(solid, point))
        normal = vec3_add(edge_normal(solid, point + solid->count - 1), edge_normal(solid, point));
    uint32_t first = next_vertex(mesh);
    uint32_t stations = solid->sweep.steps + !is_ring(&solid->sweep);
    for (uint32_t step = 0; step < stations; step++) {
        Affine frame = station(&solid->sweep, step);
        add_vertex(mesh, &frame, solid->outline[point % solid->count], normal);
    }
    return first;
}

static void add_sides(const Solid *solid, SolidMesh *mesh) {
    uint32_t steps = solid->sweep.steps;
    uint32_t to = 0;
    bool continues = false;
    for (size_t edge = 0; edge < solid->count; edge++) {
        if (is_on_axis(solid, edge) && is_on_axis(solid, edge + 1)) {
            continues = false;
            continue;
        }
        uint32_t from = continues ? to : add_track(solid, edge, edge, mesh);
        to = add_track(solid, edge + 1, edge, mesh);
        continues = is_smooth(solid, edge + 1);
        for (uint32_t step = 0; step < steps; step++) {
            uint32_t next = is_ring(&solid->sweep) ? (step + 1) % steps : step + 1;
            if (!is_on_axis(solid, edge + 1))
                add_triangle(mesh, from + step, to + step, to + next);
            if (!is_on_axis(solid, edge))
                add_triangle(mesh, from + step, to + next, from + next);
        }
    }
}

static void add_cap(const Solid *solid, bool at_end, SolidMesh *mesh) {
    Affine frame = station(&solid->sweep, at_end ? solid->sweep.steps : 0);
    uint32_t low = next_vertex(mesh);
    for (size_t i = 0; i < solid->count; i++)
        add_vertex(mesh, &frame, solid->outline[i], vec3(0, 0, at_end ? 1 : -1));
    uint32_t high = next_vertex(mesh) - 1;
    for (bool from_low = true; high - low > 1; from_low = !from_low) {
        uint32_t third = from_low ? low + 1 : high - 1;
        add_triangle(mesh, at_end ? low : high, third, at_end ? high : low);
        *(from_low ? &low : &high) = third;
    }
}

void solid_tessellate(const Solid *solid, SolidMesh *mesh) {
    add_sides(solid, mesh);
    if (!is_ring(&solid->sweep)) {
        add_cap(solid, false, mesh);
        add_cap(solid, true, mesh);
    }
}
