#include "render/maps.h"

#include "render/image/encoder.h"
#include "render/seen.h"

enum {
    LARGEST_PNG_ID = 0xffffff,
    DEPTH_LEVELS = 0xffff
};

typedef struct Mapping {
    const View *view;
    const Picture *picture;
    Color *strip;
    int top;            /* of the strip */
    uint32_t too_large; /* a tree index that a PNG cannot hold, if one was seen */
} Mapping;

static Color little_endian(uint32_t word) {
    return (Color){word & 0xff, word >> 8 & 0xff, word >> 16 & 0xff, word >> 24};
}

static Color map_id(Mapping *mapping, const SeenArea *area, Seen seen) {
    Part part = surface_part(area->stage, seen.id);
    uint32_t id = area->stage->layers[part.layer].scene->nodes[part.node].tree_index + 1;
    if (mapping->view->format == FORMAT_RAW)
        return little_endian(id);
    mapping->too_large = id > LARGEST_PNG_ID ? id - 1 : mapping->too_large;
    return (Color){id >> 16 & 0xff, id >> 8 & 0xff, id & 0xff, 255};
}

static Color map_depth(const Mapping *mapping, Ray ray, Seen seen) {
    float distance = (float)(seen.depth * vec3_length(ray.direction));
    if (mapping->view->format == FORMAT_RAW) {
        uint32_t bits = 0;
        memcpy(&bits, &distance, sizeof bits);
        return little_endian(bits);
    }
    const Picture *picture = mapping->picture;
    double share = (distance - picture->depth_near) / (picture->depth_far - picture->depth_near);
    long level = 1 + lround(CLAMP(share, 0, 1) * (DEPTH_LEVELS - 1));
    return (Color){(uint8_t)(level >> 8), level & 0xff, 0, 255};
}

static Color map_normal(const Lens *lens, Color stored) {
    Vec3 normal =
        vec3_normalize(lens_world_vector(lens, vec3(stored.r - 127.5, stored.g - 127.5, stored.b - 127.5)));
    return (Color){(uint8_t)(normal.x * 127.5 + 128), (uint8_t)(normal.y * 127.5 + 128),
                   (uint8_t)(normal.z * 127.5 + 128), 255};
}

static void map_area(void *context, const SeenArea *area) {
    Mapping *mapping = context;
    const Seen *seen = area->seen;
    for (int y = 0; y < area->rect.height; y++) {
        Color *row =
            mapping->strip + sample_index(mapping->picture->width, area->x, area->y - mapping->top + y);
        for (int x = 0; x < area->rect.width; x++, seen++) {
            if (!seen->id)
                continue;
            if (mapping->view->output == OUTPUT_IDS)
                row[x] = map_id(mapping, area, *seen);
            else if (mapping->view->output == OUTPUT_DEPTH)
                row[x] = map_depth(mapping, lens_ray(area->lens, area->rect.x + x, area->rect.y + y), *seen);
            else
                row[x] = map_normal(area->lens, seen->normal);
        }
    }
}

/* The range is known before the first row is, so it comes from the bounds and not from what is seen. */
static void choose_depth_range(const Sheet *sheet, Picture *picture) {
    double near = INFINITY;
    double far = 0;
    for (const Shot *shot = sheet->shots;
         shot < sheet->shots + sheet->count && !box_is_empty(shot->stage.bounds); shot++)
        for (int corner = 0; corner < 8; corner++) {
            Vec3 point = lens_point(&shot->lens, box_corner(shot->stage.bounds, corner));
            near = fmin(near, fmax(point.z, 0));
            far = fmax(far, shot->lens.orthographic ? point.z : vec3_length(point));
        }
    picture->depth_near = fmin(near, far);
    picture->depth_far = far > picture->depth_near ? far : picture->depth_near + 1;
}

static bool draw_strips(Job *job, const Sheet *sheet, Mapping *mapping, Encoder *encoder) {
    const Picture *picture = mapping->picture;
    for (int rows = 0; mapping->top < picture->height; mapping->top += rows) {
        rows = sheet_tile_at(sheet, 0, mapping->top % sheet->height).height;
        Rect strip = {0, mapping->top, picture->width, rows};
        memset(mapping->strip, 0, rect_area(strip) * sizeof(Color));
        if (!seen_survey(
                job, sheet,
                &(SeenQuery){strip, job->view->output == OUTPUT_NORMALS, NULL, true, map_area, mapping}))
            return false;
        job_end_phase(job, PHASE_BASE);
        encoder_add_rows(encoder, mapping->strip, rows);
        job_end_phase(job, PHASE_ENCODE);
    }
    if (mapping->too_large)
        return error_set_field(
            job->error, ERROR_LIMIT_EXCEEDED, "format",
            "tree index %u does not fit the 24 bits of a PNG pixel; ask for \"format\": \"raw\"",
            mapping->too_large);
    return true;
}

bool maps_draw(Job *job, Picture *picture) {
    const View *view = job->view;
    Sheet sheet;
    if (!sheet_resolve(job, view_scale(view), 1, &sheet))
        return false;
    picture->width = sheet.width * sheet.columns;
    picture->height = sheet.height * sheet.rows;
    choose_depth_range(&sheet, picture);
    job_end_phase(job, PHASE_RESOLVE);

    Encoder *encoder = encoder_create(
        &(EncoderDesc){.width = picture->width,
                       .height = picture->height,
                       .format = view->format,
                       .gray16 = view->output == OUTPUT_DEPTH && view->format == FORMAT_PNG,
                       .small = view->small,
                       .lossy_quality = view->output == OUTPUT_NORMALS ? view->lossy_quality : 100});
    Mapping mapping = {view, picture,
                       memory_resize(NULL, sample_index(picture->width, 0, sheet.tile_height), sizeof(Color)),
                       0, 0};
    bool ok =
        draw_strips(job, &sheet, &mapping, encoder) && encoder_finish(encoder, &picture->file, job->error);
    job_end_phase(job, PHASE_ENCODE);
    free(mapping.strip);
    encoder_destroy(encoder);
    return ok;
}
