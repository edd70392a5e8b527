/* What one geometry pass draws: which nodes, through which lens, into which part of the frame. */
#pragma once

#include "render/geometry/pyramid.h"
#include "render/geometry/surfaces.h"

/* The nodes of one layer that take part. Glass is told apart item by item, since a node may have both kinds.
 */
typedef struct Cast {
    const Appearance *appearance; /* says where they stand */
    IndexSet plain, glass;        /* the nodes whose items without, and with, ITEM_GLASS are drawn */
} Cast;

typedef struct Pass {
    const Stage *stage;
    const Lens *lens;
    Rect scissor;
    Cast casts[VIEW_MAX_LAYERS];
    double bleed; /* samples by which every footprint is widened */
    bool full_detail;
    bool reference; /* culls nothing: every triangle goes to GL, which drops those that are not in the cast */
} Pass;

/* What is known of a pass once it starts, for the walk and the assembler alike. */
typedef struct Sight {
    const Pass *pass;
    Plane planes[STAGE_MAX_PLANES]; /* in view space, moved out by `slack` so that a face lying in one is kept
                                     */
    double slack;                   /* how far rounding to floats may move a point */
    double wire_radius;             /* half the side of a point, in samples; lines are thinner */
    Pyramid pyramid;
    const Surfaces *surfaces; /* what is drawn so far; NULL if nothing may be plotted */
} Sight;

/* An item to draw. */
typedef struct Draw {
    const Affine *motion;
    uint32_t item;
    uint8_t layer, level;
    bool in_cast;        /* false only on the reference path */
    bool backs;          /* its back faces, in place of its front ones */
    uint32_t primitives; /* about how many */
    uint32_t patch;      /* the next one to assemble */
    Footprint footprint;
} Draw;

static inline bool cast_has_item(const Cast *cast, const SceneItem *item) {
    return index_set_contains(item->flags & ITEM_GLASS ? cast->glass : cast->plain, item->node);
}

/* An extent as lens_footprint takes it. `origin` is where the extent's space has its own, in view space. */
static inline Affine extent_in_view(const Extent *extent, const Affine *to_view, Vec3 origin) {
    return (Affine){{vec3_scale(to_view->axis[0], extent->half[0]),
                     vec3_scale(to_view->axis[1], extent->half[1]),
                     vec3_scale(to_view->axis[2], extent->half[2])},
                    vec3_add(affine_vector(to_view, vec3_from_floats(extent->center)), origin)};
}

static inline Affine box_in_view(Box box, const Affine *to_view) {
    Vec3 half = vec3_scale(box_size(box), 0.5);
    return (Affine){{vec3_scale(to_view->axis[0], half.x), vec3_scale(to_view->axis[1], half.y),
                     vec3_scale(to_view->axis[2], half.z)},
                    affine_point(to_view, box_center(box))};
}

/* How far such a box reaches from its centre along a direction. */
static inline double box_reach(const Affine *box, Vec3 direction) {
    return fabs(vec3_dot(box->axis[0], direction)) + fabs(vec3_dot(box->axis[1], direction)) +
           fabs(vec3_dot(box->axis[2], direction));
}

Sight sight_make(const Pass *pass);
/* False when the box lies outside the scissor or is cut away; never on the reference path. `flags` are the
 * ItemFlags of what is in it. */
bool sight_frames(const Sight *sight, const Affine *box, uint32_t flags, Footprint *footprint);

/* Never on the reference path, whose pyramid stays empty. */
static inline bool sight_hides(const Sight *sight, const Footprint *footprint) {
    return pyramid_hides(&sight->pyramid, footprint->rect, footprint->nearest);
}
