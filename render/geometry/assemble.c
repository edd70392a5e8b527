#include "render/geometry/assemble.h"

#include "render/geometry/casts.h"
#include "render/geometry/coverage.h"
#include "render/geometry/plot.h"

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

static const double LINE_TO_POINT_WIDTH = 0.5;
static const Color WHITE = {255, 255, 255, 255};

/* One item, or one cap, while its triangles are made. */
typedef struct Assembly {
    const Sight *sight;
    Batch *batch;
    SieveSetup setup;
    float normal_map[3][3]; /* to view space, at some scale and sign */
    uint32_t planes;        /* a bit for each clip plane that may cut it */
    uint32_t id;
    uint32_t finish; /* in the top byte */
    uint8_t lift;
    bool plotted; /* as far as its triangles are small */
} Assembly;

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

/* Adds a triangle for the caller to fill, or returns NULL if it cannot show. */
static inline Triangle *admit(const Assembly *assembly, const Projected *projected, const int corners[3],
                              float *nearest) {
    const float z[] = {projected->z[corners[0]], projected->z[corners[1]], projected->z[corners[2]]};
    if (MAX(MAX(z[0], z[1]), z[2]) < assembly->setup.near)
        return NULL;
    Rect rect;
    bool bounded = coverage_bounds(&assembly->setup, projected, corners, &rect);
    if (!assembly->setup.keep_small &&
        !(bounded && coverage_is_open(&assembly->setup, &assembly->sight->pyramid, projected, corners, rect)))
        return NULL;
    *nearest = MAX(MIN(MIN(z[0], z[1]), z[2]), assembly->setup.near);
    return batch_extend(assembly->batch, rect);
}

/* The triangle's own normal, of any length, on the side that the viewer sees. */
static inline Vec3 facing_normal(const Triangle *triangle, bool orthographic) {
    Vec3 first = vertex_position(&triangle->corners[0]);
    Vec3 normal = vec3_cross(vec3_sub(vertex_position(&triangle->corners[1]), first),
                             vec3_sub(vertex_position(&triangle->corners[2]), first));
    return (orthographic ? normal.z : vec3_dot(normal, first)) > 0 ? vec3_scale(normal, -1) : normal;
}

/* Neither winding nor normals can be trusted, so the normal is turned to the side that is seen. */
static inline void set_normal(Vertex *vertex, const float map[3][3], const int8_t stored[4], Vec3 facing) {
    float normal[3];
    for (int k = 0; k < 3; k++)
        normal[k] =
            map[0][k] * (float)stored[0] + map[1][k] * (float)stored[1] + map[2][k] * (float)stored[2];
    float squared = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
    if (!(squared > 1e-20F)) {
        Vec3 own = vec3_normalize(facing);
        for (int k = 0; k < 3; k++)
            normal[k] = (float)own.at[k];
        squared = 1;
    }
    float scale = copysignf(127 / sqrtf(squared), (float)vec3_dot(vec3_from_floats(normal), facing));
    for (int k = 0; k < 3; k++)
        vertex->normal[k] = (int8_t)((int)(normal[k] * scale + 128.5F) - 128);
}

static inline Vertex patch_vertex(const Assembly *assembly, const PatchData *patch,
                                  const Projected *projected, int index, uint32_t reference, float nearest) {
    return (Vertex){.position = {projected->x[index], projected->y[index], projected->z[index]},
                    .nearest = nearest,
                    .lift = assembly->lift,
                    .id = assembly->id,
                    .triangle = reference | assembly->finish,
                    .color = patch->colors ? patch->colors[index] : WHITE,
                    .uv = {patch->uvs ? patch->uvs[index][0] : 0, patch->uvs ? patch->uvs[index][1] : 0}};
}

static void add_patch_triangle(const Assembly *assembly, const PatchData *patch, const Projected *projected,
                               int primitive, uint32_t reference) {
    const int corners[] = {patch->corners[0][primitive] % PATCH_MAX_VERTICES,
                           patch->corners[1][primitive] % PATCH_MAX_VERTICES,
                           patch->corners[2][primitive] % PATCH_MAX_VERTICES};
    float nearest = 0;
    Triangle *triangle = admit(assembly, projected, corners, &nearest);
    if (!triangle)
        return;
    for (int k = 0; k < 3; k++)
        triangle->corners[k] = patch_vertex(assembly, patch, projected, corners[k], reference, nearest);
    Vec3 facing = facing_normal(triangle, assembly->setup.orthographic);
    for (int k = 0; k < 3; k++)
        set_normal(&triangle->corners[k], assembly->normal_map, patch->normals[corners[k]], facing);
    if (assembly->planes)
        batch_clip_last(assembly->batch, assembly->sight, assembly->planes);
}

/* Adds a triangle that comes from no patch. */
static void add_loose_triangle(const Assembly *assembly, const Triangle *loose, uint32_t planes) {
    Projected projected;
    for (int k = 0; k < 3; k++) {
        projected.x[k] = loose->corners[k].position[0];
        projected.y[k] = loose->corners[k].position[1];
        projected.z[k] = loose->corners[k].position[2];
        sieve_place(&assembly->setup, &projected, k);
    }
    float nearest = 0;
    Triangle *triangle = admit(assembly, &projected, (const int[]){0, 1, 2}, &nearest);
    if (!triangle)
        return;
    *triangle = *loose;
    for (int k = 0; k < 3; k++)
        triangle->corners[k].nearest = nearest;
    if (planes)
        batch_clip_last(assembly->batch, assembly->sight, planes);
}

