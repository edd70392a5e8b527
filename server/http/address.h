/* Host names, and the socket that the daemon listens on. */
#pragma once

#include <netdb.h>
#include <sys/socket.h>

#include "scene/base/error.h"

typedef struct HostAndPort {
    char host[256]; /* an IPv6 address is without its brackets */
    char port[8];   /* digits, or empty */
} HostAndPort;

/* Reads HOST, HOST:PORT, [IPV6] or [IPV6]:PORT. */
bool address_split(const char *text, HostAndPort *parts);
/* Whether a name or a number can only mean this machine. It asks no resolver. */
bool address_is_loopback(const char *host);

typedef struct ListenAddress {
    struct sockaddr_storage socket;
    socklen_t size;
    bool loopback;
} ListenAddress;

/* Reads --listen: HOST:PORT, :PORT for every address, or PORT for loopback. */
bool address_resolve(const char *text, ListenAddress *address, Error *error);

enum {
    ADDRESS_TEXT_SIZE = 80
};

/* As HOST:PORT, in numbers. */
void address_format(const struct sockaddr_storage *socket, char text[ADDRESS_TEXT_SIZE]);

/* Returns a listening socket, or -1. Port 0 in `address` becomes the port that was taken. */
int address_listen(ListenAddress *address, Error *error);
