/* Tokens, signed URLs, Host, Origin and CORS. */
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "server/access/access.h"
#include "tests/server/fixtures.h"

#define SCENE "/v1/scenes/model-1"
#define READER "Authorization: Bearer r3ad-secret\r\n"
#define WRITER "Authorization: bearer wr1te-secret\r\n"

static const HttpResponse *ask(Daemon *daemon, const char *method, const char *target, const char *headers) {
    return daemon_request(daemon, &(HttpRequest){.method = method, .target = target, .headers = headers});
}

static const char *rights(AccessDesc desc, bool loopback) {
    Access access;
    Error error = {0};
    if (!access_init(&access, &desc, loopback, &error))
        return "refused";
    return text_of("%s %s", access_describe(&access, PERMISSION_READ),
                   access_describe(&access, PERMISSION_WRITE));
}

START_TEST(only_loopback_is_open_without_a_choice) {
    ck_assert_str_eq(rights((AccessDesc){0}, true), "open open");
    ck_assert_str_eq(rights((AccessDesc){0}, false), "refused");
    ck_assert_str_eq(rights((AccessDesc){.open = true}, false), "open open");
    ck_assert_str_eq(rights((AccessDesc){.public = true}, false), "open closed");
    ck_assert_str_eq(rights((AccessDesc){.public = true, .token = "w"}, false), "open token");
    ck_assert_str_eq(rights((AccessDesc){.token = "w"}, true), "token token");
    ck_assert_str_eq(rights((AccessDesc){.read_token = "r"}, false), "token closed");
    ck_assert_str_eq(rights((AccessDesc){.token = ""}, true), "refused");
    ck_assert_str_eq(rights((AccessDesc){.token_file = scratch_path("missing")}, true), "refused");
    ck_assert_str_eq(rights((AccessDesc){.token = "w", .open = true}, true), "refused");

    Outcome outcome = PROGRAM_RUN("serve", "--listen", "0.0.0.0:0");
    ck_assert_int_eq(outcome.status, 2);
    ck_assert(text_has(outcome.errors, "--token") && text_has(outcome.errors, "--public") &&
              !*outcome.output);
}

START_TEST(each_token_does_its_own_work_and_is_never_shown) {
    save_text(scratch_path("token"), "\xef\xbb\xbfwr1te-secret\r\n");
    setenv("PARTSHOT_READ_TOKEN", "r3ad-secret", true);
    Daemon *daemon = DAEMON_START("--token-file", scratch_path("token"), fixture_model(1));
    const char *log_path = daemon->log_path;
    ASSERT_STATUS(daemon_get(daemon, "/health"), 200);
    const char *guarded[] = {
        "/v1/scenes",           "/v1/info",       "/metrics",       SCENE,
        SCENE "/nodes",         SCENE "/nodes/1", SCENE "/sectors", SCENE "/render?" SMALL,
        SCENE "/pick?pixel=1,1"};
    for (size_t i = 0; i < COUNT_OF(guarded); i++) {
        ASSERT_PROBLEM(ask(daemon, "GET", guarded[i], NULL), 401, "unauthorized", "Bearer");
        ASSERT_STATUS(ask(daemon, "GET", guarded[i], READER), 200);
    }
    const HttpResponse *wrong = ask(daemon, "GET", "/v1/scenes/none", "Authorization: Bearer r3ad-secre\r\n");
    ASSERT_PROBLEM(wrong, 401, "unauthorized", "wrong");
    ck_assert(text_has(http_header(wrong, "WWW-Authenticate"), "Bearer"));
    ASSERT_STATUS(ask(daemon, "GET", SCENE, "Authorization: Bearer \r\n"), 401);
    ASSERT_STATUS(daemon_get(daemon, SCENE "?token=r3ad-secret"), 401);
    ASSERT_STATUS(daemon_upload(daemon, "new", fixture_large_model()), 401);
    ASSERT_PROBLEM(ask(daemon, "DELETE", SCENE, READER), 403, "forbidden", "only reads");
    ASSERT_PROBLEM(ask(daemon, "POST", SCENE, READER), 403, "forbidden", "only reads");

    const char *pinned =
        text_of(SCENE "?revision=%s", http_json_text(ask(daemon, "GET", SCENE, WRITER), "revision"));
    ck_assert_str_eq(http_header(ask(daemon, "GET", pinned, READER), "Cache-Control"),
                     "private, max-age=31536000, immutable");
    ASSERT_STATUS(ask(daemon, "DELETE", SCENE, WRITER), 204);
    daemon_stop(daemon);
    ck_assert(!text_has(text_of_file(log_path), "-secre"));
}

START_TEST(a_public_service_is_read_only) {
    Daemon *daemon = DAEMON_START("--public", fixture_model(1));
    ASSERT_STATUS(daemon_get(daemon, SCENE), 200);
    ASSERT_PROBLEM(daemon_delete(daemon, "model-1"), 403, "forbidden", "read-only");
    ASSERT_PROBLEM(daemon_upload(daemon, "new", fixture_model(1)), 403, "forbidden", "read-only");
    daemon_stop(daemon);
}

