/* Shadow maps: which ones a shot needs, and getting them into GL. A map depends on its light and on the
 * geometry, not on the exact camera, so it is drawn once and found in the view cache after that. */
#pragma once

#include <epoxy/gl.h>

#include "render/frame/lights.h"

enum {
    SHADOW_MAX_FACES = 6 * VIEW_MAX_LIGHTS
};

typedef struct ShadowPlan {
    Lens faces[SHADOW_MAX_FACES];
    Span of_light[VIEW_MAX_LIGHTS]; /* the sharpest first */
    int face_count;
} ShadowPlan;

/* One renderer's array of maps. All zero is ready for use. */
typedef struct ShadowMaps {
    GLuint texture;
    int side, count;
    Hash held[SHADOW_MAX_FACES];
} ShadowMaps;

struct Job;

void shadows_plan(ShadowPlan *plan, const Lights *lights, const Stage *stage);
/* Makes the maps the runner's, for a frame seen through `lens`. `geometry` identifies what casts them. */
bool shadows_prepare(struct Job *job, const ShadowPlan *plan, const Stage *stage, const Lens *lens,
                     Hash geometry);
