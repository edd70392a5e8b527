#include "render/stage/best_view.h"

#include "render/stage/framing.h"
#include "render/stage/node_sets.h"

enum {
    PROBE_PIXELS = 96 * 54,
    MAX_TRIALS = 32
};

/* In falling order of preference, after iso. */
static const Bearing survey[] = {
    {-45, 30}, {135, 30},  {-135, 30}, {0, 25},    {90, 25},   {-90, 25},   {180, 25}, {30, 60}, {-60, 60},
    {120, 60}, {-150, 60}, {45, 5},    {-45, 5},   {135, 5},   {-135, 5},   {0, 0},    {90, 0},  {-90, 0},
    {180, 0},  {0, 90},    {45, -35},  {-45, -35}, {135, -35}, {-135, -35}, {0, -90}};
/* Steps from the survey's winner. */
static const Bearing refinements[] = {{-22, 0}, {22, 0}, {0, 15}, {0, -15}};

typedef struct Trials {
    const CameraRequest *request;
    const CameraScene *scene;
    const Probe *probe;
    Stage stage; /* small, and with nothing in front */
    Part *parts;
    Bearing tried[MAX_TRIALS];
    size_t tried_count;
    Bearing best;
    double best_score;
} Trials;

/* What a pick would see through, or look past, hides the fitted parts all the same. */
static Appearance appearance_by_depth(Appearance appearance, Arena *arena) {
    Look *looks = arena_copy(arena, appearance.looks, appearance.look_count * sizeof *looks);
    for (size_t i = 0; i < appearance.look_count; i++)
        looks[i].flags &= ~(LOOK_IN_FRONT | LOOK_UNPICKABLE);
    appearance.looks = looks;
    return appearance;
}

static Stage small_stage(const Stage *stage, bool with_highlight, Arena *arena) {
    Stage small = *stage;
    double scale = sqrt((double)PROBE_PIXELS / stage->width / stage->height);
    small.width = (int)CLAMP(round(stage->width * scale), 1, PROBE_PIXELS);
    small.height = (int)CLAMP(round(stage->height * scale), 1, PROBE_PIXELS);
    for (size_t i = 0; i < small.layer_count; i++) {
        StageLayer *layer = &small.layers[i];
        layer->shown = layer->base = appearance_by_depth(with_highlight ? layer->shown : layer->base, arena);
        layer->highlight = (IndexSet){0};
    }
    return small;
}

/* How far along `ray` it enters a part's bounds, which stands in for the depth of the part. */
static double entry_depth(const Stage *stage, Part part, Vec3 ray) {
    const StageLayer *layer = &stage->layers[part.layer];
    Box box =
        box_transform(layer->scene->nodes[part.node].bounds, appearance_motion(&layer->shown, part.node));
    double depth = 0;
    for (int i = 0; i < 3; i++)
        if (ray.at[i] != 0)
            depth = MAX(depth, ((ray.at[i] > 0 ? box.min : box.max).at[i] - stage->camera.position.at[i]) /
                                   ray.at[i]);
    return depth;
}

/* In the model's units, not in pixels: a pipe seen from its end fills the picture and shows little. */
static double seen_area(const Trials *trials) {
    const Stage *stage = &trials->stage;
    const Camera *camera = &stage->camera;
    Basis basis = basis_of(vec3_sub(camera->position, camera->target), camera->up);
    double pixel_angle = 2 * tan(camera->fov * M_PI / 360) / stage->height, area = 0;
    for (int y = 0; y < stage->height; y++) {
        for (int x = 0; x < stage->width; x++) {
            Part part = trials->parts[y * stage->width + x];
            if (part.node == NO_INDEX ||
                !index_set_contains(trials->scene->subject->layers[part.layer].nodes, part.node))
                continue;
            Vec3 ray = vec3_scale(basis.right, (x + 0.5 - stage->width / 2.0) * pixel_angle);
            ray = vec3_add_scaled(ray, basis.up, (stage->height / 2.0 - y - 0.5) * pixel_angle);
            double side = camera->view_height > 0
                              ? camera->view_height / stage->height
                              : pixel_angle * entry_depth(stage, part, vec3_sub(ray, basis.back));
            area += side * side;
        }
    }
    return area;
}

/* People read a shape best from a little above, with two of its sides in view. */
static double appeal(Bearing bearing) {
    double off_ideal = fabs(bearing.elevation - 30) / 60;
    double height = bearing.elevation < 0 ? 0.65 : 1 - 0.3 * off_ideal * off_ideal;
    return height * (0.88 + 0.12 * fabs(sin(bearing.azimuth * M_PI / 90)));
}

static bool try_bearing(Trials *trials, Bearing bearing, Error *error) {
    const CameraRequest *request = trials->request;
    bearing.azimuth = request->azimuth ? *request->azimuth : bearing.azimuth;
    bearing.elevation = request->elevation ? *request->elevation : CLAMP(bearing.elevation, -90, 90);
    for (size_t i = 0; i < trials->tried_count; i++)
        if (trials->tried[i].azimuth == bearing.azimuth && trials->tried[i].elevation == bearing.elevation)
            return true;
    trials->tried[trials->tried_count++] = bearing;

    Stage *stage = &trials->stage;
    Rect all = {0, 0, stage->width, stage->height};
    if (!camera_resolve(request, trials->scene, bearing, &stage->camera, error) ||
        !trials->probe->see(trials->probe->context, stage, all, trials->parts, error))
        return false;
    double score = seen_area(trials) * appeal(bearing);
    /* A margin, so that the earlier bearing wins a tie that the coarse pixels blur. */
    if (score > 1.03 * trials->best_score) {
        trials->best = bearing;
        trials->best_score = score;
    }
    return true;
}

bool best_view_find(const CameraRequest *request, const CameraScene *scene, const Probe *probe, Arena *arena,
                    Bearing *best, Error *error) {
    _Static_assert(1 + COUNT_OF(survey) + COUNT_OF(refinements) <= MAX_TRIALS, "every trial is recorded");
    /* Both eyes of a stereo pair must choose alike. */
    CameraRequest centred = *request;
    centred.eye_shift = 0;
    Trials trials = {.request = &centred,
                     .scene = scene,
                     .probe = probe,
                     .stage = small_stage(scene->stage, request->fit != FIT_SCENE, arena),
                     .best = camera_bearing(request)};
    trials.parts = ARENA_NEW(arena, Part, (size_t)trials.stage.width * trials.stage.height);
    bool ok = try_bearing(&trials, trials.best, error);
    for (size_t i = 0; ok && i < COUNT_OF(survey); i++)
        ok = try_bearing(&trials, survey[i], error);
    Bearing winner = trials.best;
    for (size_t i = 0; ok && i < COUNT_OF(refinements); i++)
        ok = try_bearing(
            &trials,
            (Bearing){winner.azimuth + refinements[i].azimuth, winner.elevation + refinements[i].elevation},
            error);
    *best = trials.best;
    return ok;
}
