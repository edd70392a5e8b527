/* Arrangements of piping that every unit repeats. They are built in a plot's frame. */
#pragma once

#include "scene/demo/parts/piping.h"

/* How far along Z a pump pair's suction line lies from the pair. */
#define PUMP_SUCTION_OFFSET 2.0

/* Adds a pump and its spare either side of (x, z), discharging to the rack. Returns their suction line, which
 * is heading along -X, for the caller to finish. */
Pipe station_add_pumps(Area *area, const char *service, double x, double z);

/* Takes a line down to the paving, through a control valve between block valves towards -Z, and up to the
 * rack. It needs 4 m along Z. */
void station_control_to_rack(Pipe *pipe);

/* Stands a relief valve on a nozzle that faces up. */
void station_add_relief(Area *area, Nozzle nozzle);
