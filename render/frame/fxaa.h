/* Antialiasing after the manner of FXAA: finds the step of a staircase that a sample lies on, follows it to
 * both ends, and blends across the edge by as much as a straight line between them would cover. Only samples
 * beside an edge cost more than a copy, which no shader on llvmpipe can match. */
#pragma once

#include "render/region.h"

enum {
    FXAA_REACH = 16
};

typedef struct FxaaDesc {
    const Color *source; /* premultiplied */
    /* The source of an earlier run, or NULL. A sample that is as it was then, with its four neighbours, is
     * left as it is in `result`: so a highlight changes nothing beside itself, and costs nothing there. */
    const Color *earlier;
    Color backdrop; /* what shows where alpha is 0 */
    int width, height;
    Rects known;    /* strips in which `source` is valid: `wanted`, and FXAA_REACH round it */
    Rects wanted;   /* spans */
    int32_t *lumas; /* a plane to work in */
    Color *result;
} FxaaDesc;

void fxaa_run(const FxaaDesc *desc);
