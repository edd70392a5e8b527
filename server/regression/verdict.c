#include "server/regression/verdict.h"

#include <string.h>

#include "api/results.h"
#include "render/region.h"
#include "scene/base/clock.h"
#include "server/regression/outline.h"

enum {
    MAX_OUTLINED = 100
};

/* One view under way. */
typedef struct Hearing {
    const ViewSuite *suite;
    const SuiteView *view;
    Verdict *verdict;
    Baseline baseline;
    Snapshot snapshot;
    Image image;
    PartMap map;
    Error error;
} Hearing;

#define NOTE(verdict, ...) ARRAY_PUSH((verdict)->notes, arena_printf(&(verdict)->arena, __VA_ARGS__))

static void set_member(cJSON *object, const char *name, cJSON *value) {
    cJSON_DeleteItemFromObject(object, name);
    cJSON_AddItemToObject(object, name, value);
}

static bool frames_alike(const cJSON *a, const cJSON *b) {
    static const char *const framing[] = {"camera", "views", "columns", "width", "height"};
    for (size_t i = 0; i < COUNT_OF(framing); i++) {
        const cJSON *members[] = {cJSON_GetObjectItem(a, framing[i]), cJSON_GetObjectItem(b, framing[i])};
        if ((members[0] || members[1]) && !cJSON_Compare(members[0], members[1], true))
            return false;
    }
    return true;
}

/* As raw text, since cJSON would round the numbers. */
static void hold_cameras(cJSON *request, const PartMap *map, int sheet_columns) {
    Buffer text = {0};
    buffer_append_text(&text, sheet_columns ? "[" : "");
    for (size_t i = 0; i < map->camera_count; i++) {
        buffer_append_text(&text, i ? "," : "");
        results_write_camera(&text, &map->cameras[i]);
        text.size--; /* a BCF viewpoint has widened it already, and must not do so again */
        buffer_append_text(&text, ",\"minAspect\":0.001}");
    }
    buffer_append_text(&text, sheet_columns ? "]" : "");
    cJSON_DeleteItemFromObject(request, "camera");
    set_member(request, sheet_columns ? "views" : "camera", cJSON_CreateRaw(text.bytes));
    if (sheet_columns)
        set_member(request, "columns", cJSON_CreateNumber(sheet_columns));
    buffer_free(&text);
}

static bool take_snapshot(Hearing *hearing, Studio *studio, bool update) {
    const SuiteView *view = hearing->view;
    const Baseline *baseline = &hearing->baseline;
    cJSON *request = cJSON_Duplicate(view->request, true);
    set_member(request, "format", cJSON_CreateString("png"));
    set_member(request, "compression", cJSON_CreateString(update ? "small" : "fast"));
    if (view->has_automatic_camera && baseline->request && frames_alike(baseline->request, view->request))
        hold_cameras(request, &baseline->map, view->sheet_columns);
    Snapshot *snapshot = &hearing->snapshot;
    bool ok = studio->shoot(studio, view, request, snapshot, &hearing->error) &&
              image_decode_png(snapshot->png.bytes, snapshot->png.size, "the picture", &hearing->image,
                               &hearing->error);
    cJSON_Delete(request);
    if (!ok)
        return false;
    cJSON *json = cJSON_ParseWithLength(snapshot->map.bytes, snapshot->map.size);
    ok = part_map_read(json, &hearing->map) && hearing->map.width == hearing->image.width &&
         hearing->map.height == hearing->image.height;
    cJSON_Delete(json);
    return ok || error_set(&hearing->error, ERROR_INVALID_VALUE,
                           "the part map cannot be read; a server must run the same version of partshot");
}

static const char *name_of(const MappedPart *part, Arena *arena) {
    if (!part->unnamed)
        return arena_printf(arena, "%s", part->path);
    return arena_printf(arena, "%s%s#%u", part->path, *part->path ? " / " : "", part->tree_index);
}

