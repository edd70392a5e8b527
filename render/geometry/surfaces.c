#include "render/geometry/surfaces.h"

enum {
    SAMPLE_BYTES = 4 /* in every plane */
};

static void wipe_strips(void *context, Rects strips) {
    const Surfaces *surfaces = context;
    void *planes[] = {surfaces->depths, surfaces->ids, surfaces_details(surfaces), surfaces->albedo};
    for (size_t i = 0; i < COUNT_OF(planes); i++)
        if (planes[i])
            rects_zero(strips, planes[i], surfaces->width);
}

static void *plane_make(const Surfaces *surfaces, bool wanted) {
    return wanted ? memory_resize(NULL, sample_index(surfaces->width, 0, surfaces->height), SAMPLE_BYTES)
                  : NULL;
}

/* Leaves them to be wiped. */
static void make_planes(Surfaces *surfaces, int width, int height, unsigned planes) {
    *surfaces = (Surfaces){.width = width, .height = height, .planes = planes};
    surfaces->covered = region_make(width, height, &surfaces->arena);
    region_fill(&surfaces->covered);
    surfaces->depths = plane_make(surfaces, true);
    surfaces->ids = plane_make(surfaces, planes & PLANE_IDS);
    surfaces->normals = plane_make(surfaces, planes & PLANE_NORMALS);
    surfaces->lights = plane_make(surfaces, planes & PLANE_LIGHTS);
    surfaces->triangles = plane_make(surfaces, planes & PLANE_TRIANGLES);
    surfaces->albedo = plane_make(surfaces, planes & PLANE_ALBEDO);
}

void surfaces_reset(Surfaces *surfaces, int width, int height, unsigned planes) {
    if (surfaces->width != width || surfaces->height != height || surfaces->planes != planes) {
        surfaces_free(surfaces);
        make_planes(surfaces, width, height, planes);
    }
    Arena scratch = {0};
    rects_in_parallel(region_strips(&surfaces->covered, &scratch), wipe_strips, surfaces);
    region_clear(&surfaces->covered);
    arena_free(&scratch);
}

void surfaces_trade_normals(Surfaces *surfaces) {
    surfaces->planes ^= PLANE_NORMALS | PLANE_LIGHTS;
    surfaces->lights = surfaces->normals;
    surfaces->normals = NULL;
}

void surfaces_free(Surfaces *surfaces) {
    free(surfaces->depths);
    free(surfaces->ids);
    free(surfaces_details(surfaces));
    free(surfaces->albedo);
    arena_free(&surfaces->arena);
    *surfaces = (Surfaces){0};
}

size_t surfaces_bytes(const Surfaces *surfaces) {
    size_t planes = 1 + (size_t)__builtin_popcount(surfaces->planes);
    return sample_index(surfaces->width, 0, surfaces->height) * SAMPLE_BYTES * planes;
}

bool stage_is_painted(const Stage *stage) {
    uint32_t flags = 0;
    for (size_t i = 0; i < stage->layer_count; i++)
        flags |= stage->layers[i].scene->sectors[0].flags;
    return flags & ITEM_PAINTED;
}
