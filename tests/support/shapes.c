#include "tests/support/shapes.h"

#include <stdio.h>
#include <unistd.h>

#include "scene/base/random.h"
#include "scene/builder/builder.h"
#include "tests/support/suite.h"

enum {
    DEFAULT_SEGMENTS = 16,
    MAX_RANDOM_DEPTH = 4
};

typedef struct Soup {
    ARRAY(float) positions, normals, uvs;
} Soup;

typedef struct Corner {
    Vec3 position, normal;
    double u, v;
} Corner;

static void add_triangle(Soup *soup, Corner a, Corner b, Corner c) {
    const Corner corners[] = {a, b, c};
    for (int i = 0; i < 9; i++) {
        ARRAY_PUSH(soup->positions, (float)corners[i / 3].position.at[i % 3]);
        ARRAY_PUSH(soup->normals, (float)corners[i / 3].normal.at[i % 3]);
    }
    for (int i = 0; i < 6; i++)
        ARRAY_PUSH(soup->uvs, (float)(i % 2 ? corners[i / 2].v : corners[i / 2].u));
}

static void add_square(Soup *soup, Vec3 right, Vec3 up, double offset) {
    Vec3 normal = vec3_cross(right, up);
    Corner corners[4];
    for (int i = 0; i < 4; i++) {
        double u = i == 1 || i == 2;
        double v = i < 2;
        Vec3 within = vec3_add_scaled(vec3_scale(right, u - 0.5), up, 0.5 - v);
        corners[i] = (Corner){vec3_add_scaled(within, normal, offset), normal, u, v};
    }
    add_triangle(soup, corners[0], corners[1], corners[2]);
    add_triangle(soup, corners[0], corners[2], corners[3]);
}

static void add_box(Soup *soup) {
    Affine unit = affine_identity();
    for (int i = 0; i < 3; i++) {
        add_square(soup, unit.axis[i], unit.axis[(i + 1) % 3], 0.5);
        add_square(soup, unit.axis[(i + 1) % 3], unit.axis[i], 0.5);
    }
}

static Vec3 round_y(int step, int segments) {
    double angle = 2 * M_PI * (step % segments) / segments;
    return vec3(sin(angle), 0, cos(angle));
}

static Corner on_cylinder(int step, int segments, double y) {
    Vec3 out = round_y(step, segments);
    return (Corner){vec3(out.x / 2, y, out.z / 2), out, (double)step / segments, 0.5 - y};
}

static Corner on_cap(int step, int segments, double y) {
    Vec3 at = on_cylinder(step, segments, y).position;
    return (Corner){at, vec3(0, 2 * y, 0), at.x + 0.5, at.z + 0.5};
}

static void add_cylinder(Soup *soup, int n, bool capped) {
    for (int i = 0; i < n; i++) {
        add_triangle(soup, on_cylinder(i, n, -0.5), on_cylinder(i + 1, n, -0.5), on_cylinder(i + 1, n, 0.5));
        add_triangle(soup, on_cylinder(i, n, -0.5), on_cylinder(i + 1, n, 0.5), on_cylinder(i, n, 0.5));
    }
    for (int i = 1; capped && i + 1 < n; i++) {
        add_triangle(soup, on_cap(0, n, 0.5), on_cap(i, n, 0.5), on_cap(i + 1, n, 0.5));
        add_triangle(soup, on_cap(0, n, -0.5), on_cap(i + 1, n, -0.5), on_cap(i, n, -0.5));
    }
}

static Corner on_sphere(int step, int ring, int segments) {
    int rings = segments / 2;
    double angle = M_PI * ring / rings;
    Vec3 out = vec3_scale(round_y(step, segments), ring == rings ? 0 : sin(angle));
    out.y = cos(angle);
    return (Corner){vec3_scale(out, 0.5), out, (double)step / segments, (double)ring / rings};
}

static void add_sphere(Soup *soup, int n) {
    for (int ring = 0; ring < n / 2; ring++)
        for (int i = 0; i < n; i++) {
            if (ring > 0)
                add_triangle(soup, on_sphere(i, ring, n), on_sphere(i + 1, ring + 1, n),
                             on_sphere(i + 1, ring, n));
            if (ring + 1 < n / 2)
                add_triangle(soup, on_sphere(i, ring, n), on_sphere(i, ring + 1, n),
                             on_sphere(i + 1, ring + 1, n));
        }
}

uint32_t shape_add_mesh(Draft *draft, ShapeKind kind, int segments) {
    Soup soup = {0};
    segments = segments ? segments : DEFAULT_SEGMENTS;
    if (kind == SHAPE_BOX)
        add_box(&soup);
    else if (kind == SHAPE_QUAD)
        add_square(&soup, vec3(1, 0, 0), vec3(0, 1, 0), 0);
    else if (kind == SHAPE_SPHERE)
        add_sphere(&soup, segments);
    else
        add_cylinder(&soup, segments, kind == SHAPE_CYLINDER);
    uint32_t mesh = draft_add_mesh(draft, &(DraftMesh){.vertex_count = (uint32_t)(soup.positions.count / 3),
                                                       .positions = soup.positions.items,
                                                       .normals = soup.normals.items,
                                                       .uvs = soup.uvs.items});
    free(soup.positions.items);
    free(soup.normals.items);
    free(soup.uvs.items);
    return mesh;
}

