/* Places a camera so that a subject fills the picture. */
#pragma once

#include "render/stage/subject.h"

/* A camera's axes, of unit length and at right angles. */
typedef struct Basis {
    Vec3 right, up, back;
} Basis;

/* `up` must not lie along `back`. */
static inline Basis basis_of(Vec3 back, Vec3 up) {
    back = vec3_normalize(back);
    Vec3 right = vec3_normalize(vec3_cross(vec3_normalize(up), back));
    return (Basis){right, vec3_cross(back, right), back};
}

typedef struct Framing {
    const Subject *subject;
    Basis basis;
    double aspect, padding;
    double fov;         /* vertical, in degrees; 0 is orthographic */
    const Vec3 *target; /* stays in the middle of the picture; NULL centres the subject */
    Box clear_of;       /* an orthographic camera stands outside this, too */
} Framing;

/* Fills the position, the target and an orthographic camera's view height. A subject with no size is framed
 * as if it were a ball of radius 1. */
void framing_place(const Framing *framing, Camera *camera);
