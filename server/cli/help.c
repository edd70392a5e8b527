#include "server/cli/help.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "api/flat.h"
#include "scene/base/buffer.h"
#include "scene/base/memory.h"

enum {
    HELP_COLUMN = 32,
    MIN_WIDTH = 60,
    MAX_WIDTH = 100
};

const char *flag_from_field(const char *field, Arena *arena) {
    char *flag = ARENA_NEW(arena, char, 2 * strlen(field) + 1);
    for (char *end = flag; *field; field++) {
        if (isupper((unsigned char)*field))
            *end++ = '-';
        *end++ = (char)tolower((unsigned char)*field);
    }
    return flag;
}

const char *field_from_flag(const char *flag, Arena *arena) {
    char *field = ARENA_NEW(arena, char, strlen(flag) + 1);
    for (char *end = field; *flag; flag++)
        *end++ = *flag == '-' && islower((unsigned char)flag[1]) ? (char)toupper(*++flag) : *flag;
    return field;
}

const char *variable_from_flag(const char *flag, Arena *arena) {
    char *variable = arena_printf(arena, "PARTSHOT_%s", flag);
    for (char *at = variable; *at; at++)
        *at = *at == '-' ? '_' : (char)toupper((unsigned char)*at);
    return variable;
}

static int page_width(void) {
    struct winsize window;
    bool is_known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    return is_known ? CLAMP(window.ws_col - 1, MIN_WIDTH, MAX_WIDTH) : MAX_WIDTH;
}

/* Goes on from `column`, which is also where further lines start. */
static void print_wrapped(const char *text, int column) {
    int width = page_width(), at = column;
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (at > column && at + 1 + length > width)
            at = printf("\n%*s", column, "") - 1;
        at += printf("%s%.*s", at > column ? " " : "", length, text);
        text += length;
        if (*text == '\n')
            at = printf("\n%*s", column, "") - 1;
        text += *text != '\0';
    }
    putchar('\n');
}

static void print_flag(char letter, const char *name, const char *placeholder, const char *help) {
    int at = letter ? printf("  -%c, ", letter) : printf("      ");
    at += printf("--%s%s%s", name, placeholder ? " " : "", placeholder ? placeholder : "");
    if (at + 2 > HELP_COLUMN)
        at = printf("\n") - 1;
    printf("%*s", HELP_COLUMN - at, "");
    print_wrapped(help, HELP_COLUMN);
}

static void print_request_flags(const Usage *usage, Arena *arena) {
    puts("\nThe view:");
    for (const FlatField *field = flat_fields(*usage->request, arena); field->name; field++) {
        const char *flag = flag_from_field(field->name, arena);
        if (!usage_find_option(usage, flag, NULL))
            print_flag(0, field->hint ? flag : arena_printf(arena, "[no-]%s", flag), field->hint,
                       field->help);
    }
    putchar('\n');
    print_wrapped(
        "These override --request. Any nested field can be set by its path, as in --camera.up 0,0,1 "
        "or --styles.0.color red, and any value can be read from a file, as in --highlight @ids.txt.",
        0);
}

static void print_environment(const Usage *usage, Arena *arena) {
    Buffer titles = {0};
    const char *example = NULL;
    for (const OptionGroup *group = usage->groups; group < usage_groups_end(usage); group++) {
        if (!group->environment)
            continue;
        buffer_printf(&titles, "%s\"%s\"", titles.size ? ", " : "", group->title);
        example = example ? example : group->options->name;
    }
    if (example) {
        putchar('\n');
        print_wrapped(arena_printf(arena, "Each flag under %s is also an environment variable: --%s is %s.",
                                   titles.bytes, example, variable_from_flag(example, arena)),
                      0);
    }
    buffer_free(&titles);
}

static void print_examples(const char *lines) {
    puts("\nExamples:");
    while (*lines) {
        int length = (int)strcspn(lines, "\n");
        printf("  %.*s\n", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void help_print(const Usage *usage) {
    Arena arena = {0};
    printf("Usage: partshot %s\n\n", usage->synopsis);
    print_wrapped(usage->description, 0);
    if (usage->examples)
        print_examples(usage->examples);
    for (const OptionGroup *group = usage->groups; group < usage_groups_end(usage); group++) {
        printf("\n%s:\n", group->title);
        for (const Option *option = group->options; option->name; option++)
            print_flag(option->letter, option->name, option->placeholder, option->help);
        if (group == usage->groups)
            print_flag('h', "help", NULL, "print this help");
        if (group == usage->groups && usage->request)
            print_request_flags(usage, &arena);
    }
    print_environment(usage, &arena);
    arena_free(&arena);
}
