/* Which nodes each kind of pass draws. */
#pragma once

#include "render/geometry/pass.h"

typedef enum Role {
    ROLE_OPAQUE,
    ROLE_GLASS,
    ROLE_GHOST,
    ROLE_SOLID, /* opaque or glass */
    ROLE_FRONT,
    ROLE_SHADOW,
    /* What a pick sees, in the order in which it prefers them. */
    ROLE_PICK_FRONT,
    ROLE_PICK_SOLID,
    ROLE_PICK_GHOST
} Role;

/* Fills pass->casts from each layer's base appearance, or with `shown` from the one with the highlight.
 * Returns false if the pass would draw nothing. */
bool casts_choose(Pass *pass, Role role, bool shown, Arena *arena);

/* Folds in all of a base appearance that decides the opaque, glass, ghost and shadow passes: not its colours.
 */
void casts_hash(Hash *hash, const Appearance *appearance);
/* Folds in the rest. */
void looks_hash(Hash *hash, const Appearance *appearance);

/* Whether it makes its node see-through, whatever the material. */
bool look_makes_glass(const Look *look);
