#include "scene/demo/layout/rack.h"

#include "scene/demo/parts/coolers.h"
#include "scene/demo/parts/steel.h"

static const double BAY = PLOT_WIDTH / 2, HALF_WIDTH = 3.1, BEAM_DEPTH = 0.34;
/* The top of the steel at each level. */
static const double LOWER_TIER = 5, STRUTS = 6.1, UPPER_TIER = 7.4, LOOP_TIER = 8.6, COOLER_DECK = 10.4;

typedef struct Header {
    Fluid fluid;
    int size;
    double z;
} Header;

/* One of each on either side of the centre line. */
static const Header LOWER_HEADERS[] = {
    [FLUID_PROCESS] = {FLUID_PROCESS, 450, 0.38},
    [FLUID_PRODUCT] = {FLUID_PRODUCT, 300, 1.0},
    [FLUID_COOLING_WATER] = {FLUID_COOLING_WATER, 350, 1.55},
    [FLUID_STEAM] = {FLUID_STEAM, 250, 2.04},
    [FLUID_FUEL_GAS] = {FLUID_FUEL_GAS, 100, 2.42},
    [FLUID_NITROGEN] = {FLUID_NITROGEN, 100, 2.7},
};

/* The first few are hot, and have expansion loops. The two after them serve the air coolers. */
enum {
    LOOPED_HEADERS = 3
};
static const Header UPPER_HEADERS[] = {
    {FLUID_STEAM, 350, 2.45},   {FLUID_STEAM, 250, 1.8},           {FLUID_PROCESS, 200, 1.25},
    {FLUID_PROCESS, 300, 0.65}, {FLUID_PRODUCT, 250, 0},           {FLUID_COOLING_WATER, 200, -0.55},
    {FLUID_NITROGEN, 150, -1},  {FLUID_COOLING_WATER, 200, -1.45},
};

typedef struct Rack {
    Area *area;
    int bays;
    double west;                /* x of the first bent */
    bool goes_west, goes_east;  /* into a neighbouring area */
    int cooler_from, cooler_to; /* the bents that carry air coolers */
    int loop_bent;
} Rack;

static double bent_x(const Rack *rack, int bent) {
    return rack->west + bent * BAY;
}

static void add_cross_beam(Kit *kit, double x, double top) {
    double y = top - BEAM_DEPTH / 2;
    steel_beam(kit, "Beam", vec3(x, y, -HALF_WIDTH), vec3(x, y, HALF_WIDTH), BEAM_DEPTH);
}

static void add_bent(const Rack *rack, int bent) {
    Kit *kit = rack->area->kit;
    double x = bent_x(rack, bent);
    double top = bent == rack->loop_bent ? LOOP_TIER : UPPER_TIER;
    if (bent >= rack->cooler_from && bent <= rack->cooler_to)
        top = COOLER_DECK - 0.01;
    kit_open(kit, kit_text(kit, "Bent %d", bent + 1), NULL, IN_PLACE);
    for (int side = -1; side <= 1; side += 2) {
        steel_column(kit, vec3(x, top - 0.03, side * HALF_WIDTH), 0.34);
        steel_beam(kit, "Knee brace", vec3(x, LOWER_TIER - 1.3, side * HALF_WIDTH),
                   vec3(x, LOWER_TIER - 0.2, side * (HALF_WIDTH - 1.1)), 0.16);
    }
    add_cross_beam(kit, x, LOWER_TIER);
    add_cross_beam(kit, x, UPPER_TIER);
    if (top > UPPER_TIER)
        add_cross_beam(kit, x, top);
    kit_close(kit);
}

static void add_struts(const Rack *rack, int bay) {
    Kit *kit = rack->area->kit;
    double from = bent_x(rack, bay);
    for (int side = -1; side <= 1; side += 2) {
        double z = side * HALF_WIDTH;
        steel_beam(kit, "Strut", vec3(from, STRUTS - 0.15, z), vec3(from + BAY, STRUTS - 0.15, z), 0.3);
        if (bay >= rack->cooler_from && bay < rack->cooler_to)
            steel_beam(kit, "Beam", vec3(from, COOLER_DECK - 0.2, z), vec3(from + BAY, COOLER_DECK - 0.2, z),
                       0.4);
        if (bay % 4 == 1)
            steel_bracing(kit, vec3(from, 0.45, z), vec3(from + BAY, 0.45, z), STRUTS - 0.65);
    }
}

