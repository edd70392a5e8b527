#include "render/hit.h"

/* A ray is looked along through a long lens, so that a sample's rounding is a tiny angle. */
static const double RAY_FOCAL = 2048;

/* A part, and the one of its pixels that is nearest to the middle of the query. */
typedef struct Sighting {
    uint32_t part; /* its key */
    uint32_t pixels;
    double offset; /* squared */
    int x, y;
    Seen seen;
    Hit hit; /* once `pixels` is summed up */
} Sighting;

typedef struct Search {
    double middle[2];
    double reach; /* squared; pixels farther from the middle do not count */
    ARRAY(Sighting) sightings;
} Search;

static int compare_numbers(double a, double b) {
    return (a > b) - (a < b);
}

static int by_closeness(const void *first, const void *second) {
    const Sighting *a = first;
    const Sighting *b = second;
    const double keys[][2] = {
        {a->offset, b->offset}, {a->seen.depth, b->seen.depth}, {a->y, b->y}, {a->x, b->x}};
    int order = 0;
    for (size_t i = 0; i < COUNT_OF(keys) && !order; i++)
        order = compare_numbers(keys[i][0], keys[i][1]);
    return order;
}

static int by_part(const void *first, const void *second) {
    int order = compare_numbers(((const Sighting *)first)->part, ((const Sighting *)second)->part);
    return order ? order : by_closeness(first, second);
}

static int by_pixels(const void *first, const void *second) {
    int order = compare_numbers(((const Sighting *)second)->pixels, ((const Sighting *)first)->pixels);
    return order ? order : by_part(first, second);
}

static void search_sort(Search *search, int (*compare)(const void *, const void *)) {
    if (search->sightings.count > 1)
        qsort(search->sightings.items, search->sightings.count, sizeof(Sighting), compare);
}

static void sighting_absorb(Sighting *kept, const Sighting *other) {
    uint32_t pixels = kept->pixels + other->pixels;
    if (by_closeness(other, kept) < 0)
        *kept = *other;
    kept->pixels = pixels;
}

static void fold_parts(Search *search) {
    search_sort(search, by_part);
    Sighting *sightings = search->sightings.items;
    size_t count = 0;
    for (size_t i = 0; i < search->sightings.count; i++) {
        if (count && sightings[count - 1].part == sightings[i].part)
            sighting_absorb(&sightings[count - 1], &sightings[i]);
        else
            sightings[count++] = sightings[i];
    }
    search->sightings.count = count;
}

static void note_area(void *context, const SeenArea *area) {
    Search *search = context;
    size_t recent[1024] = {0}; /* by part: where it was last noted, which saves sorting most pixels */
    const Seen *seen = area->seen;
    for (int y = area->y; y < area->y + area->rect.height; y++)
        for (int x = area->x; x < area->x + area->rect.width; x++, seen++) {
            double offset = pow(x - search->middle[0], 2) + pow(y - search->middle[1], 2);
            if (!seen->id || offset > search->reach)
                continue;
            Sighting sighting = {
                part_key(surface_part(area->stage, seen->id)), 1, offset, x, y, *seen, .hit.node = NO_INDEX};
            size_t *slot = &recent[sighting.part / VIEW_MAX_LAYERS % COUNT_OF(recent)];
            if (*slot < search->sightings.count && search->sightings.items[*slot].part == sighting.part) {
                sighting_absorb(&search->sightings.items[*slot], &sighting);
            } else {
                *slot = search->sightings.count;
                ARRAY_PUSH(search->sightings, sighting);
            }
        }
    fold_parts(search);
    for (size_t i = 0; i < search->sightings.count; i++) {
        Sighting *sighting = &search->sightings.items[i];
        if (sighting->hit.node == NO_INDEX)
            hit_locate(area->stage, area->lens, sighting->x - area->x + area->rect.x,
                       sighting->y - area->y + area->rect.y, sighting->seen, &sighting->hit);
    }
}

typedef ARRAY(Hit) HitList;

static void take_hits(Search *search, const PickQuery *query, size_t most, HitList *list) {
    search_sort(search, query->kind == PICK_RECT ? by_pixels : by_closeness);
    for (size_t i = 0; i < search->sightings.count && list->count < most; i++) {
        const Sighting *sighting = &search->sightings.items[i];
        Hit hit = sighting->hit;
        hit.pixel[0] = sighting->x;
        hit.pixel[1] = sighting->y;
        hit.pixels = sighting->pixels;
        ARRAY_PUSH(*list, hit);
    }
    search->sightings.count = 0;
}

