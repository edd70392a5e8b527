/* Process units: the equipment of one plot, piped to each other and to the rack. See area.h for the frame. */
#pragma once

#include "scene/demo/parts/area.h"

typedef void Unit(Area *area);

/* Processing. */
Unit unit_distillation, unit_reactors, unit_separators, unit_exchangers, unit_structure, unit_heater;
/* Storage and utilities. */
Unit unit_tank, unit_pumped_tank, unit_sphere, unit_cooling_tower, unit_substation;