static Vec3 screen_position(const Lens *lens, const Vertex *vertex) {
    double scale = 1 / lens_sample_size(lens, vertex->position[2]);
    return vec3(vertex->position[0] * scale, vertex->position[1] * scale, 0);
}

/* A corner of a wire's quad, `offset` samples from the vertex. It is drawn a little nearer, to show on a
 * face. */
static Vertex wire_corner(const Lens *lens, Vertex vertex, Vec3 offset) {
    double depth =
        vertex.position[2] - fmin(lens_sample_size(lens, vertex.position[2]), vertex.position[2] / 8);
    Vec3 position =
        vec3_scale(vec3_add(screen_position(lens, &vertex), offset), lens_sample_size(lens, depth));
    vertex_set_position(&vertex, vec3(position.x, position.y, depth));
    vertex.normal[2] = -127;
    return vertex;
}

static void add_wire(const Assembly *assembly, Vertex from, Vertex to, double radius) {
    const Lens *lens = assembly->sight->pass->lens;
    if (!segment_clip(&from, &to, (Plane){vec3(0, 0, -1), -64 * lens->near}))
        return;
    for (uint32_t planes = assembly->planes; planes; planes &= planes - 1)
        if (!segment_clip(&from, &to, assembly->sight->planes[__builtin_ctz(planes)]))
            return;
    Vec3 course = vec3_sub(screen_position(lens, &to), screen_position(lens, &from));
    Vec3 along = vec3_scale(vec3_length(course) > 0 ? vec3_normalize(course) : vec3(1, 0, 0), radius);
    Vec3 left = vec3(along.x + along.y, along.y - along.x, 0);
    Vec3 right = vec3(along.x - along.y, along.y + along.x, 0);
    Vertex quad[] = {wire_corner(lens, from, vec3_scale(left, -1)),
                     wire_corner(lens, from, vec3_scale(right, -1)), wire_corner(lens, to, left),
                     wire_corner(lens, to, right)};
    add_loose_triangle(assembly, &(Triangle){{quad[0], quad[1], quad[2]}}, 0);
    add_loose_triangle(assembly, &(Triangle){{quad[0], quad[2], quad[3]}}, 0);
}

static void add_triangles(const Assembly *assembly, const PatchData *patch, const Projected *projected,
                          int count, uint32_t number) {
    uint8_t kept[PATCH_MAX_PRIMITIVES];
    count = sieve_fastest()->sift(&assembly->setup, patch, count, projected, kept);
    if (assembly->plotted) {
        Plot plot = {.setup = &assembly->setup,
                     .pyramid = &assembly->sight->pyramid,
                     .surfaces = assembly->sight->surfaces,
                     .patch = patch,
                     .projected = projected,
                     .normal_map = assembly->normal_map,
                     .id = assembly->id,
                     .finish = assembly->finish,
                     .lift = assembly->lift,
                     .first_reference = triangle_reference(number, 0)};
        count = plotter_fastest()(&plot, kept, count, &assembly->batch->dashes);
    }
    for (int i = 0; i < count; i++)
        add_patch_triangle(assembly, patch, projected, kept[i], triangle_reference(number, kept[i]));
}

static void add_patch(const Assembly *assembly, const Scene *scene, const ScenePiece *piece,
                      const ScenePatch *patch, uint32_t number) {
    PatchData data = scene_patch_data(scene, piece, patch);
    Projected projected;
    sieve_fastest()->project(&assembly->setup, &data, patch->vertex_count, &projected);
    if (piece->topology == TOPOLOGY_TRIANGLES) {
        add_triangles(assembly, &data, &projected, patch->primitive_count, number);
        return;
    }
    double radius =
        assembly->sight->wire_radius * (piece->topology == TOPOLOGY_LINES ? LINE_TO_POINT_WIDTH : 1);
    for (uint32_t i = 0; i < patch->primitive_count; i++) {
        uint32_t reference = triangle_reference(number, i);
        add_wire(
            assembly,
            patch_vertex(assembly, &data, &projected, data.corners[0][i] % PATCH_MAX_VERTICES, reference, 0),
            patch_vertex(assembly, &data, &projected, data.corners[1][i] % PATCH_MAX_VERTICES, reference, 0),
            radius);
    }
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
        add_patch(assembly, scene, piece, patch, draw->patch);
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
                     .color = WHITE};
    for (int k = 0; k < 3; k++)
        vertex.normal[k] = (int8_t)lround(plane.normal.at[k] * (from_behind ? -127 : 127));
    batch_set_material(batch, NULL, NULL);
    for (size_t i = 0; i < cap->triangle_count; i++) {
        Triangle triangle = {{vertex, vertex, vertex}};
        for (size_t k = 0; k < 3; k++)
            vertex_set_position(&triangle.corners[k], lens_point(sight->pass->lens, cap->corners[3 * i + k]));
        add_loose_triangle(&assembly, &triangle, ((1U << stage->plane_count) - 1) & ~(1U << cap->plane));
    }
}
