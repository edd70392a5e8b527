#include "server/access/access.h"

#include <string.h>
#include <time.h>

bool access_init(Access *access, const AccessDesc *desc, bool loopback, Error *error) {
    if (!token_load(&access->write_token, "--token", desc->token, desc->token_file, error) ||
        !token_load(&access->read_token, "--read-token", desc->read_token, desc->read_token_file, error))
        return false;
    bool guarded = access->write_token.set || access->read_token.set;
    if (desc->open && (guarded || desc->public))
        return error_set(error, ERROR_INVALID_VALUE,
                         "--open lets anyone read and write, so it cannot go with a token or --public");
    if (desc->public && access->read_token.set)
        return error_set(error, ERROR_INVALID_VALUE,
                         "--public lets anyone read, so it cannot go with --read-token");
    if (!loopback && !guarded && !desc->public && !desc->open)
        return error_set(
            error, ERROR_INVALID_VALUE,
            "other machines can reach the address of --listen, so say who may use it: --token or "
            "--token-file for those who have the token, --public to let anyone read, or --open to "
            "let anyone read, upload and delete");
    access->anyone_writes = !guarded && !desc->public;
    access->anyone_reads = !guarded || desc->public;
    return true;
}

const char *access_describe(const Access *access, Permission permission) {
    if (permission == PERMISSION_READ)
        return access->anyone_reads ? "open" : "token";
    return access->anyone_writes ? "open" : access->write_token.set ? "token" : "closed";
}

static Permission bearer_permission(const Access *access, const char *authorization) {
    static const char scheme[] = "Bearer ";
    if (!authorization || strncasecmp(authorization, scheme, sizeof scheme - 1) != 0)
        return PERMISSION_NONE;
    const char *text = authorization + sizeof scheme - 1;
    text += strspn(text, " ");
    bool writes = token_matches(&access->write_token, text);
    bool reads = token_matches(&access->read_token, text);
    return writes ? PERMISSION_WRITE : reads ? PERMISSION_READ : PERMISSION_NONE;
}

static bool admit_signed(Exchange *exchange, bool genuine, const char *expires, Grant *grant) {
    if (!(exchange->method & (METHOD_GET | METHOD_HEAD)))
        return error_set(&exchange->error, ERROR_FORBIDDEN,
                         "a signed URL is good for GET and HEAD only. Send a bearer token instead");
    if (!genuine || !expires)
        return error_set_field(&exchange->error, ERROR_FORBIDDEN, "signature",
                               "the signature does not fit this URL. Make it again with `partshot sign`, and "
                               "change nothing in it afterwards");
    time_t now = time(NULL);
    long long end = strtoll(expires, NULL, 10);
    if (end <= now)
        return error_set_field(&exchange->error, ERROR_FORBIDDEN, "expires",
                               "the signed URL has expired. Make a new one with `partshot sign`");
    grant->seconds_left = end - now;
    return true;
}

bool access_admit(const Access *access, Exchange *exchange, Permission needed, Grant *grant) {
    const char *signature = target_take(&exchange->target, "signature");
    bool genuine = signature && (token_verify(&access->read_token, &exchange->target, signature) ||
                                 token_verify(&access->write_token, &exchange->target, signature));
    const char *expires = target_take(&exchange->target, "expires");
    *grant = (Grant){0};
    if (needed == PERMISSION_NONE ||
        (needed == PERMISSION_READ ? access->anyone_reads : access->anyone_writes))
        return true;

    const char *authorization = exchange_header(exchange, "Authorization");
    Permission held = bearer_permission(access, authorization);
    grant->by_token = held >= needed;
    if (grant->by_token)
        return true;
    if (needed == PERMISSION_WRITE && !access->write_token.set)
        return error_set(&exchange->error, ERROR_FORBIDDEN,
                         "this service is read-only. To upload or delete, start it with --token");
    if (held == PERMISSION_READ)
        return error_set(&exchange->error, ERROR_FORBIDDEN,
                         "that token only reads. Uploading and deleting take the token of --token");
    if (signature)
        return admit_signed(exchange, genuine, expires, grant);
    return error_set(&exchange->error, ERROR_UNAUTHORIZED,
                     "%s. Send the header `Authorization: Bearer TOKEN`",
                     authorization ? "the token is wrong" : "this needs a token");
}
