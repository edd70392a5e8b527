#include "api/language/camera.h"

#include <inttypes.h>

#include "api/language/selection.h"
#include "scene/base/memory.h"

enum {
    GIVEN_FIT = 1,
    GIVEN_VIEW = 2,
    DEFAULT_TURNTABLE = 8
};

/* The ways to place a camera, which exclude each other. */
enum {
    BY_POSITION = 1,
    BY_DIRECTION,
    BY_NAME
};

/* The eyes lie this share of the distance to the target apart. */
#define DEFAULT_EYE_SEPARATION (1.0 / 30)

static bool read_fit(Reader *reader, const Value *value, const Type *type, void *target) {
    CameraRequest *camera = target;
    const char *text = cJSON_GetStringValue(value->json);
    const Word *word = text ? word_find(type->words, text) : NULL;
    if (word) {
        camera->fit = (Fit)word->value;
        return true;
    }
    Type selection = selection_type;
    selection.expects = type->expects;
    camera->fit = FIT_SELECTION;
    return value_read(reader, value, &selection, &camera->fit_selection);
}

static const Type fit_type = {
    read_fit,
    .expects = "\"scene\", \"highlight\", or a selection such as \"40-80\" or {\"name\": \"P-101*\"}",
    .hint = "scene|highlight|SELECTION",
    .text_form = TEXT_SELECTION,
    .words = (const Word[]){{"scene", FIT_SCENE}, {"highlight", FIT_HIGHLIGHT}, {0}},
    .item = &selector_type,
};

#define AT(member) offsetof(CameraForm, camera.member)

static const Field camera_fields[] = {
    {"fit", &fit_type, offsetof(CameraForm, camera), .bit = GIVEN_FIT, .help = "what the camera frames"},
    {"view",
     WORD({"iso", DIRECTION_ISO}, {"isometric", DIRECTION_ISO}, {"front", DIRECTION_FRONT},
          {"back", DIRECTION_BACK}, {"left", DIRECTION_LEFT}, {"right", DIRECTION_RIGHT},
          {"side", DIRECTION_RIGHT}, {"top", DIRECTION_TOP}, {"bottom", DIRECTION_BOTTOM},
          {"best", DIRECTION_BEST}),
     AT(direction), .bit = GIVEN_VIEW, .rival = BY_DIRECTION, .is_short = true,
     .help = "the side that it looks from; best shows the most of the fitted parts"},
    {"azimuth", NUMBER(-1e6, 1e6), AT(azimuth), .boxed = true, .rival = BY_DIRECTION,
     .help = "degrees round the up axis: 0 is the front, 90 the right"},
    {"elevation", NUMBER(-90, 90), AT(elevation), .boxed = true, .rival = BY_DIRECTION,
     .help = "degrees above the horizon"},
    {"zoom", NUMBER(1e-3, 1e6), AT(zoom), .help = "2 shows things twice as large"},
    {"padding", NUMBER(0, 0.49), AT(padding), .boxed = true,
     .help = "the share of the picture left free on each side"},
    {"position", &vector_type, AT(position), .boxed = true, .rival = BY_POSITION,
     .help = "where the camera is"},
    {"target", &vector_type, AT(target), .boxed = true, .help = "the point that it looks at"},
    {"up", &direction_type, AT(up), .boxed = true, .help = "the direction that is up in the picture"},
    {"fov", NUMBER(MIN_FOV, MAX_FOV), AT(fov), .help = "the vertical field of view, in degrees"},
    {"projection",
     WORD({"perspective", PROJECTION_PERSPECTIVE}, {"orthographic", PROJECTION_ORTHOGRAPHIC},
          {"ortho", PROJECTION_ORTHOGRAPHIC}),
     AT(projection), .help = "the kind of camera"},
    {"viewHeight", NUMBER(1e-12, MAX_COORDINATE), AT(view_height),
     .help = "the height that an orthographic camera sees, in the model's units"},
    {"name", &text_type, AT(name), .rival = BY_NAME, .help = "a camera from the file, by name or number"},
    {"eyeShift", NUMBER(-1, 1), .offset = AT(eye_shift)},
    {"minAspect", NUMBER(1e-3, 1e3), .offset = AT(min_aspect)},
    {0},
};

