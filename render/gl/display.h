/* EGL without a window system: finding a device, and making OpenGL 4.5 contexts on it. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

/* Lives until the process ends. */
typedef struct GlDisplay GlDisplay;
typedef struct GlContext GlContext;

/* `device` is as in EngineDesc. */
GlDisplay *display_open(const char *device, Error *error);
void display_list_devices(Buffer *lines);

/* Makes a context, current on the calling thread. */
GlContext *context_create(GlDisplay *display, Error *error);
/* Null-safe. Frees every GL object of the context too. */
void context_destroy(GlDisplay *display, GlContext *context);
