/* Prints a subcommand's --help from its tables. */
#pragma once

#include "server/cli/options.h"

void help_print(const Usage *usage);

/* highlightName becomes highlight-name, and back. */
const char *flag_from_field(const char *field, Arena *arena);
const char *field_from_flag(const char *flag, Arena *arena);
/* max-nodes becomes PARTSHOT_MAX_NODES. */
const char *variable_from_flag(const char *flag, Arena *arena);
