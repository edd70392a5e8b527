/* Describes scenes: the list, one scene, its nodes and its sectors. */
#include "server/routes/caching.h"

typedef bool SceneWriter(Call *call, const Scene *scene, Buffer *json, Error *error);

bool answer_scene_list(Call *call, Error *error) {
    Exchange *exchange = call->exchange;
    if (!target_check_consumed(&exchange->target, (const char *[]){NULL}, error))
        return false;
    Names ids = {0};
    store_list(call->service->store, &exchange->arena, &ids);
    Buffer *json = &exchange->reply.text;
    buffer_append_text(json, "{\"scenes\":[");
    for (size_t i = 0, listed = 0; i < ids.count; i++) {
        Error gone_or_logged;
        const Scene *scene = store_find(call->service->store, ids.items[i], &gone_or_logged);
        if (!scene)
            continue;
        buffer_append_text(json, listed++ ? "," : "");
        results_write_scene(json, ids.items[i], scene);
        scene_release(scene);
    }
    buffer_append_text(json, "]}");
    ARRAY_FREE(ids);
    exchange_add_header(exchange, "Cache-Control", "no-store");
    exchange_reply_json(exchange, 200);
    return true;
}

static bool answer_about_scene(Call *call, SceneWriter *write, Error *error) {
    Exchange *exchange = call->exchange;
    Buffer *json = &exchange->reply.text;
    const char *revision = target_take(&exchange->target, "revision");
    const Scene *scene = store_find(call->service->store, call->scene_id, error);
    bool ok = scene && caching_check_revision(revision, call->scene_id, scene, error) &&
              write(call, scene, json, error);
    scene_release(scene);
    if (!ok)
        return false;
    Validator validator = {.pinned = revision != NULL};
    hash_add(&validator.hash, json->bytes, json->size);
    if (!caching_reply_unchanged(call, validator)) {
        caching_add_headers(call, validator);
        exchange_reply_json(exchange, 200);
    }
    return true;
}

static bool check_no_parameters(const Call *call, Error *error) {
    return target_check_consumed(&call->exchange->target, (const char *[]){"revision", NULL}, error);
}

static bool write_scene(Call *call, const Scene *scene, Buffer *json, Error *error) {
    results_write_scene(json, call->scene_id, scene);
    return check_no_parameters(call, error);
}

static bool write_sectors(Call *call, const Scene *scene, Buffer *json, Error *error) {
    if (!check_no_parameters(call, error))
        return false;
    results_write_sectors(json, scene);
    return true;
}

static bool write_nodes(Call *call, const Scene *scene, Buffer *json, Error *error) {
    const Target *target = &call->exchange->target;
    return results_write_nodes(json, scene, target->parameters, target->parameter_count, error);
}

static bool write_node(Call *call, const Scene *scene, Buffer *json, Error *error) {
    return check_no_parameters(call, error) && results_write_node(json, scene, call->item, error);
}

bool answer_scene(Call *call, Error *error) {
    return answer_about_scene(call, write_scene, error);
}

bool answer_sectors(Call *call, Error *error) {
    return answer_about_scene(call, write_sectors, error);
}

bool answer_nodes(Call *call, Error *error) {
    return answer_about_scene(call, write_nodes, error);
}

bool answer_node(Call *call, Error *error) {
    return answer_about_scene(call, write_node, error);
}
