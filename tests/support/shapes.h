/* Small scenes for tests.
 *
 *     Draft *draft = draft_create(NULL);
 *     shape_add_box(draft, &(ShapeDesc){.name = "wall", .center = vec3(0, 1, 0), .size = vec3(4, 2, 0.1)});
 *     const Scene *scene = shapes_build(draft);
 *
 * A handle is the node's tree index too, as long as nodes are added depth first. */
#pragma once

#include "scene/draft.h"
#include "scene/scene.h"

/* Each fills the cube from -0.5 to 0.5, is wound outwards, and has normals and texture coordinates. */
typedef enum ShapeKind {
    SHAPE_BOX,
    SHAPE_QUAD,     /* in the plane z = 0, facing +z */
    SHAPE_CYLINDER, /* along y */
    SHAPE_TUBE,     /* a cylinder without its caps */
    SHAPE_SPHERE,
    SHAPE_KIND_COUNT
} ShapeKind;

typedef struct ShapeDesc {
    const char *name, *properties;
    uint32_t parent, tree_index; /* as in DraftNodeDesc */
    Vec3 center;
    Vec3 size;               /* a zero is 1; a negative one mirrors. It does not scale the node's children */
    const Affine *transform; /* the node's, applied after size and centre; may be NULL */
    Color color;             /* all zero is the default material; alpha 0 is opaque, and 1 to 254 glass */
    int segments;            /* round a cylinder or sphere; 16 by default */
} ShapeDesc;

uint32_t shape_add_mesh(Draft *draft, ShapeKind kind, int segments);
/* With `color` as in ShapeDesc. */
uint32_t shape_add_material(Draft *draft, Color color);

/* Each adds a node that shows the shape, and returns its handle. */
uint32_t shape_add(Draft *draft, ShapeKind kind, const ShapeDesc *desc);

static inline uint32_t shape_add_box(Draft *draft, const ShapeDesc *desc) {
    return shape_add(draft, SHAPE_BOX, desc);
}
static inline uint32_t shape_add_quad(Draft *draft, const ShapeDesc *desc) {
    return shape_add(draft, SHAPE_QUAD, desc);
}
static inline uint32_t shape_add_cylinder(Draft *draft, const ShapeDesc *desc) {
    return shape_add(draft, SHAPE_CYLINDER, desc);
}
static inline uint32_t shape_add_sphere(Draft *draft, const ShapeDesc *desc) {
    return shape_add(draft, SHAPE_SPHERE, desc);
}

/* Builds and opens the draft, and destroys it. Fails the test on any error. */
const Scene *shapes_build(Draft *draft);
/* The same, but leaves the draft to the caller. */
const Scene *shapes_build_keeping(const Draft *draft);

/* That many nodes, named "part 1" and on and added depth first, within about 10 units of the origin: nested,
 * instanced, turned, mirrored, open and closed, some of two meshes or of none, and a few of glass. */
Draft *shapes_random_draft(uint64_t seed, uint32_t nodes);

static inline const Scene *shapes_random_scene(uint64_t seed, uint32_t nodes) {
    return shapes_build(shapes_random_draft(seed, nodes));
}
