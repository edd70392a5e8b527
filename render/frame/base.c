#include "render/frame/base.h"

#include "render/frame/halves.h"
#include "render/geometry/casts.h"

/* Bytes for the regions and the tally, and what their arenas leave unused. */
static const size_t FRAME_OVERHEAD = 128 << 10;

static void base_frame_destroy(void *value) {
    BaseFrame *base = value;
    surfaces_free(&base->opaque);
    surfaces_free(&base->ghosts);
    glass_free(&base->glass);
    arena_free(&base->arena);
    free(base);
}

static bool draw_geometry(Job *job, const Frame *frame, BaseFrame *base, Arena *scratch) {
    const Stage *stage = frame->take->stage;
    const Lens *lens = &frame->lens;
    Pass pass = job_pass(job, stage, lens);
    Pass glass_pass = pass;
    RasterJob raster_job = frame_raster_job(frame, job, &pass, &base->tally);
    bool deferred = frame->take->plan->light != NO_TARGET;
    surfaces_reset(&base->opaque, lens->width, lens->height,
                   stage_planes(stage, deferred ? PLANE_NORMALS : PLANE_LIGHTS));
    casts_choose(&pass, ROLE_OPAQUE, false, scratch);
    bool glassy = casts_choose(&glass_pass, ROLE_GLASS, false, scratch);
    if (!halves_draw(
            job, &(HalvesDesc){&raster_job, &base->opaque, NULL, glassy ? &glass_pass : NULL, &base->glass}))
        return false;
    if (!casts_choose(&pass, ROLE_GHOST, false, scratch))
        return true;
    surfaces_reset(&base->ghosts, lens->width, lens->height, PLANE_IDS | PLANE_LIGHTS);
    return halves_draw(job, &(HalvesDesc){&raster_job, .surfaces = &base->ghosts});
}

/* Makes a plane for each target that geometry decides and live passes read. */
static void make_kept_planes(const Frame *frame, BaseFrame *base, KeptPasses *passes) {
    const Plan *plan = frame->take->plan;
    for (int target = 0; target < (int)plan->pipeline->target_count; target++) {
        if (!target_is_among(plan->live_reads, target) || plan->pipeline->targets[target].live ||
            target == SOURCE_SHADOW_MAPS)
            continue;
        size_t bytes =
            rect_area(lens_frame(&frame->lens)) * target_format_size(plan->pipeline->targets[target].format);
        base->kept[target] = passes->results[target] = arena_alloc(&base->arena, bytes, 1);
        base->bytes += bytes;
    }
}

static bool run_kept_passes(Job *job, const Frame *frame, BaseFrame *base, Arena *scratch) {
    const Take *take = frame->take;
    const Plan *plan = take->plan;
    Surfaces *opaque = &base->opaque;
    if (target_is_among(plan->kept_reads, SOURCE_SHADOW_MAPS) &&
        !shadows_prepare(job, &take->shadows, take->stage, &frame->lens, take->geometry_key))
        return false;
    if (take->whole_frame)
        region_fill(&opaque->covered);
    KeptPasses passes = {
        .run = frame_run(frame, false, (Rects){0}), .stage = take->stage, .surfaces = opaque};
    passes.results[plan->light] = job_scratch(job, SCRATCH_PICTURE, &frame->lens);
    make_kept_planes(frame, base, &passes);
    if (!halves_run_kept(job, &passes))
        return false;
    surfaces_trade_normals(opaque);
    rects_copy(region_strips(&opaque->covered, scratch), passes.results[plan->light], opaque->lights,
               opaque->width);
    return true;
}

static BaseFrame *base_frame_draw(Job *job, const Frame *frame) {
    BaseFrame *base = memory_zeroed(1, sizeof *base);
    base->glass = (Glass){.filling = PTHREAD_MUTEX_INITIALIZER};
    base->tally = tally_make(frame->take->stage, &base->arena);
    base->covered = region_make(frame->lens.width, frame->lens.height, &base->arena);
    Arena scratch = {0};
    bool ok = draw_geometry(job, frame, base, &scratch) &&
              (!base->opaque.normals || run_kept_passes(job, frame, base, &scratch));
    arena_free(&scratch);
    if (!ok) {
        base_frame_destroy(base);
        return NULL;
    }
    const Region *layers[] = {&base->opaque.covered, &base->glass.covered, &base->ghosts.covered};
    for (size_t i = 0; i < COUNT_OF(layers); i++)
        if (layers[i]->cells)
            region_join(&base->covered, layers[i]);
    base->bytes += surfaces_bytes(&base->opaque) + surfaces_bytes(&base->ghosts) + glass_bytes(&base->glass) +
                   FRAME_OVERHEAD;
    return base;
}

CacheEntry *base_frame_obtain(Job *job, const Frame *frame) {
    Hash key = frame->take->frame_key;
    HASH_ADD(&key, frame->window);
    CacheEntry *entry = job_cache_find(job, key);
    if (entry)
        return entry;
    job->report->view_was_cached = false;
    BaseFrame *base = base_frame_draw(job, frame);
    return base ? job_cache_add(job, key, base, base->bytes, base_frame_destroy) : NULL;
}