static void add_cable_tray(const Rack *rack, int bay) {
    Kit *kit = rack->area->kit;
    const double half = 0.4;
    for (int side = -1; side <= 1; side += 2)
        shape_box(kit, vec3(0, -0.01, side * half - 0.015), vec3(BAY, 0.16, side * half + 0.015));
    for (int i = 0; i < 8; i++)
        shape_box(kit, vec3(i + 0.45, 0.01, -half), vec3(i + 0.55, 0.04, half));
    kit_part(kit, "Cable tray", PAINT_CLADDING, frame_at(bent_x(rack, bay), UPPER_TIER, -2.35));
    for (int i = -1; i <= 1; i++)
        shape_prism(kit, vec3(0, 0.07, i * 0.22), vec3(BAY, 0.07, i * 0.22), 0.06, 6);
    kit_part(kit, "Cables", PAINT_DARK, frame_at(bent_x(rack, bay), UPPER_TIER, -2.35));
}

static void add_frame(const Rack *rack) {
    Kit *kit = rack->area->kit;
    kit_open(kit, "Pipe rack", "{\"type\":\"Pipe rack\",\"material\":\"S355\"}", IN_PLACE);
    for (int bent = 0; bent <= rack->bays; bent++)
        add_bent(rack, bent);
    for (int bay = 0; bay < rack->bays + rack->goes_east; bay++) {
        kit_open(kit, kit_text(kit, "Bay %d", bay + 1), NULL, IN_PLACE);
        add_struts(rack, bay);
        add_cable_tray(rack, bay);
        kit_close(kit);
    }
    kit_close(kit);
}

/* Loops lie one inside the other: the first is the largest. */
static void draw_expansion_loop(const Rack *rack, Pipe *pipe, int nesting) {
    Vec3 start = pipe->at;
    double reach = 3.2 - nesting * 0.75;
    pipe_to_x(pipe, bent_x(rack, rack->loop_bent) - reach);
    pipe_to_y(pipe, LOOP_TIER + pipe_radius(pipe->size));
    pipe_to_z(pipe, -2.6 + nesting * 0.7);
    pipe_to_x(pipe, bent_x(rack, rack->loop_bent) + reach);
    pipe_to_z(pipe, start.z);
    pipe_to_y(pipe, start.y);
}

/* `nesting` is that of its expansion loop, or -1 for none. */
static void add_header(const Rack *rack, Header header, double tier, int nesting) {
    double y = tier + pipe_radius(header.size);
    double overhang = tier == LOWER_TIER ? 0.75 : 1.3;
    double east = bent_x(rack, rack->bays);
    Nozzle start = {vec3(rack->west - overhang, -0.02, header.z), UP, header.size};
    if (rack->goes_west)
        start = (Nozzle){vec3(rack->west - ROAD_WIDTH / 2, y, header.z), vec3(1, 0, 0), header.size};
    Pipe pipe = pipe_from_weld(rack->area, start, header.fluid);
    pipe_to_y(&pipe, y);
    for (int bent = 0; bent < rack->bays; bent++) {
        if (bent == rack->loop_bent && nesting >= 0) {
            draw_expansion_loop(rack, &pipe, nesting);
        } else if (bent == header.size / 50 - 2) {
            pipe_to_x(&pipe, bent_x(rack, bent) + 0.55);
            pipe_flanges(&pipe);
        }
    }
    pipe_to_x(&pipe, east + (rack->goes_east ? ROAD_WIDTH / 2 : overhang));
    if (!rack->goes_east)
        pipe_to_y(&pipe, -0.02);
    pipe_end(&pipe);
}

