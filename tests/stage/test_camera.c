#include <string.h>

#include "render/stage/section/surface.h"
#include "scene/base/random.h"
#include "tests/stage/staging.h"

static const Scene *one_box(UpAxis up, Vec3 center, Vec3 size) {
    Draft *draft = draft_create(NULL);
    draft->up = up;
    shape_add_box(draft, &(ShapeDesc){.center = center, .size = size});
    return staging_scene(draft);
}

static Camera camera_of(const Scene *scene, CameraRequest request) {
    return staging_resolve(&(View){LAYER(.scene = scene), .camera = request}).camera;
}

static Vec3 back_of(Camera camera) {
    return vec3_normalize(vec3_sub(camera.position, camera.target));
}

static void assert_sound(View view, Camera camera) {
    ck_assert(isfinite(vec3_length(camera.position) + vec3_length(camera.target) + camera.fov +
                       camera.view_height));
    ck_assert_double_gt(vec3_length(vec3_cross(back_of(camera), vec3_normalize(camera.up))), 1e-7);
    view.camera = (CameraRequest){.position = &camera.position,
                                  .target = &camera.target,
                                  .up = &camera.up,
                                  .fov = camera.view_height > 0 ? 0 : camera.fov,
                                  .view_height = camera.view_height};
    Camera again = staging_resolve(&view).camera;
    ck_assert_mem_eq(&again, &camera, sizeof camera);
}

typedef struct Coverage {
    const Stage *stage;
    Box box; /* of the projected vertices */
} Coverage;

static void cover_triangle(void *context, const SurfaceTriangle *triangle) {
    Coverage *coverage = context;
    double aspect = (double)coverage->stage->width / coverage->stage->height;
    for (int i = 0; i < 3; i++)
        coverage->box = box_add_point(
            coverage->box, staging_project(&coverage->stage->camera, aspect, triangle->corners[i]));
}

static Box coverage_of(const Stage *stage, uint32_t first, uint32_t last) {
    Coverage coverage = {stage, box_empty()};
    for (uint32_t node = first; node <= last; node++)
        surface_walk(&(SurfaceWalk){.scene = stage->layers[0].scene,
                                    .node = node,
                                    .map = *appearance_motion(&stage->layers[0].shown, node),
                                    .visit = cover_triangle,
                                    .context = &coverage});
    return coverage.box;
}

static void assert_fills(Box box, double padding, bool centred) {
    double reach = fmax(fmax(box.max.x, -box.min.x), fmax(box.max.y, -box.min.y));
    ck_assert_msg(box.min.z > 0 && reach <= 1 - 2 * padding + 1e-6 && reach > 0.97 - 2 * padding, "reach %g",
                  reach);
    ck_assert_msg(!centred || fabs(box_center(box).x) + fabs(box_center(box).y) < 0.04, "centre %g, %g",
                  box_center(box).x, box_center(box).y);
}

START_TEST(named_directions_follow_the_up_axis) {
    static const struct {
        Direction direction;
        Vec3 back, up; /* with Y up */
    } cases[] = {{DIRECTION_FRONT, {{0, 0, 1}}, {{0, 1, 0}}}, {DIRECTION_BACK, {{0, 0, -1}}, {{0, 1, 0}}},
                 {DIRECTION_RIGHT, {{1, 0, 0}}, {{0, 1, 0}}}, {DIRECTION_LEFT, {{-1, 0, 0}}, {{0, 1, 0}}},
                 {DIRECTION_TOP, {{0, 1, 0}}, {{0, 0, -1}}},  {DIRECTION_BOTTOM, {{0, -1, 0}}, {{0, 0, 1}}},
                 {DIRECTION_ISO, {{1, 1, 1}}, {{0, 1, 0}}}};
    const Scene *y_up = one_box(UP_Y, vec3(1, 2, 3), vec3(1, 1, 1)),
                *z_up = one_box(UP_Z, vec3(1, 2, 3), vec3(1, 1, 1));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Vec3 back = vec3_normalize(cases[i].back), up = cases[i].up;
        Camera camera = camera_of(y_up, (CameraRequest){.direction = cases[i].direction});
        ASSERT_NEAR(back_of(camera), back, 1e-12);
        ASSERT_NEAR(camera.up, up, 0);
        camera = camera_of(z_up, (CameraRequest){.direction = cases[i].direction});
        ASSERT_NEAR(back_of(camera), vec3(back.x, -back.z, back.y), 1e-12);
        ASSERT_NEAR(camera.up, vec3(up.x, -up.z, up.y), 0);
    }
    Camera camera = camera_of(y_up, (CameraRequest){.azimuth = &(double){90}, .elevation = &(double){30}});
    ASSERT_NEAR(back_of(camera), vec3(sqrt(0.75), 0.5, 0), 1e-12);
}

