#include "scene/demo/layout/site.h"

#include "scene/demo/layout/rack.h"
#include "scene/demo/layout/units.h"

enum {
    MAX_PLOTS = 3,
    KERB_STEPS = 8
};

static const double ROAD_LEVEL = -0.12, GROUND_LEVEL = -0.16, VERGE = 1.5;

/* What an area is for. Its plots are listed from +X, so that a small area keeps the first of them. */
typedef struct Process {
    const char *name;
    Unit *front[MAX_PLOTS], *back[MAX_PLOTS];
} Process;

/* The first few come first in every plant, with the tall ones behind the low ones. */
static const Process PROCESSES[] = {
    {"Distillation",
     {unit_distillation, unit_separators, unit_distillation},
     {unit_tank, unit_structure, unit_reactors}},
    {"Separation",
     {unit_separators, unit_separators, unit_exchangers},
     {unit_sphere, unit_sphere, unit_structure}},
    {"Reaction",
     {unit_reactors, unit_structure, unit_substation},
     {unit_heater, unit_distillation, unit_heater}},
    {"Tank farm", {unit_tank, unit_pumped_tank, unit_tank}, {unit_tank, unit_tank, unit_cooling_tower}},
    {"Gas treating",
     {unit_reactors, unit_exchangers, unit_distillation},
     {unit_separators, unit_reactors, unit_structure}},
    {"Utilities",
     {unit_cooling_tower, unit_cooling_tower, unit_substation},
     {unit_pumped_tank, unit_heater, unit_exchangers}},
    {"LPG storage", {unit_sphere, unit_sphere, unit_sphere}, {unit_pumped_tank, unit_separators, unit_tank}},
    {"Product storage",
     {unit_pumped_tank, unit_tank, unit_pumped_tank},
     {unit_tank, unit_pumped_tank, unit_tank}},
};

enum {
    FIXED_PROCESSES = 4
};

/* From the middle of one area to the middle of the next. */
static Vec3 area_pitch(const Site *site) {
    return vec3(site->plots * PLOT_WIDTH + ROAD_WIDTH, 0, 2 * PLOT_DEPTH + ROAD_WIDTH);
}

static Affine area_frame(const Site *site, int column, int row) {
    Vec3 pitch = area_pitch(site);
    return frame_at((column - (site->columns - 1) / 2.0) * pitch.x, 0,
                    ((site->rows - 1) / 2.0 - row) * pitch.z);
}

/* A slab with rounded corners, which reaches `x` and `z` from the origin. */
static void add_slab(Kit *kit, double x, double z, double corner, double bottom, double top) {
    Point2 outline[4 * (KERB_STEPS + 1)];
    size_t count = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
        Vec3 side = point_around(M_PI_2 * (quarter + 0.5), 1, 0);
        for (int step = 0; step <= KERB_STEPS; step++) {
            Vec3 round = point_around(M_PI_2 * (quarter + (double)step / KERB_STEPS), corner, 0);
            outline[count++] =
                (Point2){copysign(x - corner, side.x) + round.x, copysign(z - corner, side.z) + round.z};
        }
    }
    shape_extrusion(kit, frame_of(vec3(0, bottom, 0), vec3(0, 0, -1), UP), top - bottom, outline, count);
}

/* The centre line of a road along the X of `frame`, between two junctions `length` apart. */
static void add_road_marking(Kit *kit, Affine frame, double length) {
    int dashes = (int)((length - ROAD_WIDTH) / 5);
    for (int i = 0; i < dashes; i++) {
        double x = (i - (dashes - 1) / 2.0) * 5;
        shape_box(kit, vec3(x - 1.25, ROAD_LEVEL - 0.02, -0.09), vec3(x + 1.25, ROAD_LEVEL + 0.01, 0.09));
    }
    kit_part(kit, "Road marking", PAINT_WHITE, frame);
}

static void add_lamp(Kit *kit, Affine frame) {
    shape_lathe(kit, IN_PLACE, OUTLINE({0, -0.05}, {0.13, -0.05}, {0.13, 0.9}, {0.09, 1}, {0.05, 8}, {0, 8}));
    shape_bar(kit, vec3(0, 7.9, 0), vec3(1.3, 8.2, 0), 0.06, 0.06);
    shape_bar(kit, vec3(1.2, 8.18, 0), vec3(2, 8.25, 0), 0.32, 0.13);
    kit_part(kit, "Lamp post", PAINT_GREY, frame);
}

