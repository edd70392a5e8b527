/* Everyday solids, added to the part that a kit is making, and the frames to place parts by.
 * An azimuth is in radians about the vertical, from +X towards +Z. */
#pragma once

#include "scene/demo/modelling/kit.h"

#define DEGREES(angle) ((angle) * (M_PI / 180))
#define ORIGIN vec3(0, 0, 0)
#define UP vec3(0, 1, 0)
#define DOWN vec3(0, -1, 0)
#define IN_PLACE affine_identity()
/* An outline and its count, as two arguments. */
#define OUTLINE(...) (const Point2[]){__VA_ARGS__}, COUNT_OF(((const Point2[]){__VA_ARGS__}))

/* Part of a circle, or of a helix, about the Y of `frame`, starting on its X. */
typedef struct Arc {
    Affine frame;
    double radius, turn, rise;
} Arc;

Vec3 point_around(double azimuth, double radius, double y);
Affine frame_at(double x, double y, double z);
/* Upright, with its X at `azimuth`. */
Affine frame_turned(Vec3 origin, double azimuth);
/* `y` and `z` are unit vectors at right angles. */
Affine frame_of(Vec3 origin, Vec3 y, Vec3 z);
/* With its Y along a unit vector. */
Affine frame_along(Vec3 origin, Vec3 y);
/* With its Z towards `to`, and its Y as nearly up as can be. */
Affine frame_between(Vec3 from, Vec3 to);
/* Stretches frame_between, so that a part 1 long reaches `to`. */
Affine frame_spanning(Vec3 from, Vec3 to);

/* An outline in the XY plane of `frame`, drawn out along Z; see Solid. */
void shape_extrusion(Kit *kit, Affine frame, double length, const Point2 *outline, size_t count);
void shape_box(Kit *kit, Vec3 min, Vec3 max);
void shape_bar(Kit *kit, Vec3 from, Vec3 to, double width, double height);
/* An I-section. */
void shape_girder(Kit *kit, Vec3 from, Vec3 to, double width, double depth);
void shape_prism(Kit *kit, Vec3 from, Vec3 to, double radius, uint32_t sides);
void shape_rod(Kit *kit, Vec3 from, Vec3 to, double radius);

/* An outline of (radius, height), turned about the Y of `frame`. */
void shape_lathe(Kit *kit, Affine frame, const Point2 *outline, size_t count);
/* A cylinder along the Y of `frame`, whose ends bulge by `head` beyond `low` and `high`. */
void shape_capsule(Kit *kit, Affine frame, double radius, double low, double high, double head);
/* A round section along an arc. */
void shape_hoop(Kit *kit, Arc arc, double radius);
/* A rectangular section, centred on an arc. */
void shape_band(Kit *kit, Arc arc, double width, double height);
