#include "render/stage/selection.h"

#include "render/stage/names.h"
#include "render/stage/node_sets.h"

Finder finder_make(const Scene *scene, uint32_t layer, Arena *arena) {
    return (Finder){.scene = scene,
                    .layer = layer,
                    .arena = arena,
                    .names = catalog_of_names(scene, arena),
                    .properties = {.scene = scene, .arena = arena}};
}

bool selection_depends_on_pixels(const Selection *selection) {
    for (size_t i = 0; i < selection->selector_count; i++) {
        const Selector *selector = &selection->selectors[i];
        if (selector->kind == SELECT_PIXEL || selection_depends_on_pixels(&selector->except))
            return true;
    }
    return false;
}

/* From tree indices to nodes. */
static bool find_range(const Scene *scene, IndexRange indices, const char *field, IndexRange *nodes,
                       Error *error) {
    uint32_t highest = scene->nodes[scene->node_count - 1].tree_index;
    bool has_gaps = highest != scene->node_count - 1;
    bool in_range = indices.first <= indices.last && indices.last <= highest;
    *nodes = indices;
    if (in_range && has_gaps) {
        nodes->first = scene_node_from(scene, indices.first);
        nodes->last =
            (indices.last == highest ? scene->node_count : scene_node_from(scene, indices.last + 1)) - 1;
    }
    if (in_range && nodes->first <= nodes->last)
        return true;
    const char *gaps = has_gaps ? ", with gaps" : "";
    if (indices.first == indices.last)
        return error_set_field(error, ERROR_UNKNOWN_INDEX, field,
                               "no node has tree index %u; this scene's indices run from 0 to %u%s",
                               indices.first, highest, gaps);
    return error_set_field(error, ERROR_UNKNOWN_INDEX, field,
                           "the range %u-%u %s; this scene's tree indices run from 0 to %u%s", indices.first,
                           indices.last, indices.last > highest ? "runs past the last node" : "holds no node",
                           highest, gaps);
}

static const char *hint(Finder *finder, const char *suggestion, const char *otherwise) {
    return suggestion ? arena_printf(finder->arena, "did you mean \"%.200s\"?", suggestion) : otherwise;
}

static bool find_name(Finder *finder, const char *pattern, const char *field, IndexSet *nodes, Error *error) {
    *nodes = names_search(&finder->names, pattern);
    if (nodes->count)
        return true;
    return error_set_field(error, ERROR_NO_MATCH, field, "no node's name matches \"%.200s\"; %s", pattern,
                           hint(finder, catalog_suggest(&finder->names, pattern),
                                "use * for any text, or list the scene's nodes to see their names"));
}

static bool find_property(Finder *finder, const Selector *selector, const char *field, IndexSet *nodes,
                          Error *error) {
    *nodes = properties_find(&finder->properties, selector->key, selector->text);
    if (nodes->count)
        return true;
    const Catalog *values = properties_values_of(&finder->properties, selector->key);
    const char *otherwise = "list the scene's nodes to see their properties";
    if (values->count == 0)
        return error_set_field(
            error, ERROR_NO_MATCH, field, "no node has a property \"%.200s\"; %s", selector->key,
            hint(finder, properties_suggest_key(&finder->properties, selector->key), otherwise));
    return error_set_field(error, ERROR_NO_MATCH, field,
                           "no node's property \"%.200s\" matches \"%.200s\"; %s", selector->key,
                           selector->text, hint(finder, catalog_suggest(values, selector->text), otherwise));
}

static void collect_in_box(const Scene *scene, uint32_t index, const Selector *selector, RangeList *found) {
    const SceneSector *sector = &scene->sectors[index];
    if (box_is_empty(box_intersection(sector->bounds, selector->box)))
        return;
    for (uint32_t i = 0; i < sector->children.count; i++)
        collect_in_box(scene, sector->children.first + i, selector, found);
    for (uint32_t i = 0; i < sector->clusters.count; i++) {
        Span items = scene->clusters[sector->clusters.first + i].items;
        for (uint32_t item = items.first; item < items.first + items.count; item++) {
            IndexRange node = {scene->items[item].node, scene->items[item].node};
            if (!box_is_empty(box_intersection(scene_item_bounds(scene, item), selector->box)))
                range_list_add(found, node);
        }
    }
}

static IndexSet find_in_box(Finder *finder, const Selector *selector) {
    RangeList found = {0};
    collect_in_box(finder->scene, 0, selector, &found);
    IndexSet near = range_list_finish(&found, finder->arena);
    for (size_t i = 0; i < near.count; i++) {
        for (uint32_t node = near.ranges[i].first; node <= near.ranges[i].last; node++) {
            Box own = nodes_own_bounds(finder->scene, node);
            if (selector->inside ? box_contains(selector->box, own)
                                 : !box_is_empty(box_intersection(selector->box, own)))
                range_list_add(&found, (IndexRange){node, node});
        }
    }
    return range_list_finish(&found, finder->arena);
}

