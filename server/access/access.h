/* Who may read and who may write: bearer tokens and signed URLs. */
#pragma once

#include "server/access/token.h"
#include "server/http/exchange.h"

/* The flags of the same names. */
typedef struct AccessDesc {
    const char *token, *token_file;
    const char *read_token, *read_token_file;
    bool public, open;
} AccessDesc;

typedef struct Access {
    Token write_token, read_token;
    bool anyone_reads, anyone_writes;
} Access;

typedef enum Permission {
    PERMISSION_NONE,
    PERMISSION_READ,
    PERMISSION_WRITE
} Permission;

/* How a request was let in, which decides who may cache its answer. */
typedef struct Grant {
    bool by_token;
    int64_t seconds_left; /* of a signed URL; else 0 */
} Grant;

/* With no token and no choice, loopback is open to all, and any other address is refused. */
bool access_init(Access *access, const AccessDesc *desc, bool loopback, Error *error);

/* Takes `expires` and `signature` out of the exchange's query. A refusal fills its error. */
bool access_admit(const Access *access, Exchange *exchange, Permission needed, Grant *grant);

/* What it takes: "open", "token", or "closed" when nothing will do. */
const char *access_describe(const Access *access, Permission permission);
