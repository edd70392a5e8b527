/* Texts that belong to nodes, such as their names or the values of one property, searched by pattern. The
 * first searches read every text. Then the catalog builds a hash table, so that a request may list thousands
 * of names. */
#pragma once

#include "render/stage/pattern.h"
#include "scene/scene.h"

typedef struct CatalogEntry {
    const char *text;
    uint32_t node;
} CatalogEntry;

typedef struct Catalog {
    const Scene *names_of; /* when set, the entries are this scene's node names */
    const CatalogEntry *entries;
    size_t count;
    Arena *arena; /* for the table and for results */

    size_t searches;
    uint32_t *buckets, *next; /* chains of entries, counted from 1 */
    size_t bucket_count;
} Catalog;

static inline Catalog catalog_of_names(const Scene *scene, Arena *arena) {
    return (Catalog){.names_of = scene, .count = scene->node_count, .arena = arena};
}

/* The nodes with a text that matches, without their subtrees. */
IndexSet catalog_find(Catalog *catalog, const char *pattern, LetterCase letter_case);
/* The matches in exact case if there are any, else those in any case. */
IndexSet catalog_find_best(Catalog *catalog, const char *pattern);
/* A text that was probably meant by a pattern that matches none, or NULL. */
const char *catalog_suggest(const Catalog *catalog, const char *pattern);
