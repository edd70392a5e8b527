/* What import_run and its child say to each other, over a socket that keeps message boundaries:
 * one ChildRequest down, then ChildReports up until one is final. */
#pragma once

#include <limits.h>
#include <sys/types.h>

#include "scene/import/import.h"

#define CHILD_ARGUMENT "--import-child"

/* The only descriptors that the child is given. The model is open already, so it may be a pipe. */
enum {
    CHILD_CHANNEL = 3,
    CHILD_MODEL = 4,
    CHILD_PROGRAM = 5
};

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define CHILD_SANITIZED 1
#elif defined(__has_feature)
#define CHILD_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define CHILD_SANITIZED 0
#endif

typedef struct ChildRequest {
    pid_t parent;
    UpAxis up;
    Hash revision;
    ImportLimits limits;
    char name[NAME_MAX + 1]; /* what the user calls the model */
    char folder[PATH_MAX];   /* where its sidecars may lie, or empty */
    char output[PATH_MAX];
} ChildRequest;

typedef struct ChildReport {
    bool final;
    Error error; /* of a final report; ERROR_NONE is success */
    double fraction;
    char activity[64];
} ChildReport;
