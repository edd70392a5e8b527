/* Equipment that turns or burns. */
#pragma once

#include "scene/demo/piping.h"

typedef struct PumpNozzles {
    Nozzle suction;   /* faces +Z */
    Nozzle discharge; /* faces up */
} PumpNozzles;

/* An end-suction pump, with its motor towards -Z. */
PumpNozzles pump_add(Area *area, const Equipment *nameplate, Affine frame);

/* A fan in its ring, standing on the origin of `frame`, with the drive under it. */
void fan_add(Kit *kit, Affine frame, double radius, double height);

#define AIR_COOLER_WIDTH 3.9
#define AIR_COOLER_LENGTH 8.0

/* One bundle, along Z, on beams at the height of `frame`. Fills in its inlet and outlet, which face down. */
void air_cooler_add(Area *area, const Equipment *nameplate, Affine frame, Nozzle nozzles[2]);

typedef struct HeaterNozzles {
    Nozzle inlet, outlet, fuel; /* all face -Z */
} HeaterNozzles;

/* A cabin heater with its stack, 9 along X and 13 along Z with its platforms. */
HeaterNozzles heater_add(Area *area, const Equipment *nameplate, Affine frame);

#define COOLING_TOWER_HALF_LENGTH 6.6
#define COOLING_TOWER_HALF_WIDTH 4.0

/* Two cells side by side along X, two storeys high. Its group is left open, for nozzles. */
void cooling_tower_open(Area *area, const Equipment *nameplate, Affine frame);
