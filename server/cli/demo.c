/* `partshot demo`: the demo plant as a file. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "scene/demo/demo.h"
#include "scene/demo/glb_writer.h"
#include "server/cli/commands.h"
#include "server/cli/output.h"

typedef struct Settings {
    const char *out;
    DemoDesc plant;
} Settings;

static const Option options[] = {
    {"output", OPTION_TEXT, offsetof(Settings, out), "FILE", .letter = 'o',
     .help = "the GLB file to write, or - for standard output"},
    {"triangles", OPTION_COUNT, offsetof(Settings, plant.triangles), "N", .min = 1, .max = DEMO_MAX_TRIANGLES,
     .help = "its size, from 50k to 50M (default 500k)"},
    {"seed", OPTION_COUNT, offsetof(Settings, plant.seed), "N", .help = "another seed gives another plant"},
    {0},
};

static bool write_plant(const Settings *settings, Error *error) {
    bool is_piped = strcmp(settings->out, "-") == 0;
    Draft *draft = draft_create(NULL);
    demo_generate(draft, &settings->plant);
    bool ok = glb_write(draft, is_piped ? "/dev/stdout" : settings->out, error);
    if (ok && !is_piped)
        fprintf(stderr, "wrote %s: %" PRIu64 " triangles, %zu nodes\n", settings->out, draft->triangles,
                draft->nodes.count);
    draft_destroy(draft);
    return ok;
}

ExitStatus command_demo(int argc, char **argv) {
    Settings settings = {0};
    Usage usage = {
        .synopsis = "demo -o FILE [OPTIONS]",
        .description =
            "Write the demo plant, a process plant of any size, as binary glTF. The other commands "
            "need no file for it: give them \"demo\" as the model.",
        .examples = "partshot demo -o plant.glb\npartshot demo --triangles 3M --seed 7 -o large.glb",
        .groups = {{"Options", options, &settings, false}},
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    Error error = {0};
    bool ok = output_check(settings.out, &error) && write_plant(&settings, &error);
    arguments_free(&arguments);
    return ok ? EXIT_DONE : command_fail(&error);
}
