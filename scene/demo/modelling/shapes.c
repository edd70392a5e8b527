#include "scene/demo/modelling/shapes.h"

enum {
    MAX_SIDES = 192
};

/* Rounds away the error in the sine and cosine of a right angle. */
static double snapped(double value) {
    return fabs(value) < 1e-12 ? 0 : value;
}

Vec3 point_around(double azimuth, double radius, double y) {
    return vec3(snapped(cos(azimuth)) * radius, y, snapped(sin(azimuth)) * radius);
}

Affine frame_at(double x, double y, double z) {
    return affine_translation(vec3(x, y, z));
}

Affine frame_of(Vec3 origin, Vec3 y, Vec3 z) {
    return (Affine){{vec3_cross(y, z), y, z}, origin};
}

Affine frame_turned(Vec3 origin, double azimuth) {
    return frame_of(origin, UP, vec3_cross(point_around(azimuth, 1, 0), UP));
}

Affine frame_along(Vec3 origin, Vec3 y) {
    return frame_of(origin, y, vec3_perpendicular(y));
}

Affine frame_between(Vec3 from, Vec3 to) {
    Vec3 z = vec3_normalize(vec3_sub(to, from));
    Vec3 up = fabs(z.y) > 0.9999 ? vec3(0, 0, 1) : UP;
    return frame_of(from, vec3_normalize(vec3_add_scaled(up, z, -vec3_dot(up, z))), z);
}

Affine frame_spanning(Vec3 from, Vec3 to) {
    Affine frame = frame_between(from, to);
    frame.axis[2] = vec3_sub(to, from);
    return frame;
}

/* Grows as a fixed chord tolerance would have it. Large circles, which are few and shape the skyline, vary
 * less with the fineness. Pipes get a multiple of four, so that the facets of straights and elbows meet. */
static uint32_t circle_sides(const Kit *kit, double radius) {
    double fineness = radius > 0.45 ? sqrt(kit_fineness(kit)) : kit_fineness(kit);
    double sides = fineness * (5 + 32 * sqrt(radius));
    if (radius < 0.04)
        return MAX(4, 2 * (uint32_t)lround(sides * 0.4));
    return CLAMP(4 * (uint32_t)lround(sides / 4), 8, MAX_SIDES);
}

static void trace_circle(Point2 *outline, uint32_t sides, double center_x, double radius) {
    for (uint32_t i = 0; i < sides; i++) {
        double angle = FULL_TURN * i / sides;
        outline[i] = (Point2){center_x + radius * cos(angle), radius * sin(angle)};
    }
}

static double distance(Vec3 from, Vec3 to) {
    return vec3_length(vec3_sub(to, from));
}

void shape_extrusion(Kit *kit, Affine frame, double length, const Point2 *outline, size_t count) {
    kit_add_solid(kit, &(Solid){{.frame = frame, .advance = length, .steps = 1}, outline, count});
}

void shape_box(Kit *kit, Vec3 min, Vec3 max) {
    shape_extrusion(kit, frame_at(0, 0, min.z), max.z - min.z,
                    OUTLINE({max.x, min.y}, {max.x, max.y}, {min.x, max.y}, {min.x, min.y}));
}

void shape_bar(Kit *kit, Vec3 from, Vec3 to, double width, double height) {
    double x = width / 2;
    double y = height / 2;
    shape_extrusion(kit, frame_between(from, to), distance(from, to),
                    OUTLINE({x, -y}, {x, y}, {-x, y}, {-x, -y}));
}

void shape_girder(Kit *kit, Vec3 from, Vec3 to, double width, double depth) {
    double x = width / 2;
    double y = depth / 2;
    double web = depth * 0.03;
    double toe = y * 0.88;
    double root = y * 0.82;
    shape_extrusion(kit, frame_between(from, to), distance(from, to),
                    OUTLINE({x, -y}, {x, -toe}, {web, -root}, {web, root}, {x, toe}, {x, y}, {-x, y},
                            {-x, toe}, {-web, root}, {-web, -root}, {-x, -toe}, {-x, -y}));
}

static void add_column(Kit *kit, Vec3 from, Vec3 to, double radius, uint32_t sides, bool rounded) {
    Point2 outline[MAX_SIDES];
    trace_circle(outline, sides, 0, radius);
    Sweep sweep = {
        .frame = frame_between(from, to), .advance = distance(from, to), .steps = 1, .rounded = rounded};
    kit_add_solid(kit, &(Solid){sweep, outline, sides});
}

void shape_prism(Kit *kit, Vec3 from, Vec3 to, double radius, uint32_t sides) {
    add_column(kit, from, to, radius, sides, false);
}

void shape_rod(Kit *kit, Vec3 from, Vec3 to, double radius) {
    add_column(kit, from, to, radius, circle_sides(kit, radius), true);
}

void shape_lathe(Kit *kit, Affine frame, const Point2 *outline, size_t count) {
    double radius = 0;
    for (size_t i = 0; i < count; i++)
        radius = fmax(radius, outline[i].x);
    Sweep sweep = {.frame = frame, .turn = FULL_TURN, .steps = circle_sides(kit, radius)};
    kit_add_solid(kit, &(Solid){sweep, outline, count});
}

void shape_capsule(Kit *kit, Affine frame, double radius, double low, double high, double head) {
    Point2 outline[MAX_SIDES / 2 + 2];
    uint32_t rings = MAX(2, (uint32_t)lround(circle_sides(kit, radius) * (0.16 + 0.09 * head / radius)));
    size_t count = 0;
    for (uint32_t i = 0; i <= rings; i++) {
        double angle = M_PI_2 * i / rings;
        outline[count++] = (Point2){radius * sin(angle), low - head * cos(angle)};
    }
    for (uint32_t i = low < high ? 0 : 1; i <= rings; i++) {
        double angle = M_PI_2 * (rings - i) / rings;
        outline[count++] = (Point2){radius * sin(angle), high + head * cos(angle)};
    }
    shape_lathe(kit, frame, outline, count);
}

static Sweep sweep_along(const Kit *kit, Arc arc) {
    double steps = ceil(circle_sides(kit, arc.radius) * arc.turn / FULL_TURN - 1e-9);
    return (Sweep){.frame = arc.frame, .turn = arc.turn, .advance = arc.rise, .steps = (uint32_t)steps};
}

void shape_hoop(Kit *kit, Arc arc, double radius) {
    Point2 outline[MAX_SIDES];
    uint32_t sides = circle_sides(kit, radius);
    trace_circle(outline, sides, arc.radius, radius);
    Sweep sweep = sweep_along(kit, arc);
    sweep.rounded = true;
    kit_add_solid(kit, &(Solid){sweep, outline, sides});
}

void shape_band(Kit *kit, Arc arc, double width, double height) {
    double inner = arc.radius - width / 2;
    double outer = arc.radius + width / 2;
    double y = height / 2;
    kit_add_solid(kit,
                  &(Solid){sweep_along(kit, arc), OUTLINE({outer, -y}, {outer, y}, {inner, y}, {inner, -y})});
}