static void add_air_cooler(const Rack *rack, double x) {
    Area *area = rack->area;
    Equipment nameplate = {.tag = area_tag(area, 'A'),
                           .type = "Air cooler",
                           .service = "Product cooler",
                           .pressure = 16,
                           .temperature = 200};
    Nozzle nozzles[2];
    air_cooler_add(area, &nameplate, frame_at(x, COOLER_DECK, 0), nozzles);
    for (int i = 0; i < 2; i++) {
        Header header = UPPER_HEADERS[LOOPED_HEADERS + i];
        Pipe pipe = pipe_from(area, nozzles[i], header.fluid);
        pipe_to_y(&pipe, LOOP_TIER + 0.3);
        pipe_to_z(&pipe, header.z);
        pipe_to_y(&pipe, UPPER_TIER + pipe_radius(header.size));
        pipe_end_in_tee(&pipe, vec3(1, 0, 0), header.size);
    }
}

static void add_cooler_walkway(const Rack *rack) {
    Kit *kit = rack->area->kit;
    double from = bent_x(rack, rack->cooler_from) - 0.5;
    double to = bent_x(rack, rack->cooler_to) + 0.5;
    double inner = AIR_COOLER_LENGTH / 2 + 0.1;
    double outer = inner + 0.9;
    double y = COOLER_DECK;
    kit_open(kit, "Air cooler walkway", "{\"type\":\"Platform\"}", IN_PLACE);
    steel_floor(kit, "Floor", vec3(from, y, inner), vec3(to, y, outer));
    for (int bent = rack->cooler_from; bent <= rack->cooler_to; bent++) {
        double x = bent_x(rack, bent);
        steel_beam(kit, "Bracket", vec3(x, y - 0.15, HALF_WIDTH), vec3(x, y - 0.15, outer - 0.02), 0.24);
    }
    steel_handrail(kit, PATH(vec3(from + 0.05, y, inner + 0.05), vec3(from + 0.05, y, outer - 0.05),
                             vec3(to - 0.95, y, outer - 0.05)));
    steel_handrail(kit, PATH(vec3(to - 0.05, y, outer - 0.05), vec3(to - 0.05, y, inner + 0.05)));
    steel_ladder(kit, frame_turned(vec3(to - 0.5, 0, outer + 0.25), M_PI_2), y);
    kit_close(kit);
}

void rack_add(Area *area, bool has_west_neighbour, bool has_east_neighbour) {
    Rack rack = {.area = area, .bays = 2 * area->plots, .west = -area->plots * BAY};
    rack.goes_west = has_west_neighbour;
    rack.goes_east = has_east_neighbour;
    rack.loop_bent = rack.bays - 1;
    rack.cooler_to = rack.bays - 2 - (int)random_below(&area->random, 2);
    rack.cooler_from = MAX(rack.cooler_to - area->plots + 1, 0);
    add_frame(&rack);
    for (size_t i = 0; i < 2 * COUNT_OF(LOWER_HEADERS); i++) {
        Header header = LOWER_HEADERS[i / 2];
        header.z *= i % 2 ? -1 : 1;
        add_header(&rack, header, LOWER_TIER, -1);
    }
    for (int i = 0; i < (int)COUNT_OF(UPPER_HEADERS); i++)
        add_header(&rack, UPPER_HEADERS[i], UPPER_TIER, i < LOOPED_HEADERS ? i : -1);
    for (int i = 2 * rack.cooler_from; i < 2 * rack.cooler_to; i++)
        add_air_cooler(&rack, rack.west + (i + 0.5) * BAY / 2);
    add_cooler_walkway(&rack);
}

void rack_level(Pipe *pipe) {
    pipe_to_y(pipe, STRUTS + pipe_radius(pipe->size));
}

void rack_connect(Pipe *pipe) {
    const double longest_span = 7;
    Header header = LOWER_HEADERS[pipe->fluid];
    rack_level(pipe);
    if (pipe->at.z - HALF_WIDTH > longest_span) {
        pipe_to_z(pipe, HALF_WIDTH + longest_span * 0.6);
        pipe_support(pipe);
    }
    pipe_to_z(pipe, header.z);
    pipe_to_y(pipe, LOWER_TIER + pipe_radius(header.size));
    pipe_end_in_tee(pipe, vec3(1, 0, 0), header.size);
}