START_TEST(a_fit_is_tight_centred_and_can_be_sent_back) {
    Random random = {3};
    const Scene *scenes[] = {staging_scene(shapes_random_draft(1, 30)),
                             staging_scene(shapes_random_draft(2, 600))};
    for (uint32_t round = 0; round < 60; round++) {
        const Scene *scene = scenes[round % 2];
        double azimuth = random_between(&random, -400, 400),
               elevation = round % 7 ? random_between(&random, -90, 90) : 90;
        uint32_t first = 1 + random_below(&random, scene->node_count / 4),
                 last = first + scene->node_count / 2;
        Selection some = SELECTORS({.kind = SELECT_ONLY, .range = {first, last}});
        Style move = {.named = round % 5 ? 0 : STYLE_TRANSFORM,
                      .transform = {affine_rotation(vec3(1, 2, 3), 1), false}};
        move.transform.map.origin = vec3(9, 0, 0);
        View view = {LAYER(.scene = scene, .highlight = some, STYLES({RANGES({5, 15}), move}),
                           .explode = {.factor = round % 11 ? 0 : 0.5}),
                     .width = 200 + (int)random_below(&random, 1000), .height = 600,
                     .camera = {.fit = round % 3 ? FIT_SCENE : FIT_HIGHLIGHT,
                                .azimuth = &azimuth,
                                .elevation = &elevation,
                                .target = round % 13 ? NULL : POINT(3, 2, 1),
                                .projection = round % 4 == 1 ? PROJECTION_ORTHOGRAPHIC : PROJECTION_DEFAULT}};
        Stage stage = staging_resolve(&view);
        Box all = coverage_of(&stage, 0, scene->node_count - 1);
        assert_fills(round % 3 ? all : coverage_of(&stage, first, last), round % 3 ? 0.05 : 0.12,
                     !view.camera.target);
        ck_assert(stage.camera.view_height == 0 || all.min.z > 0);
        assert_sound(view, stage.camera);
    }
}

START_TEST(the_default_fit_frames_a_far_building_and_not_a_marker) {
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){.size = vec3(0.2, 0.2, 0.2)});
    for (int i = 0; i < 40; i++)
        shape_add_box(
            draft, &(ShapeDesc){.center = vec3(10000 + i % 8 * 4, (i >> 3) * 3, 5), .size = vec3(4, 3, 10)});
    const Scene *scene = staging_scene(draft);
    for (Projection projection = PROJECTION_PERSPECTIVE; projection <= PROJECTION_ORTHOGRAPHIC;
         projection++) {
        Stage stage = staging_resolve(
            &(View){LAYER(.scene = scene), .camera = {.projection = projection, .fit = FIT_HIGHLIGHT}});
        assert_fills(coverage_of(&stage, 2, 41), 0.05, true);
        ck_assert_double_lt(stage.bounds.min.x, 0);
    }
}

START_TEST(flat_tiny_and_empty_scenes_get_a_sound_camera) {
    Draft *flat = draft_create(NULL), *point = draft_create(NULL);
    shape_add_quad(flat, &(ShapeDesc){0});
    uint32_t mesh = draft_add_mesh(
        point,
        &(DraftMesh){.topology = TOPOLOGY_POINTS, .vertex_count = 1, .positions = (float[]){6e6F, 2, 3}});
    draft_place(point, &(DraftPlacement){.mesh = mesh, .material = NO_INDEX});
    const Scene *scenes[] = {staging_scene(flat), staging_scene(point), staging_scene(draft_create(NULL)),
                             one_box(UP_Y, vec3(0, 0, 0), vec3(1e-7, 1e-7, 1e-7)),
                             one_box(UP_Z, vec3(6e6, 5e5, 0), vec3(0.001, 50, 0.001))};
    for (size_t i = 0; i < COUNT_OF(scenes) * 2 * DIRECTION_BEST; i++) {
        View view = {LAYER(.scene = scenes[i / 2 / DIRECTION_BEST]),
                     .camera = {.direction = i / 2 % DIRECTION_BEST,
                                .up = i % 3 ? NULL : POINT(0, 0, 1),
                                .projection = i % 2 ? PROJECTION_ORTHOGRAPHIC : PROJECTION_PERSPECTIVE}};
        Stage stage = staging_resolve(&view);
        assert_sound(view, stage.camera);
        Box box = coverage_of(&stage, 0, view.layers->scene->node_count - 1);
        ck_assert(box_contains((Box){vec3(-1, -1, 0), vec3(1, 1, INFINITY)}, box));
    }
}

