/* The passes that one request runs: the pipeline under a preset and the request's own effect settings. */
#pragma once

#include "render/pipeline/pipeline.h"

typedef struct PlanDesc {
    Quality quality;
    const char
        *implied; /* an effect to switch on, if the pipeline has it, ahead of the settings; may be NULL */
    const EffectSetting *settings;
    size_t setting_count;
} PlanDesc;

typedef struct Step {
    const PipelinePass *pass;
    int inputs[PASS_MAX_INPUTS]; /* targets; NO_TARGET where the pass that writes one is off */
    float values[PASS_MAX_PARAMETERS];
    bool live;
} Step;

typedef struct Plan {
    const Pipeline *pipeline;
    Step steps[PIPELINE_MAX_PASSES];
    size_t step_count;
    int light; /* NO_TARGET leaves the lighting to the geometry pass */
    int output;
    bool fxaa;
    int samples;
    int kept_reach, live_reach;      /* of all such steps together */
    int kept_overlap;                /* the reach of those kept steps that read other steps' targets */
    uint32_t kept_reads, live_reads; /* a bit for each target that such a step reads */
    Hash kept_key, live_key;
} Plan;

bool plan_make(const Pipeline *pipeline, const PlanDesc *desc, Plan *plan, Error *error);
bool plan_has_effect(const Plan *plan, const char *effect);

static inline bool target_is_among(uint32_t targets, int target) {
    return targets >> target & 1;
}
