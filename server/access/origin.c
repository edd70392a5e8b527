#include "server/access/origin.h"

#include <string.h>

#include "server/http/address.h"

static const char *authority_of(const char *origin) {
    const char *mark = strstr(origin, "://");
    return mark ? mark + 3 : "";
}

static bool is_origin(const char *text) {
    const char *authority = authority_of(text);
    const char *rest = authority + strcspn(authority, "/?#*;, ");
    return rest > authority && (!*rest || strcmp(rest, "/") == 0);
}

bool origin_policy_check(const OriginPolicy *policy, Error *error) {
    for (size_t i = 0; i < policy->origins.count; i++) {
        const char *origin = policy->origins.items[i];
        if (!is_origin(origin) && strcmp(origin, "*") != 0 && strcmp(origin, "null") != 0)
            return error_set(error, ERROR_INVALID_VALUE,
                             "--cors takes an origin with no path, such as https://app.example.com or "
                             "http://localhost:5173, or * for all; not \"%s\"",
                             origin);
    }
    for (size_t i = 0; i < policy->hosts.count; i++) {
        HostAndPort parts;
        if (!address_split(policy->hosts.items[i], &parts) || !parts.host[0])
            return error_set(error, ERROR_INVALID_VALUE,
                             "--allow-host takes a name such as cad.example.com, or * for all; not \"%s\"",
                             policy->hosts.items[i]);
    }
    return true;
}

static bool names_host(const char *address, const char *host) {
    HostAndPort parts;
    return address_split(address, &parts) && strcasecmp(parts.host, host) == 0;
}

static bool lists_host(const OriginPolicy *policy, const char *host) {
    for (size_t i = 0; i < policy->hosts.count; i++)
        if (names_host(policy->hosts.items[i], host))
            return true;
    return false;
}

static bool is_own_host(const OriginPolicy *policy, const char *header) {
    HostAndPort parts;
    return address_split(header, &parts) &&
           (address_is_loopback(parts.host) || names_host(policy->listen, parts.host) ||
            lists_host(policy, parts.host));
}

bool origin_check_host(const OriginPolicy *policy, Exchange *exchange) {
    const char *host = exchange_header(exchange, "Host");
    if (!host || (!policy->loopback && policy->hosts.count == 0) || lists_host(policy, "*") ||
        is_own_host(policy, host))
        return true;
    return error_set(&exchange->error, ERROR_FORBIDDEN,
                     "the Host \"%.200s\" is not this service's. Use localhost, or name it with --allow-host",
                     host);
}

/* Browsers send no closing slash and no default port, but people write them. */
static bool origin_equal(const char *listed, const char *origin) {
    size_t length = strlen(origin);
    if (strncasecmp(listed, origin, length) != 0)
        return false;
    const char *rest = listed + length;
    const char *default_port = strncasecmp(origin, "https:", 6) == 0 ? ":443" : ":80";
    if (strncmp(rest, default_port, strlen(default_port)) == 0)
        rest += strlen(default_port);
    return !*rest || strcmp(rest, "/") == 0;
}

static bool lists_origin(const OriginPolicy *policy, const char *origin) {
    for (size_t i = 0; i < policy->origins.count; i++)
        if (origin_equal(policy->origins.items[i], origin))
            return true;
    return false;
}

/* A proxy may rewrite Host. Then the browser's own word, or an allowed host, shows that the page is ours. */
static bool is_own_origin(const OriginPolicy *policy, const Exchange *exchange, const char *origin) {
    const char *host = exchange_header(exchange, "Host");
    const char *site = exchange_header(exchange, "Sec-Fetch-Site");
    HostAndPort parts;
    return is_origin(origin) && address_split(authority_of(origin), &parts) &&
           ((host && strcasecmp(authority_of(origin), host) == 0) || lists_host(policy, parts.host) ||
            (site && strcmp(site, "same-origin") == 0));
}

bool origin_check(const OriginPolicy *policy, Exchange *exchange, bool unguarded_write) {
    const char *origin = exchange_header(exchange, "Origin");
    bool everyone = lists_origin(policy, "*");
    if (policy->origins.count && !everyone)
        exchange_add_header(exchange, "Vary", "Origin");
    if (everyone || (origin && lists_origin(policy, origin))) {
        exchange_add_header(exchange, "Access-Control-Allow-Origin", "%s", everyone ? "*" : origin);
        exchange_add_header(exchange, "Access-Control-Expose-Headers",
                            "ETag, Location, Retry-After, Server-Timing, X-Cache, X-Request-Id, %s",
                            results_header_names);
        exchange_add_header(exchange, "Timing-Allow-Origin", "%s", everyone ? "*" : origin);
        return true;
    }
    if (!origin || (!policy->loopback && !unguarded_write) || is_own_origin(policy, exchange, origin))
        return true;
    return error_set(&exchange->error, ERROR_FORBIDDEN,
                     "pages from the Origin \"%.200s\" may not use this service. Name it with --cors",
                     origin);
}

void origin_answer_preflight(Exchange *exchange, const char *methods) {
    const char *asked = exchange_header(exchange, "Access-Control-Request-Headers");
    exchange_add_header(exchange, "Access-Control-Allow-Methods", "%s", methods);
    exchange_add_header(exchange, "Access-Control-Allow-Headers", "%.1000s",
                        asked ? asked : "Authorization, Content-Type, If-None-Match, X-Request-Id");
    exchange_add_header(exchange, "Access-Control-Max-Age", "7200");
    if (exchange_header(exchange, "Access-Control-Request-Private-Network"))
        exchange_add_header(exchange, "Access-Control-Allow-Private-Network", "true");
}
