#include <png.h>
#include <string.h>

#include "scene/base/memory.h"
#include "scene/base/random.h"
#include "server/regression/comparison.h"
#include "tests/support/process.h"
#include "tests/support/suite.h"

enum {
    WIDTH = 96,
    HEIGHT = 64
};

static const Color white = {255, 255, 255, 255};
static const Color steel = {90, 100, 120, 255};

static Image blank(Color color) {
    Image image = {WIDTH, HEIGHT, memory_zeroed(WIDTH * HEIGHT, sizeof(Color))};
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        image.pixels[i] = color;
    return image;
}

static void fill(Image *image, int left, int top, int width, int height, Color color) {
    for (int i = 0; i < width * height; i++)
        image->pixels[(top + i / width) * WIDTH + left + i % width] = color;
}

/* A disc on white, with so many samples along each side of a pixel. */
static Image disc(double center_x, int samples) {
    Image image = blank(white);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int row = i / WIDTH;
        int inside = 0;
        for (int x = 0; x < samples; x++)
            for (int y = 0; y < samples; y++)
                inside +=
                    hypot(i % WIDTH + (x + 0.5) / samples - center_x, row + (y + 0.5) / samples - 32) < 25;
        image.pixels[i] = color_over_gray(
            (Color){steel.r, steel.g, steel.b, (uint8_t)(255 * inside / samples / samples)}, 255);
    }
    return image;
}

/* Frees both. */
static size_t changed_between(Image a, Image b) {
    Comparison there = comparison_make(&a, &b, DEFAULT_TOLERANCE.levels);
    Comparison back = comparison_make(&b, &a, DEFAULT_TOLERANCE.levels);
    size_t changed = comparison_count(&there, PIXEL_CHANGED);
    ck_assert_uint_eq(changed, comparison_count(&back, PIXEL_CHANGED));
    comparison_free(&there);
    comparison_free(&back);
    image_free(&a);
    image_free(&b);
    return changed;
}

START_TEST(three_levels_in_any_channel_are_no_change) {
    Random random = {1};
    Image a = blank(white);
    Image b = blank(white);
    for (size_t i = 0; i < WIDTH * HEIGHT * sizeof(Color); i++) {
        if (i % 4 == 3)
            continue;
        int level = 3 + (int)random_below(&random, 250);
        ((uint8_t *)a.pixels)[i] = (uint8_t)level;
        ((uint8_t *)b.pixels)[i] = (uint8_t)(level + (random_below(&random, 2) ? 3 : -3));
    }
    Comparison comparison = comparison_make(&a, &b, DEFAULT_TOLERANCE.levels);
    ck_assert_uint_eq(comparison_count(&comparison, PIXEL_SAME), WIDTH * HEIGHT);
    comparison_free(&comparison);
    image_free(&a);
    image_free(&b);
}

START_TEST(a_bolt_a_hairline_and_a_shift_of_hue_are_changes) {
    Image bolt = blank(steel);
    fill(&bolt, 10, 10, 4, 5, (Color){102, 112, 132, 255});
    ck_assert_uint_eq(changed_between(blank(steel), bolt), 20);
    Image line = blank(white);
    fill(&line, 5, 30, 20, 1, steel);
    ck_assert_uint_eq(changed_between(blank(white), line), 20);
    ck_assert_uint_eq(changed_between(blank(steel), blank((Color){90, 98, 134, 255})), WIDTH * HEIGHT);
}

START_TEST(antialiasing_is_no_change_but_a_moved_edge_is) {
    ck_assert_uint_eq(changed_between(disc(48, 1), disc(48, 4)), 0);
    ck_assert_uint_eq(changed_between(disc(48, 4), disc(48.3, 4)), 0);
    ck_assert_uint_eq(changed_between(disc(48, 1), disc(48.05, 1)), 0);
    ck_assert_uint_gt(changed_between(disc(48, 1), disc(49, 1)), 30);
    ck_assert_uint_gt(changed_between(disc(48, 4), disc(50, 4)), 60);
}

/* Gray noise, in which every pixel is on an edge. */
static Image busy(void) {
    Random random = {2};
    Image image = blank(white);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        uint8_t level = (uint8_t)(60 + random_below(&random, 120));
        image.pixels[i] = (Color){level, level, level, 255};
    }
    return image;
}

START_TEST(among_fine_detail_a_fleck_is_no_change_but_a_bolt_is) {
    Image flecked = busy();
    for (int i = 0; i < 40; i++)
        flecked.pixels[(10 + i / 4 * 5 + i % 2) * WIDTH + 20 + i / 2 % 2].b += 30;
    ck_assert_uint_eq(changed_between(busy(), flecked), 0);
    Image bolted = busy();
    fill(&bolted, 10, 10, 4, 5, steel);
    ck_assert_uint_ge(changed_between(busy(), bolted), 15);
}

