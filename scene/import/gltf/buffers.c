#include "scene/import/gltf/buffers.h"

#include <meshoptimizer.h>
#include <strings.h>

#include "scene/import/text.h"

enum {
    MESHOPT_MAX_STRIDE = 256,
    /* The codecs spend at least a byte on this many, so a larger claim is damage. */
    MESHOPT_MAX_RATIO = 1024
};

bool gltf_read_uri(Gltf *gltf, const char *uri, SourceFile *file) {
    const Reader *reader = gltf->reader;
    const char *plain = strchr(uri, '%') ? text_unescape_uri(uri, &gltf->arena) : uri;
    if (strncasecmp(uri, "data:", 5) == 0) {
        const char *start = strstr(plain, ";base64,");
        file->path = "in a data URI";
        return (start && text_decode_base64(start + 8, &gltf->arena, &file->bytes)) ||
               READER_FAIL(reader, "a data URI is not valid base64");
    }
    return (plain != uri && source_read(reader->source, gltf->path, uri, file, &(Error){0})) ||
           source_read(reader->source, gltf->path, plain, file, reader->error);
}

static bool load_buffer(Gltf *gltf, uint32_t index, const cJSON *json, SourceFile *file) {
    const Reader *reader = gltf->reader;
    const char *uri = json_text(json, "uri");
    *file = (SourceFile){"in the GLB", gltf->binary};
    if (!uri && (index > 0 || !gltf->binary.data))
        return READER_FAIL(reader, "buffer %u has no uri, and no BIN chunk stands for it", index);
    if (uri && !gltf_read_uri(gltf, uri, file))
        return error_set(reader->error, reader->error->code, "buffer %u cannot be read: %s", index,
                         reader->error->detail);
    return true;
}

/* The bytes that a buffer view, or its meshopt extension, points at. */
static bool slice_buffer(Gltf *gltf, uint32_t view, const cJSON *json, Bytes *bytes) {
    uint32_t index = json_index(json, "buffer");
    const cJSON *buffer = gltf_item(gltf, GLTF_BUFFERS, index);
    if (!buffer)
        return false;
    SourceFile *file = gltf->decoded[GLTF_BUFFERS][index];
    if (!file && !load_buffer(gltf, index, buffer, file = ARENA_NEW(&gltf->arena, SourceFile, 1)))
        return false;
    gltf->decoded[GLTF_BUFFERS][index] = file;
    size_t size = json_size(json, "byteLength");
    *bytes = bytes_slice(file->bytes, json_size(json, "byteOffset"), size);
    if (bytes->size == size)
        return true;
    if (file->bytes.size < json_size(buffer, "byteLength"))
        return READER_FAIL(gltf->reader, "the buffer %s is truncated: it has %zu of its %zu bytes",
                           file->path, file->bytes.size, json_size(buffer, "byteLength"));
    return READER_FAIL(gltf->reader, "buffer view %u reaches past the end of buffer %u", view, index);
}

/* meshoptimizer asserts on sizes that its codecs and filters do not take, so they are checked here. */
static bool decode_meshopt(const cJSON *json, Bytes packed, void *data, size_t count, size_t stride) {
    bool index_sized = stride == 2 || stride == 4;
    if (json_text_is(json, "mode", "TRIANGLES"))
        return index_sized && count % 3 == 0 &&
               meshopt_decodeIndexBuffer(data, count, stride, packed.data, packed.size) == 0;
    if (json_text_is(json, "mode", "INDICES"))
        return index_sized && meshopt_decodeIndexSequence(data, count, stride, packed.data, packed.size) == 0;
    if (stride % 4 != 0 || meshopt_decodeVertexBuffer(data, count, stride, packed.data, packed.size) != 0)
        return false;
    if (json_text_is(json, "filter", "OCTAHEDRAL") && stride <= 8)
        meshopt_decodeFilterOct(data, count, stride);
    else if (json_text_is(json, "filter", "QUATERNION") && stride == 8)
        meshopt_decodeFilterQuat(data, count, stride);
    else if (json_text_is(json, "filter", "EXPONENTIAL"))
        meshopt_decodeFilterExp(data, count, stride);
    else
        return !json_text(json, "filter") || json_text_is(json, "filter", "NONE");
    return true;
}

static bool expand_view(Gltf *gltf, uint32_t index, const cJSON *meshopt, Bytes *bytes) {
    size_t count = json_size(meshopt, "count");
    size_t stride = json_size(meshopt, "byteStride");
    Bytes packed;
    if (!slice_buffer(gltf, index, meshopt, &packed))
        return false;
    if (stride > 0 && stride <= MESHOPT_MAX_STRIDE) {
        if (!source_charge(gltf->reader->source, count * stride, gltf->reader->error))
            return false;
        void *data = count * stride / MESHOPT_MAX_RATIO <= packed.size
                         ? arena_alloc(&gltf->arena, count, stride)
                         : NULL;
        *bytes = (Bytes){data, count * stride};
        if (data && decode_meshopt(meshopt, packed, data, count, stride))
            return true;
    }
    return READER_FAIL(gltf->reader, "the meshopt data of buffer view %u is damaged", index);
}

const GltfView *gltf_view(Gltf *gltf, uint32_t index) {
    const cJSON *json = gltf_item(gltf, GLTF_VIEWS, index);
    if (!json)
        return NULL;
    void **decoded = &gltf->decoded[GLTF_VIEWS][index];
    if (!*decoded) {
        GltfView view = {.stride = json_size(json, "byteStride")};
        const cJSON *meshopt = json_extension(json, "EXT_meshopt_compression");
        if (meshopt ? expand_view(gltf, index, meshopt, &view.bytes)
                    : slice_buffer(gltf, index, json, &view.bytes))
            *decoded = arena_copy(&gltf->arena, &view, sizeof view);
    }
    return *decoded;
}
