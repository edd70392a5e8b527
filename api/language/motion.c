#include "api/language/motion.h"

#define NUMBERS(how_many, what)                                                                              \
    { read_numbers, .expects = (what), .min = -MAX_COORDINATE, .max = MAX_COORDINATE, .count = (how_many) }

typedef struct AxisAngle {
    Vec3 axis;
    double degrees;
} AxisAngle;

static const Field axis_angle_fields[] = {
    {"axis", &direction_type, offsetof(AxisAngle, axis), .required = true},
    {"angle", NUMBER(-1e6, 1e6), offsetof(AxisAngle, degrees), .required = true},
    {0},
};

static bool read_quaternion(Reader *reader, const Value *value, Affine *rotation) {
    static const Type quaternion_type = NUMBERS(4, "a quaternion");
    double q[4];
    if (!value_read(reader, value, &quaternion_type, q))
        return false;
    double length = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    if (fabs(length - 1) > 0.05)
        return value_fail(reader, value,
                          "has four numbers, so it must be a unit quaternion, [x, y, z, w]; for an axis and "
                          "an angle write {\"axis\": [0, 1, 0], \"angle\": 90}");
    for (int i = 0; i < 4; i++)
        q[i] /= length;
    *rotation = affine_from_parts(vec3(0, 0, 0), q, vec3(1, 1, 1));
    return true;
}

/* About the model's x axis, then its y, then its z. */
static Affine rotation_from_degrees(Vec3 degrees) {
    Affine axes = affine_identity(), rotation = axes;
    for (int axis = 0; axis < 3; axis++) {
        Affine turn = affine_rotation(axes.axis[axis], degrees.at[axis] * RADIANS_PER_DEGREE);
        rotation = affine_multiply(&turn, &rotation);
    }
    return rotation;
}

static bool read_rotation(Reader *reader, const Value *value, const Type *type, void *target) {
    Affine *rotation = target;
    if (cJSON_IsObject(value->json)) {
        AxisAngle turn = {0};
        if (!read_object(reader, value, type, &turn))
            return false;
        *rotation = affine_rotation(vec3_normalize(turn.axis), turn.degrees * RADIANS_PER_DEGREE);
        return true;
    }
    int count = cJSON_GetArraySize(value->json);
    if (count == 4)
        return read_quaternion(reader, value, rotation);
    Vec3 degrees = {0};
    if (count != 3)
        return value_expected(reader, value, type->expects);
    if (!value_read(reader, value, &vector_type, &degrees))
        return false;
    *rotation = rotation_from_degrees(degrees);
    return true;
}

static const Type rotation_type = {
    read_rotation, sizeof(Affine), .fields = axis_angle_fields,
    .expects = "degrees about [x, y, z], {\"axis\": [x, y, z], \"angle\": degrees}, or a quaternion"};

static bool read_scale(Reader *reader, const Value *value, const Type *type, void *target) {
    Vec3 *scale = target;
    if (cJSON_IsNumber(value->json))
        *scale = vec3(value->json->valuedouble, value->json->valuedouble, value->json->valuedouble);
    else if (!value_read(reader, value, &vector_type, scale))
        return false;
    for (int axis = 0; axis < 3; axis++)
        if (!(fabs(scale->at[axis]) >= type->min && fabs(scale->at[axis]) <= type->max))
            return value_fail(reader, value, "must be from %g to %g in size on each axis", type->min,
                              type->max);
    return true;
}

static const Type scale_type = {read_scale, sizeof(Vec3), .min = 1e-6, .max = 1e6};

static bool read_matrix(Reader *reader, const Value *value, const Type *type, void *target) {
    static const Type numbers_type = NUMBERS(16, "16 numbers, column by column");
    (void)type;
    double m[16];
    if (!value_read(reader, value, &numbers_type, m))
        return false;
    if (fabs(m[3]) + fabs(m[7]) + fabs(m[11]) + fabs(m[15] - 1) > 1e-6)
        return value_fail(reader, value,
                          "must have 0, 0, 0, 1 as its last row; list it column by column, as glTF does, so "
                          "that the translation is in items 12 to 14");
    Affine inverse;
    *(Affine *)target = affine_from_matrix(m);
    return affine_invert(target, &inverse) ||
           value_fail(reader, value, "flattens what it moves; give a matrix that can be inverted");
}

static const Type matrix_type = {read_matrix, .size = sizeof(Affine)};

typedef struct MotionForm {
    Vec3 translation;
    const Affine *rotation, *matrix;
    const Vec3 *scale, *pivot;
} MotionForm;

static bool finish_motion(Reader *reader, const Value *value, void *read, void *target) {
    (void)reader, (void)value;
    const MotionForm *form = read;
    Affine map = form->matrix ? *form->matrix : form->rotation ? *form->rotation : affine_identity();
    for (int axis = 0; axis < 3 && form->scale; axis++)
        map.axis[axis] = vec3_scale(map.axis[axis], form->scale->at[axis]);
    if (form->pivot)
        map.origin = vec3_add(map.origin, vec3_sub(*form->pivot, affine_vector(&map, *form->pivot)));
    map.origin = vec3_add(map.origin, form->translation);
    *(Motion *)target = (Motion){map, .about_center = !form->pivot && (form->rotation || form->scale)};
    return true;
}

static const Field motion_fields[] = {
    {"translate", &vector_type, offsetof(MotionForm, translation), .rival = 1},
    {"rotate", &rotation_type, offsetof(MotionForm, rotation), .boxed = true, .rival = 1},
    {"scale", &scale_type, offsetof(MotionForm, scale), .boxed = true, .rival = 1},
    {"matrix", &matrix_type, offsetof(MotionForm, matrix), .boxed = true, .rival = 2, .is_short = true},
    {"pivot", &vector_type, offsetof(MotionForm, pivot), .boxed = true},
    {0},
};

const Type motion_type = {OBJECT_TYPE(Motion, motion_fields), FORM(MotionForm, finish_motion),
                          .hint = "JSON"};
