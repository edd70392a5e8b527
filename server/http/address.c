#include "server/http/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_port(const char *text) {
    size_t digits = strspn(text, "0123456789");
    return digits >= 1 && digits <= 5 && !text[digits] && strtol(text, NULL, 10) <= UINT16_MAX;
}

bool address_split(const char *text, HostAndPort *parts) {
    bool bracketed = text[0] == '[';
    const char *host = text + bracketed;
    size_t length = strcspn(host, bracketed ? "]" : ":");
    if (length >= sizeof parts->host || (bracketed && !host[length]))
        return false;
    const char *rest = host + length + bracketed;
    if (*rest && (*rest != ':' || !is_port(rest + 1)))
        return false;
    snprintf(parts->host, sizeof parts->host, "%.*s", (int)length, host);
    snprintf(parts->port, sizeof parts->port, "%s", *rest ? rest + 1 : "");
    return true;
}

bool address_is_loopback(const char *host) {
    struct in_addr v4;
    struct in6_addr v6;
    if (inet_pton(AF_INET, host, &v4) == 1)
        return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
    if (inet_pton(AF_INET6, host, &v6) == 1)
        return IN6_IS_ADDR_LOOPBACK(&v6) || (IN6_IS_ADDR_V4MAPPED(&v6) && v6.s6_addr[12] == IN_LOOPBACKNET);
    const char *last_dot = strrchr(host, '.');
    return strcasecmp(last_dot ? last_dot + 1 : host, "localhost") == 0;
}

static HostAndPort numeric_parts(const struct sockaddr_storage *socket) {
    HostAndPort parts = {0};
    getnameinfo((const struct sockaddr *)socket, sizeof *socket, parts.host, sizeof parts.host, parts.port,
                sizeof parts.port, NI_NUMERICHOST | NI_NUMERICSERV);
    return parts;
}

void address_format(const struct sockaddr_storage *socket, char text[ADDRESS_TEXT_SIZE]) {
    HostAndPort parts = numeric_parts(socket);
    snprintf(text, ADDRESS_TEXT_SIZE, socket->ss_family == AF_INET6 ? "[%.64s]:%s" : "%.64s:%s", parts.host,
             parts.port);
}

bool address_resolve(const char *text, ListenAddress *address, Error *error) {
    HostAndPort parts = {.host = "127.0.0.1"};
    if (is_port(text))
        snprintf(parts.port, sizeof parts.port, "%s", text);
    else if (!address_split(text, &parts) || !parts.port[0])
        return error_set(error, ERROR_INVALID_VALUE,
                         "--listen takes HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080, not \"%s\"", text);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int status = getaddrinfo(parts.host[0] ? parts.host : "0.0.0.0", parts.port, &hints, &found);
    if (status != 0)
        return error_set(error, ERROR_INVALID_VALUE, "--listen: cannot find the host \"%s\": %s", parts.host,
                         gai_strerror(status));
    /* Of a name's several addresses, more clients reach the IPv4 one. */
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *other = found->ai_next; other; other = other->ai_next)
        if (other->ai_family == AF_INET && chosen->ai_family != AF_INET)
            chosen = other;
    *address = (ListenAddress){.size = chosen->ai_addrlen};
    memcpy(&address->socket, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    address->loopback = address_is_loopback(numeric_parts(&address->socket).host);
    return true;
}

int address_listen(ListenAddress *address, Error *error) {
    const int on = 1;
    struct sockaddr *name = (struct sockaddr *)&address->socket;
    int listener = socket(name->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        setsockopt(listener, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0 && /* connections inherit it */
        bind(listener, name, address->size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, name, &address->size) == 0)
        return listener;
    int cause = errno;
    char text[ADDRESS_TEXT_SIZE];
    address_format(&address->socket, text);
    errno = cause;
    error_set_errno(error, "listen on", text);
    error_set(error, ERROR_IO, "%s. Choose another address with --listen; port 0 takes a free one",
              error->detail);
    if (listener >= 0)
        close(listener);
    return -1;
}
