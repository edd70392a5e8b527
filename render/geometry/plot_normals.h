/* For plot.c: the normals along a group's dashes. */
#pragma once

#include "render/geometry/plot_group.h"

static inline Floats dot(const Floats a[3], const Floats b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The triangles' own normals, of any length, on the side that the viewer sees. */
static inline void facing_normals(const Group *group, const Projected *projected, Floats facing[3]) {
    Floats sides[2][3];
    const float *axes[] = {projected->x, projected->y};
    for (int k = 0; k < 3; k++) {
        Floats at[3];
        for (int corner = 0; corner < 3; corner++)
            at[corner] = k < 2 ? gathered(axes[k], group->corners[corner]) : group->z[corner];
        sides[0][k] = at[1] - at[0];
        sides[1][k] = at[2] - at[0];
    }
    for (int k = 0; k < 3; k++)
        facing[k] = floats_turn(sides[0][(k + 2) % 3] * sides[1][(k + 1) % 3] -
                                    sides[0][(k + 1) % 3] * sides[1][(k + 2) % 3],
                                group->area);
}

/* The normals that a Vertex would have at one corner. */
static inline void corner_normals(const Plot *plot, const uint8_t at[LANES], const Floats facing[3],
                                  Floats normal[3]) {
    Words bytes = (Words)gathered(plot->patch->normals, at);
    Floats stored[3];
    for (int k = 0; k < 3; k++)
        stored[k] = floats_of((Ints)(bytes << (24 - 8 * k)) >> 24);
    for (int k = 0; k < 3; k++)
        normal[k] = plot->normal_map[0][k] * stored[0] + plot->normal_map[1][k] * stored[1] +
                    plot->normal_map[2][k] * stored[2];
    Ints usable = dot(normal, normal) > 1e-20F;
    for (int k = 0; k < 3; k++)
        normal[k] = floats_choose(usable, normal[k], facing[k]);
    Floats scale = floats_turn(127 / floats_sqrt(dot(normal, normal)), dot(normal, facing));
    for (int k = 0; k < 3; k++)
        normal[k] = floats_of(ints_of(floats_clamp(normal[k] * scale + 128.5F, 0, 255)) - 128);
}

/* Sets the details of dashes whose ids are still their lanes. The plane of normals takes unit ones, and the
 * palette any. */
static inline void set_normals(const Group *group, const Plot *plot, Dash *dash, const Dash *end) {
    Floats facing[3];
    facing_normals(group, plot->projected, facing);
    Floats corners[3][3];
    for (int corner = 0; corner < 3; corner++)
        corner_normals(plot, group->corners[corner], facing, corners[corner]);
    Ramp ramps[3];
    for (int k = 0; k < 3; k++)
        ramps[k] = ramp_make(group, (const Floats[]){corners[0][k], corners[1][k], corners[2][k]});
    bool unit = plot->surfaces->normals;
    uint32_t finish = plot->finish;
    for (; dash < end; dash++) {
        Floats normal[3];
        for (int k = 0; k < 3; k++)
            normal[k] = ramp_along(&ramps[k], group, dash->id, dash->x, dash->y);
        Floats scale = floats_all(1);
        if (unit)
            scale = 127.5F / floats_sqrt(dot(normal, normal) + 1e-6F);
        Words details = (Words){0} + finish;
        for (int k = 0; k < 3; k++)
            details |= (Words)ints_of(floats_clamp(normal[k] * scale + (unit ? 128 : 128.5F), 0, 255))
                       << 8 * k;
        dash->details = details;
    }
}
