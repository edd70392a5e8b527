/* A `transform`: translate, rotate and scale, or a matrix. */
#pragma once

#include "api/language/schema.h"

extern const Type motion_type; /* Motion */

#define RADIANS_PER_DEGREE (M_PI / 180)
