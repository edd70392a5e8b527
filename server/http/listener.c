#include "server/http/listener.h"

#include <errno.h>
#include <poll.h>
#include <sys/queue.h>
#include <unistd.h>

#include "scene/base/clock.h"
#include "server/wait.h"

enum {
    /* Beyond the limit, so that the excess can be told why it is refused, and /health still answers. */
    SPARE_CONNECTIONS = 64,
    MAX_IDLE_THREADS = 16,
    DRAIN_GRACE_MS = 200, /* for a request that is already on its way */
    ACCEPT_RETRY_MS = 20
};

typedef struct Seat {
    Client client; /* first, so that a Client is its Seat */
    Listener *listener;
    pthread_t thread;
    LIST_ENTRY(Seat) link; /* in `occupied` while it has a client, and in `retired` at the end */
} Seat;

struct Listener {
    ListenerDesc desc;
    pthread_t watcher;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    LIST_HEAD(, Seat) occupied, retired;
    int connections, threads; /* the threads without a connection are accepting */
    bool draining, aborting;
};

static void *serve_clients(void *context);

/* Under the lock. On failure the watcher tries again. */
static void keep_one_thread_accepting(Listener *listener) {
    if (listener->draining || listener->threads > listener->connections ||
        listener->threads >= listener->desc.max_connections + SPARE_CONNECTIONS)
        return;
    Seat *seat = memory_zeroed(1, sizeof *seat);
    seat->listener = listener;
    if (pthread_create(&seat->thread, NULL, serve_clients, seat) == 0)
        listener->threads++;
    else
        free(seat);
}

/* Under the lock. With no thread left to accept, a silent client must not keep out one that has a request. */
static void drop_longest_waiting(Listener *listener) {
    const Client *longest = NULL;
    double earliest = INFINITY;
    for (Seat *seat = LIST_FIRST(&listener->occupied); seat; seat = LIST_NEXT(seat, link)) {
        double since = seat->client.waiting_since_ms;
        if (since > 0 && since < earliest && !seat->client.abandoned) {
            earliest = since;
            longest = &seat->client;
        }
    }
    if (longest)
        shutdown(longest->socket, SHUT_RDWR);
}

static void vacate(Client *client) {
    Seat *seat = (Seat *)client;
    pthread_mutex_lock(&seat->listener->lock);
    LIST_REMOVE(seat, link);
    seat->listener->connections--;
    pthread_mutex_unlock(&seat->listener->lock);
}

static bool accept_client(Seat *seat) {
    Listener *listener = seat->listener;
    Client *client = &seat->client;
    *client = (Client){.address_size = sizeof client->address, .closing = vacate};
    client->socket = accept4(listener->desc.socket, (struct sockaddr *)&client->address,
                             &client->address_size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (client->socket < 0) {
        if (errno != EINTR && errno != EINVAL) /* out of descriptors, say; EINVAL means a drain */
            poll(NULL, 0, ACCEPT_RETRY_MS);
        return false;
    }
    pthread_mutex_lock(&listener->lock);
    client->over_capacity = ++listener->connections > listener->desc.max_connections;
    client->last_request = listener->draining;
    client->waiting_since_ms = clock_ms();
    if (listener->connections >= listener->desc.max_connections + SPARE_CONNECTIONS)
        drop_longest_waiting(listener);
    LIST_INSERT_HEAD(&listener->occupied, seat, link);
    keep_one_thread_accepting(listener);
    pthread_mutex_unlock(&listener->lock);
    return true;
}

static bool retire_if_spare(Seat *seat, bool usable) {
    Listener *listener = seat->listener;
    pthread_mutex_lock(&listener->lock);
    bool spare =
        !usable || listener->draining || listener->threads - listener->connections > MAX_IDLE_THREADS;
    if (spare) {
        listener->threads--;
        LIST_INSERT_HEAD(&listener->retired, seat, link);
    }
    if (listener->draining)
        pthread_cond_signal(&listener->changed);
    pthread_mutex_unlock(&listener->lock);
    return spare;
}

static void *serve_clients(void *context) {
    Seat *seat = context;
    const ListenerDesc *desc = &seat->listener->desc;
    Connection *connection = connection_create(&desc->handlers, desc->idle_seconds);
    while (!retire_if_spare(seat, connection != NULL))
        if (accept_client(seat))
            connection_serve(connection, &seat->client);
    connection_destroy(connection);
    return NULL;
}

static void watch_client(const Listener *listener, Client *client, double now) {
    double since = client->waiting_since_ms;
    double patience = listener->draining ? DRAIN_GRACE_MS : listener->desc.idle_seconds * 1000.0;
    struct pollfd hangup = {.fd = client->socket, .events = POLLRDHUP};
    if (listener->aborting || (since > 0 && now - since > patience)) {
        client->abandoned = true;
        shutdown(client->socket, SHUT_RDWR);
    } else if (poll(&hangup, 1, 0) > 0) {
        if (since == 0)
            client->abandoned = true;
        /* libmicrohttpd misses an end of input that arrives together with data. This wakes it again. */
        shutdown(client->socket, SHUT_RD);
    }
}

static void join_retired(Listener *listener) {
    while (!LIST_EMPTY(&listener->retired)) {
        Seat *seat = LIST_FIRST(&listener->retired);
        LIST_REMOVE(seat, link);
        pthread_mutex_unlock(&listener->lock);
        pthread_join(seat->thread, NULL);
        free(seat);
        pthread_mutex_lock(&listener->lock);
    }
}

static void *watch_clients(void *context) {
    Listener *listener = context;
    pthread_mutex_lock(&listener->lock);
    while (!listener->aborting || listener->threads > 0) {
        keep_one_thread_accepting(listener);
        double now = clock_ms();
        for (Seat *seat = LIST_FIRST(&listener->occupied); seat; seat = LIST_NEXT(seat, link))
            watch_client(listener, &seat->client, now);
        wait_a_spell(&listener->changed, &listener->lock);
        join_retired(listener);
    }
    join_retired(listener);
    pthread_mutex_unlock(&listener->lock);
    return NULL;
}

Listener *listener_start(const ListenerDesc *desc) {
    Listener *listener = memory_zeroed(1, sizeof *listener);
    listener->desc = *desc;
    pthread_mutex_init(&listener->lock, NULL);
    pthread_cond_init(&listener->changed, NULL);
    if (pthread_create(&listener->watcher, NULL, watch_clients, listener) == 0)
        return listener;
    close(desc->socket);
    free(listener);
    return NULL;
}

void listener_drain(Listener *listener) {
    pthread_mutex_lock(&listener->lock);
    listener->draining = true;
    for (Seat *seat = LIST_FIRST(&listener->occupied); seat; seat = LIST_NEXT(seat, link))
        seat->client.last_request = true;
    pthread_mutex_unlock(&listener->lock);
    shutdown(listener->desc.socket, SHUT_RDWR); /* wakes the threads that are accepting */
}

void listener_destroy(Listener *listener) {
    if (!listener)
        return;
    listener_drain(listener);
    pthread_mutex_lock(&listener->lock);
    listener->aborting = true;
    pthread_cond_signal(&listener->changed);
    pthread_mutex_unlock(&listener->lock);
    pthread_join(listener->watcher, NULL);
    close(listener->desc.socket);
    pthread_cond_destroy(&listener->changed);
    pthread_mutex_destroy(&listener->lock);
    free(listener);
}

int listener_connection_count(Listener *listener) {
    pthread_mutex_lock(&listener->lock);
    int count = listener->connections;
    pthread_mutex_unlock(&listener->lock);
    return count;
}
