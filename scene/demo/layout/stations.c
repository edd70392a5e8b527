#include "scene/demo/layout/stations.h"

#include "scene/demo/layout/rack.h"
#include "scene/demo/parts/pump.h"

static Pipe start_discharge(Area *area, Nozzle nozzle, double outwards) {
    Pipe pipe = pipe_from(area, nozzle, FLUID_PRODUCT);
    pipe_to_y(&pipe, 1.72);
    pipe_check_valve(&pipe);
    pipe_to_y(&pipe, 2.3);
    pipe_valve(&pipe, vec3(outwards, 0, 0));
    return pipe;
}

static Pipe start_suction(Area *area, Nozzle nozzle, double z) {
    Pipe pipe = pipe_from(area, nozzle, FLUID_PROCESS);
    pipe_to_z(&pipe, z + 1.1);
    pipe_valve(&pipe, UP);
    pipe_to_z(&pipe, z + PUMP_SUCTION_OFFSET);
    return pipe;
}

Pipe station_add_pumps(Area *area, const char *service, double x, double z) {
    const double spacing = 2.4;
    const char *tag = area_tag(area, 'P');
    PumpNozzles pumps[2];
    for (int i = 0; i < 2; i++) {
        Equipment nameplate = {.tag = kit_text(area->kit, "%s%c", tag, 'A' + i),
                               .type = "Centrifugal pump",
                               .service = service,
                               .material = "Cast steel",
                               .pressure = 25,
                               .temperature = 150};
        pumps[i] = pump_add(area, &nameplate, frame_at(x + (0.5 - i) * spacing, 0, z));
    }
    Pipe pipe = start_discharge(area, pumps[0].discharge, 1);
    rack_connect(&pipe);
    pipe = start_discharge(area, pumps[1].discharge, -1);
    pipe_to_y(&pipe, 3.2);
    pipe_to_x(&pipe, pumps[0].discharge.face.x);
    pipe_end_in_tee(&pipe, UP, pipe.size);

    pipe = start_suction(area, pumps[1].suction, z);
    pipe_end_in_tee(&pipe, vec3(1, 0, 0), pipe.size);
    pipe = start_suction(area, pumps[0].suction, z);
    pipe_to_x(&pipe, x);
    pipe_support(&pipe);
    return pipe;
}

void station_control_to_rack(Pipe *pipe) {
    double z = pipe->at.z;
    pipe_to_y(pipe, 0.7);
    pipe_to_z(pipe, z - 0.85);
    pipe_valve(pipe, UP);
    pipe_to_z(pipe, z - 1.35);
    pipe_support(pipe);
    pipe_to_z(pipe, z - 1.85);
    pipe_control_valve(pipe);
    pipe_to_z(pipe, z - 2.85);
    pipe_valve(pipe, UP);
    pipe_to_z(pipe, z - 3.7);
    rack_connect(pipe);
}

void station_add_relief(Area *area, Nozzle nozzle) {
    Kit *kit = area->kit;
    Equipment nameplate = {.tag = kit_text(kit, "PSV-%d%03d", area->number, ++area->valves),
                           .type = "Relief valve",
                           .service = "Overpressure protection",
                           .material = "Cast steel",
                           .pressure = 25,
                           .temperature = 200};
    area_open_equipment(area, &nameplate, affine_translation(nozzle.face));
    shape_lathe(kit, IN_PLACE,
                OUTLINE({0, 0}, {0.115, 0.004}, {0.115, 0.03}, {0.06, 0.03}, {0.12, 0.2}, {0.12, 0.36},
                        {0.075, 0.38}, {0.075, 0.72}, {0.035, 0.74}, {0.035, 0.88}, {0, 0.88}));
    kit_part(kit, "Body", PAINT_BLUE, IN_PLACE);
    shape_rod(kit, vec3(0, 0.27, 0), vec3(0.3, 0.27, 0), 0.065);
    shape_hoop(kit, (Arc){frame_of(vec3(0.3, 0.47, 0), vec3(0, 0, -1), vec3(1, 0, 0)), 0.2, M_PI_2, 0},
               0.065);
    shape_rod(kit, vec3(0.5, 0.47, 0), vec3(0.5, 2.2, 0), 0.065);
    kit_part(kit, "Tail pipe", PAINT_GREY, IN_PLACE);
    kit_close(kit);
}
