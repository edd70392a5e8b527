/* Fuzzes the request parser. An input is a body, then from a line that starts with ? on, a query. */
#include <assert.h>
#include <string.h>

#include "api/json_parser.h"
#include "api/problem.h"
#include "scene/base/memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A refusal is the sender's fault, and its problem is JSON whatever the request held. */
static void check_refusal(const Error *error) {
    assert(error->detail[0] && problem_status(error->code) / 100 == 4);
    Buffer text = {0};
    problem_write(&text, error);
    cJSON *problem = cJSON_Parse(text.bytes);
    assert(problem);
    cJSON_Delete(problem);
    buffer_free(&text);
}

static void parse(const RequestDesc *desc) {
    Request request;
    Error error = {0};
    if (!request_parse(desc, &request, &error)) {
        check_refusal(&error);
        return;
    }
    const View *view = &request.view;
    assert(view->layer_count >= 1 && view->layer_count <= VIEW_MAX_LAYERS);
    assert(view->clip_count <= VIEW_MAX_CLIP_PLANES && view->light_count <= VIEW_MAX_LIGHTS);
    assert(view->width * view->scale < VIEW_MAX_SIDE + 1 && view->height * view->scale < VIEW_MAX_SIDE + 1);
    assert(request.pick.x + request.pick.width <= view->width && request.pick.x >= 0);
    request.layers[0].scene = &(Scene){.up = UP_Y, .metres_per_unit = 0.001};
    request_bind(&request);
    request_free(&request);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer input = {0};
    buffer_append(&input, data, size);
    char *query = memmem(input.bytes, size, "\n?", 2);
    ARRAY(Parameter) parameters = {0};
    for (char *rest = query ? query + 2 : NULL; rest;) {
        char *value = strsep(&rest, "&");
        const char *name = strsep(&value, "=");
        ARRAY_PUSH(parameters, (Parameter){name, .value = value});
    }
    RequestDesc desc = {.body = (const char *)data,
                        .body_size = query ? (size_t)(query - input.bytes) : size,
                        .parameters = parameters.items,
                        .parameter_count = parameters.count};
    for (desc.kind = REQUEST_RENDER; desc.kind <= REQUEST_PICK; desc.kind++)
        parse(&desc);
    ARRAY_FREE(parameters);
    buffer_free(&input);
    return 0;
}
