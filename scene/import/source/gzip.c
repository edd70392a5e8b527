/* Expanding gzip files, which state no size that can be trusted. */
#define ZLIB_CONST
#include <limits.h>
#include <strings.h>
#include <zlib.h>

#include "scene/base/buffer.h"
#include "scene/import/format.h"
#include "scene/import/source/path.h"
#include "scene/import/source/source.h"

enum {
    STEP_SIZE = 1 << 16,
    /* What is not a model by now is not worth expanding further. */
    TRIAL_SIZE = 64 << 20,
    GZIP_WINDOW = MAX_WBITS + 16
};

static bool is_worth_expanding(const Buffer *contents, const char *path) {
    Bytes head = {(uint8_t *)contents->bytes, contents->size};
    return format_detect(head, path)->kind != FORMAT_UNKNOWN;
}

static bool expand(Source *source, z_stream *stream, const SourceFile *file, Buffer *contents, Error *error) {
    bool tried = false;
    for (Bytes rest = file->bytes;;) {
        uint8_t step[STEP_SIZE];
        stream->next_in = rest.data;
        stream->avail_in = (uInt)MIN(rest.size, UINT_MAX);
        stream->next_out = step;
        stream->avail_out = sizeof step;
        int result = inflate(stream, Z_NO_FLUSH);
        if (result != Z_OK && result != Z_STREAM_END)
            return error_set(error, ERROR_MALFORMED_MODEL, "the gzip stream is %s",
                             result == Z_BUF_ERROR ? "truncated" : "damaged");
        if (!source_charge(source, sizeof step - stream->avail_out, error))
            return false;
        buffer_append(contents, step, sizeof step - stream->avail_out);
        rest = bytes_from(rest, (size_t)(stream->next_in - rest.data));
        if (result == Z_STREAM_END && !bytes_start_with(rest, BYTES("\x1f\x8b")))
            return true;
        if (result == Z_STREAM_END) /* another member follows */
            inflateReset(stream);
        if (!tried && contents->size > TRIAL_SIZE && !(tried = is_worth_expanding(contents, file->path)))
            return true;
    }
}

bool source_gunzip(Source *source, SourceFile *file, Error *error) {
    if (strcasecmp(path_extension(file->path), "gz") == 0)
        file->path = arena_printf(source_arena(source), "%.*s", (int)strlen(file->path) - 3, file->path);
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return error_set(error, ERROR_IO, "zlib cannot start");
    Buffer contents = {0};
    bool ok = expand(source, &stream, file, &contents, error);
    inflateEnd(&stream);
    source_adopt(source, contents.bytes);
    file->bytes = (Bytes){(uint8_t *)contents.bytes, contents.size};
    return ok;
}
