#include "render/frame/compose.h"

#include "render/frame/fxaa.h"
#include "render/frame/merge.h"
#include "render/frame/outline.h"

static int widest_outline(const Stack *stack) {
    const Take *take = stack->frame->take;
    return stack->shown ? MAX(take->shown_outline, take->base_outline) : take->base_outline;
}

Region compose_reach(const Stack *stack, const Region *changed, Arena *arena) {
    const Take *take = stack->frame->take;
    int edges = plan_has_effect(take->plan, "edges") ? edge_stride(take->lens) : 0;
    return region_grown(changed,
                        MAX(widest_outline(stack), edges) + take->plan->live_reach + take->plan->fxaa, arena);
}

static const Color *find_outlines(const Job *job, const Stack *stack, const Region *changed,
                                  const Region *needed, Arena *arena) {
    const Take *take = stack->frame->take;
    if (!(stack->shown ? take->shown_outline : take->base_outline))
        return NULL;
    /* Unless the base has outlines of its own, only what has changed can have one. */
    Region sources = take->base_outline ? region_grown(needed, widest_outline(stack) + 1, arena) : *changed;
    return outlines_draw(job, stack, &sources, needed, arena);
}

static void merge_region(const Job *job, const Stack *stack, const Region *changed, const Region *wanted,
                         Color *colors, Arena *arena) {
    merge_stack(stack, find_outlines(job, stack, changed, wanted, arena), region_spans(wanted, arena),
                colors);
}

static bool merge_through_passes(Job *job, const Stack *stack, const Region *changed, const Region *wanted,
                                 Color *result, Arena *arena) {
    const Frame *frame = stack->frame;
    const Plan *plan = frame->take->plan;
    Runner *runner = &job->renderer->runner;
    Region needed = region_grown(wanted, plan->live_reach, arena);
    Color *colors = job_scratch(job, SCRATCH_MERGED, &frame->lens);
    merge_region(job, stack, changed, &needed, colors, arena);
    RunDesc run = frame_run(frame, true, region_rects(&needed, arena));
    for (int target = 0; target < (int)plan->pipeline->target_count; target++) {
        const void *plane = target == SOURCE_COLOR ? colors : stack->base->kept[target];
        if (plane && target_is_among(plan->live_reads, target))
            target_write(runner_target(runner, plan, &frame->lens, target), plane, run.rects);
    }
    if (!runner_run(runner, &run, job->error))
        return false;
    target_read(runner_target(runner, plan, &frame->lens, plan->output), result,
                region_strips(wanted, arena));
    return true;
}

static void smooth(const Job *job, const Frame *frame, const Region *redrawn, const Composed *under,
                   Composed result, Arena *arena) {
    const Lens *lens = &frame->lens;
    Color backdrop = take_backdrop(frame->take);
    Region known = region_grown(redrawn, FXAA_REACH, arena);
    FxaaDesc desc = {result.unsmoothed,
                     under ? under->unsmoothed : NULL,
                     backdrop.a ? (Color){0} : backdrop,
                     lens->width,
                     lens->height,
                     region_strips(&known, arena),
                     region_spans(redrawn, arena),
                     job_scratch(job, SCRATCH_GROUPS, lens),
                     result.samples};
    if (under) {
        region_remove(&known, redrawn);
        rects_copy(region_strips(&known, arena), under->unsmoothed, result.unsmoothed, lens->width);
    }
    fxaa_run(&desc);
}

bool compose(Job *job, const Stack *stack, const Region *changed, const Region *redrawn,
             const Composed *under, Composed result, Arena *arena) {
    const Plan *plan = stack->frame->take->plan;
    Color *colors = plan->fxaa ? result.unsmoothed : result.samples;
    if (plan->output == SOURCE_COLOR)
        merge_region(job, stack, changed, redrawn, colors, arena);
    else if (!merge_through_passes(job, stack, changed, redrawn, colors, arena))
        return false;
    if (plan->fxaa)
        smooth(job, stack->frame, redrawn, under, result, arena);
    return true;
}
