#include "render/geometry/assemble.h"

#include "render/geometry/casts.h"
#include "render/geometry/primitives.h"

/* Of faces in one plane, that of a smaller mesh shows, and a front rather than a back. A cap shows on either.
 */
enum {
    SIZE_LIFTS = 12,
    FRONT_LIFT = 4,
    CAP_LIFT = SIZE_LIFTS + FRONT_LIFT,
    CAP_SIZE_LIFTS = 40
};

enum {
    BATCH_DASHES = 4096, /* fill a batch, so that they are laid while they are in the cache */
    CACHE_LINE = 64
};

/* Metallic in three bits and roughness in five, as shaders/lib/lighting.glsl reads them. */
static uint32_t finish_of(const Material *material) {
    return (uint32_t)(CLAMP(material->metallic, 0, 1) * 7 + 0.5F) << 29 |
           (uint32_t)(CLAMP(material->roughness, 0, 1) * 31 + 0.5F) << 24;
}

static Assembly assembly_begin(const Sight *sight, uint32_t id, Batch *batch) {
    const Lens *lens = sight->pass->lens;
    return (Assembly){.sight = sight,
                      .batch = batch,
                      .id = id,
                      .setup = {.focal = (float)lens->focal,
                                .center = {(float)lens->center[0], (float)lens->center[1]},
                                .near = (float)lens->near,
                                .orthographic = lens->orthographic,
                                .keep_small = sight->pass->reference,
                                .scissor = sight->pass->scissor}};
}

/* Sets the maps of positions and normals, and returns the determinant. Cofactors serve a flattened mesh too.
 */
static double set_maps(Assembly *assembly, const Affine *to_view) {
    Vec3 cofactors[3];
    double size = 0;
    for (int i = 0; i < 3; i++) {
        cofactors[i] = vec3_cross(to_view->axis[(i + 1) % 3], to_view->axis[(i + 2) % 3]);
        size += fabs(cofactors[i].x) + fabs(cofactors[i].y) + fabs(cofactors[i].z);
    }
    double scale = size > 0 ? 1 / size : 0;
    for (int k = 0; k < 3; k++) {
        assembly->setup.to_view[3][k] = (float)to_view->origin.at[k];
        for (int i = 0; i < 3; i++) {
            assembly->setup.to_view[i][k] = (float)to_view->axis[i].at[k];
            assembly->normal_map[i][k] = (float)(cofactors[i].at[k] * scale);
        }
    }
    return vec3_dot(to_view->axis[0], cofactors[0]);
}

/* Notes the planes that may cut the mesh. Returns whether it is whole, with the viewer outside it. */
static bool set_cuts(Assembly *assembly, const ScenePiece *piece, const Affine *to_view) {
    const Sight *sight = assembly->sight;
    Affine mesh = extent_in_view(&piece->mesh_extent, to_view, to_view->origin);
    for (size_t i = 0; i < sight->pass->stage->plane_count; i++)
        if (plane_distance(sight->planes[i], mesh.origin) + box_reach(&mesh, sight->planes[i].normal) > 0)
            assembly->planes |= 1U << i;
    bool ahead = mesh.origin.z - box_reach(&mesh, vec3(0, 0, 1)) > sight->pass->lens->near + sight->slack;
    return ahead && !assembly->planes;
}

/* Grows by one each time that the mesh's surface halves. */
static uint8_t size_lift(const Scene *scene, const SceneItem *item, const ScenePiece *piece) {
    double sides[3];
    for (int i = 0; i < 3; i++)
        sides[i] = piece->mesh_extent.half[i] * vec3_length(vec3_from_floats(item->axis[i]));
    Vec3 size = box_size(scene->focus);
    double ratio =
        vec3_dot(size, size) / 16 / (sides[0] * sides[1] + sides[1] * sides[2] + sides[2] * sides[0]);
    return (uint8_t)(ratio > 1 ? MIN(ilogb(ratio), SIZE_LIFTS - 1) : 0);
}

/* Textures and glass are GL's in every pass, so that all passes find a surface at the same samples. */
static bool may_plot(const Sight *sight, const Draw *draw, const SceneItem *item) {
    const Appearance *base = &sight->pass->stage->layers[draw->layer].base;
    return sight->surfaces && draw->in_cast && !(item->flags & (ITEM_PAINTED | ITEM_GLASS)) &&
           !look_makes_glass(appearance_look(base, item->node));
}

