#include "render/gl/programs.h"

#include <string.h>

void program_define(Buffer *defines, const char *prefix, const char *name, int value) {
    buffer_printf(defines, "#define %s%s %d\n", prefix, name, value);
}

void program_define_lights(Buffer *defines, LightCount lights) {
    program_define(defines, "", "LIGHT_COUNT", lights.count);
    program_define(defines, "", "LOCAL_LIGHTS", lights.local);
}

/* Mesa's messages start "0:LINE(COLUMN): ", and NVIDIA's "0(LINE) : ". */
static bool report_compile_error(const char *name, const ShaderSource *source, const char *log,
                                 Error *error) {
    const char *message = strstr(log, "error");
    while (message && message > log && message[-1] != '\n')
        message--;
    message = message ? message : log;
    char *rest = NULL;
    long line = message[0] == '0' && message[1] ? strtol(message + 2, &rest, 10) : 0;
    if (line < 1 || (size_t)line > source->lines.count || !source->lines.items[line - 1].file)
        return error_set(error, ERROR_PIPELINE, "%s: %s", name, message);
    SourceLine at = source->lines.items[line - 1];
    rest += strspn(rest, "0123456789(): ");
    return error_set(error, ERROR_PIPELINE, "%s:%d: %.*s", at.file->path, at.number, (int)strcspn(rest, "\n"),
                     rest);
}

static bool attach(const Library *library, GLuint program, GLenum kind, const char *name, const char *defines,
                   Error *error) {
    ShaderSource source = {0};
    GLint compiled = GL_FALSE;
    if (shader_source_join(library, name, defines, &source, error)) {
        GLuint shader = glCreateShader(kind);
        glShaderSource(shader, 1, (const char *[]){source.text.bytes}, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
        if (!compiled) {
            char log[4096] = "";
            glGetShaderInfoLog(shader, sizeof log, NULL, log);
            report_compile_error(name, &source, log, error);
        }
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    shader_source_free(&source);
    return compiled;
}

static GLuint link_program(const Library *library, const ProgramDesc *desc, const char *defines,
                           Error *error) {
    GLuint program = glCreateProgram();
    GLint linked = GL_FALSE;
    if (attach(library, program, GL_VERTEX_SHADER, desc->vertex, defines, error) &&
        attach(library, program, GL_FRAGMENT_SHADER, desc->fragment, defines, error)) {
        glLinkProgram(program);
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
        if (!linked) {
            char log[512] = "";
            glGetProgramInfoLog(program, sizeof log, NULL, log);
            error_set(error, ERROR_PIPELINE, "%s does not link: %s", desc->fragment, log);
        }
    }
    if (!linked)
        glDeleteProgram(program);
    return linked ? program : 0;
}

GLuint programs_use(Programs *programs, const ProgramDesc *desc, Error *error) {
    const char *texts[] = {desc->vertex, desc->fragment, desc->defines ? desc->defines : ""};
    LinkedProgram wanted = {0};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        hash_add(&wanted.key, texts[i], strlen(texts[i]));
    for (size_t i = 0; i < programs->linked.count && !wanted.name; i++)
        if (hash_equal(programs->linked.items[i].key, wanted.key))
            wanted.name = programs->linked.items[i].name;
    if (!wanted.name && (wanted.name = link_program(programs->library, desc, texts[2], error)))
        ARRAY_PUSH(programs->linked, wanted);
    glUseProgram(wanted.name);
    return wanted.name;
}

void programs_free(Programs *programs) {
    ARRAY_FREE(programs->linked);
}
