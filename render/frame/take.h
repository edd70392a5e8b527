/* A shot made ready to draw in colour: its lights, and the keys under which its frames are cached. */
#pragma once

#include "render/sheet.h"

typedef struct Take {
    const View *view;
    const Plan *plan;
    const Stage *stage;
    const Lens *lens; /* for the whole shot */
    int samples;
    Lights lights;
    ShadowPlan shadows;
    bool whole_frame;                /* passes run everywhere, and not only near surfaces */
    int base_outline, shown_outline; /* the widest of each appearance, in samples; 0 for none */
    Hash geometry_key;               /* all that decides which surfaces there are */
    Hash frame_key;                  /* with the lens, the lights and the kept passes */
    Hash color_key;                  /* with all else but the highlight */
} Take;

/* One tile of a take. */
typedef struct Frame {
    const Take *take;
    Lens lens;
    Rect window; /* in the whole shot */
} Frame;

/* `take` starts as all zero. */
void take_prepare(Take *take, const View *view, const Plan *plan, const Shot *shot, int samples);
/* How far a sample can be influenced by others. */
int take_margin(const Take *take);

static inline bool look_has_outline(const Look *look) {
    return look->outline.a && look->outline_width > 0;
}

static inline int outline_radius(const Look *look, const Lens *lens) {
    return look_has_outline(look) ? MAX((int)(look->outline_width * lens->density + 0.5), 1) : 0;
}

/* What samples start as, premultiplied. An opaque background gets an alpha of 0 all the same, so that alpha
 * goes on telling how much the model covers, and antialiasing does not depend on the background. */
static inline Color take_backdrop(const Take *take) {
    Color background = view_background(take->view);
    return background.a < 255 ? color_premultiplied(background)
                              : (Color){background.r, background.g, background.b, 0};
}

/* The width of an edge's line, as in shaders/passes/edges.frag. */
static inline int edge_stride(const Lens *lens) {
    return CLAMP((int)(0.8 * lens->density + 0.5), 1, CELL);
}

/* Fills the shaders' setting block. */
void frame_set_setting(const Frame *frame, Screen *screen);
/* The kept or the live passes over the frame. */
RunDesc frame_run(const Frame *frame, bool live, Rects rects);
RasterJob frame_raster_job(const Frame *frame, const Job *job, const Pass *pass, Tally *tally);