/* Returns false if the batch is full before the last. */
static bool add_patches(const Assembly *assembly, const Scene *scene, const Affine *to_view, Draw *draw) {
    const SceneItem *item = &scene->items[draw->item];
    const ScenePiece *piece = &scene->pieces[item->piece];
    Span patches = piece->levels[draw->level].patches;
    for (; draw->patch < patches.count; draw->patch++) {
        if (assembly->batch->dashes.count >= BATCH_DASHES)
            return false;
        const ScenePatch *patch = &scene->patches[patches.first + draw->patch];
        if (patches.count > 1) {
            Affine box = extent_in_view(&patch->extent, to_view, to_view->origin);
            Footprint footprint;
            if (!sight_frames(assembly->sight, &box, item->flags, &footprint) ||
                sight_hides(assembly->sight, &footprint))
                continue;
        }
        assembly_add_patch(assembly, scene, piece, patch, draw->patch);
    }
    draw->patch = 0;
    return true;
}

bool assemble_item(const Sight *sight, Draw *draw, Batch *batch) {
    const Pass *pass = sight->pass;
    const Scene *scene = pass->stage->layers[draw->layer].scene;
    const SceneItem *item = &scene->items[draw->item];
    const ScenePiece *piece = &scene->pieces[item->piece];
    const Material *material = item->flags & ITEM_PAINTED ? &scene->materials[item->material] : NULL;
    Affine placement = scene_item_transform(item);
    placement = affine_multiply(draw->motion, &placement);
    Affine to_view = lens_placement(pass->lens, &placement);

    Assembly assembly =
        assembly_begin(sight, draw->in_cast ? surface_id(pass->stage, draw->layer, draw->item) : 0, batch);
    double determinant = set_maps(&assembly, &to_view);
    bool sealed = set_cuts(&assembly, piece, &to_view) && piece->flags & PIECE_CLOSED && determinant != 0 &&
                  (!material || material->alpha_mode == ALPHA_OPAQUE);
    assembly.setup.facing = determinant < 0 ? -1 : 1;
    assembly.setup.backs = draw->backs;
    assembly.finish = finish_of(&scene->materials[item->material]);
    assembly.lift = size_lift(scene, item, piece) + (draw->backs ? 0 : FRONT_LIFT);
    assembly.plotted = !assembly.planes && may_plot(sight, draw, item);
    batch_set_material(batch, scene, material);
    if (!add_patches(&assembly, scene, &to_view, draw))
        return false;
    draw->backs = !sealed && !draw->backs && piece->topology == TOPOLOGY_TRIANGLES;
    return true;
}

void assemble_prefetch(const Sight *sight, const Draw *draw) {
    const Scene *scene = sight->pass->stage->layers[draw->layer].scene;
    const ScenePiece *piece = &scene->pieces[scene->items[draw->item].piece];
    Span patches = piece->levels[draw->level].patches;
    if (patches.count != 1)
        return;
    const ScenePatch *patch = &scene->patches[patches.first];
    PatchData data = scene_patch_data(scene, piece, patch);
    for (const uint8_t *line = (const uint8_t *)data.x;
         line < data.corners[2] + patch->primitive_count + CACHE_LINE - 1; line += CACHE_LINE)
        __builtin_prefetch(line);
}

/* Grows by one with each halving of the area, so that a cap shows on any much larger one. */
static uint8_t cap_lift(const Stage *stage, const Cap *cap) {
    Vec3 size = box_size(stage->bounds);
    return (uint8_t)(CAP_LIFT + fmin(fmax(log2(vec3_dot(size, size) / cap->area), 0), CAP_SIZE_LIFTS));
}

void assemble_cap(const Sight *sight, const Cap *cap, Batch *batch) {
    const Stage *stage = sight->pass->stage;
    Assembly assembly = assembly_begin(sight, surface_id(stage, cap->layer, cap->item) | SURFACE_CAP, batch);
    Plane plane = sight->planes[cap->plane];
    bool from_behind = sight->pass->lens->orthographic ? plane.normal.z > 0 : plane.offset > 0;
    Vertex vertex = {.lift = cap_lift(stage, cap),
                     .id = assembly.id,
                     .triangle = cap->plane | finish_of(&(Material){.roughness = 1}),
                     .color = {255, 255, 255, 255}};
    for (int k = 0; k < 3; k++)
        vertex.normal[k] = (int8_t)lround(plane.normal.at[k] * (from_behind ? -127 : 127));
    batch_set_material(batch, NULL, NULL);
    for (size_t i = 0; i < cap->triangle_count; i++) {
        Triangle triangle = {{vertex, vertex, vertex}};
        for (size_t k = 0; k < 3; k++)
            vertex_set_position(&triangle.corners[k], lens_point(sight->pass->lens, cap->corners[3 * i + k]));
        assembly_add_triangle(&assembly, &triangle, ((1U << stage->plane_count) - 1) & ~(1U << cap->plane));
    }
}
