#include "scene/import/gltf/gltf.h"

#include "scene/import/gltf/extensions.h"
#include "scene/import/gltf/properties.h"

enum {
    GLB_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8
};

static const char *const list_keys[GLTF_LIST_COUNT] = {"accessors", "buffers",   "bufferViews", "cameras",
                                                       "images",    "materials", "meshes",      "samplers",
                                                       "scenes",    "skins",     "textures",    "lights"};

static bool refuse_version(Gltf *gltf, const char *version) {
    return error_set(gltf->reader->error, ERROR_UNSUPPORTED_FORMAT,
                     "it is glTF %.16s, and only glTF 2 is read; export it again as glTF 2.0, or upgrade it "
                     "with gltf-pipeline",
                     version);
}

static bool split_glb(Gltf *gltf, Bytes glb, Bytes *json) {
    if (glb.size < GLB_HEADER_SIZE)
        return READER_FAIL(gltf->reader, "it is truncated within its GLB header");
    if (bytes_uint32(glb, 4) > UINT8_MAX)
        return READER_FAIL(
            gltf->reader,
            "its GLB header is damaged, as when a file is handled as text; with curl, send it by -T, not -d");
    if (bytes_uint32(glb, 4) != 2)
        return refuse_version(gltf, arena_printf(&gltf->arena, "%u.0", bytes_uint32(glb, 4)));
    size_t stated = bytes_uint32(glb, 8);
    if (stated > glb.size)
        return READER_FAIL(gltf->reader,
                           "it is truncated: its header states %zu bytes, and there are only %zu", stated,
                           glb.size);
    *json = (Bytes){0};
    /* Some writers leave a header or padding out of the stated size, so a chunk may end past it. */
    for (size_t at = GLB_HEADER_SIZE; at + CHUNK_HEADER_SIZE <= stated;) {
        size_t size = bytes_uint32(glb, at);
        Bytes type = bytes_from(glb, at + 4);
        Bytes chunk = bytes_slice(glb, at + CHUNK_HEADER_SIZE, size);
        if (chunk.size < size)
            return READER_FAIL(gltf->reader,
                               "it is truncated: a chunk states %zu bytes, and there are only %zu", size,
                               chunk.size);
        if (!json->data && bytes_start_with(type, BYTES("JSON")))
            *json = chunk;
        else if (!gltf->binary.data && bytes_start_with(type, BYTES("BIN")))
            gltf->binary = chunk;
        at += CHUNK_HEADER_SIZE + size;
    }
    return json->data || READER_FAIL(gltf->reader, "the GLB has no JSON chunk");
}

static bool read_numbers(Gltf *gltf, const cJSON *node, const char *key, double *values, int count) {
    return !json_member(node, key) || json_numbers(node, key, values, count) ||
           READER_FAIL(gltf->reader, "the %s of node %zu is not %d numbers", key, gltf->nodes.count, count);
}

