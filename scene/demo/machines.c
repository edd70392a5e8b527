#include "scene/demo/machines.h"

#include "scene/demo/steel.h"

static const double SHAFT_HEIGHT = 0.8, BASEPLATE_TOP = 0.42;

/* With its Y along a pump's shaft, towards the suction. */
static Affine shaft_frame(double z) {
    return frame_of(vec3(0, SHAFT_HEIGHT, z), vec3(0, 0, 1), UP);
}

static void add_pump_base(Kit *kit) {
    shape_box(kit, vec3(-0.55, -0.01, -1.95), vec3(0.55, 0.3, 0.35));
    kit_part(kit, "Plinth", PAINT_CONCRETE, IN_PLACE);
    shape_box(kit, vec3(-0.37, 0.28, -1.82), vec3(0.37, BASEPLATE_TOP, 0.22));
    shape_box(kit, vec3(-0.47, 0.29, -1.85), vec3(0.47, 0.325, 0.25));
    for (int i = 0; i < 6; i++) {
        Vec3 bolt = vec3(i % 2 ? 0.42 : -0.42, 0.31, 0.1 - 0.9 * (i >> 1));
        shape_prism(kit, bolt, vec3(bolt.x, 0.36, bolt.z), 0.025, 6);
    }
    kit_part(kit, "Baseplate", PAINT_DARK, IN_PLACE);
}

static void add_pump_casing(Kit *kit) {
    shape_lathe(kit, shaft_frame(0),
                OUTLINE({0, -0.15}, {0.29, -0.15}, {0.29, -0.09}, {0.25, -0.09}, {0.25, 0.08}, {0.17, 0.13},
                        {0.12, 0.2}, {0, 0.2}));
    shape_hoop(kit, (Arc){shaft_frame(0), 0.25, FULL_TURN, 0}, 0.085);
    shape_box(kit, vec3(-0.2, BASEPLATE_TOP - 0.01, -0.06), vec3(0.2, 0.62, 0.06));
    shape_box(kit, vec3(-0.28, BASEPLATE_TOP - 0.02, -0.12), vec3(0.28, BASEPLATE_TOP + 0.03, 0.12));
    kit_part(kit, "Casing", PAINT_GREEN, IN_PLACE);
    bolts_add(kit, shaft_frame(-0.12), 0.26, 0.03);
    shape_lathe(kit, shaft_frame(0),
                OUTLINE({0, -0.62}, {0.1, -0.62}, {0.1, -0.56}, {0.13, -0.56}, {0.13, -0.32}, {0.09, -0.32},
                        {0.19, -0.14}, {0, -0.14}));
    shape_box(kit, vec3(-0.07, BASEPLATE_TOP - 0.01, -0.52), vec3(0.07, 0.72, -0.47));
    kit_part(kit, "Bearing housing", PAINT_GREEN, IN_PLACE);
    shape_extrusion(kit, frame_at(0, SHAFT_HEIGHT, -0.9), 0.3,
                    OUTLINE({0.16, -0.39}, {0.16, 0.04}, {0.13, 0.12}, {0.055, 0.17}, {-0.055, 0.17},
                            {-0.13, 0.12}, {-0.16, 0.04}, {-0.16, -0.39}));
    kit_part(kit, "Coupling guard", PAINT_YELLOW, IN_PLACE);
}

