/* BCF viewpoints, from the request to what is seen. */
#include "api/results.h"
#include "tests/api/requests.h"
#include "tests/support/shapes.h"

#define WALL "2MF28NhmDBiRVyFakgdbCT"
#define PUMP "0K7w7JN4X3_9Qx1sVbU$aB"
#define COMPONENT(guid) "[{'ifc_guid': '" guid "', 'originating_system': 'CAD', 'authoring_tool_id': null}]"
/* It stands south of the wall, and looks north through it at the pump. */
#define CAMERA                                                                                               \
    "'camera_view_point': {'x': 0, 'y': -10, 'z': 3}, 'camera_direction': {'x': 0, 'y': 2, 'z': 0}, "        \
    "'camera_up_vector': {'x': 0, 'y': 0.3, 'z': 4}"
#define PERSPECTIVE "'perspective_camera': {" CAMERA ", 'field_of_view': 60}"

typedef struct Site {
    const Scene *scene;
    Engine *engine;
    Renderer *renderer;
} Site;

/* From BCF's axes and metres to the scene's. */
static Vec3 in_scene(UpAxis up, double metres_per_unit, double east, double north, double height) {
    return vec3_scale(up == UP_Z ? vec3(east, north, height) : vec3(east, height, -north),
                      1 / metres_per_unit);
}

static Site site_create(UpAxis up, double unit) {
    Draft *draft = draft_create(NULL);
    draft->up = up;
    draft->metres_per_unit = unit;
    shape_add_box(draft, &(ShapeDesc){WALL, .center = in_scene(up, unit, 0, 0, 3),
                                      .size = vec3_abs(in_scene(up, unit, 4, 1, 2))});
    shape_add_box(draft,
                  &(ShapeDesc){"Pump", "{\"GlobalId\": \"" PUMP "\"}", .center = in_scene(up, unit, 0, 5, 3),
                               .size = vec3_abs(in_scene(up, unit, 1, 1, 1))});
    Error error = {0};
    Site site = {shapes_build(draft), .engine = engine_create(&(EngineDesc){0}, &error)};
    ASSERT_OK(site.engine, error);
    site.renderer = renderer_create(site.engine, &error);
    ASSERT_OK(site.renderer, error);
    return site;
}

static void site_destroy(Site *site) {
    renderer_destroy(site->renderer);
    engine_destroy(site->engine);
    scene_release(site->scene);
}

static Request *bound(Request *request, const Site *site) {
    request->layers[0].scene = site->scene;
    request_bind(request);
    return request;
}

static Hits pick(const Site *site, const char *text) {
    Request *request = bound(pick_of(text), site);
    Hits hits = {0};
    Error error = {0};
    ASSERT_OK(
        renderer_pick(site->renderer, &request->view, &request->pick, NULL, &request->arena, &hits, &error),
        error);
    return hits;
}

#define PICK_CENTER(site, viewpoint)                                                                         \
    pick(site, "{'width': 101, 'height': 101, 'pixel': [50, 50], 'bcf': {" viewpoint "}}")
#define FIRST_NODE(site, viewpoint) first_node(PICK_CENTER(site, viewpoint))

static uint32_t first_node(Hits hits) {
    return hits.count ? hits.hits[0].node : 0;
}

static void assert_viewpoints_fit(UpAxis up, double unit) {
    Site site = site_create(up, unit);
    Hits hits = PICK_CENTER(&site, PERSPECTIVE
                            ", 'guid': 'x', 'index': 1, 'lines': [], 'bitmaps': [], 'snapshot': {}");
    ck_assert_uint_eq(first_node(hits), 1);
    ck_assert_double_eq_tol(hits.hits[0].distance * unit, 9.5, 1e-4);
    ck_assert_double_eq(hits.report.camera.fov, 60);

    hits = PICK_CENTER(&site, PERSPECTIVE ", 'clipping_planes': [{'location': {'x': 7, 'y': 2, 'z': 1}, "
                                          "'direction': {'x': 0, 'y': -3, 'z': 0}}]");
    ck_assert_uint_eq(first_node(hits), 2);
    ck_assert_double_eq_tol(hits.hits[0].distance * unit, 14.5, 1e-4);

    /* 10 pixels to the metre, so the wall of 4 by 2 m covers 40 by 20. */
    hits = pick(&site,
                "{'width': 100, 'height': 100, 'rect': [0, 0, 100, 100], 'bcf': {'perspective_camera': null,"
                " 'orthogonal_camera': {" CAMERA ", 'view_to_world_scale': 10}}}");
    ck_assert(hits.count == 1 && hits.hits[0].pixels == 800);
    site_destroy(&site);
}

