/* The command line of every subcommand: tables of options give parsing, environment variables and --help.
 *
 *     static const Option options[] = {{"port", OPTION_INT, AT(port), "N", .help = "..."}, {0}};
 *     Usage usage = {.synopsis = "serve [OPTIONS]", .groups = {{"Options", options, &settings}}};
 *     Arguments arguments = options_parse(&usage, argc, argv);   ...   arguments_free(&arguments);
 *
 * Options and operands may come in any order, as `--name value`, `--name=value` or `-o value`; `--` ends the
 * options. An option that is not given leaves its target alone, so set the defaults first. */
#pragma once

#include <stddef.h>

#include "api/request.h"

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_DIFFERENT = 1,
    EXIT_TROUBLE = 2
} ExitStatus;

typedef struct TextList {
    const char **items;
    size_t count;
} TextList;

/* With the type of the target. */
typedef enum OptionType {
    OPTION_SWITCH, /* bool; `--name=false` and the like turn it off */
    OPTION_TEXT,   /* const char * */
    OPTION_LIST,   /* TextList; may be repeated, and its variable is split at commas */
    OPTION_INT,    /* int */
    OPTION_COUNT,  /* uint64_t; k, M and G are powers of 1000 */
    OPTION_BYTES,  /* uint64_t or size_t; K, M, G and T are powers of 1024 */
    OPTION_NUMBER, /* double */
    OPTION_CHOICE  /* an enum: `min` plus the word's place in a placeholder such as "y|z" */
} OptionType;

typedef struct Option {
    const char *name; /* without its dashes; NULL ends a table */
    OptionType type;
    size_t offset;           /* of the target, in its group's struct */
    const char *placeholder; /* for the value, in --help; NULL for a switch */
    const char *help;        /* a phrase with no full stop, which states the default; it is wrapped */
    double min, max;         /* of a number; `max` 0 is no upper bound */
    char letter;             /* its short form, or 0 */
} Option;

typedef struct OptionGroup {
    const char *title;
    const Option *options;
    void *target;
    bool environment; /* --max-nodes is also PARTSHOT_MAX_NODES, and so on; the flag wins */
} OptionGroup;

enum {
    USAGE_MAX_GROUPS = 10
};

typedef struct Usage {
    const char *synopsis;    /* after "partshot ", and starting with the subcommand's name */
    const char *description; /* is wrapped */
    const char *examples;    /* printed as they are, each line indented; may be NULL */
    OptionGroup groups[USAGE_MAX_GROUPS];
    int min_operands, max_operands; /* -1 is any number */
    const RequestKind *request;     /* also take this kind's flat fields as flags; may be NULL */
} Usage;

typedef struct Arguments {
    TextList operands;
    const Parameter *parameters; /* the request's flags */
    size_t parameter_count;
    Arena arena; /* also holds the lists of OPTION_LIST */
} Arguments;

/* argv[0] is the subcommand's name. Exits after printing the help, or with EXIT_TROUBLE after a mistake. */
Arguments options_parse(const Usage *usage, int argc, char **argv);
void arguments_free(Arguments *arguments);

/* Past the last group that is in use. */
const OptionGroup *usage_groups_end(const Usage *usage);
/* By its name or its letter; or NULL. `group` receives its group, and may be NULL. */
const Option *usage_find_option(const Usage *usage, const char *name, const OptionGroup **group);

/* Prints "partshot: <detail>" on standard error, and returns EXIT_TROUBLE. */
ExitStatus command_fail(const Error *error);

/* Groups that several subcommands share. */
extern const Option import_limit_options[];  /* for an ImportLimits */
extern const Option request_limit_options[]; /* for a RequestLimits */
extern const Option engine_options[];        /* for an EngineDesc */
