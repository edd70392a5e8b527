/* Tells a housing from a solid. Models often show a casing or a room as a plain closed shape, with its
 * contents buried in it; a cap would hide the very parts that the cut was made to show. */
#pragma once

#include "render/stage/section/surface.h"
#include "render/stage/stage.h"

/* Whether a sizeable part, shown and not cut, lies wholly inside those items of the node. Thin things, such
 * as bars and conduits in a wall, do not count. */
bool housing_holds_a_part(const Stage *stage, const Scene *scene, const Appearance *appearance, uint32_t node,
                          SurfaceItems items);
