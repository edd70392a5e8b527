#include "render/frame/paint.h"

#include <pthread.h>

#include "scene/base/random.h"

enum {
    LIGHT_STEPS = 8192 /* enough for every sRGB level to come back as itself */
};

static const float CAP_SHADE = 0.7F; /* a cut face is darker, to set it apart */

static float light_of_level[256];
static uint8_t level_of_light[LIGHT_STEPS + 1];

static void make_tables(void) {
    for (int level = 0; level < 256; level++)
        light_of_level[level] = color_to_linear((uint8_t)level);
    for (int step = 0; step <= LIGHT_STEPS; step++)
        level_of_light[step] = color_from_linear((float)step / LIGHT_STEPS);
}

static uint8_t level_of(float light) {
    return level_of_light[light > 0 ? (int)(MIN(light, 1) * LIGHT_STEPS + 0.5F) : 0];
}

void painter_init(Painter *painter, const Take *take, bool shown) {
    static pthread_once_t made = PTHREAD_ONCE_INIT;
    pthread_once(&made, make_tables);
    painter->take = take;
    painter->shown = shown;
    for (size_t i = 0; i < COUNT_OF(painter->recent); i++)
        painter->recent[i].id = 0;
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

/* Mixes a colour into the paint. */
static void add_tint(Paint *paint, const float light[3], float share) {
    for (int k = 0; k < 3; k++) {
        paint->own[k] *= 1 - share;
        paint->tint[k] += (light[k] - paint->tint[k]) * share;
    }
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
    Color color = paint->look->color;
    add_tint(paint,
             (const float[]){light_of_level[color.r], light_of_level[color.g], light_of_level[color.b]},
             paint->look->tint);
    return (1 - weight) * (1 - paint->look->tint);
}

void painter_fill(const Painter *painter, uint32_t id, Paint *paint) {
    const Stage *stage = painter->take->stage;
    SurfaceOwner owner = surface_owner(stage, id);
    const Scene *scene = stage->layers[owner.layer].scene;
    const SceneItem *item = &scene->items[owner.item];
    const Material *material = &scene->materials[item->material];
    Part part = {owner.layer, item->node};
    *paint = (Paint){.id = id,
                     .part = part_key(part),
                     .look = surface_look(stage, painter->shown, part),
                     .own = {material->color[0], material->color[1], material->color[2]}};
    float left = add_tints(paint, painter->take->view, scene, owner);
    for (int k = 0; k < 3 && id & SURFACE_CAP; k++) {
        paint->own[k] *= CAP_SHADE;
        paint->tint[k] *= CAP_SHADE;
    }
    paint->color.a = PAINT_COVERED | (material->unlit ? PAINT_UNLIT : 0);
    paint->color = paint_over(paint, (Color){255, 255, 255, 255});
    paint->glow = (Color){level_of(material->emissive[0] * left), level_of(material->emissive[1] * left),
                          level_of(material->emissive[2] * left), 0};
    float opacity = item->flags & ITEM_GLASS ? material->color[3] : 1;
    paint->opacity = paint->look->flags & LOOK_OWN_OPACITY ? paint->look->opacity : CLAMP(opacity, 0, 1);
    paint->finish = (uint8_t)((int)(CLAMP(material->metallic * left, 0, 1) * 7 + 0.5F) << 5 |
                              (int)(CLAMP(material->roughness, 0, 1) * 31 + 0.5F));
}

Color paint_over(const Paint *paint, Color albedo) {
    return (Color){level_of(paint->own[0] * light_of_level[albedo.r] + paint->tint[0]),
                   level_of(paint->own[1] * light_of_level[albedo.g] + paint->tint[1]),
                   level_of(paint->own[2] * light_of_level[albedo.b] + paint->tint[2]), paint->color.a};
}
