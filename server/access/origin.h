/* Which web pages may use the service: the checks of Host and Origin, and CORS. A daemon on loopback trusts
 * whoever reaches it, and any page that its user opens can make the browser try. */
#pragma once

#include "server/cli/options.h"
#include "server/http/exchange.h"

typedef struct OriginPolicy {
    TextList origins;   /* --cors */
    TextList hosts;     /* --allow-host */
    const char *listen; /* --listen, whose host is always allowed */
    bool loopback;
} OriginPolicy;

/* Checks how the flags are spelt. */
bool origin_policy_check(const OriginPolicy *policy, Error *error);

/* Both fill the exchange's error when they refuse. */
bool origin_check_host(const OriginPolicy *policy, Exchange *exchange);
/* Adds the CORS headers for an allowed origin. `unguarded_write` is a change that needs no token, which no
 * foreign page may make, whatever the address. */
bool origin_check(const OriginPolicy *policy, Exchange *exchange, bool unguarded_write);

/* Adds the headers that answer a preflight. */
void origin_answer_preflight(Exchange *exchange, const char *methods);
