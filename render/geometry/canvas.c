#include "render/geometry/canvas.h"

#include <string.h>

#include "render/geometry/pyramid.h"
#include "render/vectorised.h"

static void attach(Canvas *canvas, GLenum *buffers, int slot, Target *target, bool wanted) {
    buffers[slot] = wanted ? GL_COLOR_ATTACHMENT0 + (GLenum)slot : GL_NONE;
    bool stale = target->width != canvas->depths.width || target->height != canvas->depths.height;
    if (!stale || (!wanted && !target->texture))
        return;
    target_fit(target, TARGET_R32UI, canvas->depths.width, canvas->depths.height);
    glNamedFramebufferTexture(canvas->framebuffer, GL_COLOR_ATTACHMENT0 + (GLenum)slot, target->texture, 0);
}

/* Returns true when the whole depth buffer must be cleared. */
static bool fit_depths(Canvas *canvas, const Lens *lens) {
    if (!canvas->framebuffer)
        glCreateFramebuffers(1, &canvas->framebuffer);
    bool turned = canvas->orthographic != (bool)lens->orthographic;
    canvas->orthographic = lens->orthographic;
    if (!target_fit(&canvas->depths, TARGET_DEPTH, lens->width, lens->height))
        return turned;
    glNamedFramebufferTexture(canvas->framebuffer, GL_DEPTH_ATTACHMENT, canvas->depths.texture, 0);
    arena_free(&canvas->arena);
    canvas->soiled = region_make(lens->width, lens->height, &canvas->arena);
    canvas->unread = region_make(lens->width, lens->height, &canvas->arena);
    return true;
}

static bool wipe(Canvas *canvas, Gl *gl, const Lens *lens, bool whole, Error *error) {
    Arena scratch = {0};
    region_join(&canvas->soiled, &canvas->unread); /* in case the last pass was cut short */
    Rects rects = region_rects(&canvas->soiled, &scratch);
    bool ok = true;
    if (whole || rects.area > rect_area(lens_frame(lens)) / 5) {
        glClearBufferfv(GL_DEPTH, 0, &(float){lens->orthographic ? 1 : 0});
    } else if (rects.count) {
        ok = programs_use(&gl->programs, &(ProgramDesc){"passes/rects.vert", "geometry/wipe.frag", NULL},
                          error);
        glDepthFunc(GL_ALWAYS);
        screen_draw_rects(&gl->screen, rects);
    }
    arena_free(&scratch);
    if (ok)
        region_clear(&canvas->soiled);
    region_clear(&canvas->unread);
    return ok;
}

void canvas_bind(const Canvas *canvas) {
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glViewport(0, 0, canvas->depths.width, canvas->depths.height);
}

bool canvas_begin(Canvas *canvas, Gl *gl, const Lens *lens, unsigned planes, Error *error) {
    bool whole = fit_depths(canvas, lens);
    GLenum buffers[3];
    attach(canvas, buffers, 0, &canvas->ids, planes & PLANE_IDS);
    attach(canvas, buffers, 1, &canvas->details, planes & (PLANE_NORMALS | PLANE_TRIANGLES | PLANE_LIGHTS));
    attach(canvas, buffers, 2, &canvas->albedo, planes & PLANE_ALBEDO);
    canvas_bind(canvas);
    glDrawBuffers(COUNT_OF(buffers), buffers);
    glEnable(GL_DEPTH_TEST);
    screen_set_lens(&gl->screen, lens);
    bool ok = wipe(canvas, gl, lens, whole, error);
    glDepthFunc(lens->orthographic ? GL_LESS : GL_GREATER);
    return ok;
}

