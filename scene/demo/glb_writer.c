/* The JSON is printed as text rather than built as a tree, and vertex data goes from the draft straight to
 * the file, so that a plant of 200,000 nodes takes little memory. */
#include "scene/demo/glb_writer.h"

#include <cJSON.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/buffer.h"
#include "scene/demo/glb_plan.h"

/* glTF's own numbers. */
enum {
    GLB_MAGIC = 0x46546C67,
    CHUNK_JSON = 0x4E4F534A,
    CHUNK_BINARY = 0x004E4942,
    COMPONENT_UINT = 5125,
    COMPONENT_FLOAT = 5126,
    TARGET_VERTICES = 34962,
    TARGET_INDICES = 34963,
    FILTER_NEAREST = 9728,
    FILTER_LINEAR = 9729
};

/* The top-level arrays. */
typedef enum Table {
    TABLE_NODES,
    TABLE_MESHES,
    TABLE_MATERIALS,
    TABLE_TEXTURES,
    TABLE_SAMPLERS,
    TABLE_IMAGES,
    TABLE_ACCESSORS,
    TABLE_VIEWS,
    TABLE_BUFFERS,
    TABLE_EXTENSIONS,
    TABLE_COUNT
} Table;

static const char *const TABLE_NAMES[TABLE_COUNT] = {"nodes",    "meshes",        "materials", "textures",
                                                     "samplers", "images",        "accessors", "bufferViews",
                                                     "buffers",  "extensionsUsed"};

typedef struct Span {
    const void *bytes;
    size_t size;
} Span;

typedef struct Writer {
    const Draft *draft;
    GlbPlan plan;
    Buffer tables[TABLE_COUNT]; /* the elements of each, with commas between */
    uint32_t counts[TABLE_COUNT];
    ARRAY(Span) spans; /* of the binary chunk */
    size_t binary_size;
} Writer;

static size_t padded(size_t size) {
    return (size + 3) & ~(size_t)3;
}

/* Returns the text to print the new element to. */
static Buffer *next_element(Writer *writer, Table table) {
    if (writer->counts[table]++ > 0)
        buffer_append_text(&writer->tables[table], ",");
    return &writer->tables[table];
}

/* With just the digits that give the same double back. */
static void print_number(Buffer *json, double value) {
    char text[32];
    if (value == 0 || value == 1) {
        buffer_append_text(json, value == 0 ? "0" : "1");
        return;
    }
    (void)snprintf(text, sizeof text, "%.15g", value);
    if (strtod(text, NULL) != value)
        (void)snprintf(text, sizeof text, "%.17g", value);
    buffer_append_text(json, text);
}

static void print_vector(Buffer *json, Vec3 vector) {
    for (int i = 0; i < 3; i++) {
        buffer_append_text(json, i ? "," : "");
        print_number(json, vector.at[i]);
    }
}

static void print_string(Buffer *json, const char *text) {
    cJSON string = {.type = cJSON_String, .valuestring = (char *)text};
    char *printed = cJSON_PrintUnformatted(&string);
    buffer_append_text(json, printed ? printed : "\"\"");
    cJSON_free(printed);
}

/* `target` is 0 for an image. */
static uint32_t add_view(Writer *writer, Span span, int target) {
    Buffer *json = next_element(writer, TABLE_VIEWS);
    buffer_printf(json, "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu", writer->binary_size,
                  span.size);
    if (target)
        buffer_printf(json, ",\"target\":%d", target);
    buffer_append_text(json, "}");
    ARRAY_PUSH(writer->spans, span);
    writer->binary_size += padded(span.size);
    return writer->counts[TABLE_VIEWS] - 1;
}

/* One value an element means indices, and more mean floats. `bounds` may be NULL. */
static uint32_t add_accessor(Writer *writer, const void *values, size_t count, size_t width,
                             const Box *bounds) {
    static const char *const types[] = {"", "SCALAR", "VEC2", "VEC3", "VEC4"};
    uint32_t view =
        add_view(writer, (Span){values, count * width * 4}, width == 1 ? TARGET_INDICES : TARGET_VERTICES);
    Buffer *json = next_element(writer, TABLE_ACCESSORS);
    buffer_printf(json, "{\"bufferView\":%u,\"componentType\":%d,\"count\":%zu,\"type\":\"%s\"", view,
                  width == 1 ? COMPONENT_UINT : COMPONENT_FLOAT, count, types[width]);
    if (bounds) {
        buffer_append_text(json, ",\"min\":[");
        print_vector(json, bounds->min);
        buffer_append_text(json, "],\"max\":[");
        print_vector(json, bounds->max);
        buffer_append_text(json, "]");
    }
    buffer_append_text(json, "}");
    return writer->counts[TABLE_ACCESSORS] - 1;
}

