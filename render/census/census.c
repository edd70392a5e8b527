#include "render/census/census.h"

#include "render/census/marks.h"
#include "render/seen.h"
#include "scene/base/parallel.h"

enum {
    GRAINS_PER_PIXEL = 8,
    PARTS_PER_STEP = 1024 /* between looks at the watch */
};

typedef struct Taking {
    const Sheet *sheet;
    const Stage *stage; /* the first shot's */
    ARRAY(CensusPart) parts;
    ARRAY(Part) outside;
    uint32_t *numbers[VIEW_MAX_LAYERS]; /* what stands for each node among the pixels */
    const uint64_t *material_hashes[VIEW_MAX_LAYERS];
    uint32_t *pixels;
    size_t marked;
} Taking;

/* Widens the part's rectangle, and refines its grain, by what one shot shows of its box. */
static void frame_in_shot(const Sheet *sheet, int shot, Box box, const Affine *motion, Marks *marks) {
    const Lens *lens = &sheet->shots[shot].lens;
    Affine unit = affine_from_parts(box_center(box), (double[]){0, 0, 0, 1}, vec3_scale(box_size(box), 0.5));
    Affine moved = affine_multiply(motion, &unit);
    Affine seen = lens_placement(lens, &moved);
    Footprint footprint;
    if (!lens_footprint(lens, &seen, 0, 2 * lens->density + 1, lens_frame(lens), &footprint))
        return;
    footprint.rect.x += shot % sheet->columns * sheet->width;
    footprint.rect.y += shot / sheet->columns * sheet->height;
    marks->rect = rect_union(marks->rect, footprint.rect);
    double reach = vec3_length(affine_vector(&moved, vec3(1, 1, 1)));
    double depth = fmax(fmax(seen.origin.z, reach / 2), lens->near);
    marks->grain = fmin(marks->grain, lens_sample_size(lens, depth) / GRAINS_PER_PIXEL);
}

static void list_part(Taking *taking, Part part) {
    const StageLayer *layer = &taking->stage->layers[part.layer];
    Span items = scene_items_of(layer->scene, (IndexRange){part.node, part.node});
    if (items.count == 0 || appearance_look(&layer->shown, part.node)->flags & LOOK_HIDDEN)
        return;
    Box box = box_empty();
    for (uint32_t i = items.first; i < items.first + items.count; i++)
        box = box_union(box, scene_item_bounds(layer->scene, layer->scene->node_items[i]));
    CensusPart listed = {part, {.grain = INFINITY}};
    for (int shot = 0; shot < taking->sheet->count; shot++)
        frame_in_shot(taking->sheet, shot, box, appearance_motion(&layer->shown, part.node), &listed.marks);
    if (rect_is_empty(listed.marks.rect)) {
        ARRAY_PUSH(taking->outside, part);
        return;
    }
    ARRAY_PUSH(taking->parts, listed);
    taking->numbers[part.layer][part.node] = (uint32_t)taking->parts.count;
}

static void mark_part(void *context, size_t index) {
    const Taking *taking = context;
    CensusPart *listed = &taking->parts.items[taking->marked + index];
    uint32_t layer = listed->part.layer;
    marks_take(&taking->stage->layers[layer], taking->material_hashes[layer], listed->part.node,
               &listed->marks);
}

static bool list_parts(Taking *taking, const Job *job) {
    for (uint32_t layer = 0; layer < taking->stage->layer_count; layer++) {
        const Scene *scene = taking->stage->layers[layer].scene;
        taking->numbers[layer] = ARENA_NEW(job->arena, uint32_t, scene->node_count);
        taking->material_hashes[layer] = marks_hash_materials(scene, job->arena);
        for (uint32_t node = 0; node < scene->node_count; node++)
            list_part(taking, (Part){layer, node});
    }
    for (; taking->marked < taking->parts.count; taking->marked += PARTS_PER_STEP) {
        if (job->watch && !job->watch->go_on(job->watch->context, job->error))
            return false;
        parallel_for(MIN(PARTS_PER_STEP, taking->parts.count - taking->marked), mark_part, taking);
    }
    return true;
}

static void note_pixels(void *context, const SeenArea *area) {
    const Taking *taking = context;
    const Seen *seen = area->seen;
    for (int y = 0; y < area->rect.height; y++) {
        uint32_t *row = taking->pixels +
                        sample_index(taking->sheet->width * taking->sheet->columns, area->x, area->y + y);
        for (int x = 0; x < area->rect.width; x++, seen++) {
            Part part = surface_part(area->stage, seen->id);
            row[x] = part.node == NO_INDEX ? 0 : taking->numbers[part.layer][part.node];
        }
    }
}

static bool take(Job *job, const Sheet *sheet, Census *census) {
    Rect picture = {0, 0, sheet->width * sheet->columns, sheet->height * sheet->rows};
    Taking taking = {sheet, &sheet->shots[0].stage,
                     .pixels = ARENA_NEW(job->arena, uint32_t, rect_area(picture))};
    bool ok = list_parts(&taking, job);
    job_end_phase(job, PHASE_RESOLVE);
    ok = ok && seen_survey(job, sheet,
                           &(SeenQuery){picture, .counted = true, .visit = note_pixels, .context = &taking});
    job_end_phase(job, PHASE_PICK);
    Camera *cameras = ARENA_NEW(job->arena, Camera, (size_t)sheet->count);
    for (int i = 0; i < sheet->count; i++)
        cameras[i] = sheet->shots[i].stage.camera;
    *census = (Census){
        .width = picture.width,
        .height = picture.height,
        .pixels = taking.pixels,
        .parts = arena_copy(job->arena, taking.parts.items, taking.parts.count * sizeof(CensusPart)),
        .part_count = taking.parts.count,
        .outside = arena_copy(job->arena, taking.outside.items, taking.outside.count * sizeof(Part)),
        .outside_count = taking.outside.count,
        .cameras = cameras,
        .camera_count = (size_t)sheet->count,
        .report = census->report,
    };
    free(taking.parts.items);
    free(taking.outside.items);
    return ok;
}

bool renderer_take_census(Renderer *renderer, const View *view, const Watch *watch, Arena *arena,
                          Census *census, Error *error) {
    *census = (Census){0};
    Job job = job_begin(renderer, view, watch, arena, &census->report, error);
    Sheet sheet;
    return job_finish(&job, sheet_resolve(&job, view_scale(view), 1, &sheet) && take(&job, &sheet, census));
}