static void add_motor(Kit *kit) {
    shape_lathe(kit, shaft_frame(0),
                OUTLINE({0, -1.8}, {0.22, -1.8}, {0.28, -1.73}, {0.28, -1.55}, {0.225, -1.55}, {0.225, -1.02},
                        {0.255, -1.02}, {0.255, -0.97}, {0.12, -0.92}, {0.04, -0.92}, {0.04, -0.85},
                        {0, -0.85}));
    int fins = 4 * (int)lround(6 * fmin(kit_fineness(kit), 1.3));
    for (int i = 0; i < fins; i++) {
        Vec3 out = point_around(FULL_TURN * (i + 0.5) / fins, 1, 0);
        shape_extrusion(kit, frame_of(vec3(0, SHAFT_HEIGHT, -1.56), vec3(out.x, out.z, 0), vec3(0, 0, 1)),
                        0.52, OUTLINE({0.012, 0.2}, {0.005, 0.272}, {-0.005, 0.272}, {-0.012, 0.2}));
    }
    for (int i = 0; i < 2; i++) {
        double z = -1.14 - 0.32 * i;
        shape_extrusion(
            kit, frame_at(0, BASEPLATE_TOP, z - 0.04), 0.08,
            OUTLINE({0.28, -0.01}, {0.28, 0.04}, {0.16, 0.25}, {-0.16, 0.25}, {-0.28, 0.04}, {-0.28, -0.01}));
    }
    kit_part(kit, "Motor", PAINT_BLUE, IN_PLACE);
    shape_box(kit, vec3(0.2, 0.72, -1.38), vec3(0.41, 0.93, -1.14));
    shape_box(kit, vec3(0.4, 0.705, -1.395), vec3(0.43, 0.945, -1.125));
    shape_rod(kit, vec3(0.33, 0.4, -1.26), vec3(0.33, 0.74, -1.26), 0.022);
    kit_part(kit, "Terminal box", PAINT_GREY, IN_PLACE);
}

PumpNozzles pump_add(Area *area, const Equipment *nameplate, Affine frame) {
    Kit *kit = area->kit;
    double fineness = kit_fineness(kit);
    kit_set_fineness(kit, fineness * 1.4); /* as a maker's own model would be */
    area_open_equipment(area, nameplate, frame);
    add_pump_base(kit);
    add_pump_casing(kit);
    add_motor(kit);
    kit_set_fineness(kit, fineness);
    PumpNozzles nozzles;
    nozzles.suction = nozzle_add(kit, "Suction nozzle",
                                 (Nozzle){vec3(0, SHAFT_HEIGHT, 0.4), vec3(0, 0, 1), 200}, 0.25, PAINT_GREEN);
    nozzles.discharge =
        nozzle_add(kit, "Discharge nozzle", (Nozzle){vec3(0, 1.35, 0), UP, 150}, 0.3, PAINT_GREEN);
    kit_close(kit);
    return nozzles;
}

void fan_add(Kit *kit, Affine frame, double radius, double height) {
    double lip = radius + 0.1;
    shape_lathe(kit, IN_PLACE,
                OUTLINE({radius + height * 0.2, -0.03}, {radius + 0.03, height * 0.55},
                        {radius + 0.03, height - 0.06}, {lip, height - 0.06}, {lip, height}, {radius, height},
                        {radius - 0.02, -0.03}));
    kit_part(kit, "Fan ring", PAINT_CLADDING, frame);
    shape_lathe(kit, IN_PLACE,
                OUTLINE({0, -0.02}, {radius, -0.02}, {radius, 0.02}, {0.15, 0.02}, {0.15, height * 0.6},
                        {0, height * 0.6}));
    kit_part(kit, "Fan drive", PAINT_DARK, frame);
    double y = height * 0.65;
    shape_prism(kit, vec3(0, y - 0.12, 0), vec3(0, y + 0.1, 0), radius * 0.2, 12);
    for (int i = 0; i < 6; i++) {
        double chord = radius * 0.12;
        shape_extrusion(kit, frame_turned(vec3(0, y, 0), FULL_TURN * i / 6), radius - 0.08,
                        OUTLINE({chord, 0.06}, {0, 0.03}, {-chord, -0.06}, {0, -0.02}));
    }
    kit_part(kit, "Fan", PAINT_WHITE, frame);
}

