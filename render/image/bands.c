#include "render/image/bands.h"

#include <arpa/inet.h>
#include <assert.h>
#include <isa-l/igzip_lib.h>
#include <pthread.h>
#include <string.h>
#include <zlib.h>

#include "render/image/rows.h"
#include "scene/base/memory.h"

enum {
    GENTLE_STEP = 4, /* levels between one row and the next */
    FEW_EDGES = 20   /* with under one sharp step in this many pixels, runs of zeros are what counts */
};

/* What a thread keeps from one band to the next. */
typedef struct Scratch {
    struct isal_zstream stream;
    uint8_t level_buffer[ISAL_DEF_LVL1_DEFAULT];
    ARRAY(uint8_t) filtered, deflated;
} Scratch;

static pthread_key_t scratch_key;

static void destroy_scratch(void *value) {
    Scratch *scratch = value;
    free(scratch->filtered.items);
    free(scratch->deflated.items);
    free(scratch);
}

static void create_scratch_key(void) {
    pthread_key_create(&scratch_key, destroy_scratch);
}

static Scratch *thread_scratch(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_scratch_key);
    Scratch *scratch = pthread_getspecific(scratch_key);
    if (!scratch) {
        scratch = memory_zeroed(1, sizeof *scratch);
        pthread_setspecific(scratch_key, scratch);
    }
    return scratch;
}

/* Differences between rows pay where shading changes gently. Among many sharp edges between flat colours they
 * double each edge, and hide that the colours repeat. The band's middle row tells which it has more of. */
static bool is_mostly_smooth(const Color *pixels, PngShape shape) {
    if (shape.height < 2 || shape.layout == LAYOUT_GRAY16)
        return true;
    const Color *row = pixels + (size_t)(shape.height / 2) * (size_t)shape.width;
    const Color *above = row - shape.width;
    int balance = 0;
    int sharp = 0;
    for (int x = 0; x < shape.width; x++) {
        int step = abs(row[x].g - above[x].g);
        balance += (step > 0) - 2 * (step > GENTLE_STEP);
        sharp += step > GENTLE_STEP;
    }
    return balance >= 0 || sharp * FEW_EDGES < shape.width;
}

static void filter_rows(uint8_t *rows, const Color *pixels, PngShape shape) {
    size_t width = (size_t)shape.width;
    bool smooth = is_mostly_smooth(pixels, shape);
    for (size_t y = 0; y < (size_t)shape.height; y++) {
        uint8_t *row = rows + y * png_row_size(shape);
        const Color *line = pixels + y * width;
        if (!smooth) {
            row[0] = FILTER_NONE;
            row_pack(row + 1, line, NULL, width, shape.layout);
        } else if (y > 0) {
            row[0] = FILTER_UP;
            row_pack(row + 1, line, line - width, width, shape.layout);
        } else {
            row[0] = FILTER_SUB; /* the row above is another band's */
            row_pack(row + 1, line, NULL, 1, shape.layout);
            row_pack(row + 1 + shape.layout, line + 1, line, width - 1, shape.layout);
        }
    }
}

/* Gives blocks that end on a byte and leave the stream open. Returns their size.
 * Starting with no history, ISA-L 2.30 now and then gives other bytes for the same input, depending on the
 * stream's address. So the first byte goes in a stored block of its own, and serves as the history. */
static size_t deflate_rows(Scratch *scratch, size_t size) {
    uint8_t *input = scratch->filtered.items;
    const uint8_t stored[] = {0, 1, 0, 0xfe, 0xff, input[0]};
    memcpy(ARRAY_RESERVE(scratch->deflated, size + size / 8 + 1024), stored, sizeof stored);
    struct isal_zstream *stream = &scratch->stream;
    isal_deflate_init(stream);
    stream->level = 1;
    stream->level_buf = scratch->level_buffer;
    stream->level_buf_size = sizeof scratch->level_buffer;
    stream->flush = FULL_FLUSH;
    stream->next_in = input + 1;
    stream->avail_in = (uint32_t)size - 1;
    stream->next_out = scratch->deflated.items + sizeof stored;
    stream->avail_out = (uint32_t)(scratch->deflated.capacity - sizeof stored);
    isal_deflate_set_dict(stream, input, 1);
    int status = isal_deflate(stream);
    assert(status == COMP_OK && stream->avail_in == 0 && stream->avail_out > 0);
    (void)status;
    return sizeof stored + stream->total_out;
}

Band band_encode_as(const Color *pixels, PngShape shape) {
    Scratch *scratch = thread_scratch();
    Band band = {.raw_size = png_row_size(shape) * (size_t)shape.height};
    ARRAY_RESERVE(scratch->filtered, band.raw_size + ROW_SLACK);
    filter_rows(scratch->filtered.items, pixels, shape);
    band.adler = isal_adler32(1, scratch->filtered.items, band.raw_size);
    size_t size = deflate_rows(scratch, band.raw_size);
    png_append_chunk(&band.chunk, "IDAT", scratch->deflated.items, size);
    return band;
}

Band band_encode(const Color *pixels, int width, int rows, bool alpha) {
    return band_encode_as(pixels, (PngShape){width, rows, alpha ? LAYOUT_RGBA : LAYOUT_RGB});
}

void band_free(Band *band) {
    buffer_free(&band->chunk);
    *band = (Band){0};
}

void bands_join_as(const Band *bands, PngShape shape, Buffer *file) {
    static const uint8_t zlib_header[] = {0x78, 0x01};
    png_append_start(file, shape);
    png_append_chunk(file, "IDAT", zlib_header, sizeof zlib_header);
    uLong adler = 1;
    for (int i = 0; i * BAND_ROWS < shape.height; i++) {
        buffer_append(file, bands[i].chunk.bytes, bands[i].chunk.size);
        adler = adler32_combine(adler, bands[i].adler, (z_off_t)bands[i].raw_size);
    }
    uint8_t ending[6] = {0x03, 0x00}; /* an empty last block, then the checksum */
    memcpy(ending + 2, &(uint32_t){htonl((uint32_t)adler)}, sizeof(uint32_t));
    png_append_chunk(file, "IDAT", ending, sizeof ending);
    png_append_chunk(file, "IEND", "", 0);
}

void bands_join(const Band *bands, int width, int height, bool alpha, Buffer *file) {
    bands_join_as(bands, (PngShape){width, height, alpha ? LAYOUT_RGBA : LAYOUT_RGB}, file);
}
