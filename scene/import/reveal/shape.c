#include "scene/import/reveal/shape.h"

#include <stddef.h>

/* A polygon strays at most this far from its circle, within the bounds on its sides. */
static const double tolerance_metres = 0.001;

enum {
    FEWEST_SIDES = 16,
    MOST_SIDES = 128,
    SIDES_STEP = 8,
    MEASURE_BITS = 17 /* that are kept, so that shapes that differ only by rounding share a template */
};

struct Shape {
    double tolerance; /* in the model's units */
    double matrix[16];
    Vec3 center, center_a, center_b, normal, x_axis, plane_a, plane_b, corners[4];
    double radius, radius_a, radius_b, tube_radius, vertical_radius, height, thickness, angle, arc;
};

struct ShapeField {
    const char *name;
    size_t offset;
    uint32_t components;
};

static float rounded(double measure) {
    int exponent = 0;
    double fraction = frexp(fabs(measure) < 1e-7 ? 0 : measure, &exponent);
    return (float)ldexp(round(ldexp(fraction, MEASURE_BITS)), exponent - MEASURE_BITS);
}

static uint32_t steps_for(const Shape *shape, double radius, double arc) {
    double needed = M_PI / acos(fmax(1 - shape->tolerance / fabs(radius), 0));
    double sides = fmin(fmax(SIDES_STEP * ceil(needed / SIDES_STEP), FEWEST_SIDES), MOST_SIDES);
    return (uint32_t)fmin(fmax(ceil(sides * fabs(arc) / (2 * M_PI) - 1e-3), 1), MOST_SIDES);
}

static Template round_template(const Shape *shape, TemplateKind kind, double radius, double arc) {
    float turn = fabs(arc) > 2 * M_PI - 1e-4 ? FULL_TURN : rounded(arc);
    return (Template){.kind = kind, .steps = steps_for(shape, radius, turn), .rows = 1, .arc = turn};
}

/* Where a full turn about `axis` starts. It depends on nothing else, so that walls and their caps have the
 * same corners and meet without gaps. */
static Vec3 start_of_turn(Vec3 axis) {
    Vec3 size = vec3_abs(axis);
    Vec3 guide = size.x < 0.61 ? vec3(1, 0, 0) : size.y < 0.61 ? vec3(0, 1, 0) : vec3(0, 0, 1);
    return vec3_normalize(vec3_add_scaled(guide, axis, -vec3_dot(guide, axis)));
}

/* Takes the unit circle to one of `radius` about the unit vector `axis`, starting towards `start`. */
static Affine round_map(Vec3 origin, Vec3 axis, Vec3 start, double radius, Vec3 rise) {
    return (Affine){{vec3_scale(start, radius), vec3_scale(vec3_cross(axis, start), radius), rise}, origin};
}

static Affine turned(const Affine *map, double angle) {
    Affine turn = affine_rotation(vec3(0, 0, 1), angle);
    return affine_multiply(map, &turn);
}

/* The matrix of a flat shape, whose third column writers leave at anything, even zero. */
static Affine flat_map(const Shape *shape, double scale) {
    Affine map = affine_from_matrix(shape->matrix);
    map.axis[0] = vec3_scale(map.axis[0], scale);
    map.axis[1] = vec3_scale(map.axis[1], scale);
    Vec3 normal = vec3_cross(map.axis[0], map.axis[1]);
    map.axis[2] = vec3_scale(vec3_normalize(normal), sqrt(vec3_length(normal)));
    return map;
}

static bool fit_box(const Shape *shape, Template *template, Affine *map) {
    *template = (Template){.kind = TEMPLATE_BOX};
    *map = affine_from_matrix(shape->matrix);
    return true;
}

static bool fit_nut(const Shape *shape, Template *template, Affine *map) {
    *template = (Template){.kind = TEMPLATE_NUT};
    *map = affine_from_matrix(shape->matrix);
    return true;
}

static bool fit_quad(const Shape *shape, Template *template, Affine *map) {
    *template = (Template){.kind = TEMPLATE_QUAD, .measures = {1, 0, 0, 0, 1, 0, 1, 1, 0}};
    *map = flat_map(shape, 1);
    map->origin = affine_point(map, vec3(-0.5, -0.5, 0));
    return true;
}

static bool fit_trapezium(const Shape *shape, Template *template, Affine *map) {
    *template = (Template){.kind = TEMPLATE_QUAD};
    for (int i = 0; i < 9; i++)
        template->measures[i] = (float)vec3_sub(shape->corners[1 + i / 3], shape->corners[0]).at[i % 3];
    *map = affine_translation(shape->corners[0]);
    return true;
}

