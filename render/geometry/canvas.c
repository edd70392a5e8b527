#include "render/geometry/canvas.h"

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
    return true;
}

static bool wipe(Canvas *canvas, Gl *gl, const Lens *lens, bool whole, Error *error) {
    Arena scratch = {0};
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
    region_fill(&canvas->soiled); /* in case the pass is cut short */
    return ok;
}

bool canvas_begin(Canvas *canvas, Gl *gl, const Lens *lens, unsigned planes, Error *error) {
    bool whole = fit_depths(canvas, lens);
    GLenum buffers[3];
    attach(canvas, buffers, 0, &canvas->ids, planes & PLANE_IDS);
    attach(canvas, buffers, 1, &canvas->details, planes & (PLANE_NORMALS | PLANE_TRIANGLES));
    attach(canvas, buffers, 2, &canvas->albedo, planes & PLANE_ALBEDO);
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glDrawBuffers(COUNT_OF(buffers), buffers);
    glViewport(0, 0, lens->width, lens->height);
    glEnable(GL_DEPTH_TEST);
    screen_set_lens(&gl->screen, lens);
    bool ok = wipe(canvas, gl, lens, whole, error);
    glDepthFunc(lens->orthographic ? GL_LESS : GL_GREATER);
    return ok;
}

void canvas_read_depths(const Canvas *canvas, const Lens *lens, Rects rects, Surfaces *surfaces) {
    bool orthographic = lens->orthographic;
    float near = (float)lens->near;
    float far = (float)lens->far;
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++) {
        target_read(&canvas->depths, surfaces->depths, (Rects){rect, 1, 0});
        for (int y = rect->y; y < rect->y + rect->height; y++) {
            float *depths = surfaces->depths + sample_index(surfaces->width, rect->x, y);
            for (int x = 0, width = rect->width; x < width; x++)
                depths[x] = depth_from_stored(depths[x], orthographic, near, far);
        }
    }
}

static bool holds_something(const Surfaces *surfaces, Rect cell) {
    for (int y = cell.y; y < cell.y + cell.height; y++)
        for (int x = cell.x; x < cell.x + cell.width; x++)
            if (surfaces->depths[sample_index(surfaces->width, x, y)] > 0)
                return true;
    return false;
}

static void narrow_covered(Surfaces *surfaces, Arena *arena) {
    Region *covered = &surfaces->covered;
    Rects rects = region_rects(covered, arena);
    for (const Rect *rect = rects.items; rect < rects.items + rects.count; rect++)
        for (int y = rect->y; y < rect->y + rect->height; y += CELL)
            for (int x = rect->x; x < rect->x + rect->width; x += CELL)
                covered->cells[sample_index(covered->stride, x / CELL, y / CELL)] =
                    holds_something(surfaces, rect_intersection(*rect, (Rect){x, y, CELL, CELL}));
}

/* Colour attachments are never cleared: what they hold where no depth was written is left from earlier
 * passes. */
static void read_plane(const Target *target, const Surfaces *surfaces, void *plane, Rects rects) {
    typedef uint32_t __attribute__((may_alias)) Word;
    for (const Rect *rect = rects.items; plane && rect < rects.items + rects.count; rect++) {
        target_read(target, plane, (Rects){rect, 1, 0});
        for (int y = rect->y; y < rect->y + rect->height; y++) {
            size_t first = sample_index(surfaces->width, rect->x, y);
            const float *restrict depths = surfaces->depths + first;
            Word *restrict words = (Word *)plane + first;
            for (int x = 0, width = rect->width; x < width; x++)
                words[x] &= depths[x] > 0 ? UINT32_MAX : 0;
        }
    }
}

void canvas_finish(Canvas *canvas, Surfaces *surfaces, Arena *arena) {
    narrow_covered(surfaces, arena);
    region_clear(&canvas->soiled);
    region_join(&canvas->soiled, &surfaces->covered);
    Rects rects = region_rects(&surfaces->covered, arena);
    read_plane(&canvas->ids, surfaces, surfaces->ids, rects);
    read_plane(&canvas->details, surfaces, surfaces->normals, rects);
    read_plane(&canvas->details, surfaces, surfaces->triangles, rects);
    read_plane(&canvas->albedo, surfaces, surfaces->albedo, rects);
}

void canvas_free(Canvas *canvas) {
    arena_free(&canvas->arena);
}
