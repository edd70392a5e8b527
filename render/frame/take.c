#include "render/frame/take.h"

#include "render/frame/fxaa.h"
#include "render/geometry/casts.h"

enum {
    /* Margins are rounded up to this, so that a tile's frame is the same with and without an ordinary
     * highlight. */
    OUTLINE_MARGIN_STEP = 32
};

/* As in shaders/lib/setting.glsl. */
typedef struct LightBlock {
    float position[3], inverse_range;
    float direction[3], local;
    float color[3];
    int32_t first_face;
    float cone_scale, cone_offset;
    int32_t face_count, unused;
} LightBlock;

typedef struct SettingBlock {
    float up[3], ambient;
    float ground[4];
    int32_t origin[2];
    float density, picture_height;
    LightBlock lights[VIEW_MAX_LIGHTS];
} SettingBlock;

static int widest_outline(const Appearance *appearance, const Lens *lens) {
    int widest = 0;
    for (size_t i = 0; i < appearance->look_count; i++)
        widest = MAX(widest, outline_radius(&appearance->looks[i], lens));
    return widest;
}

static Hash geometry_key(const View *view, const Stage *stage) {
    Hash key = {0};
    const bool switches[] = {stage->caps, view->full_detail};
    HASH_ADD(&key, switches);
    hash_add(&key, stage->planes, stage->plane_count * sizeof *stage->planes);
    for (size_t i = 0; i < stage->layer_count; i++) {
        HASH_ADD(&key, stage->layers[i].scene->revision);
        casts_hash(&key, &stage->layers[i].base);
    }
    return key;
}

static void make_keys(Take *take) {
    const View *view = take->view;
    take->frame_key = take->geometry_key = geometry_key(view, take->stage);
    HASH_ADD(&take->frame_key, *take->lens);
    HASH_ADD(&take->frame_key, take->lights);
    HASH_ADD(&take->frame_key, take->plan->kept_key);
    HASH_ADD(&take->frame_key, view->ground_shadow);
    hash_add(&take->frame_key, take->shadows.faces, (size_t)take->shadows.face_count * sizeof(Lens));

    take->color_key = take->frame_key;
    Color background = view_background(view);
    const double choices[] = {view->color_by, view->color_by_weight ? *view->color_by_weight : 1,
                              take->samples};
    HASH_ADD(&take->color_key, background);
    HASH_ADD(&take->color_key, choices);
    HASH_ADD(&take->color_key, take->plan->live_key);
    for (size_t i = 0; i < take->stage->layer_count; i++)
        looks_hash(&take->color_key, &take->stage->layers[i].base);
}

void take_prepare(Take *take, const View *view, const Plan *plan, const Shot *shot, int samples) {
    const Stage *stage = &shot->stage;
    take->view = view;
    take->plan = plan;
    take->stage = stage;
    take->lens = &shot->lens;
    take->samples = samples;
    take->lights = lights_choose(view, stage, &shot->lens);
    if (target_is_among(plan->kept_reads | plan->live_reads, SOURCE_SHADOW_MAPS))
        shadows_plan(&take->shadows, &take->lights, stage);
    take->whole_frame = view->reference || view->ground_shadow || !plan->pipeline->plain_background;
    for (size_t i = 0; i < stage->layer_count; i++) {
        take->base_outline = MAX(take->base_outline, widest_outline(&stage->layers[i].base, &shot->lens));
        take->shown_outline = MAX(take->shown_outline, widest_outline(&stage->layers[i].shown, &shot->lens));
    }
    make_keys(take);
}

int take_margin(const Take *take) {
    int outline = (MAX(take->base_outline, take->shown_outline) + 2 * CELL) / OUTLINE_MARGIN_STEP *
                      OUTLINE_MARGIN_STEP +
                  OUTLINE_MARGIN_STEP;
    return MAX(take->plan->kept_reach, outline) + take->plan->live_reach +
           (take->plan->fxaa ? FXAA_REACH : 0);
}

static void store_vector(float to[3], Vec3 from) {
    for (int i = 0; i < 3; i++)
        to[i] = (float)from.at[i];
}

static LightBlock light_block(const Light *light, Span faces, const Lens *lens) {
    LightBlock block = {.local = light->type == LIGHT_DIRECTIONAL ? 0 : 1,
                        .color = {light->color[0], light->color[1], light->color[2]},
                        .first_face = (int32_t)faces.first,
                        .face_count = (int32_t)faces.count,
                        .cone_offset = 1};
    store_vector(block.direction, lens_vector(lens, light->direction));
    if (light->type != LIGHT_DIRECTIONAL) {
        store_vector(block.position, lens_point(lens, light->position));
        block.inverse_range = light->range > 0 ? 1 / light->range : 0;
    }
    if (light->type == LIGHT_SPOT) {
        block.cone_scale = 1 / fmaxf(cosf(light->inner_angle) - cosf(light->outer_angle), 1e-4F);
        block.cone_offset = -cosf(light->outer_angle) * block.cone_scale;
    }
    return block;
}

void frame_set_setting(const Frame *frame, Screen *screen) {
    const Take *take = frame->take;
    const Lens *lens = &frame->lens;
    SettingBlock block = {.ambient = take->lights.ambient,
                          .origin = {frame->window.x, frame->window.y},
                          .density = (float)lens->density,
                          .picture_height = (float)take->lens->height};
    store_vector(block.up, lens_vector(lens, take->stage->up));
    Box core = stage_core(take->stage);
    if (take->view->ground_shadow && !box_is_empty(core)) {
        Plane ground = lens_plane(lens, (Plane){take->stage->up, vec3_dot(take->stage->up, core.min)});
        store_vector(block.ground, ground.normal);
        block.ground[3] = (float)ground.offset;
    }
    for (int i = 0; i < take->lights.count; i++)
        block.lights[i] = light_block(&take->lights.items[i], take->shadows.of_light[i], lens);
    screen_set_block(screen, BLOCK_SETTING, &block, sizeof block);
}

static LightCount light_count(const Lights *lights) {
    LightCount count = {lights->count, false};
    for (int i = 0; i < lights->count; i++)
        count.local = count.local || lights->items[i].type != LIGHT_DIRECTIONAL;
    return count;
}

RunDesc frame_run(const Frame *frame, bool live, Rects rects) {
    return (RunDesc){frame->take->plan, &frame->lens, light_count(&frame->take->lights), live, rects};
}

RasterJob frame_raster_job(const Frame *frame, const Job *job, const Pass *pass, Tally *tally) {
    return (RasterJob){pass, job->watch, tally, job->error, .lights = light_count(&frame->take->lights)};
}
