#include "render/stage/camera.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "render/stage/framing.h"
#include "scene/base/buffer.h"
#include "scene/base/memory.h"

#define PLACED_FOV 45.0
#define FITTED_FOV 30.0 /* a longer lens keeps verticals nearly parallel */
#define MAX_PADDING 0.49
#define ISO_ELEVATION 35.264389682754654 /* of a cube's diagonal */
#define MAX_COORDINATE 1e30

enum {
    MAX_LISTED_CAMERAS = 8,
    STEADY_STATIONS = 48
};

__attribute__((format(printf, 5, 6))) static bool refuse(const CameraRequest *request, const char *member,
                                                         ErrorCode code, Error *error, const char *format,
                                                         ...) {
    char field[sizeof error->field], detail[sizeof error->detail];
    snprintf(field, sizeof field, "%s%s", request->field ? request->field : "camera", member);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    return error_set_field(error, code, field, "%s", detail);
}

bool camera_is_fitted(const CameraRequest *request) {
    return !request->position && !request->name;
}

Bearing camera_bearing(const CameraRequest *request) {
    static const Bearing named[] = {
        [DIRECTION_ISO] = {45, ISO_ELEVATION}, [DIRECTION_FRONT] = {0, 0},
        [DIRECTION_BACK] = {180, 0},           [DIRECTION_LEFT] = {-90, 0},
        [DIRECTION_RIGHT] = {90, 0},           [DIRECTION_TOP] = {0, 90},
        [DIRECTION_BOTTOM] = {0, -90},         [DIRECTION_BEST] = {45, ISO_ELEVATION}};
    return (Bearing){request->azimuth ? *request->azimuth : named[request->direction].azimuth,
                     request->elevation ? *request->elevation : named[request->direction].elevation};
}

/* Exact at right angles, so that a front view is exactly along an axis. */
static double sin_degrees(double degrees) {
    degrees = fmod(degrees, 360);
    double sine = sin(degrees * M_PI / 180);
    return fmod(degrees, 90) == 0 ? round(sine) : sine;
}

static double cos_degrees(double degrees) {
    return sin_degrees(fmod(degrees, 360) + 90);
}

/* From the model towards a camera on the horizon. */
static Vec3 level_direction(Vec3 up, double azimuth) {
    Vec3 right = vec3(1, 0, 0), front = vec3_cross(right, up);
    return vec3_add_scaled(vec3_scale(front, cos_degrees(azimuth)), right, sin_degrees(azimuth));
}

static Vec3 bearing_direction(Vec3 up, Bearing bearing) {
    return vec3_add_scaled(vec3_scale(level_direction(up, bearing.azimuth), cos_degrees(bearing.elevation)),
                           up, sin_degrees(bearing.elevation));
}

static bool lies_across(Vec3 up, Vec3 back) {
    return vec3_length(vec3_cross(vec3_normalize(up), vec3_normalize(back))) > 1e-6;
}

/* Straight above or below, the picture is turned as if the camera had risen or sunk there at `azimuth`. */
static Vec3 choose_up(const Vec3 *wanted, Vec3 scene_up, Vec3 back, double azimuth) {
    if (wanted && lies_across(*wanted, back))
        return *wanted;
    if (lies_across(scene_up, back))
        return scene_up;
    return vec3_scale(level_direction(scene_up, azimuth), vec3_dot(back, scene_up) > 0 ? -1 : 1);
}

static double scale_fov(double fov, double factor) {
    return factor == 1 ? fov : CLAMP(atan(tan(fov * M_PI / 360) * factor) * 360 / M_PI, 1e-6, 179);
}

static bool is_orthographic(const CameraRequest *request, bool by_default) {
    return request->projection == PROJECTION_DEFAULT ? by_default || request->view_height > 0
                                                     : request->projection == PROJECTION_ORTHOGRAPHIC;
}

static double stage_aspect(const Stage *stage) {
    return (double)stage->width / stage->height;
}

static double zoom_of(const CameraRequest *request) {
    return request->zoom > 0 ? request->zoom : 1;
}

