#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "api/census.h"
#include "server/cli/model.h"
#include "server/regression/studio/studio.h"

typedef struct LoadedModel {
    const Scene *scene;
    Error error; /* of the one attempt */
} LoadedModel;

typedef struct LocalStudio {
    Studio studio;
    const StudioDesc *desc;
    Engine *engine;
    Renderer *renderer;
    LoadedModel *models;
} LocalStudio;

static const Scene *find_scene(LocalStudio *local, size_t index, Error *error) {
    const SuiteModel *model = &local->desc->suite->models.items[index];
    LoadedModel *loaded = &local->models[index];
    if (!loaded->scene && loaded->error.code == ERROR_NONE) {
        bool built_in = strcmp(model->name, DEMO_ID) == 0 && access(model->path, F_OK) != 0;
        ModelDesc desc = {built_in ? DEMO_ID : model->path, model->up, local->desc->import_limits};
        const Scene *scene = loaded->scene = model_load(&desc, &loaded->error);
        for (uint32_t i = 0; scene && i < scene->warning_count; i++)
            fprintf(stderr, "partshot: warning: %s: %s\n", model->path, scene->strings + scene->warnings[i]);
    }
    if (!loaded->scene)
        *error = loaded->error;
    return loaded->scene;
}

static bool shoot_request(LocalStudio *local, const SuiteView *view, Request *request, Snapshot *snapshot,
                          Error *error) {
    for (size_t i = 0; i < view->layer_count; i++) {
        request->layers[i].scene = find_scene(local, view->models[i], error);
        if (!request->layers[i].scene)
            return false;
    }
    request_bind(request);
    Picture picture;
    Census census;
    if (!renderer_draw(local->renderer, &request->view, NULL, &request->arena, &picture, error))
        return false;
    snapshot->png = picture.file;
    if (!renderer_take_census(local->renderer, &request->view, NULL, &request->arena, &census, error))
        return false;
    results_write_census(&snapshot->map, &request->view, &census, engine_info(local->engine));
    return true;
}

static bool shoot(Studio *studio, const SuiteView *view, cJSON *json, Snapshot *snapshot, Error *error) {
    LocalStudio *local = (LocalStudio *)studio;
    char *text = cJSON_PrintUnformatted(json);
    RequestDesc desc = {REQUEST_RENDER, text, strlen(text), .limits = local->desc->request_limits};
    Request request;
    bool ok = request_parse(&desc, &request, error) && shoot_request(local, view, &request, snapshot, error);
    request_free(&request);
    free(text);
    return ok;
}

static void close_studio(Studio *studio) {
    LocalStudio *local = (LocalStudio *)studio;
    renderer_destroy(local->renderer);
    engine_destroy(local->engine);
    for (size_t i = 0; i < local->desc->suite->models.count; i++)
        scene_release(local->models[i].scene);
    free(local->models);
    free(local);
}

Studio *studio_open_local(const StudioDesc *desc, Error *error) {
    LocalStudio *local = memory_zeroed(1, sizeof *local);
    *local = (LocalStudio){
        {shoot, close_studio}, desc, .models = memory_zeroed(desc->suite->models.count, sizeof(LoadedModel))};
    local->engine = engine_create(&desc->engine, error);
    local->renderer = local->engine ? renderer_create(local->engine, error) : NULL;
    if (local->renderer)
        return &local->studio;
    close_studio(&local->studio);
    return NULL;
}
