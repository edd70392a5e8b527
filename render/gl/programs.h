/* One context's linked programs, each compiled when it is first asked for.
 *
 * llvmpipe runs both sides of a branch, so shaders are specialised by defines and not by uniforms. */
#pragma once

#include <epoxy/gl.h>

#include "render/gl/library.h"

typedef struct ProgramDesc {
    const char *vertex, *fragment; /* names in the library */
    const char *defines;           /* lines made by program_define; may be NULL */
} ProgramDesc;

typedef struct LinkedProgram {
    Hash key;
    GLuint name;
} LinkedProgram;

typedef struct Programs {
    const Library *library;
    ARRAY(LinkedProgram) linked;
} Programs;

/* What a shader that lights things is specialised for. */
typedef struct LightCount {
    int count;  /* LIGHT_COUNT */
    bool local; /* LOCAL_LIGHTS: some light has a position */
} LightCount;

void program_define(Buffer *defines, const char *prefix, const char *name, int value);
void program_define_lights(Buffer *defines, LightCount lights);

/* Makes the program current and returns it, or 0 with an error that names the real file and line. */
GLuint programs_use(Programs *programs, const ProgramDesc *desc, Error *error);
/* The programs themselves go with their context. */
void programs_free(Programs *programs);
