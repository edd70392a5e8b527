/* `partshot render` and `partshot pick`: the daemon's way from a request to its answer, without the socket.
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "api/results.h"
#include "scene/base/clock.h"
#include "scene/base/file.h"
#include "scene/base/memory.h"
#include "server/cli/commands.h"
#include "server/cli/model.h"
#include "server/cli/output.h"

typedef struct Settings {
    const char *out, *request;
    bool timings;
    ModelDesc model;
    EngineDesc engine;
    RequestLimits limits;
} Settings;

static const Option render_options[] = {
    {"out", OPTION_TEXT, offsetof(Settings, out), "FILE", .letter = 'o',
     .help = "the picture to write, or - for standard output; .jpg, .webp and .raw choose that format"},
    {"request", OPTION_TEXT, offsetof(Settings, request), "FILE", .letter = 'r',
     .help = "the request as JSON: a file, - for standard input, or the text itself"},
    {"up", OPTION_CHOICE, offsetof(Settings, model.up), "y|z", .min = UP_Y, .help = MODEL_UP_HELP},
    {"timings", OPTION_SWITCH, offsetof(Settings, timings), .letter = 't',
     .help = "print the time of each stage, the camera and the counts on standard error"},
    {0},
};
static const Option *const pick_options = render_options + 1;

typedef struct Job {
    RequestKind kind;
    Settings settings;
    Arguments arguments;
    Request request;
    Engine *engine;
    Renderer *renderer;
    double load_ms;
} Job;

static bool read_body(const char *source, Buffer *body, Error *error) {
    if (!source)
        return true;
    if (source[strspn(source, " \t\r\n")] == '{') {
        buffer_append_text(body, source);
        return true;
    }
    if (strcmp(source, "-") != 0)
        return file_read(source + (*source == '@'), body, error);
    char chunk[BUFSIZ];
    for (size_t size = 0; (size = fread(chunk, 1, sizeof chunk, stdin)) > 0;)
        buffer_append(body, chunk, size);
    return !ferror(stdin) || error_set_errno(error, "read", "standard input");
}

/* The format that a file's name asks for, or "" where it leaves that to the request. */
static const char *format_of_path(const char *path) {
    static const char *const formats[] = {"jpg", "jpeg", "webp", "raw", "bmp",
                                          "gif", "tif",  "tiff", "svg", "pdf"};
    const char *dot = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; dot && i < COUNT_OF(formats); i++)
        if (strcasecmp(dot + 1, formats[i]) == 0)
            return formats[i];
    return "";
}

/* --output says what the pixels hold, but elsewhere it usually names the file, so a path is taken as that. */
static bool is_output_path(const Parameter *parameter) {
    return strcmp(parameter->name, "output") == 0 && strpbrk(parameter->value, "./-");
}

static bool parse_request(Job *job, Error *error) {
    Arguments *arguments = &job->arguments;
    Parameter *parameters = ARENA_NEW(&arguments->arena, Parameter, arguments->parameter_count + 1);
    size_t count = 1;
    for (size_t i = 0; i < arguments->parameter_count; i++) {
        if (!job->settings.out && is_output_path(&arguments->parameters[i]))
            job->settings.out = arguments->parameters[i].value;
        else
            parameters[count++] = arguments->parameters[i];
    }
    parameters[0] = (Parameter){"format", .value = format_of_path(job->settings.out)};
    Buffer body = {0};
    bool ok = read_body(job->settings.request, &body, error) &&
              request_parse(
                  &(RequestDesc){job->kind, body.bytes, body.size, parameters, count, job->settings.limits},
                  &job->request, error);
    buffer_free(&body);
    return ok;
}

/* A layer of the request names one of the operands by its id, or else a model of its own. Returns its path.
 */
static const char *find_model(Job *job, const char *name) {
    const TextList *operands = &job->arguments.operands;
    for (size_t i = 0; i < operands->count; i++)
        if (strcmp(model_id(operands->items[i], &job->request.arena), name) == 0)
            return operands->items[i];
    return strcmp(name, DEMO_ID) == 0 || access(name, F_OK) == 0 ? name : NULL;
}

