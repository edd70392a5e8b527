#include "render/geometry/raster.h"

#include "render/geometry/assemble.h"
#include "render/geometry/walk.h"
#include "scene/base/parallel.h"

enum {
    ROUND_PRIMITIVES = 40000,
    ROUND_AREA = 600000,
    PRIMITIVES_A_DRAW = 16, /* what setting an item up is worth */
    BATCH_PRIMITIVES = 1500,
    PREFETCH_AHEAD = 2, /* items */
    CAP_TRIANGLES_A_BATCH = 8192,
    /* Work is reckoned in samples. Reading the depth back pays once this much has been drawn. */
    TRIANGLE_WORK = 128,
    DASH_WORK = 16,
    READ_BACK_WORK = 400000,
    TINY_SCISSOR = 1024 /* in samples: nearly all is culled by its bounds, and one core is quicker than two */
};

/* A pass under way. */
typedef struct Run {
    Raster *raster;
    const RasterJob *job;
    Sight sight;
    Arena arena;
    ARRAY(Draw) round;
    /* Back faces mostly lie behind front ones, so they wait until those are all drawn. */
    ARRAY(Draw) backs;
    size_t backs_taken;
    size_t runs;                 /* it is one of this many that make up the pass */
    Span shares[RASTER_BATCHES]; /* of `round`: what each batch has yet to take */
    size_t work;                 /* since the last read-back */

    Canvas *canvas;
    Surfaces *surfaces; /* the result of raster_draw */
    Region fresh;       /* what has changed since the pyramid was last refreshed */

    const Surfaces *opaque;
    Glass *glass; /* the result of raster_gather_glass */
} Run;

static void read_back(Run *run) {
    const Lens *lens = run->job->pass->lens;
    run->work = 0;
    if (run->glass)
        glass_tray_drain(&run->raster->tray, lens, run->opaque, run->glass);
    else
        canvas_read_depths(run->canvas, lens, run->surfaces, &run->fresh, &run->arena);
}

static void refresh_pyramid(Run *run, const Surfaces *surfaces, const Region *changed) {
    Rects rects = region_strips(changed, &run->arena);
    if (rects.count && !run->job->pass->reference)
        pyramid_update(&run->sight.pyramid, surfaces->depths, surfaces->width, surfaces->height, rects,
                       &run->arena);
}

/* The tray must never overflow, so it is drained before the triangles' bounds could fill it. */
static void submit_glass(Run *run, const Batch *batch) {
    size_t first = 0;
    for (size_t i = 0; i < batch->rects.count; i++) {
        size_t area =
            batch->triangles.items[i].corners[0].id ? rect_area(rect_grow(batch->rects.items[i], 1)) : 0;
        if (run->work + area > run->raster->tray.capacity) {
            stream_draw(&run->raster->stream, run->raster->gl, batch, first, i);
            read_back(run);
            first = i;
        }
        run->work += area;
    }
    stream_draw(&run->raster->stream, run->raster->gl, batch, first, batch->rects.count);
}

static void submit_opaque(Run *run, const Batch *batch) {
    stream_draw(&run->raster->stream, run->raster->gl, batch, 0, batch->triangles.count);
    dashes_lay(&batch->dashes, run->surfaces, &run->fresh);
    if (run->job->pass->reference)
        return;
    run->work += DASH_WORK * batch->dashes.count;
    for (const Rect *rect = batch->rects.items; rect < batch->rects.items + batch->rects.count; rect++) {
        /* GL's own clipping may round outwards. */
        region_add(&run->canvas->unread, rect_intersection(rect_grow(*rect, 1), run->job->pass->scissor));
        run->work += TRIANGLE_WORK + rect_area(*rect) / 2;
    }
}

static void submit(Run *run, const Batch *batch) {
    if (run->job->tally)
        run->job->tally->triangles += batch->triangles.count + batch->dashes.triangles;
    if (run->glass)
        submit_glass(run, batch);
    else
        submit_opaque(run, batch);
}

static bool cap_may_show(const void *context, Box bounds) {
    const Sight *sight = context;
    Affine to_view = lens_placement(sight->pass->lens, (Affine[]){affine_identity()});
    Affine box = box_in_view(bounds, &to_view);
    Footprint footprint;
    return sight_frames(sight, &box, 0, &footprint);
}

