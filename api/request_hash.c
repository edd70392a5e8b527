#include "api/request_hash.h"

#include <string.h>

#include "api/language/bcf.h"
#include "scene/base/buffer.h"

enum {
    LONGEST_COPY = 256 /* in bytes; a longer array is hashed where it lies */
};

/* The members are written out one by one, since structs have padding and pointers, and hashed at the end. */
#define PUT(bytes, value) buffer_append(bytes, &(value), sizeof(value))
#define PUT_ARRAY(bytes, items, count) put_array(bytes, items, count, sizeof *(items))
#define PUT_OPTIONAL(bytes, pointer) PUT_ARRAY(bytes, pointer, (pointer) != NULL)
#define PUT_NUMBERS(bytes, ...) buffer_append(bytes, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}))

static void put_array(Buffer *bytes, const void *items, size_t count, size_t size) {
    PUT(bytes, count);
    if (count * size <= LONGEST_COPY) {
        buffer_append(bytes, items, count * size);
        return;
    }
    Hash hash = {0};
    hash_add(&hash, items, count * size);
    PUT(bytes, hash);
}

static void put_text(Buffer *bytes, const char *text) {
    PUT_ARRAY(bytes, text, text ? strlen(text) + 1 : 0);
}

static void put_selection(Buffer *bytes, const Selection *selection) {
    PUT_ARRAY(bytes, selection->ranges, selection->range_count);
    PUT(bytes, selection->selector_count);
    for (size_t i = 0; i < selection->selector_count; i++) {
        const Selector *selector = &selection->selectors[i];
        PUT_NUMBERS(bytes, selector->kind, selector->inside);
        PUT(bytes, selector->range);
        PUT(bytes, selector->pixel);
        PUT_ARRAY(bytes, &selector->box, selector->kind == SELECT_BOX);
        put_text(bytes, selector->key);
        put_text(bytes, selector->text);
        put_selection(bytes, &selector->except);
    }
}

static void put_motion(Buffer *bytes, const Motion *motion) {
    PUT_ARRAY(bytes, motion ? &motion->map : NULL, motion != NULL);
    PUT_NUMBERS(bytes, motion && motion->about_center);
}

static void put_style(Buffer *bytes, const Style *style) {
    PUT_NUMBERS(bytes, style->named, style->tint, style->opacity, style->outline_width, style->visible,
                style->ghosted, style->in_front, style->pickable, style->cast_shadow);
    PUT(bytes, style->color);
    PUT(bytes, style->outline);
    put_motion(bytes, style->named & STYLE_TRANSFORM ? &style->transform : NULL);
}

static void put_layer(Buffer *bytes, const ViewLayer *layer) {
    put_text(bytes, layer->scene_id);
    PUT_NUMBERS(bytes, layer->context, layer->style_count, layer->explode.factor, layer->explode.depth);
    for (size_t i = 0; i < layer->style_count; i++) {
        put_selection(bytes, &layer->styles[i].select);
        put_style(bytes, &layer->styles[i].style);
    }
    put_selection(bytes, &layer->highlight);
    put_style(bytes, &layer->highlight_style);
    put_selection(bytes, &layer->explode.select);
    put_motion(bytes, layer->transform);
}

static void put_camera(Buffer *bytes, const CameraRequest *camera) {
    PUT_NUMBERS(bytes, camera->fit, camera->direction, camera->zoom, camera->fov, camera->view_height,
                camera->projection, camera->eye_shift, camera->min_aspect, camera->steady);
    PUT_OPTIONAL(bytes, camera->position);
    PUT_OPTIONAL(bytes, camera->target);
    PUT_OPTIONAL(bytes, camera->up);
    PUT_OPTIONAL(bytes, camera->azimuth);
    PUT_OPTIONAL(bytes, camera->elevation);
    PUT_OPTIONAL(bytes, camera->padding);
    put_text(bytes, camera->name);
    put_selection(bytes, &camera->fit_selection);
}

static void put_view(Buffer *bytes, const View *view) {
    PUT_NUMBERS(bytes, view->layer_count, view->sheet_count, view_sheet_columns(view), view->no_caps,
                view->width, view->height, view->scale, view->quality, view->color_by, view->lighting,
                view->ground_shadow, view->effect_count, view->output, view->format, view->small,
                view->lossy_quality, view->full_detail, view->reference);
    for (size_t i = 0; i < view->layer_count; i++)
        put_layer(bytes, &view->layers[i]);
    put_camera(bytes, &view->camera);
    for (size_t i = 0; i < view->sheet_count; i++)
        put_camera(bytes, &view->sheet[i]);
    PUT_ARRAY(bytes, view->clip, view->clip_count);
    PUT_OPTIONAL(bytes, view->clip_box);
    PUT_OPTIONAL(bytes, view->background);
    PUT_OPTIONAL(bytes, view->color_by_weight);
    PUT_ARRAY(bytes, view->lights, view->light_count);
    for (size_t i = 0; i < view->effect_count; i++) {
        put_text(bytes, view->effects[i].effect);
        put_text(bytes, view->effects[i].parameter);
        PUT(bytes, view->effects[i].value);
    }
}

Hash request_hash(const Request *request, RequestKind kind) {
    const PickQuery *pick = &request->pick;
    Buffer bytes = {0};
    put_view(&bytes, &request->view);
    PUT_NUMBERS(&bytes, kind, pick->kind, pick->x, pick->y, pick->width, pick->height, pick->radius,
                pick->depth);
    PUT(&bytes, pick->origin);
    PUT(&bytes, pick->direction);
    Hash hash = {0};
    hash_add(&hash, bytes.bytes, bytes.size);
    buffer_free(&bytes);
    if (request->viewpoint)
        viewpoint_hash(request->viewpoint, &hash);
    return hash;
}
