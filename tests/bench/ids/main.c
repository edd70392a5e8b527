/* Times four ways of getting a part's id to the fragment shader, on the same triangles, and checks that they
 * write the same ids. It uses none of the renderer. Usage: ids SHADER_FOLDER */
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdio.h>

#include "scene/base/arena.h"
#include "scene/base/clock.h"
#include "scene/base/file.h"
#include "scene/base/geometry.h"
#include "scene/base/memory.h"
#include "scene/base/random.h"

enum {
    WIDTH = 1280,
    HEIGHT = 720,
    PIXELS = WIDTH * HEIGHT,
    BATCH_PARTS = 64, /* as in search.frag */
    PARTS = 782 * BATCH_PARTS,
    ROUNDS = 11
};

typedef struct Vertex {
    float position[3];
    uint32_t id;
} Vertex;

/* A part's id is its number plus one. */
typedef struct Model {
    ARRAY(Vertex) vertices;
    ARRAY(uint32_t) indices, triangle_ids;
    uint32_t first_triangles[PARTS + 1];
} Model;

typedef struct Way {
    const char *name, *shader;
    void (*draw)(const Model *model);
    GLuint program;
    double milliseconds[ROUNDS];
} Way;

static _Noreturn void fail(const char *reason) {
    fprintf(stderr, "ids: %s\n", reason);
    exit(2);
}

static void add_triangle(Model *model, uint32_t id, uint32_t a, uint32_t b, uint32_t c) {
    ARRAY_PUSH(model->indices, a);
    ARRAY_PUSH(model->indices, b);
    ARRAY_PUSH(model->indices, c);
    ARRAY_PUSH(model->triangle_ids, id);
}

static Vec3 random_point(Random *random, double reach) {
    Vec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = random_between(random, -reach, reach);
    return point;
}

/* Closed, and of 32 to 96 triangles, so that no way can count on parts of one size. */
static void add_cylinder(Model *model, Random *random, uint32_t id) {
    uint32_t sides = 9 + random_below(random, 17);
    uint32_t first = (uint32_t)model->vertices.count;
    Vec3 base = random_point(random, 0.9);
    Vec3 axis = random_point(random, 0.03);
    Vec3 across = vec3_scale(vec3_perpendicular(axis), 0.004);
    Vec3 round = vec3_cross(vec3_normalize(axis), across);
    for (uint32_t i = 0; i < 2 * sides; i++) {
        double angle = 2 * M_PI * (i >> 1) / sides;
        Vec3 point = vec3_add_scaled(vec3_add_scaled(base, across, cos(angle)), round, sin(angle));
        point = vec3_add_scaled(point, axis, i & 1);
        ARRAY_PUSH(model->vertices, (Vertex){{(float)point.x, (float)point.y, (float)-point.z}, id});
    }
    for (uint32_t i = 0; i < sides; i++) {
        uint32_t here = first + 2 * i;
        uint32_t next = first + 2 * ((i + 1) % sides);
        add_triangle(model, id, here, next, next + 1);
        add_triangle(model, id, here, next + 1, here + 1);
        if (i > 0 && i + 1 < sides) {
            add_triangle(model, id, first, next, here);
            add_triangle(model, id, first + 1, here + 1, next + 1);
        }
    }
    model->first_triangles[id] = (uint32_t)model->triangle_ids.count;
}

static void open_context(void) {
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        fail("there is no surfaceless EGL display: install libegl-mesa0");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
        fail("there is no OpenGL 4.5: install libgl1-mesa-dri");
}

static void attach(GLenum attachment, GLenum format) {
    GLuint storage = 0;
    glCreateRenderbuffers(1, &storage);
    glNamedRenderbufferStorage(storage, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage);
}

static void bind_target(void) {
    GLuint framebuffer = 0;
    glCreateFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, GL_R32UI);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F);
    glViewport(0, 0, WIDTH, HEIGHT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
}

static GLuint upload(const void *bytes, size_t size) {
    GLuint buffer = 0;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, (GLsizeiptr)size, bytes, 0);
    return buffer;
}

static void bind_model(const Model *model) {
    GLuint layout = 0;
    glCreateVertexArrays(1, &layout);
    glBindVertexArray(layout);
    glBindVertexBuffer(0, upload(model->vertices.items, model->vertices.count * sizeof(Vertex)), 0,
                       sizeof(Vertex));
    glVertexAttribFormat(0, 3, GL_FLOAT, GL_FALSE, offsetof(Vertex, position));
    glVertexAttribIFormat(1, 1, GL_UNSIGNED_INT, offsetof(Vertex, id));
    for (GLuint attribute = 0; attribute < 2; attribute++) {
        glVertexAttribBinding(attribute, 0);
        glEnableVertexAttribArray(attribute);
    }
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER,
                 upload(model->indices.items, model->indices.count * sizeof(uint32_t)));
    GLuint texture = 0;
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &texture);
    glTextureBuffer(texture, GL_R32UI,
                    upload(model->triangle_ids.items, model->triangle_ids.count * sizeof(uint32_t)));
    glBindTextureUnit(0, texture);
}

