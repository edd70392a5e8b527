#include "render/stage/section/housing.h"

#include "render/stage/node_sets.h"
#include "render/stage/section/surface.h"

#define MIN_SIZE 0.04      /* a part's diagonal, as a share of the housing's */
#define MIN_STOUTNESS 0.06 /* its thickness, as a share of its own diagonal */
/* Shares of the sizes in question: a part may rest against the housing's wall, or sink into it a little. */
#define SLACK 0.015
#define INSET 0.08
#define GRAZE 0.002 /* of a part that a plane may take off */

enum {
    MAX_CANDIDATES = 48,
    EXTREME_COUNT = 14
};

/* All in the model's space, where the housing has not moved. */
typedef struct Housing {
    const Stage *stage;
    const Scene *scene;
    const Appearance *appearance;
    uint32_t node;
    SurfaceItems items;
    Affine from_picture;
    Box bounds;
    double min_size;
    uint32_t candidates[MAX_CANDIDATES];
    size_t candidate_count;
} Housing;

/* About the middle of the part. */
typedef struct Measure {
    double area, volume;
    bool volume_unknown;
    Vec3 extremes[EXTREME_COUNT];
    double reaches[EXTREME_COUNT];
} Measure;

static Vec3 extreme_direction(int number) {
    Vec3 direction = box_corner((Box){vec3(-1, -1, -1), vec3(1, 1, 1)}, number);
    if (number >= 8) {
        direction = vec3(0, 0, 0);
        direction.at[(number - 8) / 2] = number % 2 ? 1 : -1;
    }
    return direction;
}

static void measure_triangle(void *context, const SurfaceTriangle *triangle) {
    Measure *measure = context;
    const Vec3 *corners = triangle->corners;
    Vec3 normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    measure->area += vec3_length(normal) / 2;
    measure->volume += vec3_dot(normal, corners[0]) / 6;
    measure->volume_unknown |= !triangle->outward;
    for (int i = 0; i < EXTREME_COUNT; i++) {
        for (int corner = 0; corner < 3; corner++) {
            double reach = vec3_dot(extreme_direction(i), corners[corner]);
            measure->extremes[i] = reach > measure->reaches[i] ? corners[corner] : measure->extremes[i];
            measure->reaches[i] = MAX(reach, measure->reaches[i]);
        }
    }
}

/* Both measures give about the side of a cube, and one and a half times the diameter of a rod. */
static bool is_stout(const Measure *measure, double diagonal) {
    if (measure->area <= 0)
        return false;
    double thickness =
        measure->volume_unknown ? measure->area / (2 * diagonal) : 6 * measure->volume / measure->area;
    return thickness >= MIN_STOUTNESS * diagonal;
}

/* The ray starts at the origin and runs along z. */
static bool ray_meets_box(void *context, Box box) {
    (void)context;
    return box.min.x <= 0 && box.max.x >= 0 && box.min.y <= 0 && box.max.y >= 0 && box.max.z >= 0;
}

static void count_crossing(void *context, const SurfaceTriangle *triangle) {
    double total = 0, height = 0;
    int positive = 0;
    for (int i = 0; i < 3; i++) {
        Vec3 a = triangle->corners[(i + 1) % 3], b = triangle->corners[(i + 2) % 3];
        double weight = a.x * b.y - a.y * b.x;
        positive += weight > 0;
        total += weight;
        height += weight * triangle->corners[i].z;
    }
    *(int *)context += positive % 3 == 0 && height * total > 0;
}

static bool holds_point(const Housing *housing, Vec3 point) {
    /* An odd slant keeps the ray off the edges of regular shapes. */
    Affine slant = affine_rotation(vec3(0.5377, 0.8339, 0.1243), 0.4142);
    Affine shift = affine_translation(vec3_scale(point, -1));
    int crossings = 0;
    surface_walk(&(SurfaceWalk){.scene = housing->scene,
                                .node = housing->node,
                                .map = affine_multiply(&slant, &shift),
                                .items = housing->items,
                                .wants = ray_meets_box,
                                .visit = count_crossing,
                                .context = &crossings});
    return crossings % 2;
}

