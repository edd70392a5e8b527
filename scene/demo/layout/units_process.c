#include "scene/demo/layout/units.h"

#include "scene/demo/layout/rack.h"
#include "scene/demo/layout/stations.h"
#include "scene/demo/parts/heater.h"
#include "scene/demo/parts/steel.h"
#include "scene/demo/parts/vessels.h"

#define TO_RACK vec3(0, 0, -1)

/* Leads from a nozzle as far as `z`, and from there to the rack. */
static void connect_at(Area *area, Nozzle nozzle, Fluid fluid, double z) {
    Pipe pipe = pipe_from(area, nozzle, fluid);
    if (nozzle.direction.y > 0)
        pipe_to_y(&pipe, nozzle.face.y + 0.9);
    pipe_to_z(&pipe, z);
    rack_connect(&pipe);
}

/* Likewise, through a control valve. */
static void control_at(Area *area, Nozzle nozzle, Fluid fluid, double z) {
    Pipe pipe = pipe_from(area, nozzle, fluid);
    if (nozzle.direction.y > 0)
        pipe_to_y(&pipe, nozzle.face.y + 0.7);
    pipe_to_z(&pipe, z);
    station_control_to_rack(&pipe);
}

static Nozzle top_nozzle(Kit *kit, const Vessel *vessel, const char *name, double z, int size) {
    Vec3 face = vec3(0, vessel->elevation + vessel->radius + 0.3, z);
    return vessel_nozzle(kit, vessel, name, (Nozzle){face, UP, size});
}

static Nozzle bottom_nozzle(Kit *kit, const Vessel *vessel, const char *name, double z, int size) {
    Vec3 face = vec3(0, vessel->elevation - vessel->radius - 0.3, z);
    return vessel_nozzle(kit, vessel, name, (Nozzle){face, DOWN, size});
}

static Nozzle head_nozzle(Kit *kit, const Vessel *column, const char *name, int size) {
    Vec3 face = vec3(0, column->length + column->radius / 2 + 0.3, 0);
    return vessel_nozzle(kit, column, name, (Nozzle){face, UP, size});
}

/* On the side towards the rack, `x` off the middle. */
static Nozzle rear_nozzle(Kit *kit, const Vessel *column, const char *name, double x, double y) {
    Vec3 face = vec3(x, y, -sqrt(column->radius * column->radius - x * x) - 0.35);
    return vessel_nozzle(kit, column, name, (Nozzle){face, TO_RACK, 150});
}

/* Lies along X in front of its column. */
static void add_reboiler(Area *area, const Vessel *column, Nozzle liquid, Nozzle vapour) {
    Kit *kit = area->kit;
    Vec3 at = vec3_add(column->frame.origin, vec3(-1.6, 0, 6.5));
    Vessel reboiler = {.nameplate = {.tag = area_tag(area, 'E'),
                                     .type = "Shell and tube exchanger",
                                     .service = "Reboiler",
                                     .pressure = 16,
                                     .temperature = 250},
                       .frame = frame_turned(at, M_PI_2),
                       .radius = 0.7,
                       .length = 5,
                       .elevation = 1.7,
                       .paint = PAINT_PALE_BLUE};
    exchanger_open(area, &reboiler);
    Nozzle inlet = top_nozzle(kit, &reboiler, "Shell inlet", -1.6, liquid.size);
    Nozzle outlet = top_nozzle(kit, &reboiler, "Shell outlet", 1.8, vapour.size);
    Nozzle steam = top_nozzle(kit, &reboiler, "Steam inlet", exchanger_channel_z(&reboiler), 150);
    Nozzle condensate =
        bottom_nozzle(kit, &reboiler, "Condensate outlet", exchanger_channel_z(&reboiler), 100);
    kit_close(kit);

    Pipe pipe = pipe_from(area, liquid, FLUID_PROCESS);
    pipe_to_z(&pipe, at.z);
    pipe_end_at(&pipe, inlet);
    pipe = pipe_from(area, outlet, FLUID_PROCESS);
    pipe_to_y(&pipe, vapour.face.y);
    pipe_to_z(&pipe, vapour.face.z);
    pipe_end_at(&pipe, vapour);
    pipe = pipe_from(area, steam, FLUID_STEAM);
    pipe_to_y(&pipe, 3.5);
    pipe_valve(&pipe, vec3(0, 0, 1));
    pipe_to_y(&pipe, 4.4);
    pipe_to_x(&pipe, 1.1);
    pipe_to_z(&pipe, 16.5);
    pipe_support(&pipe);
    pipe_to_z(&pipe, 9.5);
    rack_connect(&pipe);
    pipe = pipe_from(area, condensate, FLUID_STEAM);
    pipe_to_y(&pipe, -0.02);
    pipe_end(&pipe);
}

