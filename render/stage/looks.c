#include "render/stage/looks.h"

#include <string.h>

#include "scene/base/memory.h"

/* While coats are laid on, a look is "wet": it keeps what does not show at present, such as the colour of a
 * hidden part, since a later coat may bring that out. A wet colour with alpha 0 has not been named. */

#define DEFAULT_OUTLINE_WIDTH 2
#define HIGHLIGHT_COLOR ((Color){0xff, 0x7a, 0x00, 0xff})

/* Gives each distinct look a number. */
typedef struct Palette {
    ARRAY(Look) looks;
    uint32_t *slots; /* a hash table of numbers, counted from 1 */
    size_t slot_count;
} Palette;

/* What a coat has made of a look. */
typedef struct Outcome {
    uint32_t coat, look;
} Outcome;

typedef struct Painter {
    Mosaic mosaic;
    Palette wet;
    ARRAY(Outcome) outcomes; /* beside the wet looks */
    bool needs_base;         /* a coat has changed what cannot be laid over a finished frame */
} Painter;

static bool look_equal(const Look *a, const Look *b) {
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0;
}

static uint32_t *palette_slot(const Palette *palette, const Look *look) {
    size_t mask = palette->slot_count - 1;
    for (size_t at = XXH3_64bits(look, sizeof *look);; at++) {
        uint32_t *slot = &palette->slots[at & mask];
        if (*slot == 0 || look_equal(&palette->looks.items[*slot - 1], look))
            return slot;
    }
}

static uint32_t palette_add(Palette *palette, Look look) {
    if (2 * palette->looks.count >= palette->slot_count) {
        free(palette->slots);
        palette->slot_count = MAX(4 * palette->slot_count, 16);
        ARRAY_RESERVE(palette->looks, palette->slot_count / 2);
        palette->slots = memory_zeroed(palette->slot_count, sizeof *palette->slots);
        for (uint32_t i = 0; i < palette->looks.count; i++)
            *palette_slot(palette, &palette->looks.items[i]) = i + 1;
    }
    uint32_t *slot = palette_slot(palette, &look);
    if (*slot == 0) {
        ARRAY_PUSH(palette->looks, look);
        *slot = (uint32_t)palette->looks.count;
    }
    return *slot - 1;
}

static void palette_free(Palette *palette) {
    ARRAY_FREE(palette->looks);
    free(palette->slots);
}

/* Dark enough to stand out from the colour itself and from white, and light enough to show on black. */
static Color deep_shade(Color color) {
    const double depth = 0.7;
    if (MAX(MAX(color.r, color.g), color.b) < 96)
        return (Color){color.r + 96, color.g + 96, color.b + 96, 0xff};
    /* Weak channels fall further than strong ones, which keeps the shade saturated. */
    double strongest = MAX(MAX(color.r, color.g), color.b);
    uint8_t levels[] = {color.r, color.g, color.b};
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        levels[i] = (uint8_t)(levels[i] * depth * (0.5 + 0.5 * levels[i] / strongest));
    return (Color){levels[0], levels[1], levels[2], 0xff};
}

Style looks_highlight_style(const Style *request) {
    Style style = *request;
    if (!(request->named & STYLE_COLOR))
        style.color = HIGHLIGHT_COLOR;
    if (!(request->named & STYLE_TINT))
        style.tint = 1;
    if (!(request->named & STYLE_VISIBLE))
        style.visible = true;
    if (!(request->named & STYLE_GHOSTED))
        style.ghosted = false;
    if (!(request->named & STYLE_IN_FRONT))
        style.in_front = !style.ghosted; /* or else asking for a ghost would do nothing */
    if (!(request->named & STYLE_OUTLINE))
        style.outline = deep_shade(style.color);
    if (!(request->named & STYLE_OUTLINE_WIDTH))
        style.outline_width = DEFAULT_OUTLINE_WIDTH;
    style.named |= STYLE_COLOR | STYLE_TINT | STYLE_VISIBLE | STYLE_GHOSTED | STYLE_IN_FRONT | STYLE_OUTLINE |
                   STYLE_OUTLINE_WIDTH;
    return style;
}

static Look look_of_context(Context context) {
    return (Look){.tint = 1,
                  .outline_width = DEFAULT_OUTLINE_WIDTH,
                  .flags = context == CONTEXT_GHOST  ? LOOK_GHOSTED
                           : context == CONTEXT_HIDE ? LOOK_HIDDEN
                                                     : 0};
}

static Look look_with_style(Look look, const Style *style, uint32_t coat) {
    const struct {
        StyleField field;
        LookFlags flag;
        bool set;
    } switches[] = {{STYLE_VISIBLE, LOOK_HIDDEN, !style->visible},
                    {STYLE_GHOSTED, LOOK_GHOSTED, style->ghosted},
                    {STYLE_IN_FRONT, LOOK_IN_FRONT, style->in_front},
                    {STYLE_PICKABLE, LOOK_UNPICKABLE, !style->pickable},
                    {STYLE_CAST_SHADOW, LOOK_NO_SHADOW, !style->cast_shadow},
                    {STYLE_OPACITY, LOOK_OWN_OPACITY, true}};
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (style->named & switches[i].field)
            look.flags = switches[i].set ? look.flags | switches[i].flag : look.flags & ~switches[i].flag;
    if (style->named & STYLE_COLOR)
        look.color = (Color){style->color.r, style->color.g, style->color.b, 0xff};
    if (style->named & STYLE_TINT)
        look.tint = (float)style->tint;
    if (style->named & STYLE_OPACITY)
        look.opacity = (float)style->opacity;
    if (style->named & STYLE_OUTLINE_WIDTH)
        look.outline_width = (float)style->outline_width;
    if (style->named & STYLE_OUTLINE) {
        look.outline = style->outline;
        look.outline_group = coat;
    }
    return look;
}