static Culprit describe_culprit(const Changes *changes, const Change *change, bool outlined, Arena *arena) {
    const MappedPart *part = change_part(changes, change);
    Culprit culprit = {name_of(part, arena), part->tree_index, part->layer, change->kind,
                       .pixels = change->pixels};
    for (int side = BEFORE; side <= AFTER; side++) {
        if (change->parts[side] == NO_INDEX)
            continue;
        culprit.rect = rect_union(culprit.rect, changes->maps[side]->parts[change->parts[side]].marks.rect);
        if (outlined)
            culprit.outlines[side] = outline_trace(changes->maps[side], change->parts[side], arena);
    }
    return culprit;
}

static void name_culprits(Verdict *verdict, const Changes *changes) {
    const Change *unseen = NULL;
    for (const Change *change = changes->list.items; change < changes->list.items + changes->list.count;
         change++) {
        if (change->pixels > 0) {
            Culprit culprit =
                describe_culprit(changes, change, verdict->culprits.count < MAX_OUTLINED, &verdict->arena);
            ARRAY_PUSH(verdict->culprits, culprit);
        } else if (!unseen && !change->ignored && change->certainty != CERTAINTY_DOUBTFUL) {
            unseen = change;
        }
    }
    if (verdict->culprits.count == 0 && unseen)
        NOTE(verdict, "No part in sight changed, but \"%s\" was %s out of sight, and may cast a shadow.",
             name_of(change_part(changes, unseen), &verdict->arena), change_name(unseen->kind));
    else if (verdict->culprits.count == 0)
        NOTE(verdict, "No part in the picture changed; the cause may be the request, the renderer, or a "
                      "shadow from outside.");
}

/* What else differs from the baseline's making, and may be the cause. */
static void note_circumstances(const Hearing *hearing) {
    Verdict *verdict = hearing->verdict;
    const Baseline *baseline = &hearing->baseline;
    const PartMap *then = &baseline->map;
    const PartMap *now = &hearing->map;
    bool same_size = baseline->image.width == now->width && baseline->image.height == now->height;
    if (!same_size)
        NOTE(verdict, "The baseline is %d by %d pixels, and the picture %d by %d.", baseline->image.width,
             baseline->image.height, now->width, now->height);
    if (!baseline->request) {
        NOTE(verdict,
             "%s is missing or of another picture, so parts cannot be named or ignored, nor the camera kept.",
             baseline->map_path);
        return;
    }
    if (same_size && !part_maps_align(then, now))
        NOTE(verdict, "The camera is not the baseline's, so no part is blamed.");
    if (!cJSON_Compare(baseline->request, hearing->view->request, true))
        NOTE(verdict, "The request has changed since the baseline was made.");
    if (strcmp(then->version, now->version) != 0)
        NOTE(verdict, "The baseline was made by partshot %s, and this is version %s.", then->version,
             now->version);
    if (strcmp(then->gl_renderer, now->gl_renderer) != 0 || strcmp(then->gl_version, now->gl_version) != 0)
        NOTE(verdict, "The baseline was drawn by %s, OpenGL %s, and this picture by %s, OpenGL %s.",
             then->gl_renderer, then->gl_version, now->gl_renderer, now->gl_version);
}

static bool map_has_match(const PartMap *map, const char *pattern) {
    for (size_t i = 0; i < map->part_count; i++)
        if (ignored_has((Ignored){&pattern, 1}, &map->parts[i]))
            return true;
    return false;
}

static void note_idle_patterns(const Hearing *hearing) {
    Ignored ignored = hearing->view->ignored;
    for (size_t i = 0; i < ignored.count; i++)
        if (!map_has_match(&hearing->map, ignored.patterns[i]) &&
            !map_has_match(&hearing->baseline.map, ignored.patterns[i]))
            NOTE(hearing->verdict, "\"%s\" is to be ignored, but names no part in this view.",
                 ignored.patterns[i]);
}

