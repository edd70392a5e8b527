/* How a camera maps the scene onto one frame of samples.
 *
 * View space has its origin at the eye, x to the right, y down and z forward, so that floats in it are exact
 * enough wherever the model stands. A sample's depth is its z, and 0 stands for nothing. Sample (0, 0) is top
 * left, and has its centre at (0.5, 0.5). */
#pragma once

#include "render/region.h"

/* Has no padding, so that it can be hashed. */
typedef struct Lens {
    Vec3 eye, right, down, forward;
    double focal;     /* samples to a unit of length: at depth 1, or at any depth if orthographic */
    double center[2]; /* where the view axis meets the frame */
    double near, far; /* powers of two; `far` only scales orthographic depth */
    double density;   /* samples to a request pixel */
    int width, height;
    int orthographic;
    int unused;
} Lens;

typedef struct Ray {
    Vec3 origin, direction; /* one unit of depth further for each `direction` */
} Ray;

/* Where a box may show. */
typedef struct Footprint {
    Rect rect;     /* the samples whose centres it may cover */
    float nearest; /* no depth in it is smaller */
    float size;    /* about how many samples across it is */
} Footprint;

/* A lens for a whole picture of that many samples. `bounds` holds all that may be drawn. */
Lens lens_make(const Camera *camera, int width, int height, double density, Box bounds);
/* The same projection, for the frame that `window` cuts out of the lens's own. */
Lens lens_window(const Lens *lens, Rect window);

static inline Rect lens_frame(const Lens *lens) {
    return (Rect){0, 0, lens->width, lens->height};
}

static inline Vec3 lens_vector(const Lens *lens, Vec3 v) {
    return vec3(vec3_dot(lens->right, v), vec3_dot(lens->down, v), vec3_dot(lens->forward, v));
}

static inline Vec3 lens_point(const Lens *lens, Vec3 p) {
    return lens_vector(lens, vec3_sub(p, lens->eye));
}

/* From view space back to the picture's. */
static inline Vec3 lens_world_vector(const Lens *lens, Vec3 v) {
    return affine_vector(&(Affine){.axis = {lens->right, lens->down, lens->forward}}, v);
}

/* The length of a sample at that depth. */
static inline double lens_sample_size(const Lens *lens, double depth) {
    return (lens->orthographic ? 1 : depth) / lens->focal;
}

/* `placement`, followed by the step into view space. */
Affine lens_placement(const Lens *lens, const Affine *placement);
Plane lens_plane(const Lens *lens, Plane plane);
/* Through a sample's centre, in view space. */
Ray lens_ray(const Lens *lens, int x, int y);

/* Bounds the box of all box->origin ± box->axis[i] in view space, when points may be off by `slack` and be
 * drawn `bleed` samples beyond their place. Returns false if it misses `scissor`. Its `nearest` and `size`
 * are set either way, and do not depend on the frame. */
bool lens_footprint(const Lens *lens, const Affine *box, double slack, double bleed, Rect scissor,
                    Footprint *footprint);
