/* Turns selections into sets of nodes. */
#pragma once

#include "render/stage/properties.h"
#include "render/stage/stage.h"
#include "scene/base/memory.h"

/* Tells what a pixel selector points at. */
typedef struct PixelSource {
    bool (*part_at)(void *context, const int pixel[2], const char *field, Part *part, Error *error);
    void *context;
} PixelSource;

typedef ARRAY(const char *) GuidList;

/* Resolves the selections of one layer, and keeps what their searches share. */
typedef struct Finder {
    const Scene *scene;
    uint32_t layer;
    Arena *arena;
    const PixelSource *pixels; /* NULL: any selection that depends on a pixel is empty */
    GuidList *unmatched_guids; /* added to; may be NULL */
    Catalog names;
    Properties properties;
} Finder;

Finder finder_make(const Scene *scene, uint32_t layer, Arena *arena);
bool finder_select(Finder *finder, const Selection *selection, IndexSet *nodes, Error *error);

bool selection_depends_on_pixels(const Selection *selection);
