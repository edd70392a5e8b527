#include "render/frame/tile.h"

#include "render/frame/compose.h"
#include "render/frame/front.h"

/* A frame in colour, without the highlight. */
typedef struct BasePicture {
    Composed composed;
    Band *bands; /* may be NULL */
    size_t band_count;
} BasePicture;

static void base_picture_destroy(void *value) {
    BasePicture *picture = value;
    for (size_t i = 0; i < picture->band_count; i++)
        band_free(&picture->bands[i]);
    free(picture->bands);
    free(picture->composed.samples);
    free(picture->composed.unsmoothed);
    free(picture);
}

static Color *background_samples(const Frame *frame) {
    size_t count = rect_area(lens_frame(&frame->lens));
    Color *samples = memory_resize(NULL, count, sizeof *samples);
    Color background = take_backdrop(frame->take);
    for (size_t i = 0; i < count; i++)
        samples[i] = background;
    return samples;
}

/* Adds to `changed` what the parts in front, and the highlight, change. */
static bool draw_front(Job *job, Stack *stack, Region *changed, Arena *arena) {
    bool ok = front_draw(job, stack, changed, arena);
    if (stack->shown ? job->view->reference : stack->frame->take->whole_frame)
        region_fill(changed);
    job_end_phase(job, stack->shown ? PHASE_HIGHLIGHT : PHASE_BASE);
    return ok;
}

/* Composes all that the stack covers, over the plain background. */
static bool compose_whole(Job *job, Stack *stack, Composed *composed, Arena *arena) {
    const Frame *frame = stack->frame;
    Region changed = region_grown(&stack->base->covered, 0, arena);
    if (!draw_front(job, stack, &changed, arena))
        return false;
    *composed =
        (Composed){background_samples(frame), frame->take->plan->fxaa ? background_samples(frame) : NULL};
    Region redrawn = compose_reach(stack, &changed, arena);
    bool ok = compose(job, stack, &changed, &redrawn, NULL, *composed, arena);
    job_end_phase(job, PHASE_COMPOSITE);
    return ok;
}

static size_t encode_bands(Job *job, BasePicture *picture, Developed developed) {
    developed.samples = picture->composed.samples;
    picture->band_count = developed_band_count(&developed);
    picture->bands = memory_zeroed(picture->band_count, sizeof(Band));
    developed_encode(&developed, NULL, picture->bands);
    job_end_phase(job, PHASE_ENCODE);
    size_t bytes = 0;
    for (size_t i = 0; i < picture->band_count; i++)
        bytes += sizeof(Band) + picture->bands[i].chunk.capacity;
    return bytes;
}

static CacheEntry *base_picture_obtain(Job *job, Stack stack, bool banded, Tile *tile) {
    Hash key = stack.frame->take->color_key;
    HASH_ADD(&key, stack.frame->window);
    HASH_ADD(&key, banded);
    CacheEntry *entry = job_cache_find(job, key);
    if (entry)
        return entry;
    BasePicture *picture = memory_zeroed(1, sizeof *picture);
    if (!compose_whole(job, &stack, &picture->composed, &tile->arena)) {
        base_picture_destroy(picture);
        return NULL;
    }
    size_t planes = picture->composed.unsmoothed ? 2 : 1;
    size_t bytes = planes * rect_area(lens_frame(&stack.frame->lens)) * sizeof(Color) +
                   (banded ? encode_bands(job, picture, tile->developed) : 0);
    return job_cache_add(job, key, picture, bytes, base_picture_destroy);
}

/* Copies the base picture's rows to `samples`, where they will be read: all, or those of the bands that
 * change. */
static void copy_rows(Tile *tile, const Region *redrawn, Color *samples) {
    int rows = BAND_ROWS * tile->developed.side;
    for (int row = 0; row < redrawn->rows; row++)
        if (!tile->bands ||
            memchr(redrawn->cells + sample_index(redrawn->stride, 0, row), 1, (size_t)redrawn->columns))
            tile->changed_bands[row * CELL / rows] = true;
    for (int top = 0; top < redrawn->height; top += rows) {
        size_t first = sample_index(redrawn->width, 0, top);
        if (tile->changed_bands[top / rows])
            memcpy(samples + first, tile->developed.samples + first,
                   sample_index(redrawn->width, 0, MIN(rows, redrawn->height - top)) * sizeof(Color));
    }
    tile->developed.samples = samples;
}

static bool lay_highlight(Job *job, Stack *stack, const Composed *under, Tile *tile) {
    const Lens *lens = &stack->frame->lens;
    Region changed = region_make(lens->width, lens->height, &tile->arena);
    stack->shown = true;
    if (!draw_front(job, stack, &changed, &tile->arena))
        return false;
    Region redrawn = compose_reach(stack, &changed, &tile->arena);
    Composed result = {job_scratch(job, SCRATCH_PICTURE, lens),
                       under->unsmoothed ? job_scratch(job, SCRATCH_UNSMOOTHED, lens) : NULL};
    copy_rows(tile, &redrawn, result.samples);
    bool ok = compose(job, stack, &changed, &redrawn, under, result, &tile->arena);
    job_end_phase(job, PHASE_COMPOSITE);
    return ok;
}

static bool has_highlight(const Stage *stage) {
    size_t ranges = 0;
    for (size_t i = 0; i < stage->layer_count; i++)
        ranges += stage->layers[i].highlight.count;
    return ranges > 0;
}

bool tile_draw(Job *job, const Take *take, Rect window, bool banded, Tile *tile) {
    Frame frame = {take, lens_window(take->lens, window), window};
    *tile = (Tile){.developed = {NULL, window.width / take->samples, window.height / take->samples,
                                 take->samples, view_background(take->view).a < 255}};
    tile->changed_bands = ARENA_NEW(&tile->arena, bool, developed_band_count(&tile->developed));
    if (!watch_allows(job->watch,
                      job->error)) /* an empty tile never reaches the rasteriser, which also asks */
        return false;
    frame_set_setting(&frame, &job->renderer->gl.screen);
    tile->frame = base_frame_obtain(job, &frame);
    job_end_phase(job, PHASE_BASE);
    if (!tile->frame)
        return false;

    Stack stack = {.frame = &frame, .base = cache_entry_value(tile->frame)};
    tally_join(&job->drawn, &stack.base->tally);
    tile->picture = base_picture_obtain(job, stack, banded, tile);
    if (!tile->picture)
        return false;
    const BasePicture *picture = cache_entry_value(tile->picture);
    tile->developed.samples = picture->composed.samples;
    tile->bands = picture->bands;
    return !has_highlight(take->stage) || lay_highlight(job, &stack, &picture->composed, tile);
}

void tile_release(Tile *tile) {
    cache_entry_release(tile->frame);
    cache_entry_release(tile->picture);
    arena_free(&tile->arena);
}
