/* JPEG through libjpeg, which reports failure by a long jump. */
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "render/image/codec.h"
#include "scene/base/memory.h"

enum {
    FULL_CHROMA_QUALITY = 85, /* from here on colour is not subsampled, which would smear thin outlines */
    BLOCK_SIZE = 1 << 16
};

typedef struct Jpeg {
    struct jpeg_compress_struct compressor; /* first, so that callbacks can find the rest */
    struct jpeg_error_mgr errors;
    struct jpeg_destination_mgr destination;
    jmp_buf on_failure;
    char failure[JMSG_LENGTH_MAX];
    bool alpha;
    Color *row;
    Buffer output;
} Jpeg;

static void fail(j_common_ptr common) {
    Jpeg *jpeg = (Jpeg *)common;
    common->err->format_message(common, jpeg->failure);
    longjmp(jpeg->on_failure, 1);
}

static boolean extend_output(j_compress_ptr compressor) {
    compressor->dest->next_output_byte = buffer_extend(&((Jpeg *)compressor)->output, BLOCK_SIZE);
    compressor->dest->free_in_buffer = BLOCK_SIZE;
    return TRUE;
}

static void start_output(j_compress_ptr compressor) {
    extend_output(compressor);
}

static void end_output(j_compress_ptr compressor) {
    ((Jpeg *)compressor)->output.size -= compressor->dest->free_in_buffer;
}

static void start(Jpeg *jpeg, const EncoderDesc *desc) {
    struct jpeg_compress_struct *compressor = &jpeg->compressor;
    if (setjmp(jpeg->on_failure))
        return;
    jpeg_create_compress(compressor);
    compressor->dest = &jpeg->destination;
    compressor->image_width = (JDIMENSION)desc->width;
    compressor->image_height = (JDIMENSION)desc->height;
    compressor->input_components = sizeof(Color);
    compressor->in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(compressor);
    jpeg_set_quality(compressor, desc->lossy_quality, TRUE);
    compressor->optimize_coding = desc->small;
    if (desc->lossy_quality >= FULL_CHROMA_QUALITY)
        compressor->comp_info[0].h_samp_factor = compressor->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(compressor, TRUE);
}

static void *create(const EncoderDesc *desc) {
    Jpeg *jpeg = memory_zeroed(1, sizeof *jpeg);
    jpeg->alpha = desc->alpha;
    jpeg->row = memory_zeroed((size_t)desc->width, sizeof *jpeg->row);
    jpeg->compressor.err = jpeg_std_error(&jpeg->errors);
    jpeg->errors.error_exit = fail;
    jpeg->destination = (struct jpeg_destination_mgr){.init_destination = start_output,
                                                      .empty_output_buffer = extend_output,
                                                      .term_destination = end_output};
    start(jpeg, desc);
    return jpeg;
}

static void write_rows(Jpeg *jpeg, const Color *pixels, int rows) {
    size_t width = jpeg->compressor.image_width;
    for (const Color *row = pixels; row < pixels + (size_t)rows * width; row += width) {
        for (size_t x = 0; jpeg->alpha && x < width; x++)
            jpeg->row[x] = color_over_gray(row[x], 255);
        jpeg_write_scanlines(&jpeg->compressor, &(JSAMPROW){(JSAMPROW)(jpeg->alpha ? jpeg->row : row)}, 1);
    }
}

static void add_rows(void *state, const Color *pixels, int first, int rows) {
    (void)first;
    Jpeg *jpeg = state;
    if (*jpeg->failure)
        return;
    if (setjmp(jpeg->on_failure) == 0)
        write_rows(jpeg, pixels, rows);
}

static void end(Jpeg *jpeg) {
    if (setjmp(jpeg->on_failure) == 0)
        jpeg_finish_compress(&jpeg->compressor);
}

static bool finish(void *state, Buffer *file, Error *error) {
    Jpeg *jpeg = state;
    if (!*jpeg->failure)
        end(jpeg);
    if (*jpeg->failure)
        return error_set(error, ERROR_LIMIT_EXCEEDED, "the picture cannot be a JPEG (%s); ask for a PNG",
                         jpeg->failure);
    buffer_append(file, jpeg->output.bytes, jpeg->output.size);
    return true;
}

static void destroy(void *state) {
    Jpeg *jpeg = state;
    jpeg_destroy_compress(&jpeg->compressor);
    buffer_free(&jpeg->output);
    free(jpeg->row);
    free(jpeg);
}

const Codec jpeg_codec = {create, add_rows, finish, destroy};
