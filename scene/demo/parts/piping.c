#include "scene/demo/parts/piping.h"

#include <assert.h>

static const double TOLERANCE = 1e-6;

static const struct {
    const char *code, *name;
    Paint paint;
    int pressure;
} FLUIDS[] = {
    [FLUID_PROCESS] = {"PL", "Process", PAINT_CLADDING, 25},
    [FLUID_PRODUCT] = {"PR", "Product", PAINT_PALE_BLUE, 16},
    [FLUID_STEAM] = {"ST", "Steam", PAINT_WHITE, 40},
    [FLUID_COOLING_WATER] = {"CW", "Cooling water", PAINT_GREEN, 10},
    [FLUID_FUEL_GAS] = {"FG", "Fuel gas", PAINT_YELLOW, 10},
    [FLUID_NITROGEN] = {"N", "Nitrogen", PAINT_GREY, 16},
};

double pipe_radius(int size) {
    return size * 0.00054;
}

static double flange_radius(int size) {
    return pipe_radius(size) * 1.2 + 0.05;
}

static double flange_thickness(int size) {
    return pipe_radius(size) * 0.1 + 0.02;
}

/* Half the distance between a valve's faces. */
static double valve_reach(int size) {
    return pipe_radius(size) * 1.1 + 0.08;
}

void bolts_add(Kit *kit, Affine frame, double radius, double grip) {
    int count = 4 * (int)lround(1.2 + radius * 6);
    double nut = 0.013 + radius * 0.025;
    for (int i = 0; i < count; i++) {
        Vec3 at = point_around(FULL_TURN * (i + 0.5) / count, radius, 0);
        double end = grip + nut * 1.1;
        shape_prism(kit, vec3(at.x, -end, at.z), vec3(at.x, end, at.z), nut, 6);
        if (kit_fineness(kit) >= 0.95)
            shape_prism(kit, vec3(at.x, -end - nut * 0.7, at.z), vec3(at.x, end + nut * 0.7, at.z),
                        nut * 0.55, 6);
    }
    kit_trim(kit, "Bolts", PAINT_DARK, frame);
}

static void bolt_joint(Kit *kit, Affine frame, int size) {
    bolts_add(kit, frame, flange_radius(size) * 0.96 - 0.018, flange_thickness(size) + 0.003);
}

/* A weld-neck flange with its face at the origin of `frame`, and its neck up Y. The gap is the gasket's. */
static void add_flange(Kit *kit, Affine frame, int size, double length) {
    double bore = pipe_radius(size);
    double rim = flange_radius(size);
    double back = flange_thickness(size);
    shape_lathe(
        kit, frame,
        OUTLINE({0, 0}, {rim, 0.004}, {rim, back}, {bore * 1.15 + 0.004, back}, {bore, length}, {0, length}));
}

Nozzle nozzle_add(Kit *kit, const char *name, Nozzle nozzle, double length, Paint paint) {
    add_flange(kit, IN_PLACE, nozzle.size, length);
    kit_part(kit, name, paint, frame_along(nozzle.face, vec3_scale(nozzle.direction, -1)));
    const Affine *frame = kit_group_frame(kit);
    return (Nozzle){affine_point(frame, nozzle.face), affine_vector(frame, nozzle.direction), nozzle.size};
}

void nozzle_add_manway(Kit *kit, Nozzle nozzle, Paint paint) {
    Affine frame = frame_along(nozzle.face, nozzle.direction);
    nozzle_add(kit, "Manway", nozzle, 0.5, paint);
    shape_rod(kit, ORIGIN, vec3(0, flange_thickness(nozzle.size), 0), flange_radius(nozzle.size));
    kit_part(kit, "Manway cover", PAINT_GREY, frame);
    bolt_joint(kit, frame, nozzle.size);
}

/* Makes the straight that ends `short_by` before the pen. */
static void draw_straight(Pipe *pipe, double short_by) {
    Vec3 end = vec3_add_scaled(pipe->at, pipe->direction, -short_by);
    double length = vec3_dot(vec3_sub(end, pipe->drawn), pipe->direction);
    assert(length > -TOLERANCE);
    if (length > TOLERANCE) {
        shape_rod(pipe->area->kit, ORIGIN, vec3(0, 0, 1), pipe_radius(pipe->size));
        kit_part(pipe->area->kit, "Pipe", pipe->paint, frame_spanning(pipe->drawn, end));
    }
    pipe->drawn = end;
}

static double flange_length(int size) {
    return flange_thickness(size) * 2.6;
}

/* The line's own half of a bolted joint. */
static void draw_flange(const Pipe *pipe, Vec3 face, Vec3 neck) {
    Affine frame = frame_along(face, neck);
    add_flange(pipe->area->kit, IN_PLACE, pipe->size, flange_length(pipe->size));
    kit_part(pipe->area->kit, "Flange", pipe->paint, frame);
}

static void draw_joint(const Pipe *pipe, Vec3 face, Vec3 neck) {
    draw_flange(pipe, face, neck);
    bolt_joint(pipe->area->kit, frame_along(face, neck), pipe->size);
}

