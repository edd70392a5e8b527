/* Nodes as JSON, one at a time or in pages. A page's cursor is the tree index that the next one starts at. */
#include <string.h>

#include "api/json_writer.h"
#include "api/results.h"
#include "render/stage/names.h"
#include "scene/base/memory.h"
#include "scene/base/spelling.h"

enum {
    DEFAULT_PAGE = 1000,
    MAX_PAGE = 100000
};

void node_path_write(Buffer *text, const Scene *scene, uint32_t node) {
    ARRAY(const char *) names = {0};
    for (; node != 0; node = scene->nodes[node].parent)
        if (*scene_node_name(scene, node))
            ARRAY_PUSH(names, scene_node_name(scene, node));
    buffer_append_text(text, "");
    for (size_t i = names.count; i-- > 0;) {
        buffer_append_text(text, names.items[i]);
        buffer_append_text(text, i ? " / " : "");
    }
    ARRAY_FREE(names);
}

void results_write_identity(Buffer *json, const Scene *scene, uint32_t node) {
    Buffer path = {0};
    node_path_write(&path, scene, node);
    buffer_printf(json, "\"treeIndex\":%u,\"name\":", scene->nodes[node].tree_index);
    json_write_text(json, scene_node_name(scene, node));
    buffer_append_text(json, ",\"path\":");
    json_write_text(json, path.bytes);
    buffer_free(&path);
}

static uint32_t subtree_end(const Scene *scene, uint32_t node) {
    return node + scene->nodes[node].subtree_size;
}

static void write_node(Buffer *json, const Scene *scene, uint32_t node) {
    const SceneNode *record = &scene->nodes[node];
    uint32_t children = 0;
    for (uint32_t child = node + 1; child < subtree_end(scene, node); child = subtree_end(scene, child))
        children++;
    buffer_append_text(json, "{");
    results_write_identity(json, scene, node);
    buffer_append_text(json, ",\"parent\":");
    json_write_number(json, node == 0 ? NAN : (double)scene->nodes[record->parent].tree_index);
    buffer_printf(json, ",\"subtreeSize\":%u,\"childCount\":%u,\"bounds\":", record->subtree_size, children);
    json_write_box(json, record->bounds);
    const char *properties = scene->strings + record->properties;
    buffer_printf(json, ",\"properties\":%s}", *properties ? properties : "{}");
}

/* A number too large for a tree index becomes NO_INDEX. */
static bool parse_whole_number(const char *text, uint32_t *number) {
    if (!*text || text[strspn(text, "0123456789")])
        return false;
    *number = (uint32_t)MIN(strtoull(text, NULL, 10), NO_INDEX);
    return true;
}

static bool find_node(const Scene *scene, const char *text, const char *field, ErrorCode if_absent,
                      uint32_t *node, Error *error) {
    uint32_t tree_index = 0;
    if (!parse_whole_number(text, &tree_index))
        return error_set_field(error, ERROR_INVALID_VALUE, field,
                               "%s must be a tree index, such as 12, not \"%.60s\"", field, text);
    *node = scene_find_node(scene, tree_index);
    return *node != NO_INDEX || error_set_field(error, if_absent, field,
                                                "no node has tree index %.60s; this scene's run from 0 to %u",
                                                text, scene->nodes[scene->node_count - 1].tree_index);
}

bool results_write_node(Buffer *json, const Scene *scene, const char *tree_index, Error *error) {
    uint32_t node = 0;
    if (!find_node(scene, tree_index, "treeIndex", ERROR_NOT_FOUND, &node, error))
        return false;
    write_node(json, scene, node);
    return true;
}

typedef struct NodeQuery {
    const char *name, *search;
    uint32_t parent; /* a node, or NO_INDEX */
    uint32_t limit, cursor;
} NodeQuery;

