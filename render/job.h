/* Inside the renderer: what lasts from request to request, and one request under way. */
#pragma once

#include "render/assistant.h"
#include "render/frame/shadows.h"
#include "scene/base/clock.h"

struct Engine {
    EngineInfo info;
    GlDisplay *display;
    Library *library;
    Pipeline pipeline;
    Cache *views; /* base frames, base pictures and shadow maps */
    size_t view_budget;
    Residency residency;
    Assistant *assistant;
    int tile_side;
};

/* Planes that a frame is put together in. Each has four bytes a sample, and is valid only where it was
 * written. */
typedef enum Scratch {
    SCRATCH_GROUPS, /* of outlines; lumas too, at other times */
    SCRATCH_OUTLINES,
    SCRATCH_MERGED,
    SCRATCH_UNSMOOTHED,
    SCRATCH_PICTURE,
    SCRATCH_COUNT
} Scratch;

struct Renderer {
    Engine *engine;
    GlContext *context;
    Gl gl;
    Raster raster;
    Runner runner;
    ShadowMaps shadow_maps;
    Surfaces front, seen; /* of the latest highlight pass, and of the latest pass for a pick */
    ARRAY(uint32_t) scratch[SCRATCH_COUNT];
};

typedef struct Job {
    Renderer *renderer;
    const View *view;
    const Watch *watch;
    Arena *arena; /* lasts as long as the results */
    Report *report;
    Error *error;
    Tally drawn, highlighted;
    bool transient; /* what it draws is not worth keeping */
    double phase_began;
} Job;

static inline void *job_scratch(const Job *job, Scratch plane, const Lens *lens) {
    return ARRAY_RESERVE(job->renderer->scratch[plane], rect_area(lens_frame(lens)));
}

/* Books the time since the last call to that phase. */
static inline void job_end_phase(Job *job, Phase phase) {
    double now = clock_ms();
    job->report->milliseconds[phase] += now - job->phase_began;
    job->phase_began = now;
}

/* A pass over the whole frame, with its cast still to be chosen. */
static inline Pass job_pass(const Job *job, const Stage *stage, const Lens *lens) {
    return (Pass){.stage = stage,
                  .lens = lens,
                  .scissor = lens_frame(lens),
                  .full_detail = job->view->full_detail,
                  .reference = job->view->reference};
}

/* The view cache, as far as the request may use it: the reference path finds nothing there, and leaves
 * nothing. */
CacheEntry *job_cache_find(const Job *job, Hash key);
CacheEntry *job_cache_add(const Job *job, Hash key, void *value, size_t bytes, void (*destroy)(void *value));

Job job_begin(Renderer *renderer, const View *view, const Watch *watch, Arena *arena, Report *report,
              Error *error);
/* Completes the report. Returns `ok`, unless GL has failed meanwhile. */
bool job_finish(Job *job, bool ok);
