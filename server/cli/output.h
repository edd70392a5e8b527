/* Where a subcommand's result goes: a file, or standard output for "-". */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

/* For a file that is not text. Call it before the work, so that a slip in the path costs no time. */
bool output_check(const char *path, Error *error);
bool output_write(const char *path, const Buffer *contents, Error *error);
/* Prints a JSON value on a line of its own, and frees it. */
bool output_print_json(Buffer *json, Error *error);
