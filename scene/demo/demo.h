/* The demo plant: a seeded process plant of any size, in metres, Y up. */
#pragma once

#include "scene/draft.h"

enum {
    DEMO_MIN_TRIANGLES = 50000,
    DEMO_DEFAULT_TRIANGLES = 500000,
    DEMO_MAX_TRIANGLES = 50000000
};

typedef struct DemoDesc {
    uint64_t triangles; /* to place; 0 is the default. Held to the range above, and met within 2% */
    uint64_t seed;
} DemoDesc;

/* Adds the plant to an empty draft. */
void demo_generate(Draft *draft, const DemoDesc *desc);