static bool fit_ring(const Shape *shape, Template *template, Affine *map) {
    *map = flat_map(shape, 0.5);
    double radii[] = {vec3_length(map->axis[0]), vec3_length(map->axis[1])};
    double area_radius = vec3_length(map->axis[2]);
    bool circular = fmax(radii[0], radii[1]) < area_radius * (1 + 1e-5);
    *template = round_template(shape, TEMPLATE_RING, fmax(radii[0], radii[1]), shape->arc);
    template->measures[0] = rounded(fmin(fmax(1 - shape->thickness, 0), 1));
    Vec3 axis = vec3_normalize(map->axis[2]);
    if (template->arc != FULL_TURN)
        *map = turned(map, shape->angle);
    else if (circular)
        *map = round_map(map->origin, axis, start_of_turn(axis), radii[0], map->axis[2]);
    return true;
}

static bool fit_circle(const Shape *shape, Template *template, Affine *map) {
    Shape ring = *shape;
    ring.thickness = 1;
    return fit_ring(&ring, template, map);
}

static bool fit_torus(const Shape *shape, Template *template, Affine *map) {
    *map = affine_from_matrix(shape->matrix);
    double stretch =
        fmax(vec3_length(map->axis[0]), fmax(vec3_length(map->axis[1]), vec3_length(map->axis[2])));
    double reach = fabs(shape->radius) + fabs(shape->tube_radius);
    *template = round_template(shape, TEMPLATE_TORUS, reach * stretch, shape->arc);
    template->rows = steps_for(shape, shape->tube_radius * stretch, 2 * M_PI);
    template->measures[0] = rounded(shape->radius / reach);
    template->measures[1] = rounded(shape->tube_radius / reach);
    for (int i = 0; i < 3; i++)
        map->axis[i] = vec3_scale(map->axis[i], reach);
    return reach > 0;
}

/* The map for a wall from B to A whose ends lie at right angles to `axis`. */
static Affine wall_map(const Shape *shape, Vec3 axis, double radius, bool full_turn) {
    Vec3 start = full_turn ? start_of_turn(axis) : vec3_normalize(shape->x_axis);
    Affine map = round_map(shape->center_b, axis, start, radius, vec3_sub(shape->center_a, shape->center_b));
    return full_turn ? map : turned(&map, shape->angle);
}

static bool fit_cone_about(const Shape *shape, Vec3 axis, Template *template, Affine *map) {
    double radius = fmax(fabs(shape->radius_a), fabs(shape->radius_b));
    *template = round_template(shape, TEMPLATE_CONE, radius, shape->arc);
    template->measures[0] = rounded(shape->radius_b / radius);
    template->measures[1] = rounded(shape->radius_a / radius);
    *map = wall_map(shape, vec3_normalize(axis), radius, template->arc == FULL_TURN);
    return radius > 0 && vec3_length(axis) > 0;
}

static bool fit_cone(const Shape *shape, Template *template, Affine *map) {
    return fit_cone_about(shape, vec3_sub(shape->center_a, shape->center_b), template, map);
}

static bool fit_eccentric_cone(const Shape *shape, Template *template, Affine *map) {
    return fit_cone_about(shape, shape->normal, template, map);
}

static bool fit_general_cylinder(const Shape *shape, Template *template, Affine *map) {
    Shape straight = *shape;
    straight.radius_a = straight.radius_b = shape->radius;
    if (!fit_cone(&straight, template, map))
        return false;
    /* The cuts' normals are given in a frame that starts at the shape's own x axis. */
    double height = vec3_length(map->axis[2]);
    Affine frame = round_map(shape->center_b, vec3_normalize(map->axis[2]), vec3_normalize(shape->x_axis), 1,
                             map->axis[2]);
    const Vec3 cuts[] = {shape->plane_b, shape->plane_a};
    Template cut = {.kind = TEMPLATE_CYLINDER, .steps = template->steps, .rows = 1, .arc = template->arc};
    bool slanted = false;
    for (int i = 0; i < 4; i++) {
        Vec3 normal = cuts[i / 2];
        Vec3 lean = affine_vector(&frame, vec3(normal.x, normal.y, 0));
        cut.measures[i] = rounded(vec3_dot(lean, map->axis[i % 2]) / fabs(normal.z) / height);
        slanted |= cut.measures[i] != 0;
    }
    if (slanted)
        *template = cut;
    return true;
}

