#include "tests/import/writers.h"

#define ZLIB_CONST
#include <assert.h>
#include <iconv.h>
#include <nettle/base64.h>
#include <png.h>
#include <stdio.h>
#include <webp/encode.h>
#include <zip.h>
#include <zlib.h>

#include <jpeglib.h> /* needs stdio.h */

static Arena kept;

void writers_release(void) {
    arena_free(&kept);
}

static Bytes keep(const void *data, size_t size) {
    return (Bytes){memcpy(arena_alloc(&kept, size + 1, 1), size ? data : "", size), size};
}

Bytes keep_buffer(Buffer *buffer) {
    Bytes bytes = keep(buffer->bytes, buffer->size);
    buffer_free(buffer);
    return bytes;
}

const char *text_of(const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return (const char *)keep_buffer(&text).data;
}

Bytes quoted(const char *text) {
    Bytes bytes = keep(text, strlen(text));
    for (char *mark = (char *)bytes.data; *mark; mark++)
        *mark = *mark == '\'' ? '"' : *mark;
    return bytes;
}

static void pad(Buffer *buffer, char filler) {
    while (buffer->size % 4)
        buffer_append(buffer, &filler, 1);
}

int writer_view(GltfWriter *writer, const void *data, size_t size, const char *more) {
    buffer_printf(&writer->views, "%s{'buffer':0,'byteOffset':%zu,'byteLength':%zu%s}",
                  writer->view_count ? "," : "", writer->binary.size, size, more);
    buffer_append(&writer->binary, data, size);
    pad(&writer->binary, 0);
    return writer->view_count++;
}

int writer_accessor(GltfWriter *writer, ComponentType type, const char *shape, size_t count,
                    const char *more) {
    buffer_printf(&writer->accessors, "%s{'componentType':%d,'type':'%s','count':%zu%s}",
                  writer->accessor_count ? "," : "", type, shape, count, more);
    return writer->accessor_count++;
}

int writer_array(GltfWriter *writer, ComponentType type, const char *shape, size_t count, const void *data,
                 size_t size) {
    return writer_accessor(writer, type, shape, count,
                           text_of(",'bufferView':%d", writer_view(writer, data, size, "")));
}

int writer_triangle(GltfWriter *writer) {
    return WRITER_FLOATS(writer, "VEC3", 3, 0, 0, 0, 1, 0, 0, 0, 1, 0);
}

Bytes writer_gltf(GltfWriter *writer, const char *members, const char *uri, Bytes *binary) {
    Bytes data = keep_buffer(&writer->binary);
    if (binary)
        *binary = data;
    else
        uri = text_of("data:application/octet-stream;base64,%s", write_base64(data));
    Bytes json =
        quoted(text_of("{'asset':{'version':'2.0'},\n'buffers':[{'byteLength':%zu%s}],\n"
                       "'bufferViews':[%s],\n'accessors':[%s],\n%s}",
                       data.size, uri ? text_of(",'uri':'%s'", uri) : "", keep_buffer(&writer->views).data,
                       keep_buffer(&writer->accessors).data, members));
    *writer = (GltfWriter){0};
    return json;
}

Bytes writer_glb(GltfWriter *writer, const char *members) {
    Bytes binary;
    Bytes json = writer_gltf(writer, members, NULL, &binary);
    return write_glb(json, binary);
}

Bytes write_glb(Bytes json, Bytes binary) {
    uint32_t json_size = (uint32_t)(json.size + 3) / 4 * 4;
    Buffer glb = {0};
    buffer_append(
        &glb, (uint32_t[]){0x46546c67, 2, 28 + json_size + (uint32_t)binary.size, json_size, 0x4e4f534a}, 20);
    buffer_append(&glb, json.data, json.size);
    pad(&glb, ' ');
    buffer_append(&glb, (uint32_t[]){(uint32_t)binary.size, 0x004e4942}, 8);
    buffer_append(&glb, binary.data, binary.size);
    return keep_buffer(&glb);
}

