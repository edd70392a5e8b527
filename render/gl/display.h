/* EGL without a window system: finding a device, and making OpenGL 4.5 contexts on it. */
#pragma once

#include "scene/base/buffer.h"
#include "scene/base/error.h"

typedef struct GlDisplay GlDisplay;
typedef struct GlContext GlContext;

/* `device` is as in EngineDesc. */
GlDisplay *display_open(const char *device, Error *error);
/* Null-safe. The driver stays loaded until the process ends. */
void display_close(GlDisplay *display);
void display_list_devices(Buffer *lines);

/* Makes a context, current on the calling thread, and enters it. */
GlContext *context_create(GlDisplay *display, Error *error);
/* GL calls go between these two. Entering may wait for another context that shares its driver instance. */
void context_enter(GlContext *context);
bool context_try_enter(GlContext *context);
void context_leave(GlContext *context);
/* Takes an entered context, and frees its GL objects too. */
void context_destroy(GlDisplay *display, GlContext *context);