static bool proc_file_has(pid_t pid, const char *name, const char *text) {
    Buffer contents = fixture_bytes(text_of("/proc/%d/%s", pid, name));
    bool found = memmem(contents.bytes, contents.size, text, strlen(text)) != NULL;
    buffer_free(&contents);
    return found;
}

START_TEST(the_importer_inherits_no_secrets) {
    setenv("PARTSHOT_TOKEN", "wr1te-secret", true);
    setenv("CLOUD_KEY", "other-secret", true);
    Daemon *daemon = DAEMON_START("--read-token=r3ad-secret");
    Buffer model = fixture_bytes(fixture_large_model());
    int socket = http_connect(daemon->port);
    ck_assert(http_send(socket, &(HttpRequest){"PUT", SCENE, WRITER, model.bytes, model.size}));
    pid_t importer = freeze_importer(daemon);
    ck_assert(!proc_file_has(importer, "environ", "secret") && !proc_file_has(importer, "cmdline", "secret"));
    ck_assert(proc_file_has(daemon->pid, "environ", "other-secret"));
    ck_assert(!proc_file_has(daemon->pid, "environ", "wr1te") &&
              !proc_file_has(daemon->pid, "cmdline", "r3ad"));
    kill(importer, SIGCONT);
    ASSERT_STATUS(daemon_receive(daemon, socket), 201);
    buffer_free(&model);
    close(socket);
    daemon_stop(daemon);
}

static const char *sign(const char *token, const char *lifetime, const char *url) {
    Outcome outcome = PROGRAM_RUN("sign", "--token", token, "--expires", lifetime, url);
    ck_assert_msg(outcome.status == 0, "%s", outcome.errors);
    return text_of("%.*s", (int)strcspn(outcome.output, "\n"), outcome.output);
}

START_TEST(a_signed_url_reads_one_thing_for_a_while) {
    const char *brief = sign("r3ad-secret", "1", SCENE);
    Daemon *daemon = DAEMON_START("--token", "wr1te-secret", "--read-token", "r3ad-secret", fixture_model(1),
                                  fixture_model(2));
    const char *log_path = daemon->log_path;
    const char *url = sign("wr1te-secret", "1h", SCENE "/render?" SMALL "&q={\"highlight\": [3]}");
    ck_assert(same_body(ask(daemon, "GET", url, NULL),
                        ask(daemon, "GET", SCENE "/render?" SMALL "&highlight=3", READER)));
    ASSERT_STATUS(ask(daemon, "HEAD", text_replacing(url, "%5B3%5D", "[%33]"), NULL), 200);

    const char *altered[] = {text_replacing(url, "model-1", "model-2"),
                             text_replacing(url, "width=96", "width=97"),
                             text_replacing(url, "expires=", "expires=9"),
                             text_of("%s&context=ghost", url),
                             text_replacing(url, "&quality=low", ""),
                             text_replacing(url, "signature=", "signature=0"),
                             sign("another", "1h", SCENE)};
    for (size_t i = 0; i < COUNT_OF(altered); i++)
        ASSERT_PROBLEM(ask(daemon, "GET", altered[i], NULL), 403, "forbidden", "signature");
    ASSERT_PROBLEM(daemon_post(daemon, url, "{}"), 403, "forbidden", "GET");

    const char *scene = sign("wr1te-secret", "15m", "https://cad.example/prefix" SCENE);
    scene = text_replacing(scene, "https://cad.example/prefix", "");
    ASSERT_STATUS(ask(daemon, "DELETE", scene, NULL), 403);
    ASSERT_STATUS(ask(daemon, "PUT", scene, NULL), 403);
    const char *revision = http_json_text(ask(daemon, "GET", scene, NULL), "revision");
    const char *pinned = sign("r3ad-secret", "15m", text_of(SCENE "?revision=%s", revision));
    const char *control = http_header(ask(daemon, "GET", pinned, NULL), "Cache-Control");
    long age = strtol(text_replacing(control, "public, max-age=", ""), NULL, 10);
    ck_assert(age > 800 && age <= 900);

    /* Signed with Python's hmac, by the recipe in docs/operations.md. */
    ASSERT_STATUS(ask(daemon, "GET",
                      SCENE "/nodes?name=part+1*&expires=4102444800&signature="
                            "4018b860037433040c342dce2f32de4c077a0ecf8908e29c72042c475ebea026",
                      NULL),
                  200);

    while (ask(daemon, "GET", brief, NULL)->status == 200)
        poll(NULL, 0, 100);
    ASSERT_PROBLEM(ask(daemon, "GET", brief, NULL), 403, "forbidden", "expired");
    daemon_stop(daemon);
    ck_assert(!text_has(text_of_file(log_path), strrchr(url, '=') + 1));
}

