/* A census of a view: every part that the camera could see, hidden behind others or not, with marks by which
 * a change of its place, shape or look can be told; and the part at each pixel. The marks come from the model
 * and the styles, not from the picture, so shadows and neighbours have no bearing on them. */
#pragma once

#include "render/renderer.h"
#include "render/stage/stage.h"

/* Lengths that describe a part as the view places it. None depends on how its surface is cut into triangles.
 */
typedef enum Measure {
    MEASURE_CENTER = 0,   /* three: of its area */
    MEASURE_BELOW = 3,    /* three: from there to the low corner of its box */
    MEASURE_ABOVE = 6,    /* three: and to the high one */
    MEASURE_SPREAD = 9,   /* three: of its area along the diagonals xy, yz and zx */
    MEASURE_SURFACE = 12, /* the root of its area */
    MEASURE_COUNT
} Measure;

typedef struct Marks {
    double measures[MEASURE_COUNT];
    double grain;  /* a difference in a measure that is too small to see */
    uint32_t mesh; /* a hash of its very triangles, which the least rounding changes */
    uint32_t look; /* a hash of its materials and its style */
    Rect rect;     /* the pixels that it may cover */
    bool sheer;    /* it may show at pixels that count as another's, or let another show at its own */
} Marks;

typedef struct CensusPart {
    Part part;
    Marks marks;
} CensusPart;

typedef struct Census {
    int width, height;      /* of the picture */
    const uint32_t *pixels; /* what a pick answers: 0 for nothing, else a place in `parts` plus 1 */
    const CensusPart *parts;
    size_t part_count;
    const Part *outside; /* the parts that lie wholly outside the picture; hidden ones are in neither list */
    size_t outside_count;
    const Camera *cameras; /* as resolved, one for each shot */
    size_t camera_count;
    Report report;
} Census;

/* What the census points to lives in `arena`. `watch` may be NULL. */
bool renderer_take_census(Renderer *renderer, const View *view, const Watch *watch, Arena *arena,
                          Census *census, Error *error);