void unit_distillation(Area *area) {
    Kit *kit = area->kit;
    double r = area_choose(area, 1.4, 1.9, 0.25);
    double z = 14.5;
    Vessel column = {.nameplate = {.tag = area_tag(area, 'C'),
                                   .type = "Distillation column",
                                   .service = "Fractionation",
                                   .pressure = 10,
                                   .temperature = 250},
                     .frame = frame_at(-3, 0, z),
                     .radius = r,
                     .length = area_choose(area, 27, 39, 3),
                     .paint = PAINT_CLADDING};
    column_open(area, &column);
    Nozzle overhead = head_nozzle(kit, &column, "Overhead", 400);
    Nozzle reflux = rear_nozzle(kit, &column, "Reflux", 0.7, column.length - 3.5);
    Nozzle feed = rear_nozzle(kit, &column, "Feed", -0.7, column.length / 2);
    Nozzle bottoms =
        vessel_nozzle(kit, &column, "Bottoms", (Nozzle){vec3(r + 0.4, 2.4, 0), vec3(1, 0, 0), 200});
    Nozzle liquid =
        vessel_nozzle(kit, &column, "To reboiler", (Nozzle){vec3(0, 4.2, r + 0.3), vec3(0, 0, 1), 250});
    Nozzle vapour =
        vessel_nozzle(kit, &column, "From reboiler", (Nozzle){vec3(-r - 0.3, 5.6, 0), vec3(-1, 0, 0), 300});
    kit_close(kit);

    connect_at(area, overhead, FLUID_PROCESS, z - r - 0.9);
    connect_at(area, reflux, FLUID_PRODUCT, z - r - 0.8);
    control_at(area, feed, FLUID_PROCESS, z - r - 0.8);
    Pipe suction = station_add_pumps(area, "Column bottoms", 4.8, z + 2);
    pipe_to_x(&suction, 2.2);
    pipe_to_z(&suction, z);
    pipe_to_y(&suction, bottoms.face.y);
    pipe_end_at(&suction, bottoms);
    add_reboiler(area, &column, liquid, vapour);
}

void unit_reactors(Area *area) {
    Kit *kit = area->kit;
    bool slender = random_below(&area->random, 2);
    for (int side = -1; side <= 1; side += 2) {
        double r = slender ? 1.15 : 1.9;
        double z = 16 + side * (slender ? 2.5 : 0);
        double height = slender ? area_choose(area, 18, 30, 3) : 15;
        Vessel reactor = {.nameplate = {.tag = area_tag(area, slender ? 'C' : 'R'),
                                        .type = slender ? "Packed column" : "Fixed-bed reactor",
                                        .service = slender ? "Absorption" : "Hydrotreating",
                                        .material = "Stainless steel 321",
                                        .pressure = 64,
                                        .temperature = 400},
                          .frame = frame_at(side * 3.8, 0, z),
                          .radius = r,
                          .length = height,
                          .paint = slender ? PAINT_WHITE : PAINT_PALE_GREEN};
        column_open(area, &reactor);
        Nozzle inlet = head_nozzle(kit, &reactor, "Inlet", 300);
        Nozzle outlet = rear_nozzle(kit, &reactor, "Outlet", 0.6, 3.8);
        Nozzle purge = rear_nozzle(kit, &reactor, "Quench", -0.6, height * 0.7);
        kit_close(kit);
        connect_at(area, inlet, FLUID_PROCESS, z - r - 0.8);
        control_at(area, outlet, FLUID_PRODUCT, z - r - 0.9);
        connect_at(area, purge, FLUID_STEAM, z - r - 0.8);
    }
}

