/* A fired heater. */
#pragma once

#include "scene/demo/parts/piping.h"

typedef struct HeaterNozzles {
    Nozzle inlet, outlet, fuel; /* all face -Z */
} HeaterNozzles;

/* A cabin heater with its stack, 9 along X and 13 along Z with its platforms. */
HeaterNozzles heater_add(Area *area, const Equipment *nameplate, Affine frame);
