/* Views are drawn for real, from scenes that are built in this process. */
#include <string.h>

#include "api/census.h"
#include "scene/base/file.h"
#include "scene/base/random.h"
#include "server/regression/verdict.h"
#include "tests/regression/yard.h"
#include "tests/support/suite.h"

typedef struct Bench {
    Studio studio;
    Engine *engine;
    Renderer *renderer;
    const Scene *scene;
    Verdict verdict;
    Buffer told;
} Bench;

static Bench bench;

static bool shoot(Studio *studio, const SuiteView *view, cJSON *json, Snapshot *snapshot, Error *error) {
    (void)studio, (void)view;
    char *text = cJSON_PrintUnformatted(json);
    Request request;
    ASSERT_OK(request_parse(&(RequestDesc){.body = text, .body_size = strlen(text)}, &request, error),
              *error);
    request.layers[0].scene = bench.scene;
    request_bind(&request);
    Picture picture;
    Census census;
    ASSERT_OK(renderer_draw(bench.renderer, &request.view, NULL, &request.arena, &picture, error), *error);
    ASSERT_OK(renderer_take_census(bench.renderer, &request.view, NULL, &request.arena, &census, error),
              *error);
    snapshot->png = picture.file;
    results_write_census(&snapshot->map, &request.view, &census, engine_info(bench.engine));
    request_free(&request);
    free(text);
    return true;
}

static void bench_open(void) {
    Error error = {0};
    bench = (Bench){.studio.shoot = shoot, .engine = engine_create(&(EngineDesc){0}, &error)};
    ASSERT_OK(bench.engine, error);
    ASSERT_OK((bench.renderer = renderer_create(bench.engine, &error)), error);
}

static void bench_close(void) {
    verdict_free(&bench.verdict);
    buffer_free(&bench.told);
    renderer_destroy(bench.renderer);
    engine_destroy(bench.engine);
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const Culprit *)a)->name, ((const Culprit *)b)->name);
}

/* `request` and `more` are members of the request and of the view. Destroys the draft. Returns "passed", or
 * the culprits in the order of their names. */
static const char *run(Draft *draft, const char *request, const char *more, bool update) {
    Buffer *told = &bench.told;
    told->size = 0;
    buffer_printf(told, "{\"views\":[{\"name\":\"v\",\"model\":\"m\",\"request\":{%s}%s}]}", request, more);
    const char *path = scratch_path("suite.json");
    ViewSuite suite;
    Error error = {0};
    ASSERT_OK(file_write(path, told->bytes, told->size, &error) &&
                  suite_read(path, (RequestLimits){0}, &suite, &error),
              error);
    bench.scene = shapes_build(draft);
    Verdict *verdict = &bench.verdict;
    verdict_free(verdict);
    *verdict = verdict_reach(&suite, suite.views.items, &bench.studio, update);
    ck_assert_msg(verdict->status <= VERDICT_FAILED, "%s", verdict->summary);
    scene_release(bench.scene);
    suite_close(&suite);

    for (size_t i = 1; i < verdict->culprits.count; i++)
        ck_assert_uint_le(verdict->culprits.items[i].pixels, verdict->culprits.items[i - 1].pixels);
    qsort(ARRAY_RESERVE(verdict->culprits, 1), verdict->culprits.count, sizeof(Culprit), by_name);
    told->size = 0;
    buffer_append_text(told, verdict_is_good(verdict) ? "passed" : "");
    for (size_t i = 0; i < verdict->culprits.count; i++)
        buffer_printf(told, "%s%s %s", i ? "; " : "", verdict->culprits.items[i].name,
                      change_name(verdict->culprits.items[i].kind));
    return told->bytes;
}

static Yard yard;

static void keep_baseline(const char *request) {
    yard = yard_make();
    run(yard_draft(&yard), request, "", true);
}

/* Both put the yard back as it was. */
static const char *check_as(const char *request, const char *more) {
    Draft *draft = yard_draft(&yard);
    bool exported_again = yard.exported_again;
    yard = yard_make();
    yard.exported_again = exported_again;
    return run(draft, request, more, false);
}

static const char *check(void) {
    return check_as(YARD_VIEW, "");
}

static bool noted(const char *words) {
    for (size_t i = 0; i < bench.verdict.notes.count; i++)
        if (strstr(bench.verdict.notes.items[i], words))
            return true;
    return false;
}

