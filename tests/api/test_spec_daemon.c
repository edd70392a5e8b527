/* The real daemon's answers against openapi.yaml: statuses, headers, content types and bodies. */
#include <ctype.h>
#include <string.h>

#include "scene/base/arena.h"
#include "tests/api/spec.h"
#include "tests/support/daemon.h"
#include "tests/support/process.h"

#define SCENE "/v1/scenes/{id}"
#define RENDER SCENE "/render"
#define PICK SCENE "/pick"
#define SMALL "?width=48&height=32&quality=low"
#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"

static Arena texts;
static Daemon *server;
static Buffer headers_seen;

/* A plant of the smallest size stands in for the built-in one, to save time. */
static void start_with_plant(void) {
    const char *plant = scratch_path("demo.glb");
    ck_assert_int_eq(PROGRAM_RUN("demo", "--triangles", "50k", "-o", plant).status, 0);
    server = DAEMON_START(plant);
}

static void assert_headers(const cJSON *declared, const HttpResponse *response, const char *target) {
    const char *everywhere = " Date Connection Content-Length Content-Type X-Request-Id "
                             "X-Content-Type-Options Vary Access-Control-Allow-Origin ";
    const cJSON *header = NULL;
    cJSON_ArrayForEach(header, declared)
        ck_assert_msg(!SPEC_AT(header, "required") || *http_header(response, header->string),
                      "%.200s lacks %s", target, header->string);
    const char *end = response->head.bytes + response->head.size;
    for (const char *line = response->head.bytes; line < end; line += strlen(line) + 1) {
        const char *name = arena_printf(&texts, "%.*s", (int)strcspn(line, ":"), line);
        const char *word = arena_printf(&texts, " %s ", name);
        buffer_append_text(&headers_seen, word);
        ck_assert_msg(!strchr(line, ':') || strstr(everywhere, word) || SPEC_AT(declared, name) ||
                          (response->status >= 400 && strcmp(name, "Cache-Control") == 0) ||
                          (response->status == 304 && strstr(name, "-Policy")),
                      "%.200s has the undeclared %s", target, name);
    }
}

static const HttpResponse *exchange(const char *path, const char *operation, HttpRequest request,
                                    int status) {
    char *method = arena_printf(&texts, "%s", operation);
    for (char *letter = method; *letter; letter++)
        *letter = (char)toupper(*letter);
    request.method = method;
    const HttpResponse *response = daemon_request(server, &request);
    ck_assert_msg(response->status == status, "%s %.200s: %d %.300s", method, request.target,
                  response->status, response->body.bytes);
    const cJSON *declared =
        SPEC_AT(spec_root(), "paths", path, operation, "responses", arena_printf(&texts, "%d", status));
    ck_assert_msg(declared, "%s %s does not declare %d", method, path, status);
    assert_headers(SPEC_AT(declared, "headers"), response, request.target);
    const char *type = http_header(response, "Content-Type");
    const cJSON *schema =
        SPEC_AT(declared, "content", arena_printf(&texts, "%.*s", (int)strcspn(type, ";"), type), "schema");
    ck_assert_msg(SPEC_AT(declared, "content") ? schema != NULL : response->body.size == 0, "%.200s is %s",
                  request.target, type);
    if (strstr(type, "json"))
        spec_assert_valid(schema, response->json, path);
    return response;
}

static const HttpResponse *get(const char *path, const char *target, int status) {
    return exchange(path, "get", (HttpRequest){.target = target}, status);
}

static const char *example_text(const cJSON *parameter) {
    const cJSON *example = SPEC_AT(parameter, "example");
    if (!cJSON_IsString(example))
        return example ? arena_printf(&texts, "%d", example->valueint) : NULL;
    const char *encoded = "";
    for (const char *at = example->valuestring; *at; at++)
        encoded = arena_printf(&texts, isalnum(*at) || *at == '.' ? "%s%c" : "%s%%%02X", encoded, *at);
    return encoded;
}

static SpecNodes parameters_of(const cJSON *path) {
    SpecNodes parameters = {0};
    const cJSON *parameter = NULL;
    cJSON_ArrayForEach(parameter, SPEC_AT(path, "parameters")) ARRAY_PUSH(parameters, parameter);
    cJSON_ArrayForEach(parameter, SPEC_AT(path, "get", "parameters")) ARRAY_PUSH(parameters, parameter);
    return parameters;
}

/* The path with its examples filled in, and the least query that it needs. */
static const char *target_of(const cJSON *path, const SpecNodes *parameters) {
    const char *target = path->string;
    for (size_t i = 0; i < parameters->count; i++) {
        const char *slot =
            strstr(target, arena_printf(&texts, "{%s}", SPEC_AT(parameters->items[i], "name")->valuestring));
        if (slot)
            target = arena_printf(&texts, "%.*s%s%s", (int)(slot - target), target,
                                  example_text(parameters->items[i]), strchr(slot, '}') + 1);
    }
    return arena_printf(&texts, "%s%s", target,
                        strcmp(path->string, RENDER) == 0 ? SMALL
                        : strcmp(path->string, PICK) == 0 ? SMALL "&q=%7B%22pixel%22:[24,18]%7D"
                                                          : "?");
}