/* Notes each layer's path. The further operands that no layer names become plain layers. */
static bool assign_models(Job *job, const char **paths, Error *error) {
    Request *request = &job->request;
    const TextList *operands = &job->arguments.operands;
    size_t stated = request->view.layer_count;
    for (size_t layer = 1; layer < stated; layer++) {
        paths[layer] = find_model(job, request->layers[layer].scene_id);
        if (!paths[layer])
            return error_set(
                error, ERROR_SCENE_NOT_FOUND,
                "layers[%zu].scene is \"%s\", which is neither a file nor the stem of a model on the "
                "command line; add that model",
                layer - 1, request->layers[layer].scene_id);
    }
    for (size_t i = 0; i < operands->count; i++) {
        bool is_named = false;
        for (size_t layer = 1; i > 0 && layer < stated; layer++)
            is_named |= strcmp(paths[layer], operands->items[i]) == 0;
        if (is_named)
            continue;
        if (i > 0 && request->view.layer_count == VIEW_MAX_LAYERS)
            return error_set(error, ERROR_LIMIT_EXCEEDED, "a picture holds at most %d models",
                             VIEW_MAX_LAYERS);
        size_t layer = i == 0 ? 0 : request->view.layer_count++;
        paths[layer] = operands->items[i];
        request->layers[layer].scene_id = model_id(paths[layer], &request->arena);
    }
    return true;
}

static bool load_layer(Job *job, const char *const paths[], size_t layer, Error *error) {
    ViewLayer *layers = job->request.layers;
    for (size_t earlier = 0; earlier < layer; earlier++) {
        if (strcmp(paths[earlier], paths[layer]) == 0) {
            layers[layer].scene = scene_retain(layers[earlier].scene);
            return true;
        }
    }
    ModelDesc model = job->settings.model;
    model.path = paths[layer];
    const Scene *scene = layers[layer].scene = model_load(&model, error);
    for (uint32_t i = 0; scene && i < scene->warning_count; i++)
        fprintf(stderr, "partshot: warning: %s: %s\n", model.path, scene->strings + scene->warnings[i]);
    return scene != NULL;
}

static bool load_scenes(Job *job, Error *error) {
    Request *request = &job->request;
    const char **paths = ARENA_NEW(&request->arena, const char *, VIEW_MAX_LAYERS);
    double start = clock_ms();
    bool ok = assign_models(job, paths, error);
    for (size_t layer = 0; ok && layer < request->view.layer_count; layer++)
        ok = load_layer(job, paths, layer, error);
    if (!ok)
        return false;
    job->load_ms = clock_ms() - start;
    request_bind(request);
    char revision[REVISION_SIZE];
    revision_format(request->layers[0].scene->revision, revision);
    return !request->revision || strcasecmp(request->revision, revision) == 0 ||
           error_set(error, ERROR_STALE_REVISION,
                     "the request is for revision %s, but the model is at %s; remove `revision`",
                     request->revision, revision);
}

/* Without --timings, just what the file cannot be understood without. */
static void print_report(const Job *job, const Report *report, const Headers *headers) {
    for (const Header *header = headers->items; header < headers->items + headers->count; header++)
        if (job->settings.timings || strcmp(header->name, "X-Depth-Range") == 0 ||
            strcmp(header->name, "X-Unmatched-Guids") == 0)
            fprintf(stderr, "%s: %s\n", header->name + strlen("X-"), header->value);
    if (!job->settings.timings)
        return;
    Buffer timing = {0};
    results_write_timing(&timing, job->kind, report);
    fprintf(stderr, "Timing: load;dur=%.3f, %s\n", job->load_ms, timing.bytes);
    buffer_free(&timing);
}