/* Returns its liquid outlet. */
static Nozzle add_separator(Area *area, double x, double z) {
    Kit *kit = area->kit;
    double r = area_choose(area, 1.2, 1.5, 0.15);
    Vessel drum = {.nameplate = {.tag = area_tag(area, 'V'),
                                 .type = "Horizontal vessel",
                                 .service = "Separator",
                                 .pressure = 16,
                                 .temperature = 150},
                   .frame = frame_at(x, 0, z),
                   .radius = r,
                   .length = area_choose(area, 8, 11, 1),
                   .elevation = r + 2,
                   .paint = PAINT_WHITE};
    drum_open(area, &drum);
    drum_add_platform(kit, &drum);
    Nozzle inlet = top_nozzle(kit, &drum, "Inlet", -drum.length * 0.4, 250);
    Nozzle relief = top_nozzle(kit, &drum, "Relief", -drum.length * 0.1, 100);
    Nozzle outlet = bottom_nozzle(kit, &drum, "Liquid outlet", 0, 200);
    kit_close(kit);
    station_add_relief(area, relief);

    Pipe pipe = pipe_from(area, inlet, FLUID_PROCESS);
    pipe_to_y(&pipe, inlet.face.y + 0.5);
    pipe_valve(&pipe, vec3(1, 0, 0));
    pipe_to_y(&pipe, 7.2);
    pipe_to_z(&pipe, 8.5);
    rack_connect(&pipe);
    return outlet;
}

void unit_separators(Area *area) {
    double z = 17.5;
    Nozzle far = add_separator(area, -5.6, z);
    Nozzle near = add_separator(area, -1.1, z);
    Pipe pipe = station_add_pumps(area, "Separator liquid", 4.9, z - PUMP_SUCTION_OFFSET);
    double manifold = pipe.at.y;
    pipe_end_at(&pipe, far);
    pipe = pipe_from(area, near, FLUID_PROCESS);
    pipe_to_y(&pipe, manifold);
    pipe_end_in_tee(&pipe, vec3(1, 0, 0), pipe.size);
}

/* Cooling water comes from underground, and goes back there. The lines to the rack leave it at `z`. */
static void add_cooler(Area *area, Vec3 at, double z) {
    Kit *kit = area->kit;
    double r = area_choose(area, 0.55, 0.75, 0.1);
    Vessel cooler = {.nameplate = {.tag = area_tag(area, 'E'),
                                   .type = "Shell and tube exchanger",
                                   .service = "Product cooler",
                                   .pressure = 25,
                                   .temperature = 200},
                     .frame = affine_translation(at),
                     .radius = r,
                     .length = 6,
                     .elevation = r + 0.9,
                     .paint = PAINT_PALE_GREEN};
    exchanger_open(area, &cooler);
    Nozzle supply = bottom_nozzle(kit, &cooler, "Water inlet", exchanger_channel_z(&cooler), 200);
    Nozzle back = top_nozzle(kit, &cooler, "Water outlet", exchanger_channel_z(&cooler), 200);
    Nozzle inlet = top_nozzle(kit, &cooler, "Shell inlet", 2.3, 200);
    Nozzle outlet = top_nozzle(kit, &cooler, "Shell outlet", -2.2, 150);
    kit_close(kit);

    Pipe pipe = pipe_from(area, supply, FLUID_COOLING_WATER);
    pipe_to_y(&pipe, -0.02);
    pipe_end(&pipe);
    pipe = pipe_from(area, back, FLUID_COOLING_WATER);
    pipe_to_y(&pipe, back.face.y + 0.45);
    pipe_valve(&pipe, TO_RACK);
    pipe_to_y(&pipe, back.face.y + 1.15);
    pipe_to_z(&pipe, z);
    rack_connect(&pipe);
    for (int side = -1; side <= 1; side += 2) {
        pipe = pipe_from(area, side < 0 ? inlet : outlet, side < 0 ? FLUID_PROCESS : FLUID_PRODUCT);
        pipe_to_y(&pipe, inlet.face.y + 0.7);
        pipe_to_x(&pipe, at.x + side * 0.9);
        pipe_to_z(&pipe, z);
        rack_connect(&pipe);
    }
}

void unit_exchangers(Area *area) {
    static const double places[] = {-5.8, -2.2, 2.2, 5.8};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        add_cooler(area, vec3(places[i], 0, 16.5), 11.5);
}

static const double STRUCTURE_HALF = 6.4, STRUCTURE_NEAR = 9, STRUCTURE_FAR = 21.8;

