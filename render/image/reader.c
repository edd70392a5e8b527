#include "render/image/reader.h"

#include <png.h>
#include <string.h>

#include "scene/base/file.h"
#include "scene/base/memory.h"

enum {
    SIGNATURE_SIZE = 8,
    MAX_PIXELS = 1 << 28
};

typedef struct Source {
    const uint8_t *bytes;
    size_t left;
    const char *name;
    Error *error;
} Source;

static void fail(png_structp png, png_const_charp reason) {
    const Source *source = png_get_error_ptr(png);
    error_set(source->error, ERROR_INVALID_VALUE, "%s cannot be read as a PNG: %s", source->name, reason);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp warning) {
    (void)png, (void)warning;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size) {
    Source *source = png_get_io_ptr(png);
    if (size > source->left)
        png_error(png, "the file is cut short");
    memcpy(bytes, source->bytes, size);
    source->bytes += size;
    source->left -= size;
}

static void read_pixels(png_structp png, png_infop info, Image *image) {
    png_read_info(png, info);
    image->width = (int)png_get_image_width(png, info);
    image->height = (int)png_get_image_height(png, info);
    if (image_pixel_count(image) > MAX_PIXELS)
        png_error(png, "it has more pixels than 16384 by 16384");
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    image->pixels = memory_zeroed(image_pixel_count(image), sizeof(Color));
    for (int pass = 0; pass < passes; pass++)
        for (size_t y = 0; y < (size_t)image->height; y++)
            png_read_row(png, (png_bytep)(image->pixels + y * (size_t)image->width), NULL);
    png_read_end(png, NULL);
}

static bool try_reading(png_structp png, png_infop info, Image *image) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    read_pixels(png, info, image);
    return true;
}

static bool report_other_format(const void *bytes, size_t size, const char *name, Error *error) {
    static const char lfs_pointer[] = "version https://git-lfs";
    if (size >= sizeof lfs_pointer && memcmp(bytes, lfs_pointer, sizeof lfs_pointer - 1) == 0)
        return error_set(error, ERROR_INVALID_VALUE, "%s is a Git LFS pointer, not a PNG; run `git lfs pull`",
                         name);
    return error_set(error, ERROR_INVALID_VALUE, "%s is %s", name,
                     size ? "not a PNG file; convert it to one" : "empty, and so not a PNG file");
}

bool image_decode_png(const void *bytes, size_t size, const char *name, Image *image, Error *error) {
    *image = (Image){0};
    if (size < SIGNATURE_SIZE || png_sig_cmp(bytes, 0, SIGNATURE_SIZE) != 0)
        return report_other_format(bytes, size, name, error);
    Source source = {bytes, size, name, error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, fail, ignore_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &source, read_bytes);
    bool ok = info ? try_reading(png, info, image) : error_set(error, ERROR_IO, "libpng cannot start");
    png_destroy_read_struct(&png, &info, NULL);
    if (!ok)
        image_free(image);
    return ok;
}

bool image_read_png(const char *path, Image *image, Error *error) {
    *image = (Image){0};
    Buffer file = {0};
    bool ok = file_read(path, &file, error) && image_decode_png(file.bytes, file.size, path, image, error);
    buffer_free(&file);
    return ok;
}

void image_free(Image *image) {
    free(image->pixels);
    *image = (Image){0};
}
