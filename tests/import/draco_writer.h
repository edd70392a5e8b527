/* Draco streams for tests. The encoder has only a C++ interface. */
#pragma once

#include "scene/base/buffer.h"

/* Appends a mesh of `count` triangles, nine floats each, whose positions have the id 0. */
void draco_write_triangles(const float *positions, int count, Buffer *stream);
