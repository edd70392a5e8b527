#include "scene/demo/layout/units.h"

#include "scene/demo/layout/rack.h"
#include "scene/demo/layout/stations.h"
#include "scene/demo/parts/coolers.h"
#include "scene/demo/parts/steel.h"
#include "scene/demo/parts/vessels.h"

static const double BUND_HALF = 7.6, BUND_MIDDLE = 17.6;

static void add_bund(Kit *kit, const char *tank) {
    const double half = BUND_HALF;
    kit_open(kit, kit_text(kit, "Bund %s", tank), "{\"type\":\"Bund\",\"material\":\"Concrete\"}",
             frame_at(0, 0, BUND_MIDDLE));
    for (int side = 0; side < 4; side++) {
        shape_box(kit, vec3(-half, -0.01, half - 0.3), vec3(half - 0.3, BUND_HEIGHT, half));
        kit_part(kit, "Wall", PAINT_CONCRETE, frame_turned(ORIGIN, side * M_PI_2));
    }
    shape_box(kit, vec3(0.1 - half, -0.02, 0.1 - half), vec3(half - 0.1, 0.02, half - 0.1));
    kit_part(kit, "Floor", PAINT_GREY, IN_PLACE);
    kit_close(kit);
}

/* Adds the tank and its filling line, and returns its outlet. */
static Nozzle add_tank(Area *area) {
    static const Paint paints[] = {PAINT_WHITE, PAINT_WHITE, PAINT_PALE_GREEN, PAINT_PALE_BLUE};
    static const char *const services[] = {"Naphtha storage", "Diesel storage", "Slops", "Process water"};
    Kit *kit = area->kit;
    uint32_t duty = random_below(&area->random, COUNT_OF(paints));
    double r = area_choose(area, 5.2, 6, 0.4);
    Vessel tank = {.nameplate = {.tag = area_tag(area, 'T'),
                                 .type = "Storage tank",
                                 .service = services[duty],
                                 .pressure = 0.05,
                                 .temperature = 80},
                   .frame = frame_at(0, 0, BUND_MIDDLE),
                   .radius = r,
                   .length = area_choose(area, 9, 13.5, 1.5),
                   .paint = paints[duty]};
    tank_open(area, &tank);
    Nozzle nozzles[2];
    for (int i = 0; i < 2; i++)
        nozzles[i] = vessel_nozzle(
            kit, &tank, i ? "Outlet" : "Inlet",
            (Nozzle){vec3(i - 1.9, 0.8, -sqrt(r * r - (i - 1.9) * (i - 1.9)) - 0.35), vec3(0, 0, -1), 200});
    kit_close(kit);
    add_bund(kit, tank.nameplate.tag);

    Pipe pipe = pipe_from(area, nozzles[0], FLUID_PRODUCT);
    pipe_to_z(&pipe, 9.1);
    pipe_valve(&pipe, UP);
    pipe_to_z(&pipe, 7.5);
    rack_connect(&pipe);
    return nozzles[1];
}

void unit_tank(Area *area) {
    Pipe pipe = pipe_from(area, add_tank(area), FLUID_PRODUCT);
    pipe_to_z(&pipe, 9.1);
    pipe_valve(&pipe, UP);
    pipe_to_z(&pipe, 7.5);
    rack_connect(&pipe);
}

void unit_pumped_tank(Area *area) {
    Nozzle outlet = add_tank(area);
    Pipe suction = station_add_pumps(area, "Product transfer", 4.4, 7.2);
    pipe_end_at(&suction, outlet);
}

