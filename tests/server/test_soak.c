/* Many clients render, pick, upload, delete and misbehave at once. Every picture and pick is held against the
 * reference path of a second daemon. It runs for $PARTSHOT_SOAK_SECONDS, and briefly without that. */
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/random.h"
#include "tests/server/fixtures.h"

enum {
    CLIENTS = 32,
    MODELS = 3,
    CHANGING_SCENES = 3,
    SAMPLES = 30,
    LONG_RUN_SECONDS = 30 /* from here on there is the demo plant too, and memory must level off */
};

typedef enum Tally {
    TALLY_PICTURES,
    TALLY_PICKS,
    TALLY_UPLOADS,
    TALLY_DELETES,
    TALLY_REFUSALS,
    TALLY_HANGUPS,
    TALLY_FAILURES,
    TALLY_COUNT
} Tally;

typedef struct Soak {
    int port, oracle_port;
    bool has_plant;
    Buffer models[MODELS];
    const char *long_url, *program;
    atomic_bool stop;
    atomic_long tallies[TALLY_COUNT];
} Soak;

typedef struct SoakClient {
    Soak *soak;
    Random random;
    int socket;
    Arena arena; /* for one step */
    pthread_t thread;
} SoakClient;

static unsigned below(SoakClient *client, unsigned count) {
    return random_below(&client->random, count);
}

/* Mostly on one kept connection. */
static HttpResponse ask(SoakClient *client, const HttpRequest *request) {
    if (client->socket < 0)
        client->socket = http_connect(client->soak->port);
    HttpResponse response = http_receive(http_send(client->socket, request) ? client->socket : -1, false);
    if (!response.status || *http_header(&response, "Connection") || below(client, 20) == 0) {
        close(client->socket);
        client->socket = -1;
    }
    return response;
}

/* Frees the response. */
static void judge(SoakClient *client, Tally tally, bool right, const HttpRequest *request,
                  HttpResponse *response) {
    client->soak->tallies[right ? tally : TALLY_FAILURES]++;
    if (!right)
        fprintf(stderr, "wrong: %s %.200s %.300s gave %d %.300s\n", request->method, request->target,
                request->body && !request->body_size ? (const char *)request->body : "", response->status,
                response->json ? response->body.bytes : "");
    http_response_free(response);
}

/* Half are from a few cameras and sizes, so that the caches are hit as well as churned. */
static const char *random_view(SoakClient *client, bool is_pick) {
    static const char *const contexts[] = {"solid", "solid", "solid", "ghost"};
    static const char *const qualities[] = {"low", "low", "medium"};
    bool common = below(client, 2);
    unsigned width = common ? 160 : 32 + below(client, client->soak->has_plant ? 600 : 100);
    unsigned height = common ? 90 : 32 + below(client, client->soak->has_plant ? 400 : 100);
    const char *pixel = arena_printf(&client->arena, ",\"pixel\":[%u,%u],\"radius\":4", below(client, width),
                                     below(client, height));
    unsigned azimuth = below(client, common ? 2 : 360);
    unsigned part = 1 + below(client, 30);
    const char *context = contexts[below(client, COUNT_OF(contexts))];
    return arena_printf(&client->arena,
                        "{\"width\":%u,\"height\":%u,\"camera\":{\"azimuth\":%u},\"highlight\":[%u],"
                        "\"context\":\"%s\",\"quality\":\"%s\"%s}",
                        width, height, azimuth, part, context, qualities[below(client, COUNT_OF(qualities))],
                        is_pick ? pixel : "");
}

/* A hit names its scene, which the oracle knows by another id. */
static bool same_hits(HttpResponse *a, HttpResponse *b) {
    cJSON *lists[] = {cJSON_GetObjectItem(a->json, "hits"), cJSON_GetObjectItem(b->json, "hits")};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (cJSON *hit = lists[i] ? lists[i]->child : NULL; hit; hit = hit->next)
            cJSON_DeleteItemFromObject(hit, "scene");
    return cJSON_Compare(lists[0], lists[1], true);
}

/* Beside the program, where they outlast the test. */
static void save_difference(SoakClient *client, const Buffer *answer, const Buffer *reference) {
    const char *stem = arena_printf(&client->arena, "%s-soak-%ld", client->soak->program,
                                    (long)client->soak->tallies[TALLY_FAILURES]);
    Error ignored;
    file_write(arena_printf(&client->arena, "%s-answer", stem), answer->bytes, answer->size, &ignored);
    file_write(arena_printf(&client->arena, "%s-reference", stem), reference->bytes, reference->size,
               &ignored);
    fprintf(stderr, "compare %s-answer with %s-reference\n", stem, stem);
}

