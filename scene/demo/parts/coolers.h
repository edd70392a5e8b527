/* Equipment that cools with fans: air coolers and cooling towers. */
#pragma once

#include "scene/demo/parts/piping.h"

#define AIR_COOLER_WIDTH 3.9
#define AIR_COOLER_LENGTH 8.0

/* One bundle, along Z, on beams at the height of `frame`. Fills in its inlet and outlet, which face down. */
void air_cooler_add(Area *area, const Equipment *nameplate, Affine frame, Nozzle nozzles[2]);

#define COOLING_TOWER_HALF_LENGTH 6.6
#define COOLING_TOWER_HALF_WIDTH 4.0

/* Two cells side by side along X, two storeys high. Its group is left open, for nozzles. */
void cooling_tower_open(Area *area, const Equipment *nameplate, Affine frame);
