#include "api/language/view_fields.h"

#include <inttypes.h>

#include "api/language/bcf.h"
#include "api/language/camera.h"
#include "api/language/layer.h"
#include "api/language/lighting.h"
#include "scene/base/memory.h"

/* An entry of `clip`: a plane, or a box. */
typedef struct Cut {
    const Vec3 *point, *normal, *min, *max;
} Cut;

static bool finish_cut(Reader *reader, const Value *value, void *form, void *target) {
    (void)form;
    const Cut *cut = target;
    bool is_box = cut->min || cut->max;
    const char *missing = is_box ? (!cut->min   ? "min"
                                    : !cut->max ? "max"
                                                : NULL)
                                 : (!cut->point    ? "point"
                                    : !cut->normal ? "normal"
                                                   : NULL);
    if (missing)
        return value_fail(reader, &(Value){.parent = value, .name = missing}, "is missing; add it");
    return !is_box || box_type.finish(reader, value, NULL, &(Box){*cut->min, *cut->max});
}

static const Field cut_fields[] = {
    {"point", &vector_type, offsetof(Cut, point), .boxed = true, .rival = 1},
    {"normal", &direction_type, offsetof(Cut, normal), .boxed = true, .rival = 1},
    {"min", &vector_type, offsetof(Cut, min), .boxed = true, .rival = 2},
    {"max", &vector_type, offsetof(Cut, max), .boxed = true, .rival = 2},
    {0},
};

static const Type cut_type = {OBJECT_TYPE(Cut, cut_fields), .finish = finish_cut, .is_pair = true,
                              .expects =
                                  "{\"point\": [x, y, z], \"normal\": [x, y, z]}, or those six numbers"};

static const Field color_by_fields[] = {
    {"by",
     WORD({"material", COLOR_BY_MATERIAL}, {"none", COLOR_BY_MATERIAL}, {"part", COLOR_BY_PART},
          {"sector", COLOR_BY_SECTOR}),
     offsetof(View, color_by), .alias = "mode", .required = true, .is_short = true},
    {"weight", NUMBER(0, 1), offsetof(View, color_by_weight), .boxed = true},
    {0},
};

static const Type color_by_type = {OBJECT_TYPE(View, color_by_fields), .hint = "part|sector"};

typedef struct Ray {
    Vec3 origin, direction;
} Ray;

static const Field ray_fields[] = {
    {"origin", &vector_type, offsetof(Ray, origin), .required = true},
    {"direction", &direction_type, offsetof(Ray, direction), .required = true},
    {0},
};

static const Type ray_type = {OBJECT_TYPE(Ray, ray_fields), .is_pair = true, .hint = "X,Y,Z,DX,DY,DZ",
                              .expects =
                                  "{\"origin\": [x, y, z], \"direction\": [x, y, z]}, or those six numbers"};

static const Type rect_type = {read_integers, sizeof(int[4]), "four whole numbers, [x, y, width, height]",
                               "X,Y,W,H",     .min = -1e6,    .max = 1e6,
                               .count = 4};

typedef struct RequestForm {
    LayerForm own;
    View view;
    CameraForm camera;
    List layers, cuts, sheet;
    int small, full_detail;
    Viewpoint *viewpoint;
    const char *revision;
    PickQuery pick;
    const int *pixel, *rect;
    const Ray *ray;
} RequestForm;

#define AT(member) offsetof(RequestForm, member)