static IndexSet set_of_range(IndexRange range, Arena *arena) {
    return (IndexSet){arena_copy(arena, &range, sizeof range), 1};
}

static bool find_pixel(Finder *finder, const int pixel[2], const char *field, IndexSet *nodes, Error *error) {
    Part part;
    if (!finder->pixels->part_at(finder->pixels->context, pixel, field, &part, error))
        return false;
    if (part.node != NO_INDEX && part.layer == finder->layer)
        *nodes = set_of_range((IndexRange){part.node, part.node}, finder->arena);
    return true;
}

static IndexSet find_component(Finder *finder, const Selector *selector) {
    IndexSet nodes =
        properties_find_component(&finder->properties, &finder->names, selector->text, selector->key);
    const char *name = selector->text ? selector->text : selector->key;
    if (nodes.count == 0 && name && finder->unmatched_guids)
        ARRAY_PUSH(*finder->unmatched_guids, name);
    return nodes;
}

/* The nodes that a selector points at, before subtrees and exceptions. */
static bool find_matches(Finder *finder, const Selector *selector, const char *field, IndexSet *nodes,
                         Error *error) {
    IndexRange range;
    switch (selector->kind) {
    case SELECT_ONLY:
    case SELECT_SUBTREES:
        if (!find_range(finder->scene, selector->range, field, &range, error))
            return false;
        *nodes = set_of_range(range, finder->arena);
        return true;
    case SELECT_NAME:
        return find_name(finder, selector->text, field, nodes, error);
    case SELECT_PROPERTY:
        return find_property(finder, selector, field, nodes, error);
    case SELECT_PIXEL:
        return find_pixel(finder, selector->pixel, field, nodes, error);
    case SELECT_BOX:
        *nodes = find_in_box(finder, selector);
        return true;
    case SELECT_GUID:
        *nodes = find_component(finder, selector);
        return true;
    case SELECT_EXCEPT:
        break;
    }
    return true;
}

static bool select_within(Finder *finder, const Selection *selection, const char *outer_field,
                          IndexSet *nodes, Error *error);

static bool apply_selector(Finder *finder, const Selector *selector, const char *field, RangeList *taken,
                           RangeList *left_out, Error *error) {
    IndexSet nodes = {0}, except = {0};
    if (!find_matches(finder, selector, field, &nodes, error) ||
        !select_within(finder, &selector->except, field, &except, error))
        return false;
    if (selector->kind == SELECT_EXCEPT)
        range_list_add_set(left_out, except);
    if (selector->kind != SELECT_ONLY && selector->kind != SELECT_BOX)
        nodes = nodes_with_subtrees(finder->scene, nodes, finder->arena);
    range_list_add_set(taken, except.count ? index_set_subtract(nodes, except, finder->arena) : nodes);
    return true;
}

static bool has_only_exceptions(const Selection *selection) {
    for (size_t i = 0; i < selection->selector_count; i++)
        if (selection->selectors[i].kind != SELECT_EXCEPT)
            return false;
    return selection->range_count == 0 && selection->selector_count > 0;
}

static bool select_within(Finder *finder, const Selection *selection, const char *outer_field,
                          IndexSet *nodes, Error *error) {
    const char *field = selection->field ? selection->field : outer_field;
    RangeList taken = {0}, left_out = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < selection->range_count; i++) {
        IndexRange range;
        ok = find_range(finder->scene, selection->ranges[i], field, &range, error);
        if (ok)
            range_list_add(&taken, range);
    }
    range_list_add_subtrees(&taken, finder->scene);
    for (size_t i = 0; ok && i < selection->selector_count; i++)
        ok = apply_selector(finder, &selection->selectors[i], field, &taken, &left_out, error);
    if (has_only_exceptions(selection))
        range_list_add_set(&taken, nodes_all(finder->scene, finder->arena));
    *nodes = range_list_finish(&taken, finder->arena);
    if (left_out.count)
        *nodes = index_set_subtract(*nodes, range_list_finish(&left_out, finder->arena), finder->arena);
    return ok;
}

bool finder_select(Finder *finder, const Selection *selection, IndexSet *nodes, Error *error) {
    *nodes = (IndexSet){0};
    if (!finder->pixels && selection_depends_on_pixels(selection))
        return true;
    return select_within(finder, selection, NULL, nodes, error);
}
