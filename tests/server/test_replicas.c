/* Three replicas on one data directory, behind the real nginx with the configuration in docker/. */
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/server/fixtures.h"

#define NGINX "/usr/sbin/nginx"

enum {
    REPLICAS = 3,
    SCENES = 6,
    CLIENTS = 6,
    READS_PER_PHASE = 150
};

typedef struct Load {
    int port;
    const HttpResponse *pictures[SCENES];
    atomic_int reads, failures;
    atomic_bool stop;
} Load;

static pid_t start_nginx(int port, Daemon *const replicas[REPLICAS]) {
    const char *config = text_of_file("docker/nginx.conf");
    config = text_replacing(config, "/tmp/nginx", scratch_path("nginx"));
    config = text_replacing(config, "listen 8080", text_of("listen 127.0.0.1:%d", port));
    for (int i = 0; i < REPLICAS; i++)
        config = text_replacing(config, text_of("partshot-%d:8080", i + 1),
                                text_of("127.0.0.1:%d", replicas[i]->port));
    save_text(scratch_path("nginx.conf"), config);
    /* As one process, it runs as this user and leaves no workers behind. */
    pid_t nginx = process_start((const char *[]){NGINX, "-e", "stderr", "-c", scratch_path("nginx.conf"),
                                                 "-g", "daemon off; master_process off;", NULL},
                                scratch_path("nginx.out"), scratch_path("nginx.err"));
    int socket = -1;
    for (; (socket = http_connect(port)) < 0; poll(NULL, 0, 5))
        ck_assert_msg(!process_has_ended(nginx), "%s", text_of_file(scratch_path("nginx.err")));
    close(socket);
    return nginx;
}

static void *read_scenes(void *context) {
    Load *load = context;
    while (!load->stop) {
        int number = load->reads++;
        int scene = number % SCENES;
        bool post = number / SCENES % 2;
        char target[128];
        snprintf(target, sizeof target, "/v1/scenes/scene-%d/render?" SMALL, scene);
        HttpResponse picture = http_fetch(
            load->port,
            &(HttpRequest){.method = post ? "POST" : "GET", .target = target, .body = post ? "{}" : NULL});
        load->failures += !same_body(&picture, load->pictures[scene]);
        http_response_free(&picture);
    }
    return NULL;
}

static void await_reads(const Load *load) {
    for (int goal = load->reads + READS_PER_PHASE; load->reads < goal;)
        poll(NULL, 0, 5);
}

/* The one replica whose log has renders of the scene. */
static int home_of(int scene, Daemon *const replicas[REPLICAS]) {
    const char *path = text_of("\"path\":\"/v1/scenes/scene-%d/render\"", scene);
    int home = -1;
    for (int i = 0; i < REPLICAS; i++) {
        if (text_has(text_of_file(replicas[i]->log_path), path)) {
            ck_assert_msg(home < 0, "two replicas drew scene %d", scene);
            home = i;
        }
    }
    ck_assert_int_ge(home, 0);
    return home;
}

START_TEST(each_scene_keeps_to_one_replica_and_no_read_fails_when_that_is_killed) {
    if (access(NGINX, X_OK) != 0) {
        printf("SKIP: nginx is not installed\n");
        return;
    }
    Daemon *replicas[REPLICAS];
    for (int i = 0; i < REPLICAS; i++)
        replicas[i] = DAEMON_START("--data", scratch_path("data"), "--workers", "1", "--image-cache", "0");
    Load load = {.port = free_port()};
    Daemon proxy = {
        .pid = start_nginx(load.port, replicas), .port = load.port, .log_path = scratch_path("nginx.err")};
    for (int i = 0; i < SCENES; i++) {
        ASSERT_STATUS(daemon_upload(&proxy, text_of("scene-%d", i), fixture_model(i)), 201);
        load.pictures[i] = small_picture(&proxy, text_of("scene-%d", i));
    }
    ASSERT_PROBLEM(daemon_get(&proxy, "/v1/scenes/scene-0/render?highlight=%0400000d", 1), 414,
                   "url_too_long", "POST");

    pthread_t clients[CLIENTS];
    for (int i = 0; i < CLIENTS; i++)
        pthread_create(&clients[i], NULL, read_scenes, &load);
    await_reads(&load);
    int victim = 0;
    for (int i = 0; i < SCENES; i++)
        victim = home_of(i, replicas);
    daemon_kill(replicas[victim]);
    await_reads(&load);
    load.stop = true;
    for (int i = 0; i < CLIENTS; i++)
        pthread_join(clients[i], NULL);
    ck_assert_int_eq(load.failures, 0);
    ck_assert(text_has(text_of_file(scratch_path("nginx.out")), "502, 200"));
    ASSERT_STATUS(daemon_delete(&proxy, text_of("scene-%d", SCENES - 1)), 204);

    daemon_stop(memory_copy(&proxy, sizeof proxy));
    for (int i = 0; i < REPLICAS; i++)
        if (i != victim)
            daemon_stop(replicas[i]);
}

Suite *test_suite(void) {
    return SUITE_OF("replicas", each_scene_keeps_to_one_replica_and_no_read_fails_when_that_is_killed);
}
