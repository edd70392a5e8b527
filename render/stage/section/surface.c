#include "render/stage/section/surface.h"

#include "render/stage/node_sets.h"

static void walk_patch(const SurfaceWalk *walk, uint32_t item, const ScenePatch *patch, const Affine *map) {
    const ScenePiece *piece = &walk->scene->pieces[walk->scene->items[item].piece];
    PatchData data = scene_patch_data(walk->scene, piece, patch);
    Vec3 vertices[PATCH_MAX_VERTICES];
    for (size_t i = 0; i < patch->vertex_count; i++)
        vertices[i] = affine_point(map, vec3(data.x[i], data.y[i], data.z[i]));
    bool mirrored = affine_determinant(map) < 0;
    SurfaceTriangle triangle = {.item = item, .outward = piece->flags & PIECE_CLOSED};
    for (size_t i = 0; i < patch->primitive_count; i++) {
        for (size_t corner = 0; corner < 3; corner++)
            triangle.corners[mirrored ? 2 - corner : corner] = vertices[data.corners[corner][i]];
        walk->visit(walk->context, &triangle);
    }
}

void surface_walk(const SurfaceWalk *walk) {
    const Scene *scene = walk->scene;
    Span items = scene_items_of(scene, (IndexRange){walk->node, walk->node});
    for (uint32_t i = items.first; i < items.first + items.count; i++) {
        const SceneItem *item = &scene->items[scene->node_items[i]];
        const ScenePiece *piece = &scene->pieces[item->piece];
        if (piece->topology != TOPOLOGY_TRIANGLES ||
            walk->items == (item->flags & ITEM_SOLID ? SURFACE_OPEN : SURFACE_SOLID))
            continue;
        Affine own = scene_item_transform(item), map = affine_multiply(&walk->map, &own);
        const ScenePatch *patches = scene->patches + piece->levels[0].patches.first;
        for (uint32_t j = 0; j < piece->levels[0].patches.count; j++)
            if (!walk->wants ||
                walk->wants(walk->context,
                            box_transform(extent_box(&patches[j].extent, vec3(0, 0, 0)), &map)))
                walk_patch(walk, scene->node_items[i], &patches[j], &map);
    }
}
