#include "scene/demo/parts/steel.h"

static const double RAIL_HEIGHT = 1.1, RAIL_RADIUS = 0.028, POST_RADIUS = 0.033, POST_SPACING = 1.6;
static const double FLOOR_THICKNESS = 0.05, STEP_RISE = 0.205;
static const double FLIGHT_RUN = 3, FLIGHT_WIDTH = 0.9, LANDING_DEPTH = 1.2, TOWER_WIDTH = 2.2;

static Vec3 raised(Vec3 point, double height) {
    return vec3(point.x, point.y + height, point.z);
}

static Vec3 between(Vec3 from, Vec3 to, double share) {
    return vec3_add_scaled(from, vec3_sub(to, from), share);
}

void steel_beam(Kit *kit, const char *name, Vec3 from, Vec3 to, double depth) {
    shape_girder(kit, ORIGIN, vec3(0, 0, 1), depth * 0.55, depth);
    kit_part(kit, name, PAINT_STEEL, frame_spanning(from, to));
}

void steel_column(Kit *kit, Vec3 top, double depth) {
    double footing = 0.12 + depth / 2;
    Affine foot = frame_at(top.x, footing, top.z);
    shape_box(kit, vec3(-depth * 1.25, -footing - 0.01, -depth * 1.25), vec3(depth * 1.25, 0, depth * 1.25));
    kit_part(kit, "Footing", PAINT_CONCRETE, foot);
    shape_box(kit, vec3(-depth, -0.02, -depth), vec3(depth, 0.04, depth));
    for (int i = 0; i < 4; i++) {
        Vec3 bolt = point_around(DEGREES(45 + 90 * i), depth * 1.08, 0.02);
        shape_prism(kit, bolt, raised(bolt, 0.06), 0.035, 6);
    }
    kit_trim(kit, "Base plate", PAINT_DARK, foot);
    shape_girder(kit, ORIGIN, vec3(0, 0, 1), depth, depth);
    kit_part(kit, "Column", PAINT_STEEL, frame_spanning(vec3(top.x, footing - 0.05, top.z), top));
}

void steel_bracing(Kit *kit, Vec3 left, Vec3 right, double height) {
    Vec3 apex = raised(between(left, right, 0.5), height);
    steel_beam(kit, "Brace", left, apex, 0.18);
    steel_beam(kit, "Brace", right, apex, 0.17);
}

void steel_floor(Kit *kit, const char *name, Vec3 min, Vec3 max) {
    shape_box(kit, vec3(0, -FLOOR_THICKNESS, 0), vec3_sub(max, min));
    kit_part(kit, name, PAINT_GRATING, affine_translation(min));
}

static void add_post(Kit *kit, Vec3 foot) {
    shape_rod(kit, raised(foot, -0.033), raised(foot, RAIL_HEIGHT + POST_RADIUS), POST_RADIUS);
}

/* All but the post at `to`. */
static void add_railing(Kit *kit, Vec3 from, Vec3 to) {
    int spans = (int)ceil(vec3_length(vec3_sub(to, from)) / POST_SPACING);
    for (int i = 0; i < spans; i++)
        add_post(kit, between(from, to, (double)i / spans));
    shape_rod(kit, raised(from, RAIL_HEIGHT), raised(to, RAIL_HEIGHT), RAIL_RADIUS);
    shape_rod(kit, raised(from, RAIL_HEIGHT / 2), raised(to, RAIL_HEIGHT / 2), RAIL_RADIUS * 0.8);
}

void steel_handrail(Kit *kit, const Vec3 *path, size_t count) {
    for (size_t i = 0; i + 1 < count; i++) {
        Vec3 from = vec3_sub(path[i], path[0]);
        Vec3 to = vec3_sub(path[i + 1], path[0]);
        Vec3 gap = vec3_scale(vec3_normalize(vec3_sub(to, from)), 0.02);
        add_railing(kit, from, to);
        shape_bar(kit, raised(vec3_add(from, gap), 0.07), raised(vec3_sub(to, gap), 0.07), 0.012, 0.12);
    }
    add_post(kit, vec3_sub(path[count - 1], path[0]));
    kit_part(kit, "Handrail", PAINT_YELLOW, affine_translation(path[0]));
}

void steel_curved_handrail(Kit *kit, Arc arc) {
    int spans = (int)ceil(arc.radius * arc.turn / POST_SPACING * 1.3);
    for (int i = 0; i <= spans; i++)
        add_post(kit, point_around(arc.turn * i / spans, arc.radius, arc.rise * i / spans));
    shape_hoop(kit, (Arc){frame_at(0, RAIL_HEIGHT, 0), arc.radius, arc.turn, arc.rise}, RAIL_RADIUS);
    shape_hoop(kit, (Arc){frame_at(0, RAIL_HEIGHT / 2, 0), arc.radius, arc.turn, arc.rise},
               RAIL_RADIUS * 0.8);
    shape_band(kit, (Arc){frame_at(0, 0.07, 0), arc.radius, arc.turn, arc.rise}, 0.012, 0.12);
    kit_part(kit, "Handrail", PAINT_YELLOW, arc.frame);
}

