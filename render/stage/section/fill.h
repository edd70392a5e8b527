/* Triangulates what closed contours wind round. They may cross, touch and overlap. */
#pragma once

#include "render/stage/section/contours.h"

typedef ARRAY(Point2) PointList;

/* Appends three corners a triangle, counter-clockwise. The triangles meet without T-junctions, and their
 * number is linear in the segments and their crossings. Gaps and slivers narrower than `tolerance` are
 * ignored. Appends nothing for a tangle that would take seconds. */
void fill_contours(const SegmentList *contours, double tolerance, PointList *corners);