static bool draw(Job *job, Error *error) {
    Request *request = &job->request;
    Picture picture = {0};
    if (!renderer_draw(job->renderer, &request->view, NULL, &request->arena, &picture, error))
        return false;
    Headers headers = results_picture_headers(&request->view, &picture, &request->arena);
    print_report(job, &picture.report, &headers);
    bool ok = output_write(job->settings.out, &picture.file, error);
    buffer_free(&picture.file);
    return ok;
}

static bool pick(Job *job, Error *error) {
    Request *request = &job->request;
    Hits hits = {0};
    if (!renderer_pick(job->renderer, &request->view, &request->pick, NULL, &request->arena, &hits, error))
        return false;
    Headers headers = results_pick_headers(&hits, &request->arena);
    print_report(job, &hits.report, &headers);
    Buffer json = {0};
    results_write_hits(&json, request, &hits);
    return output_print_json(&json, error);
}

/* The quick checks come first, so that a slip never waits for an import. */
static bool job_run(Job *job, Error *error) {
    if (!parse_request(job, error) ||
        (job->kind == REQUEST_RENDER && !output_check(job->settings.out, error)))
        return false;
    job->engine = engine_create(&job->settings.engine, error);
    job->renderer = job->engine ? renderer_create(job->engine, error) : NULL;
    return job->renderer && load_scenes(job, error) && (job->kind == REQUEST_PICK ? pick : draw)(job, error);
}

static ExitStatus run(RequestKind kind, Usage usage, int argc, char **argv) {
    Job job = {.kind = kind};
    Settings *settings = &job.settings;
    usage.groups[0] =
        (OptionGroup){"Options", kind == REQUEST_PICK ? pick_options : render_options, settings, false};
    usage.groups[1] = (OptionGroup){"Renderer", engine_options, &settings->engine, true};
    usage.groups[2] = (OptionGroup){"Request limits", request_limit_options, &settings->limits, true};
    usage.groups[3] = (OptionGroup){"Import limits", import_limit_options, &settings->model.limits, true};
    usage.min_operands = 1;
    usage.max_operands = VIEW_MAX_LAYERS;
    usage.request = &kind;
    job.arguments = options_parse(&usage, argc, argv);

    Error error = {0};
    bool ok = job_run(&job, &error);
    if (!ok && error.field[0] && !strstr(error.detail, error.field))
        error_set(&error, error.code, "%s: %s", error.field, error.detail);
    renderer_destroy(job.renderer);
    engine_destroy(job.engine);
    for (size_t layer = 0; layer < job.request.view.layer_count; layer++)
        scene_release(job.request.layers[layer].scene);
    request_free(&job.request);
    arguments_free(&job.arguments);
    return ok ? EXIT_DONE : command_fail(&error);
}

ExitStatus command_render(int argc, char **argv) {
    Usage usage = {
        .synopsis = "render MODEL... -o FILE [OPTIONS]",
        .description =
            "Draw a picture of a model. MODEL is a file, a folder, or \"demo\" for the built-in plant. "
            "Further models are drawn as layers of the same picture.",
        .examples = "partshot render demo -o plant.png\n"
                    "partshot render plant.glb -o pumps.png --highlight-name 'P-101*' --fit highlight "
                    "--context ghost\n"
                    "partshot render plant.glb -o sheet.jpg --views standard --width 640 --height 480\n"
                    "partshot render plant.glb -o - --request view.json > view.png",
    };
    return run(REQUEST_RENDER, usage, argc, argv);
}

ExitStatus command_pick(int argc, char **argv) {
    Usage usage = {
        .synopsis = "pick MODEL... --pixel X,Y [OPTIONS]",
        .description = "Print, as JSON, the parts at a pixel, in a rectangle or along a ray. It sees what "
                       "'partshot render' draws with the same options.",
        .examples = "partshot pick demo --pixel 640,360\n"
                    "partshot pick plant.glb --pixel 640,360 --depth 5 --request view.json\n"
                    "partshot pick plant.glb --rect 600,300,80,80 --view top",
    };
    return run(REQUEST_PICK, usage, argc, argv);
}
