/* The real program, as a user runs it. */
#include <cJSON.h>
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "render/image/reader.h"
#include "scene/base/file.h"
#include "scene/demo/glb_writer.h"
#include "server/cli/model.h"
#include "tests/api/requests.h"
#include "tests/support/process.h"
#include "tests/support/shapes.h"

#define SMALL "--width", "64", "--height=48", "--quality", "low"

static Arena texts;

static void assert_holds(const char *text, const char *words) {
    ck_assert_msg(strstr(text, words), "no \"%s\" in: %.600s", words, text);
}

static Outcome done(Outcome outcome) {
    ck_assert_msg(outcome.status == 0, "exit %d: %.600s", outcome.status, outcome.errors);
    return outcome;
}

static void assert_trouble(Outcome outcome, const char *words) {
    ck_assert_msg(outcome.status == 2 && !*outcome.output, "exit %d: %.600s", outcome.status, outcome.errors);
    assert_holds(outcome.errors, words);
}

/* A group of one box, 2 units wide. */
static const char *write_model(const char *name, const char *part, double z) {
    Draft *draft = draft_create(NULL);
    uint32_t group = draft_add_node(draft, &(DraftNodeDesc){.name = "Group"});
    shape_add_box(draft, &(ShapeDesc){part, .parent = group, .center = vec3(0, 0, z), .size = vec3(2, 2, 2)});
    Error error = {0};
    ASSERT_OK(glb_write(draft, scratch_path(name), &error), error);
    draft_destroy(draft);
    return scratch_path(name);
}

static const char *write_text(const char *name, const char *text) {
    Error error = {0};
    ASSERT_OK(file_write(scratch_path(name), requoted(text), strlen(text), &error), error);
    return scratch_path(name);
}

static Hash hash_of_file(const char *path) {
    Buffer contents = {0};
    Error error = {0};
    ASSERT_OK(file_read(path, &contents, &error), error);
    Hash hash = {0};
    hash_add(&hash, contents.bytes, contents.size);
    buffer_free(&contents);
    return hash;
}

/* Makes an empty folder the program's TMPDIR. */
static const char *watch_temporary_folder(void) {
    const char *folder = scratch_path("tmp");
    ck_assert(mkdir(folder, 0700) == 0 && setenv("TMPDIR", folder, 1) == 0);
    return folder;
}

static int count_entries(const char *folder) {
    DIR *listing = opendir(folder);
    int count = -2;
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}

START_TEST(every_command_has_help) {
    ck_assert_str_eq(done(PROGRAM_RUN("--version")).output, "partshot " PARTSHOT_VERSION "\n");
    const char *line = strstr(done(PROGRAM_RUN("--help")).output, "Commands:\n");
    int count = 0;
    for (line = strchr(line, '\n') + 1; *line == ' '; line = strchr(line, '\n') + 1, count++) {
        const char *name = arena_printf(&texts, "%.*s", (int)strcspn(line + 2, " "), line + 2);
        const char *help = done(PROGRAM_RUN(name, "--help")).output;
        assert_holds(help, arena_printf(&texts, "Usage: partshot %s", name));
        ck_assert_ptr_null(strstr(help, "(null)"));
    }
    ck_assert_int_ge(count, 7);
    assert_holds(done(PROGRAM_RUN("help", "pick")).output, "--highlight-name PATTERN");
}
END_TEST