START_TEST(a_placed_camera_keeps_what_it_is_given) {
    const Scene *scene = one_box(UP_Y, vec3(1, 2, 3), vec3(1, 1, 1));
    Camera camera = camera_of(scene, (CameraRequest){.position = POINT(1, 9, 3)});
    ASSERT_NEAR(camera.target, vec3(1, 2, 3), 0);
    ASSERT_NEAR(camera.up, vec3(0, 0, -1), 0);
    ck_assert(camera.fov == 45 && camera.view_height == 0);
    assert_sound((View){LAYER(.scene = scene)},
                 camera_of(scene, (CameraRequest){.position = POINT(1, 2, 3)}));

    CameraRequest request = {
        .position = POINT(0, 0, 10), .target = POINT(0, 0, 0), .fov = 90, .eye_shift = 0.1};
    ASSERT_NEAR(camera_of(scene, request).position, vec3(1, 0, 10), 1e-12);
    ASSERT_NEAR(camera_of(scene, request).target, vec3(1, 0, 0), 1e-12);
    request.projection = PROJECTION_ORTHOGRAPHIC;
    ck_assert_double_eq_tol(camera_of(scene, request).view_height, 20, 1e-9);
    request.min_aspect = 2 * 1280.0 / 720;
    ck_assert_double_eq_tol(camera_of(scene, request).view_height, 40, 1e-9);

    request.target = request.position;
    Error error = staging_refusal(&(View){LAYER(.scene = scene), .camera = request});
    ck_assert_int_eq(error.code, ERROR_INVALID_CAMERA);
    ck_assert_str_eq(error.field, "camera.target");
}

START_TEST(a_steady_camera_keeps_its_distance_and_crops_nothing) {
    const Scene *scene = one_box(UP_Z, vec3(5, 0, 0), vec3(9, 2, 1));
    double distances[7];
    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        Stage stage = staging_resolve(
            &(View){LAYER(.scene = scene), .camera = {.azimuth = &(double){50.0 * i}, .steady = true}});
        distances[i] = vec3_length(vec3_sub(stage.camera.position, vec3(5, 0, 0)));
        ck_assert_double_eq_tol(distances[i], distances[0], 1e-9);
        ck_assert(box_contains((Box){vec3(-0.91, -0.91, 0), vec3(0.91, 0.91, INFINITY)},
                               coverage_of(&stage, 1, 1)));
    }
}

START_TEST(zoom_scales_what_is_at_the_target) {
    const Scene *scene = one_box(UP_Y, vec3(0, 0, 0), vec3(1, 1, 1));
    const CameraRequest requests[] = {{.direction = DIRECTION_FRONT},
                                      {.direction = DIRECTION_FRONT, .fov = 20},
                                      {.direction = DIRECTION_FRONT, .projection = PROJECTION_ORTHOGRAPHIC},
                                      {.position = POINT(0, 0, 5)}};
    for (size_t i = 0; i < 2 * COUNT_OF(requests); i++) {
        CameraRequest request = requests[i / 2];
        Camera plain = camera_of(scene, request);
        request.zoom = i % 2 ? 2 : 0.25;
        Camera zoomed = camera_of(scene, request);
        ck_assert_double_eq_tol(staging_project(&zoomed, 1, vec3(0, 0.1, 0)).y,
                                request.zoom * staging_project(&plain, 1, vec3(0, 0.1, 0)).y, 1e-6);
    }
}

START_TEST(a_camera_of_the_file_is_found_by_name_node_or_number) {
    Draft *draft = draft_create(NULL);
    Affine lift = affine_translation(vec3(0, 5, 0));
    uint32_t tripod = draft_add_node(draft, &(DraftNodeDesc){.name = "Tripod", .transform = &lift});
    shape_add_box(draft, &(ShapeDesc){0});
    Camera lens = {vec3(0, 0, 8), vec3(0, 0, 7), vec3(0, 1, 0), 33, 0};
    draft_add_camera(draft, &(DraftCamera){"Door", tripod, lens});
    lens.view_height = 4;
    draft_add_camera(draft, &(DraftCamera){"Plan", DRAFT_ROOT, lens});
    const Scene *scene = staging_scene(draft);
    const char *names[] = {"Door", "door", "Tripod", "0"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Camera camera = camera_of(scene, (CameraRequest){.name = names[i]});
        ASSERT_NEAR(camera.position, vec3(0, 5, 8), 1e-12);
        ASSERT_NEAR(camera.target, vec3(0, 5, 0), 1e-12);
        ck_assert(camera.fov == 33 && camera.view_height == 0);
    }
    ck_assert(camera_of(scene, (CameraRequest){.name = "Plan"}).view_height == 4);
    Error error = staging_refusal(&(View){LAYER(.scene = scene), .camera = {.name = "2"}});
    ck_assert(error.code == ERROR_NO_MATCH && strstr(error.detail, "1 (\"Plan\")"));
    ck_assert_str_eq(error.field, "camera.name");
}

Suite *test_suite(void) {
    return SUITE_OF(
        "camera", named_directions_follow_the_up_axis, a_fit_is_tight_centred_and_can_be_sent_back,
        the_default_fit_frames_a_far_building_and_not_a_marker, flat_tiny_and_empty_scenes_get_a_sound_camera,
        a_placed_camera_keeps_what_it_is_given, a_steady_camera_keeps_its_distance_and_crops_nothing,
        zoom_scales_what_is_at_the_target, a_camera_of_the_file_is_found_by_name_node_or_number);
}
