#include "api/language/lighting.h"

#include <string.h>

#include "api/language/motion.h"
#include "scene/base/memory.h"

enum {
    MAX_EFFECT_SETTINGS = 64
};

#define DEFAULT_SPOT_DEGREES 45.0

typedef struct LightForm {
    const LightType *type;
    const Vec3 *position, *direction, *target;
    const Color *color;
    const double *intensity, *inner_degrees, *outer_degrees;
    double range;
    bool no_shadow;
} LightForm;

static LightType light_type_of(const LightForm *form) {
    if (form->type)
        return *form->type;
    if (!form->position)
        return LIGHT_DIRECTIONAL;
    return form->direction || form->target ? LIGHT_SPOT : LIGHT_POINT;
}

static bool aim_light(Reader *reader, const Value *value, const LightForm *form, Light *light) {
    if (light->type != LIGHT_DIRECTIONAL && !form->position)
        return value_fail(reader, &(Value){.parent = value, .name = "position"},
                          "is missing; a point or spot light needs one");
    Vec3 position = form->position ? *form->position : vec3(0, 0, 0);
    Vec3 target = form->target ? *form->target : vec3(0, 0, 0);
    light->position = position;
    light->direction = vec3_normalize(form->direction ? *form->direction : vec3_sub(target, position));
    bool is_aimed = form->direction || (light->type == LIGHT_SPOT ? form->target : form->position);
    return light->type == LIGHT_POINT || (is_aimed && vec3_length(light->direction) > 0) ||
           value_fail(reader, &(Value){.parent = value, .name = "direction"},
                      "is missing; give the way that the light travels, or a position and another target");
}

static bool finish_light(Reader *reader, const Value *value, void *read, void *target) {
    const LightForm *form = read;
    Color color = form->color ? *form->color : (Color){255, 255, 255, 255};
    double outer = form->outer_degrees ? *form->outer_degrees : DEFAULT_SPOT_DEGREES;
    double inner = form->inner_degrees ? *form->inner_degrees : outer * 0.75;
    if (inner > outer)
        return value_fail(reader, &(Value){.parent = value, .name = "innerAngle"},
                          "must not be above outerAngle, which is %g", outer);
    *(Light *)target = (Light){
        .type = light_type_of(form),
        .color = {color_to_linear(color.r), color_to_linear(color.g), color_to_linear(color.b)},
        .intensity = form->intensity ? (float)*form->intensity : 1,
        .range = (float)form->range,
        .inner_angle = (float)(inner * RADIANS_PER_DEGREE),
        .outer_angle = (float)(outer * RADIANS_PER_DEGREE),
        .casts_shadow = !form->no_shadow,
    };
    return aim_light(reader, value, form, target);
}

#define AT(member) offsetof(LightForm, member)

static const Field light_fields[] = {
    {"type", WORD({"directional", LIGHT_DIRECTIONAL}, {"point", LIGHT_POINT}, {"spot", LIGHT_SPOT}), AT(type),
     .boxed = true},
    {"position", &vector_type, AT(position), .boxed = true},
    {"direction", &direction_type, AT(direction), .boxed = true, .rival = 1},
    {"target", &vector_type, AT(target), .boxed = true, .rival = 2},
    {"color", &color_type, AT(color), .boxed = true},
    {"intensity", NUMBER(0, 1e6), AT(intensity), .boxed = true},
    {"range", NUMBER(0, MAX_COORDINATE), .offset = AT(range)},
    {"innerAngle", NUMBER(0, 90), AT(inner_degrees), .boxed = true},
    {"outerAngle", NUMBER(0.01, 90), AT(outer_degrees), .alias = "angle", .boxed = true},
    {"castShadow", &negation_type, AT(no_shadow), .alias = "shadow"},
    {0},
};

static const Type light_type = {OBJECT_TYPE(Light, light_fields), FORM(LightForm, finish_light),
                                .expects = "a light such as {\"direction\": [0, -1, 0]}"};

static bool read_lights(Reader *reader, const Value *value, const Type *type, void *target) {
    View *view = target;
    if (cJSON_IsString(value->json))
        return read_word(reader, value, type, &view->lighting);
    List lights = {0};
    if (!read_list(reader, value, type, &lights))
        return false;
    view->lights = lights.items;
    view->light_count = lights.count;
    return true;
}

const Type lights_type = {
    read_lights,
    .hint = "file|default|JSON",
    .text_form = TEXT_STRING,
    .words = (const Word[]){{"auto", LIGHTING_AUTO}, {"default", LIGHTING_RIG}, {"file", LIGHTING_FILE}, {0}},
    .item = &light_type,
    .max = VIEW_MAX_LIGHTS,
};

typedef struct Effects {
    EffectSetting items[MAX_EFFECT_SETTINGS];
    size_t count;
} Effects;

static bool is_same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool add_setting(Reader *reader, const Value *value, const char *effect, const char *parameter,
                        Effects *effects) {
    static const Type parameter_type = {read_number, .min = -1e9, .max = 1e9};
    if (cJSON_IsNull(value->json))
        return true;
    EffectSetting setting = {.value = cJSON_IsTrue(value->json)};
    if (!parameter && !cJSON_IsBool(value->json))
        return value_expected(reader, value, "true, false, or parameters such as {\"radius\": 2}");
    if (!cJSON_IsBool(value->json) && !value_read(reader, value, &parameter_type, &setting.value))
        return false;
    for (const EffectSetting *other = effects->items; other < effects->items + effects->count; other++)
        if (strcmp(other->effect, effect) == 0 && is_same_text(other->parameter, parameter))
            return value_fail(reader, value, "is given twice; keep one");
    if (effects->count == MAX_EFFECT_SETTINGS)
        return value_fail(reader, value, "is past the limit of %d settings", MAX_EFFECT_SETTINGS);
    setting.effect = arena_printf(reader->arena, "%s", effect);
    setting.parameter = parameter ? arena_printf(reader->arena, "%s", parameter) : NULL;
    effects->items[effects->count++] = setting;
    return true;
}

/* `enabled` goes last, since any parameter switches its effect on. */
static bool add_effect(Reader *reader, const Value *value, Effects *effects) {
    static const cJSON on = {.type = cJSON_True};
    if (!cJSON_IsObject(value->json))
        return add_setting(reader, value, value->name, NULL, effects);
    Value enabled = value_field(value, "enabled");
    FOR_EACH_VALUE (member, value)
        if (member.json != enabled.json && !add_setting(reader, &member, value->name, member.name, effects))
            return false;
    enabled.json = enabled.json ? enabled.json : &on;
    return add_setting(reader, &enabled, value->name, NULL, effects);
}

/* The names belong to the pipeline, so the renderer checks them. */
static bool read_effects(Reader *reader, const Value *value, const Type *type, void *target) {
    View *view = target;
    if (!cJSON_IsObject(value->json))
        return value_expected(reader, value, type->expects);
    Effects effects = {0};
    FOR_EACH_VALUE (member, value)
        if (!add_effect(reader, &member, &effects))
            return false;
    view->effects = arena_copy(reader->arena, effects.items, effects.count * sizeof *effects.items);
    view->effect_count = effects.count;
    return true;
}

const Type effects_type = {read_effects, .hint = "JSON", .is_open = true,
                           .expects = "an object such as {\"ao\": {\"radius\": 2}, \"edges\": false}"};
