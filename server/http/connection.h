/* Speaks HTTP on one socket at a time, through a libmicrohttpd instance of its own, on the caller's thread.
 * So a handler may block without holding up anyone else, and whatever the library refuses by itself can be
 * tied to its socket and answered as a problem. */
#pragma once

#include "server/http/address.h"
#include "server/http/exchange.h"

enum {
    HTTP_MAX_URL = 16 << 10,
    HTTP_MAX_HEAD = 26 << 10 /* the request line and all headers */
};

/* begin → receive for each piece of the body → answer → end. After a call that fills the exchange's error and
 * returns false, only `end` follows. It comes once the reply is sent or the client has gone, and comes also
 * for a request that was too broken to begin. */
typedef struct HttpHandlers {
    bool (*begin)(void *context, Exchange *exchange);
    bool (*receive)(void *context, Exchange *exchange, const void *bytes, size_t size);
    bool (*answer)(void *context, Exchange *exchange);
    void (*end)(void *context, Exchange *exchange);
    void *context;
} HttpHandlers;

/* An accepted socket. The atomic members are shared with the thread that watches all clients. */
typedef struct Client {
    int socket;
    struct sockaddr_storage address;
    socklen_t address_size;
    bool over_capacity;
    _Atomic double waiting_since_ms; /* for a request's headers; 0 once they are in */
    atomic_bool abandoned;
    atomic_bool last_request;               /* close after the next reply */
    void (*closing)(struct Client *client); /* called just before the socket is closed */
} Client;

typedef struct Connection Connection;

/* Returns NULL when the process is out of descriptors. */
Connection *connection_create(const HttpHandlers *handlers, int idle_seconds);
/* Null-safe. */
void connection_destroy(Connection *connection);

/* Answers requests until the socket is closed. */
void connection_serve(Connection *connection, Client *client);