static void attach_shader(GLuint program, GLenum stage, const char *path) {
    Buffer source = {0};
    Error error = {0};
    if (!file_read(path, &source, &error))
        fail(error.detail);
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, (const char *[]){source.bytes}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    buffer_free(&source);
}

static GLuint link_program(const char *folder, const char *fragment_shader) {
    Arena arena = {0};
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, arena_printf(&arena, "%s/part.vert", folder));
    attach_shader(program, GL_FRAGMENT_SHADER, arena_printf(&arena, "%s/%s", folder, fragment_shader));
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        fail(arena_printf(&arena, "%s does not compile or link", fragment_shader));
    arena_free(&arena);
    return program;
}

static void draw_parts(const Model *model, uint32_t first, uint32_t count) {
    uint32_t start = model->first_triangles[first];
    glDrawElements(GL_TRIANGLES, (GLsizei)(model->first_triangles[first + count] - start) * 3,
                   GL_UNSIGNED_INT, (const void *)(start * 3 * sizeof(uint32_t)));
}

static void draw_each(const Model *model) {
    for (uint32_t part = 0; part < PARTS; part++) {
        glUniform1ui(0, part + 1);
        draw_parts(model, part, 1);
    }
}

static void draw_all(const Model *model) {
    draw_parts(model, 0, PARTS);
}

static void draw_batches(const Model *model) {
    for (uint32_t first = 0; first < PARTS; first += BATCH_PARTS) {
        uint32_t starts[BATCH_PARTS];
        for (uint32_t i = 0; i < BATCH_PARTS; i++)
            starts[i] = model->first_triangles[first + i] - model->first_triangles[first];
        glUniform1ui(0, first + 1);
        glUniform1uiv(1, BATCH_PARTS, starts);
        draw_parts(model, first, BATCH_PARTS);
    }
}

/* Returns the milliseconds until the ids are in memory. */
static double draw_ids(const Way *way, const Model *model, uint32_t *ids) {
    double start = clock_ms();
    glUseProgram(way->program);
    glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
    glClearBufferfv(GL_DEPTH, 0, (GLfloat[]){1});
    way->draw(model);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RED_INTEGER, GL_UNSIGNED_INT, ids);
    if (glGetError() != GL_NO_ERROR)
        fail("OpenGL reports an error");
    return clock_ms() - start;
}

static size_t count_differences(const uint32_t *a, const uint32_t *b) {
    size_t count = 0;
    for (size_t i = 0; i < PIXELS; i++)
        count += a[i] != b[i];
    return count;
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_time(Way *way) {
    qsort(way->milliseconds, ROUNDS, sizeof(double), compare_doubles);
    return way->milliseconds[ROUNDS / 2];
}

int main(int argc, char **argv) {
    static Model model;
    static uint32_t expected[PIXELS], ids[PIXELS];
    Way ways[] = {
        {.name = "per vertex", .shader = "per_vertex.frag", .draw = draw_all},
        {.name = "per draw", .shader = "per_draw.frag", .draw = draw_each},
        {.name = "per triangle, by gl_PrimitiveID", .shader = "per_triangle.frag", .draw = draw_all},
        {.name = "search over batches of triangle counts", .shader = "search.frag", .draw = draw_batches}};
    if (argc != 2)
        fail("name the folder that holds the shaders");
    Random random = {1};
    for (uint32_t id = 1; id <= PARTS; id++)
        add_cylinder(&model, &random, id);
    open_context();
    bind_target();
    bind_model(&model);
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        ways[i].program = link_program(argv[1], ways[i].shader);

    draw_ids(&ways[0], &model, expected);
    if (count_differences(expected, ids) < PIXELS / 2)
        fail("the parts cover too little of the picture");
    /* The ways take turns, so a busy moment slows them all. The median leaves out each one's cold start. */
    size_t wrong[COUNT_OF(ways)] = {0};
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < COUNT_OF(ways); i++) {
            ways[i].milliseconds[round] = draw_ids(&ways[i], &model, ids);
            wrong[i] += count_differences(expected, ids);
        }

    printf("Ids to the fragment shader: %d parts, %zu triangles, medians of %d\n", PARTS,
           model.triangle_ids.count, ROUNDS);
    bool agree = true;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        printf("  %-56s%9.0f ms%12.2f x  %s\n", ways[i].name, median_time(&ways[i]),
               median_time(&ways[i]) / median_time(&ways[0]), wrong[i] ? "DIFFERENT IDS" : "same ids");
        agree &= wrong[i] == 0;
    }
    return agree ? 0 : 1;
}
