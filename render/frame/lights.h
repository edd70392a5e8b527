/* What lights a shot: the request's lights, the file's, or a rig that follows the camera. */
#pragma once

#include "render/lens.h"

/* Has no padding, so that it can be hashed. */
typedef struct Lights {
    Light items[VIEW_MAX_LIGHTS]; /* in the picture's space, with the intensity folded into the colour */
    int count;
    float ambient;
} Lights;

Lights lights_choose(const View *view, const Stage *stage, const Lens *lens);

/* Whether the view asks for shadows without naming the effect: by lights of its own, or by a ground shadow.
 */
bool view_wants_shadows(const View *view);

/* What shadows are cast by and on: the stage's bounds, without strays far from the model. */
Box stage_core(const Stage *stage);
