/* A view held against its scenes: selections become sets of nodes, styles an appearance, and the camera a
 * position. Everything that draws or picks starts from a stage. No GL here. */
#pragma once

#include "render/stage/appearance.h"
#include "render/view.h"

enum {
    STAGE_MAX_PLANES = VIEW_MAX_CLIP_PLANES + 6
};

typedef struct StageLayer {
    const Scene *scene;
    IndexSet highlight;
    Appearance shown; /* with the highlight */
    /* What the cached base frame is drawn from. It is `shown` without the highlight wherever the highlight
     * can be laid over that afterwards, and `shown` itself otherwise. */
    Appearance base;
} StageLayer;

typedef struct Stage {
    StageLayer layers[VIEW_MAX_LAYERS];
    size_t layer_count;
    Plane planes[STAGE_MAX_PLANES]; /* the clip planes and the clip box's sides */
    size_t plane_count;
    bool caps;
    Box bounds;    /* round all geometry as `base` moves it, hidden or not; may be empty */
    Vec3 up;       /* the first scene's up axis */
    Camera camera; /* its target is apart from its position, and its up is not along the line between them */
    int width, height; /* in request pixels */
    const char **unmatched_guids;
    size_t unmatched_guid_count;
} Stage;

/* A node of a layer; `node` is NO_INDEX for nothing. */
typedef struct Part {
    uint32_t layer, node;
} Part;

typedef struct Rect {
    int x, y, width, height;
} Rect;

/* How a stage asks the renderer what is seen, for pixel selections and for the best view. `see` writes, row
 * by row, what a pick at each pixel of `rect` would answer first. */
typedef struct Probe {
    bool (*see)(void *context, const Stage *stage, Rect rect, Part *parts, Error *error);
    void *context;
} Probe;

/* `camera` is the view's own, or one of its sheet. What the stage points to lives in `arena`. */
bool stage_resolve(const View *view, const CameraRequest *camera, const Probe *probe, Arena *arena,
                   Stage *stage, Error *error);