Bytes write_zip(const NamedFile *files, bool compressed) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(memory);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    for (; files->path; files++) {
        zip_int64_t index = zip_file_add(zip, files->path,
                                         zip_source_buffer(zip, files->bytes.data, files->bytes.size, 0), 0);
        zip_set_file_compression(zip, (zip_uint64_t)index, compressed ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 0);
    }
    zip_close(zip);
    zip_stat_t status;
    zip_source_stat(memory, &status);
    uint8_t *data = arena_alloc(&kept, status.size, 1);
    zip_source_open(memory);
    zip_source_read(memory, data, status.size);
    zip_source_close(memory);
    zip_source_free(memory);
    return (Bytes){data, status.size};
}

Bytes write_form(const NamedFile *files) {
    const char *boundary = "--------------------------d74496d66958873e";
    Buffer body = {0};
    for (; files->path; files++) {
        buffer_printf(&body,
                      "%s\r\nContent-Disposition: form-data; name=\"file\"; filename=\"%s\"\r\n"
                      "Content-Type: application/octet-stream\r\n\r\n",
                      boundary, files->path);
        buffer_append(&body, files->bytes.data, files->bytes.size);
        buffer_append_text(&body, "\r\n");
    }
    buffer_printf(&body, "%s--\r\n", boundary);
    return keep_buffer(&body);
}

Bytes write_gzip(Bytes bytes) {
    z_stream stream = {.next_in = bytes.data, .avail_in = (uInt)bytes.size};
    deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    stream.avail_out = (uInt)deflateBound(&stream, bytes.size);
    uint8_t *data = stream.next_out = arena_alloc(&kept, stream.avail_out, 1);
    deflate(&stream, Z_FINISH);
    deflateEnd(&stream);
    return (Bytes){data, stream.total_out};
}

Bytes write_encoded(Bytes text, const char *encoding) {
    iconv_t converter = iconv_open(encoding, "UTF-8");
    size_t room = 4 * text.size + 4;
    char *start = arena_alloc(&kept, room, 1);
    char *end = start;
    iconv(converter, &(char *){(char *)text.data}, &text.size, &end, &room);
    assert(text.size == 0);
    iconv_close(converter);
    return (Bytes){(uint8_t *)start, (size_t)(end - start)};
}

const char *write_base64(Bytes bytes) {
    char *text = arena_alloc(&kept, BASE64_ENCODE_RAW_LENGTH(bytes.size) + 1, 1);
    base64_encode_raw(text, bytes.size, bytes.data);
    return text;
}

static uint8_t *fill(size_t count, Color color) {
    Color *pixels = ARENA_NEW(&kept, Color, count);
    for (size_t i = 0; i < count; i++)
        pixels[i] = color;
    return (uint8_t *)pixels;
}

Bytes write_png(uint32_t width, uint32_t height, Color color) {
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *data = arena_alloc(&kept, size, 1);
    png_image_write_to_memory(&image, data, &size, 0, fill(width * height, color), 0, NULL);
    return (Bytes){data, size};
}

Bytes write_jpeg(uint32_t width, uint32_t height, Color color) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&jpeg);
    uint8_t *data = NULL;
    unsigned long size = 0;
    jpeg_mem_dest(&jpeg, &data, &size);
    jpeg.image_width = width;
    jpeg.image_height = height;
    jpeg.input_components = 4;
    jpeg.in_color_space = JCS_EXT_RGBA;
    jpeg_set_defaults(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    for (JSAMPROW row = fill(width, color); jpeg.next_scanline < height;)
        jpeg_write_scanlines(&jpeg, &row, 1);
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return keep_buffer(&(Buffer){.bytes = (char *)data, .size = size});
}

Bytes write_webp(uint32_t width, uint32_t height, Color color) {
    uint8_t *data = NULL;
    size_t size =
        WebPEncodeLosslessRGBA(fill(width * height, color), (int)width, (int)height, 4 * (int)width, &data);
    Bytes bytes = keep(data, size);
    WebPFree(data);
    return bytes;
}