static bool read_transform(Gltf *gltf, const cJSON *json, GltfNode *node) {
    double matrix[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    double rotation[4] = {0, 0, 0, 1};
    Vec3 translation = vec3(0, 0, 0);
    Vec3 scale = vec3(1, 1, 1);
    if (!read_numbers(gltf, json, "matrix", matrix, 16) ||
        !read_numbers(gltf, json, "rotation", rotation, 4) ||
        !read_numbers(gltf, json, "translation", translation.at, 3) ||
        !read_numbers(gltf, json, "scale", scale.at, 3))
        return false;
    bool has_parts =
        json_member(json, "translation") || json_member(json, "rotation") || json_member(json, "scale");
    if (has_parts || json_member(json, "matrix")) {
        Affine map = json_member(json, "matrix") ? affine_from_matrix(matrix)
                                                 : affine_from_parts(translation, rotation, scale);
        node->transform = arena_copy(&gltf->arena, &map, sizeof map);
    }
    return true;
}

static void read_children(Gltf *gltf, const cJSON *list, GltfNode *node) {
    if (!cJSON_IsArray(list))
        return;
    uint32_t *children = ARENA_NEW(&gltf->arena, uint32_t, (size_t)cJSON_GetArraySize(list));
    for (const cJSON *child = list->child; child; child = child->next)
        children[node->child_count++] = json_as_index(child);
    node->children = children;
}

static bool take_node(void *context, cJSON *json) {
    Gltf *gltf = context;
    if (!cJSON_IsObject(json))
        return READER_FAIL(gltf->reader, "node %zu is not a JSON object", gltf->nodes.count);
    GltfNode node = {.mesh = json_index(json, "mesh")};
    if (!read_transform(gltf, json, &node))
        return false;
    const char *name = json_text(json, "name");
    node.name = name ? arena_copy(&gltf->arena, name, strlen(name) + 1) : NULL;
    node.properties = properties_from_extras(json_member(json, "extras"), &gltf->arena);
    read_children(gltf, json_member(json, "children"), &node);
    if (json_member(json, "extensions") || json_member(json, "camera") || json_member(json, "skin") ||
        json_member(json, "weights"))
        node.rest = cJSON_Duplicate(json, true);
    ARRAY_PUSH(gltf->nodes, node);
    return true;
}

static bool check_version(Gltf *gltf) {
    const cJSON *asset = json_member(gltf->root, "asset");
    const char *version = json_text(asset, "version");
    if (json_member(gltf->root, "geometricError"))
        return error_set(gltf->reader->error, ERROR_UNSUPPORTED_FORMAT,
                         "it is a 3D Tiles tileset, which is not read; give one of its GLB files");
    /* Version 1 keeps its items in objects, and need not state a version. */
    if (cJSON_IsObject(json_member(gltf->root, "meshes")) || cJSON_IsObject(json_member(gltf->root, "nodes")))
        return refuse_version(gltf, "1.0");
    if (!asset)
        return READER_FAIL(gltf->reader, "it lacks the \"asset\" that every glTF file has");
    return !version || *version == '2' || refuse_version(gltf, version);
}

static bool index_lists(Gltf *gltf) {
    for (int i = 0; i < GLTF_LIST_COUNT; i++) {
        const cJSON *owner =
            i == GLTF_LIGHTS ? json_extension(gltf->root, "KHR_lights_punctual") : gltf->root;
        const cJSON *array = json_member(owner, list_keys[i]);
        if (array && !cJSON_IsArray(array))
            return READER_FAIL(gltf->reader, "\"%s\" is not an array", list_keys[i]);
        gltf->lists[i] = json_list(array, &gltf->arena);
        gltf->decoded[i] = ARENA_NEW(&gltf->arena, void *, gltf->lists[i].count);
    }
    return !json_member(gltf->root, "nodes") || READER_FAIL(gltf->reader, "\"nodes\" is not an array");
}

Gltf *gltf_open(const Reader *reader, const SourceFile *file) {
    Gltf *gltf = memory_zeroed(1, sizeof *gltf);
    gltf->reader = reader;
    gltf->path = file->path;
    Bytes json = file->bytes;
    if (!bytes_start_with(json, BYTES("glTF")) || split_glb(gltf, file->bytes, &json))
        gltf->root = json_parse(json, &(JsonStream){"nodes", take_node, gltf}, reader->error);
    if (gltf->root && check_version(gltf) && extensions_check(reader, gltf->root) && index_lists(gltf))
        return gltf;
    gltf_close(gltf);
    return NULL;
}

void gltf_close(Gltf *gltf) {
    if (!gltf)
        return;
    for (size_t i = 0; i < gltf->nodes.count; i++)
        cJSON_Delete(gltf->nodes.items[i].rest);
    ARRAY_FREE(gltf->nodes);
    ARRAY_FREE(gltf->vertex_numbers);
    cJSON_Delete(gltf->root);
    arena_free(&gltf->arena);
    free(gltf);
}

static bool check_index(Gltf *gltf, const char *key, uint32_t index, size_t count) {
    if (index < count)
        return true;
    if (index >= JSON_BAD_INDEX)
        return READER_FAIL(gltf->reader, "an index into \"%s\" is missing, or is not a whole number from 0",
                           key);
    return READER_FAIL(gltf->reader, "it refers to %s[%u], and has only %zu of them", key, index, count);
}

const cJSON *gltf_item(Gltf *gltf, GltfList list, uint32_t index) {
    const JsonList *items = &gltf->lists[list];
    return check_index(gltf, list_keys[list], index, items->count) ? items->items[index] : NULL;
}

const GltfNode *gltf_node(Gltf *gltf, uint32_t index) {
    return check_index(gltf, "nodes", index, gltf->nodes.count) ? &gltf->nodes.items[index] : NULL;
}
