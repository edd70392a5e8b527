/* Pictures and picks of a view. Knows nothing of HTTP or of request syntax.
 *
 *     engine_create → on each thread: renderer_create → renderer_draw, renderer_pick → renderer_destroy
 *                   → engine_destroy
 *
 * One view gives the same bytes on one machine, whatever is cached and whichever renderer draws it. */
#pragma once

#include "render/view.h"
#include "scene/base/buffer.h"
#include "scene/base/cache.h"

/* What the renderers of a process share: the EGL display, the pipeline and the view cache. Thread-safe. */
typedef struct Engine Engine;
/* An EGL context and its scratch memory. It belongs to the thread that created it, which may have only one.
 */
typedef struct Renderer Renderer;

#define ENGINE_DEFAULT_VIEW_CACHE ((size_t)256 << 20)
#define ENGINE_DEFAULT_MEMORY ((size_t)2 << 30)

typedef struct EngineDesc {
    const char
        *device; /* "auto" (the default), "software", a number from engine_list_devices, or a DRM path */
    const char *pipeline_folder; /* its files replace those of shaders/ */
    size_t view_cache_bytes;
    size_t memory_bytes; /* for the geometry and textures that are held ready to draw */
    int tile_side;       /* larger pictures are drawn in tiles */
} EngineDesc;

typedef struct EngineInfo {
    char gl_renderer[128], gl_version[128];
    Hash
        fingerprint; /* of all but the request that decides a picture's bytes: version, pipeline and driver */
} EngineInfo;

/* Tunes the heap and llvmpipe for drawing. Call it first in main, before there is any other thread. */
void engine_prepare_process(void);

/* Fails with ERROR_GRAPHICS, naming the package to install, or with ERROR_PIPELINE, naming the pass or line.
 */
Engine *engine_create(const EngineDesc *desc, Error *error);
/* Null-safe. Destroy the renderers first. */
void engine_destroy(Engine *engine);
const EngineInfo *engine_info(const Engine *engine);
CacheStats engine_view_cache_stats(Engine *engine);
/* Appends a line for each EGL device: its number, and what it is. */
void engine_list_devices(Buffer *lines);

Renderer *renderer_create(Engine *engine, Error *error);
/* Null-safe. */
void renderer_destroy(Renderer *renderer);

/* Polled between steps of the work, on the renderer's thread. To stop it, fill `error` and return false. */
typedef struct Watch {
    bool (*go_on)(void *context, Error *error);
    void *context;
} Watch;

typedef enum Phase {
    PHASE_RESOLVE,
    PHASE_BASE,
    PHASE_HIGHLIGHT,
    PHASE_COMPOSITE,
    PHASE_ENCODE,
    PHASE_PICK,
    PHASE_COUNT
} Phase;

static inline const char *phase_name(Phase phase) {
    static const char *const names[] = {"resolve", "base", "highlight", "composite", "encode", "pick"};
    return names[phase];
}

typedef struct Report {
    Camera camera; /* as resolved; the first of a sheet */
    bool view_was_cached;
    double milliseconds[PHASE_COUNT];
    uint32_t sectors_total;       /* in all layers */
    uint32_t sectors_drawn;       /* by the base pass that made this view */
    uint32_t sectors_highlighted; /* by the highlight pass */
    uint64_t triangles_drawn;     /* handed to GL by those two passes */
    const char **unmatched_guids; /* BCF components that no node answers to */
    size_t unmatched_guid_count;
} Report;

typedef struct Picture {
    Buffer file; /* in the view's format; the caller frees it */
    int width, height;
    double depth_near, depth_far; /* for `output: depth` as a PNG: the distances at levels 1 and 65535 */
    Report report;
} Picture;

typedef struct Hit {
    uint32_t layer, node;
    Vec3 point, normal; /* the normal is that of the triangle, turned towards the viewer */
    double distance;
    int pixel[2];    /* where it was seen; not for a ray */
    uint32_t pixels; /* how many of a rectangle's it covers */
} Hit;

typedef struct Hits {
    const Hit *hits; /* a rectangle's by falling pixel count, others as the picture stacks them */
    size_t count;
    Report report;
} Hits;

/* What the results point to lives in `arena`. `watch` may be NULL. */
bool renderer_draw(Renderer *renderer, const View *view, const Watch *watch, Arena *arena, Picture *picture,
                   Error *error);
bool renderer_pick(Renderer *renderer, const View *view, const PickQuery *query, const Watch *watch,
                   Arena *arena, Hits *hits, Error *error);
