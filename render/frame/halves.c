#include "render/frame/halves.h"

#include "render/frame/texels.h"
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
    return area >= LEAST_SHARED_AREA && middle > 0 && sides[1].width >= CELL && !job->view->reference &&
           assistant_claim(job->renderer->engine->assistant);
}

static bool draw(Raster *raster, const HalvesDesc *desc) {
    RasterJob job = *desc->job;
    if (!raster_draw(raster, &job, desc->surfaces))
        return false;
    if (!desc->glass_pass)
        return true;
    Pass glass_pass = *desc->glass_pass;
    glass_pass.scissor = job.pass->scissor;
    job.pass = &glass_pass;
    return raster_gather_glass(raster, &job, desc->surfaces, desc->glass);
}

/* Its surfaces share their planes with the other half's, but not their region. */
typedef struct DrawHalf {
    HalvesDesc desc;
    Pass pass;
    RasterJob job;
    Surfaces surfaces;
    Tally tally;
} DrawHalf;

static void draw_half_init(DrawHalf *half, const HalvesDesc *desc, Rect side, Arena *arena) {
    const RasterJob *job = desc->job;
    *half = (DrawHalf){*desc, *job->pass, *job, *desc->surfaces, tally_make(job->pass->stage, arena)};
    half->desc.job = &half->job;
    half->desc.surfaces = &half->surfaces;
    half->pass.scissor = side;
    half->job.pass = &half->pass;
    half->job.tally = &half->tally;
    half->job.watch = side.x ? NULL : job->watch; /* which is for the renderer's own thread */
    half->job.serial = parallel_core_count() < LEAST_CORES_TO_SPARE;
    half->surfaces.covered = region_within(&desc->surfaces->covered, side, arena);
}

static bool draw_half(Tools tools, void *context, Error *error) {
    DrawHalf *half = context;
    half->job.error = error;
    return draw(tools.raster, &half->desc);
}

static bool draw_sides(const Job *job, const HalvesDesc *desc, const Rect sides[2], Arena *arena) {
    DrawHalf halves[2];
    for (int i = 0; i < 2; i++)
        draw_half_init(&halves[i], desc, sides[i], arena);
    bool ok = assistant_share(job->renderer->engine->assistant, job_tools(job), draw_half, &halves[0],
                              &halves[1], job->error);
    region_clear(&desc->surfaces->covered);
    for (int i = 0; i < 2; i++) {
        region_join(&desc->surfaces->covered, &halves[i].surfaces.covered);
        if (desc->job->tally)
            tally_join(desc->job->tally, &halves[i].tally);
    }
    return ok;
}

bool halves_draw(const Job *job, const HalvesDesc *desc) {
    Arena arena = {0};
    Rect sides[2];
    bool ok = claim_sides(job, desc->job->pass->lens, desc->busy, sides, &arena)
                  ? draw_sides(job, desc, sides, &arena)
                  : draw(&job->renderer->raster, desc);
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
    texels_write(runner_target(tools.runner, plan, run.lens, SOURCE_SURFACE), passes->stage, passes->surfaces,
                 known);

    Arena arena = {0};
    Region needed =
        region_within(&passes->surfaces->covered, rect_grow(half->side, plan->kept_overlap), &arena);
    Region wanted = region_within(&passes->surfaces->covered, half->side, &arena);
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
                  claim_sides(job, passes->run.lens, &passes->surfaces->covered, sides, &arena);
    arena_free(&arena);
    if (!shared)
        return run_kept_half(job_tools(job), &(KeptHalf){passes, lens_frame(passes->run.lens)}, job->error);
    return assistant_share(job->renderer->engine->assistant, job_tools(job), run_kept_half,
                           &(KeptHalf){passes, sides[0]}, &(KeptHalf){passes, sides[1]}, job->error);
}
