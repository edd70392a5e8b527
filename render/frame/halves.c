#include "render/frame/halves.h"

#include "scene/base/parallel.h"

enum {
    LEAST_SHARED_AREA = 120000, /* samples */
    LEAST_CORES_TO_SPARE = 4    /* with fewer, the two halves are all the parallel work that pays */
};

static Tools job_tools(const Job *job) {
    return (Tools){&job->renderer->raster, &job->renderer->runner};
}

/* Claims the assistant, if the work is worth it, and cuts the frame where the work's middle is. */
static bool claim_sides(const Job *job, const Lens *lens, const Region *busy, Rect sides[2], Arena *arena) {
    size_t area = rect_area(lens_frame(lens));
    int middle = (busy ? region_middle(busy, &area, arena) : lens->width / 2) / CELL * CELL;
    sides[0] = (Rect){0, 0, middle, lens->height};
    sides[1] = (Rect){middle, 0, lens->width - middle, lens->height};
    return area >= LEAST_SHARED_AREA && middle > 0 && !job->view->reference &&
           assistant_claim(job->renderer->engine->assistant);
}

/* Its surfaces share their planes with the other half's, but not their region. */
typedef struct DrawHalf {
    Pass pass;
    RasterJob job;
    Surfaces surfaces;
    Tally tally;
} DrawHalf;

static void draw_half_init(DrawHalf *half, const RasterJob *job, const Surfaces *surfaces, Rect side,
                           Arena *arena) {
    *half = (DrawHalf){*job->pass, *job, *surfaces, tally_make(job->pass->stage, arena)};
    half->pass.scissor = side;
    half->job.pass = &half->pass;
    half->job.tally = &half->tally;
    half->job.watch = side.x ? NULL : job->watch; /* which is for the renderer's own thread */
    half->job.serial = parallel_core_count() < LEAST_CORES_TO_SPARE;
    half->surfaces.covered = region_within(&surfaces->covered, side, arena);
}

static bool draw_half(Tools tools, void *context, Error *error) {
    DrawHalf *half = context;
    half->job.error = error;
    return raster_draw(tools.raster, &half->job, &half->surfaces);
}

static bool draw_sides(const Job *job, const RasterJob *raster_job, const Rect sides[2], Surfaces *surfaces,
                       Arena *arena) {
    DrawHalf halves[2];
    for (int i = 0; i < 2; i++)
        draw_half_init(&halves[i], raster_job, surfaces, sides[i], arena);
    bool ok = assistant_share(job->renderer->engine->assistant, job_tools(job), draw_half, &halves[0],
                              &halves[1], job->error);
    region_clear(&surfaces->covered);
    for (int i = 0; i < 2; i++) {
        region_join(&surfaces->covered, &halves[i].surfaces.covered);
        if (raster_job->tally)
            tally_join(raster_job->tally, &halves[i].tally);
    }
    return ok;
}

bool halves_draw(const Job *job, const RasterJob *raster_job, const Region *busy, Surfaces *surfaces) {
    Arena arena = {0};
    Rect sides[2];
    bool ok = claim_sides(job, raster_job->pass->lens, busy, sides, &arena)
                  ? draw_sides(job, raster_job, sides, surfaces, &arena)
                  : raster_draw(&job->renderer->raster, raster_job, surfaces);
    arena_free(&arena);
    return ok;
}

typedef struct KeptHalf {
    const KeptPasses *passes;
    Rect side;
} KeptHalf;

static bool run_kept_half(Tools tools, void *context, Error *error) {
    const KeptHalf *half = context;
    const KeptPasses *passes = half->passes;
    RunDesc run = passes->run;
    const Plan *plan = run.plan;
    Rect known = rect_intersection(rect_grow(half->side, plan->kept_reach + 2 * CELL), lens_frame(run.lens));
    for (int source = 0; source < SOURCE_COUNT; source++)
        if (passes->sources[source])
            target_write(runner_target(tools.runner, plan, run.lens, source), passes->sources[source],
                         (Rects){&known, 1, 0});

    Arena arena = {0};
    Region needed = region_within(passes->covered, rect_grow(half->side, plan->kept_overlap), &arena);
    Region wanted = region_within(passes->covered, half->side, &arena);
    run.rects = region_rects(&needed, &arena);
    bool ok = runner_run(tools.runner, &run, error);
    for (int target = 0; ok && target < PIPELINE_MAX_TARGETS; target++)
        if (passes->results[target])
            target_read(runner_target(tools.runner, plan, run.lens, target), passes->results[target],
                        region_strips(&wanted, &arena));
    arena_free(&arena);
    return ok;
}

bool halves_run_kept(const Job *job, const KeptPasses *passes) {
    Arena arena = {0};
    Rect sides[2];
    /* Shadow maps are in the renderer's own context alone. */
    bool shared = !target_is_among(passes->run.plan->kept_reads, SOURCE_SHADOW_MAPS) &&
                  claim_sides(job, passes->run.lens, passes->covered, sides, &arena);
    arena_free(&arena);
    if (!shared)
        return run_kept_half(job_tools(job), &(KeptHalf){passes, lens_frame(passes->run.lens)}, job->error);
    return assistant_share(job->renderer->engine->assistant, job_tools(job), run_kept_half,
                           &(KeptHalf){passes, sides[0]}, &(KeptHalf){passes, sides[1]}, job->error);
}
