#include "render/frame/paint.h"

#include <pthread.h>

#include "render/rows.h"
#include "scene/base/random.h"

enum {
    LIGHT_STEPS = 8192 /* enough for every sRGB level to come back as itself */
};

static const float CAP_SHADE = 0.55F; /* a cut face is darker, to set it apart */

static const float SHOULDER = 0.8F; /* colours below it are shown as they are */

static float light_of_level[256], diffuse_of_level[256], gloss_of_level[256];
static uint8_t level_of_light[LIGHT_STEPS + 1];

static void make_tables(void) {
    for (int level = 0; level < 256; level++) {
        float share = (float)level / 255;
        light_of_level[level] = color_to_linear((uint8_t)level);
        diffuse_of_level[level] =
            fmaxf(share * share / 0.54F, 1.5F + (share - 0.9F) * 45); /* undoes shading_encode */
        gloss_of_level[level] = share * share;
    }
    for (int step = 0; step <= LIGHT_STEPS; step++)
        level_of_light[step] = color_from_linear((float)step / LIGHT_STEPS);
}

/* `light` is from 0 to 1. */
static inline uint8_t level_of(float light) {
    return level_of_light[(int)(light * LIGHT_STEPS + 0.5F)];
}

/* Also takes NaN to 0. */
static float bounded(float value, float most) {
    return value > 0 ? MIN(value, most) : 0;
}

void painter_init(Painter *painter, const Take *take, bool shown) {
    static pthread_once_t made = PTHREAD_ONCE_INIT;
    pthread_once(&made, make_tables);
    painter->take = take;
    painter->shown = shown;
    memset(painter->ids, 0, sizeof painter->ids);
}

/* A clear colour of its own for each number. */
static void distinct_color(uint32_t number, float light[3]) {
    Random random = {number};
    float hue =
        (float)(number * 2654435769U >> 8) / (1 << 24); /* by the golden ratio: neighbours lie far apart */
    float value = (float)random_between(&random, 0.45, 0.9);
    float chroma = (float)random_between(&random, 0.7, 0.95);
    for (int k = 0; k < 3; k++) {
        float away = fabsf(fmodf(hue * 6 + (float)(6 - 2 * k), 6) - 3);
        light[k] = value * (1 - chroma * (1 - CLAMP(away - 1, 0, 1)));
    }
}

static void add_tint(Paint *paint, const float light[3], float share) {
    for (int k = 0; k < 3; k++) {
        paint->own[k] *= 1 - share;
        paint->tint[k] += (light[k] - paint->tint[k]) * share;
    }
}

void paint_add_tint(Paint *paint, Color color, float share) {
    add_tint(paint,
             (const float[]){light_of_level[color.r], light_of_level[color.g], light_of_level[color.b]},
             share);
}

/* Returns the share of the material that is left. */
static float add_tints(Paint *paint, const View *view, const Scene *scene, SurfaceOwner owner) {
    float weight = view->color_by == COLOR_BY_MATERIAL ? 0
                   : view->color_by_weight             ? (float)*view->color_by_weight
                                                       : 1;
    if (weight > 0) {
        float light[3];
        uint32_t number = view->color_by == COLOR_BY_PART
                              ? scene->nodes[scene->items[owner.item].node].tree_index
                              : scene->item_sectors[owner.item];
        distinct_color(number + owner.layer * 7919, light);
        add_tint(paint, light, weight);
    }
    paint_add_tint(paint, paint->look->color, paint->look->tint);
    return (1 - weight) * (1 - paint->look->tint);
}

