#include "render/frame/compose.h"

#include "render/frame/merge.h"
#include "render/frame/outline.h"

static int widest_outline(const Stack *stack) {
    const Take *take = stack->frame->take;
    return stack->shown ? MAX(take->shown_outline, take->base_outline) : take->base_outline;
}

Region compose_reach(const Stack *stack, const Region *changed, Arena *arena) {
    return region_grown(changed, widest_outline(stack) + stack->frame->take->plan->live_reach, arena);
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

static void load_inputs(const Job *job, const Stack *stack, const Color *outlines, Rects rects) {
    const Frame *frame = stack->frame;
    const Lens *lens = &frame->lens;
    const Plan *plan = frame->take->plan;
    Merged merged = {job_scratch(job, SCRATCH_PAINT, lens), job_scratch(job, SCRATCH_SURFACE, lens),
                     lights_are_local(&frame->take->lights) ? job_scratch(job, SCRATCH_SURFACE_DEPTH, lens)
                                                            : NULL,
                     job_scratch(job, SCRATCH_VEIL, lens)};
    merge_stack(stack, outlines, rects, &merged);
    const void *planes[PIPELINE_MAX_TARGETS];
    memcpy(planes, stack->base->kept, sizeof planes);
    planes[SOURCE_PAINT] = merged.paint;
    planes[SOURCE_SURFACE] = merged.surface;
    planes[SOURCE_SURFACE_DEPTH] = merged.depths;
    planes[SOURCE_VEIL] = merged.veil;
    for (int target = 0; target < (int)plan->pipeline->target_count; target++)
        if (planes[target] && target_is_among(plan->live_reads, target))
            target_write(runner_target(&job->renderer->runner, plan, lens, target), planes[target], rects);
}

bool compose(Job *job, const Stack *stack, const Region *changed, const Region *redrawn, Color *samples,
             Arena *arena) {
    const Frame *frame = stack->frame;
    const Plan *plan = frame->take->plan;
    Runner *runner = &job->renderer->runner;
    Region needed = region_grown(redrawn, plan->live_reach, arena);
    RunDesc run = frame_run(frame, true, region_rects(&needed, arena), region_rects(redrawn, arena));
    if (run.rects.count == 0)
        return true;
    load_inputs(job, stack, find_outlines(job, stack, changed, &needed, arena), run.rects);
    if (!runner_run(runner, &run, job->error))
        return false;
    target_read(runner_target(runner, plan, &frame->lens, plan->output), samples, run.output_rects);
    return true;
}
