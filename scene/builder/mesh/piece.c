#include "scene/builder/mesh/piece.h"

#include <meshoptimizer.h>
#include <string.h>

#include "scene/builder/writer.h"

uint32_t *indices_compact(uint32_t *indices, size_t count, uint32_t *distinct) {
    uint32_t *numbers = memory_resize(NULL, count, sizeof *numbers);
    *distinct = (uint32_t)meshopt_generateVertexRemap(numbers, NULL, count, indices, count, sizeof *indices);
    uint32_t *originals = memory_resize(NULL, *distinct, sizeof *originals);
    for (size_t i = 0; i < count; i++) {
        originals[numbers[i]] = indices[i];
        indices[i] = numbers[i];
    }
    free(numbers);
    return originals;
}

static Vertex make_vertex(const Mesh *mesh, size_t corner) {
    const DraftMesh *source = mesh->desc.source;
    Vertex vertex = {.normal = mesh->normals[corner]};
    if (mesh->flags & PIECE_HAS_COLORS)
        vertex.color = source->colors[mesh_source_vertex(mesh, corner)];
    for (size_t i = 0; i < 2 && mesh->flags & PIECE_HAS_UVS; i++) {
        float value = source->uvs[2 * (size_t)mesh_source_vertex(mesh, corner) + i];
        vertex.uv[i] = isfinite(value) ? value : 0;
    }
    return vertex;
}

Piece piece_extract(const Mesh *mesh, const Cutting *cutting, uint32_t index) {
    Piece piece = {
        .mesh = mesh, .primitive_count = groups_size(&cutting->pieces, index), .bounds = box_empty()};
    const uint32_t *primitives = groups_members(&cutting->pieces, index);
    size_t corner_count = 3 * (size_t)piece.primitive_count;
    piece.vertices = memory_resize(NULL, corner_count, sizeof *piece.vertices);
    uint32_t *corners = memory_resize(NULL, corner_count, sizeof *corners);
    for (size_t i = 0; i < corner_count; i++) {
        size_t corner = 3 * (size_t)primitives[i / 3] + i % 3;
        piece.vertices[i] = make_vertex(mesh, corner);
        corners[i] = mesh->corners[corner];
    }
    uint32_t *mesh_points = indices_compact(corners, corner_count, &piece.point_count);
    for (size_t i = 0; i < corner_count; i++)
        piece.vertices[i].point = corners[i];
    piece.points = memory_resize(NULL, piece.point_count, sizeof *piece.points);
    piece.on_seam = memory_resize(NULL, piece.point_count, sizeof *piece.on_seam);
    for (uint32_t i = 0; i < piece.point_count; i++) {
        piece.points[i] = mesh->points[mesh_points[i]];
        piece.on_seam[i] = cutting->on_seam[mesh_points[i]];
        piece.bounds = box_add_point(piece.bounds, point_vector(piece.points[i]));
    }
    free(mesh_points);
    free(corners);
    return piece;
}

void piece_free(Piece *piece) {
    free(piece->points);
    free(piece->on_seam);
    free(piece->vertices);
}

/* A level with its equal vertices welded, as meshoptimizer takes it, and the meshlets that it gives. */
typedef struct Welded {
    size_t vertex_count, index_count, meshlet_count;
    Vertex *vertices;
    Point *positions;
    uint32_t *indices;
    struct meshopt_Meshlet *meshlets;
    uint32_t *meshlet_vertices;
    uint8_t *meshlet_corners;
} Welded;

static Welded weld(const Piece *piece, const Vertex *corners, size_t count, Arena *arena) {
    Welded welded = {.index_count = count, .indices = ARENA_NEW(arena, uint32_t, count)};
    welded.vertex_count =
        meshopt_generateVertexRemap(welded.indices, NULL, count, corners, count, sizeof *corners);
    welded.vertices = ARENA_NEW(arena, Vertex, welded.vertex_count);
    welded.positions = ARENA_NEW(arena, Point, welded.vertex_count);
    for (size_t i = 0; i < count; i++) {
        welded.vertices[welded.indices[i]] = corners[i];
        welded.positions[welded.indices[i]] = piece->points[corners[i].point];
    }
    return welded;
}

/* Returns false if triangles were left out, as happens when distances overflow a float. */
static bool grow_meshlets(Welded *level) {
    level->meshlet_count =
        meshopt_buildMeshlets(level->meshlets, level->meshlet_vertices, level->meshlet_corners,
                              level->indices, level->index_count, level->positions->at, level->vertex_count,
                              sizeof(Point), PATCH_MAX_VERTICES, PATCH_MAX_PRIMITIVES, 0);
    size_t triangles = 0;
    for (size_t i = 0; i < level->meshlet_count; i++)
        triangles += level->meshlets[i].triangle_count;
    return 3 * triangles == level->index_count;
}

