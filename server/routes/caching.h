/* HTTP caching of answers that a hash identifies: ETag, If-None-Match, Cache-Control and pinned revisions. */
#pragma once

#include "server/routes/call.h"

typedef struct Validator {
    Hash hash;   /* of all that decides the body */
    bool pinned; /* the URL names the revision of every scene in it, so its answer can never change */
} Validator;

/* Refuses a `revision` that is not the scene's. NULL pins nothing. */
bool caching_check_revision(const char *revision, const char *scene_id, const Scene *scene, Error *error);

/* Makes a 304 the reply, and returns true, if the client has this answer already. */
bool caching_reply_unchanged(Call *call, Validator validator);
/* For a full reply. */
void caching_add_headers(Call *call, Validator validator);
