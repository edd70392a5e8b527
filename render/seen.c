#include "render/seen.h"

#include "render/geometry/casts.h"

/* Fills the places of `seen` that are still empty. Returns how many. */
static size_t take_surfaces(const Surfaces *surfaces, Rect rect, Seen *seen) {
    size_t taken = 0;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (size_t at = sample_index(surfaces->width, rect.x, y), end = at + (size_t)rect.width; at < end;
             at++, seen++) {
            if (seen->id || !surfaces->ids[at])
                continue;
            *seen = (Seen){.id = surfaces->ids[at], .depth = surfaces->depths[at]};
            if (surfaces->normals)
                seen->normal = surfaces->normals[at];
            else
                seen->triangle = surfaces->triangles[at];
            taken++;
        }
    return taken;
}

static bool draw_roles(Job *job, const SeenQuery *query, Pass *pass, Seen *seen, Arena *arena) {
    Surfaces *surfaces = &job->renderer->seen;
    size_t empty = rect_area(pass->scissor);
    for (Role role = ROLE_PICK_FRONT; role <= ROLE_PICK_GHOST && empty > 0; role++) {
        if (!casts_choose(pass, role, true, arena))
            continue;
        for (size_t i = 0; query->left_out && i < pass->stage->layer_count; i++) {
            pass->casts[i].plain = index_set_subtract(pass->casts[i].plain, query->left_out[i], arena);
            pass->casts[i].glass = index_set_subtract(pass->casts[i].glass, query->left_out[i], arena);
        }
        Tally *tally = role == ROLE_PICK_FRONT ? &job->highlighted : &job->drawn;
        surfaces_reset(surfaces, pass->lens->width, pass->lens->height,
                       PLANE_IDS | (query->normals ? PLANE_NORMALS : PLANE_TRIANGLES));
        if (!raster_draw(&job->renderer->raster,
                         &(RasterJob){pass, job->watch, query->counted ? tally : NULL, .error = job->error},
                         surfaces))
            return false;
        empty -= take_surfaces(surfaces, pass->scissor, seen);
    }
    return true;
}

/* `part` lies within one tile of one shot. However small it is, it is drawn in that tile's whole frame, so
 * that every sample is rounded as in the picture. */
static bool survey_tile(Job *job, const Sheet *sheet, const SeenQuery *query, Rect part) {
    const Shot *shot = &sheet->shots[part.y / sheet->height * sheet->columns + part.x / sheet->width];
    int x = part.x % sheet->width;
    int y = part.y % sheet->height;
    Rect window = sheet_window(sheet, sheet_tile_at(sheet, x, y));
    Lens lens = lens_window(&shot->lens, window);
    Pass pass = job_pass(job, &shot->stage, &lens);
    pass.scissor = (Rect){x - window.x, y - window.y, part.width, part.height};
    pass.full_detail = true;
    Arena arena = {0};
    Seen *seen = ARENA_NEW(&arena, Seen, rect_area(part));
    bool ok = draw_roles(job, query, &pass, seen, &arena);
    if (ok)
        query->visit(query->context, &(SeenArea){&shot->stage, &lens, pass.scissor, part.x, part.y, seen});
    arena_free(&arena);
    return ok;
}

bool seen_survey(Job *job, const Sheet *sheet, const SeenQuery *query) {
    Rect rect = rect_intersection(query->rect,
                                  (Rect){0, 0, sheet->width * sheet->columns, sheet->height * sheet->rows});
    Rect part = {0};
    for (int y = rect.y; !rect_is_empty(rect) && y < rect.y + rect.height; y += part.height)
        for (int x = rect.x; x < rect.x + rect.width; x += part.width) {
            Rect tile = sheet_tile_at(sheet, x % sheet->width, y % sheet->height);
            tile.x += x - x % sheet->width;
            tile.y += y - y % sheet->height;
            part = rect_intersection(tile, rect);
            bool blank = y / sheet->height * sheet->columns + x / sheet->width >= sheet->count;
            if (!blank && !survey_tile(job, sheet, query, part))
                return false;
        }
    return true;
}

typedef struct Probing {
    Rect rect;
    Part *parts;
} Probing;

static void note_parts(void *context, const SeenArea *area) {
    const Probing *probing = context;
    for (int y = 0; y < area->rect.height; y++)
        for (int x = 0; x < area->rect.width; x++)
            probing->parts[sample_index(probing->rect.width, area->x - probing->rect.x + x,
                                        area->y - probing->rect.y + y)] =
                surface_part(area->stage, area->seen[sample_index(area->rect.width, x, y)].id);
}

bool seen_probe(void *job, const Stage *stage, Rect rect, Part *parts, Error *error) {
    Job probe = *(Job *)job;
    probe.error = error;
    Shot shot;
    Sheet sheet = sheet_of_stage(probe.renderer->engine, stage, &shot);
    return seen_survey(&probe, &sheet,
                       &(SeenQuery){.rect = rect, .visit = note_parts, .context = &(Probing){rect, parts}});
}
