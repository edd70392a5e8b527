/* Surfaces of unit size. Every Reveal primitive is one of them under some affine map, so that a plant's
 * millions of pipes and flanges come down to a few meshes. */
#pragma once

#include "scene/draft.h"

/* The round ones turn about z, from +x towards +y. */
typedef enum TemplateKind {
    TEMPLATE_BOX,  /* with sides of 1, about the origin */
    TEMPLATE_NUT,  /* a closed hexagonal prism within that box */
    TEMPLATE_QUAD, /* the measures are its second, third and fourth corner in zigzag order; the first is 0 */
    TEMPLATE_RING, /* out to radius 1 at z = 0; the measure is the inner radius */
    TEMPLATE_CONE, /* the measures are its radii at z = 0 and z = 1 */
    TEMPLATE_CYLINDER, /* of radius 1, within z = 0 and 1; the measures are the x and y slopes of each cut */
    TEMPLATE_SPHERE,   /* of radius 1, from the latitude that is its measure up to the pole */
    TEMPLATE_TORUS     /* the measures are the radii of its centre line and of its tube */
} TemplateKind;

/* Has no padding, so it can be hashed. */
typedef struct Template {
    uint32_t kind;        /* TemplateKind */
    uint32_t steps, rows; /* along the arc, and across it */
    float arc;
    float measures[9];
} Template;

#define FULL_TURN ((float)(2 * M_PI))

/* Tessellates it, and returns the mesh's handle. */
uint32_t template_add_mesh(const Template *template, Draft *draft);