START_TEST(sign_says_what_it_lacks) {
    ck_assert(text_has(PROGRAM_RUN("sign", SCENE).errors, "--token"));
    ck_assert(text_has(PROGRAM_RUN("sign", "--token", "t", "--expires", "soon", SCENE).errors, "15m"));
    ck_assert_int_eq(PROGRAM_RUN("sign", "--token", "t", "/elsewhere").status, 2);
}

START_TEST(foreign_hosts_and_origins_are_refused_on_loopback) {
    Daemon *daemon = DAEMON_START("--allow-host", "cad.example");
    const char *welcome[] = {
        "Host: 127.0.0.1:9\r\n",
        "Host: [::1]:9\r\n",
        "Host: LOCALHOST:9\r\nOrigin: http://localhost:9\r\n",
        "Host: cad.example:443\r\n",
        "Origin: https://cad.example\r\n",
        "Origin: http://localhost:9\r\nSec-Fetch-Site: same-origin\r\n",
    };
    for (size_t i = 0; i < COUNT_OF(welcome); i++)
        ASSERT_STATUS(ask(daemon, "GET", "/v1/scenes", welcome[i]), 200);
    const char *hosts[] = {"evil.example", "localhost.evil.example", "127.0.0.1.evil.example",
                           "cad.example.org"};
    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        ASSERT_PROBLEM(
            ask(daemon, "GET", "/health", text_of("Host: %s\r\nOrigin: http://%s\r\n", hosts[i], hosts[i])),
            403, "forbidden", "--allow-host");
    const char *origins[] = {"https://evil.example", "null", "http://localhost:3000"};
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        const HttpResponse *refusal = ask(daemon, "POST", SCENE, text_of("Origin: %s\r\n", origins[i]));
        ASSERT_PROBLEM(refusal, 403, "forbidden", "--cors");
        ck_assert_str_eq(http_header(refusal, "Access-Control-Allow-Origin"), "");
    }
    daemon_stop(daemon);
}

START_TEST(a_named_origin_gets_cors_headers) {
    Daemon *daemon =
        DAEMON_START("--cors", "https://app.example:443/", "--token", "wr1te-secret", fixture_model(1));
    const HttpResponse *preflight =
        ask(daemon, "OPTIONS", SCENE,
            "Origin: https://app.example\r\nAccess-Control-Request-Method: PUT\r\n"
            "Access-Control-Request-Headers: authorization\r\n");
    ASSERT_STATUS(preflight, 204);
    ck_assert_str_eq(http_header(preflight, "Access-Control-Allow-Origin"), "https://app.example");
    ck_assert_str_eq(http_header(preflight, "Access-Control-Allow-Headers"), "authorization");
    ck_assert(text_has(http_header(preflight, "Access-Control-Allow-Methods"), "PUT"));

    const HttpResponse *picture =
        ask(daemon, "GET", SCENE "/render?" SMALL, WRITER "Origin: https://app.example\r\n");
    ASSERT_STATUS(picture, 200);
    const char *exposed = http_header(picture, "Access-Control-Expose-Headers");
    for (const char *line = picture->head.bytes; *line; line += strlen(line) + 2)
        if (strncmp(line, "X-", 2) == 0 && !text_has(line, "X-Content-Type-Options"))
            ck_assert_msg(text_has(exposed, text_of("%.*s", (int)strcspn(line, ":"), line)), "%s", line);

    const HttpResponse *refusal = ask(daemon, "GET", SCENE, "Origin: https://app.example\r\n");
    ASSERT_STATUS(refusal, 401);
    ck_assert_str_eq(http_header(refusal, "Access-Control-Allow-Origin"), "https://app.example");
    refusal = ask(daemon, "GET", text_of("/?%020000d", 0), "Origin: https://app.example\r\n");
    ASSERT_STATUS(refusal, 414);
    ck_assert_str_eq(http_header(refusal, "Access-Control-Allow-Origin"), "*");
    ck_assert_str_eq(http_header(ask(daemon, "GET", SCENE, WRITER), "Vary"), "Origin");
    ASSERT_STATUS(ask(daemon, "OPTIONS", SCENE, "Origin: https://app.example.org\r\n"), 403);
    ASSERT_STATUS(ask(daemon, "OPTIONS", SCENE, "Origin: https://app.exam\r\n"), 403);
    daemon_stop(daemon);
    ck_assert(text_has(PROGRAM_RUN("serve", "--cors", "app.example").errors, "https://"));
}

Suite *test_suite(void) {
    return SUITE_OF("access", only_loopback_is_open_without_a_choice,
                    each_token_does_its_own_work_and_is_never_shown, a_public_service_is_read_only,
                    the_importer_inherits_no_secrets, a_signed_url_reads_one_thing_for_a_while,
                    sign_says_what_it_lacks, foreign_hosts_and_origins_are_refused_on_loopback,
                    a_named_origin_gets_cors_headers);
}
