/* What a request asks to see, checked and typed, but not yet held against a scene. Zero means the default
 * throughout, so `(View){.layers = &(ViewLayer){.scene = scene}, .layer_count = 1}` is a complete view.
 * A view owns nothing. `field` members name the request field for error messages, and may be NULL. */
#pragma once

#include "scene/scene.h"

enum {
    VIEW_DEFAULT_WIDTH = 1280,
    VIEW_DEFAULT_HEIGHT = 720,
    VIEW_MAX_SIDE = 8192, /* in pixels of the finished picture */
    VIEW_MAX_CLIP_PLANES = 8,
    VIEW_MAX_LAYERS = 8,
    VIEW_MAX_LIGHTS = 8,
    VIEW_MAX_OUTLINE_WIDTH = 16
};

typedef enum SelectorKind {
    SELECT_ONLY,     /* `range`, without subtrees */
    SELECT_SUBTREES, /* `range` */
    SELECT_NAME,     /* `text`, with * and ? */
    SELECT_PROPERTY, /* property `key`, equal to the pattern `text`; NULL asks only that it be there */
    SELECT_BOX,      /* parts whose bounds meet `box`, or with `inside` lie wholly in it */
    SELECT_PIXEL,    /* the part seen at `pixel` */
    SELECT_GUID,  /* a BCF component: `text` is an IFC GUID, `key` an authoring tool's id; either may be NULL
                   */
    SELECT_EXCEPT /* takes `except` out of the rest of the selection, or out of everything if there is no rest
                   */
} SelectorKind;

typedef struct Selection {
    const IndexRange *ranges; /* tree indices, each with its subtree, in any order */
    size_t range_count;
    const struct Selector *selectors;
    size_t selector_count;
    const char *field;
} Selection;

typedef struct Selector {
    SelectorKind kind;
    IndexRange range;
    const char *key, *text;
    Box box;
    bool inside;
    int pixel[2];
    Selection except; /* on any other kind: taken out of this selector alone */
} Selector;

typedef struct Motion {
    Affine map;        /* in the model's space */
    bool about_center; /* `map` turns and scales about the centre of the selection's bounds, not the origin */
} Motion;

typedef enum StyleField {
    STYLE_COLOR = 1 << 0,
    STYLE_TINT = 1 << 1,
    STYLE_OPACITY = 1 << 2,
    STYLE_VISIBLE = 1 << 3,
    STYLE_GHOSTED = 1 << 4,
    STYLE_IN_FRONT = 1 << 5,
    STYLE_OUTLINE = 1 << 6,
    STYLE_OUTLINE_WIDTH = 1 << 7,
    STYLE_PICKABLE = 1 << 8,
    STYLE_CAST_SHADOW = 1 << 9,
    STYLE_TRANSFORM = 1 << 10
} StyleField;

/* A partial appearance: it overwrites only the fields that `named` lists. */
typedef struct Style {
    uint32_t named; /* StyleField */
    Color color;    /* its alpha is ignored */
    Color outline;  /* alpha 0 is no outline */
    double tint, opacity, outline_width;
    bool visible, ghosted, in_front, pickable, cast_shadow;
    Motion transform;
} Style;

typedef struct StyleSet {
    Selection select;
    Style style;
} StyleSet;

typedef enum Context {
    CONTEXT_SOLID,
    CONTEXT_GHOST,
    CONTEXT_HIDE
} Context;

typedef struct Explode {
    double factor; /* each group moves away from the common centre by this many times its distance from it */
    int depth;     /* the groups are the subtrees this far below `select`; 0 moves every part on its own */
    Selection select; /* empty is the whole scene */
} Explode;

typedef struct ViewLayer {
    const char *scene_id;
    const Scene *scene; /* looked up and held by the caller */
    Context context;
    const StyleSet *styles;
    size_t style_count;
    Selection highlight;
    Style highlight_style; /* over the default highlight */
    Explode explode;
    const Motion *transform; /* places the whole layer; may be NULL */
} ViewLayer;

typedef enum Fit {
    FIT_SCENE,
    FIT_HIGHLIGHT,
    FIT_SELECTION
} Fit;

typedef enum Direction {
    DIRECTION_ISO,
    DIRECTION_FRONT,
    DIRECTION_BACK,
    DIRECTION_LEFT,
    DIRECTION_RIGHT,
    DIRECTION_TOP,
    DIRECTION_BOTTOM,
    DIRECTION_BEST
} Direction;

typedef enum Projection {
    PROJECTION_DEFAULT, /* a named camera's own; orthographic when view_height is set; else perspective */
    PROJECTION_PERSPECTIVE,
    PROJECTION_ORTHOGRAPHIC
} Projection;

