/* Short ways to write views in tests, and to resolve them without a renderer. */
#pragma once

#include "render/stage/stage.h"
#include "scene/base/memory.h"
#include "tests/support/shapes.h"
#include "tests/support/suite.h"

/* Selections that live as long as the enclosing block. */
#define RANGES(...)                                                                                          \
    ((Selection){.ranges = (IndexRange[]){__VA_ARGS__},                                                      \
                 .range_count = COUNT_OF(((IndexRange[]){__VA_ARGS__}))})
#define NODE(index) RANGES({index, index})
#define SELECTORS(...)                                                                                       \
    ((Selection){.selectors = (Selector[]){__VA_ARGS__},                                                     \
                 .selector_count = COUNT_OF(((Selector[]){__VA_ARGS__}))})
/* Members of a ViewLayer. */
#define STYLES(...) .styles = (StyleSet[]){__VA_ARGS__}, .style_count = COUNT_OF(((StyleSet[]){__VA_ARGS__}))
/* Members of a View. */
#define LAYER(...) .layers = &(ViewLayer){__VA_ARGS__}, .layer_count = 1
#define POINT(x, y, z) (&(Vec3){{x, y, z}})

#define ASSERT_NEAR(actual, expected, tolerance)                                                             \
    ck_assert_msg(vec3_length(vec3_sub(actual, expected)) <= (tolerance), "%s is (%.9g, %.9g, %.9g)",        \
                  #actual, (actual).x, (actual).y, (actual).z)

/* Lasts as long as the test's process. */
Arena *staging_arena(void);
/* Builds the draft into a scene that lasts as long. */
const Scene *staging_scene(Draft *draft);

/* Fails the test when the view is refused. */
Stage staging_resolve(const View *view);
/* Fails the test when it is not. */
Error staging_refusal(const View *view);

/* Where a camera shows a point: x and y from -1 to 1 across the picture, y up, and z the depth. */
Vec3 staging_project(const Camera *camera, double aspect, Vec3 point);