VECTORISED static void take_depths(const float *restrict stored, const Lens *lens, Rect rect,
                                   float *restrict depths) {
    float near = (float)lens->near;
    float far = (float)lens->far;
    bool orthographic = lens->orthographic;
    for (int y = 0, stride = lens->width; y < rect.height; y++, stored += rect.width, depths += stride)
        for (int x = 0; x < rect.width; x++) {
            float depth = depth_from_stored(stored[x], orthographic, near, far);
            uint32_t rank = depth > 0 ? (depth_rank(depth) + 1) & ~1U : UINT32_MAX; /* see depth_is_from_gl */
            ((Word *)depths)[x] = MIN(rank, depth_rank(depths[x])) + 1;
        }
}

void canvas_read_depths(Canvas *canvas, const Lens *lens, Surfaces *surfaces, Region *changed, Arena *arena) {
    Rects strips = region_strips(&canvas->unread, arena);
    region_join(changed, &canvas->unread);
    region_join(&surfaces->covered, &canvas->unread);
    region_join(&canvas->soiled, &canvas->unread);
    region_clear(&canvas->unread);
    float stored[STRIP_WIDTH * CELL];
    for (const Rect *rect = strips.items; rect < strips.items + strips.count; rect++) {
        target_read_rect(&canvas->depths, *rect, stored, rect->width);
        take_depths(stored, lens, *rect, surfaces->depths + sample_index(surfaces->width, rect->x, rect->y));
    }
}

/* Empties the settled samples of a row of cells, and notes which of the cells hold something. */
VECTORISED static void narrow_cells(float *restrict depths, int stride, int width, int height,
                                    uint8_t *restrict cells) {
    float farthest[STRIP_WIDTH + CELL];
    memset(farthest, 0, (size_t)(width + CELL) * sizeof *farthest);
    for (int y = 0; y < height; y++, depths += stride)
        for (int x = 0; x < width; x++) {
            depths[x] = depths[x] == DEPTH_SETTLED ? 0 : depths[x];
            farthest[x] = MAX(farthest[x], depths[x]);
        }
    for (int cell = 0; cell * CELL < width; cell++) {
        cells[cell] = 0;
        for (int x = 0; x < CELL; x++)
            cells[cell] |= farthest[cell * CELL + x] > 0;
    }
}

static void narrow_covered(void *context, Rects rects) {
    Surfaces *surfaces = context;
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        narrow_cells(surfaces->depths + sample_index(surfaces->width, rect->x, rect->y), surfaces->width,
                     rect->width, rect->height,
                     surfaces->covered.cells +
                         sample_index(surfaces->covered.stride, rect->x / CELL, rect->y / CELL));
}

/* Colour attachments are never cleared: what they hold where GL's depth did not win is of no use. */
VECTORISED static void take_words(const Word *restrict stored, const float *restrict depths, int stride,
                                  Rect rect, Word *restrict words) {
    for (int y = 0; y < rect.height; y++, stored += rect.width, depths += stride, words += stride)
        for (int x = 0; x < rect.width; x++)
            words[x] ^= (words[x] ^ stored[x]) & (depth_is_from_gl(depths[x]) ? UINT32_MAX : 0);
}

static void read_plane(const Target *target, const Surfaces *surfaces, void *plane, Rect rect) {
    Word stored[STRIP_WIDTH * CELL];
    size_t first = sample_index(surfaces->width, rect.x, rect.y);
    if (!plane)
        return;
    target_read_rect(target, rect, stored, rect.width);
    take_words(stored, surfaces->depths + first, surfaces->width, rect, (Word *)plane + first);
}

void canvas_finish(const Canvas *canvas, Surfaces *surfaces, Arena *arena) {
    rects_in_parallel(region_strips(&surfaces->covered, arena), narrow_covered, surfaces);
    Region shown = region_common(&canvas->soiled, &surfaces->covered, arena);
    Rects rects = region_strips(&shown, arena);
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++) {
        read_plane(&canvas->ids, surfaces, surfaces->ids, *rect);
        read_plane(&canvas->details, surfaces, surfaces_details(surfaces), *rect);
        read_plane(&canvas->albedo, surfaces, surfaces->albedo, *rect);
    }
}

void canvas_free(Canvas *canvas) {
    arena_free(&canvas->arena);
}
