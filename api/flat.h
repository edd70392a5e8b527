/* The flat form of a request, which a query string and the command line share. A name is a field of the
 * request, a shorthand for a nested one, or a dotted path such as camera.fov or styles.0.color. */
#pragma once

#include <cJSON.h>

#include "api/request.h"

/* Turns the parameters into JSON, and lays that over `document`: first `q`, then the flat fields. */
bool flat_apply(const RequestDesc *desc, cJSON *document, Arena *arena, Error *error);
/* Where a shorthand that was given stands for the field at fault, makes the error name it instead. */
void flat_rename_fault(const RequestDesc *desc, Error *error);

typedef struct FlatField {
    const char *name, *help;
    const char *hint; /* for its value; NULL for a boolean */
} FlatField;

/* The fields of the request, each followed by its shorthands, and then one with no name. */
const FlatField *flat_fields(RequestKind kind, Arena *arena);
/* Whether a name, or the first step of a dotted path, is known. */
bool flat_is_field(RequestKind kind, const char *name);
/* Whether a name or a dotted path leads to a boolean, and so needs no value. */
bool flat_is_switch(RequestKind kind, const char *name);
/* Reads true, yes, on and 1, or their opposites. Returns false for other text. */
bool flat_parse_switch(const char *text, bool *on);