static bool compare(Hearing *hearing) {
    Verdict *verdict = hearing->verdict;
    const Baseline *baseline = &hearing->baseline;
    Tolerance tolerance = hearing->view->tolerance;
    Comparison comparison = comparison_make(&baseline->image, &hearing->image, tolerance.levels);
    bool aligned = part_maps_align(&baseline->map, &hearing->map);
    Changes changes = {0};
    if (aligned) {
        changes = changes_find(&baseline->map, &hearing->map);
        blame_assign(&changes, hearing->view->ignored, &comparison);
    }
    verdict->changed_pixels = comparison_count(&comparison, PIXEL_CHANGED);
    verdict->allowed_pixels = comparison_allowance(&comparison, tolerance);
    verdict->status = comparison_passes(&comparison, tolerance) ? VERDICT_PASSED : VERDICT_FAILED;
    verdict->summary =
        verdict->changed_pixels == 0
            ? "no change"
            : arena_printf(&verdict->arena, "%zu pixel%s changed (%zu allowed)", verdict->changed_pixels,
                           verdict->changed_pixels == 1 ? "" : "s", verdict->allowed_pixels);
    bool ok = true;
    if (verdict->status == VERDICT_FAILED) {
        if (aligned)
            name_culprits(verdict, &changes);
        note_circumstances(hearing);
        note_idle_patterns(hearing);
        ok = comparison_write_png(&comparison, &hearing->image, &verdict->difference, &hearing->error);
    }
    changes_free(&changes);
    comparison_free(&comparison);
    return ok;
}

static bool hear(Hearing *hearing, Studio *studio, bool update) {
    Verdict *verdict = hearing->verdict;
    Baseline *baseline = &hearing->baseline;
    if ((!update && !baseline_read(baseline, &hearing->error)) || !take_snapshot(hearing, studio, update))
        return false;
    if (update) {
        bool written = false;
        bool ok = baseline_write(baseline, hearing->view->request, &hearing->snapshot, &hearing->map,
                                 &written, &hearing->error);
        verdict->status = written ? VERDICT_UPDATED : VERDICT_PASSED;
        verdict->summary =
            written ? arena_printf(&verdict->arena, "wrote %s", baseline->png_path) : "up to date";
        return ok;
    }
    if (baseline->png.size > 0)
        return compare(hearing);
    verdict->status = VERDICT_MISSING;
    verdict->summary =
        arena_printf(&verdict->arena, "there is no baseline %s; make it with: partshot check %s --update",
                     baseline->png_path, hearing->suite->path);
    return true;
}

static void keep_pictures(Hearing *hearing) {
    Verdict *verdict = hearing->verdict;
    const Image *images[] = {&hearing->baseline.image, &hearing->image};
    for (int side = BEFORE; side <= AFTER; side++) {
        verdict->sizes[side][0] = images[side]->width;
        verdict->sizes[side][1] = images[side]->height;
        verdict->width = MAX(verdict->width, images[side]->width);
        verdict->height = MAX(verdict->height, images[side]->height);
    }
    verdict->before = hearing->baseline.png;
    verdict->after = hearing->snapshot.png;
    hearing->baseline.png = hearing->snapshot.png = (Buffer){0};
}

Verdict verdict_reach(const ViewSuite *suite, const SuiteView *view, Studio *studio, bool update) {
    double start = clock_ms();
    Verdict verdict = {.view = view};
    Hearing hearing = {suite, view, &verdict, .baseline = baseline_locate(suite, view, &verdict.arena)};
    if (!hear(&hearing, studio, update)) {
        verdict.status = VERDICT_ERROR;
        verdict.summary = arena_printf(&verdict.arena, "%s", hearing.error.detail);
    } else if (!verdict_is_good(&verdict)) {
        keep_pictures(&hearing);
    }
    baseline_free(&hearing.baseline);
    snapshot_free(&hearing.snapshot);
    image_free(&hearing.image);
    part_map_free(&hearing.map);
    verdict.seconds = (clock_ms() - start) / 1e3;
    return verdict;
}

void verdict_free(Verdict *verdict) {
    free(verdict->culprits.items);
    free(verdict->notes.items);
    buffer_free(&verdict->before);
    buffer_free(&verdict->after);
    buffer_free(&verdict->difference);
    arena_free(&verdict->arena);
}
