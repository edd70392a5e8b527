#include "render/frame/develop.h"

#include "scene/base/parallel.h"

typedef struct Reading {
    const Developed *developed;
    Rect rect;
    Color *pixels;
    int stride;
} Reading;

static inline uint8_t level_over(unsigned sum, unsigned alpha_sum) {
    return (uint8_t)MIN((sum * 255 + alpha_sum / 2) / alpha_sum, 255);
}

static inline Color pixel_of(const Color *samples, int stride, int side, bool alpha) {
    unsigned r = 0;
    unsigned g = 0;
    unsigned b = 0;
    unsigned a = 0;
    for (int y = 0; y < side; y++, samples += stride)
        for (int x = 0; x < side; x++) {
            r += samples[x].r;
            g += samples[x].g;
            b += samples[x].b;
            a += samples[x].a;
        }
    unsigned count = (unsigned)(side * side);
    if (!alpha || a == 255 * count)
        return (Color){(uint8_t)((r + count / 2) / count), (uint8_t)((g + count / 2) / count),
                       (uint8_t)((b + count / 2) / count), 255};
    return a ? (Color){level_over(r, a), level_over(g, a), level_over(b, a),
                       (uint8_t)((a + count / 2) / count)}
             : (Color){0};
}

static inline void read_row_of_side(const Color *samples, int stride, int side, bool alpha, int width,
                                    Color *pixels) {
    for (int x = 0; x < width; x++)
        pixels[x] = pixel_of(samples + x * side, stride, side, alpha);
}

static void read_row(const Developed *developed, int x, int y, int width, Color *pixels) {
    int side = developed->side;
    int stride = developed->width * side;
    const Color *samples = developed->samples + sample_index(stride, x * side, y * side);
    /* The usual sides are spelled out, so that the compiler can unroll them and divide by constants. */
    if (side == 1 && !developed->alpha)
        read_row_of_side(samples, stride, 1, false, width, pixels);
    else if (side == 1)
        read_row_of_side(samples, stride, 1, true, width, pixels);
    else if (side == 2)
        read_row_of_side(samples, stride, 2, developed->alpha, width, pixels);
    else
        read_row_of_side(samples, stride, side, developed->alpha, width, pixels);
}

static void read_band(void *context, size_t band) {
    const Reading *reading = context;
    Rect rect = reading->rect;
    for (int y = (int)band * BAND_ROWS; y < MIN((int)(band + 1) * BAND_ROWS, rect.height); y++)
        read_row(reading->developed, rect.x, rect.y + y, rect.width,
                 reading->pixels + sample_index(reading->stride, 0, y));
}

void developed_read(const Developed *developed, Rect rect, Color *pixels, int stride) {
    parallel_for((size_t)(rect.height + BAND_ROWS - 1) / BAND_ROWS, read_band,
                 &(Reading){developed, rect, pixels, stride});
}

typedef struct Encoding {
    const Developed *developed;
    const size_t *numbers;
    Band *bands;
} Encoding;

static void encode_band(void *context, size_t index) {
    const Encoding *encoding = context;
    const Developed *developed = encoding->developed;
    size_t number = encoding->numbers[index];
    int top = (int)number * BAND_ROWS;
    Rect rect = {0, top, developed->width, MIN(BAND_ROWS, developed->height - top)};
    Color *averaged =
        developed->side > 1 || developed->alpha ? memory_resize(NULL, rect_area(rect), sizeof(Color)) : NULL;
    if (averaged)
        developed_read(developed, rect, averaged, rect.width);
    encoding->bands[number] =
        band_encode(averaged ? averaged : developed->samples + sample_index(rect.width, 0, top), rect.width,
                    rect.height, developed->alpha);
    free(averaged);
}

void developed_encode(const Developed *developed, const bool *wanted, Band *bands) {
    size_t *numbers = memory_resize(NULL, developed_band_count(developed), sizeof *numbers);
    size_t count = 0;
    for (size_t i = 0; i < developed_band_count(developed); i++)
        if (!wanted || wanted[i])
            numbers[count++] = i;
    parallel_for(count, encode_band, &(Encoding){developed, numbers, bands});
    free(numbers);
}

void developed_write_png(const Developed *developed, const Band *bands, const bool *changed, Buffer *file) {
    size_t count = developed_band_count(developed);
    Band *joined = memory_copy(bands, count * sizeof *bands);
    developed_encode(developed, changed, joined);
    bands_join(joined, developed->width, developed->height, developed->alpha, file);
    for (size_t i = 0; i < count; i++)
        if (changed[i])
            band_free(&joined[i]);
    free(joined);
}