START_TEST(a_viewpoint_is_turned_and_scaled_to_the_scene) {
    assert_viewpoints_fit(UP_Z, 1);
    assert_viewpoints_fit(UP_Y, 0.001);
}
END_TEST

START_TEST(a_narrow_picture_widens_the_view) {
    Site site = site_create(UP_Y, 1);
    Hits hits =
        pick(&site, "{'width': 100, 'height': 100, 'pixel': [1, 1], 'bcf': {'orthogonal_camera': {" CAMERA
                    ", 'view_to_world_scale': 10, 'aspect_ratio': 2}}}");
    ck_assert_double_eq_tol(hits.report.camera.view_height, 20, 1e-9);
    hits = pick(&site, "{'width': 50, 'height': 100, 'pixel': [1, 1], 'bcf': {" PERSPECTIVE "}}");
    ck_assert_double_eq_tol(tan(hits.report.camera.fov * M_PI / 360), 2 * tan(M_PI / 6), 1e-9);
    site_destroy(&site);
}
END_TEST

START_TEST(components_are_hidden_and_selected) {
    Site site = site_create(UP_Y, 1);
    ck_assert_uint_eq(
        FIRST_NODE(&site, PERSPECTIVE ", 'components': {'visibility': {'view_setup_hints': {}}}"), 0);
    ck_assert_uint_eq(
        FIRST_NODE(&site, PERSPECTIVE ", 'components': {'visibility': {'exceptions': " COMPONENT(PUMP) "}}"),
        2);
    ck_assert_uint_eq(
        FIRST_NODE(&site, PERSPECTIVE ", 'components': {'visibility': {'default_visibility': true}}"), 1);
    ck_assert_uint_eq(
        FIRST_NODE(&site, PERSPECTIVE
                   ", 'components': {'visibility': {'default_visibility': true, 'exceptions': " COMPONENT(
                       WALL) "}}"),
        2);
    ck_assert_uint_eq(FIRST_NODE(&site, PERSPECTIVE ", 'components': {'selection': " COMPONENT(PUMP) "}"), 2);
    Hits hits = PICK_CENTER(&site, PERSPECTIVE ", 'components': {'selection': " COMPONENT("absent") "}");
    ck_assert(first_node(hits) == 1 && hits.report.unmatched_guid_count == 1);
    ck_assert_str_eq(hits.report.unmatched_guids[0], "absent");
    site_destroy(&site);
}
END_TEST

static Hash picture_hash(const Site *site, const char *text) {
    Request *request = bound(render_of(text), site);
    Picture picture = {0};
    Error error = {0};
    ASSERT_OK(renderer_draw(site->renderer, &request->view, NULL, &request->arena, &picture, &error), error);
    Hash hash = {0};
    hash_add(&hash, picture.file.bytes, picture.file.size);
    buffer_free(&picture.file);
    return hash;
}

#define SMALL "'width': 64, 'height': 48, 'quality': 'low'"

START_TEST(coloring_draws_as_styles_do) {
    Site site = site_create(UP_Z, 1);
    Hash colored = picture_hash(
        &site,
        "{" SMALL ", 'bcf': {'components': {'coloring': [{'color': '33FF0000', 'components': " COMPONENT(
            WALL) "},"
                  " {'color': '0000ff', 'components': " COMPONENT(PUMP) "}]}}}");
    Hash styled = picture_hash(
        &site,
        "{" SMALL
        ", 'styles': [{'select': 1, 'color': 'red', 'opacity': 0.2}, {'select': 2, 'color': 'blue'}]}");
    ck_assert(hash_equal(colored, styled) && !hash_equal(colored, picture_hash(&site, "{" SMALL "}")));
    site_destroy(&site);
}
END_TEST

START_TEST(the_requests_own_camera_wins) {
    const CameraRequest *camera = &render_of("?bcf={" PERSPECTIVE "}&view=top")->view.camera;
    ck_assert(!camera->position && camera->direction == DIRECTION_TOP);
    camera = &render_of("?bcf={" PERSPECTIVE "}&zoom=2")->view.camera;
    ck_assert(camera->position && camera->target && camera->up && camera->zoom == 2 && camera->fov == 60);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("bcf", a_viewpoint_is_turned_and_scaled_to_the_scene, a_narrow_picture_widens_the_view,
                    components_are_hidden_and_selected, coloring_draws_as_styles_do,
                    the_requests_own_camera_wins);
}
