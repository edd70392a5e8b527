/* Large passes, drawn as a left and a right half at once when the engine's assistant is free. Each half has
 * the whole frame's projection and drawing order, so the result is the same whether it helps or not. */
#pragma once

#include "render/job.h"

typedef struct HalvesDesc {
    const RasterJob *job;
    Surfaces *surfaces;
    const Region *busy;     /* where the work lies; NULL is the whole frame */
    const Pass *glass_pass; /* may be NULL */
    Glass *glass;
} HalvesDesc;

/* Does what raster_draw does, and then, with a glass pass, what raster_gather_glass does. */
bool halves_draw(const Job *job, const HalvesDesc *desc);

typedef struct KeptPasses {
    RunDesc run; /* but for its rectangles */
    const Stage *stage;
    const Surfaces *surfaces;            /* with ids and normals */
    void *results[PIPELINE_MAX_TARGETS]; /* planes to read targets into, where they are covered */
} KeptPasses;

bool halves_run_kept(const Job *job, const KeptPasses *passes);