static bool read_parameter(const Scene *scene, const Parameter *parameter, NodeQuery *query, Error *error) {
    static const char *const known[] = {"name", "search", "parent", "limit", "cursor", "_"};
    const char *name = parameter->name, *value = parameter->value;
    Spelling spelling = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        spelling_offer(&spelling, known[i]);
    if (*name && strcmp(spelling.nearest, name) != 0)
        return error_set_field(
            error, ERROR_UNKNOWN_FIELD, name,
            "unknown field \"%.60s\"; the nearest is \"%s\", of name, search, parent, limit and cursor", name,
            *spelling.nearest == '_' ? "name" : spelling.nearest);
    if (parameter->has_nul)
        return error_set_field(error, ERROR_INVALID_VALUE, name, "%s cannot hold a NUL character", name);
    if (!value || !*value)
        return true;
    if (strcmp(name, "name") == 0)
        query->name = value;
    if (strcmp(name, "search") == 0)
        query->search = value;
    if (strcmp(name, "parent") == 0)
        return find_node(scene, value, name, ERROR_UNKNOWN_INDEX, &query->parent, error);
    if (strcmp(name, "limit") == 0 && !(parse_whole_number(value, &query->limit) && query->limit > 0))
        return error_set_field(error, ERROR_INVALID_VALUE, name,
                               "limit must be a whole number from 1 up, not \"%.60s\"", value);
    if (strcmp(name, "cursor") == 0 && !parse_whole_number(value, &query->cursor))
        return error_set_field(error, ERROR_INVALID_VALUE, name,
                               "cursor must be the `next` of an earlier page, not \"%.60s\"", value);
    return true;
}

/* The first node from `node` on that is a child of `parent`, or a node past its subtree. */
static uint32_t child_from(const Scene *scene, uint32_t parent, uint32_t node) {
    node = MAX(node, parent + 1);
    while (node < subtree_end(scene, parent) && scene->nodes[node].parent != parent)
        node = subtree_end(scene, scene->nodes[node].parent);
    return node;
}

/* The first node from `node` on that is in `matches` and has the parent, or NO_INDEX. Consumes `matches`. */
static uint32_t next_match(const Scene *scene, uint32_t parent, IndexSet *matches, uint32_t node) {
    while (matches->count > 0) {
        if (node > matches->ranges->last) {
            *matches = (IndexSet){matches->ranges + 1, matches->count - 1};
            continue;
        }
        node = MAX(node, matches->ranges->first);
        if (parent == NO_INDEX)
            return node;
        node = child_from(scene, parent, node);
        if (node >= subtree_end(scene, parent))
            break;
        if (node <= matches->ranges->last)
            return node;
    }
    return NO_INDEX;
}

bool results_write_nodes(Buffer *json, const Scene *scene, const Parameter *parameters, size_t count,
                         Error *error) {
    NodeQuery query = {.parent = NO_INDEX, .limit = DEFAULT_PAGE};
    for (size_t i = 0; i < count; i++)
        if (!read_parameter(scene, &parameters[i], &query, error))
            return false;
    if (query.name && query.search)
        return error_set_field(error, ERROR_INVALID_VALUE, "search", "give either name or search, not both");
    Arena arena = {0};
    IndexRange all = {0, scene->node_count - 1};
    IndexSet matches = query.name ? names_find(scene, query.name, &arena) : (IndexSet){&all, 1};
    if (query.search) {
        Catalog names = catalog_of_names(scene, &arena);
        matches = catalog_find(&names, arena_printf(&arena, "*%s*", query.search), CASE_IGNORED);
    }
    uint32_t node = next_match(scene, query.parent, &matches, scene_node_from(scene, query.cursor));
    buffer_append_text(json, "{\"nodes\":[");
    for (uint32_t written = 0; node != NO_INDEX && written < MIN(query.limit, MAX_PAGE); written++) {
        buffer_append_text(json, written ? "," : "");
        write_node(json, scene, node);
        node = next_match(scene, query.parent, &matches, node + 1);
    }
    if (node == NO_INDEX)
        buffer_append_text(json, "],\"next\":null}");
    else
        buffer_printf(json, "],\"next\":\"%u\"}", scene->nodes[node].tree_index);
    arena_free(&arena);
    return true;
}