void air_cooler_add(Area *area, const Equipment *nameplate, Affine frame, Nozzle nozzles[2]) {
    Kit *kit = area->kit;
    double x = AIR_COOLER_WIDTH / 2 - 0.05;
    double z = AIR_COOLER_LENGTH / 2 - 0.4;
    area_open_equipment(area, nameplate, frame);
    for (int side = -1; side <= 1; side += 2)
        shape_girder(kit, vec3(side * x, 0.3, -z), vec3(side * x, 0.3, z), 0.16, 0.62);
    kit_part(kit, "Side frames", PAINT_STEEL, IN_PLACE);
    for (int i = -7; i <= 7; i++)
        shape_prism(kit, vec3(i * x / 8, 0.3, -z - 0.1), vec3(i * x / 8, 0.3, z + 0.1), 0.1,
                    kit_is_fine(kit) ? 8 : 3);
    kit_part(kit, "Tube bundle", PAINT_GREY, IN_PLACE);
    for (int side = -1; side <= 1; side += 2) {
        shape_box(kit, vec3(-x, 0.04, -0.22), vec3(x, 0.56, 0.22));
        kit_part(kit, "Header box", PAINT_GREY, frame_at(0, 0, side * (z + 0.2)));
    }
    shape_extrusion(kit, frame_at(0, 0, 0.05 - z), 2 * z - 0.1,
                    OUTLINE({x, 0.58}, {x - 0.08, 1.45}, {0.08 - x, 1.45}, {-x, 0.58}));
    kit_part(kit, "Plenum", PAINT_PALE_BLUE, IN_PLACE);
    for (int side = -1; side <= 1; side += 2) {
        fan_add(kit, frame_turned(vec3(0, 1.45, side * z / 2), area_choose(area, 0, 0.8, 0.2)), 1.5, 0.7);
        nozzles[side > 0] =
            nozzle_add(kit, side > 0 ? "Outlet" : "Inlet",
                       (Nozzle){vec3(side * 0.9, -0.25, z + 0.2), DOWN, 150}, 0.35, PAINT_GREY);
    }
    kit_close(kit);
}

static const double CABIN_X = 3, CABIN_Z = 5, CABIN_FLOOR = 2.4, CABIN_EAVES = 10, CABIN_ROOF = 15.5;

static void add_heater_cabin(Kit *kit) {
    const double hip = 12;
    const double neck = 1.9;
    shape_extrusion(kit, frame_at(0, 0, -CABIN_Z), 2 * CABIN_Z,
                    OUTLINE({CABIN_X, CABIN_FLOOR}, {CABIN_X, CABIN_EAVES}, {neck - 0.05, hip},
                            {0.05 - neck, hip}, {-CABIN_X, CABIN_EAVES}, {-CABIN_X, CABIN_FLOOR}));
    kit_part(kit, "Radiant section", PAINT_GREY, IN_PLACE);
    shape_box(kit, vec3(-neck, hip - 0.2, -CABIN_Z - 0.1), vec3(neck, CABIN_ROOF, CABIN_Z + 0.1));
    kit_part(kit, "Convection section", PAINT_CLADDING, IN_PLACE);
    for (int i = -2; i <= 2; i++) {
        double z = i * (CABIN_Z - 0.1) / 2;
        for (int side = -1; side <= 1; side += 2) {
            Vec3 eaves = vec3(side * (CABIN_X + 0.1), CABIN_EAVES, z);
            Vec3 knee = vec3(side * (neck + 0.08), hip, z);
            steel_column(kit, eaves, 0.28);
            steel_beam(kit, "Buckstay", eaves, knee, 0.26);
            steel_beam(kit, "Buckstay", knee, vec3(knee.x, CABIN_ROOF - 0.05, z), 0.34);
        }
        shape_lathe(kit, IN_PLACE,
                    OUTLINE({0, -0.9}, {0.2, -0.9}, {0.2, -0.6}, {0.45, -0.6}, {0.45, 0.05}, {0, 0.05}));
        kit_part(kit, "Burner", PAINT_DARK, frame_at(0, CABIN_FLOOR, z * 0.8));
    }
    for (int i = 0; i < 4; i++) {
        Affine bend = frame_of(vec3(i * 0.5, 13.7, CABIN_Z + 0.1), vec3(-1, 0, 0), vec3(0, 0, 1));
        shape_hoop(kit, (Arc){IN_PLACE, 0.7, M_PI, 0}, 0.1);
        kit_part(kit, "Return bend", PAINT_GREY, bend);
    }
}