static bool finish_camera(Reader *reader, const Value *value, void *form, void *target) {
    (void)form;
    ((CameraForm *)target)->camera.field = value_path(reader->arena, value);
    return true;
}

/* `view=top` on a URL with a placed camera asks for a fitted one, so the whole placement goes. */
static void drop_placement(cJSON *camera, const cJSON *overrides) {
    static const char *const fitting[] = {"fit", "view", "azimuth", "elevation"};
    static const char *const placement[] = {"position", "name", "target", "up", "viewHeight"};
    bool is_refitted = false;
    for (size_t i = 0; i < COUNT_OF(fitting); i++)
        is_refitted |= cJSON_HasObjectItem(overrides, fitting[i]);
    if (!is_refitted || !(cJSON_HasObjectItem(camera, "position") || cJSON_HasObjectItem(camera, "name")))
        return;
    for (size_t i = 0; i < COUNT_OF(placement); i++)
        cJSON_DeleteItemFromObjectCaseSensitive(camera, placement[i]);
}

const Type camera_type = {OBJECT_TYPE(CameraForm, camera_fields), .finish = finish_camera,
                          .make_way = drop_placement, .hint = "JSON"};

/* A camera, or with one of the last three members, several. */
typedef struct SheetEntry {
    CameraForm own;
    int turntable;
    double stereo;
    bool standard;
} SheetEntry;

static bool read_stereo(Reader *reader, const Value *value, const Type *type, void *target) {
    if (!cJSON_IsBool(value->json))
        return read_number(reader, value, type, target);
    *(double *)target = cJSON_IsTrue(value->json) ? DEFAULT_EYE_SEPARATION : 0;
    return true;
}

static const Field entry_fields[] = {
    {"turntable", INTEGER(1, 3600), .offset = offsetof(SheetEntry, turntable)},
    {"stereo", &(const Type){read_stereo, .min = 1e-6, .max = 1}, .offset = offsetof(SheetEntry, stereo)},
    {0},
};

enum {
    PRESET_STANDARD,
    PRESET_TURNTABLE,
    PRESET_STEREO
};

static bool read_entry(Reader *reader, const Value *value, const Type *type, void *target) {
    SheetEntry *entry = target;
    if (cJSON_IsObject(value->json))
        return read_object(reader, value, type, entry);
    const Word *directions = type_short_field(type)->type->words;
    const char *text = cJSON_IsString(value->json) ? value->json->valuestring : "";
    if (word_find(directions, text))
        return read_object(reader, value, type, entry);
    const Word *preset = word_find(type->words, text);
    if (!preset)
        return value_expected(reader, value,
                              arena_printf(reader->arena, "a camera object, or one of %s, %s",
                                           words_join(reader->arena, type->words, ", "),
                                           words_join(reader->arena, directions, ", ")));
    entry->standard = preset->value == PRESET_STANDARD;
    entry->turntable = preset->value == PRESET_TURNTABLE ? DEFAULT_TURNTABLE : 0;
    entry->stereo = preset->value == PRESET_STEREO ? DEFAULT_EYE_SEPARATION : 0;
    return true;
}

static const Type entry_type = {
    read_entry,
    sizeof(SheetEntry),
    .fields = entry_fields,
    .base = &camera_type,
    .finish = finish_camera,
    .words =
        (const Word[]){
            {"standard", PRESET_STANDARD}, {"turntable", PRESET_TURNTABLE}, {"stereo", PRESET_STEREO}, {0}},
};

const Type sheet_type = {read_list, sizeof(List), .hint = "standard|turntable|stereo|VIEW,...",
                         .text_form = TEXT_LIST, .item = &entry_type};

