#include "render/stage/framing.h"

#include "render/stage/node_sets.h"

/* In shares of the subject's radius. */
#define TOLERANCE 0.002
#define CLEARANCE 0.1 /* between the camera and the nearest thing */

/* The work is done in the camera's axes, from an origin in the subject: `across` is right or up, and `back`
 * points at the camera. */
typedef struct Frame {
    const Subject *subject; /* NULL for a ball */
    Vec3 origin, back;
    double radius;
} Frame;

/* The two planes that enclose the subject along one axis of the picture. Every point of the subject has
 * across + slope * back <= high and -across + slope * back <= low. */
typedef struct Wedge {
    double high, low;
    Vec3 high_point, low_point; /* where the planes touch */
} Wedge;

static Vec3 farthest(const Frame *frame, Vec3 direction) {
    if (!frame->subject)
        return vec3_scale(vec3_normalize(direction), frame->radius);
    return vec3_sub(subject_farthest(frame->subject, direction, TOLERANCE * frame->radius), frame->origin);
}

static Wedge wedge_of(const Frame *frame, Vec3 across, double slope) {
    Vec3 high = vec3_add_scaled(across, frame->back, slope);
    Vec3 low = vec3_add_scaled(vec3_scale(across, -1), frame->back, slope);
    Wedge wedge = {.high_point = farthest(frame, high), .low_point = farthest(frame, low)};
    wedge.high = vec3_dot(high, wedge.high_point);
    wedge.low = vec3_dot(low, wedge.low_point);
    return wedge;
}

static double wedge_middle(Wedge wedge) {
    return (wedge.high - wedge.low) / 2;
}

/* Half its width at the origin, when it must be symmetric about the origin or need not. */
static double wedge_half(Wedge wedge, bool about_origin) {
    return about_origin ? MAX(wedge.high, wedge.low) : (wedge.high + wedge.low) / 2;
}

/* Along the axis that has room to spare, the position that leaves the same margin on both sides. */
static double center_in_wedge(const Frame *frame, Vec3 across, double slope, Wedge wedge, double distance) {
    double width = vec3_dot(across, vec3_sub(wedge.high_point, wedge.low_point));
    double depths = 2 * distance - vec3_dot(frame->back, vec3_add(wedge.high_point, wedge.low_point));
    double snug = depths > 0 ? width / depths : slope;
    if (snug > 0.99 * slope)
        return wedge_middle(wedge);
    double middle = wedge_middle(wedge_of(frame, across, MAX(snug, 0)));
    return CLAMP(middle, wedge.high - slope * distance, slope * distance - wedge.low);
}

static double box_front(const Frame *frame, Box box) {
    if (box_is_empty(box))
        return 0;
    return vec3_dot(frame->back, vec3_sub(box_center(box), frame->origin)) +
           box_radius_along(box, frame->back);
}

static Frame frame_of(const Framing *framing) {
    Box bounds = framing->subject->bounds;
    Frame frame = {.subject = framing->subject, .back = framing->basis.back};
    if (!box_is_empty(bounds)) {
        frame.origin = box_center(bounds);
        frame.radius = vec3_length(box_size(bounds)) / 2;
    }
    if (!(frame.radius > 1e-12 * vec3_length(frame.origin) && frame.radius > 1e-30)) {
        frame.subject = NULL;
        frame.radius = MAX(1, 1e-9 * vec3_length(frame.origin));
    }
    if (framing->target)
        frame.origin = *framing->target;
    return frame;
}

void framing_place(const Framing *framing, Camera *camera) {
    Frame frame = frame_of(framing);
    bool fixed = framing->target != NULL;
    double share = 1 - 2 * framing->padding, slope = tan(framing->fov * M_PI / 360) * share;
    Vec3 axes[] = {framing->basis.right, framing->basis.up};
    double stretch[] = {framing->aspect, 1};
    Wedge wedges[2];
    double half_height = 0; /* of the part of the picture that the subject may fill */
    for (int i = 0; i < 2; i++) {
        wedges[i] = wedge_of(&frame, axes[i], slope * stretch[i]);
        half_height = MAX(half_height, wedge_half(wedges[i], fixed) / stretch[i]);
    }

    double clearance = CLEARANCE * frame.radius, distance = 0;
    double nearest = box_front(&frame, framing->subject->bounds);
    if (slope > 0) {
        distance = half_height / slope;
        if (distance < nearest + clearance)
            distance = MAX(distance, vec3_dot(frame.back, farthest(&frame, frame.back)) + clearance);
    } else {
        distance = MAX(nearest, box_front(&frame, framing->clear_of)) + frame.radius;
        camera->view_height = 2 * MAX(half_height, TOLERANCE * frame.radius) / share;
    }
    distance = MAX(distance, clearance);

    camera->target = frame.origin;
    for (int i = 0; i < 2 && !fixed; i++) {
        double offset = slope > 0 ? center_in_wedge(&frame, axes[i], slope * stretch[i], wedges[i], distance)
                                  : wedge_middle(wedges[i]);
        camera->target = vec3_add_scaled(camera->target, axes[i], offset);
    }
    camera->position = vec3_add_scaled(camera->target, frame.back, distance);
}
