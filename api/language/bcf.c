#include "api/language/bcf.h"

#include <string.h>

#include "api/css_color.h"
#include "api/language/selection.h"

typedef struct BcfCamera {
    Vec3 position, direction, target;
    Vec3 *up;
    double fov, view_height, aspect;
} BcfCamera;

typedef struct Visibility {
    bool by_default;
    Selection exceptions;
} Visibility;

typedef struct Components {
    Selection selection;
    List colorings; /* StyleSet */
    const Visibility *visibility;
} Components;

struct Viewpoint {
    BcfCamera *camera; /* NULL when it has none, or the request has its own */
    List planes;       /* Plane */
    Components components;
};

static const Field component_fields[] = {
    {"ifc_guid", &text_type, .offset = offsetof(Selector, text)},
    {"authoring_tool_id", &text_type, .offset = offsetof(Selector, key)},
    {0},
};

static const Type component_type = {OBJECT_TYPE(Selector, component_fields), .is_open = true,
                                    .expects = "an object with an ifc_guid"};

static bool read_components(Reader *reader, const Value *value, const Type *type, void *target) {
    List list = {0};
    if (!read_list(reader, value, type, &list))
        return false;
    Selector *selectors = list.items;
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++) {
        const char *guid = selectors[i].text, *id = selectors[i].key;
        Selector selector = {SELECT_GUID, .text = guid && *guid ? guid : NULL, .key = id && *id ? id : NULL};
        if (selector.text || selector.key)
            selectors[count++] = selector;
    }
    *(Selection *)target = (Selection){
        .selectors = selectors, .selector_count = count, .field = value_path(reader->arena, value)};
    return selection_count_items(reader, value, count);
}

static const Type component_list_type = {read_components, sizeof(Selection), .item = &component_type};

static bool read_argb(Reader *reader, const Value *value, const Type *type, void *target) {
    const char *text = cJSON_IsString(value->json) ? value->json->valuestring : "";
    text += *text == '#';
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    Color color;
    if (text[digits] || !css_color_parse(text, &color))
        return value_expected(reader, value, type->expects);
    Style *style = target;
    if (digits == 6)
        *style = (Style){STYLE_COLOR, .color = color};
    else
        *style = (Style){STYLE_COLOR | STYLE_OPACITY, .color = {color.g, color.b, color.a, 255},
                         .opacity = color.r / 255.0};
    return true;
}

static const Field coloring_fields[] = {
    {"color", &(const Type){read_argb, .expects = "hex digits, RRGGBB or AARRGGBB", .text_form = TEXT_STRING},
     offsetof(StyleSet, style), .required = true},
    {"components", &component_list_type, .offset = offsetof(StyleSet, select)},
    {0},
};

static const Type coloring_type = {OBJECT_TYPE(StyleSet, coloring_fields), .is_open = true};

static const Field visibility_fields[] = {
    {"default_visibility", &boolean_type, .offset = offsetof(Visibility, by_default)},
    {"exceptions", &component_list_type, .offset = offsetof(Visibility, exceptions)},
    {0},
};

static const Type visibility_type = {OBJECT_TYPE(Visibility, visibility_fields), .is_open = true};

static const Field components_fields[] = {
    {"selection", &component_list_type, .offset = offsetof(Components, selection)},
    {"coloring", LIST(&coloring_type, 0, NULL), .offset = offsetof(Components, colorings)},
    {"visibility", &visibility_type, offsetof(Components, visibility), .boxed = true},
    {0},
};

static const Type components_type = {OBJECT_TYPE(Components, components_fields), .is_open = true};

typedef struct PlaneForm {
    Vec3 location, direction;
} PlaneForm;

static bool finish_plane(Reader *reader, const Value *value, void *read, void *target) {
    (void)reader, (void)value;
    const PlaneForm *form = read;
    Vec3 normal = vec3_normalize(form->direction);
    *(Plane *)target = (Plane){normal, vec3_dot(normal, form->location)};
    return true;
}

static const Field plane_fields[] = {
    {"location", &vector_type, offsetof(PlaneForm, location), .required = true},
    {"direction", &direction_type, offsetof(PlaneForm, direction), .required = true},
    {0},
};

static const Type plane_type = {OBJECT_TYPE(Plane, plane_fields), FORM(PlaneForm, finish_plane),
                                .is_open = true};

static const Field camera_fields[] = {
    {"camera_view_point", &vector_type, offsetof(BcfCamera, position), .required = true},
    {"camera_direction", &direction_type, offsetof(BcfCamera, direction), .required = true},
    {"camera_up_vector", &direction_type, offsetof(BcfCamera, up), .boxed = true},
    {"aspect_ratio", NUMBER(0, 1e3), .offset = offsetof(BcfCamera, aspect)},
    {0},
};

static const Field perspective_fields[] = {
    {"field_of_view", NUMBER(MIN_FOV, MAX_FOV), .offset = offsetof(BcfCamera, fov)},
    {0},
};

static const Field orthogonal_fields[] = {
    {"view_to_world_scale", NUMBER(1e-12, MAX_COORDINATE), offsetof(BcfCamera, view_height),
     .required = true},
    {0},
};