static void look_from(CameraRequest *camera, Direction direction) {
    camera->target = camera->position ? NULL : camera->target;
    camera->position = camera->up = NULL;
    camera->azimuth = camera->elevation = NULL;
    camera->name = NULL;
    camera->direction = direction;
}

#define INHERIT(member) (camera.member = camera.member ? camera.member : base->member)

bool camera_is_placed(const CameraForm *form) {
    const CameraRequest *camera = &form->camera;
    return form->given || camera->position || camera->name || camera->azimuth || camera->elevation;
}

CameraRequest camera_inherit(const CameraForm *own, const CameraRequest *base) {
    CameraRequest camera = own->camera;
    INHERIT(field);
    INHERIT(fov);
    INHERIT(projection);
    INHERIT(min_aspect);
    INHERIT(eye_shift);
    if (camera.projection != PROJECTION_PERSPECTIVE)
        INHERIT(view_height);
    if (camera.name)
        return camera;
    INHERIT(zoom);
    INHERIT(padding);
    if (!(own->given & GIVEN_FIT)) {
        camera.fit = base->fit;
        camera.fit_selection = base->fit_selection;
        if (camera.position || !base->position || !camera_is_placed(own))
            INHERIT(target);
    }
    if (camera.position)
        INHERIT(up);
    if (camera.position || own->given & GIVEN_VIEW)
        return camera;
    if (!camera.azimuth && !camera.elevation) {
        INHERIT(position);
        INHERIT(name);
        INHERIT(up);
    }
    INHERIT(direction);
    INHERIT(azimuth);
    INHERIT(elevation);
    return camera;
}

static const Direction standard_views[] = {DIRECTION_FRONT, DIRECTION_TOP, DIRECTION_RIGHT, DIRECTION_ISO};

static size_t entry_stations(const SheetEntry *entry) {
    return entry->standard ? COUNT_OF(standard_views) : (size_t)MAX(entry->turntable, 1);
}

static size_t entry_eyes(const SheetEntry *entry) {
    return entry->stereo > 0 ? 2 : 1;
}

static CameraRequest entry_camera(Arena *arena, const SheetEntry *entry, const CameraRequest *base,
                                  size_t number) {
    CameraRequest camera = camera_inherit(&entry->own, base);
    size_t station = number / entry_eyes(entry);
    if (entry->standard)
        look_from(&camera, standard_views[station]);
    if (entry->turntable) {
        double azimuth = (camera.azimuth ? *camera.azimuth : 0) + 360.0 * (double)station / entry->turntable;
        const double *elevation = camera.elevation;
        look_from(&camera, camera.direction);
        camera.azimuth = arena_copy(arena, &azimuth, sizeof azimuth);
        camera.elevation = elevation;
        camera.steady = true;
    }
    camera.eye_shift += entry->stereo * (number % 2 ? 0.5 : -0.5);
    return camera;
}

bool sheet_expand(Reader *reader, const Value *value, List entries, View *view) {
    const SheetEntry *items = entries.items;
    size_t count = 0;
    for (size_t i = 0; i < entries.count; i++)
        count += entry_stations(&items[i]) * entry_eyes(&items[i]);
    if (count == 0)
        return value_fail(reader, value, "is empty; list at least one camera, or leave it out");
    if (count > reader->limits.views)
        return error_set_field(reader->error, ERROR_LIMIT_EXCEEDED, value->name,
                               "%zu views are over the limit of %" PRIu64 " (--max-views)", count,
                               reader->limits.views);
    CameraRequest *sheet = ARENA_NEW(reader->arena, CameraRequest, count);
    view->sheet = sheet;
    for (const SheetEntry *entry = items; entry < items + entries.count; entry++)
        for (size_t i = 0; i < entry_stations(entry) * entry_eyes(entry); i++)
            sheet[view->sheet_count++] = entry_camera(reader->arena, entry, &view->camera, i);
    if (count <= 3 && !view->sheet_columns)
        view->sheet_columns = (int)count;
    return true;
}
