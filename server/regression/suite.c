#include "server/regression/suite.h"

#include <ctype.h>
#include <libgen.h>
#include <string.h>

#include "api/json_parser.h"
#include "render/stage/camera.h"
#include "render/stage/pattern.h"
#include "scene/base/file.h"
#include "scene/base/spelling.h"
#include "scene/base/utf8.h"

enum {
    MAX_STEM = 120
};

typedef struct Reading {
    ViewSuite *suite;
    const char *folder;
    RequestLimits limits;
    Error *error;
} Reading;

static const char *field_in(Reading *reading, const char *parent, const char *name) {
    return arena_printf(&reading->suite->arena, "%s%s%.60s", parent, *parent && *name ? "." : "", name);
}

static bool refuse(Reading *reading, const char *parent, const char *name, const char *fault) {
    const char *field = field_in(reading, parent, name);
    return error_set_field(reading->error, ERROR_INVALID_VALUE, field, "%s %s", *field ? field : "the suite",
                           fault);
}

/* NULL for null too. */
static cJSON *member(const cJSON *object, const char *name) {
    cJSON *item = cJSON_GetObjectItemCaseSensitive(object, name);
    return cJSON_IsNull(item) ? NULL : item;
}

/* `known` ends with NULL. Notes for people may stand anywhere. */
static bool check_members(Reading *reading, const cJSON *object, const char *field,
                          const char *const *known) {
    if (!cJSON_IsObject(object))
        return refuse(
            reading, field, "",
            arena_printf(&reading->suite->arena, "must be an object, such as {\"%s\": ...}", *known));
    for (const cJSON *item = object->child; item; item = item->next) {
        Spelling spelling = {.typed = item->string};
        for (const char *const *name = known; *name; name++)
            spelling_offer(&spelling, *name);
        bool is_note =
            *item->string == '$' || !strcmp(item->string, "comment") || !strcmp(item->string, "description");
        if (!is_note && strcmp(spelling.nearest, item->string) != 0)
            return refuse(reading, field, item->string,
                          arena_printf(&reading->suite->arena, "is an unknown field; the nearest is \"%s\"",
                                       spelling.nearest));
    }
    return true;
}

static bool read_amount(Reading *reading, const cJSON *object, const char *field, const char *name,
                        double most, double *amount) {
    const cJSON *item = member(object, name);
    if (item && !(cJSON_GetNumberValue(item) >= 0 && item->valuedouble <= most))
        return refuse(reading, field, name,
                      arena_printf(&reading->suite->arena, "must be a number from 0 to %.0f", most));
    *amount = item ? item->valuedouble : *amount;
    return true;
}

/* Adds to the patterns that the view has. */
static bool read_ignored(Reading *reading, const cJSON *object, const char *field, SuiteView *view) {
    const cJSON *list = member(object, "ignore");
    size_t count = view->ignored.count;
    const char **patterns =
        ARENA_NEW(&reading->suite->arena, const char *, count + (size_t)cJSON_GetArraySize(list) + 1);
    for (size_t i = 0; i < count; i++)
        patterns[i] = view->ignored.patterns[i];
    bool is_list = cJSON_IsArray(list);
    for (const cJSON *item = is_list ? list->child : list; item; item = is_list ? item->next : NULL) {
        patterns[count] = cJSON_GetStringValue(cJSON_IsObject(item) ? member(item, "name") : item);
        if (!patterns[count++])
            return refuse(reading, field, "ignore", "must list names of parts, such as [\"Clock*\"]");
    }
    view->ignored = (Ignored){patterns, count};
    return true;
}

/* What the suite and each view may both state. */
static bool read_leniency(Reading *reading, const cJSON *object, const char *field, SuiteView *view) {
    static const char *const known[] = {"pixels", "levels", "percent", "ignore", NULL};
    const cJSON *tolerance = member(object, "tolerance");
    const char *inner = field_in(reading, field, "tolerance");
    return read_ignored(reading, object, field, view) &&
           (!tolerance || (check_members(reading, tolerance, inner, known) &&
                           read_amount(reading, tolerance, inner, "levels", 255, &view->tolerance.levels) &&
                           read_amount(reading, tolerance, inner, "pixels", 1e12, &view->tolerance.pixels) &&
                           read_amount(reading, tolerance, inner, "percent", 100, &view->tolerance.percent) &&
                           read_ignored(reading, tolerance, inner, view)));
}

