#include "render/sheet.h"

#include "render/seen.h"

/* Supersampling gives way before a picture has more samples than this. */
static const double MOST_SAMPLES = 1 << 28;

static int even_share(int whole, int most) {
    int parts = (whole + most - 1) / most;
    return (whole + parts - 1) / parts;
}

void sheet_tile(Sheet *sheet, const Engine *engine, int margin) {
    int side = MAX(engine->tile_side / sheet->samples, 1);
    sheet->margin = (margin + sheet->samples - 1) / sheet->samples;
    sheet->tile_width = even_share(sheet->width, side);
    /* A frame holds about as many samples as a tile of 16 to 9 at the most. */
    int tallest = (int)MIN((size_t)side * (size_t)side * 9 / 16 / (size_t)sheet->tile_width, (size_t)side);
    sheet->tile_height = even_share(sheet->height, MAX(tallest, 1));
}

Rect sheet_tile_at(const Sheet *sheet, int x, int y) {
    Rect tile = {x - x % sheet->tile_width, y - y % sheet->tile_height, sheet->tile_width,
                 sheet->tile_height};
    return rect_intersection(tile, (Rect){0, 0, sheet->width, sheet->height});
}

Rect sheet_window(const Sheet *sheet, Rect tile) {
    int width = MIN(sheet->tile_width + 2 * sheet->margin, sheet->width);
    int height = MIN(sheet->tile_height + 2 * sheet->margin, sheet->height);
    int x = CLAMP(tile.x - sheet->margin, 0, sheet->width - width);
    int y = CLAMP(tile.y - sheet->margin, 0, sheet->height - height);
    return (Rect){x * sheet->samples, y * sheet->samples, width * sheet->samples, height * sheet->samples};
}

Sheet sheet_of_stage(const Engine *engine, const Stage *stage, Shot *shot) {
    *shot = (Shot){*stage, lens_make(&stage->camera, stage->width, stage->height, 1, stage->bounds)};
    Sheet sheet = {shot, 1, 1, 1, stage->width, stage->height, .samples = 1};
    sheet_tile(&sheet, engine, 0);
    return sheet;
}

static bool measure(const Job *job, double scale, int samples, Sheet *sheet) {
    const View *view = job->view;
    *sheet = (Sheet){.count = view->sheet_count ? (int)view->sheet_count : 1,
                     .columns = view_sheet_columns(view),
                     .rows = view_sheet_rows(view),
                     .samples = samples};
    double width = fmax(round(view_width(view) * scale), 1);
    double height = fmax(round(view_height(view) * scale), 1);
    if (width * sheet->columns > VIEW_MAX_SIDE || height * sheet->rows > VIEW_MAX_SIDE)
        return error_set_field(job->error, ERROR_LIMIT_EXCEEDED,
                               width * sheet->columns > VIEW_MAX_SIDE ? "width" : "height",
                               "the picture would be %.0f by %.0f pixels, and the most along a side is %d",
                               width * sheet->columns, height * sheet->rows, VIEW_MAX_SIDE);
    sheet->width = (int)width;
    sheet->height = (int)height;
    while (sheet->samples > 1 &&
           width * height * sheet->count * sheet->samples * sheet->samples > MOST_SAMPLES)
        sheet->samples--;
    sheet_tile(sheet, job->renderer->engine, 0);
    return true;
}

bool sheet_resolve(Job *job, double scale, int samples, Sheet *sheet) {
    const View *view = job->view;
    if (!measure(job, scale, samples, sheet))
        return false;
    Shot *shots = ARENA_NEW(job->arena, Shot, (size_t)sheet->count);
    sheet->shots = shots;
    for (int i = 0; i < sheet->count; i++) {
        Stage *stage = &shots[i].stage;
        const CameraRequest *camera = view->sheet_count ? &view->sheet[i] : &view->camera;
        if (!stage_resolve(view, camera, &(Probe){seen_probe, job}, job->arena, stage, job->error))
            return false;
        shots[i].lens = lens_make(&stage->camera, sheet->width * sheet->samples,
                                  sheet->height * sheet->samples, scale * sheet->samples, stage->bounds);
    }
    const Stage *first = &shots[0].stage;
    job->drawn = tally_make(first, job->arena);
    job->highlighted = tally_make(first, job->arena);
    job->report->camera = first->camera;
    job->report->unmatched_guids = first->unmatched_guids;
    job->report->unmatched_guid_count = first->unmatched_guid_count;
    return true;
}
