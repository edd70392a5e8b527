/* Seeded requests for the scenes of shapes_random_draft, as members for the booth. */
#pragma once

#include "scene/base/random.h"
#include "tests/appearance/booth.h"

/* All of these last as long as the test. */
const char *random_camera(Random *random);
/* A size, a camera, and any mix of the features that change geometry or lighting. `layered` allows a scene
 * "1". */
const char *random_setting(Random *random, uint32_t nodes, bool layered);
/* A highlight, in a style of its own at times. */
const char *random_highlight(Random *random, uint32_t nodes);

/* RANDOM_ROUNDS in the environment multiplies a test's rounds, for a longer search than CI's. */
uint64_t random_rounds(uint64_t usual);