static void add_block(Kit *kit, const Site *site, int column, int row) {
    Vec3 pitch = area_pitch(site);
    double x = (pitch.x - ROAD_WIDTH) / 2;
    kit_open(kit, kit_text(kit, "Block %d0", row * site->columns + column + 1), NULL,
             area_frame(site, column, row));
    add_slab(kit, x + 1.6, PLOT_DEPTH + 1, 2, -0.3, 0);
    kit_part(kit, "Paving", PAINT_PAVING, IN_PLACE);
    for (int side = -1; side <= 1; side += 2) {
        if (side < 0 || row == 0)
            add_road_marking(kit, frame_at(0, 0, side * pitch.z / 2), pitch.x);
        if (side > 0 || column == 0)
            add_road_marking(kit, frame_turned(vec3(side * pitch.x / 2, 0, 0), M_PI_2), pitch.z);
        for (int i = 0; i < site->plots; i++)
            add_lamp(kit,
                     frame_turned(vec3(side * (x - (i + 0.25) * PLOT_WIDTH), 0, side * (PLOT_DEPTH + 0.4)),
                                  side * M_PI_2));
    }
    kit_close(kit);
}

static void add_grounds(Kit *kit, const Site *site) {
    Vec3 pitch = area_pitch(site);
    double x = site->columns * pitch.x / 2 + ROAD_WIDTH / 2 - 1;
    double z = site->rows * pitch.z / 2 + ROAD_WIDTH / 2 - 1;
    kit_open(kit, "Site", "{\"type\":\"Civil works\"}", IN_PLACE);
    add_slab(kit, x + VERGE, z + VERGE, 7 + VERGE, -1, GROUND_LEVEL);
    kit_part(kit, "Ground", PAINT_GRASS, IN_PLACE);
    add_slab(kit, x, z, 7, -0.5, ROAD_LEVEL);
    kit_part(kit, "Roads", PAINT_ASPHALT, IN_PLACE);
    for (int row = 0; row < site->rows; row++)
        for (int column = 0; column < site->columns; column++)
            add_block(kit, site, column, row);
    kit_close(kit);
}

static void add_plots(Area *area, Unit *const *units, double azimuth) {
    area->plot_azimuth = azimuth;
    for (int i = 0; i < area->plots; i++) {
        kit_work_in(area->kit, frame_turned(vec3(((area->plots - 1) / 2.0 - i) * PLOT_WIDTH, 0, 0), azimuth));
        units[i](area);
    }
}

static void add_area(Kit *kit, const Site *site, int column, int row, uint64_t seed) {
    Area area = {
        .kit = kit, .random = {seed}, .number = row * site->columns + column + 1, .plots = site->plots};
    bool is_fixed = area.number <= FIXED_PROCESSES;
    const Process *process =
        &PROCESSES[is_fixed ? (uint32_t)area.number - 1 : random_below(&area.random, COUNT_OF(PROCESSES))];
    /* The first area is the one that examples show close up, so a coarse plant favours it. */
    kit_set_fineness(kit, area.number == 1 ? fmax(site->fineness, fmin(site->fineness * 2.6, 0.8))
                                           : site->fineness);
    bool is_reversed = !is_fixed && random_below(&area.random, 2);
    kit_open(kit, kit_text(kit, "Area %d0", area.number),
             kit_text(kit, "{\"type\":\"Area\",\"service\":\"%s\"}", process->name),
             area_frame(site, column, row));
    area.piping = kit_open(kit, "Piping", NULL, IN_PLACE);
    kit_close(kit);
    add_plots(&area, is_reversed ? process->back : process->front, 0);
    add_plots(&area, is_reversed ? process->front : process->back, M_PI);
    kit_work_in(kit, IN_PLACE);
    rack_add(&area, column > 0, column + 1 < site->columns);
    kit_close(kit);
}

void site_add(Kit *kit, const Site *site) {
    Random seeds = {site->seed};
    for (int row = 0; row < site->rows; row++)
        for (int column = 0; column < site->columns; column++)
            add_area(kit, site, column, row, random_next(&seeds));
    add_grounds(kit, site);
}
