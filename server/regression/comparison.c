#include "server/regression/comparison.h"

#include <string.h>

#include "render/image/encoder.h"
#include "scene/base/geometry.h"
#include "scene/base/memory.h"
#include "scene/base/parallel.h"

enum {
    MIN_TWINS = 2, /* neighbours of its own colour, for a pixel to be inside an area and not on its rim */
    MIN_COMPANIONS = 2, /* neighbours that differ too, for a pixel to be no stray */
    FLECK_SIDE = 5,     /* of the square in which a fleck's differences are added up, */
    FLECK_WEIGHT = 40   /* to at most this many times the tolerance */
};

/* A colour as it looks over white and over black, each as brightness and two hues (YCbCr). */
typedef struct Shade {
    Vec3 over[2];
} Shade;

static Shade shade_of(Color color) {
    Shade shade;
    for (int i = 0; i < 2; i++) {
        Color flat = color_over_gray(color, i ? 0 : 255);
        double luma = 0.299 * flat.r + 0.587 * flat.g + 0.114 * flat.b;
        shade.over[i] = vec3(luma, 0.564 * (flat.b - luma), 0.713 * (flat.r - luma));
    }
    return shade;
}

/* From `shade` to the nearest mix of two others. */
static double distance_to_blend(const Shade *shade, const Shade *from, const Shade *to) {
    double greatest = 0;
    for (int i = 0; i < 2; i++) {
        Vec3 along = vec3_sub(to->over[i], from->over[i]);
        Vec3 offset = vec3_sub(shade->over[i], from->over[i]);
        double share = vec3_dot(offset, along) / fmax(vec3_dot(along, along), 1e-9);
        greatest = fmax(greatest, vec3_length(vec3_add_scaled(offset, along, -CLAMP(share, 0, 1))));
    }
    return greatest;
}

typedef struct Comparing {
    const Image *images[2];
    double levels;
    Comparison *comparison;
} Comparing;

static double color_distance(Color a, Color b) {
    if (memcmp(&a, &b, sizeof a) == 0)
        return 0;
    Shade shades[] = {shade_of(a), shade_of(b)};
    return distance_to_blend(&shades[0], &shades[1], &shades[1]);
}

static bool look_alike(const Comparing *comparing, Color a, Color b) {
    return color_distance(a, b) <= comparing->levels;
}

static bool is_in_both(const Comparing *comparing, int x, int y) {
    const Image *const *images = comparing->images;
    return x >= 0 && y >= 0 && x < MIN(images[0]->width, images[1]->width) &&
           y < MIN(images[0]->height, images[1]->height);
}

/* Zero outside either picture. */
static double difference_at(const Comparing *comparing, int x, int y) {
    const Image *const *images = comparing->images;
    return is_in_both(comparing, x, y) ? color_distance(image_at(images[0], x, y), image_at(images[1], x, y))
                                       : 0;
}

/* What one picture's neighbours say of a pixel that differs. */
typedef struct Surroundings {
    bool blends;     /* the other picture's colour is a mix of this one's and a neighbour's, */
    bool adopts;     /* or simply a neighbour's */
    double contrast; /* with the neighbour that is least like it */
    int twins, companions;
} Surroundings;

static Surroundings look_around(const Comparing *comparing, int side, int x, int y) {
    const Image *own = comparing->images[side];
    Color center = image_at(own, x, y);
    Color changed = image_at(comparing->images[!side], x, y);
    Shade shades[] = {shade_of(changed), shade_of(center)};
    /* Renderers mix in linear light, which bends the line of mixes a little between colours far apart. */
    double leeway = CLAMP(color_distance(changed, center) / 3, comparing->levels, 2 * comparing->levels);
    Surroundings around = {0};
    for (int i = 0; i < 9; i++) {
        int near_x = x + i % 3 - 1;
        int near_y = y + i / 3 - 1;
        if (i == 4 || !is_in_both(comparing, near_x, near_y))
            continue;
        Color neighbour = image_at(own, near_x, near_y);
        Shade shade = shade_of(neighbour);
        double contrast = color_distance(center, neighbour);
        around.blends |= distance_to_blend(&shades[0], &shades[1], &shade) <= leeway;
        around.adopts |= look_alike(comparing, changed, neighbour);
        around.contrast = fmax(around.contrast, contrast);
        around.twins += contrast <= comparing->levels;
        around.companions += difference_at(comparing, near_x, near_y) > comparing->levels;
    }
    return around;
}

