#include "render/gl/screen.h"

/* As in shaders/lib/projection.glsl. */
typedef struct LensBlock {
    float center[2], size[2];
    float focal, perspective, near, far;
} LensBlock;

void screen_init(Screen *screen) {
    glCreateBuffers(BLOCK_COUNT, screen->blocks);
    glCreateBuffers(1, &screen->rect_buffer);
    glCreateVertexArrays(1, &screen->rect_array);
    glEnableVertexArrayAttrib(screen->rect_array, 0);
    glVertexArrayAttribFormat(screen->rect_array, 0, 2, GL_FLOAT, GL_FALSE, 0);
    glVertexArrayVertexBuffer(screen->rect_array, 0, screen->rect_buffer, 0, 2 * sizeof(float));
}

void screen_set_block(Screen *screen, Block block, const void *bytes, size_t size) {
    if (block == BLOCK_SETTING) {
        screen->setting.size = 0;
        buffer_append(&screen->setting, bytes, size);
    }
    glNamedBufferData(screen->blocks[block], (GLsizeiptr)size, bytes, GL_STREAM_DRAW);
    glBindBufferBase(GL_UNIFORM_BUFFER, block, screen->blocks[block]);
}

void screen_set_lens(Screen *screen, const Lens *lens) {
    LensBlock block = {{(float)lens->center[0], (float)lens->center[1]},
                       {(float)lens->width, (float)lens->height},
                       (float)lens->focal,
                       lens->orthographic ? 0 : 1,
                       (float)lens->near,
                       (float)lens->far};
    screen_set_block(screen, BLOCK_LENS, &block, sizeof block);
}

void screen_draw_rects(const Screen *screen, Rects rects) {
    static const int CORNERS[6][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};
    size_t count = rects.count * COUNT_OF(CORNERS);
    float(*points)[2] = memory_resize(NULL, count, sizeof *points);
    for (size_t i = 0; i < count; i++) {
        Rect rect = rects.items[i / COUNT_OF(CORNERS)];
        points[i][0] = (float)(rect.x + rect.width * CORNERS[i % COUNT_OF(CORNERS)][0]);
        points[i][1] = (float)(rect.y + rect.height * CORNERS[i % COUNT_OF(CORNERS)][1]);
    }
    glNamedBufferData(screen->rect_buffer, (GLsizeiptr)(count * sizeof *points), points, GL_STREAM_DRAW);
    free(points);
    glBindVertexArray(screen->rect_array);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)count);
}