static void draw_caps(Run *run, uint32_t layer) {
    const Pass *pass = run->job->pass;
    const Cast *cast = &pass->casts[layer];
    const Scene *scene = pass->stage->layers[layer].scene;
    IndexSet nodes = scene->sectors[0].flags & ITEM_GLASS
                         ? index_set_union(cast->plain, cast->glass, &run->arena)
                         : cast->plain;
    Caps caps = caps_cut(pass->stage, layer, cast->appearance, nodes, (CapFilter){cap_may_show, &run->sight},
                         &run->arena);
    Batch *batch = &run->raster->batches[0];
    for (size_t i = 0; i < caps.count;) {
        for (batch_clear(batch); i < caps.count && batch->triangles.count < CAP_TRIANGLES_A_BATCH; i++)
            if (cast_has_item(cast, &scene->items[caps.caps[i].item]))
                assemble_cap(&run->sight, &caps.caps[i], batch);
        submit(run, batch);
    }
}

/* Without a walk, takes from the back faces. */
static bool next_draw(Run *run, Walk *walk, Draw *draw) {
    if (walk)
        return walk_next(walk, draw);
    while (run->backs_taken < run->backs.count) {
        *draw = run->backs.items[run->backs_taken++];
        if (!sight_hides(&run->sight, &draw->footprint))
            return true;
    }
    return false;
}

/* Takes items until they are enough work, or could hide much of the frame. Returns their primitives. */
static size_t take_round(Run *run, Walk *walk) {
    size_t primitives = 0;
    size_t area = 0;
    run->round.count = 0;
    for (Draw draw;
         primitives < ROUND_PRIMITIVES && area < ROUND_AREA / run->runs && next_draw(run, walk, &draw);) {
        ARRAY_PUSH(run->round, draw);
        primitives += draw.primitives + PRIMITIVES_A_DRAW;
        area += rect_area(draw.footprint.rect);
        if (run->job->tally)
            tally_add_item(run->job->tally, run->job->pass->stage, draw.layer, draw.item);
    }
    return primitives;
}

/* Shares the round out among batches, and returns how many. */
static size_t split_round(Run *run, size_t primitives) {
    bool alone = run->job->serial || rect_area(run->job->pass->scissor) <= TINY_SCISSOR;
    size_t count = alone ? 1 : CLAMP(primitives / BATCH_PRIMITIVES, 1, RASTER_BATCHES);
    for (size_t batch = 0, taken = 0, end = 0; batch < count; batch++) {
        size_t first = end;
        while (end < run->round.count && taken < primitives * (batch + 1) / count)
            taken += run->round.items[end++].primitives + PRIMITIVES_A_DRAW;
        run->shares[batch] = (Span){(uint32_t)first, (uint32_t)(end - first)};
    }
    return count;
}

static void assemble_batch(void *context, size_t index) {
    Run *run = context;
    Batch batch = run->raster->batches[index]; /* a copy, so that no two cores write to one cache line */
    batch_clear(&batch);
    Span share = run->shares[index];
    for (; share.count; share.first++, share.count--) {
        Draw *draw = &run->round.items[share.first];
        if (share.count > PREFETCH_AHEAD)
            assemble_prefetch(&run->sight, draw + PREFETCH_AHEAD);
        if (!assemble_item(&run->sight, draw, &batch))
            break;
    }
    run->shares[index] = share;
    run->raster->batches[index] = batch;
}

static void draw_round(Run *run, size_t primitives) {
    size_t batches = split_round(run, primitives);
    parallel_for(batches, assemble_batch, run);
    for (size_t i = 0; i < batches; i++) {
        submit(run, &run->raster->batches[i]);
        while (run->shares[i].count) { /* the batch was full */
            assemble_batch(run, i);
            submit(run, &run->raster->batches[i]);
        }
    }
    glFlush(); /* GL rasterises while the next round is made ready */
}

/* Lets what is drawn hide what follows, if it is at least that much work. */
static void catch_up(Run *run, size_t work) {
    if (run->glass || run->work < work / run->runs)
        return;
    read_back(run);
    refresh_pyramid(run, run->surfaces, &run->fresh);
    region_clear(&run->fresh);
}

static bool draw_rounds(Run *run, Walk *walk) {
    for (size_t primitives = 0; (primitives = take_round(run, walk));) {
        draw_round(run, primitives);
        for (size_t i = 0; i < run->round.count; i++)
            if (run->round.items[i].backs)
                ARRAY_PUSH(run->backs, run->round.items[i]);
        residency_note(run->raster->residency, run->job->pass->stage, run->round.items, run->round.count);
        catch_up(run, READ_BACK_WORK);
        if (!watch_allows(run->job->watch, run->job->error))
            return false;
    }
    return true;
}

