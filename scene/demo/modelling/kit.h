/* Turns solids into the named parts and groups of a draft. Parts made of the same solids share one mesh.
 *
 *     kit_open → (shape_* ... → kit_part) ... → kit_close
 *
 * Without a draft a kit only counts triangles, which is quick: that is how a plant is fitted to a size. */
#pragma once

#include "scene/demo/modelling/solid.h"
#include "scene/draft.h"

typedef enum Paint {
    PAINT_GRASS,
    PAINT_ASPHALT,
    PAINT_PAVING,
    PAINT_CONCRETE,
    PAINT_WHITE,
    PAINT_CLADDING,
    PAINT_GREY,
    PAINT_GRATING,
    PAINT_DARK,
    PAINT_STEEL,
    PAINT_BLUE,
    PAINT_PALE_BLUE,
    PAINT_GREEN,
    PAINT_PALE_GREEN,
    PAINT_YELLOW,
    PAINT_COUNT
} Paint;

typedef struct KitDesc {
    Draft *draft; /* NULL only counts */

    uint64_t trim_allowed; /* triangles to spend on kit_trim */
} KitDesc;

typedef struct KitCount {
    uint64_t parts, trim; /* triangles */
} KitCount;

typedef struct Kit Kit;

Kit *kit_create(const KitDesc *desc);
void kit_destroy(Kit *kit);
KitCount kit_count(const Kit *kit);
/* Of the curved surfaces added from now on. It starts at 1, which is what CAD exports usually have. */
void kit_set_fineness(Kit *kit, double fineness);
double kit_fineness(const Kit *kit);
/* Whether the smallest features are worth their triangles. */
bool kit_is_fine(const Kit *kit);

/* Text for a name or for properties, which lives as long as the kit. */
const char *kit_text(Kit *kit, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Starts a group inside the open one, and returns its node. `properties` is a JSON object, or NULL. */
uint32_t kit_open(Kit *kit, const char *name, const char *properties, Affine frame);
/* Goes on with an earlier group that lies in the same space as the open one. */
void kit_reopen(Kit *kit, uint32_t node);
void kit_close(Kit *kit);
/* Sets the frame in which further members of the open group are placed. */
void kit_work_in(Kit *kit, Affine frame);
/* The frame that the open group was given. */
const Affine *kit_group_frame(const Kit *kit);

void kit_add_solid(Kit *kit, const Solid *solid);
/* Makes one node of the solids added since the last part. `frame` may stretch them. */
void kit_part(Kit *kit, const char *name, Paint paint, Affine frame);
/* Likewise, for a small part that is left out once the allowance for trim is spent. */
void kit_trim(Kit *kit, const char *name, Paint paint, Affine frame);