static const float *linear_colors(Arena *arena, const Color *colors, size_t count) {
    float *linear = ARENA_NEW(arena, float, count * 4);
    for (size_t i = 0; i < count; i++) {
        linear[i * 4] = color_to_linear(colors[i].r);
        linear[i * 4 + 1] = color_to_linear(colors[i].g);
        linear[i * 4 + 2] = color_to_linear(colors[i].b);
        linear[i * 4 + 3] = (float)colors[i].a / 255;
    }
    return linear;
}

/* Returns the members of a primitive that shows it. */
static const char *add_geometry(Writer *writer, const DraftMesh *mesh) {
    static const int modes[] = {[TOPOLOGY_TRIANGLES] = 4, [TOPOLOGY_LINES] = 1, [TOPOLOGY_POINTS] = 0};
    Arena *arena = &writer->plan.arena;
    size_t count = mesh->vertex_count;
    Box bounds = box_empty();
    for (size_t i = 0; i < count; i++)
        bounds = box_add_point(bounds, vec3_from_floats(&mesh->positions[i * 3]));
    Buffer json = {0};
    buffer_printf(&json, "\"attributes\":{\"POSITION\":%u",
                  add_accessor(writer, mesh->positions, count, 3, &bounds));
    if (mesh->normals)
        buffer_printf(&json, ",\"NORMAL\":%u", add_accessor(writer, mesh->normals, count, 3, NULL));
    if (mesh->uvs)
        buffer_printf(&json, ",\"TEXCOORD_0\":%u", add_accessor(writer, mesh->uvs, count, 2, NULL));
    if (mesh->colors)
        buffer_printf(&json, ",\"COLOR_0\":%u",
                      add_accessor(writer, linear_colors(arena, mesh->colors, count), count, 4, NULL));
    buffer_printf(&json, "},\"mode\":%d", modes[mesh->topology]);
    if (mesh->indices)
        buffer_printf(&json, ",\"indices\":%u",
                      add_accessor(writer, mesh->indices, mesh->index_count, 1, NULL));
    const char *members = arena_copy(arena, json.bytes, json.size + 1);
    buffer_free(&json);
    return members;
}

static void add_meshes(Writer *writer) {
    GlbPlan *plan = &writer->plan;
    const char **members = ARENA_NEW(&plan->arena, const char *, plan->geometries.count + 1);
    for (size_t i = 0; i < plan->geometries.count; i++)
        members[i] = add_geometry(writer, &plan->geometries.items[i]);
    for (size_t i = 0; i < plan->meshes.count; i++) {
        Buffer *json = next_element(writer, TABLE_MESHES);
        buffer_append_text(json, "{\"primitives\":[");
        for (size_t j = 0; j < plan->meshes.items[i].primitive_count; j++) {
            GlbPrimitive primitive = plan->primitives.items[plan->meshes.items[i].first_primitive + j];
            buffer_printf(json, "%s{%s", j ? "," : "", members[primitive.geometry]);
            if (primitive.material != NO_INDEX)
                buffer_printf(json, ",\"material\":%u", primitive.material);
            buffer_append_text(json, "}");
        }
        buffer_append_text(json, "]}");
    }
}

static bool add_image(Writer *writer, const DraftTexture *texture, Error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = texture->width,
                       .height = texture->height,
                       .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *bytes = arena_alloc(&writer->plan.arena, size, 1);
    if (!png_image_write_to_memory(&image, bytes, &size, 0, texture->pixels, 0, NULL))
        return error_set(error, ERROR_IO, "cannot encode a texture as PNG: %s", image.message);
    uint32_t view = add_view(writer, (Span){bytes, size}, 0);
    buffer_printf(next_element(writer, TABLE_IMAGES), "{\"bufferView\":%u,\"mimeType\":\"image/png\"}", view);
    return true;
}