static const Field view_fields[] = {
    {"width", INTEGER(1, VIEW_MAX_SIDE), AT(view.width), .help = "of the picture (default 1280)"},
    {"height", INTEGER(1, VIEW_MAX_SIDE), AT(view.height), .help = "of the picture (default 720)"},
    {"scale", NUMBER(0.1, 8), AT(view.scale), .help = "picture pixels to each of those, for dense screens"},
    {"quality",
     WORD({"low", QUALITY_LOW}, {"medium", QUALITY_MEDIUM}, {"high", QUALITY_HIGH}, {"ultra", QUALITY_ULTRA}),
     AT(view.quality), .help = "antialiasing and effects (default medium)"},
    {"background", &color_type, AT(view.background), .boxed = true,
     .help = "a CSS colour, or transparent (default white)"},
    {"output",
     WORD({"color", OUTPUT_COLOR}, {"ids", OUTPUT_IDS}, {"depth", OUTPUT_DEPTH}, {"normals", OUTPUT_NORMALS}),
     AT(view.output), .help = "what each pixel holds"},
    {"format",
     WORD({"png", FORMAT_PNG}, {"jpeg", FORMAT_JPEG}, {"jpg", FORMAT_JPEG}, {"webp", FORMAT_WEBP},
          {"raw", FORMAT_RAW}),
     AT(view.format), .help = "the kind of file; raw is for ids and depth"},
    {"compression", WORD({"fast", false}, {"small", true}), AT(small),
     .help = "small spends time on fewer bytes"},
    {"lossyQuality", INTEGER(1, 100), AT(view.lossy_quality), .alias = "jpegQuality",
     .help = "for JPEG and WebP, 1 to 100"},
    {"camera", &camera_type, AT(camera), .help = "a whole camera, such as one that --timings prints"},
    {"views", &sheet_type, AT(sheet), .help = "several cameras on one sheet"},
    {"columns", INTEGER(1, VIEW_MAX_SIDE), AT(view.sheet_columns), .help = "of that sheet"},
    {"clip", LIST(&cut_type, VIEW_MAX_CLIP_PLANES + 1, "X,Y,Z,NX,NY,NZ"), AT(cuts),
     .help = "a plane's point and normal; the side that the normal points to is cut away"},
    {"clipBox", &box_type, AT(view.clip_box), .boxed = true,
     .help = "cut away all outside these two corners"},
    {"caps", &negation_type, AT(view.no_caps), .help = "close the solids that are cut (the default)"},
    {"layers", LIST(&layer_type, VIEW_MAX_LAYERS - 1, "JSON"), AT(layers),
     .help = "further scenes in the same picture, each with its own styles"},
    {"bcf", &viewpoint_type, AT(viewpoint), .boxed = true, .help = "a BCF 3.0 viewpoint"},
    {"colorBy", &color_by_type, AT(view), .help = "show how the model is divided"},
    {"colorByWeight", NUMBER(0, 1), AT(view.color_by_weight), .boxed = true,
     .help = "how much of that colouring shows, 0 to 1"},
    {"lights", &lights_type, AT(view), .help = "the file's lights, the default rig, or a list of lights"},
    {"groundShadow", &boolean_type, AT(view.ground_shadow), .help = "cast a shadow on the ground"},
    {"effects", &effects_type, AT(view),
     .help = "switch or tune ao, edges, shadows, shade and fxaa, as in --effects.edges=false or "
             "--effects.ao.radius=2"},
    {"detail", WORD({"auto", false}, {"full", true}), AT(full_detail),
     .help = "auto simplifies where that errs by under half a pixel"},
    {"culling", &negation_type, AT(view.reference),
     .help = "skip what cannot be seen (the default); the picture is the same without"},
    {"revision", &text_type, AT(revision), .help = "fail unless the scene is at this revision"},
    {0},
};

static const Field pick_fields[] = {
    {"pixel", &pixel_type, AT(pixel), .boxed = true, .rival = 1, .help = "pick here; 0,0 is the top left"},
    {"radius", INTEGER(0, 512), AT(pick.radius), .help = "also look this many pixels round it"},
    {"depth", INTEGER(1, 1000), AT(pick.depth), .help = "return up to this many parts, nearest first"},
    {"rect", &rect_type, AT(rect), .boxed = true, .rival = 2, .help = "list the parts seen in a rectangle"},
    {"ray", &ray_type, AT(ray), .boxed = true, .rival = 3,
     .help = "pick along a ray: its origin and direction"},
    {0},
};

