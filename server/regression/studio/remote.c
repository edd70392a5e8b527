#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "server/cli/model.h"
#include "server/regression/studio/bundle.h"
#include "server/regression/studio/fetch.h"
#include "server/regression/studio/studio.h"

typedef struct RemoteModel {
    const char *id; /* once the server has it */
    bool uploaded;
    Error error; /* of the one attempt */
} RemoteModel;

typedef struct RemoteStudio {
    Studio studio;
    const StudioDesc *desc;
    const char *base; /* the server's URL, without a slash at its end */
    RemoteModel *models;
    Arena arena;
} RemoteStudio;

static const char *url_escape(RemoteStudio *remote, const char *text) {
    char *escaped = ARENA_NEW(&remote->arena, char, 3 * strlen(text) + 1);
    for (char *out = escaped; *text; text++)
        out += snprintf(out, 4, isalnum((unsigned char)*text) || strchr("-_.", *text) ? "%c" : "%%%02X",
                        (unsigned char)*text);
    return escaped;
}

static bool explain_refusal(const Fetched *answer, Error *error) {
    cJSON *problem = cJSON_ParseWithLength(answer->body.bytes, answer->body.size);
    const char *detail = cJSON_GetStringValue(cJSON_GetObjectItem(problem, "detail"));
    bool is_denial = answer->status == 401 || answer->status == 403 || answer->status == 405;
    error_set(error,
              is_denial               ? ERROR_FORBIDDEN
              : answer->status == 404 ? ERROR_NOT_FOUND
                                      : ERROR_INVALID_VALUE,
              "the server answered %d: %s%s", answer->status,
              detail ? detail : "is --server the address of partshot?",
              answer->status == 401 ? " (give it with --token or PARTSHOT_TOKEN)" : "");
    cJSON_Delete(problem);
    return false;
}

/* `call.url` follows the server's. `body` receives a successful answer, and may be NULL. */
static bool ask(RemoteStudio *remote, FetchDesc call, Buffer *body, Error *error) {
    call.url = arena_printf(&remote->arena, "%s%s", remote->base, call.url);
    call.token = remote->desc->token;
    Fetched answer;
    if (!fetch(&call, &answer, error))
        return false;
    bool ok = answer.status / 100 == 2 || explain_refusal(&answer, error);
    if (ok && body)
        *body = answer.body;
    else
        buffer_free(&answer.body);
    return ok;
}

static const char *scene_url(RemoteStudio *remote, const char *id, const char *rest) {
    return arena_printf(&remote->arena, "/v1/scenes/%s%s", url_escape(remote, id), rest);
}

static void pass_on_warnings(const char *path, const Buffer *answer) {
    cJSON *scene = cJSON_ParseWithLength(answer->bytes, answer->size);
    const cJSON *warning = NULL;
    cJSON_ArrayForEach(warning, cJSON_GetObjectItem(scene, "warnings")) {
        if (cJSON_IsString(warning))
            fprintf(stderr, "partshot: warning: %s: %s\n", path, warning->valuestring);
    }
    cJSON_Delete(scene);
}

/* The id is random, so that runs which share a server cannot disturb each other or its own scenes. */
static bool upload(RemoteStudio *remote, const SuiteModel *model, RemoteModel *held) {
    uint64_t random = 0;
    if (getrandom(&random, sizeof random, 0) != sizeof random)
        return error_set_errno(&held->error, "make an id for", model->path);
    const char *id = arena_printf(&remote->arena, "check-%016" PRIx64, random);
    const char *up = model->up == UP_UNKNOWN ? "" : model->up == UP_Y ? "&up=y" : "&up=z";
    const char *query =
        arena_printf(&remote->arena, "?filename=%s%s", url_escape(remote, basename(model->path)), up);
    const char *file = arena_printf(&remote->arena, "%s%s", *model->path == '/' ? "" : "./", model->path);
    Buffer zip = {0};
    Buffer answer = {0};
    held->uploaded =
        bundle_model(model->path, &zip, &held->error) &&
        ask(remote, (FetchDesc){"PUT", scene_url(remote, id, query), .body = zip.size ? &zip : NULL, file},
            &answer, &held->error);
    held->id = held->uploaded ? id : NULL;
    pass_on_warnings(model->path, &answer);
    buffer_free(&answer);
    buffer_free(&zip);
    return held->uploaded;
}

