#include "scene/import/gltf/hierarchy.h"

#include <inttypes.h>

/* In `sizes`, a node whose subtree is being measured. */
#define OPEN UINT64_MAX

typedef struct Visit {
    uint32_t node, next_child;
    uint64_t size;
} Visit;

typedef struct Survey {
    Gltf *gltf;
    uint64_t *sizes; /* of each node's subtree; 0 until it is reached */
    ARRAY(Visit) stack;
} Survey;

static bool find_parents(Gltf *gltf, Hierarchy *hierarchy) {
    hierarchy->parents = ARENA_NEW(&gltf->arena, uint32_t, gltf->nodes.count);
    memset(hierarchy->parents, 0xff, gltf->nodes.count * sizeof(uint32_t));
    for (uint32_t parent = 0; parent < gltf->nodes.count; parent++) {
        const GltfNode *node = &gltf->nodes.items[parent];
        for (uint32_t i = 0; i < node->child_count; i++) {
            if (!gltf_node(gltf, node->children[i]))
                return false;
            hierarchy->parents[node->children[i]] = parent;
        }
    }
    return true;
}

static bool list_scene(Gltf *gltf, Hierarchy *hierarchy) {
    uint32_t index = json_member(gltf->root, "scene") ? json_index(gltf->root, "scene") : 0;
    const cJSON *scene = gltf_item(gltf, GLTF_SCENES, index);
    if (!scene)
        return false;
    if (gltf->lists[GLTF_SCENES].count > 1)
        draft_warn(gltf->reader->draft,
                   "the file has %zu scenes, and only the default one, scenes[%u], is shown",
                   gltf->lists[GLTF_SCENES].count, index);
    JsonList listed = json_list(json_member(scene, "nodes"), &gltf->arena);
    uint32_t *roots = ARENA_NEW(&gltf->arena, uint32_t, listed.count);
    hierarchy->roots = roots;
    for (size_t i = 0; i < listed.count; i++)
        if (!gltf_node(gltf, roots[hierarchy->root_count++] = json_as_index(listed.items[i])))
            return false;
    return true;
}

static void list_parentless(Gltf *gltf, Hierarchy *hierarchy) {
    uint32_t *roots = ARENA_NEW(&gltf->arena, uint32_t, gltf->nodes.count);
    hierarchy->roots = roots;
    for (uint32_t node = 0; node < gltf->nodes.count; node++)
        if (hierarchy->parents[node] == NO_INDEX)
            roots[hierarchy->root_count++] = node;
}

static uint64_t add_capped(uint64_t a, uint64_t b) {
    return MIN(a + b, UINT64_MAX / 4);
}

static void enter(Survey *survey, uint32_t node) {
    survey->sizes[node] = OPEN;
    ARRAY_PUSH(survey->stack, (Visit){node, 0, 1});
}

/* Visits each node once, so that sharing children cannot make this slow. */
static bool measure(Survey *survey, uint32_t root) {
    if (survey->sizes[root] == 0)
        enter(survey, root);
    while (survey->stack.count > 0) {
        Visit *visit = &survey->stack.items[survey->stack.count - 1];
        const GltfNode *node = &survey->gltf->nodes.items[visit->node];
        if (visit->next_child == node->child_count) {
            survey->sizes[visit->node] = visit->size;
            survey->stack.count--;
            continue;
        }
        uint32_t child = node->children[visit->next_child];
        if (survey->sizes[child] == OPEN)
            return READER_FAIL(survey->gltf->reader, "its nodes form a cycle: node %u is its own ancestor",
                               child);
        if (survey->sizes[child] == 0) {
            enter(survey, child);
        } else {
            visit->size = add_capped(visit->size, survey->sizes[child]);
            visit->next_child++;
        }
    }
    return true;
}

static void warn_of_oddities(const Survey *survey, const Hierarchy *hierarchy) {
    const Gltf *gltf = survey->gltf;
    size_t reached = 0;
    size_t left_out = 0;
    for (size_t node = 0; node < gltf->nodes.count; node++) {
        reached += survey->sizes[node] > 0;
        left_out += survey->sizes[node] == 0 && gltf->nodes.items[node].mesh != NO_INDEX;
    }
    if (hierarchy->size > reached)
        draft_warn(gltf->reader->draft,
                   "some nodes have more than one parent, and are shown once under each");
    if (left_out > 0 && gltf->lists[GLTF_SCENES].count == 1)
        draft_warn(gltf->reader->draft,
                   "%zu of the nodes with a mesh are not in the scene, and are not shown", left_out);
}

static bool survey_nodes(Survey *survey, Hierarchy *hierarchy) {
    const Reader *reader = survey->gltf->reader;
    for (uint32_t i = 0; i < hierarchy->root_count; i++) {
        if (!measure(survey, hierarchy->roots[i]))
            return false;
        hierarchy->size = add_capped(hierarchy->size, survey->sizes[hierarchy->roots[i]]);
    }
    if (hierarchy->size > reader->draft->limits.nodes)
        return error_set(reader->error, ERROR_LIMIT_EXCEEDED,
                         "its scene has %" PRIu64 " nodes, over the limit of %" PRIu64
                         "; raise it with --max-nodes",
                         hierarchy->size, reader->draft->limits.nodes);
    warn_of_oddities(survey, hierarchy);
    /* A cycle outside the scene could still hold a joint. */
    for (uint32_t node = 0; node < survey->gltf->nodes.count; node++)
        if (!measure(survey, node))
            return false;
    return true;
}

bool hierarchy_read(Gltf *gltf, Hierarchy *hierarchy) {
    *hierarchy = (Hierarchy){0};
    if (!find_parents(gltf, hierarchy))
        return false;
    if (gltf->lists[GLTF_SCENES].count == 0)
        list_parentless(gltf, hierarchy);
    else if (!list_scene(gltf, hierarchy))
        return false;
    Survey survey = {.gltf = gltf, .sizes = memory_zeroed(gltf->nodes.count, sizeof(uint64_t))};
    bool ok = survey_nodes(&survey, hierarchy);
    free(survey.sizes);
    ARRAY_FREE(survey.stack);
    return ok;
}

Affine hierarchy_world_transform(const Gltf *gltf, const Hierarchy *hierarchy, uint32_t node) {
    Affine map = affine_identity();
    for (; node != NO_INDEX; node = hierarchy->parents[node])
        if (gltf->nodes.items[node].transform)
            map = affine_multiply(gltf->nodes.items[node].transform, &map);
    return map;
}
