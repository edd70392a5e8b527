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
    return region_grown(changed, MAX(widest_outline(stack), edges) + take_live_reach(take), arena);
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

/* Runs the pipeline's live passes from `colors` to `result`, which may be the same plane. */
static bool run_live_passes(Job *job, const Stack *stack, const Color *colors, Rects known, Rects wanted,
                            Color *result) {
    const Frame *frame = stack->frame;
    const Plan *plan = frame->take->plan;
    Runner *runner = &job->renderer->runner;
    for (int target = 0; target < (int)plan->pipeline->target_count; target++) {
        const void *plane = target == SOURCE_COLOR ? colors : stack->base->kept[target];
        if (plane && target_is_among(plan->live_reads, target))
            target_write(runner_target(runner, plan, &frame->lens, target), plane, known);
    }
    RunDesc run = frame_run(frame, true, known);
    if (!runner_run(runner, &run, job->error))
        return false;
    target_read(runner_target(runner, plan, &frame->lens, plan->output), result, wanted);
    return true;
}

bool compose(Job *job, const Stack *stack, const Region *changed, const Region *redrawn, Color *samples,
             Arena *arena) {
    const Lens *lens = &stack->frame->lens;
    const Plan *plan = stack->frame->take->plan;
    bool live_passes = plan->output != SOURCE_COLOR;
    Region needed = region_grown(redrawn, take_live_reach(stack->frame->take), arena);
    Rects known = region_rects(&needed, arena);
    Rects wanted = region_rects(redrawn, arena);
    Color *colors = plan->fxaa || live_passes ? job_scratch(job, SCRATCH_COLORS, lens) : samples;
    merge_stack(stack, find_outlines(job, stack, changed, &needed, arena), known, colors);
    if (live_passes && !run_live_passes(job, stack, colors, known, plan->fxaa ? known : wanted,
                                        plan->fxaa ? colors : samples))
        return false;
    if (plan->fxaa)
        fxaa_run(&(FxaaDesc){colors, lens->width, lens->height, known, wanted,
                             job_scratch(job, SCRATCH_GROUPS, lens), samples});
    return true;
}
