/* The path and query of a request, decoded. */
#pragma once

#include "api/request.h"
#include "scene/base/buffer.h"

typedef struct Target {
    const char *path;      /* as it was sent */
    const char **segments; /* split before decoding, so one may hold a slash; empty ones are left out */
    size_t segment_count;
    Parameter *parameters;
    size_t parameter_count;
} Target;

/* Takes a path or a whole URL. The result lives in `arena`. Fails only for a NUL in the path. */
bool target_parse(const char *text, Arena *arena, Target *target, Error *error);

/* Removes every parameter of that name, and returns the last one's value: empty if it has none, NULL if there
 * is no such parameter. */
const char *target_take(Target *target, const char *name);

/* Refuses the first parameter that is left, suggesting one of `known`, which NULL ends. */
bool target_check_consumed(const Target *target, const char *const *known, Error *error);

/* Appends text as one segment of a path. */
void target_write_segment(Buffer *url, const char *text);