void painter_fill(const Painter *painter, uint32_t id, Paint *paint) {
    const Stage *stage = painter->take->stage;
    SurfaceOwner owner = surface_owner(stage, id);
    const Scene *scene = stage->layers[owner.layer].scene;
    const SceneItem *item = &scene->items[owner.item];
    const Material *material = &scene->materials[item->material];
    Part part = {owner.layer, item->node};
    *paint = (Paint){
        .part = part_key(part), .look = surface_look(stage, painter->shown, part), .unlit = material->unlit};
    for (int k = 0; k < 3; k++)
        paint->own[k] = bounded(material->color[k], 1);
    float left = add_tints(paint, painter->take->view, scene, owner);
    float shade = id & SURFACE_CAP ? CAP_SHADE : 1;
    for (int k = 0; k < 3; k++) {
        paint->own[k] *= shade;
        paint->tint[k] *= shade;
        paint->glow[k] = bounded(material->emissive[k], 1e3F) * left;
    }
    float opacity = item->flags & ITEM_GLASS ? bounded(material->color[3], 1) : 1;
    paint->opacity = paint->look->flags & LOOK_OWN_OPACITY ? paint->look->opacity : opacity;
}

/* Eases colours above the shoulder towards white, without turning their hue. */
static inline Color tone_map(float r, float g, float b) {
    float peak = MAX(MAX(r, g), b);
    if (peak <= SHOULDER)
        return (Color){level_of(r), level_of(g), level_of(b), 255};
    float room = 1 - SHOULDER;
    float eased = 1 - room * room / (peak - SHOULDER + room);
    float kept = 1 / (1 + 0.2F * (peak - eased));
    float scale = eased / peak * kept;
    float white = eased * (1 - kept);
    return (Color){level_of(r * scale + white), level_of(g * scale + white), level_of(b * scale + white),
                   255};
}

static inline Color lit_albedo(const Paint *paint, const float albedo[3], Color light) {
    if (paint->unlit)
        return (Color){level_of(albedo[0]), level_of(albedo[1]), level_of(albedo[2]), 255};
    float gloss = gloss_of_level[light.a];
    return tone_map((albedo[0] + gloss) * diffuse_of_level[light.r] + paint->glow[0],
                    (albedo[1] + gloss) * diffuse_of_level[light.g] + paint->glow[1],
                    (albedo[2] + gloss) * diffuse_of_level[light.b] + paint->glow[2]);
}

Color paint_lit(const Paint *paint, Color light, Color texel) {
    const float albedo[] = {paint->own[0] * light_of_level[texel.r] + paint->tint[0],
                            paint->own[1] * light_of_level[texel.g] + paint->tint[1],
                            paint->own[2] * light_of_level[texel.b] + paint->tint[2]};
    return lit_albedo(paint, albedo, light);
}

/* `uniform` tells that the light is the same all along the run. */
static inline void paint_run(const Paint *found, const Color *lights, int count, bool uniform,
                             Color *restrict row) {
    Paint paint = *found;
    const float albedo[] = {paint.own[0] + paint.tint[0], paint.own[1] + paint.tint[1],
                            paint.own[2] + paint.tint[2]};
    Color first = lit_albedo(&paint, albedo, lights[0]);
    for (int x = 0; uniform && x < count; x++)
        row[x] = first;
    for (int x = 0; !uniform && x < count; x++)
        row[x] = lit_albedo(&paint, albedo, lights[x]);
}

void painter_paint_row(Painter *painter, const Surfaces *surfaces, size_t at, int count, Color backdrop,
                       Color *row) {
    const uint32_t *ids = surfaces->ids + at;
    const Color *lights = surfaces->lights + at;
    uint64_t starts = row_run_starts(ids, count);
    uint64_t light_starts = row_run_starts(lights, count);
    for (int x = 0, end = 0; x < count; x = end) {
        end = run_end(starts, x, count);
        bool uniform = run_end(light_starts, x, count) >= end;
        const Paint *paint = ids[x] ? painter_find(painter, ids[x]) : NULL;
        if (paint && !surfaces->albedo)
            paint_run(paint, lights + x, end - x, uniform, row + x);
        for (int i = x; paint && surfaces->albedo && i < end; i++)
            row[i] = paint_lit(paint, lights[i], surfaces->albedo[at + (size_t)i]);
        for (int i = x; !paint && i < end; i++)
            row[i] = lights[i].a ? color_over((Color){0, 0, 0, lights[i].a}, backdrop) : backdrop;
    }
}
