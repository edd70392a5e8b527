/* Finds the direction that shows most of the fitted parts, by looking from a few dozen at a small size. */
#pragma once

#include "render/stage/camera.h"

/* An angle that the request names is kept. Where nothing can be seen from anywhere, the answer is iso. */
bool best_view_find(const CameraRequest *request, const CameraScene *scene, const Probe *probe, Arena *arena,
                    Bearing *best, Error *error);
