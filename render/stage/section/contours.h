/* Joins the segments in which a plane cuts a solid into closed contours that all turn the right way. */
#pragma once

#include <stdbool.h>

#include "scene/base/memory.h"

typedef struct Point2 {
    double x, y;
} Point2;

typedef struct Segment {
    Point2 from, to;
} Segment;

typedef ARRAY(Segment) SegmentList;

/* Appends the contours' segments, which have the solid on their left. Gaps are bridged. With
 * `trust_direction` most of the given segments have it there already; without, a contour inside another is
 * taken for a hole. */
void contours_close(const SegmentList *segments, bool trust_direction, SegmentList *contours);
