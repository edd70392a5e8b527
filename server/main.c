/* Finds the subcommand, and runs it. */
#include <stdio.h>
#include <string.h>

#include "render/renderer.h"
#include "scene/base/memory.h"
#include "scene/base/spelling.h"
#include "scene/import/import.h"
#include "server/cli/commands.h"

typedef struct Command {
    const char *name;
    ExitStatus (*run)(int argc, char **argv);
    const char *summary;
} Command;

static const Command commands[] = {
    {"serve", command_serve, "hold scenes, and answer renders and picks over HTTP"},
    {"render", command_render, "draw a picture of a model"},
    {"pick", command_pick, "tell which parts are at a pixel, in a rectangle or along a ray"},
    {"info", command_info, "describe a model, or find its parts by name"},
    {"demo", command_demo, "write the demo plant as a GLB file"},
    {"check", command_check, "compare views with their baselines, and tell which parts changed"},
    {"diff", command_diff, "compare two PNG files"},
    {"sign", command_sign, "make an expiring URL that works without a token"},
    {"doctor", command_doctor, "tell which EGL device draws, or what is missing"},
};

static void print_overview(FILE *stream) {
    fputs("partshot draws pictures of large CAD and BIM models with parts highlighted, and tells which\n"
          "part is where. It needs no display and no GPU.\n\n"
          "Usage: partshot COMMAND [OPTIONS]\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-8s %s\n", commands[i].name, commands[i].summary);
    fputs("\nTo start:\n"
          "  partshot serve --demo\n"
          "  partshot render demo -o pumps.png --highlight-name 'P-101*' --fit highlight\n\n"
          "'partshot COMMAND --help' tells more, and 'partshot --version' prints the version.\n"
          "Exit status: 0 done, 1 differences found, 2 anything else.\n",
          stream);
}

static ExitStatus run_command(int argc, char **argv) {
    Spelling spelling = {.typed = argv[0]};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i].name, argv[0]) == 0)
            return commands[i].run(argc, argv);
        spelling_offer(&spelling, commands[i].name);
    }
    fprintf(stderr, "partshot: unknown command \"%s\"", argv[0]);
    if (spelling_is_close(&spelling))
        fprintf(stderr, "; did you mean \"%s\"?", spelling.nearest);
    fputs("\nSee 'partshot --help'.\n", stderr);
    return EXIT_TROUBLE;
}

static bool is_any_of(const char *word, const char *bare, const char *flag, const char *letter) {
    return strcmp(word, bare) == 0 || strcmp(word, flag) == 0 || strcmp(word, letter) == 0;
}

int main(int argc, char **argv) {
    import_serve_if_child(argc, argv);
    engine_prepare_process();
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_TROUBLE;
    }
    if (is_any_of(argv[1], "version", "--version", "-V")) {
        puts("partshot " PARTSHOT_VERSION);
        return EXIT_DONE;
    }
    if (!is_any_of(argv[1], "help", "--help", "-h"))
        return run_command(argc - 1, argv + 1);
    if (argc > 2)
        return run_command(2, (char *[]){argv[2], "--help", NULL});
    print_overview(stdout);
    return EXIT_DONE;
}