/* Drops what does not show, so that looks that draw alike are equal. */
static Look look_dry(Look look) {
    if ((look.flags & LOOK_HIDDEN) || ((look.flags & LOOK_OWN_OPACITY) && look.opacity <= 0))
        return (Look){.flags = LOOK_HIDDEN};
    if (look.flags & LOOK_IN_FRONT)
        look.flags &= ~LOOK_GHOSTED;
    if (look.color.a == 0 || look.tint <= 0) {
        look.color = (Color){0};
        look.tint = 0;
    }
    if (look.outline.a == 0 || look.outline_width <= 0) {
        look.outline = (Color){0};
        look.outline_width = 0;
        look.outline_group = 0;
    }
    return look;
}

/* Whether a frame drawn with the first look can be given the second without drawing it again. */
static bool can_lay_over(Look before, Look after) {
    if (before.opacity != after.opacity ||
        ((before.flags ^ after.flags) & (LOOK_OWN_OPACITY | LOOK_NO_SHADOW)))
        return false;
    uint32_t was = look_dry(before).flags, is = look_dry(after).flags;
    return (is & LOOK_IN_FRONT) || !((was ^ is) & (LOOK_HIDDEN | LOOK_GHOSTED));
}

static uint32_t paint_look(Painter *painter, uint32_t look, const Style *style, uint32_t coat) {
    while (painter->outcomes.count <= look)
        ARRAY_PUSH(painter->outcomes, (Outcome){0});
    Outcome *outcome = &painter->outcomes.items[look];
    if (outcome->coat != coat) {
        Look before = painter->wet.looks.items[look], after = look_with_style(before, style, coat);
        painter->needs_base |= !can_lay_over(before, after);
        *outcome = (Outcome){coat, palette_add(&painter->wet, after)};
    }
    return outcome->look;
}

/* `number` counts from 1. */
static void paint_coat(Painter *painter, const Coat *coat, uint32_t number) {
    uint32_t *values = painter->mosaic.values;
    uint32_t before = NO_INDEX, after = 0;
    for (size_t i = 0; i < coat->nodes.count; i++) {
        IndexRange cells = mosaic_cells(&painter->mosaic, coat->nodes.ranges[i]);
        for (uint32_t cell = cells.first; cell <= cells.last; cell++) {
            if (values[cell] != before) {
                before = values[cell];
                after = paint_look(painter, before, coat->style, number);
            }
            values[cell] = after;
        }
    }
}

/* Looks are numbered as they first occur, so equal appearances have equal bytes however they came about. */
static void dry_into(Appearance *appearance, const Painter *painter, Arena *scratch, Arena *arena) {
    Palette dry = {0};
    uint32_t *numbers = ARENA_NEW(scratch, uint32_t, painter->wet.looks.count); /* counted from 1 */
    Mosaic mosaic = painter->mosaic;
    mosaic.values = ARENA_NEW(scratch, uint32_t, mosaic.count);
    for (size_t cell = 0; cell < mosaic.count; cell++) {
        uint32_t wet = painter->mosaic.values[cell];
        if (numbers[wet] == 0)
            numbers[wet] = palette_add(&dry, look_dry(painter->wet.looks.items[wet])) + 1;
        mosaic.values[cell] = numbers[wet] - 1;
    }
    appearance->looks = arena_copy(arena, dry.looks.items, dry.looks.count * sizeof(Look));
    appearance->look_count = dry.looks.count;
    appearance->look_runs = mosaic_runs(&mosaic, arena);
    palette_free(&dry);
}

void looks_resolve(StageLayer *layer, Context context, const Coat *coats, size_t coat_count, Arena *arena) {
    Arena scratch = {0};
    Painter painter = {.mosaic = mosaic_create(coats, coat_count, layer->scene->node_count, &scratch)};
    palette_add(&painter.wet, look_of_context(context));
    for (uint32_t i = 0; i + 1 < coat_count; i++)
        paint_coat(&painter, &coats[i], i + 1);
    dry_into(&layer->base, &painter, &scratch, arena);
    layer->shown = layer->base;

    const Coat *highlight = &coats[coat_count - 1];
    painter.needs_base = false;
    if (highlight->nodes.count) {
        painter.needs_base = context == CONTEXT_HIDE || (highlight->style->named & STYLE_TRANSFORM);
        paint_coat(&painter, highlight, (uint32_t)coat_count);
        dry_into(&layer->shown, &painter, &scratch, arena);
    }
    if (painter.needs_base)
        layer->base = layer->shown;
    palette_free(&painter.wet);
    ARRAY_FREE(painter.outcomes);
    arena_free(&scratch);
}
