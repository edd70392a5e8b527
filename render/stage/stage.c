#include "render/stage/stage.h"

#include <string.h>

#include "render/stage/best_view.h"
#include "render/stage/looks.h"
#include "render/stage/motions.h"
#include "render/stage/node_sets.h"
#include "render/stage/selection.h"

/* The share of the picture left free on each side. Parts get more, so that their surroundings show. */
#define SCENE_PADDING 0.05
#define PARTS_PADDING 0.12

typedef struct Resolver {
    const View *view;
    const Probe *probe;
    Arena *arena;
    Finder finders[VIEW_MAX_LAYERS];
    const CameraRequest *own_camera;
    /* What pixel selectors point into: the view without its highlights, and without all that itself depends
     * on a pixel. It is resolved when the first is met. */
    const CameraRequest *pointed_camera;
    Stage *pointed;
} Resolver;

static bool depends_on_pixels(const ViewLayer *layer) {
    bool depends = selection_depends_on_pixels(&layer->highlight);
    for (size_t i = 0; i < layer->style_count; i++)
        depends |= selection_depends_on_pixels(&layer->styles[i].select);
    return depends;
}

static bool shows_nothing(const Appearance *appearance) {
    return appearance->look_count == 1 && (appearance->looks[0].flags & LOOK_HIDDEN);
}

static bool resolve_layer(Resolver *resolver, uint32_t index, StageLayer *layer, Error *error) {
    const ViewLayer *request = &resolver->view->layers[index];
    Finder *finder = &resolver->finders[index];
    Arena *arena = resolver->arena;
    bool for_pointing = !finder->pixels;
    *layer = (StageLayer){.scene = request->scene};
    if (!for_pointing && !finder_select(finder, &request->highlight, &layer->highlight, error))
        return false;

    size_t coat_count = request->style_count + 1;
    Coat *coats = ARENA_NEW(arena, Coat, coat_count);
    Style highlight_style = looks_highlight_style(&request->highlight_style);
    coats[request->style_count] = (Coat){layer->highlight, &highlight_style};
    for (size_t i = 0; i < request->style_count; i++) {
        coats[i].style = &request->styles[i].style;
        if (!finder_select(finder, &request->styles[i].select, &coats[i].nodes, error))
            return false;
    }
    looks_resolve(layer, request->context, coats, coat_count, arena);
    /* To isolate the part under the pointer, there must be something to point at. */
    if (for_pointing && shows_nothing(&layer->shown) && depends_on_pixels(request))
        looks_resolve(layer, CONTEXT_SOLID, coats, coat_count, arena);

    MotionDesc motions = {
        .placement = motions_placement(request->scene, resolver->view->layers[0].scene, request->transform),
        .coats = coats,
        .coat_count = coat_count,
        .explode = &request->explode};
    if (!finder_select(finder, &request->explode.select, &motions.exploded, error))
        return false;
    if (request->explode.factor == 0)
        motions.exploded = (IndexSet){0};
    else if (selection_is_empty(&request->explode.select))
        motions.exploded = nodes_all(request->scene, arena);
    motions_resolve(layer, &motions, arena);
    return true;
}

static void resolve_planes(const View *view, Stage *stage) {
    for (size_t i = 0; i < view->clip_count; i++)
        stage->planes[stage->plane_count++] = view->clip[i];
    for (int side = 0; view->clip_box && side < 6; side++) {
        Plane *plane = &stage->planes[stage->plane_count++];
        int axis = side / 2;
        plane->normal.at[axis] = side % 2 ? 1 : -1;
        plane->offset = side % 2 ? view->clip_box->max.at[axis] : -view->clip_box->min.at[axis];
    }
    stage->caps = stage->plane_count > 0 && !view->no_caps;
}

static bool resolve_camera(Resolver *resolver, const CameraRequest *request, const Subject *focus,
                           Stage *stage, Error *error) {
    IndexSet fitted[VIEW_MAX_LAYERS] = {0};
    for (size_t i = 0; i < stage->layer_count && request->fit == FIT_HIGHLIGHT; i++)
        fitted[i] = stage->layers[i].highlight;
    if (request->fit == FIT_SELECTION &&
        !finder_select(&resolver->finders[0], &request->fit_selection, &fitted[0], error))
        return false;

    Subject parts = subject_of_nodes(stage, fitted, resolver->arena);
    bool fits_parts = !box_is_empty(parts.bounds);
    CameraScene scene = {.stage = stage,
                         .subject = fits_parts ? &parts : focus,
                         .focus = focus->bounds,
                         .padding = fits_parts ? PARTS_PADDING : SCENE_PADDING};
    Bearing bearing = camera_bearing(request);
    if (request->direction == DIRECTION_BEST && camera_is_fitted(request) &&
        !best_view_find(request, &scene, resolver->probe, resolver->arena, &bearing, error))
        return false;
    return camera_resolve(request, &scene, bearing, &stage->camera, error);
}

