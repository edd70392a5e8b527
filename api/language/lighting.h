/* `lights` and `effects`. Both are read straight into a View. */
#pragma once

#include "api/language/schema.h"

extern const Type lights_type, effects_type;
