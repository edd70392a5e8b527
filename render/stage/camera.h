/* Turns a camera request into a camera. A camera that comes out, asked for again by its position, target, up
 * and lens, comes out the same to the bit. */
#pragma once

#include "render/stage/subject.h"

/* Where a camera looks from, in degrees. */
typedef struct Bearing {
    double azimuth, elevation;
} Bearing;

typedef struct CameraScene {
    const Stage *stage;     /* complete but for its camera */
    const Subject *subject; /* what the request fits; not read for a camera with a position and a target */
    Box focus;              /* round the bulk of all layers */
    double padding;         /* unless the request has its own */
} CameraScene;

/* Whether the camera is found by fitting, and so looks from a bearing. */
bool camera_is_fitted(const CameraRequest *request);
/* The request's named direction and angles; DIRECTION_BEST counts as DIRECTION_ISO. */
Bearing camera_bearing(const CameraRequest *request);

bool camera_resolve(const CameraRequest *request, const CameraScene *scene, Bearing bearing, Camera *camera,
                    Error *error);