static void add_structure_level(Kit *kit, int level) {
    const double x = STRUCTURE_HALF;
    const double near = STRUCTURE_NEAR;
    const double far = STRUCTURE_FAR;
    double y = level * STOREY_HEIGHT;
    double below = level == 1 ? 0.45 : y - STOREY_HEIGHT;
    kit_open(kit, kit_text(kit, "Level EL +%.1f", y), NULL, IN_PLACE);
    for (int i = 0; i <= 2; i++) {
        double z = near + (far - near) * i / 2;
        steel_beam(kit, "Beam", vec3(-x, y - 0.26, z), vec3(x, y - 0.26, z), 0.44);
    }
    for (int i = -2; i <= 2; i++)
        steel_beam(kit, "Joist", vec3(i * x / 2, y - 0.21, near), vec3(i * x / 2, y - 0.21, far), 0.36);
    steel_floor(kit, "Floor", vec3(-x - 0.3, y, near - 0.3), vec3(x + 0.3, y, far + 0.3));
    double rail = x + 0.25;
    steel_handrail(kit,
                   PATH(vec3(1.2 - x, y, far + 0.25), vec3(rail, y, far + 0.25), vec3(rail, y, near - 0.25),
                        vec3(-rail, y, near - 0.25), vec3(-rail, y, far + 0.25)));
    double height = y - 0.3 - below;
    for (int side = -1; side <= 1; side += 2)
        steel_bracing(kit, vec3(side * x, below, near), vec3(side * x, below, (near + far) / 2), height);
    steel_bracing(kit, vec3(0, below, far), vec3(x, below, far), height);
    kit_close(kit);
}

static void add_accumulator(Area *area, Vec3 at) {
    Kit *kit = area->kit;
    Vessel drum = {.nameplate = {.tag = area_tag(area, 'V'),
                                 .type = "Horizontal vessel",
                                 .service = "Reflux drum",
                                 .pressure = 10,
                                 .temperature = 120},
                   .frame = affine_translation(at),
                   .radius = 1.15,
                   .length = 6,
                   .elevation = 1.9,
                   .paint = PAINT_WHITE};
    drum_open(area, &drum);
    Nozzle inlet = top_nozzle(kit, &drum, "Inlet", -2, 250);
    Nozzle relief = top_nozzle(kit, &drum, "Relief", 1.5, 100);
    Nozzle outlet = bottom_nozzle(kit, &drum, "Liquid outlet", 0.8, 150);
    kit_close(kit);
    station_add_relief(area, relief);
    connect_at(area, inlet, FLUID_PROCESS, STRUCTURE_NEAR - 1);
    Pipe pipe = pipe_from(area, outlet, FLUID_PRODUCT);
    pipe_to_y(&pipe, at.y - 1.1);
    pipe_to_x(&pipe, at.x + copysign(0.8, at.x));
    pipe_to_z(&pipe, STRUCTURE_NEAR - 1);
    station_control_to_rack(&pipe);
}

void unit_structure(Area *area) {
    Kit *kit = area->kit;
    int levels = 3 + (int)random_below(&area->random, 2);
    double middle = (STRUCTURE_NEAR + STRUCTURE_FAR) / 2;
    const char *tag = area_tag(area, 'S');
    kit_open(kit, tag, kit_text(kit, "{\"tag\":\"%s\",\"type\":\"Structure\",\"material\":\"S355\"}", tag),
             IN_PLACE);
    for (int x = -1; x <= 1; x++)
        for (int z = -1; z <= 1; z++)
            steel_column(kit,
                         vec3(x * STRUCTURE_HALF, levels * STOREY_HEIGHT - 0.03,
                              middle + z * (middle - STRUCTURE_NEAR)),
                         0.36);
    for (int level = 1; level <= levels; level++)
        add_structure_level(kit, level);
    steel_stair_tower(kit, frame_at(-STRUCTURE_HALF, 0, STRUCTURE_FAR + 0.3), levels);
    kit_close(kit);
    for (int side = -1; side <= 1; side += 2) {
        add_cooler(area, vec3(side * 1.7, (side < 0 ? 1 : 2) * STOREY_HEIGHT, 16.6), STRUCTURE_NEAR - 1);
        add_accumulator(area, vec3(side * 4, levels * STOREY_HEIGHT, middle));
    }
}

void unit_heater(Area *area) {
    Equipment nameplate = {.tag = area_tag(area, 'H'),
                           .type = "Fired heater",
                           .service = "Feed preheat",
                           .material = "Alloy steel P9",
                           .pressure = 40,
                           .temperature = 520};
    HeaterNozzles nozzles = heater_add(area, &nameplate, frame_at(0, 0, 17));
    connect_at(area, nozzles.inlet, FLUID_PROCESS, 10.6);
    connect_at(area, nozzles.outlet, FLUID_PROCESS, 9.5);
    control_at(area, nozzles.fuel, FLUID_FUEL_GAS, 10.8);
}
