/* Finished pictures: taken from the image cache, shared with an identical request that is being drawn, or
 * drawn by a worker. Thread-safe. */
#pragma once

#include <stdatomic.h>

#include "api/results.h"
#include "server/work/workers.h"

typedef struct Images Images;

typedef struct Image {
    Buffer file;
    Headers headers; /* from results_picture_headers */
} Image;

typedef struct ImageOrder {
    const View *view; /* a reference view is always drawn, and never kept */
    Hash key;         /* of all that decides the picture's bytes */
    const atomic_bool *abandoned;
    Arena *arena; /* for the report */
} ImageOrder;

typedef struct ImageDelivery {
    CacheEntry *entry; /* holds the Image; release it */
    bool drawn;        /* for this order; otherwise the rest is zero */
    double queued_ms;
    Report report;
} ImageDelivery;

Images *images_create(Workers *workers, size_t cache_bytes);
/* Null-safe. */
void images_destroy(Images *images);

bool images_get(Images *images, const ImageOrder *order, ImageDelivery *delivery, Error *error);

CacheStats images_cache_stats(Images *images);
