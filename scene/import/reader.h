/* What the reader of every format works with. A reader fills the draft from one file and its sidecars. */
#pragma once

#include "scene/builder/builder.h"
#include "scene/import/paint.h"
#include "scene/import/source/source.h"

typedef struct Reader {
    Source *source;
    Draft *draft;
    Progress progress;
    Error *error;
} Reader;

/* Says what is wrong with the file, and is false. draft_load adds the file's name and the remedy. */
#define READER_FAIL(reader, ...) (error_set((reader)->error, ERROR_MALFORMED_MODEL, __VA_ARGS__), false)

/* Reports progress, and returns false once the draft has an error. */
static inline bool reader_advance(const Reader *reader, size_t done, size_t total) {
    if (reader->progress.report && total > 0)
        reader->progress.report(reader->progress.context, "reading", (double)done / (double)total);
    return draft_ok(reader->draft, reader->error);
}
