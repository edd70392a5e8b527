/* Takes from the calling process all that an import does not need. What the kernel cannot enforce (seccomp or
 * Landlock may be absent, or refused in a container) is left out. Call it before any thread starts. */
#pragma once

#include <stdint.h>

typedef struct SandboxDesc {
    uint64_t memory_bytes;
    const char *readable; /* the one folder whose files may be read; may be NULL */
    const char *writable; /* the one folder where files may be made */
} SandboxDesc;

void sandbox_enter(const SandboxDesc *desc);
