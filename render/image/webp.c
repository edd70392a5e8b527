/* WebP through libwebp, which needs the whole picture at once. */
#include <webp/encode.h>

#include "render/image/codec.h"
#include "scene/base/memory.h"

/* libwebp's effort, from 0 to 9 for lossless files and to 6 for lossy ones. */
enum {
    FAST_LOSSLESS_LEVEL = 1,
    SMALL_LOSSLESS_LEVEL = 6,
    FAST_METHOD = 2,
    SMALL_METHOD = 6
};

typedef struct Webp {
    EncoderDesc desc;
    uint32_t *argb;
} Webp;

static void *create(const EncoderDesc *desc) {
    Webp *webp = memory_zeroed(1, sizeof *webp);
    webp->desc = *desc;
    webp->argb = memory_resize(NULL, (size_t)desc->width * (size_t)desc->height, sizeof *webp->argb);
    return webp;
}

static void add_rows(void *state, const Color *pixels, int first, int rows) {
    const Webp *webp = state;
    size_t width = (size_t)webp->desc.width;
    uint32_t *argb = webp->argb + (size_t)first * width;
    for (size_t i = 0; i < (size_t)rows * width; i++) {
        uint32_t alpha = webp->desc.alpha ? pixels[i].a : 255;
        argb[i] = alpha << 24 | (uint32_t)pixels[i].r << 16 | (uint32_t)pixels[i].g << 8 | pixels[i].b;
    }
}

static int append_output(const uint8_t *bytes, size_t size, const WebPPicture *picture) {
    buffer_append(picture->custom_ptr, bytes, size);
    return 1;
}

static bool configure(WebPConfig *config, const EncoderDesc *desc) {
    if (!WebPConfigPreset(config, WEBP_PRESET_DRAWING, (float)desc->lossy_quality))
        return false;
    if (desc->lossy_quality == 100)
        return WebPConfigLosslessPreset(config, desc->small ? SMALL_LOSSLESS_LEVEL : FAST_LOSSLESS_LEVEL);
    config->method = desc->small ? SMALL_METHOD : FAST_METHOD;
    return true;
}

static bool finish(void *state, Buffer *file, Error *error) {
    const Webp *webp = state;
    WebPConfig config;
    WebPPicture picture;
    if (!WebPPictureInit(&picture) || !configure(&config, &webp->desc))
        return error_set(error, ERROR_IO,
                         "libwebp is not the version that partshot was built with; build it again");
    picture.use_argb = 1;
    picture.width = picture.argb_stride = webp->desc.width;
    picture.height = webp->desc.height;
    picture.argb = webp->argb;
    picture.writer = append_output;
    picture.custom_ptr = file;
    bool ok = WebPEncode(&config, &picture) ||
              error_set(error, ERROR_LIMIT_EXCEEDED,
                        "a picture of %d by %d pixels cannot be a WebP (libwebp's error %d); ask for a PNG",
                        picture.width, picture.height, picture.error_code);
    WebPPictureFree(&picture);
    return ok;
}

static void destroy(void *state) {
    free(((Webp *)state)->argb);
    free(state);
}

const Codec webp_codec = {create, add_rows, finish, destroy};
