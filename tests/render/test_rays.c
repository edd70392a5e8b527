/* Picks against a ray caster that works from the draft, and shares no code with the renderer. */
#include <string.h>

#include "tests/render/random_view.h"

enum {
    NODES = 120,
    WIDTH = 240,
    HEIGHT = 160
};

typedef struct Face {
    Vec3 corners[3];
    uint32_t node;
} Face;

typedef struct Crossing {
    uint32_t node;                  /* 0 for none */
    double distance, next_distance; /* to it, and to the nearest other part */
    Vec3 point, normal;
} Crossing;

static ARRAY(Face) faces;

static Affine world_of(const Draft *draft, uint32_t node) {
    const DraftNodeDesc *desc = &draft->nodes.items[node];
    Affine above = node == DRAFT_ROOT ? affine_identity() : world_of(draft, desc->parent);
    return desc->transform ? affine_multiply(&above, desc->transform) : above;
}

static void load_scene(uint64_t seed) {
    Draft *draft = shapes_random_draft(seed, NODES);
    faces.count = 0;
    for (size_t p = 0; p < draft->placements.count; p++) {
        const DraftPlacement *placed = &draft->placements.items[p];
        const DraftMesh *mesh = &draft->meshes.items[placed->mesh];
        Affine map = world_of(draft, placed->node);
        map = placed->transform ? affine_multiply(&map, placed->transform) : map;
        for (size_t i = 0; i < (mesh->indices ? mesh->index_count : mesh->vertex_count); i += 3) {
            Face face = {.node = placed->node};
            for (size_t k = 0; k < 3; k++)
                face.corners[k] =
                    affine_point(&map, vec3_from_floats(mesh->positions +
                                                        3 * (mesh->indices ? mesh->indices[i + k] : i + k)));
            ARRAY_PUSH(faces, face);
        }
    }
    booth_clear();
    booth_add(draft);
}

/* Möller and Trumbore's test. Returns INFINITY for a miss. */
static double meet(const Face *face, Vec3 origin, Vec3 direction) {
    Vec3 one = vec3_sub(face->corners[1], face->corners[0]),
         two = vec3_sub(face->corners[2], face->corners[0]);
    Vec3 offset = vec3_sub(origin, face->corners[0]);
    Vec3 p = vec3_cross(direction, two), q = vec3_cross(offset, one);
    double scale = 1 / vec3_dot(one, p);
    double u = vec3_dot(offset, p) * scale, v = vec3_dot(direction, q) * scale, t = vec3_dot(two, q) * scale;
    return u >= 0 && v >= 0 && u + v <= 1 && t > 0 ? t : INFINITY;
}

static Crossing cast(Vec3 origin, Vec3 direction) {
    Crossing best = {.distance = INFINITY, .next_distance = INFINITY};
    direction = vec3_normalize(direction);
    for (const Face *face = faces.items; face < faces.items + faces.count; face++) {
        double distance = meet(face, origin, direction);
        if (face->node != best.node)
            best.next_distance = fmin(best.next_distance, fmax(distance, best.distance));
        if (distance >= best.distance)
            continue;
        Vec3 normal = vec3_normalize(vec3_cross(vec3_sub(face->corners[1], face->corners[0]),
                                                vec3_sub(face->corners[2], face->corners[0])));
        best =
            (Crossing){face->node, distance, best.next_distance, vec3_add_scaled(origin, direction, distance),
                       vec3_scale(normal, vec3_dot(normal, direction) > 0 ? -1 : 1)};
    }
    return best;
}

static Crossing cast_through(const Camera *camera, double x, double y) {
    Vec3 forward = vec3_normalize(vec3_sub(camera->target, camera->position));
    Vec3 right = vec3_normalize(vec3_cross(forward, camera->up)), up = vec3_cross(right, forward);
    Vec3 aside =
        vec3_add_scaled(vec3_scale(right, (x - WIDTH / 2.0) / HEIGHT), up, (HEIGHT / 2.0 - y) / HEIGHT);
    if (camera->view_height > 0)
        return cast(vec3_add_scaled(camera->position, aside, camera->view_height), forward);
    return cast(camera->position, vec3_add_scaled(forward, aside, 2 * tan(camera->fov * M_PI / 360)));
}

