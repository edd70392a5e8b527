#include "render/geometry/pass.h"

static const double POINT_RADIUS = 1.5; /* in request pixels */
static const double FLOAT_ERROR = 4e-7; /* relative, after a transform */

Sight sight_make(const Pass *pass) {
    const Stage *stage = pass->stage;
    Sight sight = {.pass = pass, .wire_radius = POINT_RADIUS * fmax(pass->lens->density, 1)};
    for (size_t i = 0; i < stage->layer_count; i++) {
        Box focus = box_transform(stage->layers[i].scene->focus, &stage->layers[i].base.motions[0]);
        if (box_is_empty(focus))
            continue;
        double reach =
            vec3_length(vec3_sub(box_center(focus), pass->lens->eye)) + vec3_length(box_size(focus)) / 2;
        sight.slack = fmax(sight.slack, FLOAT_ERROR * reach);
    }
    for (size_t i = 0; i < stage->plane_count; i++) {
        sight.planes[i] = lens_plane(pass->lens, stage->planes[i]);
        sight.planes[i].offset += sight.slack;
    }
    return sight;
}

bool sight_frames(const Sight *sight, const Affine *box, uint32_t flags, Footprint *footprint) {
    const Pass *pass = sight->pass;
    double bleed = flags & ITEM_WIRE ? 2 * sight->wire_radius : pass->bleed;
    bool framed = lens_footprint(pass->lens, box, sight->slack, bleed, pass->scissor, footprint);
    for (size_t i = 0; framed && i < pass->stage->plane_count; i++)
        framed = plane_distance(sight->planes[i], box->origin) <=
                 box_reach(box, sight->planes[i].normal) + 4 * sight->slack;
    return framed || pass->reference;
}
