#include "scene/import/reveal/template.h"

#include <string.h>

#include "scene/base/arena.h"

typedef struct SurfacePoint {
    Vec3 position, normal;
} SurfacePoint;

/* The direction at `step` of `steps` along an arc. A full turn ends exactly where it began. */
static Vec3 direction_at(float arc, uint32_t step, uint32_t steps) {
    double angle = arc == FULL_TURN ? 2 * M_PI * (step % steps) / steps : (double)arc * step / steps;
    return vec3(cos(angle), sin(angle), 0);
}

static Vec3 revolve(Vec3 outward, double radius, double height) {
    return vec3(outward.x * radius, outward.y * radius, height);
}

/* How far a slanted cut lies from the tip of its rim. */
static double cut_depth(const float slope[2], Vec3 outward) {
    return hypot(slope[0], slope[1]) + slope[0] * outward.x + slope[1] * outward.y;
}

static SurfacePoint surface_point(const Template *template, Vec3 outward, uint32_t row) {
    const float *measures = template->measures;
    double across = (double)row / template->rows;
    switch (template->kind) {
    case TEMPLATE_RING:
        return (SurfacePoint){revolve(outward, row ? measures[0] : 1, 0), vec3(0, 0, 1)};
    case TEMPLATE_CONE:
        return (SurfacePoint){revolve(outward, measures[row], row),
                              revolve(outward, 1, measures[0] - measures[1])};
    case TEMPLATE_CYLINDER: {
        double ends[] = {cut_depth(measures, outward), 1 - cut_depth(measures + 2, outward)};
        return (SurfacePoint){revolve(outward, 1, ends[0] < ends[1] ? ends[row] : (ends[0] + ends[1]) / 2),
                              outward};
    }
    case TEMPLATE_SPHERE: {
        double latitude = measures[0] + (M_PI / 2 - measures[0]) * across;
        Vec3 point = revolve(outward, cos(latitude) > 1e-4 ? cos(latitude) : 0, sin(latitude));
        return (SurfacePoint){point, point};
    }
    default: {
        Vec3 tube = direction_at(FULL_TURN, row, template->rows);
        return (SurfacePoint){revolve(outward, measures[0] + measures[1] * tube.x, measures[1] * tube.y),
                              revolve(outward, tube.x, tube.y)};
    }
    }
}

static void store(float to[3], Vec3 value) {
    for (int i = 0; i < 3; i++)
        to[i] = (float)value.at[i] + 0.0F; /* -0 becomes 0 */
}

/* Leaves out a triangle that has shrunk to a line, as at a pole. Returns the new end of the indices. */
static uint32_t *add_triangle(uint32_t *end, float (*positions)[3], uint32_t a, uint32_t b, uint32_t c) {
    const uint32_t corners[] = {a, b, c};
    for (int i = 0; i < 3; i++)
        if (vec3_length(vec3_sub(vec3_from_floats(positions[corners[i]]),
                                 vec3_from_floats(positions[corners[(i + 1) % 3]]))) == 0)
            return end;
    memcpy(end, corners, sizeof corners);
    return end + 3;
}

static DraftMesh make_round(const Template *template, Arena *arena) {
    uint32_t width = template->steps + 1;
    uint32_t count = width * (template->rows + 1);
    float(*positions)[3] = arena_alloc(arena, count, sizeof *positions);
    float(*normals)[3] = arena_alloc(arena, count, sizeof *normals);
    for (uint32_t i = 0; i < count; i++) {
        SurfacePoint point =
            surface_point(template, direction_at(template->arc, i % width, template->steps), i / width);
        store(positions[i], point.position);
        store(normals[i], vec3_normalize(point.normal));
    }
    uint32_t *indices = ARENA_NEW(arena, uint32_t, 6 * (size_t)count);
    uint32_t *end = indices;
    for (uint32_t i = 0; i + width < count; i++) {
        if (i % width == template->steps)
            continue;
        end = add_triangle(end, positions, i, i + 1, i + width + 1);
        end = add_triangle(end, positions, i, i + width + 1, i + width);
    }
    return (DraftMesh){.vertex_count = count,
                       .positions = (float *)positions,
                       .normals = (float *)normals,
                       .indices = indices,
                       .index_count = (size_t)(end - indices)};
}

/* Closed, from z = -1/2 to 1/2, over a convex outline that runs anticlockwise. */
static DraftMesh make_prism(const float (*outline)[2], uint32_t sides, Arena *arena) {
    float(*positions)[3] = arena_alloc(arena, 2 * sides, sizeof *positions);
    for (uint32_t i = 0; i < 2 * sides; i++)
        store(positions[i], vec3(outline[i % sides][0], outline[i % sides][1], i < sides ? -0.5 : 0.5));
    uint32_t *indices = ARENA_NEW(arena, uint32_t, 12 * sides);
    uint32_t *end = indices;
    for (uint32_t i = 0; i < sides; i++) {
        uint32_t next = (i + 1) % sides;
        end = add_triangle(end, positions, i, next, next + sides);
        end = add_triangle(end, positions, i, next + sides, i + sides);
        end = add_triangle(end, positions, 0, next, i);
        end = add_triangle(end, positions, sides, i + sides, next + sides);
    }
    return (DraftMesh){.vertex_count = 2 * sides,
                       .positions = (float *)positions,
                       .indices = indices,
                       .index_count = (size_t)(end - indices)};
}

static DraftMesh make_quad(const Template *template, Arena *arena) {
    static const uint32_t indices[] = {0, 1, 3, 0, 3, 2};
    float *positions = ARENA_NEW(arena, float, 12);
    memcpy(positions + 3, template->measures, sizeof template->measures);
    return (DraftMesh){.vertex_count = 4, .positions = positions, .indices = indices, .index_count = 6};
}

uint32_t template_add_mesh(const Template *template, Draft *draft) {
    static const float square[][2] = {{-0.5F, -0.5F}, {0.5F, -0.5F}, {0.5F, 0.5F}, {-0.5F, 0.5F}};
    static const float hexagon[][2] = {{0, 0.5F},  {-0.4330127F, 0.25F}, {-0.4330127F, -0.25F},
                                       {0, -0.5F}, {0.4330127F, -0.25F}, {0.4330127F, 0.25F}};
    Arena arena = {0};
    DraftMesh mesh = template->kind == TEMPLATE_BOX    ? make_prism(square, COUNT_OF(square), &arena)
                     : template->kind == TEMPLATE_NUT  ? make_prism(hexagon, COUNT_OF(hexagon), &arena)
                     : template->kind == TEMPLATE_QUAD ? make_quad(template, &arena)
                                                       : make_round(template, &arena);
    uint32_t handle = draft_add_mesh(draft, &mesh);
    arena_free(&arena);
    return handle;
}