START_TEST(slips_exit_with_2_and_a_remedy) {
    const char *out = scratch_path("out.png");
    assert_trouble(program_run((const char *[]){NULL}), "Commands:");
    assert_trouble(PROGRAM_RUN("rendr"), "did you mean \"render\"");
    assert_trouble(PROGRAM_RUN("render"), "usage: partshot render MODEL");
    assert_trouble(PROGRAM_RUN("render", "demo"), "-o FILE");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o"), "-o needs a value");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", out, "--hilight", "1"), "did you mean --highlight?");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", out, "--width", "x"), "width must be a whole number");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", out, "--memory", "12X"), "such as 512M");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", out, "--request", "absent.json"), "absent.json");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", scratch_path("absent/out.png")), "absent/out.png");
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", scratch_path("out.gif")), "png, jpeg, webp");
    assert_trouble(PROGRAM_RUN("pick", "demo"), "pixel is missing");
    assert_trouble(PROGRAM_RUN("info", "absent.glb"), "absent.glb");
    assert_trouble(PROGRAM_RUN("info", "a", "b"), "unexpected argument \"b\"");
    assert_trouble(PROGRAM_RUN("info", "a", "--up", "w"), "y|z");
    assert_trouble(PROGRAM_RUN("render", write_model("a.glb", "Box", 0), "-o", out, "--highlight", "9"),
                   "tree index 9");
    ck_assert_int_ne(access(out, F_OK), 0);
}
END_TEST

START_TEST(a_flag_wins_over_its_variable) {
    const char *model = write_model("a.glb", "Box", 0);
    setenv("PARTSHOT_MAX_TRIANGLES", "5", 1);
    assert_trouble(PROGRAM_RUN("info", model), "--max-triangles");
    done(PROGRAM_RUN("info", model, "--max-triangles", "1k"));
    setenv("PARTSHOT_MAX_TRIANGLES", "many", 1);
    assert_trouble(PROGRAM_RUN("info", model), "PARTSHOT_MAX_TRIANGLES must be");
}
END_TEST

START_TEST(a_picture_needs_no_display_and_leaves_no_litter) {
    const char *folder = watch_temporary_folder(), *out = scratch_path("out.png");
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    Outcome outcome = done(PROGRAM_RUN("render", write_model("a.glb", "Box", 0), SMALL, "--highlight-name",
                                       "B*", "--highlight-color", "f00", "--background", "00f", "--azimuth",
                                       "-30", "--no-caps", "-o", out));
    ck_assert_str_eq(outcome.errors, "");
    Image image;
    Error error = {0};
    ASSERT_OK(image_read_png(out, &image, &error), error);
    Color corner = image_at(&image, 0, 0), center = image_at(&image, 32, 24);
    ck_assert(image.width == 64 && image.height == 48 && corner.b == 255 && corner.r == 0);
    ck_assert_int_gt(center.r, 2 * center.b);
    image_free(&image);
    ck_assert_int_eq(count_entries(folder), 0);
}
END_TEST

START_TEST(with_no_driver_the_package_is_named) {
    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", scratch_path("absent.json"), 1);
    assert_trouble(PROGRAM_RUN("render", "demo", "-o", scratch_path("out.png")), "libegl-mesa0");
}
END_TEST

START_TEST(a_request_may_come_from_a_file_a_pipe_or_flags) {
    const char *model = write_model("a.glb", "Box", 0), *out = scratch_path("out.png");
    const char *request = write_text(
        "view.json", "\xef\xbb\xbf{'width': 64, 'height': 9, 'quality': 'low', 'highlight': [2]}\r\n");
    done(PROGRAM_RUN("render", model, SMALL, "--highlight",
                     arena_printf(&texts, "@%s", write_text("ids", "2\r\n")), "--output", out));
    Hash expected = hash_of_file(out);
    done(
        PROGRAM_RUN("render", model, "--request", request, "--height", "48", "-o", scratch_path("file.png")));
    ck_assert(hash_equal(hash_of_file(scratch_path("file.png")), expected));
    ck_assert_ptr_nonnull(freopen(request, "r", stdin));
    done(PROGRAM_RUN("render", model, "--request", "-", "--height", "48", "-o", "-"));
    ck_assert(hash_equal(hash_of_file(scratch_path("program.out")), expected));
}
END_TEST