/* Pointers are NULL where the request is silent. */
typedef struct CameraRequest {
    const Vec3 *position, *target, *up;
    const char *name; /* of a camera in the file, or of its node; or its number */
    Fit fit;
    Selection fit_selection;
    Direction direction;
    const double *azimuth,
        *elevation;        /* degrees: 0 is the front, 90 the right; each overrides `direction`'s */
    const double *padding; /* the share of the picture left free on each side */
    double zoom, fov, view_height;
    Projection projection;
    double eye_shift;  /* moves camera and target to the right by this share of their distance: stereo */
    double min_aspect; /* a narrower picture widens the view, so that this much width stays in it */
    bool steady;       /* fit for every azimuth at once, so that the frames of a turntable keep their scale */
    const char *field;
} CameraRequest;

typedef enum Quality {
    QUALITY_MEDIUM,
    QUALITY_LOW,
    QUALITY_HIGH,
    QUALITY_ULTRA
} Quality;

typedef enum Output {
    OUTPUT_COLOR,
    OUTPUT_IDS,
    OUTPUT_DEPTH,
    OUTPUT_NORMALS
} Output;

typedef enum Format {
    FORMAT_PNG,
    FORMAT_JPEG,
    FORMAT_WEBP,
    FORMAT_RAW
} Format;

typedef enum ColorBy {
    COLOR_BY_MATERIAL,
    COLOR_BY_PART,
    COLOR_BY_SECTOR
} ColorBy;

typedef enum Lighting {
    LIGHTING_AUTO, /* `lights` if there are any, else the file's, else the rig */
    LIGHTING_RIG,
    LIGHTING_FILE
} Lighting;

/* Switches one of the pipeline's effects, or sets one of its parameters, which also switches it on. */
typedef struct EffectSetting {
    const char *effect;
    const char *parameter; /* NULL: `value` is 0 for off, 1 for on */
    double value;
} EffectSetting;

typedef struct View {
    const ViewLayer *layers; /* the first is the request's own scene */
    size_t layer_count;

    CameraRequest camera;
    const CameraRequest *sheet; /* several cameras in place of `camera`, row by row, each width by height */
    size_t sheet_count;
    int sheet_columns;

    const Plane *clip; /* each removes the side that its normal points to */
    size_t clip_count;
    const Box *clip_box; /* what lies outside is removed; may be NULL */
    bool no_caps;

    int width, height; /* pixels in requests count in these units */
    double scale;      /* the picture has this many pixels to each of those */
    Quality quality;
    const Color *background; /* NULL is white */
    ColorBy color_by;
    const double *color_by_weight; /* NULL is 1 */
    Lighting lighting;
    const Light
        *lights; /* intensity 1 lights a facing surface fully: for a point or spot, at the camera's target */
    size_t light_count;
    bool ground_shadow;
    const EffectSetting *effects;
    size_t effect_count;

    Output output;
    Format format;
    bool small;        /* spend time on fewer bytes */
    int lossy_quality; /* 1 to 100, for JPEG and WebP */
    bool full_detail;
    bool reference; /* `culling: false` */
} View;

typedef enum PickKind {
    PICK_PIXEL,
    PICK_RECT,
    PICK_RAY
} PickKind;

typedef struct PickQuery {
    PickKind kind;
    int x, y, width, height; /* a pixel uses x and y alone */
    int radius;              /* round a pixel */
    int depth;               /* distinct parts to return, for a pixel or a ray; 0 is 1 */
    Vec3 origin, direction;
} PickQuery;

static inline int view_width(const View *view) {
    return view->width ? view->width : VIEW_DEFAULT_WIDTH;
}

static inline int view_height(const View *view) {
    return view->height ? view->height : VIEW_DEFAULT_HEIGHT;
}

static inline double view_scale(const View *view) {
    return view->scale > 0 ? view->scale : 1;
}

static inline Color view_background(const View *view) {
    return view->background ? *view->background : (Color){255, 255, 255, 255};
}

/* A view with one camera is a sheet of one. A sheet that names no columns is as near to square as can be. */
static inline int view_sheet_columns(const View *view) {
    int count = view->sheet_count ? (int)view->sheet_count : 1;
    int columns = view->sheet_columns ? view->sheet_columns : (int)ceil(sqrt(count));
    return columns < count ? columns : count;
}

static inline int view_sheet_rows(const View *view) {
    return view->sheet_count ? ((int)view->sheet_count - 1) / view_sheet_columns(view) + 1 : 1;
}

static inline bool selection_is_empty(const Selection *selection) {
    return selection->range_count == 0 && selection->selector_count == 0;
}
