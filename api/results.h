/* What the routes and the command line answer: JSON documents, and the headers of a render or a pick. Each
 * writer appends one JSON value, with no line break after it. */
#pragma once

#include "api/request.h"
#include "render/renderer.h"

#define JSON_CONTENT_TYPE "application/json"

enum {
    REVISION_SIZE = 33,
    MAX_HEADERS = 16
};

/* As 32 hex digits. */
void revision_format(Hash revision, char text[REVISION_SIZE]);

void results_write_scene(Buffer *json, const char *id, const Scene *scene);
void results_write_sectors(Buffer *json, const Scene *scene);
/* A page of the nodes that the query's `name`, `parent`, `limit` and `cursor` ask for. */
bool results_write_nodes(Buffer *json, const Scene *scene, const Parameter *parameters, size_t count,
                         Error *error);
/* `tree_index` is the path's last segment. One that the scene lacks is ERROR_NOT_FOUND. */
bool results_write_node(Buffer *json, const Scene *scene, const char *tree_index, Error *error);
/* Every layer must have its scene_id by now. */
void results_write_hits(Buffer *json, const Request *request, const Hits *hits);

/* Appends the names from below the root down to a node, joined by " / ", as plain text. Nodes
 * with no name are passed over. */
void node_path_write(Buffer *text, const Scene *scene, uint32_t node);
/* A file's camera goes by its own name, or else its node's. */
const char *results_camera_name(const Scene *scene, uint32_t camera);
/* The members that open a node and a hit: treeIndex, name and path. */
void results_write_identity(Buffer *json, const Scene *scene, uint32_t node);
/* In the form of a request's `camera`, which then resolves to the same bits. */
void results_write_camera(Buffer *json, const Camera *camera);

/* Values are printable ASCII, and at most 2 kB each. */
typedef struct Header {
    const char *name, *value;
} Header;

typedef struct Headers {
    Header items[MAX_HEADERS];
    size_t count;
} Headers;

/* What stays true when the same picture is served again: X-Camera, the X-Sectors- and X-Triangles- counts,
 * X-Image-Width and -Height, and where they apply X-Depth-Range and X-Unmatched-Guids and -Count. The caller
 * adds ETag, X-Cache and Server-Timing. The values live in `arena`. */
Headers results_picture_headers(const View *view, const Picture *picture, Arena *arena);
Headers results_pick_headers(const Hits *hits, Arena *arena);
/* Appends a Server-Timing value with a figure for each stage of the kind; the caller may add ", more". */
void results_write_timing(Buffer *text, RequestKind kind, const Report *report);
/* The names of the headers above, joined by commas, for Access-Control-Expose-Headers. */
extern const char results_header_names[];

const char *results_content_type(Format format);
