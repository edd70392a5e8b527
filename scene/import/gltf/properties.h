/* glTF's `extras` as a node's properties: the text of a JSON object, or NULL for none. */
#pragma once

#include "scene/import/json.h"

/* Extras that are not an object become the property "extras". */
const char *properties_from_extras(const cJSON *extras, Arena *arena);
/* Both sets in one; `over` wins where they share a key. */
const char *properties_merge(const char *under, const char *over, Arena *arena);
