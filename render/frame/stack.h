/* All the surfaces of a frame, and the appearance under which they are put together. */
#pragma once

#include "render/frame/base.h"

typedef struct Stack {
    const Frame *frame;
    const BaseFrame *base;
    const Surfaces *front; /* NULL when no part is in front */
    bool shown;            /* with the highlight */
} Stack;
