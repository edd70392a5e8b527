/* BCF viewpoints, as buildingSMART's BCF-API 3.0 writes them. Their vectors are in metres with Z up, so they
 * go into a view as they are, and are turned and scaled in place once the scene is known. */
#pragma once

#include "api/language/camera.h"

typedef struct Viewpoint Viewpoint;

extern const Type viewpoint_type; /* Viewpoint */

/* Adds to what the request itself says, which wins. `layer` is the view's first. */
bool viewpoint_apply(Reader *reader, Viewpoint *viewpoint, const CameraForm *camera, View *view,
                     ViewLayer *layer);
/* Which of the view's vectors viewpoint_fit will change. */
void viewpoint_hash(const Viewpoint *viewpoint, Hash *hash);
/* Brings the view's camera and planes into the scene's axes and units. */
void viewpoint_fit(Viewpoint *viewpoint, const Scene *scene, View *view);