static size_t add_model(Reading *reading, const char *name, UpAxis up) {
    ViewSuite *suite = reading->suite;
    char *path = *name == '/' || strcmp(reading->folder, ".") == 0
                     ? arena_printf(&suite->arena, "%s", name)
                     : arena_printf(&suite->arena, "%s/%s", reading->folder, name);
    char *real = realpath(path, NULL);
    for (char *slash = strchr(path, '\\'); !real && slash; slash = strchr(slash, '\\'))
        *slash = '/'; /* a suite that was written on Windows */
    size_t index = 0;
    for (bool found = false; index < suite->models.count; index++) {
        const SuiteModel *model = &suite->models.items[index];
        char *other = realpath(model->path, NULL);
        found = model->up == up && strcmp(other ? other : model->path, real ? real : path) == 0;
        free(other);
        if (found)
            break;
    }
    free(real);
    if (index == suite->models.count)
        ARRAY_PUSH(suite->models, (SuiteModel){arena_printf(&suite->arena, "%s", name), path, up});
    return index;
}

static bool camera_is_automatic(const CameraRequest *camera) {
    return camera_is_fitted(camera) || (!camera->name && !camera->target);
}

static bool read_request(Reading *reading, const char *field, SuiteView *view) {
    char *text = cJSON_PrintUnformatted(view->request);
    Request request;
    Error *error = reading->error;
    bool ok = request_parse(&(RequestDesc){REQUEST_RENDER, text, strlen(text), .limits = reading->limits},
                            &request, error);
    free(text);
    if (!ok)
        return error_set(error, error->code, "%s.request: %s", field, error->detail);
    const View *parsed = &request.view;
    view->layer_count = parsed->layer_count;
    for (size_t i = 1; i < parsed->layer_count; i++)
        view->models[i] = add_model(reading, parsed->layers[i].scene_id, UP_UNKNOWN);
    view->sheet_columns = parsed->sheet_count ? view_sheet_columns(parsed) : 0;
    view->has_automatic_camera = !parsed->sheet_count && camera_is_automatic(&parsed->camera);
    for (size_t i = 0; i < parsed->sheet_count; i++)
        view->has_automatic_camera |= camera_is_automatic(&parsed->sheet[i]);
    request_free(&request);
    return true;
}

/* A name that some file system would refuse, or that could lead out of the folder, is mended and given a
 * hash. */
static const char *file_stem_of(const char *name, Arena *arena) {
    char *stem = arena_printf(arena, "%.*s", MAX_STEM, name);
    utf8_mask_invalid(stem);
    for (char *at = stem; *at; at++)
        if (iscntrl((unsigned char)*at) || strchr("/\\:*?\"<>|", *at) || (at == stem && strchr(".- ", *at)))
            *at = '_';
    return strcmp(stem, name) == 0 ? stem
                                   : arena_printf(arena, "%s-%08x", stem, XXH32(name, strlen(name), 0));
}

static bool read_name(Reading *reading, const cJSON *json, const char *field, SuiteView *view) {
    view->name = cJSON_GetStringValue(member(json, "name"));
    if (!view->name || !*view->name)
        return refuse(reading, field, "name", "must be a text, which names the view's baseline");
    view->file_stem = file_stem_of(view->name, &reading->suite->arena);
    for (size_t i = 0; i < reading->suite->views.count; i++)
        if (strcasecmp(reading->suite->views.items[i].file_stem, view->file_stem) == 0)
            return refuse(reading, field, "name",
                          arena_printf(&reading->suite->arena,
                                       "\"%.100s\" is that of views[%zu] too; each needs its own", view->name,
                                       i));
    return true;
}

static bool read_view(Reading *reading, cJSON *json, SuiteView view) {
    static const char *const known[] = {"name", "model", "request", "tolerance", "ignore", "up", NULL};
    ViewSuite *suite = reading->suite;
    const char *field = arena_printf(&suite->arena, "views[%zu]", suite->views.count);
    if (!check_members(reading, json, field, known) || !read_name(reading, json, field, &view) ||
        !read_leniency(reading, json, field, &view))
        return false;
    const char *model = cJSON_GetStringValue(member(member(json, "model") ? json : suite->document, "model"));
    if (!model || !*model)
        return refuse(reading, field, "model", "must be the path of a model, from the suite's folder");
    const char *up = member(json, "up") ? cJSON_GetStringValue(member(json, "up")) : "";
    if (!up || (*up && strcasecmp(up, "y") != 0 && strcasecmp(up, "z") != 0))
        return refuse(reading, field, "up", "must be \"y\" or \"z\"");
    view.models[0] = add_model(reading, model, !*up ? UP_UNKNOWN : tolower(*up) == 'y' ? UP_Y : UP_Z);
    view.request =
        member(json, "request") ? member(json, "request") : cJSON_AddObjectToObject(json, "$request");
    if (!read_request(reading, field, &view))
        return false;
    ARRAY_PUSH(suite->views, view);
    return true;
}

