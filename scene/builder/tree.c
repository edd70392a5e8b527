#include "scene/builder/tree.h"

/* A draft lists every parent before its children, so each step here is one loop. */
static void number_depth_first(Tree *tree, const Draft *draft) {
    const DraftNodeDesc *nodes = draft->nodes.items;
    tree->count = (uint32_t)draft->nodes.count;
    uint32_t *descendants = memory_zeroed(tree->count, sizeof *descendants);
    for (uint32_t i = tree->count - 1; i > 0; i--)
        descendants[nodes[i].parent] += descendants[i] + 1;
    uint32_t *numbered = memory_zeroed(tree->count, sizeof *numbered); /* descendants so far */
    for (uint32_t i = 1; i < tree->count; i++) {
        uint32_t parent = tree->node_of[nodes[i].parent];
        uint32_t node = parent + 1 + numbered[nodes[i].parent];
        numbered[nodes[i].parent] += descendants[i] + 1;
        tree->node_of[i] = node;
        tree->nodes[node] =
            (SceneNode){.tree_index = node, .parent = parent, .subtree_size = descendants[i] + 1};
    }
    free(numbered);
    free(descendants);
}

static int compare_keys(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static void number_as_stated(Tree *tree, const Draft *draft) {
    uint64_t *keys = memory_zeroed(draft->nodes.count, sizeof *keys);
    for (size_t i = 0; i < draft->nodes.count; i++)
        keys[i] = (uint64_t)draft->nodes.items[i].tree_index << 32 | i;
    qsort(keys, draft->nodes.count, sizeof *keys, compare_keys);
    tree->count = 1;
    for (size_t i = 1; i < draft->nodes.count; i++) {
        uint32_t tree_index = (uint32_t)(keys[i] >> 32);
        if (tree_index != tree->nodes[tree->count - 1].tree_index)
            tree->nodes[tree->count++] = (SceneNode){.tree_index = tree_index, .subtree_size = 1};
        tree->node_of[(uint32_t)keys[i]] = tree->count - 1;
    }
    free(keys);
}

static void find_spaces(Tree *tree, const Draft *draft) {
    ARRAY_PUSH(tree->spaces, affine_identity());
    for (size_t i = 1; i < draft->nodes.count; i++) {
        const DraftNodeDesc *node = &draft->nodes.items[i];
        tree->space_of[i] = node->transform ? (uint32_t)tree->spaces.count : tree->space_of[node->parent];
        if (node->transform) {
            Affine space = affine_multiply(tree_space(tree, node->parent), node->transform);
            ARRAY_PUSH(tree->spaces, space);
        }
    }
}

Tree tree_number(const Draft *draft) {
    size_t count = draft->nodes.count;
    Tree tree = {.nodes = memory_zeroed(count + 1, sizeof(SceneNode)),
                 .node_of = memory_zeroed(count, sizeof(uint32_t)),
                 .space_of = memory_zeroed(count, sizeof(uint32_t))};
    if (count > 1 && draft->nodes.items[1].tree_index != 0)
        number_as_stated(&tree, draft);
    else
        number_depth_first(&tree, draft);
    tree.nodes[0] = (SceneNode){.parent = NO_INDEX, .subtree_size = tree.count};
    find_spaces(&tree, draft);
    return tree;
}

void tree_free(Tree *tree) {
    free(tree->nodes);
    free(tree->node_of);
    free(tree->space_of);
    free(tree->spaces.items);
}
