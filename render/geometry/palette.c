#include "render/geometry/palette.h"

#include "render/rows.h"

enum {
    ROW = 512, /* entries; with fewer, those of the largest frame would not fit a texture's height */
    RECENT_BITS = 14
};

/* Entry 0 stands for the empty samples. */
typedef struct Entries {
    uint32_t *inputs[PALETTE_INPUT_COUNT]; /* with room for whole rows */
    uint32_t count;
} Entries;

static uint32_t *inputs_make(Rects spans) {
    uint32_t *inputs = memory_resize(NULL, 1 + spans.area + ROW, sizeof *inputs);
    inputs[0] = 0;
    return inputs;
}

static inline void fill(Word *row, int count, uint32_t word) {
    for (int x = 0; x < count; x++)
        row[x] = word;
}

static inline uint32_t enter_normal(Entries *entries, uint32_t *recent, uint32_t normal) {
    uint32_t *normals = entries->inputs[PALETTE_NORMALS];
    uint32_t *entry = &recent[normal * 2654435769U >> (32 - RECENT_BITS)];
    if (normals[*entry] != normal) {
        *entry = entries->count++;
        normals[*entry] = normal;
    }
    return normal ? *entry : 0;
}

/* Both leave the number of its entry in each sample. */
static Entries enter_normals(Rects spans, const Surfaces *surfaces) {
    Entries entries = {{inputs_make(spans)}, 1};
    uint32_t recent[1 << RECENT_BITS] = {0};
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++) {
        Word *row = (Word *)surfaces->lights + sample_index(surfaces->width, span->x, span->y);
        for (int x = 0; x < span->width; x += CELL) {
            int count = MIN(CELL, span->width - x);
            if (count == CELL && row_run_starts(row + x, CELL) == 1)
                fill(row + x, CELL, enter_normal(&entries, recent, row[x]));
            else
                for (int i = x; i < x + count; i++)
                    row[i] = enter_normal(&entries, recent, row[i]);
        }
    }
    return entries;
}

static Entries enter_samples(Rects spans, const Surfaces *surfaces) {
    Entries entries = {{inputs_make(spans), inputs_make(spans), inputs_make(spans)}, 1};
    Word *plane = (Word *)surfaces->lights;
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++)
        for (size_t at = sample_index(surfaces->width, span->x, span->y), end = at + (size_t)span->width;
             at < end; at++) {
            if (!plane[at])
                continue;
            entries.inputs[PALETTE_NORMALS][entries.count] = plane[at];
            entries.inputs[PALETTE_PLACES][entries.count] = (uint32_t)at;
            entries.inputs[PALETTE_DEPTHS][entries.count] = ((const Word *)surfaces->depths)[at];
            plane[at] = entries.count++;
        }
    return entries;
}

static void look_up(Rects spans, const uint32_t *lights, const Surfaces *surfaces) {
    for (const Rect *span = spans.items; span < spans.items + spans.count; span++) {
        Word *row = (Word *)surfaces->lights + sample_index(surfaces->width, span->x, span->y);
        if (row_run_starts(row, span->width) == 1)
            fill(row, span->width, lights[row[0]]);
        else
            for (int x = 0; x < span->width; x++)
                row[x] = lights[row[x]];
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
    entries->inputs[PALETTE_NORMALS][0] = 0;
}

static bool use_program(Gl *gl, LightCount lights, Error *error) {
    Buffer defines = {0};
    program_define(&defines, "", "RELAYED", 1);
    program_define_lights(&defines, lights);
    bool ok = programs_use(
        &gl->programs, &(ProgramDesc){"passes/rects.vert", "geometry/palette.frag", defines.bytes}, error);
    buffer_free(&defines);
    return ok;
}

bool palette_light(Palette *palette, Gl *gl, LightCount lights, Surfaces *surfaces, Error *error) {
    if (!use_program(gl, lights, error))
        return false;
    Arena arena = {0};
    Rects spans = region_spans(&surfaces->covered, &arena);
    Entries entries = (lights.local ? enter_samples : enter_normals)(spans, surfaces);
    if (entries.count > 1)
        light_entries(palette, gl, &entries, (Rect){0, 0, surfaces->width, surfaces->height});
    look_up(spans, entries.inputs[PALETTE_NORMALS], surfaces);
    for (int i = 0; i < PALETTE_INPUT_COUNT; i++)
        free(entries.inputs[i]);
    arena_free(&arena);
    return true;
}
