#include <stdio.h>
#include <string.h>

#include <jpeglib.h>
#include <webp/decode.h>

#include "render/image/bands.h"
#include "render/image/encoder.h"
#include "render/image/reader.h"
#include "scene/base/memory.h"
#include "scene/base/random.h"
#include "tests/support/suite.h"

/* Flat runs, gradients and noise, in stripes. */
static Image make_picture(int width, int height, uint64_t seed) {
    Random random = {seed};
    Image image = {width, height, memory_zeroed((size_t)width * (size_t)height, sizeof(Color))};
    for (int i = 0; i < width * height; i++) {
        int x = i % width;
        int y = i / width;
        uint32_t noise = (uint32_t)random_next(&random);
        Color kinds[] = {
            {250, 250, 250, 255}, {(uint8_t)x, (uint8_t)y, (uint8_t)(x + y), (uint8_t)(y * 3)}, {0}};
        memcpy(&kinds[2], &noise, sizeof noise);
        image.pixels[i] = kinds[seed % 7 == 0 ? 2 : (x / 97 + y / 23) % 3];
    }
    return image;
}

static Buffer encode(EncoderDesc desc, const Image *image, int strip_rows) {
    desc.width = image->width;
    desc.height = image->height;
    Encoder *encoder = encoder_create(&desc);
    for (int y = 0; y < image->height; y += strip_rows)
        encoder_add_rows(encoder, image->pixels + (size_t)y * (size_t)image->width,
                         MIN(strip_rows, image->height - y));
    Buffer file = {0};
    Error error = {0};
    ASSERT_OK(encoder_finish(encoder, &file, &error), error);
    encoder_destroy(encoder);
    return file;
}

static void assert_same_bytes(Buffer a, Buffer b) {
    ck_assert_uint_eq(a.size, b.size);
    ck_assert(memcmp(a.bytes, b.bytes, a.size) == 0);
    buffer_free(&a);
    buffer_free(&b);
}

static void assert_png_holds(Buffer file, const Image *image, const EncoderDesc *desc) {
    Image read;
    Error error = {0};
    ASSERT_OK(image_decode_png(file.bytes, file.size, "the picture", &read, &error), error);
    ck_assert(read.width == image->width && read.height == image->height);
    size_t wrong = 0;
    for (size_t i = 0; i < image_pixel_count(image); i++) {
        Color expected = image->pixels[i];
        if (desc->gray16)
            expected.r = expected.g = expected.b = (uint8_t)((expected.r * 256 + expected.g + 128) / 257);
        expected.a = desc->alpha && !desc->gray16 ? expected.a : 255;
        wrong += memcmp(&expected, &read.pixels[i], sizeof expected) != 0;
    }
    ck_assert_uint_eq(wrong, 0);
    image_free(&read);
    buffer_free(&file);
}

START_TEST(libpng_reads_back_every_kind_of_png) {
    Random random = {1};
    for (uint64_t round = 0; round < 96; round++) {
        int width = 1 + (int)random_below(&random, round < 24 ? 10 : 400);
        Image image = make_picture(width, 1 + (int)random_below(&random, 70), round);
        EncoderDesc desc = {.alpha = round & 1, .small = round & 2, .gray16 = round % 3 == 0};
        assert_png_holds(encode(desc, &image, image.height), &image, &desc);
        image_free(&image);
    }
}

START_TEST(the_widest_band_of_noise_fits) {
    Image image = make_picture(8192, BAND_ROWS + 1, 7);
    EncoderDesc desc = {.alpha = true};
    assert_png_holds(encode(desc, &image, 5), &image, &desc);
    image_free(&image);
}

START_TEST(how_rows_are_split_does_not_change_the_file) {
    Image image = make_picture(150, 75, 1);
    const EncoderDesc descs[] = {{.format = FORMAT_PNG},
                                 {.small = true},
                                 {.format = FORMAT_JPEG, .alpha = true},
                                 {.format = FORMAT_WEBP},
                                 {.format = FORMAT_RAW}};
    for (size_t i = 0; i < COUNT_OF(descs); i++)
        for (int rows = 1; rows < 75; rows = 2 * rows + 3)
            assert_same_bytes(encode(descs[i], &image, rows), encode(descs[i], &image, image.height));
    image_free(&image);
}

