/* A centrifugal pump on its plinth, with coupling and motor. */
#pragma once

#include "scene/demo/parts/piping.h"

typedef struct PumpNozzles {
    Nozzle suction;   /* faces +Z */
    Nozzle discharge; /* faces up */
} PumpNozzles;

/* An end-suction pump, with its motor towards -Z. */
PumpNozzles pump_add(Area *area, const Equipment *nameplate, Affine frame);