static const Shorthand shorthands[] = {
    {"highlightName", "highlight.name"},
    {"highlightOnly", "highlight.only"},
    {"highlightProperty", "highlight.property"},
    {"highlightBox", "highlight.box"},
    {"highlightPixel", "highlight.pixel"},
    {"highlightExcept", "highlight.except"},
    {"highlightColor", "highlightStyle.color"},
    {"tint", "highlightStyle.tint"},
    {"highlightOpacity", "highlightStyle.opacity"},
    {"inFront", "highlightStyle.inFront"},
    {"outline", "highlightStyle.outline"},
    {"outlineWidth", "highlightStyle.outlineWidth"},
    {"fit", "camera.fit"},
    {"fitName", "camera.fit.name"},
    {"view", "camera.view"},
    {"azimuth", "camera.azimuth"},
    {"elevation", "camera.elevation"},
    {"zoom", "camera.zoom"},
    {"padding", "camera.padding"},
    {"position", "camera.position"},
    {"target", "camera.target"},
    {"up", "camera.up"},
    {"fov", "camera.fov"},
    {"projection", "camera.projection"},
    {"viewHeight", "camera.viewHeight"},
    {"cameraName", "camera.name"},
    {0},
};

static bool fail(Reader *reader, const char *field, const char *words) {
    return value_fail(reader, &(Value){.parent = &(Value){0}, .name = field}, "%s", words);
}

static bool take_cuts(Reader *reader, List cuts, View *view) {
    Plane *planes = ARENA_NEW(reader->arena, Plane, cuts.count);
    view->clip = planes;
    for (size_t i = 0; i < cuts.count; i++) {
        const Cut *cut = (const Cut *)cuts.items + i;
        if (cut->min && view->clip_box)
            return fail(reader, "clip", "holds a second clip box; give one, there or as clipBox");
        if (cut->min) {
            view->clip_box = arena_copy(reader->arena, &(Box){*cut->min, *cut->max}, sizeof(Box));
        } else {
            Vec3 normal = vec3_normalize(*cut->normal);
            planes[view->clip_count++] = (Plane){normal, vec3_dot(normal, *cut->point)};
        }
    }
    return view->clip_count <= VIEW_MAX_CLIP_PLANES ||
           fail(reader, "clip",
                arena_printf(reader->arena, "is over the limit of %d planes", VIEW_MAX_CLIP_PLANES));
}

static bool check_format(Reader *reader, const View *view) {
    bool is_data = view->output == OUTPUT_IDS || view->output == OUTPUT_DEPTH;
    if (view->format == FORMAT_RAW && !is_data)
        return fail(reader, "format",
                    "raw is for ids and depth; set `output` to one of them, or ask for png");
    if (view->format != FORMAT_RAW && view->format != FORMAT_PNG && is_data)
        return fail(reader, "format",
                    "must be png or raw for ids and depth, which a lossy format would spoil");
    return true;
}

static bool check_size(Reader *reader, const View *view) {
    double width = fmax(round(view->width * view->scale), 1) * view_sheet_columns(view);
    double height = fmax(round(view->height * view->scale), 1) * view_sheet_rows(view);
    const char *field = view->sheet ? "views" : view->scale > 1 ? "scale" : "width";
    if (fmax(width, height) > VIEW_MAX_SIDE)
        return error_set_field(reader->error, ERROR_LIMIT_EXCEEDED, field,
                               "the picture would be %.0f by %.0f pixels, over the limit of %d a side; lower "
                               "width, height or scale",
                               width, height, VIEW_MAX_SIDE);
    if (width * height > (double)reader->limits.pixels)
        return error_set_field(reader->error, ERROR_LIMIT_EXCEEDED, field,
                               "the picture would be %.0f by %.0f pixels, over the limit of %" PRIu64
                               " (--max-pixels); lower width, height or scale",
                               width, height, reader->limits.pixels);
    return true;
}

static void take_layers(Arena *arena, const RequestForm *form, Request *request) {
    request->layers = ARENA_NEW(arena, ViewLayer, VIEW_MAX_LAYERS);
    request->layers[0] = layer_from_form(&form->own);
    for (size_t i = 0; i < form->layers.count; i++)
        request->layers[i + 1] = ((const ViewLayer *)form->layers.items)[i];
    request->view.layers = request->layers;
    request->view.layer_count = form->layers.count + 1;
}

