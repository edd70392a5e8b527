#include "api/request.h"

#include "api/flat.h"
#include "api/json_parser.h"
#include "api/language/bcf.h"
#include "api/language/view_fields.h"
#include "api/request_hash.h"

static bool read_document(const RequestDesc *desc, Reader *reader, cJSON *document, Request *request) {
    if (cJSON_IsObject(document) && !flat_apply(desc, document, reader->arena, reader->error))
        return false;
    if (value_read(reader, &(Value){.json = document}, request_type(desc->kind), request))
        return true;
    flat_rename_fault(desc, reader->error);
    return false;
}

bool request_parse(const RequestDesc *desc, Request *request, Error *error) {
    *request = (Request){0};
    Reader reader = {&request->arena, error, .limits = request_limits_resolve(desc->limits)};
    cJSON *document = json_parse_strict(desc->body, desc->body_size, NULL, &reader.limits, error);
    bool ok = document && read_document(desc, &reader, document, request);
    cJSON_Delete(document);
    if (ok)
        request->hash = request_hash(request, desc->kind);
    else
        request_free(request);
    return ok;
}

void request_bind(Request *request) {
    if (request->viewpoint)
        viewpoint_fit(request->viewpoint, request->layers[0].scene, &request->view);
    request->viewpoint = NULL;
}

void request_free(Request *request) {
    arena_free(&request->arena);
    *request = (Request){0};
}
