/* The pictures that hold data and not colours: ids, depth and normals. */
#pragma once

#include "render/job.h"

bool maps_draw(Job *job, Picture *picture);
