#include "render/frame/lights.h"

static const float RIG_AMBIENT = 0.34F;
static const float AMBIENT = 0.16F; /* with other lights: enough that no face is black */

/* A key from the upper left, which gives the three faces of a box three tones, and a fill from the right. */
static const struct {
    Vec3 toward; /* in view space */
    float color[3];
} RIG[] = {{{{-0.48, -0.64, -0.60}}, {0.68F, 0.665F, 0.64F}}, {{{0.60, 0.45, -0.66}}, {0.22F, 0.23F, 0.25F}}};

Box stage_core(const Stage *stage) {
    Box core = box_empty();
    for (size_t i = 0; i < stage->layer_count; i++)
        core =
            box_union(core, box_transform(stage->layers[i].scene->focus, &stage->layers[i].base.motions[0]));
    bool strays =
        !box_is_empty(core) && vec3_length(box_size(stage->bounds)) > 16 * vec3_length(box_size(core));
    return strays ? core : stage->bounds;
}

static Lights rig(const Lens *lens) {
    Lights lights = {.count = COUNT_OF(RIG), .ambient = RIG_AMBIENT};
    for (size_t i = 0; i < COUNT_OF(RIG); i++) {
        Light *light = &lights.items[i];
        light->direction = lens_world_vector(lens, vec3_normalize(vec3_scale(RIG[i].toward, -1)));
        light->casts_shadow = i == 0;
        for (int k = 0; k < 3; k++)
            light->color[k] = RIG[i].color[k];
    }
    return lights;
}

/* Squared, and never so small that a light at the very place would count as endlessly bright. */
static double distance_to(const Light *light, Vec3 place, const Stage *stage) {
    Box core = stage_core(stage);
    double least = box_is_empty(core) ? 1 : 1e-2 * vec3_length(box_size(core));
    return light->type == LIGHT_DIRECTIONAL
               ? 1
               : pow(fmax(vec3_length(vec3_sub(light->position, place)), least), 2);
}

static void add_light(Lights *lights, Light light, double factor) {
    light.direction = vec3_normalize(light.direction);
    for (int k = 0; k < 3; k++)
        light.color[k] = (float)fmin(light.color[k] * light.intensity * factor, 1e30);
    lights->items[lights->count++] = light;
}

static Lights requested(const View *view, const Stage *stage) {
    Lights lights = {.ambient = AMBIENT};
    for (size_t i = 0; i < MIN(view->light_count, VIEW_MAX_LIGHTS); i++)
        add_light(&lights, view->lights[i],
                  (1 - AMBIENT) * distance_to(&view->lights[i], stage->camera.target, stage));
    return lights;
}

static Light placed_light(const StageLayer *layer, uint32_t index) {
    Light light = layer->scene->lights[index];
    light.position = affine_point(layer->base.motions, light.position);
    light.direction = affine_vector(layer->base.motions, light.direction);
    return light;
}

/* Files disagree on units by factors of hundreds, so the lights are exposed for the middle of the model. */
static Lights from_file(const Stage *stage) {
    const StageLayer *layer = &stage->layers[0];
    uint32_t count = MIN(layer->scene->light_count, VIEW_MAX_LIGHTS);
    Box core = stage_core(stage);
    double brightest = 0;
    double sum = 0;
    for (uint32_t i = 0; i < count && !box_is_empty(core); i++) {
        Light light = placed_light(layer, i);
        double peak = MAX(MAX(light.color[0], light.color[1]), light.color[2]) * light.intensity;
        double arriving = peak / distance_to(&light, box_center(core), stage);
        brightest = fmax(brightest, arriving);
        sum += arriving;
    }
    Lights lights = {.ambient = AMBIENT};
    for (uint32_t i = 0; i < count && sum > 0; i++)
        add_light(&lights, placed_light(layer, i), (1 - AMBIENT) / sqrt(brightest * sum));
    return lights;
}

/* A model with more lights than can be used would be lit only in part, so it gets the rig unless it is asked
 * for. */
static bool uses_file(const View *view) {
    uint32_t count = view->layers[0].scene->light_count;
    return view->lighting == LIGHTING_FILE ||
           (view->lighting == LIGHTING_AUTO && !view->light_count && count && count <= VIEW_MAX_LIGHTS);
}

Lights lights_choose(const View *view, const Stage *stage, const Lens *lens) {
    Lights lights = {0};
    if (uses_file(view))
        lights = from_file(stage);
    else if (view->lighting == LIGHTING_AUTO)
        lights = requested(view, stage);
    return lights.count ? lights : rig(lens);
}

bool view_wants_shadows(const View *view) {
    return view->ground_shadow || (view->quality != QUALITY_LOW && (view->light_count || uses_file(view)));
}