/* With `must`, a difference is a fault. */
static bool oracle_agrees(SoakClient *client, const char *id, const char *view, HttpResponse *answer,
                          bool must) {
    bool is_pick = text_has(view, "pixel");
    const char *target =
        arena_printf(&client->arena, "/v1/scenes/%s/%s?culling=false", id, is_pick ? "pick" : "render");
    HttpResponse reference = http_fetch(client->soak->oracle_port,
                                        &(HttpRequest){.method = "POST", .target = target, .body = view});
    bool agrees = is_pick ? same_hits(answer, &reference) : same_body(answer, &reference);
    if (must && !agrees)
        save_difference(client, &answer->body, &reference.body);
    http_response_free(&reference);
    return agrees;
}

/* A changing scene may be missing, or be any of the models, but never a mixture. */
static void look(SoakClient *client, bool is_pick) {
    Arena *arena = &client->arena;
    bool changing = below(client, 3) == 0;
    const char *id = changing ? arena_printf(arena, "changing-%u", below(client, CHANGING_SCENES))
                     : client->soak->has_plant && below(client, 12) == 0
                         ? "demo"
                         : arena_printf(arena, "model-%u", below(client, MODELS));
    HttpRequest request = {.method = "POST",
                           .target = arena_printf(arena, "/v1/scenes/%s/%s", id, is_pick ? "pick" : "render"),
                           .body = random_view(client, is_pick)};
    HttpResponse answer = ask(client, &request);
    bool right = changing ? answer.status == 404 : oracle_agrees(client, id, request.body, &answer, true);
    for (int i = 0; changing && !right && i < MODELS; i++)
        right = oracle_agrees(client, arena_printf(arena, "model-%d", i), request.body, &answer, false);
    judge(client,
          answer.status == 404 ? TALLY_REFUSALS
          : is_pick            ? TALLY_PICKS
                               : TALLY_PICTURES,
          right, &request, &answer);
}

static const char *changing_scene(SoakClient *client) {
    return arena_printf(&client->arena, "/v1/scenes/changing-%u", below(client, CHANGING_SCENES));
}

static void change(SoakClient *client, bool is_delete) {
    const Buffer *model = is_delete ? &(Buffer){0} : &client->soak->models[below(client, MODELS)];
    HttpRequest request = {is_delete ? "DELETE" : "PUT", changing_scene(client), NULL, model->bytes,
                           model->size};
    HttpResponse answer = ask(client, &request);
    bool done = answer.status / 100 == 2;
    judge(client,
          !done       ? TALLY_REFUSALS
          : is_delete ? TALLY_DELETES
                      : TALLY_UPLOADS,
          done || answer.status == (is_delete ? 404 : 429), &request, &answer);
}

static void send_nonsense(SoakClient *client) {
    const Buffer *model = &client->soak->models[0];
    const HttpRequest requests[] = {
        {"POST", "/v1/scenes/model-0/render", .body = "{\"highlight\": [1,"},
        {"POST", "/v1/scenes/model-0/render", .body = "{\"highlight\": [99999999]}"},
        {"GET", .target = "/v1/scenes/model-0/render?widht=5"},
        {"GET", .target = "/v1/scenes/model-0/render?width=999999"},
        {"GET", .target = "/v1/scenes/model-0/pick?pixel=-4,nan"},
        {"GET", .target = "/v1/scenes/%ff/nodes"},
        {"GET", .target = client->soak->long_url},
        {"BREW", .target = "/health"},
        {"PUT", changing_scene(client), NULL, model->bytes, 1 + below(client, (unsigned)model->size / 2)},
    };
    const HttpRequest *request = &requests[below(client, COUNT_OF(requests))];
    HttpResponse answer = ask(client, request);
    judge(client, TALLY_REFUSALS, answer.status / 100 == 4 && *http_json_text(&answer, "code"), request,
          &answer);
}

static void hang_up(SoakClient *client) {
    const HttpRequest requests[] = {
        {"POST", "/v1/scenes/model-1/render", .body = random_view(client, false)},
        {"PUT", changing_scene(client), .headers = "Content-Length: 99999\r\n"},
    };
    int socket = http_connect(client->soak->port);
    http_send(socket, &requests[below(client, COUNT_OF(requests))]);
    poll(NULL, 0, (int)below(client, 20));
    close(socket);
    client->soak->tallies[TALLY_HANGUPS]++;
}