/* From the top of a stair tower to a round platform on the sphere. */
static void add_sphere_access(Kit *kit, double radius, int storeys) {
    const double deck = 1.7;
    double y = storeys * STOREY_HEIGHT;
    double far = radius + 0.9;
    kit_open(kit, "Top platform", "{\"type\":\"Platform\"}", IN_PLACE);
    shape_rod(kit, vec3(0, y - 0.06, 0), vec3(0, y + 0.01, 0), deck);
    kit_part(kit, "Platform", PAINT_GRATING, IN_PLACE);
    for (int i = 0; i < 6; i++)
        shape_prism(kit, point_around(FULL_TURN * i / 6, deck - 0.2, y - 0.7),
                    point_around(FULL_TURN * i / 6, deck - 0.2, y - 0.03), 0.06, 4);
    kit_part(kit, "Brackets", PAINT_STEEL, IN_PLACE);
    steel_curved_handrail(kit,
                          (Arc){frame_turned(vec3(0, y, 0), DEGREES(-70)), deck - 0.06, DEGREES(320), 0});
    steel_floor(kit, "Walkway", vec3(-0.5, y, -far), vec3(0.5, y, 0.2 - deck));
    for (int side = -1; side <= 1; side += 2) {
        steel_beam(kit, "Beam", vec3(side * 0.42, y - 0.14, -far - 0.1), vec3(side * 0.42, y - 0.14, -1),
                   0.2);
        steel_handrail(kit, PATH(vec3(side * 0.46, y, 0.1 - far), vec3(side * 0.46, y, -deck)));
    }
    kit_close(kit);
    steel_stair_tower(kit, frame_turned(vec3(0.6, 0, -far), M_PI), storeys);
}

void unit_sphere(Area *area) {
    Kit *kit = area->kit;
    const int storeys = 3;
    double r = (storeys * STOREY_HEIGHT - 0.2 - SPHERE_CLEARANCE) / 2;
    Vessel sphere = {.nameplate = {.tag = area_tag(area, 'T'),
                                   .type = "Sphere",
                                   .service = "LPG storage",
                                   .pressure = 18,
                                   .temperature = 60},
                     .frame = frame_at(0, 0, 18.5),
                     .radius = r,
                     .paint = PAINT_WHITE};
    sphere_open(area, &sphere);
    add_sphere_access(kit, r, storeys);
    Vec3 top = vec3(0, SPHERE_CLEARANCE + 2 * r + 0.4, 0.4);
    Nozzle relief = vessel_nozzle(kit, &sphere, "Relief", (Nozzle){top, UP, 100});
    Nozzle outlet =
        vessel_nozzle(kit, &sphere, "Outlet", (Nozzle){vec3(0, SPHERE_CLEARANCE - 0.3, 0), DOWN, 200});
    kit_close(kit);
    station_add_relief(area, relief);

    Pipe suction = station_add_pumps(area, "LPG transfer", 5, 8.5);
    pipe_to_x(&suction, 1.2);
    pipe_to_z(&suction, 15);
    pipe_support(&suction);
    pipe_to_z(&suction, outlet.face.z);
    pipe_end_at(&suction, outlet);
}

void unit_cooling_tower(Area *area) {
    Kit *kit = area->kit;
    Equipment nameplate = {.tag = area_tag(area, 'K'),
                           .type = "Cooling tower",
                           .service = "Cooling water",
                           .material = "GRP",
                           .temperature = 50};
    double back = -COOLING_TOWER_HALF_WIDTH;
    cooling_tower_open(area, &nameplate, frame_at(0, 0, 18));
    Nozzle inlets[2];
    for (int i = 0; i < 2; i++)
        inlets[i] = nozzle_add(kit, "Hot water inlet",
                               (Nozzle){vec3(i ? 1.1 : -3.3, 7.8, back - 0.3), vec3(0, 0, -1), 300}, 0.5,
                               PAINT_GREEN);
    Nozzle outlet = nozzle_add(kit, "Basin outlet",
                               (Nozzle){vec3(-1.2, 0.8, back - 0.5), vec3(0, 0, -1), 200}, 0.5, PAINT_GREEN);
    kit_close(kit);
    for (int i = 0; i < 2; i++) {
        Pipe pipe = pipe_from(area, inlets[i], FLUID_COOLING_WATER);
        pipe_to_z(&pipe, 12.6);
        rack_connect(&pipe);
    }
    Pipe suction = station_add_pumps(area, "Cooling water", 4.6, 9.5);
    pipe_end_at(&suction, outlet);
}

