/* Assimp's meshes. */
#include "scene/import/assimp/convert.h"
#include "scene/import/assimp/polygon.h"

static const Color *convert_colors(const struct aiMesh *given, FormatKind kind, Arena *arena) {
    if (!given->mColors[0])
        return NULL;

    Color *colors = ARENA_NEW(arena, Color, given->mNumVertices);
    bool all_black = true;
    for (unsigned i = 0; i < given->mNumVertices; i++) {
        struct aiColor4D color = given->mColors[0][i];
        bool unset = kind == FORMAT_STL && color.a == 0;
        colors[i] = unset ? color_unpainted()
                          : (Color){color_level(color.r), color_level(color.g), color_level(color.b), 255};
        all_black &= colors[i].r + colors[i].g + colors[i].b == 0;
    }
    return all_black ? NULL : colors; /* a channel that was never painted */
}

static const float *convert_uvs(const struct aiMesh *given, uint32_t set, Arena *arena) {
    set = set < AI_MAX_NUMBER_OF_TEXTURECOORDS && given->mTextureCoords[set] ? set : 0;
    if (!given->mTextureCoords[set])
        return NULL;
    float *uvs = ARENA_NEW(arena, float, 2 * (size_t)given->mNumVertices);
    for (size_t i = 0; i < given->mNumVertices; i++) {
        uvs[2 * i] = given->mTextureCoords[set][i].x;
        uvs[2 * i + 1] = 1 - given->mTextureCoords[set][i].y;
    }
    return uvs;
}

static bool has_sound_faces(const struct aiMesh *given) {
    bool sound = given->mVertices || given->mNumVertices == 0;
    for (unsigned face = 0; face < given->mNumFaces; face++)
        for (unsigned i = 0; i < given->mFaces[face].mNumIndices; i++)
            sound &= given->mFaces[face].mIndices[i] < given->mNumVertices;
    return sound;
}

/* How many indices a face adds to a list of that topology. */
static size_t indices_of(const struct aiFace *face, Topology topology) {
    if (topology == TOPOLOGY_TRIANGLES)
        return face->mNumIndices < 3 ? 0 : 3 * ((size_t)face->mNumIndices - 2);
    return face->mNumIndices == topology_corners(topology) ? face->mNumIndices : 0;
}

static void list_faces(const struct aiMesh *given, DraftMesh *mesh, Arena *arena) {
    for (unsigned i = 0; i < given->mNumFaces; i++)
        mesh->index_count += indices_of(&given->mFaces[i], mesh->topology);
    uint32_t *next = ARENA_NEW(arena, uint32_t, mesh->index_count);
    bool is_cloud = given->mNumFaces == 0 && mesh->topology == TOPOLOGY_POINTS;
    mesh->indices = is_cloud ? NULL : next;
    for (unsigned i = 0; i < given->mNumFaces; i++) {
        const struct aiFace *face = &given->mFaces[i];
        size_t count = indices_of(face, mesh->topology);
        if (count > 3)
            polygon_triangulate(mesh->positions, face->mIndices, face->mNumIndices, next);
        else if (count > 0)
            memcpy(next, face->mIndices, count * sizeof *next);
        next += count;
    }
}

static void paint_faces(const struct aiMesh *given, const Color *face_colors, DraftMesh *mesh, Arena *arena) {
    Color *colors = ARENA_NEW(arena, Color, mesh->index_count);
    for (size_t face = 0, corner = 0; face < given->mNumFaces; face++)
        for (size_t i = indices_of(&given->mFaces[face], mesh->topology); i > 0; i--)
            colors[corner++] = face_colors[face];
    *mesh = paint_corners(mesh, colors, arena);
}

static void add_parts(const Input *input, const struct aiMesh *given, DraftMesh vertices, Material material,
                      Parts *parts) {
    Draft *draft = input->reader->draft;
    /* Some writers give all vertices one colour, and the faces the true ones. */
    bool plain = !vertices.colors || colors_are_alike(vertices.colors, vertices.vertex_count);
    bool by_face =
        plain && !vertices.uvs && given->mNumFaces > 0 && input->face_colors.count == given->mNumFaces;
    if ((by_face || vertices.colors) && material.color[0] == material_default().color[0])
        material.color[0] = material.color[1] = material.color[2] = 1;
    for (vertices.topology = TOPOLOGY_TRIANGLES; vertices.topology <= TOPOLOGY_POINTS; vertices.topology++) {
        Arena arena = {0};
        DraftMesh mesh = vertices;
        list_faces(given, &mesh, &arena);
        if (by_face)
            paint_faces(given, input->face_colors.items, &mesh, &arena);
        if (draft_mesh_primitives(&mesh) > 0)
            parts->placements[parts->count++] = (DraftPlacement){
                .mesh = draft_add_mesh(draft, &mesh), .material = draft_add_material(draft, &material)};
        arena_free(&arena);
    }
}

bool convert_mesh(Conversion *conversion, const struct aiMesh *given, Parts *parts) {
    const struct aiScene *scene = conversion->scene;
    const Input *input = conversion->input;
    Material material = material_default();
    uint32_t uv_set = 0;
    parts->is_converted = true;
    if (!has_sound_faces(given))
        return READER_FAIL(input->reader, "a face has an index past its mesh's last vertex");
    if (given->mMaterialIndex < scene->mNumMaterials &&
        !convert_material(conversion, scene->mMaterials[given->mMaterialIndex], &material, &uv_set))
        return false;
    Arena arena = {0};
    /* STL has only the normals of its facets, which would make curved surfaces look faceted. */
    DraftMesh mesh = {.vertex_count = given->mNumVertices,
                      .positions = (const float *)given->mVertices,
                      .normals = input->kind == FORMAT_STL ? NULL : (const float *)given->mNormals,
                      .uvs = material.texture == NO_INDEX ? NULL : convert_uvs(given, uv_set, &arena),
                      .colors = convert_colors(given, input->kind, &arena)};
    if (material.texture != NO_INDEX && !mesh.uvs) {
        draft_warn(input->reader->draft, "a mesh without texture coordinates is shown without its texture");
        material = material_default();
    }
    add_parts(input, given, mesh, material, parts);
    arena_free(&arena);
    return true;
}
