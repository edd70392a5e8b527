#include "render/geometry/glass.h"

#include <string.h>

#include "render/geometry/canvas.h"

/* As in shaders/geometry/glass.frag, after a count. */
typedef struct TrayFragment {
    uint32_t sample;
    float stored_depth;
    uint32_t id;
    Color light, albedo;
} TrayFragment;

static void tray_empty(const GlassTray *tray) {
    glNamedBufferSubData(tray->buffer, 0, sizeof(uint32_t), &(uint32_t){0});
}

void glass_tray_bind(GlassTray *tray, const Lens *lens) {
    size_t needed = rect_area(rect_grow(lens_frame(lens), 1));
    if (!tray->buffer)
        glCreateBuffers(1, &tray->buffer);
    if (tray->capacity < needed) {
        tray->capacity = needed;
        glNamedBufferData(tray->buffer, (GLsizeiptr)(sizeof(uint32_t) + needed * sizeof(TrayFragment)), NULL,
                          GL_DYNAMIC_READ);
    }
    tray_empty(tray);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, tray->buffer);
}

static bool comes_before(const GlassFragment *a, const GlassFragment *b) {
    if (a->depth != b->depth)
        return a->depth < b->depth;
    return a->id != b->id ? a->id < b->id : memcmp(&a->light, &b->light, sizeof a->light) < 0;
}

/* Puts the fragment in its place by passing the farther ones down the list. */
static void insert(Glass *glass, size_t sample, GlassFragment fragment) {
    ARRAY_RESERVE(glass->fragments, glass->fragments.count + 1);
    uint32_t *link = &glass->first[sample];
    int layers = 0;
    for (; *link; layers++) {
        GlassFragment *held = &glass->fragments.items[*link];
        if (comes_before(&fragment, held)) {
            GlassFragment farther = *held;
            *held = fragment;
            held->next = farther.next;
            fragment = farther;
        }
        link = &held->next;
    }
    if (layers == GLASS_MAX_LAYERS)
        return;
    fragment.next = 0;
    *link = (uint32_t)glass->fragments.count;
    glass->fragments.items[glass->fragments.count++] = fragment;
}

static void take(Glass *glass, const Lens *lens, const Surfaces *opaque, const TrayFragment *drawn) {
    int x = (int)(drawn->sample & 0xffff);
    int y = (int)(drawn->sample >> 16);
    size_t sample = sample_index(lens->width, x, y);
    float depth =
        depth_from_stored(drawn->stored_depth, lens->orthographic, (float)lens->near, (float)lens->far);
    if (depth == 0 || !lies_in_front(depth, opaque->depths[sample]))
        return;
    if (!glass->first) {
        glass->first = ARENA_NEW(&glass->arena, uint32_t, rect_area(lens_frame(lens)));
        glass->covered = region_make(lens->width, lens->height, &glass->arena);
        ARRAY_PUSH(glass->fragments, (GlassFragment){0});
    }
    glass->covered.cells[sample_index(glass->covered.stride, x / CELL, y / CELL)] = 1;
    insert(glass, sample, (GlassFragment){depth, drawn->id, drawn->light, drawn->albedo, 0});
}

void glass_tray_drain(const GlassTray *tray, const Lens *lens, const Surfaces *opaque, Glass *glass) {
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glFinish();
    const uint32_t *count = glMapNamedBuffer(tray->buffer, GL_READ_ONLY);
    const TrayFragment *drawn = (const TrayFragment *)(count + 1);
    pthread_mutex_lock(&glass->filling);
    for (size_t i = 0; i < MIN(*count, tray->capacity); i++)
        take(glass, lens, opaque, &drawn[i]);
    pthread_mutex_unlock(&glass->filling);
    glUnmapNamedBuffer(tray->buffer);
    tray_empty(tray);
}

size_t glass_bytes(const Glass *glass) {
    return sample_index(glass->covered.width, 0, glass->covered.height) * sizeof(uint32_t) +
           glass->fragments.capacity * sizeof(GlassFragment);
}

void glass_free(Glass *glass) {
    ARRAY_FREE(glass->fragments);
    arena_free(&glass->arena);
}