/* The ribs that stiffen the walls, and the doors through which the flames are watched. */
static void add_heater_walls(Kit *kit) {
    for (int i = 0; i < 3; i++) {
        double y = CABIN_FLOOR + 0.15 + i * (CABIN_EAVES - CABIN_FLOOR - 0.45) / 2 + (i == 1 ? 1.6 : 0);
        shape_box(kit, vec3(-CABIN_X - 0.08, y - 0.1, -CABIN_Z - 0.08),
                  vec3(CABIN_X + 0.08, y + 0.1, CABIN_Z + 0.08));
    }
    for (int i = -1; i <= 1; i++)
        shape_box(kit, vec3(i * 1.8 - 0.07, CABIN_FLOOR + 0.1, -CABIN_Z - 0.06),
                  vec3(i * 1.8 + 0.07, 11.9, CABIN_Z + 0.06));
    kit_part(kit, "Stiffeners", PAINT_STEEL, IN_PLACE);
    for (int i = -3; i <= 3; i += 2) {
        double z = i * (CABIN_Z - 0.1) / 4;
        shape_box(kit, vec3(-CABIN_X - 0.06, 6.7, z - 0.2), vec3(CABIN_X + 0.06, 7.2, z + 0.2));
    }
    kit_part(kit, "Sight doors", PAINT_DARK, IN_PLACE);
}

static void add_heater_gallery(Kit *kit) {
    const double y = 5.5;
    double x = CABIN_X + 1.4;
    double z = CABIN_Z + 1.3;
    kit_open(kit, "Gallery", "{\"type\":\"Platform\"}", IN_PLACE);
    steel_floor(kit, "Floor", vec3(-x, y, 0.1 - CABIN_Z), vec3(x, y, z));
    for (int i = -1; i <= 1; i++)
        steel_beam(kit, "Beam", vec3(0.02 - x, y - 0.16, i * 4.5), vec3(x - 0.02, y - 0.16, i * 4.5), 0.24);
    double rail = x - 0.05;
    double back = 0.2 - CABIN_Z;
    steel_handrail(kit, PATH(vec3(rail, y, back + 1), vec3(rail, y, z - 0.05), vec3(-rail, y, z - 0.05),
                             vec3(-rail, y, back)));
    steel_ladder(kit, frame_at(x + 0.25, 0, back + 0.5), y);
    steel_ladder(kit, frame_turned(vec3(-1.3, y, CABIN_Z + 0.3), M_PI_2), CABIN_ROOF - y);
    kit_close(kit);
}

static void add_stack(Area *area) {
    Kit *kit = area->kit;
    const double r = 0.95;
    double top = area_choose(area, 36, 44, 4);
    shape_lathe(kit, IN_PLACE,
                OUTLINE({r, CABIN_ROOF - 0.1}, {r, top}, {r - 0.08, top}, {r - 0.08, CABIN_ROOF - 0.1}));
    kit_part(kit, "Stack", PAINT_WHITE, IN_PLACE);
    for (int i = 0; i < 2; i++) {
        shape_band(kit, (Arc){IN_PLACE, r - 0.04, FULL_TURN, 0}, 0.14, 1.6);
        kit_part(kit, "Stack band", i ? PAINT_STEEL : PAINT_DARK, frame_at(0, top - 0.75 - 3 * i, 0));
    }
    steel_tower_access(
        kit, &(TowerAccess){.radius = r, .foot = CABIN_ROOF, .first = 22, .last = top - 7, .platforms = 2});
    double x = 1.8;
    double z = CABIN_Z;
    steel_handrail(kit, PATH(vec3(-x, CABIN_ROOF, z), vec3(-x, CABIN_ROOF, -z), vec3(x, CABIN_ROOF, -z),
                             vec3(x, CABIN_ROOF, z), vec3(-0.85, CABIN_ROOF, z)));
}

