#include "render/geometry/surfaces.h"

enum {
    SAMPLE_BYTES = 4 /* in every plane */
};

static void surfaces_wipe(Surfaces *surfaces) {
    Arena scratch = {0};
    Rects rects = region_strips(&surfaces->covered, &scratch);
    void *planes[] = {surfaces->depths, surfaces->ids,       surfaces->normals,
                      surfaces->lights, surfaces->triangles, surfaces->albedo};
    for (size_t i = 0; i < COUNT_OF(planes); i++)
        if (planes[i])
            rects_zero(rects, planes[i], surfaces->width);
    region_clear(&surfaces->covered);
    arena_free(&scratch);
}

static void *plane_make(Surfaces *surfaces, bool wanted) {
    return wanted ? arena_alloc(&surfaces->arena, sample_index(surfaces->width, 0, surfaces->height),
                                SAMPLE_BYTES)
                  : NULL;
}

void surfaces_reset(Surfaces *surfaces, int width, int height, unsigned planes) {
    if (surfaces->width == width && surfaces->height == height && surfaces->planes == planes) {
        surfaces_wipe(surfaces);
        return;
    }
    surfaces_free(surfaces);
    *surfaces = (Surfaces){.width = width, .height = height, .planes = planes};
    surfaces->covered = region_make(width, height, &surfaces->arena);
    surfaces->depths = plane_make(surfaces, true);
    surfaces->ids = plane_make(surfaces, planes & PLANE_IDS);
    surfaces->normals = plane_make(surfaces, planes & PLANE_NORMALS);
    surfaces->lights = plane_make(surfaces, planes & PLANE_LIGHTS);
    surfaces->triangles = plane_make(surfaces, planes & PLANE_TRIANGLES);
    surfaces->albedo = plane_make(surfaces, planes & PLANE_ALBEDO);
}

void surfaces_trade_normals(Surfaces *surfaces) {
    surfaces->planes ^= PLANE_NORMALS | PLANE_LIGHTS;
    surfaces->lights = surfaces->normals;
    surfaces->normals = NULL;
}

void surfaces_free(Surfaces *surfaces) {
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
