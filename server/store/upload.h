/* One upload: streams a body to disk, imports it and stores it. Until upload_finish succeeds, the scene's
 * earlier revision is untouched.
 *
 *     upload_create → upload_append for each piece → upload_finish → upload_destroy */
#pragma once

#include "server/store/store.h"

typedef struct Upload Upload;

typedef struct UploadDesc {
    Store *store;
    const char *id;       /* kept, not copied */
    const char *filename; /* a hint; may be NULL */
    UpAxis up;
    uint64_t declared_bytes; /* 0 when unknown. Too many are refused at once */
    ImportLimits limits;
    const atomic_bool *cancel;
} UploadDesc;

Upload *upload_create(const UploadDesc *desc, Error *error);
bool upload_append(Upload *upload, const void *bytes, size_t size, Error *error);
/* Returns the stored scene, with one reference. */
const Scene *upload_finish(Upload *upload, bool *replaced, Error *error);
/* Null-safe. Removes whatever was not stored. */
void upload_destroy(Upload *upload);
