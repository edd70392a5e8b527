/* Equipment that holds pressure or liquid. Each *_open leaves its group open, for the nozzles that its duty
 * calls for. */
#pragma once

#include "scene/demo/parts/piping.h"

#define BUND_HEIGHT 1.2
#define SPHERE_CLEARANCE 2.4

typedef struct Vessel {
    Equipment nameplate;
    Affine frame; /* on the floor, under the middle of the vessel */
    double radius;
    double length;    /* between the heads; of an upright vessel, the height at which its head starts */
    double elevation; /* of a lying vessel's axis, which is along Z */
    Paint paint;
} Vessel;

/* Adds a nozzle whose face is `face`, with a neck long enough for any shell that is 0.3 behind it. */
Nozzle vessel_nozzle(Kit *kit, const Vessel *vessel, const char *name, Nozzle nozzle);

/* Upright on a skirt, with platforms above 8 m on all sides but -Z. */
void column_open(Area *area, const Vessel *column);
/* Lying on saddles. */
void drum_open(Area *area, const Vessel *drum);
/* A platform on top of the open drum, towards +Z, with a ladder from the floor. */
void drum_add_platform(Kit *kit, const Vessel *drum);
/* Shell and tube, with the channel towards -Z. */
void exchanger_open(Area *area, const Vessel *exchanger);
/* Where along Z an exchanger's channel is. */
double exchanger_channel_z(const Vessel *exchanger);
void tank_open(Area *area, const Vessel *tank);
void sphere_open(Area *area, const Vessel *sphere);