static void *run_client(void *context) {
    SoakClient *client = context;
    do {
        unsigned roll = below(client, 100);
        if (roll < 75)
            look(client, roll < 20);
        else if (roll < 82)
            change(client, roll < 77);
        else if (roll < 95)
            send_nonsense(client);
        else
            hang_up(client);
        arena_free(&client->arena);
    } while (!client->soak->stop);
    if (client->socket >= 0)
        close(client->socket);
    return NULL;
}

/* Gives the mean private memory of each third of the run, in MB. */
static void run_clients(Soak *soak, const Daemon *daemon, double seconds, double thirds[3]) {
    SoakClient clients[CLIENTS];
    for (int i = 0; i < CLIENTS; i++) {
        clients[i] = (SoakClient){.soak = soak, .random = {(uint64_t)i + 1}, .socket = -1};
        pthread_create(&clients[i].thread, NULL, run_client, &clients[i]);
    }
    for (int i = 0; i < SAMPLES; i++) {
        poll(NULL, 0, (int)(seconds * 1000 / SAMPLES));
        thirds[i * 3 / SAMPLES] += daemon_metric(daemon, "partshot_private_memory_bytes") / 1e6 * 3 / SAMPLES;
    }
    soak->stop = true;
    for (int i = 0; i < CLIENTS; i++)
        pthread_join(clients[i].thread, NULL);
}

static void report(const Soak *soak, double seconds, const double thirds[3]) {
    static const char *const names[] = {"pictures", "picks",    "uploads", "deletes",
                                        "refusals", "hang-ups", "wrong"};
    printf("%d clients for %g s:", CLIENTS, seconds);
    for (int i = 0; i < TALLY_COUNT; i++)
        printf("%s %ld %s", i ? "," : "", (long)soak->tallies[i], names[i]);
    printf("\nprivate memory in each third of the run: %.0f, %.0f and %.0f MB\n", thirds[0], thirds[1],
           thirds[2]);
    fflush(stdout);
}

START_TEST(mixed_load_gives_no_wrong_answer_and_level_memory) {
    const char *setting = getenv("PARTSHOT_SOAK_SECONDS");
    double seconds = setting ? strtod(setting, NULL) : 1;
    const char *data = scratch_path("data");
    Soak soak = {.program = program_path(),
                 .has_plant = seconds >= LONG_RUN_SECONDS,
                 .long_url = text_of("/v1/scenes/model-0/render?highlight=%0400000d", 1)};
    const char *demo = soak.has_plant ? "--demo" : "--demo=false";
    /* The caches are small, so that they are full early in the run. */
    Daemon *daemon = DAEMON_START("--data", data, "--view-cache", "16M", "--image-cache", "1M",
                                  "--idle-timeout", "600", demo);
    Daemon *oracle = DAEMON_START("--log-level", "warning", demo);
    soak.port = daemon->port;
    soak.oracle_port = oracle->port;
    for (int i = 0; i < MODELS; i++) {
        soak.models[i] = fixture_bytes(fixture_model(i));
        ASSERT_STATUS(daemon_upload(daemon, text_of("model-%d", i), fixture_model(i)), 201);
        ASSERT_STATUS(daemon_upload(oracle, text_of("model-%d", i), fixture_model(i)), 201);
    }

    double thirds[3] = {0};
    run_clients(&soak, daemon, seconds, thirds);
    report(&soak, seconds, thirds);
    ck_assert_int_eq(soak.tallies[TALLY_FAILURES], 0);
    ck_assert_int_gt(soak.tallies[TALLY_PICTURES], 0);
    ck_assert(!text_has(daemon_get(daemon, "/metrics")->body.bytes, "status=\"5"));
    ck_assert_msg(!soak.has_plant || thirds[2] <= thirds[1] * 1.05 + 10, "memory keeps growing");
    await_stagings(data, 0);
    for (int i = 0; i < MODELS; i++)
        buffer_free(&soak.models[i]);
    daemon_stop(oracle);
    daemon_stop(daemon);
}

Suite *test_suite(void) {
    return SUITE_OF("soak", mixed_load_gives_no_wrong_answer_and_level_memory);
}
