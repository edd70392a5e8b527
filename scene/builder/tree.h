/* Numbers a draft's nodes, and works out where each lies in the model. */
#pragma once

#include "scene/draft.h"
#include "scene/scene.h"

typedef struct Tree {
    SceneNode *nodes; /* in tree-index order, and a spare one; as yet without names, items or bounds */
    uint32_t count;
    uint32_t *node_of;  /* for each draft node, its place in `nodes` */
    uint32_t *space_of; /* for each draft node, its place in `spaces` */
    ARRAY(Affine) spaces;
} Tree;

/* Draft nodes that state the same tree index become one. */
Tree tree_number(const Draft *draft);
void tree_free(Tree *tree);

/* From a draft node's space to the model's. */
static inline const Affine *tree_space(const Tree *tree, uint32_t draft_node) {
    return &tree->spaces.items[tree->space_of[draft_node]];
}

/* From the space of a placement's mesh to the model's. */
static inline Affine tree_placement(const Tree *tree, const DraftPlacement *placement) {
    const Affine *space = tree_space(tree, placement->node);
    return placement->transform ? affine_multiply(space, placement->transform) : *space;
}
