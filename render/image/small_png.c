/* Tries each way of filtering on a sample of the rows, then deflates the whole as one stream, with effort. */
#include <libdeflate.h>
#include <string.h>

#include "render/image/codec.h"
#include "render/image/rows.h"
#include "scene/base/memory.h"
#include "scene/base/parallel.h"

enum {
    FILTER_ADAPTIVE = FILTER_COUNT, /* for each row, the filter that leaves the smallest differences */
    STRATEGY_COUNT,
    SAMPLE_STRIPS = 8,
    SAMPLE_LEVEL = 5,
    THOROUGH_LEVEL = 10, /* libdeflate's first with near-optimal parsing */
    QUICK_LEVEL = 7,
    MAX_THOROUGH_BYTES = 16 << 20
};

typedef struct SmallPng {
    PngShape shape;
    uint8_t *rows; /* a row of zeros, then the picture's */
    size_t sample_sizes[STRATEGY_COUNT];
} SmallPng;

static uint8_t *row_at(const SmallPng *png, int y) {
    return png->rows + (size_t)(y + 1) * png_row_size(png->shape);
}

static void *create(const EncoderDesc *desc) {
    SmallPng *png = memory_zeroed(1, sizeof *png);
    png->shape = encoder_png_shape(desc);
    png->rows = memory_zeroed((size_t)(desc->height + 1) * png_row_size(png->shape) + ROW_SLACK, 1);
    return png;
}

static void add_rows(void *state, const Color *pixels, int first, int rows) {
    const SmallPng *png = state;
    size_t width = (size_t)png->shape.width;
    for (int y = 0; y < rows; y++)
        row_pack(row_at(png, first + y) + 1, pixels + (size_t)y * width, NULL, width, png->shape.layout);
}

static inline int predict(int filter, int left, int above, int corner) {
    int from_left = abs(above - corner);
    int from_above = abs(left - corner);
    int from_corner = abs(left + above - 2 * corner);
    switch (filter) {
    case FILTER_SUB:
        return left;
    case FILTER_UP:
        return above;
    case FILTER_AVERAGE:
        return (left + above) / 2;
    case FILTER_PAETH:
        if (from_left <= from_above && from_left <= from_corner)
            return left;
        return from_above <= from_corner ? above : corner;
    default:
        return 0;
    }
}

/* Returns the sum of the differences that are left. */
static size_t apply_filter(const SmallPng *png, int y, int filter, uint8_t *out) {
    const uint8_t *row = row_at(png, y);
    const uint8_t *above = row_at(png, y - 1);
    size_t step = png->shape.layout;
    size_t size = png_row_size(png->shape);
    size_t sum = 0;
    out[0] = (uint8_t)filter;
    for (size_t i = 1; i < size; i++) {
        int guess = predict(filter, i > step ? row[i - step] : 0, above[i], i > step ? above[i - step] : 0);
        out[i] = (uint8_t)(row[i] - guess);
        sum += (size_t)abs((int8_t)out[i]);
    }
    return sum;
}

static void filter_row(const SmallPng *png, int y, int strategy, uint8_t *out) {
    int best = strategy;
    size_t least = SIZE_MAX;
    for (int filter = 0; strategy == FILTER_ADAPTIVE && filter < FILTER_COUNT; filter++) {
        size_t sum = apply_filter(png, y, filter, out);
        best = sum < least ? filter : best;
        least = MIN(sum, least);
    }
    apply_filter(png, y, best, out);
}

static Buffer compress_bytes(const void *bytes, size_t size, int level) {
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(level);
    Buffer stream = {0};
    if (!compressor)
        return stream;
    size_t room = libdeflate_zlib_compress_bound(compressor, size);
    stream.size = libdeflate_zlib_compress(compressor, bytes, size, buffer_extend(&stream, room), room);
    libdeflate_free_compressor(compressor);
    return stream;
}

static void try_strategy(void *context, size_t strategy) {
    SmallPng *png = context;
    int period = MAX(png->shape.height / SAMPLE_STRIPS, BAND_ROWS);
    Buffer sample = {0};
    for (int y = 0; y < png->shape.height; y++)
        if (y % period < BAND_ROWS)
            filter_row(png, y, (int)strategy, buffer_extend(&sample, png_row_size(png->shape)));
    Buffer stream = compress_bytes(sample.bytes, sample.size, SAMPLE_LEVEL);
    png->sample_sizes[strategy] = stream.size;
    buffer_free(&stream);
    buffer_free(&sample);
}

/* From the bottom up, so that the row above is still as it came. */
static void filter_in_place(const SmallPng *png, int strategy) {
    size_t size = png_row_size(png->shape);
    uint8_t *filtered = memory_resize(NULL, size, 1);
    for (int y = png->shape.height - 1; y >= 0; y--) {
        filter_row(png, y, strategy, filtered);
        memcpy(row_at(png, y), filtered, size);
    }
    free(filtered);
}

static bool finish(void *state, Buffer *file, Error *error) {
    SmallPng *png = state;
    parallel_for(STRATEGY_COUNT, try_strategy, png);
    int best = 0;
    for (int strategy = 1; strategy < STRATEGY_COUNT; strategy++)
        best = png->sample_sizes[strategy] < png->sample_sizes[best] ? strategy : best;
    filter_in_place(png, best);
    size_t size = png_row_size(png->shape) * (size_t)png->shape.height;
    Buffer stream =
        compress_bytes(row_at(png, 0), size, size <= MAX_THOROUGH_BYTES ? THOROUGH_LEVEL : QUICK_LEVEL);
    if (!stream.bytes)
        return error_set(error, ERROR_LIMIT_EXCEEDED, "there is no memory to compress the PNG; try again");
    png_append_start(file, png->shape);
    png_append_chunk(file, "IDAT", stream.bytes, stream.size);
    png_append_chunk(file, "IEND", "", 0);
    buffer_free(&stream);
    return true;
}

static void destroy(void *state) {
    free(((SmallPng *)state)->rows);
    free(state);
}

const Codec small_png_codec = {create, add_rows, finish, destroy};
