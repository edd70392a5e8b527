/* Hands a frame's surfaces to the passes, as shaders/lib/surface.glsl reads them. */
#pragma once

#include "render/geometry/surfaces.h"
#include "render/gl/target.h"

/* Writes a rectangle of surfaces that have ids and normals. */
void texels_write(const Target *target, const Stage *stage, const Surfaces *surfaces, Rect rect);