static bool has_strays(const Stage *stage) {
    for (size_t i = 0; i < stage->layer_count; i++)
        if (!box_contains(stage->layers[i].scene->focus, stage->layers[i].scene->nodes[0].bounds))
            return true;
    return false;
}

static bool resolve(Resolver *resolver, const CameraRequest *camera, Stage *stage, Error *error) {
    const View *view = resolver->view;
    *stage = (Stage){.layer_count = view->layer_count,
                     .up = view->layers[0].scene->up == UP_Z ? vec3(0, 0, 1) : vec3(0, 1, 0),
                     .width = view_width(view),
                     .height = view_height(view)};
    for (uint32_t i = 0; i < view->layer_count; i++)
        if (!resolve_layer(resolver, i, &stage->layers[i], error))
            return false;
    resolve_planes(view, stage);
    Subject focus = subject_of_focus(stage, resolver->arena);
    stage->bounds = has_strays(stage) ? subject_of_everything(stage, resolver->arena).bounds : focus.bounds;
    return resolve_camera(resolver, camera, &focus, stage, error);
}

static Resolver resolver_make(const View *view, const Probe *probe, Arena *arena) {
    Resolver resolver = {.view = view, .probe = probe, .arena = arena};
    for (uint32_t i = 0; i < view->layer_count; i++)
        resolver.finders[i] = finder_make(view->layers[i].scene, i, arena);
    return resolver;
}

/* In a sheet, a pixel counts from the sheet's corner, and so names the same part for every camera. */
static bool part_at(void *context, const int pixel[2], const char *field, Part *part, Error *error) {
    Resolver *resolver = context;
    const View *view = resolver->view;
    int width = view_width(view), height = view_height(view);
    int columns = view_sheet_columns(view), rows = view_sheet_rows(view);
    if (pixel[0] < 0 || pixel[0] >= width * columns || pixel[1] < 0 || pixel[1] >= height * rows)
        return error_set_field(error, ERROR_INVALID_VALUE, field,
                               "pixel %d,%d is outside the picture; x runs from 0 to %d and y from 0 to %d",
                               pixel[0], pixel[1], width * columns - 1, height * rows - 1);
    *part = (Part){.node = NO_INDEX};
    size_t cell = (size_t)(pixel[1] / height * columns) + (size_t)(pixel[0] / width);
    if (cell >= MAX(view->sheet_count, 1))
        return true;
    const CameraRequest *camera = view->sheet_count ? &view->sheet[cell] : resolver->own_camera;
    if (camera != resolver->pointed_camera) {
        Resolver plain = resolver_make(view, resolver->probe, resolver->arena);
        resolver->pointed = ARENA_NEW(resolver->arena, Stage, 1);
        resolver->pointed_camera = camera;
        if (!resolve(&plain, camera, resolver->pointed, error))
            return false;
    }
    Rect rect = {pixel[0] % width, pixel[1] % height, 1, 1};
    return resolver->probe->see(resolver->probe->context, resolver->pointed, rect, part, error);
}

static int compare_texts(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void list_once_each(const GuidList *guids, Stage *stage, Arena *arena) {
    const char **sorted = arena_copy(arena, guids->items, guids->count * sizeof *sorted);
    qsort(sorted, guids->count, sizeof *sorted, compare_texts);
    stage->unmatched_guids = sorted;
    for (size_t i = 0; i < guids->count; i++)
        if (i == 0 || strcmp(sorted[i], sorted[i - 1]) != 0)
            sorted[stage->unmatched_guid_count++] = sorted[i];
}

bool stage_resolve(const View *view, const CameraRequest *camera, const Probe *probe, Arena *arena,
                   Stage *stage, Error *error) {
    Resolver resolver = resolver_make(view, probe, arena);
    resolver.own_camera = camera;
    PixelSource pixels = {part_at, &resolver};
    GuidList unmatched = {0};
    for (size_t i = 0; i < view->layer_count; i++) {
        resolver.finders[i].pixels = &pixels;
        resolver.finders[i].unmatched_guids = &unmatched;
    }
    bool ok = resolve(&resolver, camera, stage, error);
    list_once_each(&unmatched, stage, arena);
    ARRAY_FREE(unmatched);
    return ok;
}
