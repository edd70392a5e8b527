#include "render/geometry/palette.h"

#include "render/geometry/pyramid.h"

enum {
    ROW = 256, /* entries */
    RECENT_BITS = 14
};

typedef uint32_t __attribute__((may_alias)) Word;

typedef struct Entries {
    uint32_t *samples; /* where the plotted ones lie */
    size_t sample_count;
    uint32_t *inputs[PALETTE_INPUT_COUNT]; /* with room for whole rows */
    size_t count;
} Entries;

static Entries find_samples(Rects strips, const Surfaces *surfaces) {
    uint32_t *samples = memory_resize(NULL, strips.area + ROW, sizeof *samples);
    size_t count = 0;
    for (const Rect *strip = strips.items; strip < strips.items + strips.count; strip++)
        for (int y = strip->y; y < strip->y + strip->height; y++)
            for (size_t at = sample_index(surfaces->width, strip->x, y), end = at + (size_t)strip->width;
                 at < end; at++) {
                samples[count] = (uint32_t)at;
                count += depth_is_plotted(surfaces->depths[at]);
            }
    return (Entries){samples, count, {memory_resize(NULL, count + ROW, sizeof *samples)}, 0};
}

/* Both leave the number of its entry in each sample. */
static void enter_normals(Entries *entries, Word *plane) {
    uint32_t recent[1 << RECENT_BITS] = {0};
    uint32_t *normals = entries->inputs[PALETTE_NORMALS];
    uint32_t count = 0;
    for (const uint32_t *at = entries->samples, *end = at + entries->sample_count; at < end; at++) {
        uint32_t normal = normals[count] = plane[*at];
        uint32_t *entry = &recent[normal * 2654435769U >> (32 - RECENT_BITS)];
        if (normals[*entry] != normal || count == 0)
            *entry = count++;
        plane[*at] = *entry;
    }
    entries->count = count;
}

static void enter_samples(Entries *entries, Word *plane, const Word *depths) {
    entries->count = entries->sample_count;
    entries->inputs[PALETTE_PLACES] = memory_resize(NULL, entries->count + ROW, sizeof(uint32_t));
    entries->inputs[PALETTE_DEPTHS] = memory_resize(NULL, entries->count + ROW, sizeof(uint32_t));
    for (uint32_t i = 0; i < entries->count; i++) {
        uint32_t at = entries->inputs[PALETTE_PLACES][i] = entries->samples[i];
        entries->inputs[PALETTE_NORMALS][i] = plane[at];
        entries->inputs[PALETTE_DEPTHS][i] = depths[at];
        plane[at] = i;
    }
}

/* Overwrites each entry's normal with its light. `frame` is the current lens's. */
static void light_entries(Palette *palette, const Gl *gl, const Entries *entries, Rect frame) {
    Rect used = {0, 0, ROW, (int)((entries->count + ROW - 1) / ROW)};
    int rows = MAX(used.height, palette->lights.height);
    for (GLuint i = 0; i < PALETTE_INPUT_COUNT && entries->inputs[i]; i++) {
        memset(entries->inputs[i] + entries->count, 0, ROW * sizeof(uint32_t));
        target_fit(&palette->inputs[i], TARGET_R32UI, ROW, rows);
        target_write(&palette->inputs[i], entries->inputs[i], (Rects){&used, 1, 0});
        glBindTextureUnit(i, palette->inputs[i].texture);
    }
    target_fit(&palette->lights, TARGET_R32UI, ROW, rows);
    target_bind(&palette->lights);
    glViewport(0, 0, used.width, used.height);
    screen_draw_rects(&gl->screen, (Rects){&frame, 1, 0});
    target_read_rect(&palette->lights, used, entries->inputs[PALETTE_NORMALS], ROW);
}

static bool use_program(Gl *gl, LightCount lights, Error *error) {
    Buffer defines = {0};
    program_define_lights(&defines, lights);
    bool ok = programs_use(
        &gl->programs, &(ProgramDesc){"passes/rects.vert", "geometry/palette.frag", defines.bytes}, error);
    buffer_free(&defines);
    return ok;
}

bool palette_light(Palette *palette, Gl *gl, LightCount lights, Rects strips, Surfaces *surfaces,
                   Error *error) {
    if (!use_program(gl, lights, error))
        return false;
    Word *plane = (Word *)surfaces->lights;
    Entries entries = find_samples(strips, surfaces);
    if (lights.local)
        enter_samples(&entries, plane, (const Word *)surfaces->depths);
    else
        enter_normals(&entries, plane);
    if (entries.count)
        light_entries(palette, gl, &entries, (Rect){0, 0, surfaces->width, surfaces->height});
    for (size_t i = 0; i < entries.sample_count; i++)
        plane[entries.samples[i]] = entries.inputs[PALETTE_NORMALS][plane[entries.samples[i]]];
    free(entries.samples);
    for (int i = 0; i < PALETTE_INPUT_COUNT; i++)
        free(entries.inputs[i]);
    return true;
}
