/* A spare thread and context that draws half of a large pass. One context keeps two cores busy only part of
 * the time, since it must wait for the depth between rounds. Each half has the whole frame's projection and
 * drawing order, so the result is the same whether the assistant helps or not. An engine has one, for
 * whichever renderer finds it free. */
#pragma once

#include "render/geometry/raster.h"
#include "render/gl/display.h"

typedef struct Assistant Assistant;

/* Its thread starts when it is first asked for help. */
Assistant *assistant_create(GlDisplay *display, const Library *library, Residency *residency);
/* Null-safe. */
void assistant_destroy(Assistant *assistant);

/* Does what raster_draw does, with help if the work is large. `busy` is where that lies; NULL is the whole
 * frame. */
bool assistant_share_draw(Assistant *assistant, Raster *raster, const RasterJob *job, const Region *busy,
                          Surfaces *surfaces);
