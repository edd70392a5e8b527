/* Structural steel, and the ways up: each call adds finished parts to the kit's open group. */
#pragma once

#include "scene/demo/modelling/shapes.h"

#define STOREY_HEIGHT 4.5
/* A path and its count, as two arguments. */
#define PATH(...) (const Vec3[]){__VA_ARGS__}, COUNT_OF(((const Vec3[]){__VA_ARGS__}))

/* `from` and `to` are on the beam's centre line. */
void steel_beam(Kit *kit, const char *name, Vec3 from, Vec3 to, double depth);
/* Stands on the paving, on a footing with anchor bolts. `top` is the middle of its upper end. */
void steel_column(Kit *kit, Vec3 top, double depth);
/* Two braces, from the feet of a bay to the middle of the beam `height` above them. */
void steel_bracing(Kit *kit, Vec3 left, Vec3 right, double height);
/* `min` and `max` are corners of the surface that is walked on. */
void steel_floor(Kit *kit, const char *name, Vec3 min, Vec3 max);
/* Along a level path on a floor. */
void steel_handrail(Kit *kit, const Vec3 *path, size_t count);
/* Along an arc about the group's vertical axis; it may rise. */
void steel_curved_handrail(Kit *kit, Arc arc);

/* Caged. It is fixed to a wall 0.25 behind the origin of `frame`, whose X points away from that wall. */
void steel_ladder(Kit *kit, Affine frame, double height);
/* Zigzag stairs that take up 5.4 along X and 2.2 along Z. Each storey is left towards -Z, at X = 0.6. */
void steel_stair_tower(Kit *kit, Affine frame, int storeys);
/* Winds up a tank that stands on the group's origin, and ends at `azimuth`. */
void steel_spiral_stair(Kit *kit, double radius, double height, double azimuth);

/* Platforms round a shell on the group's vertical axis. They leave its -Z side free for pipes. */
typedef struct TowerAccess {
    double radius;
    double foot;        /* where the first ladder starts */
    double first, last; /* heights of the lowest and highest platform */
    int platforms;
} TowerAccess;

double tower_platform_height(const TowerAccess *access, int platform);
void steel_tower_access(Kit *kit, const TowerAccess *access);
