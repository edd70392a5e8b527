/* The state that the steps of scene_build hand on, and those steps in their order. */
#pragma once

#include "scene/builder/builder.h"
#include "scene/builder/grouping.h"
#include "scene/builder/mesh/piece.h"
#include "scene/builder/tree.h"
#include "scene/builder/writer.h"

/* An item before it has a place in a cluster. */
typedef struct LooseItem {
    SceneItem item;
    Box bounds; /* exact, in the model's space */
    uint32_t placement, triangles;
} LooseItem;

typedef struct Build {
    const BuildDesc *desc;
    const Draft *draft;
    Writer writer;
    Tree tree;
    bool *translucent_materials; /* for the draft's, then the default one: by its factor or its texture */
    Closure *closures;           /* for each placement, its mesh's */
    ARRAY(LooseItem) items;
    Groups node_items; /* the loose items of each node */
} Build;

static inline void build_report(const Build *build, const char *activity, double fraction) {
    if (build->desc->progress.report)
        build->desc->progress.report(build->desc->progress.context, activity, fraction);
}

/* Writes geometry, patches and pieces, a batch of meshes at a time, and makes the loose items. */
bool build_pieces(Build *build, Error *error);
/* The item that shows a piece for a placement, as yet without the piece's number. Thread-safe. */
LooseItem build_item(const Build *build, const Piece *piece, uint32_t placement);
/* Lists the items by node, marks the solid ones, and gives the nodes their bounds. */
bool build_gather_items(Build *build, Error *error);
/* See Scene.focus. */
Box build_find_focus(const Build *build);
/* Writes the sectors, the clusters, and all that is kept for each item. */
bool build_sectors(Build *build, Error *error);