static bool is_kept_whole(const Stage *stage, Box bounds) {
    for (size_t i = 0; i < stage->plane_count; i++)
        if (plane_distance(stage->planes[i], box_center(bounds)) +
                box_radius_along(bounds, stage->planes[i].normal) >
            GRAZE * vec3_length(box_size(bounds)))
            return false;
    return true;
}

static bool holds_part(Housing *housing, uint32_t node) {
    if (node == housing->node || (appearance_look(housing->appearance, node)->flags & LOOK_HIDDEN))
        return false;
    const Affine *motion = appearance_motion(housing->appearance, node);
    Affine map = affine_multiply(&housing->from_picture, motion);
    Box own = nodes_own_bounds(housing->scene, node), bounds = box_transform(own, &map);
    double diagonal = vec3_length(box_size(bounds));
    if (diagonal < housing->min_size || diagonal > (1 - 4 * SLACK) * vec3_length(box_size(housing->bounds)) ||
        !box_contains(housing->bounds, bounds) || !is_kept_whole(housing->stage, box_transform(own, motion)))
        return false;
    for (size_t i = 0; i < housing->candidate_count; i++)
        if (housing->candidates[i] == node)
            return false;
    housing->candidates[housing->candidate_count++] = node;

    Measure measure = {0};
    for (int i = 0; i < EXTREME_COUNT; i++)
        measure.reaches[i] = -INFINITY;
    Vec3 middle = box_center(bounds);
    map.origin = vec3_sub(map.origin, middle);
    surface_walk(&(SurfaceWalk){
        .scene = housing->scene, .node = node, .map = map, .visit = measure_triangle, .context = &measure});
    bool buried = is_stout(&measure, diagonal);
    for (int i = 0; buried && i < EXTREME_COUNT; i++)
        buried = holds_point(housing, vec3_add_scaled(middle, measure.extremes[i], 1 - INSET));
    return buried;
}

static bool meets(const Housing *housing, Box box) {
    return housing->candidate_count < MAX_CANDIDATES && !box_is_empty(box_intersection(housing->bounds, box));
}

static bool holds_part_in_sector(Housing *housing, const SceneSector *sector) {
    const Scene *scene = housing->scene;
    if (!meets(housing, sector->bounds))
        return false;
    for (uint32_t i = 0; i < sector->children.count; i++)
        if (holds_part_in_sector(housing, &scene->sectors[sector->children.first + i]))
            return true;
    Vec3 origin = box_center(sector->bounds);
    for (uint32_t i = 0; i < sector->clusters.count; i++) {
        const SceneCluster *cluster = &scene->clusters[sector->clusters.first + i];
        if (!meets(housing, extent_box(&cluster->extent, origin)))
            continue;
        for (uint32_t item = cluster->items.first; item < cluster->items.first + cluster->items.count;
             item++) {
            Box bounds = extent_box(&scene->item_extents[item], origin);
            if (meets(housing, bounds) && holds_part(housing, scene->items[item].node))
                return true;
        }
    }
    return false;
}

bool housing_holds_a_part(const Stage *stage, const Scene *scene, const Appearance *appearance, uint32_t node,
                          SurfaceItems items) {
    Box bounds = nodes_own_bounds(scene, node);
    Vec3 slack = vec3_scale(box_size(bounds), SLACK);
    Housing housing = {.stage = stage,
                       .scene = scene,
                       .appearance = appearance,
                       .node = node,
                       .items = items,
                       .bounds = {vec3_sub(bounds.min, slack), vec3_add(bounds.max, slack)},
                       .min_size = MIN_SIZE * vec3_length(box_size(bounds))};
    return affine_invert(appearance_motion(appearance, node), &housing.from_picture) &&
           holds_part_in_sector(&housing, &scene->sectors[0]);
}
