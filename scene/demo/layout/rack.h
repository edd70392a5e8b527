/* An area's pipe rack: its steel, the headers on two tiers, and the air coolers on top. */
#pragma once

#include "scene/demo/parts/piping.h"

/* Builds in the area's own frame. Towards a neighbour the rack bridges the road and its headers go on;
 * elsewhere they go underground. */
void rack_add(Area *area, bool has_west_neighbour, bool has_east_neighbour);

/* Brings a plot's line to the height at which lines enter the rack. */
void rack_level(Pipe *pipe);
/* Takes a plot's line from there to the header for its fluid, and ends it. Its x must be clear of the rack's
 * columns, which stand at 0 and at the plot's edges. */
void rack_connect(Pipe *pipe);
