/* Runs a plan's steps in GL. A shader learns from HAS_<sampler> whether an input is there, and from
 * LIGHT_COUNT and LOCAL_LIGHTS what lights it. */
#pragma once

#include "render/pipeline/plan.h"

/* One renderer's textures for the pipeline's targets. All zero but for `gl` is ready for use. */
typedef struct Runner {
    Gl *gl;
    Target targets[PIPELINE_MAX_TARGETS];
    GLuint shadow_maps;
} Runner;

typedef struct RunDesc {
    const Plan *plan;
    const Lens *lens;
    int light_count;
    bool local_lights; /* some light has a position */
    bool live;         /* which of the steps to run */
    Rects rects;
    Rects output_rects; /* for the step that writes the picture */
} RunDesc;

/* A target's texture, at the lens's size. */
Target *runner_target(Runner *runner, const Plan *plan, const Lens *lens, int target);
/* Kept steps leave zero outside the rectangles; live ones leave anything there. */
bool runner_run(Runner *runner, const RunDesc *desc, Error *error);
