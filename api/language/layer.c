#include "api/language/layer.h"

#include "api/language/motion.h"
#include "api/language/selection.h"

static bool read_outline(Reader *reader, const Value *value, const Type *type, void *target) {
    static const Word absences[] = {{"false", 0}, {"none", 0}, {0}};
    const cJSON *json = value->json;
    if (cJSON_IsString(json))
        return word_find(absences, json->valuestring) || value_read(reader, value, &color_type, target);
    return cJSON_IsFalse(json) || value_expected(reader, value, type->expects);
}

static const Type outline_type = {read_outline, sizeof(Color), "a colour, or false for no outline",
                                  "COLOR|false", .text_form = TEXT_COLOR};

static const Field style_fields[] = {
    {"color", &color_type, offsetof(Style, color), .bit = STYLE_COLOR, .help = "the highlight's colour"},
    {"tint", NUMBER(0, 1), offsetof(Style, tint), .bit = STYLE_TINT,
     .help = "how much of that colour is mixed in, 0 to 1"},
    {"opacity", NUMBER(0, 1), offsetof(Style, opacity), .bit = STYLE_OPACITY,
     .help = "the highlight's opacity, 0 to 1"},
    {"visible", &boolean_type, offsetof(Style, visible), .bit = STYLE_VISIBLE},
    {"ghosted", &boolean_type, offsetof(Style, ghosted), .bit = STYLE_GHOSTED},
    {"inFront", &boolean_type, offsetof(Style, in_front), .bit = STYLE_IN_FRONT,
     .help = "show the highlight through what covers it (the default)"},
    {"outline", &outline_type, offsetof(Style, outline), .bit = STYLE_OUTLINE,
     .help = "the colour of the highlight's outline"},
    {"outlineWidth", NUMBER(0, VIEW_MAX_OUTLINE_WIDTH), offsetof(Style, outline_width),
     .bit = STYLE_OUTLINE_WIDTH, .help = "its width, in pixels"},
    {"pickable", &boolean_type, offsetof(Style, pickable), .bit = STYLE_PICKABLE},
    {"castShadow", &boolean_type, offsetof(Style, cast_shadow), .bit = STYLE_CAST_SHADOW},
    {"transform", &motion_type, offsetof(Style, transform), .bit = STYLE_TRANSFORM},
    {0},
};

/* A colour's alpha is the opacity, unless that is given too. */
static void take_opacity_from_color(Style *style) {
    if (!(style->named & STYLE_COLOR))
        return;
    if (style->color.a < 255 && !(style->named & STYLE_OPACITY)) {
        style->opacity = style->color.a / 255.0;
        style->named |= STYLE_OPACITY;
    }
    style->color.a = 255;
}

static bool finish_style(Reader *reader, const Value *value, void *form, void *target) {
    (void)reader, (void)value, (void)form;
    take_opacity_from_color(target);
    return true;
}

static const Type style_type = {OBJECT_TYPE(Style, style_fields), .finish = finish_style, .hint = "JSON",
                                .expects = "an object such as {\"color\": \"red\"}"};

typedef struct StyleSetForm {
    Style style;
    const Selection *select;
} StyleSetForm;

static bool finish_style_set(Reader *reader, const Value *value, void *read, void *target) {
    (void)reader, (void)value;
    StyleSetForm *form = read;
    take_opacity_from_color(&form->style);
    *(StyleSet *)target = (StyleSet){form->select ? *form->select : selection_of_everything(), form->style};
    return true;
}

static const Field style_set_fields[] = {
    {"select", &selection_type, offsetof(StyleSetForm, select), .boxed = true},
    {0},
};

static const Type style_set_type = {OBJECT_TYPE(StyleSet, style_set_fields), .base = &style_type,
                                    FORM(StyleSetForm, finish_style_set),
                                    .expects = "an object such as {\"select\": 12, \"color\": \"red\"}"};

static const Field explode_fields[] = {
    {"factor", NUMBER(0, 100), offsetof(Explode, factor), .required = true, .is_short = true},
    {"depth", INTEGER(0, 4096), .offset = offsetof(Explode, depth)},
    {"select", &selection_type, .offset = offsetof(Explode, select)},
    {0},
};

/* To the renderer an empty selection is the whole scene, but a list that came out empty means no part. */
static bool finish_explode(Reader *reader, const Value *value, void *form, void *target) {
    (void)reader, (void)value, (void)form;
    Explode *explode = target;
    if (explode->select.field && selection_is_empty(&explode->select))
        *explode = (Explode){0};
    return true;
}

static const Type explode_type = {OBJECT_TYPE(Explode, explode_fields), .finish = finish_explode,
                                  .hint = "FACTOR"};

#define AT(member) offsetof(LayerForm, member)

static const Field layer_base_fields[] = {
    {"highlight", &selection_type, AT(layer.highlight),
     .help = "the parts to highlight: tree indices and ranges, such as 12,40-80"},
    {"highlightStyle", &style_type, AT(layer.highlight_style), .help = "how the highlight looks"},
    {"context", WORD({"solid", CONTEXT_SOLID}, {"ghost", CONTEXT_GHOST}, {"hide", CONTEXT_HIDE}),
     AT(layer.context), .help = "how all that is not styled or highlighted is shown"},
    {"styles", LIST(&style_set_type, 0, "JSON"), AT(styles),
     .help = "selections, each with an appearance, applied in turn"},
    {"explode", &explode_type, AT(layer.explode), .help = "move the parts away from their common centre"},
    {"transform", &motion_type, AT(layer.transform), .boxed = true, .help = "move the whole model"},
    {0},
};

const Type layer_base_type = {.fields = layer_base_fields};

ViewLayer layer_from_form(const LayerForm *form) {
    ViewLayer layer = form->layer;
    layer.styles = form->styles.items;
    layer.style_count = form->styles.count;
    if (layer.transform)
        ((Motion *)layer.transform)->about_center = false;
    return layer;
}

static bool finish_layer(Reader *reader, const Value *value, void *form, void *target) {
    (void)reader, (void)value;
    *(ViewLayer *)target = layer_from_form(form);
    return true;
}

static const Field layer_fields[] = {
    {"scene", &text_type, AT(layer.scene_id), .required = true, .is_short = true},
    {0},
};

const Type layer_type = {OBJECT_TYPE(ViewLayer, layer_fields), .base = &layer_base_type,
                         FORM(LayerForm, finish_layer)};
