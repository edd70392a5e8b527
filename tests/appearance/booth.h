/* Draws and picks small scenes from requests written as JSON members, with ' for ".
 *
 * Unless a request says otherwise, the picture is 200 by 100 at low quality, seen from z = 20 without
 * perspective. Ten pixels are one unit and the origin is in the middle, so tests can name places in the
 * model. */
#pragma once

#include "render/image/reader.h"
#include "render/renderer.h"
#include "tests/stage/staging.h"

enum {
    BOOTH_WIDTH = 200,
    BOOTH_HEIGHT = 100,
    BOOTH_MISS = 0 /* the root, which no test gives geometry */
};

typedef struct Shot {
    Image image;         /* of a PNG */
    const uint32_t *ids; /* of the raw formats */
    const float *depths;
    Buffer file;
    Report report;
} Shot;

/* The first scene is the request's own. Layers name the others "1", "2" and on. */
const Scene *booth_add(Draft *draft);
/* Forgets the scenes, so that the next one is the first again. */
void booth_clear(void);
/* Goes on with a new engine. Without this call, the first request makes a default one. */
void booth_open(EngineDesc desc);

/* What these return lasts as long as the test. All but booth_refusal fail it on an error. */
Shot booth_draw(const char *format, ...) __attribute__((format(printf, 1, 2)));
Hits booth_pick(const char *format, ...) __attribute__((format(printf, 1, 2)));
Error booth_refusal(const char *members);
/* Stops a picture after the renderer has asked that many times. Returns false if it was finished before. */
bool booth_abandon(const char *members, int patience);

/* The first part at a place, after checking that a pick and the ids picture agree on it. */
uint32_t booth_part_at(const char *members, double x, double y);
/* The nodes of the hits, as "3 1". */
const char *hits_text(Hits hits);

static inline int booth_column(double x) {
    return (int)floor(BOOTH_WIDTH / 2.0 + 10 * x);
}

static inline int booth_row(double y) {
    return (int)floor(BOOTH_HEIGHT / 2.0 - 10 * y);
}

static inline Color shot_at(Shot shot, double x, double y) {
    return image_at(&shot.image, booth_column(x), booth_row(y));
}

/* The largest difference in any channel. */
int colors_gap(Color a, Color b);
int shots_gap(Shot a, Shot b);
/* How many pixels of a raw ids picture show the node. */
int shot_count(Shot shot, uint32_t node);

#define RED ((Color){255, 0, 0, 255})
#define GREEN ((Color){0, 255, 0, 255})
#define BLUE ((Color){0, 0, 255, 255})
#define WHITE ((Color){255, 255, 255, 255})

#define ASSERT_COLOR(actual, expected, tolerance)                                                            \
    do {                                                                                                     \
        Color got = (actual), wanted = (expected);                                                           \
        ck_assert_msg(colors_gap(got, wanted) <= (tolerance), "%s is %d,%d,%d,%d and not %d,%d,%d,%d",       \
                      #actual, got.r, got.g, got.b, got.a, wanted.r, wanted.g, wanted.b, wanted.a);          \
    } while (0)
