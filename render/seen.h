/* What a pick answers first at each pixel: parts in front, then solid and see-through ones by distance, then
 * ghosts. Picks, the pictures of ids, depth and normals, and the stage's probes all come from here, so they
 * always agree. */
#pragma once

#include "render/sheet.h"

typedef struct Seen {
    uint32_t id; /* a surface id, or 0 */
    float depth;
    union {
        uint32_t triangle;
        Color normal;
    };
} Seen;

/* What is seen in a rectangle of one frame. */
typedef struct SeenArea {
    const Stage *stage;
    const Lens *lens;
    Rect rect; /* in the lens's frame */
    int x, y;  /* where the rectangle's corner lies in the sheet */
    const Seen *seen;
} SeenArea;

typedef struct SeenQuery {
    Rect rect;                /* in the sheet, whose pixels are single samples */
    bool normals;             /* in place of triangles */
    const IndexSet *left_out; /* nodes to look through, for each layer; may be NULL */
    bool counted;             /* in the job's tallies */
    void (*visit)(void *context, const SeenArea *area);
    void *context;
} SeenQuery;

/* Visits the query's rectangle, a tile at a time. */
bool seen_survey(Job *job, const Sheet *sheet, const SeenQuery *query);

/* Probe.see, with a Job as its context. */
bool seen_probe(void *job, const Stage *stage, Rect rect, Part *parts, Error *error);
