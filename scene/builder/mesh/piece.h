/* One piece of a mesh: its primitives on their own, and their packed form.
 *
 *     piece_extract → piece_pack → piece_free */
#pragma once

#include "scene/base/buffer.h"
#include "scene/builder/mesh/cutting.h"

/* Has no padding, so that equal vertices have equal bytes. What the mesh lacks is zero. */
typedef struct Vertex {
    uint32_t point;
    Normal normal;
    float uv[2];
    Color color;
} Vertex;

typedef struct Piece {
    const Mesh *mesh;
    uint32_t primitive_count, point_count;
    Point *points;
    bool *on_seam;    /* for each point */
    Vertex *vertices; /* three a primitive */
    Box bounds;
} Piece;

typedef struct PackedPiece {
    ScenePiece piece; /* its spans and offsets count from the arrays here */
    ARRAY(ScenePatch) patches;
    Buffer geometry;
} PackedPiece;

Piece piece_extract(const Mesh *mesh, const Cutting *cutting, uint32_t index);
void piece_free(Piece *piece);

/* Cuts primitives into patches, and adds them as the next level. */
void piece_pack_level(const Piece *piece, const Vertex *corners, size_t primitives, float error,
                      PackedPiece *packed);
/* With level 0 alone. */
PackedPiece piece_pack(const Piece *piece);
void packed_piece_free(PackedPiece *packed);

/* Numbers the distinct `indices` from 0, in place. Returns what each number stood for, to be freed. */
uint32_t *indices_compact(uint32_t *indices, size_t count, uint32_t *distinct);