Pipe pipe_from_weld(Area *area, Nozzle start, Fluid fluid) {
    Kit *kit = area->kit;
    const char *tag =
        kit_text(kit, "%d-%s-%d%03d", start.size, FLUIDS[fluid].code, area->number, ++area->lines);
    kit_reopen(kit, area->piping);
    kit_open(kit, tag,
             kit_text(kit,
                      "{\"tag\":\"%s\",\"type\":\"Line\",\"service\":\"%s\",\"material\":\"Carbon steel\","
                      "\"designPressureBarg\":%d,\"size\":\"DN%d\"}",
                      tag, FLUIDS[fluid].name, FLUIDS[fluid].pressure, start.size),
             IN_PLACE);
    return (Pipe){area, fluid, FLUIDS[fluid].paint, start.size, start.face, start.direction, start.face};
}

Pipe pipe_from(Area *area, Nozzle nozzle, Fluid fluid) {
    Pipe pipe = pipe_from_weld(area, nozzle, fluid);
    draw_joint(&pipe, nozzle.face, nozzle.direction);
    pipe.drawn = vec3_add_scaled(nozzle.face, nozzle.direction, flange_length(nozzle.size));
    return pipe;
}

static void draw_elbow(Pipe *pipe, Vec3 direction) {
    double bend = pipe_radius(pipe->size) * 2.6;
    assert(fabs(vec3_dot(direction, pipe->direction)) < TOLERANCE);
    draw_straight(pipe, bend);
    shape_hoop(pipe->area->kit, (Arc){IN_PLACE, bend, M_PI_2, 0}, pipe_radius(pipe->size));
    Vec3 center = vec3_add_scaled(pipe->drawn, direction, bend);
    kit_part(pipe->area->kit, "Elbow", pipe->paint,
             frame_of(center, vec3_cross(direction, pipe->direction), pipe->direction));
    pipe->drawn = vec3_add_scaled(pipe->at, direction, bend);
    pipe->direction = direction;
}

static void move_along(Pipe *pipe, int axis, double coordinate) {
    double distance = coordinate - pipe->at.at[axis];
    if (fabs(distance) < TOLERANCE)
        return;
    Vec3 direction = ORIGIN;
    direction.at[axis] = copysign(1, distance);
    if (vec3_dot(direction, pipe->direction) < 1 - TOLERANCE)
        draw_elbow(pipe, direction);
    pipe->at.at[axis] = coordinate;
}

void pipe_to_x(Pipe *pipe, double x) {
    move_along(pipe, 0, x);
}

void pipe_to_y(Pipe *pipe, double y) {
    move_along(pipe, 1, y);
}

void pipe_to_z(Pipe *pipe, double z) {
    move_along(pipe, 2, z);
}

/* Bolts a valve's body into the line, and leaves its group open: the flow is along Z, and the stem up Y. */
static void open_valve(Pipe *pipe, const char *code, const char *type, Vec3 stem) {
    Area *area = pipe->area;
    double reach = valve_reach(pipe->size);
    double outer = reach + flange_length(pipe->size);
    draw_straight(pipe, outer);
    draw_joint(pipe, vec3_add_scaled(pipe->at, pipe->direction, -reach), vec3_scale(pipe->direction, -1));
    draw_joint(pipe, vec3_add_scaled(pipe->at, pipe->direction, reach), pipe->direction);
    pipe->drawn = vec3_add_scaled(pipe->at, pipe->direction, outer);

    const char *tag = kit_text(area->kit, "%s-%d%03d", code, area->number, ++area->valves);
    kit_open(area->kit, tag,
             kit_text(area->kit,
                      "{\"tag\":\"%s\",\"type\":\"%s\",\"material\":\"Cast steel\",\"size\":\"DN%d\"}", tag,
                      type, pipe->size),
             frame_of(pipe->at, stem, pipe->direction));
    double bore = pipe_radius(pipe->size);
    double rim = flange_radius(pipe->size);
    double back = reach - flange_thickness(pipe->size);
    shape_lathe(area->kit, frame_along(ORIGIN, vec3(0, 0, 1)),
                OUTLINE({0, -reach}, {rim, 0.004 - reach}, {rim, -back}, {bore, -back}, {bore * 1.4, 0},
                        {bore, back}, {rim, back}, {rim, reach - 0.004}, {0, reach}));
}

/* Completes the body with a bonnet, and returns the height of that. */
static double add_bonnet(Kit *kit, int size) {
    double r = pipe_radius(size);
    shape_lathe(kit, IN_PLACE,
                OUTLINE({0, 0}, {r * 0.95, 0}, {r * 0.95, r * 1.9}, {r * 1.35, r * 1.9}, {r * 1.35, r * 2.35},
                        {r * 0.85, r * 2.35}, {r * 0.45, r * 3.1}, {0, r * 3.1}));
    kit_part(kit, "Body", PAINT_GREY, IN_PLACE);
    return r * 3.1;
}

