#include "scene/demo/parts/vessels.h"

#include "scene/demo/parts/steel.h"

Nozzle vessel_nozzle(Kit *kit, const Vessel *vessel, const char *name, Nozzle nozzle) {
    return nozzle_add(kit, name, nozzle, 0.55, vessel->paint);
}

static void add_girth_ring(Kit *kit, const char *name, Paint paint, Affine frame, double radius) {
    shape_lathe(kit, IN_PLACE, OUTLINE({0, -0.3}, {radius, -0.05}, {radius, 0.05}, {0, 0.3}));
    kit_part(kit, name, paint, frame);
}

void column_open(Area *area, const Vessel *column) {
    Kit *kit = area->kit;
    double r = column->radius;
    double skirt = 3.2;
    area_open_equipment(area, &column->nameplate, column->frame);
    shape_prism(kit, vec3(0, -0.01, 0), vec3(0, 0.35, 0), r + 0.85, 8);
    kit_part(kit, "Foundation", PAINT_CONCRETE, frame_turned(ORIGIN, DEGREES(22.5)));
    shape_lathe(kit, IN_PLACE,
                OUTLINE({0, 0.3}, {r + 0.36, 0.3}, {r + 0.36, 0.45}, {r + 0.12, 0.45}, {r + 0.03, skirt},
                        {0, skirt}));
    kit_part(kit, "Skirt", PAINT_GREY, IN_PLACE);
    bolts_add(kit, frame_at(0, 0.42, 0), r + 0.25, 0.04);
    shape_capsule(kit, IN_PLACE, r, skirt, column->length, r / 2);
    kit_part(kit, "Shell", column->paint, IN_PLACE);

    TowerAccess access = {.radius = r, .first = 8, .last = column->length - 1.2};
    access.platforms = 1 + (int)lround((access.last - access.first) / 6);
    for (int i = 0; i < access.platforms; i++) {
        double y = tower_platform_height(&access, i);
        add_girth_ring(kit, "Stiffening ring", PAINT_GREY, frame_at(0, y - 1.1, 0), r + 0.06);
        nozzle_add_manway(kit, (Nozzle){vec3(0, y + 0.75, r + 0.3), vec3(0, 0, 1), 500}, column->paint);
    }
    steel_tower_access(kit, &access);
}

static Affine lying_frame(const Vessel *vessel) {
    return frame_of(vec3(0, vessel->elevation, 0), vec3(0, 0, 1), UP);
}

static void add_saddles(Kit *kit, const Vessel *vessel) {
    double r = vessel->radius;
    double pier = vessel->elevation - r - 0.25;
    double cradle = vessel->elevation - r * 0.52;
    double half = r * 0.12 + 0.06;
    for (int side = -1; side <= 1; side += 2) {
        Affine frame = frame_at(0, 0, side * vessel->length * 0.3);
        shape_box(kit, vec3(-r * 0.95, -0.01, -half - 0.08), vec3(r * 0.95, pier, half + 0.08));
        kit_part(kit, "Pier", PAINT_CONCRETE, frame);
        shape_box(kit, vec3(-r * 0.88, pier - 0.01, -half), vec3(r * 0.88, pier + 0.04, half));
        shape_box(kit, vec3(-r * 0.8, pier, -0.015), vec3(r * 0.8, cradle - 0.01, 0.015));
        for (int rib = -3; rib <= 3; rib += 2) {
            double x = rib * r * 0.27;
            shape_box(kit, vec3(x - 0.015, pier + 0.01, 0.02 - half), vec3(x + 0.015, cradle, half - 0.02));
        }
        Vec3 start = point_around(DEGREES(180 + 62), 1, 0);
        Affine plate = frame_of(vec3(0, vessel->elevation, 0), vec3(0, 0, 1), vec3(start.x, start.z, 0));
        shape_band(kit, (Arc){plate, r, DEGREES(124), 0}, 0.06, half * 2.4);
        kit_part(kit, "Saddle", PAINT_STEEL, frame);
    }
}