/* Looks at the middle of the subject, from as far away as the worst azimuth needs. */
static void place_steadily(Framing framing, Vec3 up, Bearing bearing, Camera *camera) {
    Vec3 back = framing.basis.back, middle = box_center(framing.subject->bounds);
    framing.target = framing.target ? framing.target : &middle;
    double distance = 0;
    for (int station = 0; station < STEADY_STATIONS; station++) {
        bearing.azimuth = 360.0 * station / STEADY_STATIONS;
        Vec3 from = bearing_direction(up, bearing);
        framing.basis = basis_of(from, choose_up(NULL, up, from, bearing.azimuth));
        Camera there = {0};
        framing_place(&framing, &there);
        distance = MAX(distance, vec3_length(vec3_sub(there.position, there.target)));
        camera->view_height = MAX(camera->view_height, there.view_height);
    }
    camera->target = *framing.target;
    camera->position = vec3_add_scaled(camera->target, back, distance);
}

static Camera fit_camera(const CameraRequest *request, const CameraScene *scene, Bearing bearing) {
    const Stage *stage = scene->stage;
    Vec3 back = bearing_direction(stage->up, bearing);
    bool orthographic = is_orthographic(request, false);
    Camera camera = {.up = choose_up(request->up, stage->up, back, bearing.azimuth),
                     .fov = request->fov > 0 ? request->fov : FITTED_FOV};
    /* Standing behind a stray that is very far away would cost the model its depth precision. */
    bool far_strays = !(vec3_length(box_size(stage->bounds)) < 100 * vec3_length(box_size(scene->focus)));
    Framing framing = {.subject = scene->subject,
                       .basis = basis_of(back, camera.up),
                       .aspect = stage_aspect(stage),
                       .padding = MIN(request->padding ? *request->padding : scene->padding, MAX_PADDING),
                       .fov = orthographic ? 0 : camera.fov,
                       .target = request->target,
                       .clear_of = far_strays ? scene->focus : stage->bounds};
    if (request->steady && !box_is_empty(scene->subject->bounds))
        place_steadily(framing, stage->up, bearing, &camera);
    else
        framing_place(&framing, &camera);

    double zoom = zoom_of(request);
    if (orthographic)
        camera.view_height = (request->view_height > 0 ? request->view_height : camera.view_height) / zoom;
    else if (zoom > 1 && request->fov <= 0) /* the lens zooms in without entering the model */
        camera.fov = scale_fov(camera.fov, 1 / zoom);
    else if (zoom != 1)
        camera.position = vec3_add_scaled(camera.target, vec3_sub(camera.position, camera.target), 1 / zoom);
    return camera;
}

static const SceneCamera *find_file_camera(const Scene *scene, const char *name) {
    int (*const comparisons[])(const char *, const char *) = {strcmp, strcasecmp};
    for (size_t pass = 0; pass < COUNT_OF(comparisons); pass++)
        for (const SceneCamera *camera = scene->cameras; camera < scene->cameras + scene->camera_count;
             camera++)
            if (comparisons[pass](scene->strings + camera->name, name) == 0 ||
                comparisons[pass](scene->strings + camera->node_name, name) == 0)
                return camera;
    char *end = NULL;
    unsigned long number = strtoul(name, &end, 10);
    return end != name && !*end && number < scene->camera_count ? &scene->cameras[number] : NULL;
}

static bool refuse_camera_name(const CameraRequest *request, const Scene *scene, Error *error) {
    Buffer known = {0};
    buffer_append_text(&known, scene->camera_count ? "it has " : "it has none, so use a position or a fit");
    for (uint32_t i = 0; i < MIN(scene->camera_count, MAX_LISTED_CAMERAS); i++) {
        const char *name = scene->strings + scene->cameras[i].name;
        name = *name ? name : scene->strings + scene->cameras[i].node_name;
        buffer_printf(&known, *name ? "%s%u (\"%.60s\")" : "%s%u%s", i ? ", " : "", i, name);
    }
    if (scene->camera_count > MAX_LISTED_CAMERAS)
        buffer_printf(&known, " and %u more", scene->camera_count - MAX_LISTED_CAMERAS);
    refuse(request, ".name", ERROR_NO_MATCH, error, "the model has no camera \"%.200s\"; %s", request->name,
           known.bytes);
    buffer_free(&known);
    return false;
}