static void assert_each_kind_of_change_is_told(void) {
    ck_assert_str_eq(check(), "passed");
    yard.parts[YARD_WALL].absent = true; /* uncovers the crate, and lets light onto the floor */
    ck_assert_str_eq(check(), "Wall removed");
    yard.parts[YARD_WALL].desc.center = vec3(0, 1.5, 1.5); /* covers the pump */
    ck_assert_str_eq(check(), "Wall moved");
    yard.parts[YARD_SPARE].absent = false;
    yard.parts[YARD_MOTOR].desc.color.r = 120;
    yard.parts[YARD_CASING].desc.size.y = 2.4;
    ck_assert_str_eq(check(), "P-101A / Casing reshaped; P-101A / Motor recoloured; Spare added");
    yard.parts[YARD_BOLT + 1].absent = true;
    ck_assert_str_eq(check(), "Bolt removed");
    ck_assert(bench.verdict.culprits.items[0].pixels < 30 &&
              abs(bench.verdict.culprits.items[0].rect.x - 155) < 5);
    yard.parts[YARD_VALVE].desc.color.g = 200;
    ck_assert_str_eq(check(), "Valve recoloured");
    yard.parts[YARD_GLASS].absent = true;
    ck_assert_str_eq(check(), "Glass removed");
}

START_TEST(only_the_changed_parts_are_blamed_even_after_another_export) {
    bench_open();
    keep_baseline(YARD_VIEW);
    assert_each_kind_of_change_is_told();
    yard.exported_again = true;
    assert_each_kind_of_change_is_told();
    bench_close();
}

START_TEST(parts_are_followed_without_names_and_out_of_the_picture) {
    bench_open();
    keep_baseline(YARD_VIEW);
    yard.parts[YARD_POST].desc.center.x += 1;
    ck_assert_str_eq(check(), "#10 moved");
    yard.parts[YARD_POST].absent = true;
    yard.parts[YARD_SPARE].absent = false;
    yard.parts[YARD_SPARE].desc.name = NULL;
    ck_assert_str_eq(check(), "#10 removed; #14 added");
    yard.parts[YARD_BOLT].absent = true;
    yard.parts[YARD_BOLT + 2].desc.center.x += 0.4;
    check();
    ck_assert(!strcmp(bench.told.bytes, "Bolt removed; Bolt moved") ||
              !strcmp(bench.told.bytes, "Bolt moved; Bolt removed"));
    yard.parts[YARD_FLOOR].desc.name = "Slab";
    yard.parts[YARD_SHED].desc.center = vec3(3, 0.5, 3.5);
    yard.parts[YARD_MOTOR].desc.center.x = 39;
    ck_assert_str_eq(check(), "P-101A / Motor moved; Shed moved");

    Affine turned = affine_rotation(vec3(0, 1, 0), M_PI / 8);
    turned.origin = yard.parts[YARD_CASING].desc.center;
    yard.parts[YARD_CASING].desc.center = vec3(0, 0, 0);
    yard.parts[YARD_CASING].desc.transform = &turned;
    ck_assert_str_eq(check(), "P-101A / Casing moved");
    yard.parts[YARD_CRATE].desc.color.r = 255;
    ck_assert_str_eq(check(), "passed");
    bench_close();
}

START_TEST(a_change_of_the_request_is_blamed_on_the_parts_that_it_touches) {
    bench_open();
    keep_baseline(YARD_VIEW);
    ck_assert_str_eq(check_as(YARD_VIEW ",\"highlight\":{\"name\":\"Crate\"}", ""), "Crate recoloured");
    ck_assert(noted("request has changed"));
    ck_assert_str_eq(
        check_as(YARD_VIEW
                 ",\"styles\":[{\"select\":{\"name\":\"Motor\"},\"transform\":{\"translate\":[0,1,0]}},"
                 "{\"select\":{\"name\":\"Wall\"},\"visible\":false}]",
                 ""),
        "P-101A / Motor moved; Wall removed");
    ck_assert_str_eq(check_as(YARD_VIEW ",\"background\":\"black\"", ""), "");
    ck_assert(noted("No part"));
    ck_assert_str_eq(check_as("\"width\":320,\"height\":200", ""), "");
    ck_assert(noted("camera"));
    ck_assert_str_eq(check_as("\"width\":300,\"height\":200", ",\"tolerance\":{\"percent\":100}"), "");
    ck_assert(noted("320 by 200"));

    keep_baseline(YARD_VIEW ",\"context\":\"ghost\",\"highlight\":{\"name\":\"Floor\"}");
    yard.parts[YARD_WALL].absent = true;
    ck_assert_str_eq(
        check_as(YARD_VIEW ",\"context\":\"ghost\",\"highlight\":{\"name\":\"Floor\"},\"highlightStyle\":{}",
                 ""),
        "Wall removed");
    bench_close();
}