HeaterNozzles heater_add(Area *area, const Equipment *nameplate, Affine frame) {
    Kit *kit = area->kit;
    Vec3 back = vec3(0, 0, -1);
    area_open_equipment(area, nameplate, frame);
    add_heater_cabin(kit);
    add_heater_walls(kit);
    add_heater_gallery(kit);
    add_stack(area);
    HeaterNozzles nozzles;
    nozzles.inlet =
        nozzle_add(kit, "Inlet", (Nozzle){vec3(1.1, 14, -CABIN_Z - 0.5), back, 250}, 0.55, PAINT_GREY);
    nozzles.outlet =
        nozzle_add(kit, "Outlet", (Nozzle){vec3(-2, 3.4, -CABIN_Z - 0.4), back, 300}, 0.55, PAINT_GREY);
    shape_rod(kit, vec3(2.2, 1.6, -CABIN_Z), vec3(2.2, 1.6, CABIN_Z * 0.85), 0.075);
    for (int i = -2; i <= 2; i++) {
        double z = i * (CABIN_Z - 0.1) * 0.4;
        shape_rod(kit, vec3(0, 1.6, z), vec3(2.2, 1.6, z), 0.035);
    }
    kit_part(kit, "Fuel manifold", PAINT_YELLOW, IN_PLACE);
    nozzles.fuel =
        nozzle_add(kit, "Fuel inlet", (Nozzle){vec3(2.2, 1.6, -CABIN_Z - 0.2), back, 100}, 0.3, PAINT_YELLOW);
    kit_close(kit);
    return nozzles;
}

static void add_louvres(Kit *kit, double half_length, Affine frame) {
    for (int i = 0; i < 7; i++)
        shape_extrusion(kit, frame_at(0, 1.3 + 0.42 * i, -half_length), 2 * half_length,
                        OUTLINE({0.3, 0.22}, {0.3, 0.26}, {-0.05, 0.04}, {-0.05, 0}));
    kit_part(kit, "Louvres", PAINT_GREY, frame);
}

void cooling_tower_open(Area *area, const Equipment *nameplate, Affine frame) {
    Kit *kit = area->kit;
    const double x = COOLING_TOWER_HALF_LENGTH;
    const double z = COOLING_TOWER_HALF_WIDTH;
    const double deck = 2 * STOREY_HEIGHT;
    area_open_equipment(area, nameplate, frame);
    shape_box(kit, vec3(-x - 0.2, -0.01, -z - 0.2), vec3(x + 0.2, 1.1, z + 0.2));
    kit_part(kit, "Basin", PAINT_CONCRETE, IN_PLACE);
    shape_box(kit, vec3(0.35 - x, 1, 0.35 - z), vec3(x - 0.35, 4.3, z - 0.35));
    kit_part(kit, "Fill", PAINT_DARK, IN_PLACE);
    for (int side = -1; side <= 1; side += 2) {
        add_louvres(kit, z - 0.4, frame_turned(vec3(side * (x - 0.35), 0, 0), side < 0 ? M_PI : 0));
        add_louvres(kit, x - 0.4, frame_turned(vec3(0, 0, side * (z - 0.35)), side * M_PI_2));
    }
    shape_box(kit, vec3(0.06 - x, 4.2, 0.06 - z), vec3(x - 0.06, deck - 0.03, z - 0.06));
    for (int i = -3; i <= 3; i++)
        for (int side = -1; side <= 1; side += 2)
            shape_bar(kit, vec3(i * (x - 0.17) / 3, 1.05, side * (z - 0.17)),
                      vec3(i * (x - 0.17) / 3, deck - 0.04, side * (z - 0.17)), 0.32, 0.32);
    kit_part(kit, "Casing", PAINT_PALE_GREEN, IN_PLACE);
    steel_floor(kit, "Fan deck", vec3(-x, deck, -z), vec3(x, deck, z));
    for (int side = -1; side <= 1; side += 2)
        fan_add(kit, frame_turned(vec3(side * x / 2, deck, 0), area_choose(area, 0, 0.8, 0.2)), 2.5, 2.2);
    steel_handrail(kit, PATH(vec3(1.3 - x, deck, z - 0.1), vec3(x - 0.1, deck, z - 0.1),
                             vec3(x - 0.1, deck, 0.1 - z), vec3(0.1 - x, deck, 0.1 - z),
                             vec3(0.1 - x, deck, z - 0.1)));
    steel_stair_tower(kit, frame_at(0.1 - x, 0, z + 0.1), 2);
}
