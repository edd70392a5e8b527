/* One area of the plant while it is being built: its tag numbers, and its own random choices.
 *
 * A pipe rack runs along X through the middle of an area, with a row of plots on either side. In a plot's
 * own frame the paving is at y = 0, the rack is on z = 0, and the plot reaches from there to PLOT_DEPTH. */
#pragma once

#include "scene/base/random.h"
#include "scene/demo/modelling/shapes.h"

#define PLOT_WIDTH 16.0
#define PLOT_DEPTH 26.0
#define ROAD_WIDTH 8.0

typedef struct Area {
    Kit *kit;
    Random random;
    int number;          /* from 1: area 3 is "Area 30", and its first pump is P-301A */
    int plots;           /* on each side of the rack */
    double plot_azimuth; /* how the plot being built is turned: 0, or half a turn behind the rack */
    int tags['Z' - 'A' + 1];
    int lines, valves;
    uint32_t piping; /* the group that holds every line */
} Area;

/* A nameplate. */
typedef struct Equipment {
    const char *tag, *type, *service, *material;
    double pressure; /* design, in barg */
    int temperature; /* design, in degrees Celsius */
} Equipment;

/* The next free tag of a kind, such as V-204. */
const char *area_tag(Area *area, char kind);
/* One of low, low + step, ... high. Few sizes mean many shared meshes, as in a real plant. */
double area_choose(Area *area, double low, double high, double step);
/* Opens the kit's group for a piece of equipment. */
void area_open_equipment(Area *area, const Equipment *equipment, Affine frame);