static void add_yoke(Kit *kit, double low, double high, double spread, double stem_top) {
    shape_rod(kit, vec3(0, low - 0.02, 0), vec3(0, stem_top, 0), 0.012);
    for (int side = -1; side <= 1 && kit_is_fine(kit); side += 2)
        shape_bar(kit, vec3(side * spread, low - spread, 0), vec3(side * 0.025, high, 0), 0.035, 0.018);
    kit_part(kit, "Yoke", PAINT_GREY, IN_PLACE);
}

void pipe_valve(Pipe *pipe, Vec3 stem) {
    Kit *kit = pipe->area->kit;
    double bore = pipe_radius(pipe->size);
    open_valve(pipe, "HV", "Gate valve", stem);
    double bonnet = add_bonnet(kit, pipe->size);
    double height = bonnet + bore * 1.6 + 0.08;
    add_yoke(kit, bonnet, height, bore * 0.6, height + 0.1);

    double wheel = bore * 1.1 + 0.08;
    shape_hoop(kit, (Arc){IN_PLACE, wheel, FULL_TURN, 0}, 0.016);
    shape_prism(kit, vec3(0, -0.025, 0), vec3(0, 0.025, 0), 0.04, 6);
    for (int i = 0; i < 5; i++)
        shape_prism(kit, ORIGIN, point_around(FULL_TURN * i / 5, wheel, 0), 0.012, 3);
    kit_part(kit, "Handwheel", PAINT_BLUE, frame_at(0, height, 0));
    kit_close(kit);
}

void pipe_control_valve(Pipe *pipe) {
    Kit *kit = pipe->area->kit;
    double bore = pipe_radius(pipe->size);
    open_valve(pipe, "FV", "Control valve", UP);
    double bonnet = add_bonnet(kit, pipe->size);
    double height = bonnet + 0.36;
    add_yoke(kit, bonnet, height - 0.05, bore * 0.6, height);
    shape_capsule(kit, IN_PLACE, bore + 0.14, -0.04, 0.04, 0.08);
    shape_rod(kit, vec3(0, -0.012, 0), vec3(0, 0.012, 0), bore + 0.17);
    shape_box(kit, vec3(-0.07, -0.3, 0.005), vec3(0.07, -0.16, 0.13));
    kit_part(kit, "Actuator", PAINT_GREEN, frame_at(0, height, 0));
    kit_close(kit);
}

void pipe_check_valve(Pipe *pipe) {
    open_valve(pipe, "NRV", "Check valve", vec3_perpendicular(pipe->direction));
    kit_part(pipe->area->kit, "Body", PAINT_GREY, IN_PLACE);
    kit_close(pipe->area->kit);
}

void pipe_flanges(Pipe *pipe) {
    draw_straight(pipe, flange_length(pipe->size));
    draw_flange(pipe, pipe->at, vec3_scale(pipe->direction, -1));
    draw_joint(pipe, pipe->at, pipe->direction);
    pipe->drawn = vec3_add_scaled(pipe->at, pipe->direction, flange_length(pipe->size));
}

void pipe_support(Pipe *pipe) {
    Kit *kit = pipe->area->kit;
    double radius = pipe_radius(pipe->size);
    double top = pipe->at.y - radius + 0.005;
    double post = top > 2 ? 0.18 : 0.09;
    shape_box(kit, vec3(-post * 1.3, -0.05, -post * 1.3), vec3(post * 1.3, 0.04, post * 1.3));
    shape_girder(kit, ORIGIN, vec3(0, top - post / 2, 0), post * 0.9, post * 0.9);
    shape_bar(kit, vec3(-radius - post * 0.7, top - post / 2, 0),
              vec3(radius + post * 0.7, top - post / 2, 0), post, post);
    kit_part(kit, "Support", PAINT_STEEL, frame_of(vec3(pipe->at.x, 0, pipe->at.z), UP, pipe->direction));
}

void pipe_end(Pipe *pipe) {
    draw_straight(pipe, 0);
    kit_close(pipe->area->kit);
    kit_close(pipe->area->kit);
}

void pipe_end_in_tee(Pipe *pipe, Vec3 run, int run_size) {
    Kit *kit = pipe->area->kit;
    double radius = pipe_radius(run_size);
    if (kit_is_fine(kit)) {
        shape_rod(kit, vec3(0, 0, -radius - 0.08), vec3(0, 0, radius + 0.08), radius + 0.012);
        shape_rod(kit, ORIGIN, vec3(0, radius + 0.08, 0), pipe_radius(pipe->size) + 0.009);
        kit_part(kit, "Tee", pipe->paint, frame_of(pipe->at, vec3_scale(pipe->direction, -1), run));
    }
    pipe->at = vec3_add_scaled(pipe->at, pipe->direction, -radius);
    pipe_end(pipe);
}

void pipe_end_at(Pipe *pipe, Nozzle nozzle) {
    for (int axis = 0; axis < 3; axis++)
        move_along(pipe, axis, nozzle.face.at[axis]);
    assert(vec3_dot(pipe->direction, nozzle.direction) < TOLERANCE - 1 && pipe->size == nozzle.size);
    draw_joint(pipe, nozzle.face, nozzle.direction);
    pipe->at = vec3_add_scaled(nozzle.face, nozzle.direction, flange_length(pipe->size));
    pipe_end(pipe);
}