/* A file gives only a direction, so the target is put as deep as the model's middle, to orbit about. */
static Camera place_file_camera(Camera camera, const CameraScene *scene) {
    const Affine *placement = &scene->stage->layers[0].base.motions[0];
    Vec3 forward = vec3_normalize(affine_vector(placement, vec3_sub(camera.target, camera.position)));
    camera.position = affine_point(placement, camera.position);
    camera.up = affine_vector(placement, camera.up);
    camera.view_height *= cbrt(fabs(affine_determinant(placement)));
    double depth = 1;
    if (!box_is_empty(scene->focus))
        depth = MAX(vec3_dot(forward, vec3_sub(box_center(scene->focus), camera.position)),
                    vec3_length(box_size(scene->focus)) / 20);
    camera.target = vec3_add_scaled(camera.position, forward, depth > 0 ? depth : 1);
    return camera;
}

static bool are_apart(Vec3 position, Vec3 target) {
    return vec3_length(vec3_sub(position, target)) > 0;
}

static Vec3 default_target(Vec3 position, const CameraScene *scene, Bearing bearing) {
    Box bounds = scene->subject->bounds;
    Vec3 center = box_is_empty(bounds) ? vec3(0, 0, 0) : box_center(bounds);
    if (are_apart(position, center))
        return center;
    return vec3_sub(position, bearing_direction(scene->stage->up, bearing));
}

/* Lays the request over `camera`, which is the file's or all zero. */
static Camera place_camera(const CameraRequest *request, const CameraScene *scene, Bearing bearing,
                           Camera camera) {
    if (request->position)
        camera.position = *request->position;
    if (request->target)
        camera.target = *request->target;
    else if (!request->name)
        camera.target = default_target(camera.position, scene, bearing);
    Vec3 back = vec3_sub(camera.position, camera.target);
    camera.up = choose_up(request->up ? request->up : &camera.up, scene->stage->up, back, 0);
    camera.fov = request->fov > 0 ? request->fov : camera.fov > 0 ? camera.fov : PLACED_FOV;

    double widening = MAX(request->min_aspect / stage_aspect(scene->stage), 1) / zoom_of(request);
    if (is_orthographic(request, camera.view_height > 0)) {
        if (request->view_height > 0)
            camera.view_height = request->view_height;
        else if (camera.view_height <= 0) /* what a perspective camera would show at the target */
            camera.view_height = 2 * vec3_length(back) * tan(camera.fov * M_PI / 360);
        camera.view_height *= widening;
    } else {
        camera.view_height = 0;
        camera.fov = scale_fov(camera.fov, widening);
    }
    return camera;
}

static void shift_eye(Camera *camera, double share) {
    Vec3 back = vec3_sub(camera->position, camera->target);
    Vec3 shift = vec3_scale(basis_of(back, camera->up).right, share * vec3_length(back));
    camera->position = vec3_add(camera->position, shift);
    camera->target = vec3_add(camera->target, shift);
}

bool camera_resolve(const CameraRequest *request, const CameraScene *scene, Bearing bearing, Camera *camera,
                    Error *error) {
    *camera = (Camera){0};
    if (request->name) {
        const Scene *model = scene->stage->layers[0].scene;
        const SceneCamera *found = find_file_camera(model, request->name);
        if (!found)
            return refuse_camera_name(request, model, error);
        *camera = place_file_camera(found->camera, scene);
    }
    *camera = camera_is_fitted(request) ? fit_camera(request, scene, bearing)
                                        : place_camera(request, scene, bearing, *camera);
    if (request->eye_shift != 0)
        shift_eye(camera, request->eye_shift);
    if (!(vec3_length(camera->position) + vec3_length(camera->target) + camera->view_height < MAX_COORDINATE))
        return refuse(
            request, "", ERROR_INVALID_CAMERA, error,
            "the camera is too far out to draw from; check its position, its zoom and any transforms");
    if (!are_apart(camera->position, camera->target))
        return refuse(request, ".target", ERROR_INVALID_CAMERA, error,
                      "the camera's position and target are the same point; move one of them");

    /* What text cannot carry must not matter: the sign of a zero, and an orthographic camera's angle. */
    Vec3 zero = {0};
    camera->position = vec3_add(camera->position, zero);
    camera->target = vec3_add(camera->target, zero);
    camera->up = choose_up(&camera->up, scene->stage->up, vec3_sub(camera->position, camera->target), 0);
    camera->up = vec3_add(camera->up, zero);
    camera->fov = camera->view_height > 0 ? PLACED_FOV : camera->fov;
    return true;
}