START_TEST(an_automatic_camera_stays_the_baselines) {
    const char *requests[] = {
        "\"width\":320,\"height\":200", "\"width\":200,\"height\":120,\"views\":\"standard\"",
        "\"width\":200,\"height\":120,\"camera\":{\"position\":[0,30,30]},\"views\":\"stereo\""};
    bench_open();
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        keep_baseline(requests[i]);
        ck_assert_str_eq(check_as(requests[i], ",\"tolerance\":{\"levels\":0,\"pixels\":0}"), "passed");
        yard.parts[YARD_SHED].desc.center.x = 25; /* which shrinks the bounds */
        ck_assert_str_eq(check_as(requests[i], ""), "Shed moved");
        ck_assert_uint_lt(bench.verdict.changed_pixels, 2 * bench.verdict.culprits.items[0].pixels);
    }
    bench_close();
}

START_TEST(tolerance_and_ignored_parts_let_a_view_pass) {
    bench_open();
    keep_baseline(YARD_VIEW);
    const char *lenient[] = {",\"tolerance\":{\"pixels\":3000}", ",\"tolerance\":{\"percent\":5}",
                             ",\"tolerance\":{\"levels\":255}", ",\"ignore\":[\"P-101?\"]",
                             ",\"tolerance\":{\"ignore\":\"p-101a / motor\"}"};
    for (size_t i = 0; i < COUNT_OF(lenient); i++) {
        yard.parts[YARD_MOTOR].desc.center.y += 0.8;
        ck_assert_str_eq(check_as(YARD_VIEW, lenient[i]), "passed");
    }
    yard.parts[YARD_MOTOR].desc.center.y += 0.8;
    yard.parts[YARD_BOLT].absent = true;
    ck_assert_str_eq(check_as(YARD_VIEW, ",\"ignore\":[\"Motor\",\"Floor\",\"Motr\"]"), "Bolt removed");
    ck_assert(noted("\"Motr\" is to be ignored"));
    bench_close();
}

/* The draft, with one placement left out, moved or given another material. Returns the name of its node. */
static const char *change_at_random(Draft *draft, Random *random, Affine *room) {
    DraftPlacement *placement =
        &draft->placements.items[random_below(random, (uint32_t)draft->placements.count)];
    const char *name = draft->nodes.items[placement->node].name;
    uint32_t kind = random_below(random, 3);
    *room = *placement->transform;
    room->origin.x += 0.7;
    if (kind == 0)
        *placement = draft->placements.items[--draft->placements.count];
    else if (kind == 1)
        placement->transform = room;
    else
        placement->material = shape_add_material(draft, (Color){255, 0, 255, 255});
    return name;
}

START_TEST(in_random_scenes_no_other_part_is_blamed) {
    const char *request = "\"width\":240,\"height\":160,\"groundShadow\":true";
    bench_open();
    Random random = {9};
    int caught = 0;
    for (uint64_t round = 0; round < 12; round++) {
        if (round % 4 == 0)
            run(shapes_random_draft(round / 4, 40), request, "", true);
        Draft *draft = shapes_random_draft(round / 4, 40);
        Affine room;
        char *name = memory_copy_text(change_at_random(draft, &random, &room));
        run(draft, request, "", false);
        ck_assert_uint_le(bench.verdict.culprits.count, 1);
        ck_assert(bench.verdict.culprits.count == 1 || verdict_is_good(&bench.verdict) ||
                  noted("out of sight"));
        for (size_t i = 0; i < bench.verdict.culprits.count; i++, caught++)
            ck_assert_str_eq(strrchr(bench.verdict.culprits.items[i].name, 'p'), name);
        free(name);
    }
    ck_assert_int_ge(caught, 6);
    bench_close();
}

Suite *test_suite(void) {
    return SUITE_OF("blame", only_the_changed_parts_are_blamed_even_after_another_export,
                    parts_are_followed_without_names_and_out_of_the_picture,
                    a_change_of_the_request_is_blamed_on_the_parts_that_it_touches,
                    an_automatic_camera_stays_the_baselines, tolerance_and_ignored_parts_let_a_view_pass,
                    in_random_scenes_no_other_part_is_blamed);
}