static void leave_out(const HitList *list, IndexSet *left_out, size_t layer_count, Arena *arena) {
    for (size_t layer = 0; layer < layer_count; layer++) {
        IndexRange *ranges = ARENA_NEW(arena, IndexRange, list->count);
        size_t count = 0;
        for (const Hit *hit = list->items; hit < list->items + list->count; hit++)
            if (hit->layer == layer)
                ranges[count++] = (IndexRange){hit->node, hit->node};
        left_out[layer] = index_set_from_ranges(ranges, count);
    }
}

/* A deep pick looks again and again, each time through the parts found so far. */
static bool search_rect(Job *job, const Sheet *sheet, const PickQuery *query, Rect rect, Hits *hits) {
    bool whole_rect = query->kind == PICK_RECT;
    Search search = {.middle = {rect.x + (rect.width - 1) / 2.0, rect.y + (rect.height - 1) / 2.0},
                     .reach = whole_rect ? INFINITY : pow(query->radius, 2)};
    size_t most = whole_rect ? SIZE_MAX : (size_t)MAX(query->depth, 1);
    IndexSet left_out[VIEW_MAX_LAYERS];
    SeenQuery survey = {.rect = rect, .counted = true, .visit = note_area, .context = &search};
    HitList list = {0};
    bool ok = true;
    while ((ok = seen_survey(job, sheet, &survey)) && search.sightings.count) {
        take_hits(&search, query, most, &list);
        if (whole_rect || list.count == most)
            break;
        leave_out(&list, left_out, job->view->layer_count, job->arena);
        survey.left_out = left_out;
    }
    hits->hits = arena_copy(job->arena, list.items, list.count * sizeof(Hit));
    hits->count = list.count;
    ARRAY_FREE(list);
    ARRAY_FREE(search.sightings);
    return ok;
}

static bool pick_along_ray(Job *job, const Sheet *sheet, const PickQuery *query, Hits *hits) {
    Vec3 direction = vec3_normalize(query->direction);
    if (!(vec3_length(direction) > 0.5))
        return error_set_field(job->error, ERROR_INVALID_VALUE, "ray.direction",
                               "ray.direction must not be zero");
    Stage stage = sheet->shots[0].stage;
    double reach = box_is_empty(stage.bounds) ? 1 : fmax(vec3_length(box_size(stage.bounds)), 1e-6);
    stage.camera = (Camera){query->origin, vec3_add_scaled(query->origin, direction, reach),
                            vec3_perpendicular(direction), .fov = 45};
    Shot shot;
    Sheet along = sheet_of_stage(job->renderer->engine, &stage, &shot);
    Rect pixel = {stage.width / 2, stage.height / 2, 1, 1};
    shot.lens.focal = RAY_FOCAL;
    shot.lens.center[0] = pixel.x + 0.5;
    shot.lens.center[1] = pixel.y + 0.5;
    return search_rect(job, &along, query, pixel, hits);
}

static bool pick_in_picture(Job *job, const Sheet *sheet, const PickQuery *query, Hits *hits) {
    bool whole_rect = query->kind == PICK_RECT;
    Rect picture = {0, 0, sheet->width * sheet->columns, sheet->height * sheet->rows};
    Rect rect = {query->x, query->y, whole_rect ? query->width : 1, whole_rect ? query->height : 1};
    const char *field = whole_rect ? "rect" : "pixel";
    if (rect_is_empty(rect_intersection(rect, picture)))
        return error_set_field(job->error, ERROR_INVALID_VALUE, field,
                               "%s lies outside the picture, which is %d by %d pixels", field, picture.width,
                               picture.height);
    return search_rect(job, sheet, query, whole_rect ? rect : rect_grow(rect, query->radius), hits);
}

bool renderer_pick(Renderer *renderer, const View *view, const PickQuery *query, const Watch *watch,
                   Arena *arena, Hits *hits, Error *error) {
    *hits = (Hits){0};
    Job job = job_begin(renderer, view, watch, arena, &hits->report, error);
    Sheet sheet;
    if (!sheet_resolve(&job, 1, 1, &sheet))
        return job_finish(&job, false);
    job_end_phase(&job, PHASE_RESOLVE);
    bool ok = query->kind == PICK_RAY ? pick_along_ray(&job, &sheet, query, hits)
                                      : pick_in_picture(&job, &sheet, query, hits);
    job_end_phase(&job, PHASE_PICK);
    return job_finish(&job, ok);
}