static void provide(RemoteStudio *remote, const SuiteModel *model, RemoteModel *held) {
    bool is_file = access(model->path, F_OK) == 0;
    if (is_file && (upload(remote, model, held) || held->error.code != ERROR_FORBIDDEN))
        return;
    const char *stem = model_id(model->path, &remote->arena);
    Error absence = {0};
    if (ask(remote, (FetchDesc){.method = "GET", scene_url(remote, stem, "")}, NULL, &absence))
        held->id = stem;
    if (held->id && is_file)
        fprintf(stderr,
                "partshot: warning: the server takes no upload of %s, so its own scene \"%s\" is checked\n",
                model->path, stem);
    if (!held->id && !is_file)
        error_set(&held->error, absence.code, "there is no file %s, and for the scene \"%s\" %s", model->path,
                  stem, absence.detail);
}

static const char *find_scene(RemoteStudio *remote, size_t index, Error *error) {
    RemoteModel *held = &remote->models[index];
    if (!held->id && held->error.code == ERROR_NONE)
        provide(remote, &remote->desc->suite->models.items[index], held);
    if (!held->id)
        *error = held->error;
    return held->id;
}

/* `layers` may be one layer or a list of them, and a layer a name or an object. */
static void rename_layer(cJSON *request, size_t layer, const char *id) {
    cJSON *item = cJSON_GetObjectItem(request, "layers");
    item = cJSON_IsArray(item) ? cJSON_GetArrayItem(item, (int)layer - 1) : item;
    item = cJSON_IsObject(item) ? cJSON_GetObjectItem(item, "scene") : item;
    if (cJSON_IsString(item))
        cJSON_SetValuestring(item, id);
}

static bool shoot(Studio *studio, const SuiteView *view, cJSON *request, Snapshot *snapshot, Error *error) {
    RemoteStudio *remote = (RemoteStudio *)studio;
    for (size_t layer = 0; layer < view->layer_count; layer++) {
        const char *id = find_scene(remote, view->models[layer], error);
        if (!id)
            return false;
        if (layer > 0)
            rename_layer(request, layer, id);
    }
    const char *id = remote->models[view->models[0]].id;
    Buffer body = {.bytes = cJSON_PrintUnformatted(request)};
    body.size = strlen(body.bytes);
    bool ok = ask(remote, (FetchDesc){"POST", scene_url(remote, id, "/render"), .body = &body},
                  &snapshot->png, error) &&
              ask(remote, (FetchDesc){"POST", scene_url(remote, id, "/parts"), .body = &body}, &snapshot->map,
                  error);
    buffer_free(&body);
    return ok;
}

static void close_studio(Studio *studio) {
    RemoteStudio *remote = (RemoteStudio *)studio;
    for (size_t i = 0; i < remote->desc->suite->models.count; i++) {
        const RemoteModel *held = &remote->models[i];
        Error error = {0};
        if (held->uploaded &&
            !ask(remote, (FetchDesc){.method = "DELETE", scene_url(remote, held->id, "")}, NULL, &error))
            fprintf(stderr, "partshot: warning: the scene \"%s\" is left on the server: %s\n", held->id,
                    error.detail);
    }
    arena_free(&remote->arena);
    free(remote->models);
    free(remote);
}

Studio *studio_open_remote(const StudioDesc *desc, Error *error) {
    RemoteStudio *remote = memory_zeroed(1, sizeof *remote);
    *remote = (RemoteStudio){
        {shoot, close_studio}, desc, .models = memory_zeroed(desc->suite->models.count, sizeof(RemoteModel))};
    size_t length = strlen(desc->server);
    while (length > 0 && desc->server[length - 1] == '/')
        length--;
    char *address = arena_printf(&remote->arena, "%.*s", (int)length, desc->server);
    remote->base = strstr(address, "://") ? address : arena_printf(&remote->arena, "http://%s", address);
    if (ask(remote, (FetchDesc){.method = "GET", "/v1/info"}, NULL, error))
        return &remote->studio;
    close_studio(&remote->studio);
    return NULL;
}