/* The parser leaves a long list of integers as raw text without its brackets, which would not print as JSON.
 */
static void restore_lists(cJSON *json) {
    for (cJSON *item = json->child; item; item = item->next)
        restore_lists(item);
    if (!cJSON_IsRaw(json))
        return;
    Buffer text = {0};
    buffer_printf(&text, "[%s]", json->valuestring);
    cJSON *list = cJSON_Parse(text.bytes);
    buffer_free(&text);
    if (!list)
        return;
    cJSON_free(json->valuestring);
    json->valuestring = NULL;
    json->type = cJSON_Array;
    json->child = list->child;
    list->child = NULL;
    cJSON_Delete(list);
}

static bool read_document(Reading *reading, const Buffer *file) {
    static const char *const known[] = {"views", "model", "tolerance", "ignore", "name", NULL};
    RequestLimits roomy = request_limits_resolve(reading->limits);
    roomy.json_depth += 3;
    cJSON *document = json_parse_strict(file->bytes, file->size, NULL, &roomy, reading->error);
    reading->suite->document = document;
    SuiteView defaults = {.tolerance = DEFAULT_TOLERANCE};
    if (!document || !check_members(reading, document, "", known) ||
        !read_leniency(reading, document, "", &defaults))
        return false;
    restore_lists(document);
    const cJSON *views = member(document, "views");
    if (!cJSON_IsArray(views) || !views->child)
        return refuse(reading, "", "views",
                      "must list at least one view, such as {\"name\": \"front\", \"model\": \"plant.glb\"}");
    for (cJSON *item = views->child; item; item = item->next)
        if (!read_view(reading, item, defaults))
            return false;
    return true;
}

bool suite_read(const char *path, RequestLimits limits, ViewSuite *suite, Error *error) {
    *suite = (ViewSuite){.path = path};
    Reading reading = {suite, dirname(arena_printf(&suite->arena, "%s", path)), limits, error};
    suite->baseline_folder = strcmp(reading.folder, ".")
                                 ? arena_printf(&suite->arena, "%s/baselines", reading.folder)
                                 : "baselines";
    Buffer file = {0};
    bool ok = file_read(path, &file, error) && (read_document(&reading, &file) ||
                                                error_set(error, error->code, "%s: %s", path, error->detail));
    buffer_free(&file);
    return ok;
}

void suite_close(ViewSuite *suite) {
    cJSON_Delete(suite->document);
    free(suite->views.items);
    free(suite->models.items);
    arena_free(&suite->arena);
}

/* Returns whether the filter takes any. */
static bool mark_taken(const ViewSuite *suite, const char *filter, bool *taken) {
    bool any = false;
    for (int loosely = 0; loosely < 2 && !any; loosely++)
        for (size_t i = 0; i < suite->views.count; i++) {
            const char *name = suite->views.items[i].name;
            if (loosely
                    ? strcasestr(name, filter) || pattern_matches(filter, strlen(filter), name, CASE_IGNORED)
                    : strcmp(name, filter) == 0)
                any = taken[i] = true;
        }
    return any;
}

bool suite_filter(ViewSuite *suite, const char *const *filters, size_t count, Error *error) {
    bool *taken = ARENA_NEW(&suite->arena, bool, suite->views.count);
    for (size_t i = 0; i < count; i++) {
        if (mark_taken(suite, filters[i], taken))
            continue;
        Spelling spelling = {.typed = filters[i]};
        for (size_t j = 0; j < suite->views.count; j++)
            spelling_offer(&spelling, suite->views.items[j].name);
        return error_set(error, ERROR_NO_MATCH,
                         "--filter \"%s\" takes no view of %s; the nearest name is \"%s\"", filters[i],
                         suite->path, spelling.nearest);
    }
    size_t kept = 0;
    for (size_t i = 0; i < suite->views.count; i++)
        if (count == 0 || taken[i])
            suite->views.items[kept++] = suite->views.items[i];
    suite->views.count = kept;
    return true;
}