static void add_cage(Kit *kit, Affine frame, double low, double high) {
    const double radius = 0.39;
    int spans = (int)ceil((high - low) / 1.3);
    for (int i = 0; i <= spans; i++) {
        Affine hoop = frame_turned(vec3(0.25, low + (high - low) * i / spans, 0), DEGREES(-135));
        shape_band(kit, (Arc){hoop, radius, DEGREES(270), 0}, 0.012, 0.06);
    }
    for (int i = -2; i <= 2; i++) {
        Vec3 strap = vec3_add(vec3(0.25, 0, 0), point_around(DEGREES(45 * i), radius, low));
        shape_prism(kit, strap, raised(strap, high - low), 0.022, 3);
    }
    kit_part(kit, "Ladder cage", PAINT_YELLOW, frame);
}

void steel_ladder(Kit *kit, Affine frame, double height) {
    const double pitch = 0.3;
    for (int side = -1; side <= 1; side += 2) {
        double z = side * 0.27;
        shape_bar(kit, vec3(0, -0.02, z), vec3(0, height + RAIL_HEIGHT, z), 0.07, 0.025);
        for (int i = 1; i <= 2; i++) {
            double y = height * i / 2 - 0.15;
            shape_bar(kit, vec3(-0.32, y, z), vec3(0, y, z), 0.015, 0.06);
        }
    }
    for (int rung = 1; rung * pitch <= height; rung++)
        shape_prism(kit, vec3(0, rung * pitch, -0.27), vec3(0, rung * pitch, 0.27), 0.02,
                    kit_is_fine(kit) ? 6 : 3);
    kit_part(kit, "Ladder", PAINT_YELLOW, frame);
    if (height > 3)
        add_cage(kit, frame, 2.3, height + RAIL_HEIGHT - 0.05);
}

/* Climbs half a storey along the X of `frame`. */
static void add_flight(Kit *kit, Affine frame) {
    Vec3 top = vec3(FLIGHT_RUN, STOREY_HEIGHT / 2, 0);
    int steps = (int)lround(top.y / STEP_RISE);
    double half = FLIGHT_WIDTH / 2;
    for (int i = 1; i < steps; i++) {
        Vec3 tread = vec3_scale(top, (double)i / steps);
        shape_box(kit, vec3(tread.x - 0.14, tread.y - 0.04, -half), vec3(tread.x + 0.14, tread.y, half));
    }
    kit_part(kit, "Treads", PAINT_GRATING, frame);
    for (int side = -1; side <= 1; side += 2)
        shape_bar(kit, vec3(0, -0.05, side * half), vec3(top.x, top.y - 0.05, side * half), 0.05, 0.26);
    kit_part(kit, "Stringers", PAINT_STEEL, frame);
    for (int side = -1; side <= 1; side += 2) {
        add_railing(kit, vec3(0, 0, side * half), vec3(top.x, top.y, side * half));
        add_post(kit, vec3(top.x, top.y, side * half));
    }
    kit_part(kit, "Handrail", PAINT_YELLOW, frame);
}

/* `inner` is the edge that the flights meet, and `outer` the one opposite. */
static void add_landing(Kit *kit, double inner, double outer, double y, bool has_exit) {
    steel_floor(kit, "Landing", vec3(fmin(inner, outer), y, 0), vec3(fmax(inner, outer), y, TOWER_WIDTH));
    steel_beam(kit, "Beam", vec3(outer, y - 0.14, 0.02), vec3(outer, y - 0.14, TOWER_WIDTH - 0.02), 0.2);
    double rail = outer + copysign(0.13, inner - outer);
    Vec3 path[] = {vec3(inner, y, TOWER_WIDTH - 0.04), vec3(rail, y, TOWER_WIDTH - 0.04), vec3(rail, y, 0.04),
                   vec3(inner, y, 0.04)};
    steel_handrail(kit, path, COUNT_OF(path) - has_exit);
}

