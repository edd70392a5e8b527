/* Runs geometry passes. A pass goes in rounds: the walk yields the next items, the cores assemble them and
 * plot the small triangles, and GL draws the rest. Whenever enough is drawn, the depth is read back, and
 * hides what would follow. */
#pragma once

#include "render/geometry/canvas.h"
#include "render/geometry/glass.h"
#include "render/geometry/palette.h"
#include "render/geometry/residency.h"
#include "render/geometry/stream.h"
#include "render/geometry/tally.h"
#include "render/renderer.h"

enum {
    RASTER_BATCHES = 16
};

/* What one renderer keeps between passes. All zero but for `gl` and `residency` is ready for use. */
typedef struct Raster {
    Gl *gl;
    Residency *residency;
    Canvas canvas, shadow_canvas;
    Stream stream;
    Palette palette;
    GlassTray tray;
    Batch batches[RASTER_BATCHES];
} Raster;

typedef struct RasterJob {
    const Pass *pass;
    const Watch *watch; /* may be NULL */
    Tally *tally;       /* may be NULL */
    Error *error;
    LightCount lights; /* of the current setting, for passes that draw light */
    bool serial;       /* keep to the calling thread */
} RasterJob;

/* Draws the nearest surfaces into the planes of `surfaces`, which has the lens's size, and is empty but for
 * samples that are DEPTH_SETTLED. */
bool raster_draw(Raster *raster, const RasterJob *job, Surfaces *surfaces);
/* Adds every surface that lies in front of `opaque` to `glass`. Call it straight after this raster has drawn
 * `opaque` within the same scissor. */
bool raster_gather_glass(Raster *raster, const RasterJob *job, const Surfaces *opaque, Glass *glass);
void raster_free(Raster *raster);

static inline bool watch_allows(const Watch *watch, Error *error) {
    return !watch || !watch->go_on || watch->go_on(watch->context, error);
}
