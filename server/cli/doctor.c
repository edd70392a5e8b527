#include <stdio.h>
#include <string.h>

#include "scene/base/clock.h"
#include "scene/base/file.h"
#include "scene/base/parallel.h"
#include "scene/import/import.h"
#include "server/cli/commands.h"
#include "server/settings.h"
#include "server/store/directory.h"

/* One triangle that faces the default camera, as a Wavefront OBJ. */
static const char test_model[] = "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n";

typedef struct Exam {
    Settings settings;
    Engine *engine;
    const Scene *scene;
    Buffer finding; /* of the present check */
} Exam;

typedef bool Check(Exam *exam, Error *error);

static const Option doctor_options[] = {
    {"data", OPTION_TEXT, offsetof(Settings, data), "DIR",
     .help = "also check that this data directory can be used, creating it if need be"},
    {0},
};

static bool run_check(Exam *exam, const char *name, Check *check) {
    Error error = {0};
    bool ok = check(exam, &error);
    printf("%-6s %-9s %s\n", ok ? "ok" : "FAILED", name, ok ? exam->finding.bytes : error.detail);
    fflush(stdout);
    buffer_free(&exam->finding);
    return ok;
}

static bool check_graphics(Exam *exam, Error *error) {
    exam->engine = engine_create(&exam->settings.engine, error);
    if (!exam->engine)
        return false;
    const EngineInfo *info = engine_info(exam->engine);
    buffer_printf(&exam->finding, "EGL device in use: %s, OpenGL %s", info->gl_renderer, info->gl_version);
    return true;
}

static bool check_import(Exam *exam, Error *error) {
    char *folder = folder_create_temporary(error);
    if (!folder)
        return false;
    Arena arena = {0};
    ImportDesc import = {.path = arena_printf(&arena, "%s/triangle.obj", folder),
                         .packed_path = arena_printf(&arena, "%s/triangle.pack", folder)};
    if (file_write(import.path, test_model, strlen(test_model), error) && import_run(&import, error))
        exam->scene = scene_open(import.packed_path, error);
    buffer_append_text(&exam->finding, "a test model was read in a child process");
    folder_remove(folder);
    free(folder);
    arena_free(&arena);
    return exam->scene != NULL;
}

static bool check_drawing(Exam *exam, Error *error) {
    const View view = {.layers = &(ViewLayer){.scene = exam->scene},
                       .layer_count = 1,
                       .camera = {.direction = DIRECTION_FRONT}};
    const PickQuery centre = {.x = VIEW_DEFAULT_WIDTH / 2, .y = VIEW_DEFAULT_HEIGHT / 2};
    Arena arena = {0};
    Picture picture = {0};
    Hits hits = {0};
    double started = clock_ms();
    Renderer *renderer = renderer_create(exam->engine, error);
    bool ok =
        renderer && renderer_draw(renderer, &view, NULL, &arena, &picture, error) &&
        renderer_pick(renderer, &view, &centre, NULL, &arena, &hits, error) &&
        (hits.count == 1 ||
         error_set(error, ERROR_GRAPHICS, "the driver drew nothing. Try --device software, or update Mesa"));
    buffer_printf(&exam->finding, "it was drawn and picked in %.0f ms, with compiling the shaders",
                  clock_ms() - started);
    renderer_destroy(renderer);
    buffer_free(&picture.file);
    arena_free(&arena);
    return ok;
}

static bool check_data(Exam *exam, Error *error) {
    Directory directory;
    Staging staging;
    if (!directory_open(&directory, exam->settings.data, UINT64_MAX, error) ||
        !staging_create(&directory, &staging, error))
        return false;
    staging_destroy(&staging);
    buffer_printf(&exam->finding, "%s is writable, has format %d, and holds %.1f MB of scenes",
                  exam->settings.data, DIRECTORY_FORMAT, (double)directory_bytes(&directory, NULL) / 1e6);
    return true;
}

static void print_devices(void) {
    Buffer lines = {0};
    engine_list_devices(&lines);
    printf("\nEGL devices, for --device:\n%s", lines.size ? lines.bytes : "none found\n");
    buffer_free(&lines);
}

ExitStatus command_doctor(int argc, char **argv) {
    Exam exam = {.settings = settings_default()};
    const Usage usage = {
        .synopsis = "doctor [OPTIONS]",
        .description =
            "Says which EGL device is in use, or what is missing, and then imports and draws a test "
            "model. The exit status is 0 when everything works.",
        .groups = {{"Options", doctor_options, &exam.settings, true},
                   {"Renderer", engine_options, &exam.settings.engine, true}},
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    printf("partshot %s, with %d processor cores\n\n", PARTSHOT_VERSION, parallel_core_count());
    bool ok = run_check(&exam, "graphics", check_graphics);
    ok &= run_check(&exam, "import", check_import);
    ok = ok && run_check(&exam, "render", check_drawing);
    if (exam.settings.data)
        ok &= run_check(&exam, "data", check_data);
    print_devices();
    engine_destroy(exam.engine);
    scene_release(exam.scene);
    arguments_free(&arguments);
    return ok ? EXIT_DONE : EXIT_TROUBLE;
}
