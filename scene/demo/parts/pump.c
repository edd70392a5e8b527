#include "scene/demo/parts/pump.h"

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
