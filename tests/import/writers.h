/* Writes the files that the importers read, for tests and for the fuzzers' seeds. JSON and XML are given with
 * ' in place of ". All that is returned lasts until writers_release. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/color.h"
#include "scene/import/gltf/accessor.h"

void writers_release(void);

const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Turns ' into ". */
Bytes quoted(const char *text);
Bytes keep_buffer(Buffer *buffer);

/* Collects binary data, views and accessors. A zeroed one is empty. */
typedef struct GltfWriter {
    Buffer binary, views, accessors;
    int view_count, accessor_count;
} GltfWriter;

/* `more` is further members, each after a comma. These return the new item's index. */
int writer_view(GltfWriter *writer, const void *data, size_t size, const char *more);
int writer_accessor(GltfWriter *writer, ComponentType type, const char *shape, size_t count,
                    const char *more);
/* An accessor with a view of its own. */
int writer_array(GltfWriter *writer, ComponentType type, const char *shape, size_t count, const void *data,
                 size_t size);
#define WRITER_FLOATS(writer, shape, count, ...)                                                             \
    writer_array(writer, COMPONENT_FLOAT, shape, count, (float[]){__VA_ARGS__},                              \
                 sizeof((float[]){__VA_ARGS__}))
/* The positions (0, 0, 0), (1, 0, 0) and (0, 1, 0). */
int writer_triangle(GltfWriter *writer);

/* Each empties the writer. `members` are the document's others, such as its nodes. */
Bytes writer_glb(GltfWriter *writer, const char *members);
/* With its buffer at `uri`, and returned in `binary`; or, when both are NULL, in a data URI. */
Bytes writer_gltf(GltfWriter *writer, const char *members, const char *uri, Bytes *binary);

/* A NULL path ends a list. */
typedef struct NamedFile {
    const char *path;
    Bytes bytes;
} NamedFile;

#define FILES(...) ((const NamedFile[]){__VA_ARGS__, {0}})

Bytes write_glb(Bytes json, Bytes binary);
Bytes write_zip(const NamedFile *files, bool compressed);
Bytes write_form(const NamedFile *files);
Bytes write_gzip(Bytes bytes);
/* By its iconv name, from UTF-8. */
Bytes write_encoded(Bytes text, const char *encoding);
const char *write_base64(Bytes bytes);

/* Pictures of one colour. */
Bytes write_png(uint32_t width, uint32_t height, Color color);
Bytes write_jpeg(uint32_t width, uint32_t height, Color color);
Bytes write_webp(uint32_t width, uint32_t height, Color color);
