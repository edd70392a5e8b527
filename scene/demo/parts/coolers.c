#include "scene/demo/parts/coolers.h"

#include "scene/demo/parts/steel.h"

/* A fan in its ring, standing on the origin of `frame`, with the drive under it. */
static void add_fan(Kit *kit, Affine frame, double radius, double height) {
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
        add_fan(kit, frame_turned(vec3(0, 1.45, side * z / 2), area_choose(area, 0, 0.8, 0.2)), 1.5, 0.7);
        nozzles[side > 0] =
            nozzle_add(kit, side > 0 ? "Outlet" : "Inlet",
                       (Nozzle){vec3(side * 0.9, -0.25, z + 0.2), DOWN, 150}, 0.35, PAINT_GREY);
    }
    kit_close(kit);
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
        add_fan(kit, frame_turned(vec3(side * x / 2, deck, 0), area_choose(area, 0, 0.8, 0.2)), 2.5, 2.2);
    steel_handrail(kit, PATH(vec3(1.3 - x, deck, z - 0.1), vec3(x - 0.1, deck, z - 0.1),
                             vec3(x - 0.1, deck, 0.1 - z), vec3(0.1 - x, deck, 0.1 - z),
                             vec3(0.1 - x, deck, z - 0.1)));
    steel_stair_tower(kit, frame_at(0.1 - x, 0, z + 0.1), 2);
}
