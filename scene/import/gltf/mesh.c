#include "scene/import/gltf/mesh.h"

#include "scene/import/gltf/material.h"
#include "scene/import/gltf/properties.h"

static bool read_colors(Primitive *primitive) {
    const Accessor *found = NULL;
    if (!primitive_attribute(primitive, "COLOR_0", 3, &found))
        return false;
    if (!found)
        return true;
    Accessor accessor = *found;
    accessor.normalized = true; /* as it must be, though some writers forget to say so */
    Color *colors = ARENA_NEW(&primitive->arena, Color, primitive->mesh.vertex_count);
    for (uint32_t vertex = 0; vertex < primitive->mesh.vertex_count; vertex++) {
        double light[4] = {[3] = 1};
        accessor_read(&accessor, primitive->elements[vertex], light, 4);
        colors[vertex] = (Color){color_from_linear((float)light[0]), color_from_linear((float)light[1]),
                                 color_from_linear((float)light[2]), color_level(light[3])};
    }
    primitive->mesh.colors = colors;
    return true;
}

static bool read_uvs(Primitive *primitive, const GltfMaterial *material) {
    float *uvs = NULL;
    if (!primitive_floats(primitive, arena_printf(&primitive->arena, "TEXCOORD_%u", material->uv_set), 2,
                          &uvs))
        return false;
    for (size_t i = 0; uvs && i < 2 * (size_t)primitive->mesh.vertex_count; i += 2) {
        Vec3 uv = affine_point(&material->uv_transform, vec3(uvs[i], uvs[i + 1], 0));
        uvs[i] = (float)uv.x;
        uvs[i + 1] = (float)uv.y;
    }
    primitive->mesh.uvs = uvs;
    return true;
}

/* Reads the attributes that give a primitive its colour, and returns its material's handle. */
static bool read_surface(Primitive *primitive, uint32_t *handle) {
    Draft *draft = primitive->gltf->reader->draft;
    if (!read_colors(primitive))
        return false;
    Material material = primitive->mesh.colors ? material_white() : material_default();
    if (json_member(primitive->json, "material")) {
        const GltfMaterial *given = gltf_material(primitive->gltf, json_index(primitive->json, "material"));
        if (!given || (given->material.texture != NO_INDEX && !read_uvs(primitive, given)))
            return false;
        material = given->material;
    }
    if (material.texture != NO_INDEX && !primitive->mesh.uvs) {
        draft_warn(draft, "a mesh without texture coordinates is shown without its texture");
        material.texture = NO_INDEX;
    }
    *handle = draft_add_material(draft, &material);
    return true;
}

static bool add_part(Primitive *primitive, const Pose *pose, GltfMesh *mesh) {
    const Reader *reader = primitive->gltf->reader;
    float *positions = NULL;
    float *normals = NULL;
    DraftPlacement *part = &mesh->parts[mesh->part_count++];
    if (!primitive_floats(primitive, "POSITION", 3, &positions) ||
        !primitive_floats(primitive, "NORMAL", 3, &normals) ||
        !pose_apply(pose, primitive, positions, normals) || !read_surface(primitive, &part->material))
        return false;
    primitive->mesh.positions = positions;
    primitive->mesh.normals = normals;
    part->mesh = draft_add_mesh(reader->draft, &primitive->mesh);
    return draft_ok(reader->draft, reader->error);
}

static GltfMesh *read_mesh(Gltf *gltf, uint32_t index, const cJSON *json, const Pose *pose) {
    const cJSON *primitives = json_member(json, "primitives");
    if (!cJSON_IsArray(primitives)) {
        error_set(gltf->reader->error, ERROR_MALFORMED_MODEL, "mesh %u has no list of primitives", index);
        return NULL;
    }
    GltfMesh *mesh = ARENA_NEW(&gltf->arena, GltfMesh, 1);
    mesh->name = json_text(json, "name");
    mesh->properties = properties_from_extras(json_member(json, "extras"), &gltf->arena);
    mesh->parts = ARENA_NEW(&gltf->arena, DraftPlacement, (size_t)cJSON_GetArraySize(primitives));
    for (const cJSON *item = primitives->child; item; item = item->next) {
        Primitive primitive;
        bool ok = primitive_open(gltf, item, &primitive) &&
                  (primitive.mesh.index_count == 0 || add_part(&primitive, pose, mesh));
        primitive_close(&primitive);
        if (!ok)
            return NULL;
    }
    return mesh;
}

const GltfMesh *gltf_mesh(Gltf *gltf, uint32_t index, Pose pose) {
    const cJSON *json = gltf_item(gltf, GLTF_MESHES, index);
    if (!json)
        return NULL;
    bool posed = pose.weights || pose.joints;
    void **decoded = &gltf->decoded[GLTF_MESHES][index];
    if (*decoded && !posed)
        return *decoded;
    pose.weights = pose.weights ? pose.weights : json_member(json, "weights");
    GltfMesh *mesh = read_mesh(gltf, index, json, &pose);
    if (!posed)
        *decoded = mesh;
    return mesh;
}
