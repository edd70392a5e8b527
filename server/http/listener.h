/* Accepts connections, gives each a thread, and watches their clients: it notices those that have gone, and
 * drops those that dawdle. The thread that accepts a connection also serves it, and is used again.
 *
 *     listener_start → listener_drain → listener_destroy */
#pragma once

#include "server/http/connection.h"

typedef struct Listener Listener;

typedef struct ListenerDesc {
    int socket; /* listening; the listener closes it */
    HttpHandlers handlers;
    int max_connections; /* further ones are marked over_capacity */
    int idle_seconds;    /* of silence, and for a request's headers to arrive */
} ListenerDesc;

/* Returns NULL when no thread can be started. */
Listener *listener_start(const ListenerDesc *desc);
/* Refuses new connections, and closes each open one once it has no request under way. Returns at once. */
void listener_drain(Listener *listener);
/* Null-safe. Abandons the requests that are left, and waits for their handlers to return. */
void listener_destroy(Listener *listener);

int listener_connection_count(Listener *listener);