START_TEST(the_printed_camera_gives_the_same_file) {
    const char *model = write_model("a.glb", "Box", 0), *first = scratch_path("1.JPG"),
               *second = scratch_path("2");
    const char *camera = strstr(
        done(PROGRAM_RUN("render", model, SMALL, "--zoom", "1.3", "-o", first, "--timings")).errors, "{");
    ck_assert_mem_eq(text_of_file(first), "\xff\xd8", 2);
    done(PROGRAM_RUN("render", model, SMALL, "--format", "jpeg", "-o", second, "--camera",
                     arena_printf(&texts, "%.*s", (int)strcspn(camera, "\n"), camera)));
    ck_assert(hash_equal(hash_of_file(first), hash_of_file(second)));
}
END_TEST

START_TEST(further_models_are_layers) {
    const char *far = write_model("far.glb", "Wall", 0), *near = write_model("near.glb", "Pipe", 5);
    const char *hits =
        done(PROGRAM_RUN("pick", far, near, "--ray", "0.5,0.25,10,0,0,-1", "--depth", "5")).output;
    cJSON *json = cJSON_Parse(hits);
    const cJSON *first = json->child->child;
    ck_assert_int_eq(cJSON_GetArraySize(json->child), 2);
    ck_assert_str_eq(cJSON_GetObjectItem(first, "scene")->valuestring, "near");
    ck_assert_str_eq(cJSON_GetObjectItem(first->next, "path")->valuestring, "Group / Wall");
    ck_assert_double_eq_tol(cJSON_GetObjectItem(first, "distance")->valuedouble, 4, 1e-5);
    cJSON_Delete(json);
    hits = done(PROGRAM_RUN("pick", far, near, "--ray", "0.5,0.25,10,0,0,-1", "--layers.scene", "near",
                            "--layers.context", "hide"))
               .output;
    assert_holds(hits, "\"scene\":\"far\"");
    assert_trouble(PROGRAM_RUN("pick", far, "--pixel", "1,1", "--layers", "near"), "layers[0].scene");
}
END_TEST

START_TEST(info_describes_and_finds) {
    const char *model = write_model("a.b.glb", "Bo\033x", 0);
    assert_holds(done(PROGRAM_RUN("info", model)).output, "triangles  12\n");
    const char *json = done(PROGRAM_RUN("info", "--json", model, "--up", "Z")).output;
    assert_holds(json, "{\"id\":\"a.b\"");
    assert_holds(json, "\"up\":\"z\"");
    ck_assert_str_eq(done(PROGRAM_RUN("info", model, "--find", "bo*")).output, "2\tGroup / Bo?x\n");
    ck_assert_str_eq(model_id("a/plant.GLB.gz", &texts), "plant");
    ck_assert_str_eq(model_id("/tmp/", &texts), "tmp");
}
END_TEST

START_TEST(an_interrupted_import_leaves_no_litter) {
    const char *folder = watch_temporary_folder(), *plant = scratch_path("plant.glb");
    done(PROGRAM_RUN("demo", "-o", plant));
    signal(SIGINT, SIG_DFL); /* a shell's background jobs inherit it ignored */
    pid_t pid = process_start((const char *[]){program_path(), "info", plant, NULL}, scratch_path("out"),
                              scratch_path("err"));
    while (count_entries(folder) == 0 && !process_has_ended(pid))
        usleep(200);
    kill(pid, SIGINT);
    ck_assert_int_eq(process_wait(pid), 128 + SIGINT);
    ck_assert_int_eq(count_entries(folder), 0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("commands", every_command_has_help, slips_exit_with_2_and_a_remedy,
                    a_flag_wins_over_its_variable, a_picture_needs_no_display_and_leaves_no_litter,
                    with_no_driver_the_package_is_named, a_request_may_come_from_a_file_a_pipe_or_flags,
                    the_printed_camera_gives_the_same_file, further_models_are_layers,
                    info_describes_and_finds, an_interrupted_import_leaves_no_litter);
}
