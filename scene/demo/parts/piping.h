/* Nozzles, and the lines between them, which are drawn like a pen: one at a time, from corner to corner.
 *
 *     pipe_from → pipe_to_x, pipe_to_y, pipe_to_z, pipe_valve ... → pipe_end or pipe_end_at
 *
 * A size is a nominal diameter in millimetres. Elbows appear wherever a line turns. */
#pragma once

#include "scene/demo/parts/area.h"

typedef enum Fluid {
    FLUID_PROCESS,
    FLUID_PRODUCT,
    FLUID_STEAM,
    FLUID_COOLING_WATER,
    FLUID_FUEL_GAS,
    FLUID_NITROGEN
} Fluid;

typedef struct Nozzle {
    Vec3 face, direction; /* the middle of the flange, and the way out of it */
    int size;
} Nozzle;

typedef struct Pipe {
    Area *area;
    Fluid fluid;
    Paint paint;
    int size;
    Vec3 at, direction; /* the pen */
    Vec3 drawn;         /* where the last part ends; the straight from there is yet to be made */
} Pipe;

double pipe_radius(int size);

/* Adds a nozzle to the open piece of equipment, with a neck that reaches `length` back from its face.
 * Returns it in the space in which that equipment was placed. */
Nozzle nozzle_add(Kit *kit, const char *name, Nozzle nozzle, double length, Paint paint);
/* Adds a nozzle with a bolted cover. */
void nozzle_add_manway(Kit *kit, Nozzle nozzle, Paint paint);
/* A ring of bolts about the Y of `frame`, which clamps what lies within `grip` of its origin. */
void bolts_add(Kit *kit, Affine frame, double radius, double grip);

/* Starts a line that is bolted to a nozzle. */
Pipe pipe_from(Area *area, Nozzle nozzle, Fluid fluid);
/* Starts a line with no flange: underground, or where another ends. */
Pipe pipe_from_weld(Area *area, Nozzle start, Fluid fluid);
void pipe_to_x(Pipe *pipe, double x);
void pipe_to_y(Pipe *pipe, double y);
void pipe_to_z(Pipe *pipe, double z);

/* These are centred on the pen, which must then go straight on. */
void pipe_valve(Pipe *pipe, Vec3 stem);
void pipe_control_valve(Pipe *pipe);
void pipe_check_valve(Pipe *pipe);
void pipe_flanges(Pipe *pipe);
/* A post from the paving. */
void pipe_support(Pipe *pipe);

/* Ends the line at the pen. */
void pipe_end(Pipe *pipe);
/* Ends it in a branch on another line, whose centre the pen has reached. */
void pipe_end_in_tee(Pipe *pipe, Vec3 run, int run_size);
/* Ends it at a nozzle that points at the pen. */
void pipe_end_at(Pipe *pipe, Nozzle nozzle);
