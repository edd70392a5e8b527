/* The geometry that a camera frames, and how far it reaches in any direction. The search goes down the sector
 * tree as far as vertices, but only where the answer lies, and its work is bounded. */
#pragma once

#include "render/stage/stage.h"

typedef struct SubjectLayer {
    const Scene *scene;
    const Appearance *appearance;
    IndexSet nodes;
    Box window;    /* in the model's space; what lies outside is left out */
    IndexSet tree; /* the nodes that are found through the sector tree; the others' items are listed */
    bool tree_has_all;
    const struct SubjectItem *items;
    size_t item_count;
} SubjectLayer;

typedef struct Subject {
    SubjectLayer layers[VIEW_MAX_LAYERS];
    size_t layer_count;
    Box bounds; /* in the picture's space; empty when the nodes have no geometry */
} Subject;

/* These point into the stage. The first takes a set for each of its layers. */
Subject subject_of_nodes(const Stage *stage, const IndexSet *nodes, Arena *arena);
Subject subject_of_everything(const Stage *stage, Arena *arena);
/* Everything but the strays that lie outside each scene's focus. */
Subject subject_of_focus(const Stage *stage, Arena *arena);

/* A point that lies at least as far along `direction` as any of a subject that is not empty. Unless the
 * search runs out of work, it lies at most `tolerance` too far, in units of the dot product. */
Vec3 subject_farthest(const Subject *subject, Vec3 direction, double tolerance);
