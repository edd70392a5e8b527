#include "server/cli/options.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "api/flat.h"
#include "scene/base/file.h"
#include "scene/base/memory.h"
#include "scene/base/spelling.h"
#include "scene/import/text.h"
#include "server/cli/help.h"

typedef struct Parser {
    const Usage *usage;
    char **next, **end; /* the arguments that are still to be read */
    const Option **given;
    size_t given_count;
    Parameter *parameters;
    Arguments arguments;
} Parser;

ExitStatus command_fail(const Error *error) {
    fprintf(stderr, "partshot: %s\n", error->detail);
    return EXIT_TROUBLE;
}

__attribute__((noreturn, format(printf, 2, 3))) static void refuse(Parser *parser, const char *format, ...) {
    const char *synopsis = parser->usage->synopsis;
    va_list arguments;
    va_start(arguments, format);
    fputs("partshot: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nSee 'partshot %.*s --help'.\n", (int)strcspn(synopsis, " "), synopsis);
    arguments_free(&parser->arguments);
    exit(EXIT_TROUBLE);
}

const OptionGroup *usage_groups_end(const Usage *usage) {
    const OptionGroup *end = usage->groups;
    while (end < usage->groups + USAGE_MAX_GROUPS && end->options)
        end++;
    return end;
}

const Option *usage_find_option(const Usage *usage, const char *name, const OptionGroup **group) {
    for (const OptionGroup *owner = usage->groups; owner < usage_groups_end(usage); owner++) {
        for (const Option *option = owner->options; option->name; option++) {
            if (strcmp(option->name, name) != 0 && !(*name && *name == option->letter && !name[1]))
                continue;
            if (group)
                *group = owner;
            return option;
        }
    }
    return NULL;
}

static void list_add(TextList *list, const char *item, Arena *arena) {
    list->items = arena_join(arena, list->items, list->count, &item, 1, sizeof item);
    list->count++;
}

/* Such as "1.5M" or "512 MiB". Returns NAN for anything else. */
static double parse_quantity(const char *text, OptionType type) {
    static const char prefixes[] = "KMGT";
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || !isfinite(number))
        return NAN;
    end += *end == ' ';
    const char *prefix = *end ? strchr(prefixes, toupper((unsigned char)*end)) : NULL;
    if (prefix && (type == OPTION_COUNT || type == OPTION_BYTES)) {
        number = round(number * pow(type == OPTION_BYTES ? 1024 : 1000, (double)(prefix - prefixes + 1)));
        end += 1 + (type == OPTION_BYTES && end[1] == 'i');
    }
    end += type == OPTION_BYTES && toupper((unsigned char)*end) == 'B';
    return *end ? NAN : number;
}

static void store_number(Parser *parser, const Option *option, const char *source, const char *text,
                         void *target) {
    static const char *const nouns[] = {[OPTION_INT] = "a whole number",
                                        [OPTION_COUNT] = "a count, such as 5000 or 3M,",
                                        [OPTION_BYTES] = "a size, such as 512M or 2G,",
                                        [OPTION_NUMBER] = "a number"};
    double number = parse_quantity(text, option->type);
    double max = option->max > 0 ? option->max : option->type == OPTION_INT ? INT_MAX : 0x1p62;
    if (!(number >= option->min && number <= max) ||
        (option->type != OPTION_NUMBER && number != floor(number)))
        refuse(parser, "%s must be %s from %.15g %s, not \"%s\"", source, nouns[option->type], option->min,
               option->max > 0 ? arena_printf(&parser->arguments.arena, "to %.15g", max) : "up", text);
    if (option->type == OPTION_NUMBER)
        *(double *)target = number;
    else if (option->type == OPTION_INT)
        *(int *)target = (int)number;
    else
        *(uint64_t *)target = (uint64_t)number;
}

static int find_choice(Parser *parser, const Option *option, const char *source, const char *text) {
    char *words = arena_printf(&parser->arguments.arena, "%s", option->placeholder);
    for (int choice = (int)option->min; words; choice++)
        if (strcasecmp(strsep(&words, "|"), text) == 0)
            return choice;
    refuse(parser, "%s must be one of %s, not \"%s\"", source, option->placeholder, text);
}

/* `source` is the flag or the variable, for messages. */
static void store(Parser *parser, const OptionGroup *group, const Option *option, const char *source,
                  const char *text) {
    void *target = (char *)group->target + option->offset;
    switch (option->type) {
    case OPTION_SWITCH:
        if (!flat_parse_switch(text, target))
            refuse(parser, "%s must be true or false, not \"%s\"", source, text);
        break;
    case OPTION_TEXT:
        *(const char **)target = text;
        break;
    case OPTION_LIST:
        list_add(target, text, &parser->arguments.arena);
        break;
    case OPTION_CHOICE:
        *(int *)target = find_choice(parser, option, source, text);
        break;
    default:
        store_number(parser, option, source, text, target);
    }
}

static const char *take_value(Parser *parser, const char *flag) {
    if (parser->next == parser->end || strncmp(*parser->next, "--", 2) == 0)
        refuse(parser, "%s needs a value", flag);
    return *parser->next++;
}

/* A switch takes the next argument only if that is plainly its value. */
static const char *take_switch_value(Parser *parser) {
    const char *next = parser->next < parser->end ? *parser->next : "";
    return strcmp(next, "true") == 0 || strcmp(next, "false") == 0 ? *parser->next++ : "true";
}

