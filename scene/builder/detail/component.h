/* A connected part of a piece, and ever coarser forms of it that keep its shape. */
#pragma once

#include "scene/builder/detail/deviation.h"
#include "scene/builder/mesh/piece.h"

enum {
    COMPONENT_MAX_FORMS = 20
};

typedef struct Form {
    Surface surface; /* on the component's points */
    double error;    /* bounds its distance from the original, and the original's from it */
} Form;

typedef struct Component {
    const uint32_t *triangles; /* of the piece */
    uint32_t triangle_count, point_count;
    const uint32_t *piece_points; /* for each of its own */
    double size;                  /* the diagonal of its box */
    bool on_seam;                 /* it goes on in another piece */
    bool patterned;               /* its vertex colours differ, so it has one form */
    bool cavity;
    Form forms[COMPONENT_MAX_FORMS]; /* the first is the original; triangles fall and errors rise */
    uint32_t form_count;
} Component;

/* `thorough` takes several times as long for more forms with smaller errors. All lives in `arena`. */
Component component_simplify(const Piece *piece, const uint32_t *triangles, uint32_t count, bool thorough,
                             Arena *arena);
