/* Where a layer's nodes stand: a style's transform first, then the explosion, then the layer's placement. */
#pragma once

#include "render/stage/mosaic.h"
#include "render/stage/stage.h"

/* From a layer's model space to that of the first scene: its up axis and unit are made to match, and then
 * `transform`, which may be NULL, applies. */
Affine motions_placement(const Scene *scene, const Scene *first, const Motion *transform);

typedef struct MotionDesc {
    Affine placement;
    const Coat *coats; /* the last one to name a node's transform moves it */
    size_t coat_count;
    const Explode *explode;
    IndexSet exploded; /* the nodes that it selects */
} MotionDesc;

/* Fills the motions of `layer->shown` and `layer->base`, which are the same. */
void motions_resolve(StageLayer *layer, const MotionDesc *desc, Arena *arena);
