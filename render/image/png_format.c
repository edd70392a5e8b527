#include "render/image/png_format.h"

#include <arpa/inet.h>
#include <isa-l/crc.h>

static void append_number(Buffer *file, uint32_t number) {
    uint32_t big_endian = htonl(number);
    buffer_append(file, &big_endian, sizeof big_endian);
}

void png_append_chunk(Buffer *file, const char type[4], const void *bytes, size_t size) {
    append_number(file, (uint32_t)size);
    size_t start = file->size;
    buffer_append(file, type, 4);
    buffer_append(file, bytes, size);
    append_number(file, crc32_gzip_refl(0, (const uint8_t *)file->bytes + start, file->size - start));
}

void png_append_start(Buffer *file, PngShape shape) {
    static const uint8_t color_types[] = {[LAYOUT_GRAY16] = 0, [LAYOUT_RGB] = 2, [LAYOUT_RGBA] = 6};
    const struct __attribute__((packed)) {
        uint32_t width, height;
        uint8_t depth, color_type, compression, filtering, interlace;
    } header = {.width = htonl((uint32_t)shape.width),
                .height = htonl((uint32_t)shape.height),
                .depth = shape.layout == LAYOUT_GRAY16 ? 16 : 8,
                .color_type = color_types[shape.layout]};
    buffer_append_text(file, "\x89PNG\r\n\x1a\n");
    png_append_chunk(file, "IHDR", &header, sizeof header);
}
