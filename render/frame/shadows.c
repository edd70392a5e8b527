#include "render/frame/shadows.h"

#include "render/geometry/casts.h"
#include "render/job.h"

/* What a map must hold fills this much of it, which leaves room for the filter. */
static const double FILL = 0.96;
static const double WIDEST_CONE = M_PI / 3; /* half an angle; a wider light takes the six faces of a cube */

/* As in shaders/passes/shadows.frag. */
typedef struct FaceBlock {
    float from_view[3][4];
    float focal, perspective, inverse_far, texel;
} FaceBlock;

typedef struct Cameras {
    Camera items[SHADOW_MAX_FACES];
    uint32_t count;
} Cameras;

static void add_cone(Cameras *cameras, Vec3 position, Vec3 direction, double reach, double half_angle) {
    cameras->items[cameras->count++] =
        (Camera){position, vec3_add_scaled(position, direction, reach), vec3_perpendicular(direction),
                 .fov = atan(tan(half_angle) / FILL) * 360 / M_PI};
}

static void add_local(Cameras *cameras, const Light *light, Box core) {
    double radius = vec3_length(box_size(core)) / 2;
    Vec3 to_core = vec3_sub(box_center(core), light->position);
    double core_angle = asin(fmin(radius / vec3_length(to_core), 1));
    double spot_angle = light->type == LIGHT_SPOT ? fmax(light->outer_angle, 1e-3) : M_PI;
    if (fmin(core_angle, spot_angle) <= WIDEST_CONE) {
        add_cone(cameras, light->position,
                 core_angle < spot_angle ? vec3_normalize(to_core) : light->direction, radius,
                 fmin(core_angle, spot_angle));
        return;
    }
    for (int face = 0; face < 6; face++) {
        Vec3 direction = vec3(0, 0, 0);
        direction.at[face / 2] = face % 2 ? -1 : 1;
        add_cone(cameras, light->position, direction, radius, M_PI / 4);
    }
}

static void add_parallel(Cameras *cameras, Vec3 direction, Vec3 middle, double half_side, Box core) {
    double back = vec3_dot(vec3_sub(middle, box_center(core)), direction) + vec3_length(box_size(core));
    Vec3 position = vec3_add_scaled(middle, direction, -back);
    cameras->items[cameras->count++] =
        (Camera){position, vec3_add_scaled(position, direction, vec3_length(box_size(core))),
                 vec3_perpendicular(direction), .view_height = 2 * half_side / FILL};
}

/* One map holds the whole model. A close view gets a sharper one too, on a coarse grid, so that it outlasts
 * small moves of the camera. */
static void add_directional(Cameras *cameras, const Light *light, const Camera *camera, Box core) {
    Affine box = box_in_view(core, (Affine[]){affine_identity()});
    Vec3 up = vec3_perpendicular(light->direction);
    double whole = fmax(box_reach(&box, up), box_reach(&box, vec3_cross(up, light->direction)));
    double distance = vec3_length(vec3_sub(camera->target, camera->position));
    double height =
        camera->view_height > 0 ? camera->view_height : 2 * distance * tan(camera->fov * M_PI / 360);
    double close = exp2(ceil(log2(1.5 * height)));
    if (close < whole / 2) {
        Vec3 middle;
        for (int i = 0; i < 3; i++)
            middle.at[i] = round(camera->target.at[i] / close * 4) * close / 4;
        add_parallel(cameras, light->direction, middle, close, core);
    }
    add_parallel(cameras, light->direction, box_center(core), fmax(whole, 1e-3 * vec3_length(box_size(core))),
                 core);
}

void shadows_plan(ShadowPlan *plan, const Lights *lights, const Stage *stage) {
    Box core = stage_core(stage);
    Cameras cameras = {0};
    for (int i = 0; i < lights->count; i++) {
        const Light *light = &lights->items[i];
        uint32_t first = cameras.count;
        if (light->casts_shadow && !box_is_empty(core) && vec3_length(box_size(core)) > 0) {
            if (light->type == LIGHT_DIRECTIONAL)
                add_directional(&cameras, light, &stage->camera, core);
            else
                add_local(&cameras, light, core);
        }
        plan->of_light[i] = (Span){first, cameras.count - first};
    }
    int side = cameras.count <= 3 ? 2048 : cameras.count <= 12 ? 1024 : 512;
    plan->face_count = (int)cameras.count;
    for (uint32_t i = 0; i < cameras.count; i++)
        plan->faces[i] = lens_make(&cameras.items[i], side, side, 1, stage->bounds);
}

