/* The root of the request language: the fields of a render and of a pick, and their flat names. */
#pragma once

#include "api/language/schema.h"

/* Its target is a Request. */
const Type *request_type(RequestKind kind);

/* A flat name for a nested field. Every field of the root is a flat name as well. */
typedef struct Shorthand {
    const char *name; /* NULL ends the table */
    const char *path; /* dotted; a step into a selection adds a selector to it */
} Shorthand;

extern const Shorthand shorthands[];
