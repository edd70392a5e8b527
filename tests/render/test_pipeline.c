/* An operator's own pipeline, the errors in a faulty one, and the effect settings of requests. */
#include <string.h>

#include "scene/base/file.h"
#include "tests/appearance/booth.h"

static void copy_shader(const char *name) {
    Error error;
    Buffer text = {0};
    ASSERT_OK(file_read(arena_printf(staging_arena(), "tests/render/shaders/%s", name), &text, &error),
              error);
    ASSERT_OK(file_write(scratch_path(name), text.bytes, text.size, &error), error);
    buffer_free(&text);
}

static const char *write_text(const char *name, const char *text) {
    Error error;
    char *copy = arena_printf(staging_arena(), "%s", text);
    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    ASSERT_OK(file_write(scratch_path(name), copy, strlen(copy), &error), error);
    return scratch_path("");
}

/* The light pass, with `passes` listed ahead of it. */
static const char *write_pipeline(const char *passes) {
    copy_shader("invert.frag");
    return write_text(
        "pipeline.json",
        arena_printf(
            staging_arena(),
            "{'targets':{'light':'rgba8','a':'rgba8','b':'rgba8','byte':'r8'},'light':'light','output':'b',"
            "'passes':{%s,'light':{'shader':'passes/light.frag','inputs':{'surface':'surface'},"
            "'output':'light','defines':{'HAS_occlusion':0,'HAS_edges':0,'HAS_shadow':0}}}}",
            passes));
}

#define PASS(name, input, output, more)                                                                      \
    "'" name "':{'shader':'invert.frag','inputs':{'source':'" input "'},'output':'" output "'" more "}"
#define AMOUNT ",'parameters':{'amount':{'default':1,'min':0,'max':1}}"

static void assert_refused(const char *passes, const char *first, const char *second) {
    Error error = {0};
    ck_assert_ptr_null(engine_create(&(EngineDesc){.pipeline_folder = write_pipeline(passes)}, &error));
    ck_assert_int_eq(error.code, ERROR_PIPELINE);
    ck_assert_msg(strstr(error.detail, first) && strstr(error.detail, second), "%s", error.detail);
}

START_TEST(an_operators_passes_run_in_graph_order_under_the_requests_settings) {
    booth_open((EngineDesc){.pipeline_folder = write_pipeline(
                                PASS("second", "a", "b", AMOUNT ",'effect':'again','otherwise':'a'") "," PASS(
                                    "first", "color", "a", AMOUNT))});
    Draft *draft = draft_create(NULL);
    shape_add_box(draft, &(ShapeDesc){0});
    booth_add(draft);
    ASSERT_COLOR(shot_at(booth_draw("'background':'red'"), 5, 0), RED, 0);
    ASSERT_COLOR(shot_at(booth_draw("'background':'red','effects':{'again':false}"), 5, 0),
                 ((Color){0, 255, 255, 255}), 0);
    ASSERT_COLOR(shot_at(booth_draw("'background':'red','effects':{'again':{'amount':0.5}}"), 5, 0),
                 ((Color){128, 128, 128, 255}), 1);
    const char *view = "'effects':{'again':false},'highlight':[1]";
    Shot shot = booth_draw("%s", view);
    ck_assert_int_gt(shot_at(shot, 0, 0).b, 180);
    ck_assert_int_eq(shots_gap(shot, booth_draw("%s,'culling':false", view)), 0);
}

START_TEST(a_live_pass_reads_the_surface_and_a_kept_target) {
    copy_shader("depth.frag");
    copy_shader("show.frag");
    booth_open((EngineDesc){
        .pipeline_folder =
            write_pipeline("'depth':{'shader':'depth.frag','inputs':{'surface':'surface'},'output':'byte'},"
                           "'show':{'shader':'show.frag','inputs':{'kept':'byte','surface':'surface','color':"
                           "'color'},'output':'b'}")});
    Draft *draft = draft_create(NULL);
    shape_add_quad(draft, &(ShapeDesc){.size = vec3(4, 4, 1)});
    booth_add(draft);
    Shot shot = booth_draw("'width':%d", BOOTH_WIDTH + 1); /* rows of bytes that are not aligned */
    for (int y = -1; y <= 1; y++) {
        ck_assert_int_eq(shot_at(shot, 1.5, y).r, 255 * 20 / 100);
        ck_assert_int_eq(shot_at(shot, 1.5, y).g, 255);
        ck_assert_int_eq(shot_at(shot, 2.5, y).r, 0);
    }
}

START_TEST(a_faulty_graph_is_refused_by_the_name_of_its_pass) {
    assert_refused(PASS("one", "b", "a", AMOUNT) "," PASS("two", "a", "b", AMOUNT), "cycle", "pass \"one\"");
    assert_refused(PASS("one", "colour", "b", AMOUNT), "pass \"one\"", "unknown input \"colour\"");
    assert_refused(PASS("one", "a", "b", AMOUNT), "pass \"one\"", "no pass writes its input \"a\"");
    assert_refused(PASS("one", "color", "b", AMOUNT) "," PASS("two", "color", "b", AMOUNT), "pass \"two\"",
                   "something else too");
    assert_refused(PASS("one", "color", "b", AMOUNT ",'reech':1"), "pass \"one\"", "unknown key \"reech\"");
    assert_refused(PASS("one", "color", "a", AMOUNT), "preset", "no pass writes \"b\"");
    assert_refused("\n\n,", "pipeline.json:3", "not valid JSON");
}

START_TEST(a_pass_is_held_against_its_shader) {
    assert_refused(PASS("one", "color", "b", ",'parameters':{'amount':{},'power':{}}"), "pass \"one\"",
                   "parameter \"power\"");
    assert_refused(PASS("one", "color", "b", ""), "pass \"one\"", "uses \"amount\"");
    assert_refused("'one':{'shader':'none.frag','output':'b'}", "pass \"one\"", "no shader \"none.frag\"");
}

START_TEST(a_compile_error_names_the_real_file_and_line) {
    copy_shader("broken.frag");
    copy_shader("broken.glsl");
    copy_shader("incomplete.frag");
    assert_refused("'one':{'shader':'broken.frag','output':'b'}", "broken.glsl:4: ", "pass \"one\"");
    assert_refused("'one':{'shader':'incomplete.frag','output':'b'}", "incomplete.frag:2: ", "gone.glsl");
}

START_TEST(a_bad_effect_setting_names_its_field_and_what_is_allowed) {
    booth_add(draft_create(NULL));
    Error error = booth_refusal("'effects':{'bloom':true}");
    ck_assert(error.code == ERROR_UNKNOWN_FIELD && strcmp(error.field, "effects.bloom") == 0 &&
              strstr(error.detail, "\"edges\""));
    error = booth_refusal("'effects':{'ao':{'radios':2}}");
    ck_assert(error.code == ERROR_UNKNOWN_FIELD && strcmp(error.field, "effects.ao.radios") == 0 &&
              strstr(error.detail, "\"radius\""));
    error = booth_refusal("'effects':{'ao':{'radius':-1}}");
    ck_assert(error.code == ERROR_INVALID_VALUE && strcmp(error.field, "effects.ao.radius") == 0);
}

Suite *test_suite(void) {
    return SUITE_OF("pipeline", an_operators_passes_run_in_graph_order_under_the_requests_settings,
                    a_live_pass_reads_the_surface_and_a_kept_target,
                    a_faulty_graph_is_refused_by_the_name_of_its_pass, a_pass_is_held_against_its_shader,
                    a_compile_error_names_the_real_file_and_line,
                    a_bad_effect_setting_names_its_field_and_what_is_allowed);
}