void drum_open(Area *area, const Vessel *drum) {
    Kit *kit = area->kit;
    double half = drum->length / 2;
    area_open_equipment(area, &drum->nameplate, drum->frame);
    shape_capsule(kit, IN_PLACE, drum->radius, -half, half, drum->radius / 2);
    kit_part(kit, "Shell", drum->paint, lying_frame(drum));
    add_saddles(kit, drum);
    Vec3 cover = vec3(0, drum->elevation, half + drum->radius / 2 + 0.25);
    nozzle_add_manway(kit, (Nozzle){cover, vec3(0, 0, 1), 500}, drum->paint);
}

void drum_add_platform(Kit *kit, const Vessel *drum) {
    double x = drum->radius + 0.1;
    double y = drum->elevation + drum->radius + 0.2;
    double near = drum->length * 0.08;
    double far = drum->length * 0.45;
    kit_open(kit, "Platform", "{\"type\":\"Platform\"}", IN_PLACE);
    steel_floor(kit, "Floor", vec3(-x, y, near), vec3(x, y, far));
    for (int end = 0; end < 2; end++) {
        double z = end ? far - 0.15 : near + 0.15;
        shape_bar(kit, vec3(0.03 - x, y - 0.12, z), vec3(x - 0.03, y - 0.12, z), 0.1, 0.18);
        for (int side = -1; side <= 1; side += 2)
            shape_bar(kit, vec3(side * drum->radius * 0.9, drum->elevation, z),
                      vec3(side * drum->radius * 0.9, y - 0.1, z), 0.08, 0.08);
    }
    kit_part(kit, "Brackets", PAINT_STEEL, IN_PLACE);
    double rail = x - 0.05;
    steel_handrail(kit, PATH(vec3(rail, y, near + 1), vec3(rail, y, far - 0.05), vec3(-rail, y, far - 0.05),
                             vec3(-rail, y, near + 0.05), vec3(rail, y, near + 0.05)));
    steel_ladder(kit, frame_at(x + 0.25, 0, near + 0.52), y);
    kit_close(kit);
}

double exchanger_channel_z(const Vessel *exchanger) {
    return -exchanger->length / 2 - 0.45;
}

static void add_body_flange(Kit *kit, const Vessel *exchanger, double z) {
    Affine frame = lying_frame(exchanger);
    frame.origin.z = z;
    double rim = exchanger->radius + 0.12;
    shape_lathe(kit, IN_PLACE,
                OUTLINE({0, -0.07}, {rim, -0.07}, {rim, -0.008}, {rim - 0.1, 0}, {rim, 0.008}, {rim, 0.07},
                        {0, 0.07}));
    kit_part(kit, "Body flange", PAINT_GREY, frame);
    bolts_add(kit, frame, rim - 0.055, 0.07);
}

void exchanger_open(Area *area, const Vessel *exchanger) {
    Kit *kit = area->kit;
    double r = exchanger->radius;
    double half = exchanger->length / 2;
    area_open_equipment(area, &exchanger->nameplate, exchanger->frame);
    shape_rod(kit, vec3(0, -half, 0), vec3(0, half, 0), r);
    kit_part(kit, "Shell", exchanger->paint, lying_frame(exchanger));
    shape_rod(kit, vec3(0, -half - 0.9, 0), vec3(0, -half, 0), r);
    kit_part(kit, "Channel", exchanger->paint, lying_frame(exchanger));
    shape_capsule(kit, IN_PLACE, r + 0.02, half + 0.3, half + 0.5, r / 2);
    shape_rod(kit, vec3(0, half, 0), vec3(0, half + 0.3, 0), r + 0.02);
    kit_part(kit, "Shell cover", exchanger->paint, lying_frame(exchanger));
    add_body_flange(kit, exchanger, -half - 0.9);
    add_body_flange(kit, exchanger, -half);
    add_body_flange(kit, exchanger, half);
    add_saddles(kit, exchanger);
}

