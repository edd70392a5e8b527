/* The screen-space passes, as shaders/pipeline.json declares them: checked, and in an order in which they can
 * run.
 *
 * A pass that depends on geometry alone is "kept": its result is cached with the base frame. The others are
 * "live", and run again wherever colours change:
 *
 *     geometry → kept passes → light → painting, in C → color → live passes → output → FXAA, in C */
#pragma once

#include "render/gl/gl.h"
#include "render/view.h"

enum {
    PIPELINE_MAX_TARGETS = 32,
    PIPELINE_MAX_PASSES = 24,
    PASS_MAX_INPUTS = 8,
    PASS_MAX_PARAMETERS = 8,
    NO_TARGET = -1
};

/* The first targets are those that the renderer fills. */
typedef enum Source {
    SOURCE_SURFACE,
    SOURCE_SHADOW_MAPS,
    SOURCE_COLOR, /* the painted picture: the one live source */
    SOURCE_COUNT
} Source;

typedef struct PipelineTarget {
    const char *name;
    TargetFormat format;
    bool live;
    bool half; /* it has one sample for each two by two of the frame */
} PipelineTarget;

typedef struct PassInput {
    const char *sampler;
    int target;
} PassInput;

typedef struct PassParameter {
    const char *name;
    double value, min, max;
} PassParameter;

typedef struct PipelinePass {
    const char *name, *shader, *defines;
    const char *effect; /* the name by which it is switched; NULL if it always runs */
    PassInput inputs[PASS_MAX_INPUTS];
    PassParameter parameters[PASS_MAX_PARAMETERS];
    size_t input_count, parameter_count;
    int output;
    int otherwise; /* the target that stands in for its output when it is off, or NO_TARGET */
    int reach;     /* how many samples away it reads */
} PipelinePass;

typedef struct Preset {
    int samples; /* along each side of a pixel */
    const EffectSetting *settings;
    size_t setting_count;
} Preset;

typedef struct Pipeline {
    PipelineTarget targets[PIPELINE_MAX_TARGETS];
    PipelinePass passes[PIPELINE_MAX_PASSES];
    size_t target_count, pass_count;
    int light;  /* what the opaque surfaces are painted under */
    int output; /* the picture */
    /* When no other pass is on, the geometry pass gives the same light as the one that writes `light`, and is
     * quicker. */
    bool skip_lone_light;
    /* Far from any surface, kept passes give zero and the picture is the background, so no pass need run
     * there. */
    bool plain_background;
    Preset presets[QUALITY_ULTRA + 1];
    Arena arena;
} Pipeline;

/* Reads the library's pipeline.json and checks all that can be checked without GL. Free it either way. */
bool pipeline_read(Pipeline *pipeline, const Library *library, Error *error);
/* Compiles every pass in the current context, and holds its inputs and parameters against its shader. */
bool pipeline_check_shaders(const Pipeline *pipeline, Programs *programs, Error *error);
void pipeline_free(Pipeline *pipeline);
