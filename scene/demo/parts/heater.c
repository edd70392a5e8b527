#include "scene/demo/parts/heater.h"

#include "scene/demo/parts/steel.h"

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