static void add_transformer(Area *area, double x) {
    Kit *kit = area->kit;
    const char *tag = area_tag(area, 'X');
    kit_open(kit, tag, kit_text(kit, "{\"tag\":\"%s\",\"type\":\"Transformer\",\"rating\":\"2.5 MVA\"}", tag),
             frame_at(x, 0, 22.5));
    shape_box(kit, vec3(-2, -0.01, -1.5), vec3(2, 0.25, 1.5));
    kit_part(kit, "Plinth", PAINT_CONCRETE, IN_PLACE);
    shape_box(kit, vec3(-1.1, 0.2, -0.7), vec3(1.1, 2.2, 0.7));
    shape_box(kit, vec3(0.7, 2.1, -0.1), vec3(0.9, 2.7, 0.1));
    shape_rod(kit, vec3(0.8, 2.85, -0.75), vec3(0.8, 2.85, 0.75), 0.3);
    kit_part(kit, "Tank", PAINT_PALE_GREEN, IN_PLACE);
    for (int i = -5; i <= 5; i++)
        shape_box(kit, vec3(i * 0.18 - 0.025, 0.55, -1.25), vec3(i * 0.18 + 0.025, 2, 1.25));
    kit_part(kit, "Radiators", PAINT_GREY, IN_PLACE);
    for (int i = -1; i <= 1; i++) {
        shape_lathe(kit, IN_PLACE,
                    OUTLINE({0, -0.02}, {0.14, -0.02}, {0.05, 0.2}, {0.13, 0.2}, {0.04, 0.42}, {0.12, 0.42},
                            {0.02, 0.64}, {0, 0.75}));
        kit_part(kit, "Bushing", PAINT_DARK, frame_at(-0.4, 2.2, i * 0.42));
    }
    kit_close(kit);
}

void unit_substation(Area *area) {
    Kit *kit = area->kit;
    const double x = 6.5;
    const double z = 4.5;
    const double eaves = 5;
    kit_open(kit, kit_text(kit, "Substation %s", area_tag(area, 'B')), "{\"type\":\"Building\"}",
             frame_at(0, 0, 13));
    shape_box(kit, vec3(-x, -0.01, -z), vec3(x, eaves, z));
    kit_part(kit, "Walls", PAINT_WHITE, IN_PLACE);
    shape_extrusion(kit, frame_turned(vec3(x + 0.3, eaves, 0), M_PI_2), 2 * x + 0.6,
                    OUTLINE({z + 0.3, -0.05}, {z + 0.3, 0.2}, {0, 1.1}, {-z - 0.3, 0.2}, {-z - 0.3, -0.05}));
    kit_part(kit, "Roof", PAINT_STEEL, IN_PLACE);
    for (int i = -1; i <= 1; i++) {
        shape_lathe(kit, IN_PLACE,
                    OUTLINE({0, 0}, {0.3, 0}, {0.3, 0.6}, {0.55, 0.6}, {0.55, 0.75}, {0, 0.95}));
        kit_part(kit, "Roof vent", PAINT_CLADDING, frame_at(i * 4, eaves + 0.9, 0));
    }
    for (int side = -1; side <= 1; side += 2) {
        for (int i = -2; i <= 2; i++)
            shape_box(kit, vec3(i * 2.4 - 0.9, 3, -0.04), vec3(i * 2.4 + 0.9, 4, 0.04));
        kit_part(kit, "Windows", PAINT_DARK, frame_at(0, 0, side * z));
        shape_box(kit, vec3(-0.05, -0.02, -1.1), vec3(0.05, 2.6, 1.1));
        kit_part(kit, "Door", PAINT_BLUE, frame_at(side * x, 0, 0));
    }
    kit_close(kit);
    add_transformer(area, -3);
    add_transformer(area, 3);
}