static void add_tank_roof(Kit *kit, const Vessel *tank) {
    double r = tank->radius;
    double eaves = tank->length;
    double crown = eaves + r * 0.17;
    shape_lathe(kit, IN_PLACE,
                OUTLINE({0, eaves - 0.12}, {r + 0.08, eaves - 0.12}, {r + 0.08, eaves}, {r - 0.25, eaves},
                        {r - 0.25, eaves + 0.03}, {0.5, crown}, {0.5, crown + 0.12}, {0, crown + 0.12}));
    for (int i = 0; i < 12; i++) {
        double azimuth = FULL_TURN * i / 12;
        shape_bar(kit, point_around(azimuth, 0.45, crown), point_around(azimuth, r - 0.3, eaves + 0.04), 0.06,
                  0.07);
    }
    kit_part(kit, "Roof", PAINT_CLADDING, IN_PLACE);
    shape_lathe(kit, IN_PLACE, OUTLINE({0, 0}, {0.18, 0}, {0.18, 0.55}, {0.4, 0.55}, {0.4, 0.68}, {0, 0.85}));
    kit_part(kit, "Vent", PAINT_GREY, frame_at(0, crown, 0));
    nozzle_add_manway(kit, (Nozzle){vec3(r * 0.45, eaves + r * 0.06 + 0.35, r * 0.45), UP, 600}, tank->paint);
}

void tank_open(Area *area, const Vessel *tank) {
    Kit *kit = area->kit;
    double r = tank->radius;
    double landing = area->plot_azimuth + area_choose(area, DEGREES(60), DEGREES(90), DEGREES(15));
    area_open_equipment(area, &tank->nameplate, tank->frame);
    shape_rod(kit, vec3(0, -0.01, 0), vec3(0, 0.25, 0), r + 0.35);
    kit_part(kit, "Foundation", PAINT_CONCRETE, IN_PLACE);
    shape_rod(kit, vec3(0, 0.2, 0), vec3(0, tank->length - 0.05, 0), r);
    kit_part(kit, "Shell", tank->paint, IN_PLACE);
    for (int i = 1; i <= 2; i++)
        add_girth_ring(kit, "Wind girder", PAINT_CLADDING, frame_at(0, tank->length - 3.2 * i + 0.9, 0),
                       r + 0.07);
    add_tank_roof(kit, tank);
    nozzle_add_manway(
        kit, (Nozzle){point_around(landing - 0.7, r + 0.3, 1.1), point_around(landing - 0.7, 1, 0), 600},
        tank->paint);
    kit_open(kit, "Stairs", "{\"type\":\"Spiral stair\"}", IN_PLACE);
    steel_spiral_stair(kit, r, tank->length, landing);
    double gap = 1.3 / r;
    steel_curved_handrail(
        kit, (Arc){frame_turned(vec3(0, tank->length, 0), landing + gap), r - 0.1, FULL_TURN - gap, 0});
    kit_close(kit);
}

static void add_sphere_legs(Kit *kit, double radius, double equator) {
    const int legs = 8;
    Vec3 foot = point_around(0, radius - 0.22, 0.3);
    Vec3 next = point_around(FULL_TURN / legs, radius - 0.22, 0.3);
    double knee = equator - radius * 0.45;
    for (int i = 0; i < legs; i++) {
        Affine frame = frame_turned(ORIGIN, FULL_TURN * (i + 0.5) / legs);
        shape_box(kit, vec3(foot.x - 0.55, -0.01, -0.55), vec3(foot.x + 0.55, 0.35, 0.55));
        kit_part(kit, "Footing", PAINT_CONCRETE, frame);
        shape_capsule(kit, frame_at(foot.x, 0, 0), 0.28, 0.3, equator, 0.28);
        shape_rod(kit, vec3(foot.x, 0.6, 0), vec3(next.x, knee, next.z), 0.05);
        shape_rod(kit, vec3(next.x, 0.6, next.z), vec3(foot.x, knee, 0), 0.045);
        kit_part(kit, "Leg", PAINT_STEEL, frame);
    }
}

void sphere_open(Area *area, const Vessel *sphere) {
    Kit *kit = area->kit;
    double r = sphere->radius;
    double equator = SPHERE_CLEARANCE + r;
    area_open_equipment(area, &sphere->nameplate, sphere->frame);
    shape_capsule(kit, IN_PLACE, r, 0, 0, r);
    kit_part(kit, "Shell", sphere->paint, frame_at(0, equator, 0));
    add_sphere_legs(kit, r, equator);
}
