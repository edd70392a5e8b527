/* `partshot diff`: compares two PNG files by the rule that `check` uses. */
#include <stdio.h>
#include <string.h>

#include "server/cli/commands.h"
#include "server/cli/output.h"
#include "server/regression/comparison.h"

typedef struct Settings {
    const char *out;
    Tolerance tolerance;
} Settings;

static const Option diff_options[] = {
    {"out", OPTION_TEXT, offsetof(Settings, out), "FILE", .letter = 'o',
     .help = "write the difference as a PNG, or to standard output for -: changes in red, antialiasing in "
             "yellow"},
    {"levels", OPTION_NUMBER, offsetof(Settings, tolerance.levels), "N", .max = 255,
     .help = "how far a pixel may be off, in levels of 255 (default 5)"},
    {"pixels", OPTION_NUMBER, offsetof(Settings, tolerance.pixels), "N", .max = 1e12,
     .help = "how many pixels may be further off (default 4)"},
    {"percent", OPTION_NUMBER, offsetof(Settings, tolerance.percent), "N", .max = 100,
     .help = "or what share of the picture, if that is more (default 0)"},
    {0},
};

static void print_result(const Comparison *comparison, const Image images[2], const Settings *settings) {
    FILE *stream = settings->out && strcmp(settings->out, "-") == 0 ? stderr : stdout;
    size_t changed = comparison_count(comparison, PIXEL_CHANGED);
    fputs(comparison_passes(comparison, settings->tolerance) ? "same: " : "different: ", stream);
    if (!comparison->same_size)
        fprintf(stream, "the sizes are %dx%d and %dx%d; ", images[0].width, images[0].height, images[1].width,
                images[1].height);
    fprintf(stream, "%zu pixel%s changed (%zu allowed), and %zu more only in antialiasing\n", changed,
            changed == 1 ? "" : "s", comparison_allowance(comparison, settings->tolerance),
            comparison_count(comparison, PIXEL_EDGE));
}

static ExitStatus compare(const Image images[2], const Settings *settings) {
    Comparison comparison = comparison_make(&images[0], &images[1], settings->tolerance.levels);
    print_result(&comparison, images, settings);
    ExitStatus status = comparison_passes(&comparison, settings->tolerance) ? EXIT_DONE : EXIT_DIFFERENT;
    Buffer file = {0};
    Error error = {0};
    if (settings->out && !(comparison_write_png(&comparison, &images[1], &file, &error) &&
                           output_write(settings->out, &file, &error)))
        status = command_fail(&error);
    buffer_free(&file);
    comparison_free(&comparison);
    return status;
}

ExitStatus command_diff(int argc, char **argv) {
    Settings settings = {.tolerance = DEFAULT_TOLERANCE};
    Usage usage = {
        .synopsis = "diff A.png B.png [-o diff.png] [OPTIONS]",
        .description =
            "Compare two PNG files of any colour type by how they look, allowing for antialiasing. The exit "
            "status "
            "is 0 when they are the same within the tolerance, 1 when they differ, and 2 for anything else.",
        .examples = "partshot diff before.png after.png -o diff.png\n"
                    "partshot diff before.png after.png --percent 0.1",
        .groups = {{"Options", diff_options, &settings, false}},
        .min_operands = 2,
        .max_operands = 2,
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    Image images[2] = {0};
    Error error = {0};
    bool ready = (!settings.out || output_check(settings.out, &error)) &&
                 image_read_png(arguments.operands.items[0], &images[0], &error) &&
                 image_read_png(arguments.operands.items[1], &images[1], &error);
    ExitStatus status = ready ? compare(images, &settings) : command_fail(&error);
    image_free(&images[0]);
    image_free(&images[1]);
    arguments_free(&arguments);
    return status;
}
