#include "render/stage/section/seal.h"

#include "render/stage/node_sets.h"

/* By the divergence theorem, over a closed surface the normal integrates to nothing, and the normal times the
 * position to the volume times the identity. A crack hardly disturbs that; a missing face or an open end
 * does. */

#define MAX_LEAK 0.005  /* as a share of the volume */
#define MIN_VOLUME 1e-6 /* as a share of the area to the power 1.5 */

enum {
    MAX_PATCHES = 16384 /* of a node: each cut reads all of them */
};

typedef struct Moments {
    double area;
    Vec3 normal;
    Vec3 weighted[3]; /* the normal, times each coordinate */
} Moments;

static void add_triangle(void *context, const SurfaceTriangle *triangle) {
    Moments *moments = context;
    const Vec3 *corners = triangle->corners;
    Vec3 normal =
        vec3_scale(vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0])), 0.5);
    Vec3 middle = vec3_scale(vec3_add(corners[0], vec3_add(corners[1], corners[2])), 1.0 / 3);
    moments->area += vec3_length(normal);
    moments->normal = vec3_add(moments->normal, normal);
    for (int i = 0; i < 3; i++)
        moments->weighted[i] = vec3_add_scaled(moments->weighted[i], normal, middle.at[i]);
}

static size_t count_open_patches(const Scene *scene, uint32_t node) {
    size_t count = 0;
    Span items = scene_items_of(scene, (IndexRange){node, node});
    for (uint32_t i = items.first; i < items.first + items.count; i++) {
        const SceneItem *item = &scene->items[scene->node_items[i]];
        count += item->flags & ITEM_SOLID ? 0 : scene->pieces[item->piece].levels[0].patches.count;
    }
    return count;
}

SurfaceItems seal_solid_items(const Scene *scene, uint32_t node) {
    size_t patches = count_open_patches(scene, node);
    if (patches == 0 || patches > MAX_PATCHES)
        return SURFACE_SOLID;
    Moments moments = {0};
    Vec3 center = box_center(nodes_own_bounds(scene, node));
    surface_walk(&(SurfaceWalk){.scene = scene,
                                .node = node,
                                .map = affine_translation(vec3_scale(center, -1)),
                                .items = SURFACE_OPEN,
                                .visit = add_triangle,
                                .context = &moments});
    double volume = (moments.weighted[0].x + moments.weighted[1].y + moments.weighted[2].z) / 3;
    double leak = vec3_length(moments.normal) * cbrt(fabs(volume));
    for (int i = 0; i < 3; i++) {
        moments.weighted[i].at[i] -= volume;
        leak += vec3_length(moments.weighted[i]);
    }
    bool sealed = fabs(volume) > MIN_VOLUME * pow(moments.area, 1.5) && leak < MAX_LEAK * fabs(volume);
    return sealed ? SURFACE_ALL : SURFACE_SOLID;
}