static uint32_t add_texture(Writer *writer, const Material *material) {
    static const int wraps[] = {[WRAP_REPEAT] = 10497, [WRAP_CLAMP] = 33071, [WRAP_MIRROR] = 33648};
    uint32_t texture = writer->counts[TABLE_TEXTURES];
    buffer_printf(next_element(writer, TABLE_SAMPLERS), "{\"magFilter\":%d,\"wrapS\":%d,\"wrapT\":%d}",
                  material->nearest ? FILTER_NEAREST : FILTER_LINEAR, wraps[material->wrap[0]],
                  wraps[material->wrap[1]]);
    buffer_printf(next_element(writer, TABLE_TEXTURES), "{\"source\":%u,\"sampler\":%u}", material->texture,
                  texture);
    return texture;
}

static void add_material(Writer *writer, const Material *material) {
    const float *color = material->color;
    const float *emissive = material->emissive;
    Buffer *json = next_element(writer, TABLE_MATERIALS);
    buffer_printf(json,
                  "{\"pbrMetallicRoughness\":{\"baseColorFactor\":[%.9g,%.9g,%.9g,%.9g],"
                  "\"metallicFactor\":%.9g,\"roughnessFactor\":%.9g",
                  color[0], color[1], color[2], color[3], material->metallic, material->roughness);
    if (material->texture != NO_INDEX)
        buffer_printf(json, ",\"baseColorTexture\":{\"index\":%u}", add_texture(writer, material));
    buffer_printf(json, "},\"emissiveFactor\":[%.9g,%.9g,%.9g]", emissive[0], emissive[1], emissive[2]);
    if (material->alpha_mode == ALPHA_MASK)
        buffer_printf(json, ",\"alphaMode\":\"MASK\",\"alphaCutoff\":%.9g", material->alpha_cutoff);
    if (material->alpha_mode == ALPHA_BLEND)
        buffer_append_text(json, ",\"alphaMode\":\"BLEND\"");
    if (material->unlit)
        buffer_append_text(json, ",\"extensions\":{\"KHR_materials_unlit\":{}}");
    if (material->unlit && writer->counts[TABLE_EXTENSIONS] == 0)
        buffer_append_text(next_element(writer, TABLE_EXTENSIONS), "\"KHR_materials_unlit\"");
    buffer_append_text(json, "}");
}

static void print_transform(Buffer *json, const Affine *transform) {
    bool only_moves = true;
    for (int i = 0; i < 9; i++)
        only_moves &= transform->axis[i / 3].at[i % 3] == (i / 3 == i % 3);
    buffer_append_text(json, only_moves ? "\"translation\":[" : "\"matrix\":[");
    for (int i = 0; i < 3 && !only_moves; i++) {
        print_vector(json, transform->axis[i]);
        buffer_append_text(json, ",0,");
    }
    print_vector(json, transform->origin);
    buffer_append_text(json, only_moves ? "]" : ",1]");
}

/* The draft's root is glTF's scene, so every other node's number is one less in the file. */
static void print_children(Buffer *json, const GlbNode *nodes, uint32_t parent) {
    for (uint32_t child = nodes[parent].first_child; child != NO_INDEX; child = nodes[child].next_sibling)
        buffer_printf(json, "%s%u", child == nodes[parent].first_child ? "" : ",", child - 1);
}

static void add_node(Writer *writer, uint32_t index) {
    const DraftNodeDesc *node = &writer->draft->nodes.items[index];
    const GlbNode *planned = &writer->plan.nodes[index];
    Buffer *json = next_element(writer, TABLE_NODES);
    buffer_append_text(json, "{");
    print_transform(json, &planned->transform);
    if (node->name) {
        buffer_append_text(json, ",\"name\":");
        print_string(json, node->name);
    }
    if (planned->mesh != NO_INDEX)
        buffer_printf(json, ",\"mesh\":%u", planned->mesh);
    if (planned->first_child != NO_INDEX && index != DRAFT_ROOT) {
        buffer_append_text(json, ",\"children\":[");
        print_children(json, writer->plan.nodes, index);
        buffer_append_text(json, "]");
    }
    if (node->properties)
        buffer_printf(json, ",\"extras\":%s", node->properties);
    buffer_append_text(json, "}");
}

