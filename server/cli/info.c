/* `partshot info`: what a model holds, and its nodes. */
#include <inttypes.h>
#include <stdio.h>

#include "api/results.h"
#include "render/stage/names.h"
#include "server/cli/commands.h"
#include "server/cli/model.h"
#include "server/cli/output.h"

typedef struct Settings {
    bool json, sectors;
    const char *find;
    ModelDesc model;
} Settings;

static const Option options[] = {
    {"json", OPTION_SWITCH, offsetof(Settings, json), .help = "print what the daemon would answer"},
    {"find", OPTION_TEXT, offsetof(Settings, find), "PATTERN",
     .help = "list the nodes with this name, and their tree indices; takes * and ?"},
    {"sectors", OPTION_SWITCH, offsetof(Settings, sectors), .help = "print the sector tree, as JSON"},
    {"up", OPTION_CHOICE, offsetof(Settings, model.up), "y|z", .min = UP_Y, .help = MODEL_UP_HELP},
    {0},
};

/* Ends a line with text from the model, which must not be able to steer the terminal. */
static void end_line(Buffer *lines, const char *text) {
    for (; *text; text++)
        buffer_append(lines, (unsigned char)*text < ' ' || *text == 0x7f ? "?" : text, 1);
    buffer_append_text(lines, "\n");
}

static void write_summary(Buffer *lines, const char *id, const Scene *scene) {
    char revision[REVISION_SIZE];
    revision_format(scene->revision, revision);
    buffer_printf(lines,
                  "id         %s\nrevision   %s\nnodes      %u\ntriangles  %" PRIu64 "\nsectors    %u\n", id,
                  revision, scene->node_count, scene->triangles, scene->sector_count);
    buffer_printf(lines, "up         %s\nunit       %g m\n", scene->up == UP_Z ? "z" : "y",
                  scene->metres_per_unit);
    Box bounds = scene->nodes[0].bounds;
    if (!box_is_empty(bounds)) {
        Vec3 size = box_size(bounds);
        buffer_printf(lines, "size       %.6g x %.6g x %.6g\n", size.x, size.y, size.z);
        buffer_printf(lines, "bounds     %.9g, %.9g, %.9g to %.9g, %.9g, %.9g\n", bounds.min.x, bounds.min.y,
                      bounds.min.z, bounds.max.x, bounds.max.y, bounds.max.z);
    }
    if (scene->light_count > 0)
        buffer_printf(lines, "lights     %u\n", scene->light_count);
    for (uint32_t i = 0; i < scene->camera_count; i++) {
        buffer_printf(lines, "camera     %u ", i);
        end_line(lines, results_camera_name(scene, i));
    }
    for (uint32_t i = 0; i < scene->warning_count; i++) {
        buffer_append_text(lines, "warning    ");
        end_line(lines, scene->strings + scene->warnings[i]);
    }
}

static bool write_matches(Buffer *lines, const Scene *scene, const char *pattern, Arena *arena,
                          Error *error) {
    IndexSet nodes = names_find(scene, pattern, arena);
    Buffer path = {0};
    for (const IndexRange *range = nodes.ranges; range && range < nodes.ranges + nodes.count; range++) {
        for (uint32_t node = range->first; node <= range->last; node++) {
            path.size = 0;
            node_path_write(&path, scene, node);
            buffer_printf(lines, "%u\t", scene->nodes[node].tree_index);
            end_line(lines, path.bytes);
        }
    }
    buffer_free(&path);
    return nodes.count > 0 ||
           error_set(error, ERROR_NO_MATCH, "no node is named \"%s\"; put * round a part of a name", pattern);
}

static bool write_info(Buffer *text, const Settings *settings, const Scene *scene, Arena *arena,
                       Error *error) {
    const char *id = model_id(settings->model.path, arena);
    if (settings->find && settings->json) {
        Parameter query[] = {{"name", .value = settings->find}, {"limit", .value = "100000"}};
        return results_write_nodes(text, scene, query, 2, error);
    }
    if (settings->find)
        return write_matches(text, scene, settings->find, arena, error);
    if (settings->sectors)
        results_write_sectors(text, scene);
    else if (settings->json)
        results_write_scene(text, id, scene);
    else
        write_summary(text, id, scene);
    return true;
}

ExitStatus command_info(int argc, char **argv) {
    Settings settings = {0};
    Usage usage = {
        .synopsis = "info MODEL [OPTIONS]",
        .description = "Print a model's size, counts and warnings, or find the tree indices of its parts.",
        .examples = "partshot info plant.glb\npartshot info demo --find 'P-101*'",
        .groups = {{"Options", options, &settings, false},
                   {"Import limits", import_limit_options, &settings.model.limits, true}},
        .min_operands = 1,
        .max_operands = 1,
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    settings.model.path = arguments.operands.items[0];
    Error error = {0};
    Buffer text = {0};
    const Scene *scene = model_load(&settings.model, &error);
    bool is_json = settings.json || (settings.sectors && !settings.find);
    bool ok = scene && write_info(&text, &settings, scene, &arguments.arena, &error) &&
              (is_json ? output_print_json(&text, &error) : output_write("-", &text, &error));
    buffer_free(&text);
    scene_release(scene);
    arguments_free(&arguments);
    return ok ? EXIT_DONE : command_fail(&error);
}
