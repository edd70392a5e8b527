/* The last and closest look at a triangle before it goes to GL: does it cover a sample that is not hidden? */
#pragma once

#include "render/geometry/sieve.h"

/* False only if drawing the triangle would change nothing. Otherwise `rect` holds all that it covers. */
bool coverage_is_open(const SieveSetup *setup, const Pyramid *pyramid, const Projected *projected,
                      const int corners[3], Rect *rect);