/* Among fine detail, a last bit can make an antialiasing filter take an edge the other way. That shifts a few
 * pixels by less than the detail's own contrast. */
static bool is_fleck(const Comparing *comparing, const Surroundings around[2], int x, int y) {
    if (2 * fmin(around[0].contrast, around[1].contrast) < difference_at(comparing, x, y))
        return false;
    double sum = 0;
    for (int i = 0; i < FLECK_SIDE * FLECK_SIDE; i++)
        sum += difference_at(comparing, x + i % FLECK_SIDE - FLECK_SIDE / 2,
                             y + i / FLECK_SIDE - FLECK_SIDE / 2);
    return sum <= FLECK_WEIGHT * comparing->levels;
}

/* Where an edge is only drawn differently, each colour is a mix of the other and one of its neighbours. That
 * also holds where an edge has moved by a whole pixel, but then a row of pixels goes over from one area to
 * the next. */
static PixelState judge_pixel(const Comparing *comparing, int x, int y) {
    if (!is_in_both(comparing, x, y))
        return PIXEL_CHANGED;
    if (difference_at(comparing, x, y) <= comparing->levels)
        return PIXEL_SAME;
    Surroundings around[] = {look_around(comparing, 0, x, y), look_around(comparing, 1, x, y)};
    bool went_over = around[0].adopts && around[1].adopts &&
                     MIN(around[0].twins, around[1].twins) >= MIN_TWINS &&
                     around[0].companions >= MIN_COMPANIONS;
    bool redrawn = around[0].blends && around[1].blends && !went_over;
    return redrawn || is_fleck(comparing, around, x, y) ? PIXEL_EDGE : PIXEL_CHANGED;
}

static void judge_row(void *context, size_t y) {
    const Comparing *comparing = context;
    int width = comparing->comparison->width;
    for (int x = 0; x < width; x++)
        comparing->comparison->states[y * (size_t)width + (size_t)x] =
            (uint8_t)judge_pixel(comparing, x, (int)y);
}

static size_t pixel_count(const Comparison *comparison) {
    return (size_t)comparison->width * (size_t)comparison->height;
}

Comparison comparison_make(const Image *before, const Image *after, double levels) {
    Comparison comparison = {.width = MAX(before->width, after->width),
                             .height = MAX(before->height, after->height),
                             .same_size = before->width == after->width && before->height == after->height};
    comparison.states = memory_zeroed(pixel_count(&comparison), 1);
    parallel_for((size_t)comparison.height, judge_row, &(Comparing){{before, after}, levels, &comparison});
    return comparison;
}

void comparison_free(Comparison *comparison) {
    free(comparison->states);
    *comparison = (Comparison){0};
}

size_t comparison_count(const Comparison *comparison, PixelState state) {
    size_t count = 0;
    for (size_t i = 0; i < pixel_count(comparison); i++)
        count += comparison->states[i] == state;
    return count;
}

size_t comparison_allowance(const Comparison *comparison, Tolerance tolerance) {
    return (size_t)fmax(tolerance.pixels, tolerance.percent / 100 * (double)pixel_count(comparison));
}

bool comparison_passes(const Comparison *comparison, Tolerance tolerance) {
    return comparison->same_size &&
           comparison_count(comparison, PIXEL_CHANGED) <= comparison_allowance(comparison, tolerance);
}

static Color faded(const Image *image, int x, int y) {
    double luma = x < image->width && y < image->height ? shade_of(image_at(image, x, y)).over[0].x : 255;
    uint8_t level = (uint8_t)(255.5 - (255 - luma) / 3);
    return (Color){level, level, level, 255};
}

bool comparison_write_png(const Comparison *comparison, const Image *after, Buffer *file, Error *error) {
    static const Color colors[] = {[PIXEL_EDGE] = {255, 200, 0, 255},
                                   [PIXEL_CHANGED] = {255, 0, 0, 255},
                                   [PIXEL_IGNORED] = {130, 180, 255, 255}};
    Encoder *encoder =
        encoder_create(&(EncoderDesc){.width = comparison->width, .height = comparison->height});
    Color *row = memory_resize(NULL, (size_t)comparison->width, sizeof *row);
    const uint8_t *state = comparison->states;
    for (int y = 0; y < comparison->height; y++) {
        for (int x = 0; x < comparison->width; x++, state++)
            row[x] = *state == PIXEL_SAME ? faded(after, x, y) : colors[*state];
        encoder_add_rows(encoder, row, 1);
    }
    bool ok = encoder_finish(encoder, file, error);
    encoder_destroy(encoder);
    free(row);
    return ok;
}