/* False on the very border of a face, where the rasteriser's rounding may choose either side. */
static bool is_clear_cut(const Camera *camera, double x, double y, Crossing middle) {
    for (int corner = 0; corner < 4; corner++) {
        Crossing near =
            cast_through(camera, x + (corner & 1 ? 0.01 : -0.01), y + (corner & 2 ? 0.01 : -0.01));
        if (near.node != middle.node || (near.node && vec3_dot(near.normal, middle.normal) < 1 - 1e-9))
            return false;
    }
    return !middle.node || middle.next_distance - middle.distance > 1e-3;
}

static void assert_hit(Hits hits, Crossing wanted) {
    ck_assert_uint_eq(hits.count ? hits.hits[0].node : 0, wanted.node);
    if (!wanted.node)
        return;
    ASSERT_NEAR(hits.hits[0].point, wanted.point, 1e-4);
    ASSERT_NEAR(hits.hits[0].normal, wanted.normal, 1e-4);
}

START_TEST(picks_agree_with_a_ray_caster_and_with_the_ids) {
    int found = 0;
    for (uint64_t seed = 1; seed <= random_rounds(10); seed++) {
        if (seed % 5 == 1)
            load_scene(seed);
        Random random = {seed};
        const char *view =
            arena_printf(staging_arena(), "'width':%d,'height':%d,%s", WIDTH, HEIGHT, random_camera(&random));
        Shot ids = booth_draw("%s,'output':'ids','format':'raw'", view);
        for (int i = 0; i < 40; i++) {
            uint32_t at = random_below(&random, WIDTH * HEIGHT);
            while (i % 4 && !ids.ids[at] && at + 1 < WIDTH * HEIGHT) /* most on the very edge of a part */
                at++;
            uint32_t x = at % WIDTH, y = at / WIDTH;
            Hits hits = booth_pick("%s,'pixel':[%u,%u]", view, x, y);
            ck_assert_uint_eq(ids.ids[at], hits.count ? hits.hits[0].node + 1 : 0);
            Crossing wanted = cast_through(&hits.report.camera, x + 0.5, y + 0.5);
            if (!is_clear_cut(&hits.report.camera, x + 0.5, y + 0.5, wanted))
                continue;
            assert_hit(hits, wanted);
            if (wanted.node)
                ck_assert_double_eq_tol(hits.hits[0].distance,
                                        vec3_length(vec3_sub(wanted.point, hits.report.camera.position)),
                                        1e-4);
            found += wanted.node != 0;
        }
    }
    ck_assert_int_gt(found, 100);
}

START_TEST(picks_along_rays_agree_with_a_ray_caster) {
    load_scene(21);
    Random random = {21};
    for (int i = 0; i < 60; i++) {
        const Face *aim = &faces.items[random_below(&random, (uint32_t)faces.count)];
        Vec3 origin;
        for (int k = 0; k < 3; k++)
            origin.at[k] = random_between(&random, -12, 12);
        Vec3 middle =
            vec3_scale(vec3_add(vec3_add(aim->corners[0], aim->corners[1]), aim->corners[2]), 1.0 / 3);
        Vec3 way = vec3_sub(middle, origin);
        assert_hit(booth_pick("'ray':{'origin':[%.17g,%.17g,%.17g],'direction':[%.17g,%.17g,%.17g]}",
                              origin.x, origin.y, origin.z, way.x, way.y, way.z),
                   cast(origin, way));
    }
}

START_TEST(picks_agree_with_the_ids_under_every_feature) {
    booth_add(shapes_random_draft(9, NODES));
    for (uint64_t seed = 1; seed <= random_rounds(20); seed++) {
        Random random = {seed};
        const char *setting = random_setting(&random, NODES, false);
        const char *view = arena_printf(staging_arena(), "%s,%s", setting, random_highlight(&random, NODES));
        Shot ids = booth_draw("%s,'output':'ids','format':'raw'", view);
        for (int i = 0; i < 10 && !strstr(view, "'scale'"); i++) {
            int at = (int)random_below(&random, (uint32_t)image_pixel_count(&ids.image));
            Hits hits = booth_pick("%s,'pixel':[%d,%d]", view, at % ids.image.width, at / ids.image.width);
            ck_assert_msg(ids.ids[at] == (hits.count ? hits.hits[0].node + 1 : 0), "pixel %d of %s", at,
                          view);
        }
    }
}

Suite *test_suite(void) {
    return SUITE_OF("rays", picks_agree_with_a_ray_caster_and_with_the_ids,
                    picks_along_rays_agree_with_a_ray_caster, picks_agree_with_the_ids_under_every_feature);
}
