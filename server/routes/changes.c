/* Changes the store: uploads and deletes. */
#include <errno.h>
#include <string.h>

#include "scene/base/clock.h"
#include "server/routes/call.h"

enum {
    TURN_WAIT_SECONDS = 1 /* so that a burst of small uploads is not refused */
};

static bool parse_up(const char *text, UpAxis *up, Error *error) {
    *up = !text ? UP_UNKNOWN : strcasecmp(text, "y") == 0 ? UP_Y : UP_Z;
    return *up != UP_Z || strcasecmp(text, "z") == 0 ||
           error_set_field(error, ERROR_INVALID_VALUE, "up", "up must be y or z, not \"%.64s\"", text);
}

bool begin_upload(Call *call, Error *error) {
    Exchange *exchange = call->exchange;
    UploadDesc desc = {
        .store = call->service->store,
        .id = call->scene_id,
        .filename = target_take(&exchange->target, "filename"),
        .declared_bytes = exchange->body_length == UNKNOWN_LENGTH ? 0 : exchange->body_length,
        .limits = call->service->settings.import_limits,
        .cancel = exchange->abandoned,
    };
    if (parse_up(target_take(&exchange->target, "up"), &desc.up, error) &&
        target_check_consumed(&exchange->target, (const char *[]){"filename", "up", NULL}, error))
        call->upload = upload_create(&desc, error);
    return call->upload != NULL;
}

/* A turn is taken only once the body is in, so that slow senders hold none. */
static bool take_import_turn(Service *service, Error *error) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += TURN_WAIT_SECONDS;
    while (sem_timedwait(&service->import_turns, &until) != 0)
        if (errno != EINTR)
            return error_set(
                error, ERROR_BUSY,
                "as many imports are running as may, %d (--max-imports). Try again when one has ended",
                service->settings.limits.imports);
    return true;
}

static void add_location(Call *call) {
    Buffer location = {0};
    buffer_append_text(&location, "/v1/scenes/");
    target_write_segment(&location, call->scene_id);
    exchange_add_header(call->exchange, "Location", "%s", location.bytes);
    buffer_free(&location);
}

bool answer_upload(Call *call, Error *error) {
    Service *service = call->service;
    if (!take_import_turn(service, error))
        return false;
    double started = clock_ms();
    bool replaced = false;
    const Scene *scene = upload_finish(call->upload, &replaced, error);
    sem_post(&service->import_turns);
    if (!scene)
        return false;
    double milliseconds = clock_ms() - started;
    metrics_add_stage(service->metrics, "import", milliseconds);
    exchange_add_header(call->exchange, "Server-Timing", "import;dur=%.3f", milliseconds);
    if (!replaced)
        add_location(call);
    results_write_scene(&call->exchange->reply.text, call->scene_id, scene);
    scene_release(scene);
    exchange_reply_json(call->exchange, replaced ? 200 : 201);
    return true;
}

bool answer_delete(Call *call, Error *error) {
    if (!target_check_consumed(&call->exchange->target, (const char *[]){NULL}, error) ||
        !store_delete(call->service->store, call->scene_id, error))
        return false;
    call->exchange->reply.status = 204;
    return true;
}
