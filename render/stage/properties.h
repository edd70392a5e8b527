/* Finds nodes by their properties, and by the identifiers that BCF names them by. Subtrees are not added.
 *
 * A nested property answers to its whole dotted path ("Pset_WallCommon.IsExternal") and to any end of that
 * path. Numbers and booleans are compared as their text, and an array as each of its elements. */
#pragma once

#include "render/stage/catalog.h"

/* Remembers what it has read, so that many searches cost little more than one. Start with the scene and the
 * arena, and the rest zero. */
typedef struct Properties {
    const Scene *scene;
    Arena *arena;
    struct PropertyColumn *columns;
    Catalog *values, *identifiers;
} Properties;

/* The values of every property that answers to `key`, which is a pattern. */
Catalog *properties_values_of(Properties *properties, const char *key);
/* `value` is a pattern, or NULL for any. */
IndexSet properties_find(Properties *properties, const char *key, const char *value);
/* A key that was probably meant by one that no node has, or NULL. */
const char *properties_suggest_key(const Properties *properties, const char *key);

/* The nodes that have the IFC GUID as their name or as any property's value; else those that so have the
 * authoring tool's id. Either may be NULL. */
IndexSet properties_find_component(Properties *properties, Catalog *names, const char *guid,
                                   const char *tool_id);