uint32_t shape_add_material(Draft *draft, Color color) {
    Material material = material_default();
    if (color.r || color.g || color.b || color.a) {
        material.color[0] = color_to_linear(color.r);
        material.color[1] = color_to_linear(color.g);
        material.color[2] = color_to_linear(color.b);
        material.color[3] = color.a ? (float)color.a / 255 : 1;
        material.alpha_mode = material.color[3] < 1 ? ALPHA_BLEND : ALPHA_OPAQUE;
    }
    return draft_add_material(draft, &material);
}

static void place_shape(Draft *draft, uint32_t node, ShapeKind kind, const ShapeDesc *desc) {
    Affine transform = affine_translation(desc->center);
    for (int i = 0; i < 3; i++)
        transform.axis[i].at[i] = desc->size.at[i] != 0 ? desc->size.at[i] : 1;
    uint32_t mesh = shape_add_mesh(draft, kind, desc->segments);
    draft_place(draft, &(DraftPlacement){node, mesh, shape_add_material(draft, desc->color), &transform});
}

uint32_t shape_add(Draft *draft, ShapeKind kind, const ShapeDesc *desc) {
    uint32_t node = draft_add_node(draft, &(DraftNodeDesc){desc->parent, desc->name, desc->properties,
                                                           desc->transform, desc->tree_index});
    place_shape(draft, node, kind, desc);
    return node;
}

const Scene *shapes_build_keeping(const Draft *draft) {
    Error error = {0};
    const char *path = scratch_path("shapes.pack");
    ASSERT_OK(scene_build(&(BuildDesc){.draft = draft, .path = path}, &error), error);
    const Scene *scene = scene_open(path, &error);
    ASSERT_OK(scene, error);
    unlink(path);
    return scene;
}

const Scene *shapes_build(Draft *draft) {
    const Scene *scene = shapes_build_keeping(draft);
    draft_destroy(draft);
    return scene;
}

static Vec3 random_vector(Random *random, double low, double high) {
    Vec3 v;
    for (int i = 0; i < 3; i++)
        v.at[i] = random_between(random, low, high);
    return v;
}

static Affine random_transform(Random *random, double reach) {
    Affine transform = affine_identity();
    Vec3 axis = random_vector(random, -1, 1);
    if (random_below(random, 3) > 0)
        transform = affine_rotation(axis, random_between(random, 0, 2 * M_PI));
    if (random_below(random, 5) == 0)
        transform.axis[0] = vec3_scale(transform.axis[0], -1);
    transform.origin = random_vector(random, -reach, reach);
    return transform;
}

static void place_random_shape(Draft *draft, uint32_t node, Random *random) {
    static const Color palette[] = {{200, 60, 50, 255},  {60, 160, 80, 255},   {60, 100, 200, 255},
                                    {220, 190, 70, 255}, {150, 150, 160, 255}, {235, 235, 230, 255},
                                    {90, 70, 60, 255},   {140, 200, 230, 100}};
    ShapeDesc desc = {.center = random_vector(random, -0.5, 0.5)};
    desc.size = random_vector(random, 0.3, 2);
    if (random_below(random, 8) == 0)
        desc.size = vec3(desc.size.x / 8, desc.size.y * 4, desc.size.z / 8);
    desc.color = palette[random_below(random, COUNT_OF(palette))];
    desc.segments = 8 << random_below(random, 3);
    place_shape(draft, node, random_below(random, SHAPE_KIND_COUNT), &desc);
}

Draft *shapes_random_draft(uint64_t seed, uint32_t nodes) {
    static const int mesh_counts[] = {0, 1, 1, 1, 1, 1, 2, 2};
    Random random = {seed};
    Draft *draft = draft_create(NULL);
    uint32_t path[MAX_RANDOM_DEPTH + 1] = {DRAFT_ROOT};
    for (uint32_t i = 1, deepest = 0; i <= nodes; i++) {
        uint32_t depth = random_below(&random, MIN(deepest + 1, MAX_RANDOM_DEPTH));
        char name[32];
        snprintf(name, sizeof name, "part %u", i);
        Affine transform = random_transform(&random, depth == 0 ? 7 : 1.5);
        deepest = depth + 1;
        path[deepest] = draft_add_node(
            draft, &(DraftNodeDesc){.parent = path[depth], .name = name, .transform = &transform});
        for (int left = mesh_counts[random_below(&random, COUNT_OF(mesh_counts))]; left > 0; left--)
            place_random_shape(draft, path[deepest], &random);
    }
    return draft;
}