START_TEST(every_get_and_its_examples_answer_as_declared) {
    start_with_plant();
    const cJSON *path = NULL;
    cJSON_ArrayForEach(path, SPEC_AT(spec_root(), "paths")) {
        if (!SPEC_AT(path, "get"))
            continue;
        SpecNodes parameters = parameters_of(path);
        const char *target = target_of(path, &parameters);
        const char *tag = http_header(get(path->string, target, 200), "ETag");
        if (*tag)
            exchange(path->string, "get",
                     (HttpRequest){.target = target,
                                   .headers = arena_printf(&texts, "If-None-Match: %s\r\n", tag)},
                     304);
        for (size_t i = 0; i < parameters.count; i++) {
            const cJSON *parameter = parameters.items[i];
            const char *name = SPEC_AT(parameter, "name")->valuestring, *example = example_text(parameter);
            bool is_refused = strcmp(path->string, PICK) == 0 && strcmp(name, "views") == 0;
            if (example && spec_lists_text(SPEC_AT(parameter, "in"), "query"))
                get(path->string, arena_printf(&texts, "%s&%s=%s", target, name, example),
                    is_refused ? 400 : 200);
        }
        ARRAY_FREE(parameters);
    }
    daemon_stop(server);
}
END_TEST

static void post_examples(const char *path, const char *target) {
    const cJSON *example = NULL;
    cJSON_ArrayForEach(example, SPEC_AT(spec_root(), "paths", path, "post", "requestBody", "content",
                                        "application/json", "examples")) {
        char *body = cJSON_Print(SPEC_AT(example, "value"));
        const HttpResponse *response =
            exchange(path, "post", (HttpRequest){.target = target, .body = body}, 200);
        const cJSON *hits = SPEC_AT(response->json, "hits");
        ck_assert_msg(!hits || hits->child, "%s hits nothing", example->string);
        free(body);
    }
}

START_TEST(the_example_bodies_work_and_bring_every_declared_header) {
    start_with_plant();
    post_examples(RENDER, "/v1/scenes/demo/render?width=48&height=32");
    post_examples(PICK, "/v1/scenes/demo/pick");
    post_examples(SCENE "/parts", "/v1/scenes/demo/parts");
    const cJSON *header = NULL;
    cJSON_ArrayForEach(header, SPEC_AT(spec_root(), "components", "responses", "Picture", "headers"))
        ck_assert_msg(strstr(headers_seen.bytes, header->string), "%s never came", header->string);
    daemon_stop(server);
}
END_TEST

START_TEST(uploads_and_refusals_answer_as_declared) {
    server = DAEMON_START("--token", "the-write-token-0123", "--read-token", "the-read-token-01234",
                          "--max-body", "100", "--max-storage", "1M");
    const char *writer = "Authorization: Bearer the-write-token-0123\r\n";
    const struct {
        const char *path, *operation, *target, *body;
        int status;
    } calls[] = {
        {SCENE, "put", "/v1/scenes/a?filename=a.obj&up=z", TRIANGLE, 201},
        {SCENE, "post", "/v1/scenes/a?filename=a.obj", TRIANGLE, 200},
        {SCENE, "put", "/v1/scenes/a?up=w", TRIANGLE, 400},
        {SCENE, "put", "/v1/scenes/a", "ISO-10303-21;\nHEADER;\n", 415},
        {SCENE, "put", "/v1/scenes/a", "{\"asset\": {\"version\": \"2.0\"}, \"nodes\": [", 422},
        {SCENE, "put", "/v1/scenes/b", arena_printf(&texts, "%s%2000000s", TRIANGLE, ""), 507},
        {SCENE, "get", "/v1/scenes/a?revision=0", NULL, 409},
        {SCENE "/nodes", "get", "/v1/scenes/a/nodes?parent=99", NULL, 422},
        {SCENE "/nodes/{treeIndex}", "get", "/v1/scenes/a/nodes/99", NULL, 404},
        {RENDER, "get", "/v1/scenes/a/render" SMALL "&format=webp", NULL, 200},
        {RENDER, "get", "/v1/scenes/a/render?hilight=1", NULL, 400},
        {RENDER, "get", "/v1/scenes/a/render?highlight=99", NULL, 422},
        {RENDER, "get", arena_printf(&texts, "/v1/scenes/a/render?highlight=%020000d", 1), NULL, 414},
        {RENDER, "post", "/v1/scenes/a/render", arena_printf(&texts, "%200s", "{}"), 413},
        {PICK, "post", "/v1/scenes/a/pick", "{", 400},
        {SCENE, "delete", "/v1/scenes/a", NULL, 204},
        {SCENE, "delete", "/v1/scenes/a", NULL, 404},
        {PICK, "get", "/v1/scenes/a/pick?pixel=1,1", NULL, 404},
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        exchange(calls[i].path, calls[i].operation,
                 (HttpRequest){.target = calls[i].target, .headers = writer, .body = calls[i].body},
                 calls[i].status);
    get("/v1/scenes", "/v1/scenes", 401);
    exchange(
        SCENE, "delete",
        (HttpRequest){.target = "/v1/scenes/a", .headers = "Authorization: Bearer the-read-token-01234\r\n"},
        403);
    daemon_stop(server);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("spec and daemon", every_get_and_its_examples_answer_as_declared,
                    the_example_bodies_work_and_bring_every_declared_header,
                    uploads_and_refusals_answer_as_declared);
}
