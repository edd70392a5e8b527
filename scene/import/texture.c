#include "scene/import/texture.h"

#include <inttypes.h>
#include <png.h>
#include <setjmp.h>
#include <stdio.h>
#include <webp/decode.h>

#include <jpeglib.h> /* needs stdio.h */

typedef struct Decoding {
    const Reader *reader;
    const SourceFile *file;
    DraftTexture *texture;
    bool over_limit;
} Decoding;

/* Makes room for the pixels, once a header has given their number. Returns NULL past a limit. */
static void *make_room(Decoding *decoding, uint32_t width, uint32_t height) {
    const Reader *reader = decoding->reader;
    uint64_t limit = reader->draft->limits.texture_size;
    decoding->over_limit = true;
    if (MAX(width, height) > limit) {
        error_set(reader->error, ERROR_LIMIT_EXCEEDED,
                  "the texture %s has %u by %u pixels, over the limit of %" PRIu64
                  " along a side; raise it with --max-texture-size",
                  decoding->file->path, width, height, limit);
        return NULL;
    }
    if (!source_charge(reader->source, (uint64_t)width * height * sizeof(Color), reader->error))
        return NULL;
    decoding->over_limit = false;
    Color *pixels = memory_zeroed((size_t)width * height, sizeof(Color));
    *decoding->texture = (DraftTexture){width, height, pixels};
    return pixels;
}

static bool decode_png(Decoding *decoding, Bytes bytes) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, bytes.data, bytes.size))
        return false;
    image.format = PNG_FORMAT_RGBA;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    void *pixels = make_room(decoding, image.width, image.height);
    bool ok = pixels && png_image_finish_read(&image, NULL, pixels, 0, NULL);
    png_image_free(&image);
    return ok;
}

static void leave_jpeg(j_common_ptr jpeg) {
    longjmp(*(jmp_buf *)jpeg->client_data, 1);
}

/* libjpeg would print its warnings. They are counted all the same. */
static void keep_jpeg_quiet(j_common_ptr jpeg) {
    (void)jpeg;
}

static bool read_jpeg(Decoding *decoding, Bytes bytes, struct jpeg_decompress_struct *jpeg) {
    if (setjmp(*(jmp_buf *)jpeg->client_data))
        return false;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, bytes.data, bytes.size);
    jpeg_read_header(jpeg, TRUE);
    jpeg->out_color_space = JCS_EXT_RGBA;
    Color *pixels = make_room(decoding, jpeg->image_width, jpeg->image_height);
    if (!pixels)
        return false;
    jpeg_start_decompress(jpeg);
    while (jpeg->output_scanline < jpeg->output_height)
        jpeg_read_scanlines(jpeg, &(JSAMPROW){&pixels[(size_t)jpeg->output_scanline * jpeg->output_width].r},
                            1);
    if (jpeg->err->num_warnings > 0)
        draft_warn(decoding->reader->draft, "the texture %s is partly damaged", decoding->file->path);
    return true;
}

static bool decode_jpeg(Decoding *decoding, Bytes bytes) {
    jmp_buf way_out;
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors), .client_data = &way_out};
    errors.error_exit = leave_jpeg;
    errors.output_message = keep_jpeg_quiet;
    bool ok = read_jpeg(decoding, bytes, &jpeg);
    jpeg_destroy_decompress(&jpeg);
    return ok;
}

static bool decode_webp(Decoding *decoding, Bytes bytes) {
    int width = 0;
    int height = 0;
    if (!WebPGetInfo(bytes.data, bytes.size, &width, &height))
        return false;
    void *pixels = make_room(decoding, (uint32_t)width, (uint32_t)height);
    int stride = width * (int)sizeof(Color);
    return pixels &&
           WebPDecodeRGBAInto(bytes.data, bytes.size, pixels, (size_t)stride * (size_t)height, stride);
}

static void free_pixels(DraftTexture *texture) {
    free((void *)texture->pixels);
    texture->pixels = NULL;
}

bool texture_decode(const Reader *reader, const SourceFile *file, DraftTexture *texture) {
    *texture = (DraftTexture){0};
    Decoding decoding = {reader, file, texture, false};
    bool (*decode)(Decoding *, Bytes) = bytes_start_with(file->bytes, BYTES("\x89PNG"))    ? decode_png
                                        : bytes_start_with(file->bytes, BYTES("\xff\xd8")) ? decode_jpeg
                                        : bytes_start_with(file->bytes, BYTES("RIFF"))     ? decode_webp
                                                                                           : NULL;
    if (decode && decode(&decoding, file->bytes))
        return true;
    free_pixels(texture);
    draft_warn(reader->draft, "the texture %s was left out: %s", file->path,
               decode ? "it is damaged" : "only PNG, JPEG and WebP are read");
    return !decoding.over_limit;
}

bool texture_miss(const Reader *reader, DraftTexture *texture) {
    *texture = (DraftTexture){0};
    draft_warn(reader->draft, "a texture is missing: %s", reader->error->detail);
    return reader->error->code != ERROR_LIMIT_EXCEEDED;
}

uint32_t texture_add(const Reader *reader, DraftTexture *texture) {
    uint32_t handle = texture->pixels ? draft_add_texture(reader->draft, texture) : NO_INDEX;
    free_pixels(texture);
    return handle;
}
