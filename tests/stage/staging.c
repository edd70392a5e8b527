#include "tests/stage/staging.h"

static Arena arena;
static ARRAY(const Scene *) scenes;

Arena *staging_arena(void) {
    return &arena;
}

const Scene *staging_scene(Draft *draft) {
    ARRAY_PUSH(scenes, shapes_build(draft));
    return scenes.items[scenes.count - 1];
}

Stage staging_resolve(const View *view) {
    Stage stage;
    Error error;
    ASSERT_OK(stage_resolve(view, &view->camera, NULL, &arena, &stage, &error), error);
    return stage;
}

Error staging_refusal(const View *view) {
    Stage stage;
    Error error = {0};
    ck_assert(!stage_resolve(view, &view->camera, NULL, &arena, &stage, &error));
    return error;
}

Vec3 staging_project(const Camera *camera, double aspect, Vec3 point) {
    Vec3 forward = vec3_normalize(vec3_sub(camera->target, camera->position));
    Vec3 right = vec3_normalize(vec3_cross(forward, camera->up)), up = vec3_cross(right, forward);
    Vec3 offset = vec3_sub(point, camera->position);
    double depth = vec3_dot(offset, forward);
    double half = camera->view_height > 0 ? camera->view_height / 2 : depth * tan(camera->fov * M_PI / 360);
    return vec3(vec3_dot(offset, right) / half / aspect, vec3_dot(offset, up) / half, depth);
}
