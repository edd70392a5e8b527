#include "render/hit.h"

/* A place in view space, and the normal there. */
typedef struct Contact {
    Vec3 point, normal;
} Contact;

/* Along a sliver or at a grazing angle the ray may meet the plane far from what was drawn; the depth that was
 * drawn is then the better answer. */
static Contact meet_plane(const Lens *lens, Ray ray, Plane plane, double drawn) {
    double depth = -plane_distance(plane, ray.origin) / vec3_dot(plane.normal, ray.direction);
    if (!(fabs(depth - drawn) <= lens_sample_size(lens, drawn) + 1e-4 * drawn))
        depth = drawn;
    return (Contact){vec3_add_scaled(ray.origin, ray.direction, depth), plane.normal};
}

/* The point of a line, or a point itself, that is nearest to the ray. */
static Contact meet_wire(Ray ray, Vec3 from, Vec3 to) {
    Vec3 course = vec3_sub(to, from);
    Vec3 across = vec3_cross(course, ray.direction);
    double share =
        vec3_dot(vec3_cross(vec3_sub(ray.origin, from), ray.direction), across) / vec3_dot(across, across);
    return (Contact){vec3_add_scaled(from, course, fmin(fmax(share, 0), 1)), vec3(0, 0, 0)};
}

static Contact meet_item(const StageLayer *layer, const SceneItem *item, const Lens *lens, Ray ray,
                         Seen seen) {
    const Scene *scene = layer->scene;
    const ScenePiece *piece = &scene->pieces[item->piece];
    const ScenePatch *patch =
        &scene->patches[piece->levels[0].patches.first + seen.triangle / PATCH_MAX_PRIMITIVES];
    PatchData data = scene_patch_data(scene, piece, patch);
    Affine placement = scene_item_transform(item);
    placement = affine_multiply(appearance_motion(&layer->shown, item->node), &placement);
    Affine to_view = lens_placement(lens, &placement);
    Vec3 corners[3];
    for (int k = 0; k < 3; k++) {
        int vertex = data.corners[k][seen.triangle % PATCH_MAX_PRIMITIVES] % patch->vertex_count;
        corners[k] = affine_point(&to_view, vec3(data.x[vertex], data.y[vertex], data.z[vertex]));
    }
    if (piece->topology != TOPOLOGY_TRIANGLES)
        return meet_wire(ray, corners[0], corners[1]);
    Vec3 normal =
        vec3_normalize(vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0])));
    return meet_plane(lens, ray, (Plane){normal, vec3_dot(normal, corners[0])}, seen.depth);
}

void hit_locate(const Stage *stage, const Lens *lens, int x, int y, Seen seen, Hit *hit) {
    SurfaceOwner owner = surface_owner(stage, seen.id);
    const StageLayer *layer = &stage->layers[owner.layer];
    const SceneItem *item = &layer->scene->items[owner.item];
    Ray ray = lens_ray(lens, x, y);
    Contact contact = seen.id & SURFACE_CAP
                          ? meet_plane(lens, ray, lens_plane(lens, stage->planes[seen.triangle]), seen.depth)
                          : meet_item(layer, item, lens, ray, seen);
    Vec3 normal = vec3_length(contact.normal) > 0 ? contact.normal : vec3_normalize(ray.direction);
    hit->layer = owner.layer;
    hit->node = item->node;
    hit->point = vec3_add(lens->eye, lens_world_vector(lens, contact.point));
    hit->normal = lens_world_vector(lens, vec3_scale(normal, vec3_dot(normal, ray.direction) > 0 ? -1 : 1));
    hit->distance = vec3_length(contact.point);
}
