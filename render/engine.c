#include <stdio.h>
#include <string.h>

#include "render/job.h"
#include "scene/base/heap.h"
#include "scene/base/parallel.h"

enum {
    DEFAULT_TILE_SIDE = 2048
};

void engine_prepare_process(void) {
    heap_prepare();
    /* On two cores a renderer and the assistant are quicker without llvmpipe's own threads coming between. */
    if (parallel_core_count() <= 2)
        setenv("LP_NUM_THREADS", "0", false);
}

static void describe_driver(Engine *engine) {
    EngineInfo *info = &engine->info;
    snprintf(info->gl_renderer, sizeof info->gl_renderer, "%s", (const char *)glGetString(GL_RENDERER));
    snprintf(info->gl_version, sizeof info->gl_version, "%s", (const char *)glGetString(GL_VERSION));
    info->fingerprint = library_hash(engine->library);
    HASH_ADD(&info->fingerprint, info->gl_renderer);
    HASH_ADD(&info->fingerprint, info->gl_version);
    HASH_ADD(&info->fingerprint, engine->tile_side);
    hash_add(&info->fingerprint, PARTSHOT_VERSION, strlen(PARTSHOT_VERSION));
}

/* Tries the driver and the pipeline's shaders in a context of its own, so that faults show at start. */
static bool try_out(Engine *engine, Error *error) {
    GlContext *context = context_create(engine->display, error);
    if (!context)
        return false;
    describe_driver(engine);
    Programs programs = {.library = engine->library};
    bool ok = pipeline_check_shaders(&engine->pipeline, &programs, error);
    programs_free(&programs);
    context_destroy(engine->display, context);
    return ok;
}

Engine *engine_create(const EngineDesc *desc, Error *error) {
    Engine *engine = memory_zeroed(1, sizeof *engine);
    engine->view_budget = desc->view_cache_bytes ? desc->view_cache_bytes : ENGINE_DEFAULT_VIEW_CACHE;
    /* The rest of the budget is for frames that are being drawn, and for the gaps that old ones leave in the
     * heap. */
    engine->views = cache_create(engine->view_budget / 8 * 5);
    engine->residency.budget = desc->memory_bytes ? desc->memory_bytes : ENGINE_DEFAULT_MEMORY;
    engine->tile_side = desc->tile_side ? desc->tile_side : DEFAULT_TILE_SIDE;
    engine->library = library_create(desc->pipeline_folder, error);
    if (engine->library && pipeline_read(&engine->pipeline, engine->library, error))
        engine->display = display_open(desc->device, error);
    if (engine->display && try_out(engine, error)) {
        engine->assistant = assistant_create(engine->display, engine->library, &engine->residency);
        return engine;
    }
    engine_destroy(engine);
    return NULL;
}

void engine_destroy(Engine *engine) {
    if (!engine)
        return;
    assistant_destroy(engine->assistant);
    cache_destroy(engine->views);
    pipeline_free(&engine->pipeline);
    library_destroy(engine->library);
    display_close(engine->display);
    free(engine);
}

const EngineInfo *engine_info(const Engine *engine) {
    return &engine->info;
}

CacheStats engine_view_cache_stats(Engine *engine) {
    CacheStats stats = cache_stats(engine->views);
    stats.budget = engine->view_budget;
    return stats;
}

void engine_list_devices(Buffer *lines) {
    display_list_devices(lines);
}

Renderer *renderer_create(Engine *engine, Error *error) {
    GlContext *context = context_create(engine->display, error);
    if (!context)
        return NULL;
    Renderer *renderer = memory_zeroed(1, sizeof *renderer);
    renderer->engine = engine;
    renderer->context = context;
    gl_init(&renderer->gl, engine->library, engine->residency.budget);
    renderer->raster.gl = renderer->runner.gl = &renderer->gl;
    renderer->raster.residency = &engine->residency;
    context_leave(context);
    return renderer;
}

void renderer_destroy(Renderer *renderer) {
    if (!renderer)
        return;
    context_enter(renderer->context);
    for (size_t i = 0; i < SCRATCH_COUNT; i++)
        ARRAY_FREE(renderer->scratch[i]);
    surfaces_free(&renderer->front);
    surfaces_free(&renderer->seen);
    raster_free(&renderer->raster);
    gl_free(&renderer->gl);
    context_destroy(renderer->engine->display, renderer->context);
    free(renderer);
}
