#include "render/geometry/casts.h"

/* What a look makes of its node, as far as geometry goes. */
typedef enum Substance {
    SUBSTANCE_HIDDEN,
    SUBSTANCE_GHOST,
    SUBSTANCE_OPAQUE,
    SUBSTANCE_GLASS,
    SUBSTANCE_OF_MATERIAL
} Substance;

static Substance substance_of(const Look *look) {
    if (look->flags & LOOK_HIDDEN)
        return SUBSTANCE_HIDDEN;
    if (look->flags & LOOK_GHOSTED)
        return SUBSTANCE_GHOST;
    if (look->flags & LOOK_OWN_OPACITY)
        return look->opacity < 1 ? SUBSTANCE_GLASS : SUBSTANCE_OPAQUE;
    return SUBSTANCE_OF_MATERIAL;
}

static bool is_ghost(const Look *look) {
    return substance_of(look) == SUBSTANCE_GHOST;
}

static bool is_made_opaque(const Look *look) {
    return substance_of(look) == SUBSTANCE_OPAQUE;
}

bool look_makes_glass(const Look *look) {
    return substance_of(look) == SUBSTANCE_GLASS;
}

static bool may_be_opaque(const Look *look) {
    return is_made_opaque(look) || substance_of(look) == SUBSTANCE_OF_MATERIAL;
}

static bool may_be_glass(const Look *look) {
    return look_makes_glass(look) || substance_of(look) == SUBSTANCE_OF_MATERIAL;
}

static bool is_solid(const Look *look) {
    return may_be_opaque(look) || may_be_glass(look);
}

static bool is_in_front(const Look *look) {
    return look->flags & LOOK_IN_FRONT;
}

static bool may_cast_shadow(const Look *look) {
    return may_be_opaque(look) && !(look->flags & LOOK_NO_SHADOW);
}

static bool glass_casts_shadow(const Look *look) {
    return is_made_opaque(look) && may_cast_shadow(look);
}

static bool is_pickable_front(const Look *look) {
    return is_in_front(look) && !(look->flags & LOOK_UNPICKABLE);
}

static bool is_pickable_solid(const Look *look) {
    return is_solid(look) && !(look->flags & (LOOK_IN_FRONT | LOOK_UNPICKABLE));
}

static bool is_pickable_ghost(const Look *look) {
    return is_ghost(look) && !(look->flags & LOOK_UNPICKABLE);
}

static const struct {
    bool (*plain)(const Look *look);
    bool (*glass)(const Look *look);
} ROLES[] = {
    [ROLE_OPAQUE] = {may_be_opaque, is_made_opaque},
    [ROLE_GLASS] = {look_makes_glass, may_be_glass},
    [ROLE_GHOST] = {is_ghost, is_ghost},
    [ROLE_SOLID] = {is_solid, is_solid},
    [ROLE_FRONT] = {is_in_front, is_in_front},
    [ROLE_SHADOW] = {may_cast_shadow, glass_casts_shadow},
    [ROLE_PICK_FRONT] = {is_pickable_front, is_pickable_front},
    [ROLE_PICK_SOLID] = {is_pickable_solid, is_pickable_solid},
    [ROLE_PICK_GHOST] = {is_pickable_ghost, is_pickable_ghost},
};

bool casts_choose(Pass *pass, Role role, bool shown, Arena *arena) {
    bool any = false;
    for (size_t i = 0; i < pass->stage->layer_count; i++) {
        const StageLayer *layer = &pass->stage->layers[i];
        Cast *cast = &pass->casts[i];
        *cast = (Cast){.appearance = shown ? &layer->shown : &layer->base};
        cast->plain = appearance_nodes(cast->appearance, layer->scene->node_count, ROLES[role].plain, arena);
        if (layer->scene->sectors[0].flags & ITEM_GLASS)
            cast->glass =
                appearance_nodes(cast->appearance, layer->scene->node_count, ROLES[role].glass, arena);
        any = any || cast->plain.count || cast->glass.count;
    }
    return any;
}

static void hash_runs(Hash *hash, Runs runs) {
    hash_add(hash, runs.starts, runs.count * sizeof *runs.starts);
    hash_add(hash, runs.values, runs.count * sizeof *runs.values);
}

void casts_hash(Hash *hash, const Appearance *appearance) {
    ARRAY(uint32_t) changes = {0}; /* pairs of a node and what starts there */
    for (size_t i = 0; i < appearance->look_runs.count; i++) {
        const Look *look = &appearance->looks[appearance->look_runs.values[i]];
        uint32_t kind = substance_of(look) << 1 | may_cast_shadow(look);
        if (changes.count && changes.items[changes.count - 1] == kind)
            continue;
        ARRAY_PUSH(changes, appearance->look_runs.starts[i]);
        ARRAY_PUSH(changes, kind);
    }
    hash_add(hash, changes.items, changes.count * sizeof *changes.items);
    ARRAY_FREE(changes);
    hash_runs(hash, appearance->motion_runs);
    hash_add(hash, appearance->motions, appearance->motion_count * sizeof *appearance->motions);
}

void looks_hash(Hash *hash, const Appearance *appearance) {
    hash_runs(hash, appearance->look_runs);
    hash_add(hash, appearance->looks, appearance->look_count * sizeof *appearance->looks);
}