static bool fit_ellipsoid(const Shape *shape, Template *template, Affine *map) {
    double radius = fmax(fabs(shape->radius), fabs(shape->vertical_radius));
    double lowest = asin(fmin(fmax(1 - shape->height / shape->vertical_radius, -1), 1));
    *template = round_template(shape, TEMPLATE_SPHERE, shape->radius, 2 * M_PI);
    template->rows = steps_for(shape, radius, M_PI / 2 - lowest);
    template->measures[0] = rounded(lowest);
    Vec3 axis = vec3_normalize(shape->normal);
    *map = round_map(shape->center, axis, start_of_turn(axis), shape->radius,
                     vec3_scale(axis, shape->vertical_radius));
    return vec3_length(axis) > 0;
}

#define FIELD(name, member, components) (&(const ShapeField){name, offsetof(Shape, member), components})
#define MATRIX FIELD("_instanceMatrix", matrix, 16)
#define CENTERS FIELD("_centerA", center_a, 3), FIELD("_centerB", center_b, 3)
#define RADII FIELD("_radiusA", radius_a, 1), FIELD("_radiusB", radius_b, 1)
#define ARC FIELD("_angle", angle, 1), FIELD("_arcAngle", arc, 1)
#define X_AXIS FIELD("_localXAxis", x_axis, 3)
#define NORMAL FIELD("_normal", normal, 3)

static const ShapeType types[] = {
    {"InstanceMesh", {MATRIX}, NULL},
    {"BoxCollection", {MATRIX}, fit_box},
    {"NutCollection", {MATRIX}, fit_nut},
    {"QuadCollection", {MATRIX}, fit_quad},
    {"CircleCollection", {MATRIX}, fit_circle},
    {"GeneralRingCollection", {MATRIX, ARC, FIELD("_thickness", thickness, 1)}, fit_ring},
    {"TorusSegmentCollection",
     {MATRIX, FIELD("_arcAngle", arc, 1), FIELD("_radius", radius, 1), FIELD("_tubeRadius", tube_radius, 1)},
     fit_torus},
    {"ConeCollection", {CENTERS, RADII, ARC, X_AXIS}, fit_cone},
    {"EccentricConeCollection", {CENTERS, RADII, NORMAL}, fit_eccentric_cone},
    {"GeneralCylinderCollection",
     {CENTERS, ARC, X_AXIS, FIELD("_radius", radius, 1), FIELD("_planeA", plane_a, 3),
      FIELD("_planeB", plane_b, 3)},
     fit_general_cylinder},
    {"EllipsoidSegmentCollection",
     {NORMAL, FIELD("_center", center, 3), FIELD("_horizontalRadius", radius, 1),
      FIELD("_verticalRadius", vertical_radius, 1), FIELD("_height", height, 1)},
     fit_ellipsoid},
    {"TrapeziumCollection",
     {FIELD("_vertex1", corners[0], 3), FIELD("_vertex2", corners[1], 3), FIELD("_vertex3", corners[2], 3),
      FIELD("_vertex4", corners[3], 3)},
     fit_trapezium}};

const ShapeType *shape_type_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strcmp(name, types[i].name) == 0)
            return &types[i];
    return NULL;
}

bool shape_find_fields(const ShapeType *type, Gltf *gltf, const cJSON *attributes, uint32_t count,
                       const Accessor *fields[SHAPE_MAX_FIELDS]) {
    for (size_t i = 0; i < SHAPE_MAX_FIELDS && type->fields[i]; i++) {
        const ShapeField *field = type->fields[i];
        if (!gltf_find_accessor(gltf, attributes, field->name, count, field->components, &fields[i]))
            return false;
        if (!fields[i])
            return READER_FAIL(gltf->reader, "its %s lacks %s", type->name, field->name);
    }
    return true;
}

static bool is_finite(const Template *template, const Affine *map) {
    double sum = template->arc + vec3_length(map->origin);
    for (size_t i = 0; i < COUNT_OF(template->measures); i++)
        sum += template->measures[i];
    return isfinite(sum + affine_determinant(map));
}

bool shape_fit(const ShapeType *type, const Accessor *const fields[SHAPE_MAX_FIELDS], uint32_t index,
               double metres_per_unit, Template *template, Affine *map) {
    Shape shape = {.tolerance = tolerance_metres / metres_per_unit, .arc = 2 * M_PI};
    for (size_t i = 0; i < SHAPE_MAX_FIELDS && type->fields[i]; i++)
        accessor_read(fields[i], index, (double *)((char *)&shape + type->fields[i]->offset),
                      type->fields[i]->components);
    *template = (Template){0};
    *map = affine_from_matrix(shape.matrix);
    return (!type->fit || type->fit(&shape, template, map)) && is_finite(template, map);
}
