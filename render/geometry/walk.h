/* Goes down the sector trees from near to far, and yields the items of a pass that may show. It stops at the
 * highest sector that is out of view, is hidden by what is drawn, or holds no node of the cast.
 *
 * The order depends on the camera alone, never on what is culled, so that ties in depth fall the same way in
 * a picture, on the reference path and in a pick.
 *
 *     walk_create → walk_next until it returns false → walk_destroy */
#pragma once

#include "render/geometry/pass.h"

typedef struct Walk Walk;

/* Reads the sight's pyramid as it is at each step. */
Walk *walk_create(const Sight *sight);
void walk_destroy(Walk *walk);
bool walk_next(Walk *walk, Draw *draw);
