#include "render/lens.h"

/* Covers the rasteriser's snapping of vertices to 1/256 of a sample, and rounding. */
static const double SNAP_MARGIN = 1.0 / 64;

static double power_of_two_above(double value) {
    return exp2(ceil(log2(CLAMP(value, 1e-30, 1e30))));
}

Lens lens_make(const Camera *camera, int width, int height, double density, Box bounds) {
    Lens lens = {.eye = camera->position,
                 .center = {width / 2.0, height / 2.0},
                 .density = density,
                 .width = width,
                 .height = height,
                 .orthographic = camera->view_height > 0};
    Vec3 to_target = vec3_sub(camera->target, camera->position);
    lens.forward = vec3_normalize(to_target);
    lens.right = vec3_normalize(vec3_cross(lens.forward, camera->up));
    lens.down = vec3_cross(lens.forward, lens.right);
    lens.focal = height / (lens.orthographic ? camera->view_height : 2 * tan(camera->fov * M_PI / 360));

    /* Float depth is as exact far away as close by, so near and far can be generous. */
    double size = box_is_empty(bounds) ? 0 : vec3_length(box_size(bounds));
    double away = box_is_empty(bounds) ? 0 : vec3_length(vec3_sub(box_center(bounds), lens.eye));
    double closest = size > 0 ? fmin(size, vec3_length(to_target)) : vec3_length(to_target);
    lens.near = power_of_two_above(closest * 1e-5);
    lens.far = power_of_two_above(4 * (size + away + closest));
    return lens;
}

Lens lens_window(const Lens *lens, Rect window) {
    Lens cut = *lens;
    cut.center[0] -= window.x;
    cut.center[1] -= window.y;
    cut.width = window.width;
    cut.height = window.height;
    return cut;
}

Affine lens_placement(const Lens *lens, const Affine *placement) {
    return (Affine){{lens_vector(lens, placement->axis[0]), lens_vector(lens, placement->axis[1]),
                     lens_vector(lens, placement->axis[2])},
                    lens_point(lens, placement->origin)};
}

Plane lens_plane(const Lens *lens, Plane plane) {
    return (Plane){lens_vector(lens, plane.normal), -plane_distance(plane, lens->eye)};
}

Ray lens_ray(const Lens *lens, int x, int y) {
    double across = (x + 0.5 - lens->center[0]) / lens->focal;
    double down = (y + 0.5 - lens->center[1]) / lens->focal;
    return lens->orthographic ? (Ray){vec3(across, down, 0), vec3(0, 0, 1)}
                              : (Ray){vec3(0, 0, 0), vec3(across, down, 1)};
}

/* How far the box reaches to either side of its centre, measured across a line of sight of that slope. */
static inline double reach_across(const Affine *box, int side, double slope, double slack) {
    return fabs(box->axis[0].at[side] - slope * box->axis[0].z) +
           fabs(box->axis[1].at[side] - slope * box->axis[1].z) +
           fabs(box->axis[2].at[side] - slope * box->axis[2].z) + slack * (1 + fabs(slope));
}

/* Whether the box lies wholly outside one of the two planes through the eye and these screen positions. */
static bool beside_frustum(const Lens *lens, const Affine *box, int side, double low, double high,
                           double slack) {
    double first = (low - lens->center[side]) / lens->focal;
    double last = (high - lens->center[side]) / lens->focal;
    return box->origin.at[side] - first * box->origin.z < -reach_across(box, side, first, slack) ||
           box->origin.at[side] - last * box->origin.z > reach_across(box, side, last, slack);
}

/* Narrows the samples `first` to `first + count` along one side of the frame to those that the box may cover.
 */
static inline bool narrow(const Lens *lens, const Affine *box, int side, double nearest, double slack,
                          double margin, int *first, int *count) {
    double low = *first + 0.5;
    double high = *first + *count - 0.5;
    bool deep = !lens->orthographic && nearest < 0.9 * box->origin.z + lens->near;
    if (deep && beside_frustum(lens, box, side, low - margin, high + margin, slack))
        return false;
    if (lens->orthographic || nearest > lens->near) {
        double slope = lens->orthographic ? 0 : box->origin.at[side] / box->origin.z;
        double middle =
            (lens->orthographic ? box->origin.at[side] : slope) * lens->focal + lens->center[side];
        double reach = reach_across(box, side, slope, slack) / lens_sample_size(lens, nearest) + margin;
        low = MAX(low, middle - reach);
        high = MIN(high, middle + reach);
    }
    if (!(low <= high))
        return false;
    int start = (int)(low + 0.5 - 1e-9);
    *count = (int)(high + 0.5) - start;
    *first = start;
    return *count > 0;
}

bool lens_footprint(const Lens *lens, const Affine *box, double slack, double bleed, Rect scissor,
                    Footprint *footprint) {
    Vec3 reach = vec3_add(vec3_add(vec3_abs(box->axis[0]), vec3_abs(box->axis[1])), vec3_abs(box->axis[2]));
    slack += 1e-6 * (fabs(box->origin.z) + reach.x + reach.y + reach.z);
    double nearest = box->origin.z - reach.z - slack;
    double sample = lens_sample_size(lens, MAX(nearest, lens->near));
    *footprint = (Footprint){.rect = scissor,
                             .nearest = (float)MAX(nearest - bleed * sample, 0),
                             .size = (float)(2 * MAX(reach.x, reach.y) / sample)};
    Rect *rect = &footprint->rect;
    double margin = bleed + SNAP_MARGIN;
    return box->origin.z + reach.z + slack >= lens->near &&
           narrow(lens, box, 0, nearest, slack, margin, &rect->x, &rect->width) &&
           narrow(lens, box, 1, nearest, slack, margin, &rect->y, &rect->height);
}