static void maps_fit(ShadowMaps *maps, int side, int count) {
    if (maps->side == side && maps->count == count)
        return;
    glDeleteTextures(1, &maps->texture);
    *maps = (ShadowMaps){.side = side, .count = count};
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &maps->texture);
    glTextureStorage3D(maps->texture, 1, GL_DEPTH_COMPONENT32F, side, side, count);
    glTextureParameteri(maps->texture, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(maps->texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(maps->texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTextureParameteri(maps->texture, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
}

/* Returns the depths as shares of the lens's `far`, to be freed; or NULL. */
static float *draw_map(Job *job, const Stage *stage, const Lens *lens) {
    Arena arena = {0};
    Surfaces surfaces = {0};
    surfaces_reset(&surfaces, lens->width, lens->height, 0);
    Pass pass = job_pass(job, stage, lens);
    float *map = NULL;
    if (!casts_choose(&pass, ROLE_SHADOW, false, &arena) ||
        raster_draw(&job->renderer->raster, &(RasterJob){&pass, job->watch, .error = job->error},
                    &surfaces)) {
        size_t count = rect_area(lens_frame(lens));
        float inverse_far = (float)(1 / lens->far);
        map = memory_resize(NULL, count, sizeof *map);
        for (size_t i = 0; i < count; i++)
            map[i] = surfaces.depths[i] > 0 ? surfaces.depths[i] * inverse_far : 1;
    }
    surfaces_free(&surfaces);
    arena_free(&arena);
    return map;
}

static bool load_map(Job *job, const Stage *stage, const Lens *lens, Hash key, int index) {
    ShadowMaps *maps = &job->renderer->shadow_maps;
    HASH_ADD(&key, *lens);
    if (hash_equal(maps->held[index], key) && !job->view->reference)
        return true;
    CacheEntry *entry = job_cache_find(job, key);
    float *drawn = entry ? NULL : draw_map(job, stage, lens);
    if (!entry && !drawn)
        return false;
    if (drawn)
        entry = job_cache_add(job, key, drawn, rect_area(lens_frame(lens)) * sizeof *drawn, free);
    glTextureSubImage3D(maps->texture, 0, 0, 0, index, lens->width, lens->height, 1, GL_DEPTH_COMPONENT,
                        GL_FLOAT, cache_entry_value(entry));
    cache_entry_release(entry);
    maps->held[index] = key;
    return true;
}

static FaceBlock face_block(const Lens *face, const Lens *lens) {
    Affine from_view = lens_placement(face, &(Affine){{lens->right, lens->down, lens->forward}, lens->eye});
    FaceBlock block = {.focal = (float)(face->focal / face->width),
                       .perspective = face->orthographic ? 0 : 1,
                       .inverse_far = (float)(1 / face->far),
                       .texel = 1 / (float)face->width};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            block.from_view[row][column] =
                (float)(column < 3 ? from_view.axis[column] : from_view.origin).at[row];
    return block;
}

bool shadows_prepare(Job *job, const ShadowPlan *plan, const Stage *stage, const Lens *lens, Hash geometry) {
    Renderer *renderer = job->renderer;
    FaceBlock blocks[SHADOW_MAX_FACES] = {0};
    maps_fit(&renderer->shadow_maps, plan->face_count ? plan->faces[0].width : 1, MAX(plan->face_count, 1));
    for (int i = 0; i < plan->face_count; i++) {
        if (!load_map(job, stage, &plan->faces[i], geometry, i))
            return false;
        blocks[i] = face_block(&plan->faces[i], lens);
    }
    screen_set_block(&renderer->gl.screen, BLOCK_SHADOW_FACES, blocks, sizeof blocks);
    renderer->runner.shadow_maps = renderer->shadow_maps.texture;
    return true;
}
