#include "render/stage/catalog.h"

#include <string.h>

#include "render/stage/node_sets.h"
#include "scene/base/spelling.h"

enum {
    SEARCHES_BEFORE_TABLE = 6,
    MAX_SPELLING_OFFERS = 50000,
    MAX_SPELLING_LENGTH_GAP = 3
};

static CatalogEntry entry_at(const Catalog *catalog, size_t i) {
    return catalog->names_of ? (CatalogEntry){scene_node_name(catalog->names_of, (uint32_t)i), (uint32_t)i}
                             : catalog->entries[i];
}

static uint32_t *bucket_of(const Catalog *catalog, const char *text) {
    return &catalog->buckets[(uint64_t)text_hash_ignoring_case(text) * catalog->bucket_count >> 32];
}

static void build_table(Catalog *catalog) {
    catalog->bucket_count = catalog->count + 1;
    catalog->buckets = ARENA_NEW(catalog->arena, uint32_t, catalog->bucket_count);
    catalog->next = ARENA_NEW(catalog->arena, uint32_t, catalog->count);
    for (size_t i = catalog->count; i-- > 0;) {
        uint32_t *bucket = bucket_of(catalog, entry_at(catalog, i).text);
        catalog->next[i] = *bucket;
        *bucket = (uint32_t)i + 1;
    }
}

IndexSet catalog_find(Catalog *catalog, const char *pattern, LetterCase letter_case) {
    bool by_table = !pattern_has_wildcards(pattern) && ++catalog->searches > SEARCHES_BEFORE_TABLE;
    if (by_table && !catalog->buckets)
        build_table(catalog);
    size_t size = strlen(pattern);
    RangeList found = {0};
    size_t link = by_table ? *bucket_of(catalog, pattern) : 1;
    for (; link > 0 && link <= catalog->count; link = by_table ? catalog->next[link - 1] : link + 1) {
        CatalogEntry entry = entry_at(catalog, link - 1);
        if (pattern_matches(pattern, size, entry.text, letter_case))
            range_list_add(&found, (IndexRange){entry.node, entry.node});
    }
    return range_list_finish(&found, catalog->arena);
}

IndexSet catalog_find_best(Catalog *catalog, const char *pattern) {
    IndexSet exact = catalog_find(catalog, pattern, CASE_EXACT);
    return exact.count ? exact : catalog_find(catalog, pattern, CASE_IGNORED);
}

const char *catalog_suggest(const Catalog *catalog, const char *pattern) {
    Spelling spelling = {.typed = pattern};
    const char *containing = NULL;
    size_t size = strlen(pattern), offers = 0;
    for (size_t i = 0; i < catalog->count && offers < MAX_SPELLING_OFFERS; i++) {
        const char *text = entry_at(catalog, i).text;
        size_t length = strlen(text);
        if (length > 0 && MAX(length, size) - MIN(length, size) <= MAX_SPELLING_LENGTH_GAP) {
            spelling_offer(&spelling, text);
            offers++;
        }
        if (!containing && size > 0 && strcasestr(text, pattern))
            containing = text;
    }
    return spelling_is_close(&spelling) ? spelling.nearest : containing;
}
