/* From a sample of an id frame to the exact point behind it, worked out again from the scene in double
 * precision. */
#pragma once

#include "render/seen.h"

/* Sets the hit's layer, node, point, normal and distance. `seen` is from sample (x, y) of the lens's frame.
 */
void hit_locate(const Stage *stage, const Lens *lens, int x, int y, Seen seen, Hit *hit);
