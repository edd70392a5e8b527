/* A small model to change and check: a floor, a wall with a crate behind it, a pump of two parts, three bolts
 * of one name, two posts with no name, a valve behind glass, and a shed outside the picture. */
#pragma once

#include "tests/support/shapes.h"

typedef enum YardPart {
    YARD_FLOOR,
    YARD_WALL,
    YARD_CRATE,
    YARD_MOTOR,
    YARD_CASING,
    YARD_BOLT,                 /* three */
    YARD_POST = YARD_BOLT + 3, /* two */
    YARD_GLASS = YARD_POST + 2,
    YARD_VALVE,
    YARD_SHED,
    YARD_SPARE, /* absent at first */
    YARD_PART_COUNT
} YardPart;

typedef struct Yard {
    struct {
        ShapeKind kind;
        ShapeDesc desc;
        bool absent;
    } parts[YARD_PART_COUNT];
    /* As another exporter would write it: the nodes in reverse order, and every position a little off. */
    bool exported_again;
} Yard;

/* Members of a request that shows it with shadows. */
#define YARD_VIEW                                                                                            \
    "\"width\":320,\"height\":200,\"groundShadow\":true,\"camera\":{\"position\":[0,7,13],\"target\":[0,0,"  \
    "0]}"

Yard yard_make(void);
Draft *yard_draft(const Yard *yard);
void yard_write_glb(const Yard *yard, const char *path);