static bool fill_tables(Writer *writer, Error *error) {
    const Draft *draft = writer->draft;
    for (size_t i = 0; i < draft->textures.count; i++)
        if (!add_image(writer, &draft->textures.items[i], error))
            return false;
    for (size_t i = 0; i < draft->materials.count; i++)
        add_material(writer, &draft->materials.items[i]);
    add_meshes(writer);
    for (uint32_t i = DRAFT_ROOT + 1; i < draft->nodes.count; i++)
        add_node(writer, i);
    if (writer->plan.nodes[DRAFT_ROOT].mesh != NO_INDEX)
        add_node(writer, DRAFT_ROOT);
    if (writer->binary_size > 0)
        buffer_printf(next_element(writer, TABLE_BUFFERS), "{\"byteLength\":%zu}", writer->binary_size);
    return true;
}

/* Empties the tables as it goes. glTF allows no empty array. */
static Buffer print_document(Writer *writer) {
    const GlbNode *root = &writer->plan.nodes[DRAFT_ROOT];
    Buffer json = {0};
    buffer_append_text(
        &json, "{\"asset\":{\"version\":\"2.0\",\"generator\":\"partshot\"},\"scene\":0,\"scenes\":[{");
    if (writer->counts[TABLE_NODES] > 0) {
        buffer_append_text(&json, "\"nodes\":[");
        print_children(&json, writer->plan.nodes, DRAFT_ROOT);
        if (root->mesh != NO_INDEX)
            buffer_printf(&json, "%s%u", root->first_child == NO_INDEX ? "" : ",",
                          writer->counts[TABLE_NODES] - 1);
        buffer_append_text(&json, "]");
    }
    buffer_append_text(&json, "}]");
    for (int table = 0; table < TABLE_COUNT; table++) {
        if (writer->counts[table] > 0)
            buffer_printf(&json, ",\"%s\":[%s]", TABLE_NAMES[table], writer->tables[table].bytes);
        buffer_free(&writer->tables[table]);
    }
    buffer_append_text(&json, "}");
    buffer_append(&json, "   ", padded(json.size) - json.size);
    return json;
}

static bool write_bytes(FILE *file, const void *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

static bool write_chunks(const Writer *writer, const Buffer *json, uint32_t total, FILE *file) {
    uint32_t header[] = {GLB_MAGIC, 2, total, (uint32_t)json->size, CHUNK_JSON};
    uint32_t binary_header[] = {(uint32_t)writer->binary_size, CHUNK_BINARY};
    bool written = write_bytes(file, header, sizeof header) && write_bytes(file, json->bytes, json->size) &&
                   write_bytes(file, binary_header, writer->binary_size > 0 ? sizeof binary_header : 0);
    for (size_t i = 0; written && i < writer->spans.count; i++) {
        Span span = writer->spans.items[i];
        written = write_bytes(file, span.bytes, span.size) &&
                  write_bytes(file, "\0\0\0", padded(span.size) - span.size);
    }
    return written;
}

static bool write_file(const Writer *writer, const Buffer *json, const char *path, Error *error) {
    size_t total = 20 + json->size + (writer->binary_size > 0 ? 8 + writer->binary_size : 0);
    if (total > UINT32_MAX)
        return error_set(error, ERROR_LIMIT_EXCEEDED,
                         "the model takes %zu bytes, and a GLB file holds 4 GiB at most", total);
    FILE *file = fopen(path, "wbe");
    if (!file)
        return error_set_errno(error, "create", path);
    bool written = write_chunks(writer, json, (uint32_t)total, file) || error_set_errno(error, "write", path);
    if (fclose(file) != 0 && written)
        return error_set_errno(error, "write", path);
    return written;
}

bool glb_write(const Draft *draft, const char *path, Error *error) {
    if (!draft_ok(draft, error))
        return false;
    Writer writer = {.draft = draft, .plan = glb_plan_create(draft)};
    bool filled = fill_tables(&writer, error);
    Buffer json = print_document(&writer);
    bool written = filled && write_file(&writer, &json, path, error);
    buffer_free(&json);
    ARRAY_FREE(writer.spans);
    glb_plan_free(&writer.plan);
    return written;
}