static const Type camera_base_type = {.fields = camera_fields};

#define CAMERA(table)                                                                                        \
    (&(const Type){OBJECT_TYPE(BcfCamera, table), .base = &camera_base_type, .is_open = true})

static const Field viewpoint_fields[] = {
    {"perspective_camera", CAMERA(perspective_fields), offsetof(Viewpoint, camera), .boxed = true,
     .rival = 1},
    {"orthogonal_camera", CAMERA(orthogonal_fields), offsetof(Viewpoint, camera), .boxed = true, .rival = 2},
    {"clipping_planes", LIST(&plane_type, VIEW_MAX_CLIP_PLANES, NULL), .offset = offsetof(Viewpoint, planes)},
    {"components", &components_type, .offset = offsetof(Viewpoint, components)},
    {0},
};

const Type viewpoint_type = {OBJECT_TYPE(Viewpoint, viewpoint_fields), .is_open = true, .hint = "JSON"};

static void apply_camera(BcfCamera *camera, const CameraForm *own, View *view) {
    camera->target = vec3_add(camera->position, camera->direction);
    CameraRequest base = {
        .position = &camera->position,
        .target = &camera->target,
        .up = camera->up,
        .fov = camera->fov,
        .view_height = camera->view_height,
        .min_aspect = camera->aspect > 0 ? camera->aspect : 1,
        .field = camera->view_height > 0 ? "bcf.orthogonal_camera" : "bcf.perspective_camera",
    };
    view->camera = camera_inherit(own, &base);
}

static bool apply_planes(Reader *reader, Viewpoint *viewpoint, View *view) {
    size_t count = viewpoint->planes.count + view->clip_count;
    if (count > VIEW_MAX_CLIP_PLANES)
        return error_set_field(reader->error, ERROR_INVALID_VALUE, "clip",
                               "clip and bcf.clipping_planes hold %zu planes together; the limit is %d",
                               count, VIEW_MAX_CLIP_PLANES);
    Plane *planes = arena_join(reader->arena, viewpoint->planes.items, viewpoint->planes.count, view->clip,
                               view->clip_count, sizeof(Plane));
    view->clip = viewpoint->planes.items = planes;
    view->clip_count = count;
    return true;
}

static void prepend_styles(Arena *arena, const StyleSet *sets, size_t count, ViewLayer *layer) {
    layer->styles = arena_join(arena, sets, count, layer->styles, layer->style_count, sizeof *sets);
    layer->style_count += count;
}

static void apply_components(Arena *arena, const Components *components, ViewLayer *layer) {
    layer->highlight = selection_join(arena, layer->highlight, components->selection);
    prepend_styles(arena, components->colorings.items, components->colorings.count, layer);
    const Visibility *visibility = components->visibility;
    if (!visibility)
        return;
    StyleSet exceptions = {visibility->exceptions, {STYLE_VISIBLE, .visible = !visibility->by_default}};
    prepend_styles(arena, &exceptions, 1, layer);
    if (!visibility->by_default)
        prepend_styles(arena, &(StyleSet){selection_of_everything(), {STYLE_VISIBLE, .visible = false}}, 1,
                       layer);
}

bool viewpoint_apply(Reader *reader, Viewpoint *viewpoint, const CameraForm *camera, View *view,
                     ViewLayer *layer) {
    if (camera_is_placed(camera))
        viewpoint->camera = NULL;
    if (viewpoint->camera)
        apply_camera(viewpoint->camera, camera, view);
    apply_components(reader->arena, &viewpoint->components, layer);
    return apply_planes(reader, viewpoint, view);
}

void viewpoint_hash(const Viewpoint *viewpoint, Hash *hash) {
    size_t counts[] = {viewpoint->camera != NULL, viewpoint->planes.count};
    HASH_ADD(hash, counts);
}

static Vec3 turn(Vec3 vector, const Scene *scene) {
    return scene->up == UP_Z ? vector : vec3(vector.x, vector.z, -vector.y);
}

void viewpoint_fit(Viewpoint *viewpoint, const Scene *scene, View *view) {
    double units_per_metre = 1 / scene->metres_per_unit;
    Plane *planes = viewpoint->planes.items;
    for (size_t i = 0; i < viewpoint->planes.count; i++)
        planes[i] = (Plane){turn(planes[i].normal, scene), planes[i].offset * units_per_metre};
    BcfCamera *camera = viewpoint->camera;
    if (!camera)
        return;
    camera->position = vec3_scale(turn(camera->position, scene), units_per_metre);
    camera->target = vec3_scale(turn(camera->target, scene), units_per_metre);
    if (camera->up)
        *camera->up = turn(*camera->up, scene);
    /* The cameras that inherit from this one share its vectors, but have copies of its height. */
    for (size_t i = 0; i <= view->sheet_count; i++) {
        CameraRequest *heir = i < view->sheet_count ? (CameraRequest *)&view->sheet[i] : &view->camera;
        if (heir->view_height == camera->view_height)
            heir->view_height *= units_per_metre;
    }
}
