/* Checks one view against its baseline, or writes that baseline, and keeps what the reports tell of it. */
#pragma once

#include "server/regression/studio/studio.h"

typedef enum VerdictStatus {
    VERDICT_PASSED,
    VERDICT_UPDATED,
    VERDICT_FAILED,
    VERDICT_MISSING, /* it has no baseline */
    VERDICT_ERROR,
    VERDICT_STATUS_COUNT
} VerdictStatus;

typedef struct Culprit {
    const char *name; /* its path */
    uint32_t tree_index, layer;
    ChangeKind kind;
    size_t pixels;
    Rect rect;               /* round it, before and after */
    const char *outlines[2]; /* SVG paths, before and after; NULL for all but the largest */
} Culprit;

typedef struct Verdict {
    const SuiteView *view;
    VerdictStatus status;
    const char *summary; /* one line */
    size_t changed_pixels, allowed_pixels;
    ARRAY(Culprit) culprits; /* largest first; only when it failed */
    ARRAY(const char *) notes;
    int width, height;                /* of the larger picture */
    int sizes[2][2];                  /* of each, before and after */
    Buffer before, after, difference; /* PNG files, as far as there are any, unless it passed */
    double seconds;
    Arena arena;
} Verdict;

Verdict verdict_reach(const ViewSuite *suite, const SuiteView *view, Studio *studio, bool update);
void verdict_free(Verdict *verdict);

static inline bool verdict_is_good(const Verdict *verdict) {
    return verdict->status <= VERDICT_UPDATED;
}

static inline const char *verdict_status_name(VerdictStatus status) {
    static const char *const names[] = {"passed", "updated", "failed", "missing", "error"};
    return names[status];
}