static bool draw_items(Run *run) {
    Walk *walk = walk_create(&run->sight);
    bool ok = draw_rounds(run, walk);
    walk_destroy(walk);
    if (run->backs.count)
        catch_up(run, READ_BACK_WORK / 16);
    return ok && draw_rounds(run, NULL);
}

static bool use_program(const Run *run, bool painted) {
    Buffer defines = {0};
    program_define(&defines, "", "GLASS", run->glass != NULL);
    program_define(&defines, "", "PLANES", run->glass ? 0 : (int)run->surfaces->planes);
    program_define(&defines, "", "PAINTED", painted);
    program_define_lights(&defines, run->glass ? run->job->lights : (LightCount){0});
    const char *shader = run->glass ? "geometry/glass.frag" : "geometry/surface.frag";
    bool ok = programs_use(&run->raster->gl->programs,
                           &(ProgramDesc){"geometry/triangle.vert", shader, defines.bytes}, run->job->error);
    buffer_free(&defines);
    return ok;
}

static bool draw_all(Run *run) {
    const Pass *pass = run->job->pass;
    Gl *gl = run->raster->gl;
    bool painted = stage_is_painted(pass->stage);
    if (!use_program(run, painted))
        return false;
    glEnable(GL_SCISSOR_TEST);
    glScissor(pass->scissor.x, pass->scissor.y, pass->scissor.width, pass->scissor.height);
    stream_begin(&run->raster->stream, gl, painted);
    for (uint32_t layer = 0;
         pass->stage->caps && pass->stage->plane_count && layer < pass->stage->layer_count; layer++)
        draw_caps(run, layer);
    bool ok = draw_items(run);
    stream_end(&run->raster->stream, gl);
    glDisable(GL_SCISSOR_TEST);
    if (ok)
        read_back(run);
    return ok;
}

static bool finish_surfaces(Run *run) {
    Raster *raster = run->raster;
    canvas_finish(run->canvas, run->surfaces, &run->arena);
    return !run->surfaces->lights ||
           palette_light(&raster->palette, raster->gl, run->job->lights, run->surfaces, run->job->error);
}

static bool run_end(Run *run, bool ok) {
    glDisable(GL_DEPTH_TEST);
    ARRAY_FREE(run->round);
    ARRAY_FREE(run->backs);
    arena_free(&run->arena);
    return ok;
}

bool raster_draw(Raster *raster, const RasterJob *job, Surfaces *surfaces) {
    const Lens *lens = job->pass->lens;
    Run run = {.raster = raster,
               .job = job,
               .sight = sight_make(job->pass),
               .canvas = surfaces->planes ? &raster->canvas : &raster->shadow_canvas,
               .surfaces = surfaces,
               .runs = job->serial ? 2 : 1};
    run.fresh = region_make(lens->width, lens->height, &run.arena);
    run.sight.surfaces = surfaces->width >= LANES ? surfaces : NULL;
    refresh_pyramid(&run, surfaces, &surfaces->covered);
    if (!canvas_begin(run.canvas, raster->gl, lens, surfaces->planes, job->error))
        return run_end(&run, false);
    if (job->pass->reference)
        region_fill(&run.canvas->unread);
    return run_end(&run, draw_all(&run) && finish_surfaces(&run));
}

bool raster_gather_glass(Raster *raster, const RasterJob *job, const Surfaces *opaque, Glass *glass) {
    Run run = {.raster = raster,
               .job = job,
               .sight = sight_make(job->pass),
               .opaque = opaque,
               .glass = glass,
               .runs = 1};
    refresh_pyramid(&run, opaque, &opaque->covered);
    canvas_bind(&raster->canvas);
    glDrawBuffer(GL_NONE);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    glass_tray_bind(&raster->tray, job->pass->lens);
    bool ok = draw_all(&run);
    glDepthMask(GL_TRUE);
    return run_end(&run, ok);
}

void raster_free(Raster *raster) {
    canvas_free(&raster->canvas);
    canvas_free(&raster->shadow_canvas);
    for (size_t i = 0; i < RASTER_BATCHES; i++)
        batch_free(&raster->batches[i]);
}
