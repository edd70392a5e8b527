/* A request that has found its route, and the handlers that the routes name. A handler either makes the reply
 * and returns true, or fills `error` and returns false. */
#pragma once

#include "server/service.h"
#include "server/store/upload.h"

typedef struct Call {
    Service *service;
    Exchange *exchange;
    const struct Route *route; /* NULL when none matched */
    const char *scene_id;      /* the path's {id} */
    const char *item;          /* its {treeIndex} or {file} */
    Grant grant;
    Buffer body;       /* of a JSON request */
    Upload *upload;    /* until it is stored */
    CacheEntry *image; /* holds the reply's body */
    const char *cache; /* X-Cache, for the log */
} Call;

/* status.c */
bool answer_health(Call *call, Error *error);
bool answer_info(Call *call, Error *error);
bool answer_metrics(Call *call, Error *error);

/* assets.c */
bool viewer_has_file(const char *name);
/* Whether it is code that other sites embed. That holds no data, so any page may load it. */
bool viewer_file_is_library(const char *name);
bool answer_viewer(Call *call, Error *error);
bool answer_openapi(Call *call, Error *error);

/* scenes.c */
bool answer_scene_list(Call *call, Error *error);
bool answer_scene(Call *call, Error *error);
bool answer_nodes(Call *call, Error *error);
bool answer_node(Call *call, Error *error);
bool answer_sectors(Call *call, Error *error);

/* changes.c */
bool begin_upload(Call *call, Error *error);
bool answer_upload(Call *call, Error *error);
bool answer_delete(Call *call, Error *error);

/* views.c */
bool answer_render(Call *call, Error *error);
bool answer_pick(Call *call, Error *error);
bool answer_parts(Call *call, Error *error);
