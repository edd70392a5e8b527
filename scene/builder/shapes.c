#include "scene/builder/shapes.h"

#include "scene/base/hash_table.h"

static bool is_textured(const Draft *draft, const DraftPlacement *placement) {
    return placement->material != NO_INDEX && draft->materials.items[placement->material].texture != NO_INDEX;
}

Shapes shapes_plan(const Draft *draft, const Tree *tree) {
    (void)tree;
    Shapes shapes = {0};
    HashTable known = {0};
    uint32_t *shape_of = memory_resize(NULL, draft->placements.count, sizeof *shape_of);
    for (size_t i = 0; i < draft->placements.count; i++) {
        const DraftPlacement *placement = &draft->placements.items[i];
        MeshDesc desc = {.source = &draft->meshes.items[placement->mesh], .stretch = vec3(1, 1, 1)};
        shape_of[i] = NO_INDEX;
        if (draft_mesh_primitives(desc.source) == 0)
            continue;
        shape_of[i] = (uint32_t)hash_table_intern(&known, hash_of(&placement->mesh, sizeof placement->mesh),
                                                  shapes.meshes.count);
        if (shape_of[i] == shapes.meshes.count)
            ARRAY_PUSH(shapes.meshes, desc);
        shapes.meshes.items[shape_of[i]].keep_uvs |= is_textured(draft, placement);
    }
    shapes.placements = groups_by_key(shape_of, draft->placements.count, (uint32_t)shapes.meshes.count);
    free(shape_of);
    hash_table_free(&known);
    return shapes;
}

void shapes_free(Shapes *shapes) {
    free(shapes->meshes.items);
    groups_free(&shapes->placements);
}
