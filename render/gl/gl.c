#include "render/gl/gl.h"

enum {
    TEXTURE_SHARE = 8 /* one context's textures may take this fraction of the memory budget */
};

void gl_init(Gl *gl, const Library *library, size_t memory_budget) {
    *gl = (Gl){.programs.library = library};
    screen_init(&gl->screen);
    textures_init(&gl->textures, memory_budget / TEXTURE_SHARE);
}

void gl_free(Gl *gl) {
    textures_free(&gl->textures);
    buffer_free(&gl->screen.setting);
    programs_free(&gl->programs);
}

bool gl_check(bool ok, Error *error) {
    GLenum fault = glGetError();
    if (ok && fault != GL_NO_ERROR)
        return error_set(error, ERROR_GRAPHICS, "OpenGL reported error 0x%x%s", fault,
                         fault == GL_OUT_OF_MEMORY ? ": out of memory" : "");
    return ok;
}
