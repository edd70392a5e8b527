#include "render/frame/paint.h"

#include <pthread.h>

#include "render/rows.h"
#include "render/vectorised.h"
#include "scene/base/random.h"

enum {
    LIGHT_STEPS = 8192 /* enough for every sRGB level to come back as itself */
};

static const float CAP_SHADE = 0.55F; /* a cut face is darker, to set it apart */

static const float SHOULDER = 0.8F; /* colours below it are shown as they are */

static float light_of_level[256];
static uint8_t level_of_light[LIGHT_STEPS + 1];

static void make_tables(void) {
    for (int level = 0; level < 256; level++)
        light_of_level[level] = color_to_linear((uint8_t)level);
    for (int step = 0; step <= LIGHT_STEPS; step++)
        level_of_light[step] = color_from_linear((float)step / LIGHT_STEPS);
}

/* `light` is from 0 to 1. */
static inline int step_of(float light) {
    return (int)(light * LIGHT_STEPS + 0.5F);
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

static inline float byte_of(uint32_t word, int index) {
    return (float)(int)(word >> 8 * index & 0xff);
}

/* Undoes shading_encode in shaders/lib/lighting.glsl. */
static inline float diffuse_of(float level) {
    float share = level * (1.0F / 255);
    float gentle = share * share * (1 / 0.54F);
    float steep = 1.5F + (share - 0.9F) * 45;
    return MAX(gentle, steep);
}

/* Lights an albedo, and eases what is above the shoulder towards white without turning its hue. It has no
 * branch, so that a loop over it is vectorised. */
static inline void expose(const float albedo[3], const float glow[3], uint32_t light, int steps[3]) {
    float gloss = byte_of(light, 3) * byte_of(light, 3) * (1.0F / (255 * 255));
    float r = (albedo[0] + gloss) * diffuse_of(byte_of(light, 0)) + glow[0];
    float g = (albedo[1] + gloss) * diffuse_of(byte_of(light, 1)) + glow[1];
    float b = (albedo[2] + gloss) * diffuse_of(byte_of(light, 2)) + glow[2];
    float peak = MAX(MAX(r, g), MAX(b, SHOULDER));
    float room = 1 - SHOULDER;
    float eased = 1 - room * room / (peak - SHOULDER + room);
    float scale = eased / (peak * (1 + 0.2F * (peak - eased)));
    float white = eased - scale * peak;
    steps[0] = step_of(r * scale + white);
    steps[1] = step_of(g * scale + white);
    steps[2] = step_of(b * scale + white);
}

static inline Color color_of_steps(int r, int g, int b) {
    return (Color){level_of_light[r], level_of_light[g], level_of_light[b], 255};
}

Color paint_lit(const Paint *paint, Color light, Color texel) {
    const float albedo[] = {paint->own[0] * light_of_level[texel.r] + paint->tint[0],
                            paint->own[1] * light_of_level[texel.g] + paint->tint[1],
                            paint->own[2] * light_of_level[texel.b] + paint->tint[2]};
    int steps[] = {step_of(albedo[0]), step_of(albedo[1]), step_of(albedo[2])};
    if (!paint->unlit)
        expose(albedo, paint->glow, color_word(light), steps);
    return color_of_steps(steps[0], steps[1], steps[2]);
}

/* paint_lit for a run of samples without a texture. */
VECTORISED static void paint_run(const Paint *paint, const Color *restrict lights, int count,
                                 Color *restrict row) {
    const float albedo[] = {paint->own[0] + paint->tint[0], paint->own[1] + paint->tint[1],
                            paint->own[2] + paint->tint[2]};
    const float glow[] = {paint->glow[0], paint->glow[1], paint->glow[2]};
    int steps[3][SPAN_WIDTH];
    for (int x = 0; x < count; x++) {
        int own[3];
        expose(albedo, glow, color_word(lights[x]), own);
        for (int k = 0; k < 3; k++)
            steps[k][x] = own[k];
    }
    for (int x = 0; x < count; x++)
        row[x] = color_of_steps(steps[0][x], steps[1][x], steps[2][x]);
}

void painter_paint_row(Painter *painter, const Surfaces *surfaces, size_t at, int count, Color backdrop,
                       Color *row) {
    const uint32_t *ids = surfaces->ids + at;
    const Color *lights = surfaces->lights + at;
    uint64_t starts = row_run_starts(ids, count);
    uint64_t light_starts = row_run_starts(lights, count);
    for (int x = 0, end = 0; x < count; x = end) {
        end = run_end(starts, x, count);
        const Paint *paint = ids[x] ? painter_find(painter, ids[x]) : NULL;
        if (paint && surfaces->albedo) {
            for (int i = x; i < end; i++)
                row[i] = paint_lit(paint, lights[i], surfaces->albedo[at + (size_t)i]);
        } else if (paint && !paint->unlit && run_end(light_starts, x, count) < end) {
            paint_run(paint, lights + x, end - x, row + x);
        } else {
            end = MIN(end, run_end(light_starts, x, count));
            Color color = paint ? paint_lit(paint, lights[x], (Color){255, 255, 255, 255})
                                : color_over((Color){0, 0, 0, lights[x].a}, backdrop);
            for (int i = x; i < end; i++)
                row[i] = color;
        }
    }
}
