/* The camera, and `views`: a sheet of cameras that vary it. */
#pragma once

#include "api/language/schema.h"

#define MIN_FOV 1e-6
#define MAX_FOV 179.999

typedef struct CameraForm {
    uint32_t given; /* marks the fields whose default value could also have been asked for */
    CameraRequest camera;
} CameraForm;

extern const Type camera_type; /* CameraForm */
extern const Type sheet_type;  /* List, for sheet_expand */

/* Whether it says where to look from or what to frame, and not only through what lens. */
bool camera_is_placed(const CameraForm *form);
/* Takes from `base` what the form does not say itself. */
CameraRequest camera_inherit(const CameraForm *own, const CameraRequest *base);

/* Sets the view's sheet from the entries, which inherit from its camera. */
bool sheet_expand(Reader *reader, const Value *value, List entries, View *view);