void steel_stair_tower(Kit *kit, Affine frame, int storeys) {
    double near = LANDING_DEPTH;
    double far = near + FLIGHT_RUN;
    double length = far + LANDING_DEPTH;
    kit_open(kit, "Stairs", "{\"type\":\"Stair tower\"}", frame);
    for (int corner = 0; corner < 4; corner++) {
        double height = (storeys - (corner & 1 ? 0.5 : 0)) * STOREY_HEIGHT - 0.02;
        steel_column(kit, vec3(corner & 1 ? length : 0, height, corner & 2 ? TOWER_WIDTH : 0), 0.18);
    }
    for (int storey = 0; storey < storeys; storey++) {
        double y = storey * STOREY_HEIGHT;
        double half = y + STOREY_HEIGHT / 2;
        add_flight(kit, frame_at(near, y, TOWER_WIDTH * 0.74));
        add_landing(kit, far, length, half, false);
        add_flight(kit, frame_turned(vec3(far, half, TOWER_WIDTH * 0.26), M_PI));
        add_landing(kit, near, 0, y + STOREY_HEIGHT, true);
        for (int side = 0; side < 2; side++)
            steel_beam(kit, "Tie", vec3(0, half - 0.15, side * TOWER_WIDTH),
                       vec3(length, half - 0.15, side * TOWER_WIDTH), 0.16);
    }
    kit_close(kit);
}

void steel_spiral_stair(Kit *kit, double radius, double height, double azimuth) {
    double outer = radius + FLIGHT_WIDTH;
    double turn = height * 1.25 / outer;
    Affine foot = frame_turned(ORIGIN, azimuth - turn);
    int steps = (int)lround(height / STEP_RISE);
    for (int i = 1; i < steps; i++) {
        double y = height * i / steps - 0.02;
        shape_bar(kit, point_around(turn * i / steps, radius - 0.1, y),
                  point_around(turn * i / steps, outer, y), 0.27, 0.04);
    }
    kit_part(kit, "Stair treads", PAINT_GRATING, foot);
    shape_band(kit, (Arc){frame_at(0, -0.12, 0), outer, turn, height}, 0.04, 0.3);
    kit_part(kit, "Stair stringer", PAINT_STEEL, foot);
    steel_curved_handrail(kit, (Arc){foot, outer, turn, height});

    Affine landing = frame_turned(vec3(0, height, 0), azimuth);
    double landing_turn = LANDING_DEPTH / outer;
    shape_band(kit, (Arc){frame_at(0, -0.04, 0), radius + 0.45, landing_turn, 0}, 1, FLOOR_THICKNESS);
    kit_part(kit, "Landing", PAINT_GRATING, landing);
    steel_curved_handrail(kit, (Arc){frame_turned(landing.origin, azimuth + landing_turn * 0.1), outer,
                                     landing_turn * 0.85, 0});
}

double tower_platform_height(const TowerAccess *access, int platform) {
    return access->first + (access->last - access->first) * platform / MAX(access->platforms - 1, 1);
}

static void add_curved_platform(Kit *kit, Affine frame, double radius, double turn) {
    const double width = 1.25;
    shape_band(kit, (Arc){frame_at(0, -FLOOR_THICKNESS / 2, 0), radius + width / 2, turn, 0}, width,
               FLOOR_THICKNESS);
    kit_part(kit, "Platform", PAINT_GRATING, frame);
    for (int i = 0; i < 4; i++) {
        double azimuth = turn * (0.04 + 0.92 * i / 3);
        Vec3 tip = point_around(azimuth, radius + width - 0.08, -0.1);
        shape_bar(kit, point_around(azimuth, radius - 0.1, -0.1), tip, 0.08, 0.12);
        shape_bar(kit, point_around(azimuth, radius - 0.1, -1.1), raised(tip, -0.02), 0.06, 0.06);
    }
    kit_part(kit, "Brackets", PAINT_STEEL, frame);
    steel_curved_handrail(kit, (Arc){frame, radius + width - 0.06, turn, 0});
}

/* Ladders take turns on two sides. Each platform starts beside the ladder that arrives, and passes under the
 * one that leaves. */
void steel_tower_access(Kit *kit, const TowerAccess *access) {
    double clearance = 0.45 / (access->radius + 0.25);
    double turn = DEGREES(170) - clearance;
    double below = access->foot;
    for (int i = 0; i < access->platforms; i++) {
        double y = tower_platform_height(access, i);
        double azimuth = DEGREES(i % 2 ? 130 : 50);
        double start = i % 2 ? azimuth - clearance - turn : azimuth + clearance;
        kit_open(kit, kit_text(kit, "Platform EL +%.1f", y), "{\"type\":\"Platform\"}", IN_PLACE);
        steel_ladder(kit, frame_turned(point_around(azimuth, access->radius + 0.25, below), azimuth),
                     y - below);
        add_curved_platform(kit, frame_turned(vec3(0, y, 0), start), access->radius, turn);
        kit_close(kit);
        below = y;
    }
}