static bool finish_view(Reader *reader, const Value *value, void *read, void *target) {
    const RequestForm *form = read;
    Request *request = target;
    View *view = &request->view;
    *view = form->view;
    view->width = view_width(view);
    view->height = view_height(view);
    view->scale = view->scale > 0 ? view->scale : 1;
    view->small = form->small;
    view->full_detail = form->full_detail;
    view->camera = form->camera.camera;
    request->revision = form->revision;
    request->viewpoint = form->viewpoint;
    take_layers(reader->arena, form, request);
    Value sheet = value_field(value, "views");
    return take_cuts(reader, form->cuts, view) &&
           (!form->viewpoint ||
            viewpoint_apply(reader, form->viewpoint, &form->camera, view, request->layers)) &&
           (!form->sheet.items || sheet_expand(reader, &sheet, form->sheet, view)) &&
           check_format(reader, view) && check_size(reader, view);
}

static bool fail_outside(Reader *reader, const char *field, const View *view) {
    return fail(reader, field,
                arena_printf(reader->arena,
                             "lies outside the picture of %d by %d; give the width and height that it was "
                             "drawn with",
                             view->width, view->height));
}

/* A rectangle that is dragged over the picture's edge is cut to it. */
static bool take_rect(Reader *reader, const int rect[4], const View *view, PickQuery *pick) {
    if (rect[2] < 1 || rect[3] < 1)
        return fail(reader, "rect", "must be [x, y, width, height], with a width and a height of at least 1");
    if (pick->depth > 1)
        return fail(reader, "depth", "goes with pixel or ray; a rect lists the parts that are seen");
    *pick = (PickQuery){PICK_RECT, .x = MAX(rect[0], 0), .y = MAX(rect[1], 0)};
    pick->width = MIN(rect[0] + rect[2], view->width) - pick->x;
    pick->height = MIN(rect[1] + rect[3], view->height) - pick->y;
    return (pick->width > 0 && pick->height > 0) || fail_outside(reader, "rect", view);
}

static bool finish_pick(Reader *reader, const Value *value, void *read, void *target) {
    const RequestForm *form = read;
    Request *request = target;
    PickQuery *pick = &request->pick;
    if (form->sheet.items)
        return fail(reader, "views", "cannot be picked; give the one camera to pick from as `camera`");
    if (!finish_view(reader, value, read, target))
        return false;
    if (!form->pixel && !form->rect && !form->ray)
        return fail(reader, "pixel", "is missing; a pick needs one of pixel (such as 640,360), rect and ray");
    *pick = form->pick;
    pick->depth = MAX(pick->depth, 1);
    if (pick->radius > 0 && !form->pixel)
        return fail(reader, "radius", "goes with pixel; remove it");
    if (form->rect)
        return take_rect(reader, form->rect, &request->view, pick);
    if (form->ray) {
        pick->kind = PICK_RAY;
        pick->origin = form->ray->origin;
        pick->direction = vec3_normalize(form->ray->direction);
        return true;
    }
    pick->x = form->pixel[0];
    pick->y = form->pixel[1];
    return (pick->x < request->view.width && pick->y < request->view.height) ||
           fail_outside(reader, "pixel", &request->view);
}

#define EXPECTS_VIEW "a JSON object such as {\"highlight\": [12]}"

static const Type render_type = {OBJECT_TYPE(Request, view_fields), .base = &layer_base_type,
                                 FORM(RequestForm, finish_view), .shorthands = shorthands,
                                 .expects = EXPECTS_VIEW};
static const Type pick_type = {OBJECT_TYPE(Request, pick_fields), .base = &render_type,
                               FORM(RequestForm, finish_pick), .shorthands = shorthands,
                               .expects = EXPECTS_VIEW};

const Type *request_type(RequestKind kind) {
    return kind == REQUEST_PICK ? &pick_type : &render_type;
}
