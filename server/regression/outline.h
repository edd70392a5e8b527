/* The outline of a part in a part map. */
#pragma once

#include "server/regression/part_map.h"

/* An SVG path along the borders of its pixels; or round its rectangle, if it has none. It lives in `arena`.
 */
const char *outline_trace(const PartMap *map, uint32_t part, Arena *arena);