START_TEST(bands_made_in_any_order_join_to_the_plain_png) {
    Image image = make_picture(333, 2 * BAND_ROWS + 3, 2);
    Band bands[3];
    for (int i = 2; i >= 0; i--)
        bands[i] =
            band_encode(image.pixels + (size_t)i * BAND_ROWS * 333, 333, i == 2 ? 3 : BAND_ROWS, false);
    Buffer joined = {0};
    bands_join(bands, image.width, image.height, false, &joined);
    assert_same_bytes(joined, encode((EncoderDesc){0}, &image, image.height));
    for (int i = 0; i < 3; i++)
        band_free(&bands[i]);
    image_free(&image);
}

START_TEST(small_is_smaller) {
    Image image = make_picture(400, 300, 3);
    Buffer fast = encode((EncoderDesc){0}, &image, 300);
    Buffer small = encode((EncoderDesc){.small = true}, &image, 300);
    ck_assert_uint_lt(small.size, fast.size);
    buffer_free(&fast);
    buffer_free(&small);
    image_free(&image);
}

START_TEST(jpeg_lays_alpha_over_white) {
    Color pixels[16 * 16];
    for (size_t i = 0; i < COUNT_OF(pixels); i++)
        pixels[i] = (Color){200, 0, 100, 128};
    Buffer file = encode((EncoderDesc){.format = FORMAT_JPEG, .alpha = true}, &(Image){16, 16, pixels}, 16);
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct reader = {.err = jpeg_std_error(&errors)};
    jpeg_create_decompress(&reader);
    jpeg_mem_src(&reader, (const uint8_t *)file.bytes, file.size);
    jpeg_read_header(&reader, TRUE);
    jpeg_start_decompress(&reader);
    uint8_t row[16 * 3];
    jpeg_read_scanlines(&reader, &(JSAMPROW){row}, 1);
    ck_assert(abs(row[0] - 227) <= 2 && abs(row[1] - 127) <= 2 && abs(row[2] - 177) <= 2);
    jpeg_destroy_decompress(&reader);
    buffer_free(&file);
}

START_TEST(webp_at_full_quality_is_lossless) {
    Image image = make_picture(120, 50, 4);
    for (size_t i = 0; i < image_pixel_count(&image); i++)
        image.pixels[i].a |= 1; /* the colour under a clear pixel is not kept */
    Buffer file =
        encode((EncoderDesc){.format = FORMAT_WEBP, .alpha = true, .lossy_quality = 100}, &image, 50);
    uint8_t *read = WebPDecodeRGBA((const uint8_t *)file.bytes, file.size, NULL, NULL);
    ck_assert(read && memcmp(read, image.pixels, image_pixel_count(&image) * sizeof(Color)) == 0);
    WebPFree(read);
    buffer_free(&file);
    image_free(&image);
}

START_TEST(a_picture_too_large_for_its_format_is_an_error) {
    Image image = make_picture(70000, 1, 1);
    for (Format format = FORMAT_JPEG; format <= FORMAT_WEBP; format++) {
        Buffer file = {0};
        Error error = {0};
        EncoderDesc desc = {.width = image.width, .height = 1, .format = format};
        ck_assert(!encoder_encode(&desc, image.pixels, &file, &error));
        ck_assert_ptr_nonnull(strstr(error.detail, "ask for a PNG"));
        buffer_free(&file);
    }
    image_free(&image);
}

START_TEST(a_damaged_png_is_an_error_that_names_it) {
    Image image = make_picture(40, 40, 5);
    Buffer file = encode((EncoderDesc){0}, &image, 40);
    image_free(&image);
    for (size_t size = 0; size < file.size; size += 1 + size / 3) {
        Error error = {0};
        ck_assert(!image_decode_png(file.bytes, size, "cut.png", &image, &error));
        ck_assert(!image.pixels && strstr(error.detail, "cut.png"));
    }
    buffer_free(&file);
}

Suite *test_suite(void) {
    return SUITE_OF("encoder", libpng_reads_back_every_kind_of_png, the_widest_band_of_noise_fits,
                    how_rows_are_split_does_not_change_the_file,
                    bands_made_in_any_order_join_to_the_plain_png, small_is_smaller,
                    jpeg_lays_alpha_over_white, webp_at_full_quality_is_lossless,
                    a_picture_too_large_for_its_format_is_an_error, a_damaged_png_is_an_error_that_names_it);
}
