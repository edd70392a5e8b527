#include "api/problem.h"

#include "api/json_writer.h"
#include "scene/base/memory.h"

typedef struct Problem {
    int status;
    const char *code, *title;
} Problem;

static const Problem problems[] = {
    [ERROR_NONE] = {500, "internal", "Internal error"},
    [ERROR_INVALID_JSON] = {400, "invalid_json", "Invalid JSON"},
    [ERROR_UNKNOWN_FIELD] = {400, "unknown_field", "Unknown field"},
    [ERROR_INVALID_VALUE] = {400, "invalid_value", "Invalid value"},
    [ERROR_UNKNOWN_INDEX] = {422, "unknown_index", "No such tree index"},
    [ERROR_NO_MATCH] = {422, "no_match", "Nothing matches"},
    [ERROR_INVALID_CAMERA] = {422, "invalid_camera", "Invalid camera"},
    [ERROR_LIMIT_EXCEEDED] = {422, "limit_exceeded", "Limit exceeded"},
    [ERROR_UNSUPPORTED_FORMAT] = {415, "unsupported_format", "Unsupported model format"},
    [ERROR_UNSUPPORTED_EXTENSION] = {422, "unsupported_extension", "Unsupported glTF extension"},
    [ERROR_MALFORMED_MODEL] = {422, "malformed_model", "Malformed model"},
    [ERROR_MISSING_FILE] = {422, "missing_file", "A file of the model is missing"},
    [ERROR_IMPORT_CRASHED] = {422, "import_crashed", "The importer crashed"},
    [ERROR_NOT_FOUND] = {404, "not_found", "Not found"},
    [ERROR_SCENE_NOT_FOUND] = {404, "scene_not_found", "No such scene"},
    [ERROR_STALE_REVISION] = {409, "stale_revision", "The scene has changed"},
    [ERROR_MALFORMED_REQUEST] = {400, "malformed_request", "Malformed request"},
    [ERROR_METHOD_NOT_ALLOWED] = {405, "method_not_allowed", "Method not allowed"},
    [ERROR_UNAUTHORIZED] = {401, "unauthorized", "Unauthorized"},
    [ERROR_FORBIDDEN] = {403, "forbidden", "Forbidden"},
    [ERROR_BODY_TOO_LARGE] = {413, "body_too_large", "Body too large"},
    [ERROR_URL_TOO_LONG] = {414, "url_too_long", "URL too long"},
    [ERROR_HEADERS_TOO_LARGE] = {431, "headers_too_large", "Headers too large"},
    [ERROR_BUSY] = {429, "busy", "Too busy"},
    [ERROR_TIMEOUT] = {503, "timeout", "Out of time"},
    [ERROR_CANCELLED] = {499, "cancelled", "Cancelled"},
    [ERROR_STORAGE_FULL] = {507, "storage_full", "Storage full"},
    [ERROR_STALE_PACK] = {500, "stale_pack", "Unreadable packed scene"},
    [ERROR_IO] = {500, "io", "Input or output failed"},
    [ERROR_GRAPHICS] = {500, "graphics", "Graphics failed"},
    [ERROR_PIPELINE] = {500, "pipeline", "Invalid pipeline"},
};
_Static_assert(COUNT_OF(problems) == ERROR_CODE_COUNT, "each error code needs a problem");

int problem_status(ErrorCode code) {
    return problems[code].status;
}

const char *problem_code(ErrorCode code) {
    return problems[code].code;
}

void problem_write(Buffer *json, const Error *error) {
    const Problem *problem = &problems[error->code];
    buffer_printf(json,
                  "{\"type\":\"urn:partshot:problem:%s\",\"title\":\"%s\",\"status\":%d,\"code\":\"%s\"",
                  problem->code, problem->title, problem->status, problem->code);
    if (error->field[0]) {
        buffer_append_text(json, ",\"field\":");
        json_write_text(json, error->field);
    }
    buffer_append_text(json, ",\"detail\":");
    json_write_text(json, error->detail);
    buffer_append_text(json, "}");
}