static void find_meshlets(Welded *level, Topology topology, Arena *arena) {
    size_t most = meshopt_buildMeshletsBound(level->index_count, PATCH_MAX_VERTICES, PATCH_MAX_PRIMITIVES);
    level->meshlets = ARENA_NEW(arena, struct meshopt_Meshlet, most);
    level->meshlet_vertices = ARENA_NEW(arena, uint32_t, most * PATCH_MAX_VERTICES);
    level->meshlet_corners = ARENA_NEW(arena, uint8_t, most * PATCH_MAX_PRIMITIVES * 3);
    bool fits_one =
        level->vertex_count <= PATCH_MAX_VERTICES && level->index_count / 3 <= PATCH_MAX_PRIMITIVES;
    if (!fits_one && topology == TOPOLOGY_TRIANGLES && grow_meshlets(level))
        return;
    if (!fits_one)
        meshopt_spatialSortTriangles(level->indices, level->indices, level->index_count, level->positions->at,
                                     level->vertex_count, sizeof(Point));
    level->meshlet_count = meshopt_buildMeshletsScan(
        level->meshlets, level->meshlet_vertices, level->meshlet_corners, level->indices, level->index_count,
        level->vertex_count, PATCH_MAX_VERTICES, PATCH_MAX_PRIMITIVES);
}

static void pack_patch(const Welded *level, const struct meshopt_Meshlet *meshlet, PackedPiece *packed) {
    ScenePatch patch = {.vertex_count = (uint16_t)meshlet->vertex_count,
                        .primitive_count = (uint16_t)meshlet->triangle_count};
    size_t size = (pack_patch_size(packed->piece.flags, &patch) + 3) / 4 * 4;
    patch.offset = (uint32_t)(packed->geometry.size / 4);
    memset(buffer_extend(&packed->geometry, size), 0, size);
    /* The reader's view of the new bytes says where each array goes. */
    PatchData data =
        scene_patch_data(&(Scene){.geometry = (uint8_t *)packed->geometry.bytes}, &packed->piece, &patch);
    Box box = box_empty();
    for (size_t i = 0; i < patch.vertex_count; i++) {
        uint32_t index = level->meshlet_vertices[meshlet->vertex_offset + i];
        const Vertex *vertex = &level->vertices[index];
        for (size_t axis = 0; axis < 3; axis++)
            ((float *)data.x)[axis * patch.vertex_count + i] = level->positions[index].at[axis];
        memcpy((void *)&data.normals[i], &vertex->normal, sizeof vertex->normal);
        if (data.uvs)
            memcpy((void *)&data.uvs[i], vertex->uv, sizeof vertex->uv);
        if (data.colors)
            ((Color *)data.colors)[i] = vertex->color;
        box = box_add_point(box, point_vector(level->positions[index]));
    }
    for (size_t i = 0; i < 3 * (size_t)patch.primitive_count; i++)
        ((uint8_t *)data.corners[i % 3])[i / 3] = level->meshlet_corners[meshlet->triangle_offset + i];
    patch.extent = extent_around(box, vec3(0, 0, 0));
    ARRAY_PUSH(packed->patches, patch);
}

void piece_pack_level(const Piece *piece, const Vertex *corners, size_t primitives, float error,
                      PackedPiece *packed) {
    Arena arena = {0};
    Welded level = weld(piece, corners, 3 * primitives, &arena);
    find_meshlets(&level, packed->piece.topology, &arena);
    packed->piece.levels[packed->piece.level_count++] =
        (SceneLevel){error, {(uint32_t)packed->patches.count, (uint32_t)level.meshlet_count}};
    for (size_t i = 0; i < level.meshlet_count; i++)
        pack_patch(&level, &level.meshlets[i], packed);
    arena_free(&arena);
}

PackedPiece piece_pack(const Piece *piece) {
    const Mesh *mesh = piece->mesh;
    PackedPiece packed = {.piece = {.mesh_extent = extent_around(mesh->bounds, vec3(0, 0, 0)),
                                    .topology = (uint16_t)mesh->desc.source->topology,
                                    .flags = (uint16_t)mesh->flags}};
    piece_pack_level(piece, piece->vertices, piece->primitive_count, 0, &packed);
    return packed;
}

void packed_piece_free(PackedPiece *packed) {
    ARRAY_FREE(packed->patches);
    buffer_free(&packed->geometry);
}
