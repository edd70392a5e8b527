#include "render/frame/tile.h"
#include "render/image/encoder.h"
#include "render/maps.h"

/* About what the view cache holds for each sample. */
static const size_t CACHED_BYTES = 16;

/* A picture in colour, while it is drawn. */
typedef struct Drawing {
    Job *job;
    Plan plan;
    Sheet sheet;
    Take *takes; /* beside the sheet's shots */
} Drawing;

static bool prepare(Drawing *drawing) {
    Job *job = drawing->job;
    const View *view = job->view;
    PlanDesc desc = {view->quality, view_wants_shadows(view) ? "shadows" : NULL, view->effects,
                     view->effect_count};
    if (!plan_make(&job->renderer->engine->pipeline, &desc, &drawing->plan, job->error) ||
        !sheet_resolve(job, view_scale(view), drawing->plan.samples, &drawing->sheet))
        return false;
    drawing->takes = ARENA_NEW(job->arena, Take, (size_t)drawing->sheet.count);
    for (int i = 0; i < drawing->sheet.count; i++)
        take_prepare(&drawing->takes[i], view, &drawing->plan, &drawing->sheet.shots[i],
                     drawing->sheet.samples);
    sheet_tile(&drawing->sheet, job->renderer->engine, take_margin(&drawing->takes[0]));
    job->report->view_was_cached = true;
    return true;
}

/* A plain PNG of one tile: only the bands that the highlight touches are encoded again. */
static bool draw_in_bands(const Drawing *drawing, Picture *picture) {
    Tile tile;
    bool ok =
        tile_draw(drawing->job, &drawing->takes[0], lens_frame(&drawing->sheet.shots[0].lens), true, &tile);
    if (ok)
        developed_write_png(&tile.developed, tile.bands, tile.changed_bands, &picture->file);
    tile_release(&tile);
    job_end_phase(drawing->job, PHASE_ENCODE);
    return ok;
}

static bool draw_tile_into(const Drawing *drawing, const Take *take, Rect place, Color *pixels, int stride) {
    const Sheet *sheet = &drawing->sheet;
    Rect window = sheet_window(sheet, place);
    Tile tile;
    bool ok = tile_draw(drawing->job, take, window, false, &tile);
    place.x -= window.x / sheet->samples;
    place.y -= window.y / sheet->samples;
    if (ok)
        developed_read(&tile.developed, place, pixels, stride);
    tile_release(&tile);
    return ok;
}

/* Draws the row of tiles that starts at `top`, through all the shots beside one another. */
static bool draw_strip(const Drawing *drawing, int top, int rows, Color *strip) {
    const Sheet *sheet = &drawing->sheet;
    int stride = sheet->width * sheet->columns;
    int first = top / sheet->height * sheet->columns;
    if (first + sheet->columns > sheet->count)
        for (size_t i = 0; i < sample_index(stride, 0, rows); i++)
            strip[i] = view_background(drawing->job->view);
    for (int column = 0; column < MIN(sheet->columns, sheet->count - first); column++)
        for (int x = 0; x < sheet->width; x += sheet->tile_width)
            if (!draw_tile_into(drawing, &drawing->takes[first + column],
                                sheet_tile_at(sheet, x, top % sheet->height),
                                strip + column * sheet->width + x, stride))
                return false;
    return true;
}

static bool draw_in_strips(const Drawing *drawing, Picture *picture) {
    Job *job = drawing->job;
    const View *view = job->view;
    Encoder *encoder = encoder_create(&(EncoderDesc){.width = picture->width,
                                                     .height = picture->height,
                                                     .format = view->format,
                                                     .alpha = view_background(view).a < 255,
                                                     .small = view->small,
                                                     .lossy_quality = view->lossy_quality});
    Color *strip =
        memory_resize(NULL, sample_index(picture->width, 0, drawing->sheet.tile_height), sizeof(Color));
    bool ok = true;
    for (int top = 0, rows = 0; ok && top < picture->height; top += rows) {
        rows = sheet_tile_at(&drawing->sheet, 0, top % drawing->sheet.height).height;
        ok = draw_strip(drawing, top, rows, strip);
        if (ok)
            encoder_add_rows(encoder, strip, rows);
        job_end_phase(job, PHASE_ENCODE);
    }
    ok = ok && encoder_finish(encoder, &picture->file, job->error);
    job_end_phase(job, PHASE_ENCODE);
    free(strip);
    encoder_destroy(encoder);
    return ok;
}

static bool draw_in_color(Job *job, Picture *picture) {
    Drawing drawing = {.job = job};
    if (!prepare(&drawing))
        return false;
    const Sheet *sheet = &drawing.sheet;
    picture->width = sheet->width * sheet->columns;
    picture->height = sheet->height * sheet->rows;
    /* Tiles that cannot all be kept would only push out other views, and then one another. */
    size_t samples = sample_index(picture->width * sheet->samples, 0, picture->height * sheet->samples);
    job->transient =
        job->transient || samples * CACHED_BYTES > cache_stats(job->renderer->engine->views).budget;
    job_end_phase(job, PHASE_RESOLVE);
    bool one_tile = picture->width == sheet->tile_width && picture->height == sheet->tile_height;
    bool plain_png = job->view->format == FORMAT_PNG && !job->view->small;
    return one_tile && plain_png ? draw_in_bands(&drawing, picture) : draw_in_strips(&drawing, picture);
}

bool renderer_draw(Renderer *renderer, const View *view, const Watch *watch, Arena *arena, Picture *picture,
                   Error *error) {
    *picture = (Picture){0};
    Job job = job_begin(renderer, view, watch, arena, &picture->report, error);
    if (job_finish(&job,
                   view->output == OUTPUT_COLOR ? draw_in_color(&job, picture) : maps_draw(&job, picture)))
        return true;
    buffer_free(&picture->file);
    return false;
}
