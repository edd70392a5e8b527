/* Levels of detail. At each, every component of a piece takes its coarsest form within one error, and small
 * components that lie within that error of the rest are left out. */
#pragma once

#include "scene/builder/mesh/piece.h"

/* Adds the levels after the first. A textured piece gets none, nor do lines and points. */
void levels_add(const Piece *piece, bool thorough, PackedPiece *packed);
