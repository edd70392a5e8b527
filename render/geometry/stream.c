#include "render/geometry/stream.h"

enum {
    /* llvmpipe starts to rasterise at a flush, on other cores, while this one sets up the next triangles. */
    FLUSH_TRIANGLES = 2048,
    MASK_LOCATION = 0 /* of `mask` in shaders/lib/fragment.glsl */
};

static void stream_init(Stream *stream) {
    glCreateBuffers(1, &stream->buffer);
    glNamedBufferData(stream->buffer, FLUSH_TRIANGLES * sizeof(Triangle), NULL, GL_STREAM_DRAW);
    glCreateVertexArrays(1, &stream->vertex_array);
    GLuint array = stream->vertex_array;
    glVertexArrayVertexBuffer(array, 0, stream->buffer, 0, sizeof(Vertex));
    glVertexArrayAttribFormat(array, 0, 4, GL_FLOAT, GL_FALSE, offsetof(Vertex, position));
    glVertexArrayAttribFormat(array, 1, 4, GL_BYTE, GL_FALSE, offsetof(Vertex, normal));
    glVertexArrayAttribIFormat(array, 2, 2, GL_UNSIGNED_INT, offsetof(Vertex, id));
    glVertexArrayAttribFormat(array, 3, 4, GL_UNSIGNED_BYTE, GL_TRUE, offsetof(Vertex, color));
    glVertexArrayAttribFormat(array, 4, 2, GL_FLOAT, GL_FALSE, offsetof(Vertex, uv));
    for (GLuint attribute = 0; attribute <= 4; attribute++) {
        glVertexArrayAttribBinding(array, attribute, 0);
        glEnableVertexArrayAttrib(array, attribute);
    }
}

static void apply_material(Stream *stream, Gl *gl, const Scene *scene, const Material *material) {
    AlphaMode mode = material ? (AlphaMode)material->alpha_mode : ALPHA_OPAQUE;
    float cutoff = mode == ALPHA_BLEND ? 1.0F / 255 : 0;
    if (mode == ALPHA_MASK)
        cutoff = material->alpha_cutoff / MAX(material->color[3], 1e-6F);
    glUniform2f(MASK_LOCATION, cutoff, mode == ALPHA_BLEND ? 0 : 1);
    textures_bind(&gl->textures, scene, material);
    stream->material = material;
}

void stream_begin(Stream *stream, Gl *gl, bool painted) {
    if (!stream->buffer)
        stream_init(stream);
    glBindVertexArray(stream->vertex_array);
    stream->painted = painted;
    stream->unflushed = 0;
    if (painted)
        apply_material(stream, gl, NULL, NULL);
}

static void draw_triangles(Stream *stream, const Triangle *triangles, size_t count) {
    while (count > 0) {
        size_t taken = MIN(count, FLUSH_TRIANGLES - stream->unflushed);
        glNamedBufferSubData(stream->buffer, (GLintptr)(stream->unflushed * sizeof(Triangle)),
                             (GLsizeiptr)(taken * sizeof(Triangle)), triangles);
        glDrawArrays(GL_TRIANGLES, (GLint)(3 * stream->unflushed), (GLsizei)(3 * taken));
        triangles += taken;
        count -= taken;
        stream->unflushed = (stream->unflushed + taken) % FLUSH_TRIANGLES;
        if (stream->unflushed == 0)
            glFlush();
    }
}

void stream_draw(Stream *stream, Gl *gl, const Batch *batch, size_t first, size_t end) {
    for (size_t i = 0; i < batch->changes.count; i++) {
        const MaterialChange *change = &batch->changes.items[i];
        size_t from = MAX(first, change->first);
        size_t to = i + 1 < batch->changes.count ? MIN(end, change[1].first) : end;
        if (from >= to)
            continue;
        if (stream->painted && change->material != stream->material)
            apply_material(stream, gl, change->scene, change->material);
        draw_triangles(stream, batch->triangles.items + from, to - from);
    }
}

void stream_end(Stream *stream, Gl *gl) {
    if (stream->painted)
        textures_unbind(&gl->textures);
}
