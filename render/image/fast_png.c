/* Gathers rows into bands, and encodes those in parallel. */
#include <string.h>

#include "render/image/codec.h"
#include "scene/base/memory.h"
#include "scene/base/parallel.h"

typedef struct FastPng {
    PngShape shape;
    Band *bands;
    Color *unfinished; /* the rows of a band that has not all come in */
} FastPng;

typedef struct Strip {
    FastPng *png;
    const Color *pixels;
    int first_band;
} Strip;

static int band_count(int rows) {
    return (rows + BAND_ROWS - 1) / BAND_ROWS;
}

static void *create(const EncoderDesc *desc) {
    FastPng *png = memory_zeroed(1, sizeof *png);
    png->shape = encoder_png_shape(desc);
    png->bands = memory_zeroed((size_t)band_count(desc->height), sizeof *png->bands);
    png->unfinished = memory_resize(NULL, (size_t)desc->width * BAND_ROWS, sizeof(Color));
    return png;
}

static void encode_band(void *context, size_t index) {
    const Strip *strip = context;
    int band = strip->first_band + (int)index;
    PngShape shape = strip->png->shape;
    shape.height = MIN(BAND_ROWS, shape.height - band * BAND_ROWS);
    strip->png->bands[band] = band_encode_as(strip->pixels + index * BAND_ROWS * (size_t)shape.width, shape);
}

/* Takes some of the rows, and returns how many. */
static int take_rows(FastPng *png, const Color *pixels, int first, int rows) {
    int held = first % BAND_ROWS;
    int whole = first + rows == png->shape.height ? rows : rows - rows % BAND_ROWS;
    if (held == 0 && whole > 0) {
        parallel_for((size_t)band_count(whole), encode_band, &(Strip){png, pixels, first / BAND_ROWS});
        return whole;
    }
    size_t width = (size_t)png->shape.width;
    int taken = MIN(rows, BAND_ROWS - held);
    memcpy(png->unfinished + (size_t)held * width, pixels, (size_t)taken * width * sizeof *pixels);
    if (held + taken == BAND_ROWS || first + taken == png->shape.height)
        encode_band(&(Strip){png, png->unfinished, first / BAND_ROWS}, 0);
    return taken;
}

static void add_rows(void *state, const Color *pixels, int first, int rows) {
    FastPng *png = state;
    for (int done = 0; done < rows;)
        done += take_rows(png, pixels + (size_t)done * (size_t)png->shape.width, first + done, rows - done);
}

static bool finish(void *state, Buffer *file, Error *error) {
    (void)error;
    const FastPng *png = state;
    bands_join_as(png->bands, png->shape, file);
    return true;
}

static void destroy(void *state) {
    FastPng *png = state;
    for (int i = 0; i < band_count(png->shape.height); i++)
        band_free(&png->bands[i]);
    free(png->bands);
    free(png->unfinished);
    free(png);
}

const Codec fast_png_codec = {create, add_rows, finish, destroy};