START_TEST(alpha_counts_but_the_colour_under_a_clear_pixel_does_not) {
    ck_assert_uint_eq(changed_between(blank((Color){255, 0, 0, 0}), blank((Color){0, 255, 0, 0})), 0);
    ck_assert_uint_eq(changed_between(blank(white), blank((Color){255, 255, 255, 0})), WIDTH * HEIGHT);
}

/* Black, two grays and white in upright stripes, which every kind of PNG can hold. */
static const char *write_stripes(const char *name, int color_type, int depth, int interlace, int width) {
    static const png_color palette[] = {{0, 0, 0}, {85, 85, 85}, {170, 170, 170}, {255, 255, 255}};
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, (png_uint_32)width, 9, depth, color_type, interlace, 0, 0);
    if (color_type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, palette, 4);
    png_set_gAMA(png, info, depth == 16 ? 1 : 0.45455);
    png_write_info(png, info);
    png_set_packing(png);
    int channels = png_get_channels(png, info);
    int bytes = depth == 16 ? 2 : 1;
    uint8_t row[WIDTH * 8];
    for (int i = 0; i < width * channels * bytes; i++) {
        bool is_alpha = color_type & PNG_COLOR_MASK_ALPHA && i / bytes % channels == channels - 1;
        int stripe = i / bytes / channels / 5 % 4;
        row[i] = (uint8_t)(is_alpha                                             ? 255
                           : color_type == PNG_COLOR_TYPE_PALETTE || depth == 2 ? stripe
                                                                                : 85 * stripe);
    }
    for (int rows = 9 * png_set_interlace_handling(png); rows > 0; rows--)
        png_write_row(png, row);
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    fclose(file);
    return path;
}

START_TEST(every_kind_of_png_reads_as_the_same_pixels) {
    const int kinds[][2] = {
        {PNG_COLOR_TYPE_GRAY, 2},       {PNG_COLOR_TYPE_GRAY, 8},        {PNG_COLOR_TYPE_GRAY, 16},
        {PNG_COLOR_TYPE_GRAY_ALPHA, 8}, {PNG_COLOR_TYPE_GRAY_ALPHA, 16}, {PNG_COLOR_TYPE_PALETTE, 4},
        {PNG_COLOR_TYPE_RGB, 8},        {PNG_COLOR_TYPE_RGB, 16},        {PNG_COLOR_TYPE_RGBA, 16}};
    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        Image image;
        Error error = {0};
        ASSERT_OK(image_read_png(write_stripes("kind.png", kinds[i / 2][0], kinds[i / 2][1], (int)i % 2, 40),
                                 &image, &error),
                  error);
        for (int x = 0; x < 40; x += 3) {
            uint8_t level = (uint8_t)(x / 5 % 4 * 85);
            Color read = image_at(&image, x, x % 9);
            ck_assert(read.r == level && read.g == level && read.b == level && read.a == 255);
        }
        image_free(&image);
    }
}

START_TEST(diff_exits_by_what_it_finds_and_draws_it) {
    const char *gray = write_stripes("gray.png", PNG_COLOR_TYPE_GRAY, 16, 0, 40);
    const char *palette = write_stripes("palette.png", PNG_COLOR_TYPE_PALETTE, 8, 1, 40);
    const char *wider = write_stripes("wider.png", PNG_COLOR_TYPE_RGB, 8, 0, 42);
    const char *out = scratch_path("diff.png");
    ck_assert_int_eq(PROGRAM_RUN("diff", gray, palette).status, 0);

    Outcome sizes = PROGRAM_RUN("diff", gray, wider, "-o", out, "--percent", "100");
    ck_assert(sizes.status == 1 && strstr(sizes.output, "40x9 and 42x9") &&
              strstr(sizes.output, "18 pixels"));
    Image image;
    Error error = {0};
    ASSERT_OK(image_read_png(out, &image, &error), error);
    ck_assert(image_at(&image, 41, 4).r == 255 && image_at(&image, 41, 4).g == 0 &&
              image_at(&image, 2, 4).g == 170);
    image_free(&image);

    Outcome not_png = PROGRAM_RUN("diff", gray, program_path());
    ck_assert(not_png.status == 2 && strstr(not_png.errors, "not a PNG"));
}

Suite *test_suite(void) {
    return SUITE_OF("comparison", three_levels_in_any_channel_are_no_change,
                    a_bolt_a_hairline_and_a_shift_of_hue_are_changes,
                    antialiasing_is_no_change_but_a_moved_edge_is,
                    among_fine_detail_a_fleck_is_no_change_but_a_bolt_is,
                    alpha_counts_but_the_colour_under_a_clear_pixel_does_not,
                    every_kind_of_png_reads_as_the_same_pixels, diff_exits_by_what_it_finds_and_draws_it);
}
