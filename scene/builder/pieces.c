#include "scene/builder/build.h"

#include "scene/base/parallel.h"
#include "scene/builder/detail/levels.h"
#include "scene/builder/shapes.h"

enum {
    /* How much is in memory at once, though a mesh is always prepared whole. */
    BATCH_PRIMITIVES = 1 << 19,
    BATCH_MESHES = 4096,
    BATCH_PIECES = 512,
    MANY_PLACEMENTS = 8 /* from here on, finer levels of detail repay their time */
};

/* The share of the whole build that packing the meshes takes, for progress reports. */
static const double PROGRESS_SHARE = 0.9;

typedef struct MeshJob {
    MeshDesc desc;
    const uint32_t *placements;
    uint32_t placement_count;
    Mesh mesh;
    Cutting cutting;
} MeshJob;

typedef struct PieceJob {
    const MeshJob *owner;
    uint32_t index;    /* in its mesh */
    uint32_t number;   /* in the scene */
    size_t first_item; /* it has one for each placement */
    PackedPiece packed;
} PieceJob;

typedef struct Packing {
    Build *build;
    ARRAY(MeshJob) meshes;
    ARRAY(PieceJob) queued;
    ARRAY(ScenePiece) pieces;
    ARRAY(ScenePatch) patches;
    uint64_t primitives, primitives_done;
} Packing;

static void prepare_mesh(void *context, size_t index) {
    MeshJob *job = &((Packing *)context)->meshes.items[index];
    job->mesh = mesh_prepare(&job->desc);
    job->cutting = cutting_make(&job->mesh);
}

static void pack_piece(void *context, size_t index) {
    const Packing *packing = context;
    PieceJob *job = &packing->queued.items[index];
    const MeshJob *owner = job->owner;
    Piece piece = piece_extract(&owner->mesh, &owner->cutting, job->index);
    job->packed = piece_pack(&piece);
    levels_add(&piece, owner->placement_count >= MANY_PLACEMENTS, &job->packed);
    for (uint32_t i = 0; i < owner->placement_count; i++) {
        LooseItem *loose = &packing->build->items.items[job->first_item + i];
        *loose = build_item(packing->build, &piece, owner->placements[i]);
        loose->item.piece = job->number;
    }
    piece_free(&piece);
}

static void write_piece(Packing *packing, PackedPiece *packed) {
    uint64_t offset = writer_append(&packing->build->writer, packed->geometry.bytes, packed->geometry.size);
    for (uint32_t level = 0; level < packed->piece.level_count; level++)
        packed->piece.levels[level].patches.first += (uint32_t)packing->patches.count;
    ARRAY_PUSH(packing->pieces, packed->piece);
    for (size_t i = 0; i < packed->patches.count; i++) {
        packed->patches.items[i].offset += (uint32_t)(offset / 4);
        ARRAY_PUSH(packing->patches, packed->patches.items[i]);
    }
}

static bool pack_queued(Packing *packing, Error *error) {
    Build *build = packing->build;
    if (build->items.count >= NO_INDEX || build->writer.header.file_size / 4 >= NO_INDEX - (1U << 28))
        return error_set(error, ERROR_LIMIT_EXCEEDED,
                         "the model has more geometry than one scene holds; split it into several files");
    ARRAY_RESERVE(build->items, build->items.count);
    parallel_for(packing->queued.count, pack_piece, packing);
    for (size_t i = 0; i < packing->queued.count; i++) {
        PieceJob *job = &packing->queued.items[i];
        write_piece(packing, &job->packed);
        packed_piece_free(&job->packed);
        packing->primitives_done += groups_size(&job->owner->cutting.pieces, job->index);
    }
    packing->queued.count = 0;
    build_report(build, "packing meshes",
                 PROGRESS_SHARE * (double)packing->primitives_done / (double)MAX(packing->primitives, 1));
    return writer_ok(&build->writer, error);
}

static bool queue_pieces(Packing *packing, const MeshJob *job, Error *error) {
    Build *build = packing->build;
    for (uint32_t i = 0; i < job->placement_count; i++)
        build->closures[job->placements[i]] = job->mesh.closure;
    for (uint32_t i = 0; i < job->cutting.pieces.count; i++) {
        uint32_t number = (uint32_t)(packing->pieces.count + packing->queued.count);
        ARRAY_PUSH(packing->queued,
                   (PieceJob){.owner = job, .index = i, .number = number, .first_item = build->items.count});
        build->items.count += job->placement_count;
        if (packing->queued.count == BATCH_PIECES && !pack_queued(packing, error))
            return false;
    }
    return true;
}

static bool pack_batch(Packing *packing, Error *error) {
    parallel_for(packing->meshes.count, prepare_mesh, packing);
    bool ok = true;
    for (size_t i = 0; ok && i < packing->meshes.count; i++)
        ok = queue_pieces(packing, &packing->meshes.items[i], error);
    ok = ok && pack_queued(packing, error);
    for (size_t i = 0; i < packing->meshes.count; i++) {
        mesh_free(&packing->meshes.items[i].mesh);
        cutting_free(&packing->meshes.items[i].cutting);
    }
    packing->meshes.count = 0;
    return ok;
}

static bool pack_shapes(Packing *packing, const Shapes *shapes, Error *error) {
    for (size_t i = 0; i < shapes->meshes.count; i++)
        packing->primitives += draft_mesh_primitives(shapes->meshes.items[i].source);
    size_t batched = 0;
    for (uint32_t i = 0; i < shapes->meshes.count; i++) {
        ARRAY_PUSH(packing->meshes, (MeshJob){.desc = shapes->meshes.items[i],
                                              .placements = groups_members(&shapes->placements, i),
                                              .placement_count = groups_size(&shapes->placements, i)});
        batched += draft_mesh_primitives(shapes->meshes.items[i].source);
        if (batched < BATCH_PRIMITIVES && packing->meshes.count < BATCH_MESHES)
            continue;
        batched = 0;
        if (!pack_batch(packing, error))
            return false;
    }
    return pack_batch(packing, error);
}

bool build_pieces(Build *build, Error *error) {
    static const uint8_t padding[PATCH_PADDING];
    Packing packing = {.build = build};
    Shapes shapes = shapes_plan(build->draft, &build->tree);
    writer_begin(&build->writer, PACK_GEOMETRY);
    bool ok = pack_shapes(&packing, &shapes, error);
    writer_append(&build->writer, padding, sizeof padding);
    writer_put(&build->writer, PACK_PATCHES, packing.patches.items, packing.patches.count,
               sizeof(ScenePatch));
    writer_put(&build->writer, PACK_PIECES, packing.pieces.items, packing.pieces.count, sizeof(ScenePiece));
    shapes_free(&shapes);
    free(packing.meshes.items);
    free(packing.queued.items);
    free(packing.pieces.items);
    free(packing.patches.items);
    return ok;
}
