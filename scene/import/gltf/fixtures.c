#include "scene/import/gltf/fixtures.h"

bool gltf_add_camera(Gltf *gltf, uint32_t camera, uint32_t node) {
    const cJSON *json = gltf_item(gltf, GLTF_CAMERAS, camera);
    if (!json)
        return false;
    Camera lens = {.target = vec3(0, 0, -1), .up = vec3(0, 1, 0), .fov = 45};
    bool usable = false;
    if (json_text_is(json, "type", "orthographic")) {
        lens.view_height = 2 * fabs(json_number(json_member(json, "orthographic"), "ymag", 0));
        usable = lens.view_height > 0;
    } else {
        lens.fov = json_number(json_member(json, "perspective"), "yfov", 0) * 180 / M_PI;
        usable = lens.fov > 0 && lens.fov < 180;
    }
    if (usable)
        draft_add_camera(gltf->reader->draft, &(DraftCamera){json_text(json, "name"), node, lens});
    else
        draft_warn(gltf->reader->draft, "cameras[%u] was left out: its field of view is not usable", camera);
    return true;
}

bool gltf_add_light(Gltf *gltf, uint32_t light, uint32_t node) {
    const cJSON *json = gltf_item(gltf, GLTF_LIGHTS, light);
    if (!json)
        return false;
    Vec3 color = vec3(1, 1, 1);
    json_numbers(json, "color", color.at, 3);
    Light lamp = {.direction = vec3(0, 0, -1),
                  .color = {(float)color.x, (float)color.y, (float)color.z},
                  .intensity = (float)json_number(json, "intensity", 1),
                  .range = (float)fmax(json_number(json, "range", 0), 0)};
    if (json_text_is(json, "type", "spot")) {
        lamp.type = LIGHT_SPOT;
        lamp.inner_angle = (float)json_number(json_member(json, "spot"), "innerConeAngle", 0);
        lamp.outer_angle = (float)json_number(json_member(json, "spot"), "outerConeAngle", M_PI / 4);
    } else if (json_text_is(json, "type", "point")) {
        lamp.type = LIGHT_POINT;
    } else if (!json_text_is(json, "type", "directional")) {
        draft_warn(gltf->reader->draft, "lights[%u] was left out: its type is not known", light);
        return true;
    }
    draft_add_light(gltf->reader->draft, &(DraftLight){node, lamp});
    return true;
}
