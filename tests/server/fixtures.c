#include "tests/server/fixtures.h"

#include <arpa/inet.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "scene/base/clock.h"
#include "scene/base/file.h"
#include "scene/demo/glb_writer.h"
#include "server/http/address.h"
#include "server/store/names.h"
#include "tests/support/shapes.h"

enum {
    PATIENCE_MS = 60000
};

static Arena texts;

bool text_has(const char *text, const char *part) {
    return strstr(text, part) != NULL;
}

const char *text_replacing(const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    ck_assert_msg(at, "there is no \"%s\" to replace", old);
    const char *rest = at + strlen(old);
    return text_of("%.*s%s%s", (int)(at - text), text, new,
                   text_has(rest, old) ? text_replacing(rest, old, new) : rest);
}

void save_text(const char *path, const char *text) {
    Error error = {0};
    ASSERT_OK(file_write(path, text, strlen(text), &error), error);
}

static const char *save(Draft *draft, const char *path) {
    Error error = {0};
    ASSERT_OK(glb_write(draft, path, &error), error);
    draft_destroy(draft);
    return path;
}

const char *fixture_model(int seed) {
    const char *path = scratch_path(text_of("model-%d.glb", seed));
    return access(path, F_OK) == 0 ? path : save(shapes_random_draft((uint64_t)seed, 30), path);
}

const char *fixture_large_model(void) {
    const char *path = scratch_path("large.glb");
    if (access(path, F_OK) == 0)
        return path;
    Draft *draft = draft_create(NULL);
    shape_add_sphere(draft, &(ShapeDesc){.name = "ball", .segments = 200});
    return save(draft, path);
}

Buffer fixture_bytes(const char *path) {
    Buffer bytes = {0};
    Error error = {0};
    ASSERT_OK(file_read(path, &bytes, &error), error);
    return bytes;
}

bool same_body(const HttpResponse *a, const HttpResponse *b) {
    return a->status == 200 && b->status == 200 && a->body.size == b->body.size &&
           memcmp(a->body.bytes, b->body.bytes, a->body.size) == 0;
}

const HttpResponse *small_picture(Daemon *daemon, const char *id) {
    return daemon_get(daemon, "/v1/scenes/%s/render?" SMALL, id);
}

int free_port(void) {
    ListenAddress address;
    Error error = {0};
    ASSERT_OK(address_resolve("127.0.0.1:0", &address, &error), error);
    close(address_listen(&address, &error));
    return ntohs(((struct sockaddr_in *)&address.socket)->sin_port);
}

static int send_request(const Daemon *daemon, const HttpRequest *request) {
    int socket = http_connect(daemon->port);
    ck_assert(http_send(socket, request));
    return socket;
}

int send_get(const Daemon *daemon, const char *target) {
    return send_request(daemon, &(HttpRequest){.target = target});
}

int send_endless_render(const Daemon *daemon, const char *id, int variant) {
    return send_get(
        daemon, text_of("/v1/scenes/%s/render?width=8192&height=8192&quality=ultra&azimuth=%d", id, variant));
}

int send_half_upload(const Daemon *daemon, const char *id, const char *path) {
    Buffer model = fixture_bytes(path);
    int socket =
        send_request(daemon, &(HttpRequest){.method = "PUT",
                                            .target = text_of("/v1/scenes/%s", id),
                                            .headers = text_of("Content-Length: %zu\r\n", model.size)});
    ck_assert(http_send_bytes(socket, model.bytes, model.size / 2));
    buffer_free(&model);
    return socket;
}

void send_other_half(int socket, const char *path) {
    Buffer model = fixture_bytes(path);
    ck_assert(http_send_bytes(socket, model.bytes + model.size / 2, model.size - model.size / 2));
    buffer_free(&model);
}

int send_upload(const Daemon *daemon, const char *id, const char *path) {
    int socket = send_half_upload(daemon, id, path);
    send_other_half(socket, path);
    return socket;
}

/* A child that has not yet called exec would keep its parent waiting, so it does not count. */
static pid_t find_importer(const Daemon *daemon) {
    glob_t threads = {0};
    pid_t child = 0;
    glob(text_of("/proc/%d/task/*/children", daemon->pid), 0, NULL, &threads);
    for (size_t i = 0; i < threads.gl_pathc && !child; i++)
        child = (pid_t)strtol(text_of_file(threads.gl_pathv[i]), NULL, 10);
    globfree(&threads);
    const char *command = text_of_file(text_of("/proc/%d/cmdline", child));
    return *command && strcmp(command + strlen(command) + 1, "serve") != 0 ? child : 0;
}

pid_t freeze_importer(const Daemon *daemon) {
    pid_t child = 0;
    for (double end = clock_ms() + PATIENCE_MS; !(child = find_importer(daemon)); poll(NULL, 0, 1))
        ck_assert_msg(clock_ms() < end, "no importer was started");
    ck_assert_int_eq(kill(child, SIGSTOP), 0);
    return child;
}

static void list_tree(const char *folder, const char *prefix, Buffer *lines) {
    Names names = {0};
    names_read_folder(&names, folder, &texts);
    names_sort(&names);
    for (size_t i = 0; i < names.count; i++) {
        buffer_printf(lines, "%s%s\n", prefix, names.items[i]);
        list_tree(text_of("%s/%s", folder, names.items[i]), text_of("%s%s/", prefix, names.items[i]), lines);
    }
    ARRAY_FREE(names);
}

const char *tree_of(const char *folder) {
    Buffer lines = {0};
    list_tree(folder, "", &lines);
    const char *text = text_of("%s", lines.size ? lines.bytes : "");
    buffer_free(&lines);
    return text;
}

void await_stagings(const char *data, size_t count) {
    for (double end = clock_ms() + PATIENCE_MS;; poll(NULL, 0, 2)) {
        Names names = {0};
        names_read_folder(&names, text_of("%s/work", data), &texts);
        size_t found = names.count;
        ARRAY_FREE(names);
        if (found == count)
            return;
        ck_assert_msg(clock_ms() < end, "the data directory holds:\n%s", tree_of(data));
    }
}