/* "@FILE" stands for a file's text, and so does a bare file name where only JSON can be meant. */
static const char *load_value(Parser *parser, const char *field, const char *value) {
    bool is_file = strcmp(field, "bcf") == 0 && *value && value[strspn(value, " \t\r\n")] != '{';
    if (!is_file && (*value != '@' || strstr(field, "Name")))
        return value;
    Arena *arena = &parser->arguments.arena;
    Buffer contents = {0};
    Error error;
    if (!file_read(value + (*value == '@'), &contents, &error)) {
        buffer_free(&contents);
        refuse(parser, "%s", error.detail);
    }
    Bytes text = text_decode((Bytes){(const uint8_t *)contents.bytes, contents.size}, arena);
    while (text.size > 0 && isspace(text.data[text.size - 1]))
        text.size--;
    value = arena_join(arena, text.data, text.size, "", 1, 1);
    buffer_free(&contents);
    return value;
}

static bool read_request_flag(Parser *parser, const char *flag, const char *value) {
    Arena *arena = &parser->arguments.arena;
    const char *field = field_from_flag(flag + 2, arena);
    if (!value && strncmp(flag, "--no-", 5) == 0) {
        field = field_from_flag(flag + 5, arena);
        value = "false";
    }
    if (!parser->usage->request || !flat_is_field(*parser->usage->request, field))
        return false;
    if (!value)
        value = flat_is_switch(*parser->usage->request, field) ? take_switch_value(parser)
                                                               : take_value(parser, flag);
    parser->parameters[parser->arguments.parameter_count++] =
        (Parameter){field, .value = load_value(parser, field, value)};
    return true;
}

__attribute__((noreturn)) static void refuse_unknown(Parser *parser, const char *flag) {
    const Usage *usage = parser->usage;
    Arena *arena = &parser->arguments.arena;
    Spelling spelling = {.typed = flag};
    spelling_offer(&spelling, "help");
    for (const OptionGroup *group = usage->groups; group < usage_groups_end(usage); group++)
        for (const Option *option = group->options; option->name; option++)
            spelling_offer(&spelling, option->name);
    if (usage->request)
        for (const FlatField *field = flat_fields(*usage->request, arena); field->name; field++)
            spelling_offer(&spelling, flag_from_field(field->name, arena));
    if (spelling_is_close(&spelling))
        refuse(parser, "unknown option %s; did you mean --%s?", flag, spelling.nearest);
    refuse(parser, "unknown option %s", flag);
}

static void read_flag(Parser *parser, const char *argument) {
    bool is_long = argument[1] == '-';
    /* -oout.png is -o out.png, but -width is a slip. */
    bool is_joined = !is_long && argument[2] && strchr(argument, '.');
    size_t length = is_joined ? 2 : strcspn(argument, "=");
    const char *flag = arena_printf(&parser->arguments.arena, "%.*s", (int)length, argument);
    const char *value = argument[length] ? argument + length + (argument[length] == '=') : NULL;
    const OptionGroup *group = NULL;
    const Option *option = usage_find_option(parser->usage, flag + 1 + is_long, &group);
    if (!option) {
        if (!is_long || !read_request_flag(parser, flag, value))
            refuse_unknown(parser, flag);
        return;
    }
    if (!value)
        value = option->type == OPTION_SWITCH ? take_switch_value(parser) : take_value(parser, flag);
    store(parser, group, option, flag, value);
    parser->given[parser->given_count++] = option;
}

static void read_variable(Parser *parser, const OptionGroup *group, const Option *option) {
    for (size_t i = 0; i < parser->given_count; i++)
        if (parser->given[i] == option)
            return;
    const char *variable = variable_from_flag(option->name, &parser->arguments.arena);
    const char *value = getenv(variable);
    if (!value || !*value)
        return;
    if (option->type != OPTION_LIST) {
        store(parser, group, option, variable, value);
        return;
    }
    for (char *rest = arena_printf(&parser->arguments.arena, "%s", value); rest;) {
        const char *item = strsep(&rest, ",");
        store(parser, group, option, variable, item + strspn(item, " "));
    }
}

static void check_operands(Parser *parser) {
    const Usage *usage = parser->usage;
    const TextList *operands = &parser->arguments.operands;
    if ((int)operands->count < usage->min_operands)
        refuse(parser, "an argument is missing; usage: partshot %s", usage->synopsis);
    if (usage->max_operands >= 0 && (int)operands->count > usage->max_operands)
        refuse(parser, "unexpected argument \"%s\"; usage: partshot %s", operands->items[usage->max_operands],
               usage->synopsis);
}

Arguments options_parse(const Usage *usage, int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            help_print(usage);
            exit(EXIT_DONE);
        }
    }
    Parser parser = {usage, argv + 1, .end = argv + argc};
    Arguments *arguments = &parser.arguments;
    parser.given = ARENA_NEW(&arguments->arena, const Option *, (size_t)argc);
    arguments->parameters = parser.parameters = ARENA_NEW(&arguments->arena, Parameter, (size_t)argc);
    arguments->operands.items = ARENA_NEW(&arguments->arena, const char *, (size_t)argc);
    for (bool options_ended = false; parser.next < parser.end;) {
        const char *argument = *parser.next++;
        if (options_ended || argument[0] != '-' || !argument[1])
            arguments->operands.items[arguments->operands.count++] = argument;
        else if (strcmp(argument, "--") == 0)
            options_ended = true;
        else
            read_flag(&parser, argument);
    }
    for (const OptionGroup *group = usage->groups; group < usage_groups_end(usage); group++)
        for (const Option *option = group->options; group->environment && option->name; option++)
            read_variable(&parser, group, option);
    check_operands(&parser);
    return parser.arguments;
}

void arguments_free(Arguments *arguments) {
    arena_free(&arguments->arena);
    *arguments = (Arguments){0};
}
