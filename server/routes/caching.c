#include "server/routes/caching.h"

#include <string.h>

enum {
    YEAR_SECONDS = 365 * 24 * 3600
};

bool caching_check_revision(const char *revision, const char *scene_id, const Scene *scene, Error *error) {
    char current[REVISION_SIZE];
    revision_format(scene->revision, current);
    return !revision || strcasecmp(revision, current) == 0 ||
           error_set_field(error, ERROR_STALE_REVISION, "revision",
                           "the scene \"%s\" is at revision %s, not \"%.64s\". Ask for that one, or leave "
                           "`revision` out",
                           scene_id, current, revision);
}

void caching_add_headers(Call *call, Validator validator) {
    Exchange *exchange = call->exchange;
    char tag[REVISION_SIZE];
    revision_format(validator.hash, tag);
    exchange_add_header(exchange, "ETag", "\"%s\"", tag);
    /* A shared cache would hand what a token bought to anyone. A signed URL is its own key, while it lasts.
     */
    bool private = call->grant.by_token;
    int64_t seconds = call->grant.seconds_left ? MIN(call->grant.seconds_left, YEAR_SECONDS) : YEAR_SECONDS;
    if (validator.pinned && exchange->method != METHOD_POST)
        exchange_add_header(exchange, "Cache-Control", "%s, max-age=%d, immutable",
                            private ? "private" : "public", (int)seconds);
    else
        exchange_add_header(exchange, "Cache-Control", "%sno-cache", private ? "private, " : "");
}

bool caching_reply_unchanged(Call *call, Validator validator) {
    const char *held = exchange_header(call->exchange, "If-None-Match");
    if (!held)
        return false;
    char tag[REVISION_SIZE];
    revision_format(validator.hash, tag);
    /* No other tag can contain this one, so a search serves for lists and weak tags alike. */
    if (!strstr(held, tag) && strcmp(held, "*") != 0)
        return false;
    caching_add_headers(call, validator);
    call->exchange->reply.status = 304;
    return true;
}
