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
    LightCount lights;
    bool live; /* which of the steps to run */
    Rects rects;
} RunDesc;

/* A target's texture, at the lens's size. */
Target *runner_target(Runner *runner, const Plan *plan, const Lens *lens, int target);
/* Outside the rectangles, kept steps find zero in one another's targets, and live ones anything. */
bool runner_run(Runner *runner, const RunDesc *desc, Error *error);
