#include "render/census/marks.h"

#include "scene/base/hash_table.h"
#include "scene/base/memory.h"
#include "scene/base/random.h"

/* Numbers are rounded to what eight bits can show, so that exporting a model again does not change them. */
static uint64_t hash_material(const Material *material, uint64_t texture) {
    uint64_t words[16] = {texture,
                          material->unlit,
                          material->alpha_mode == ALPHA_MASK,
                          material->wrap[0],
                          material->wrap[1],
                          (uint64_t)lroundf(material->metallic * 255),
                          (uint64_t)lroundf(material->roughness * 255)};
    for (int i = 0; i < 3; i++) {
        words[7 + i] = color_from_linear(material->color[i]);
        words[10 + i] = color_from_linear(material->emissive[i]);
    }
    words[13] = material->alpha_mode == ALPHA_OPAQUE ? 255 : (uint64_t)lroundf(material->color[3] * 255);
    words[14] = material->alpha_mode == ALPHA_MASK ? (uint64_t)lroundf(material->alpha_cutoff * 255) : 0;
    return XXH3_64bits(words, sizeof words);
}

const uint64_t *marks_hash_materials(const Scene *scene, Arena *arena) {
    uint64_t *textures = ARENA_NEW(arena, uint64_t, scene->texture_count);
    for (uint32_t i = 0; i < scene->texture_count; i++) {
        const SceneTexture *texture = &scene->textures[i];
        textures[i] = XXH3_64bits(scene->texels + texture->first_texel,
                                  sizeof(Color) * texture->width * texture->height);
    }
    uint64_t *hashes = ARENA_NEW(arena, uint64_t, scene->material_count);
    for (uint32_t i = 0; i < scene->material_count; i++) {
        uint32_t texture = scene->materials[i].texture;
        hashes[i] = hash_material(&scene->materials[i], texture == NO_INDEX ? 0 : textures[texture]);
    }
    return hashes;
}

/* Sums over triangles. The hashes are sums too, so that the order of the triangles does not matter. */
typedef struct Sums {
    Vec3 origin; /* near the part; the rest counts from it */
    Box box;
    double area;
    Vec3 first_moment, second_moment; /* the second along the three diagonals */
    uint64_t mesh, paint;
} Sums;

static Vec3 along_diagonals(Vec3 v) {
    return vec3_scale(vec3(v.x + v.y, v.y + v.z, v.z + v.x), M_SQRT1_2);
}

static Vec3 squared(Vec3 v) {
    return vec3(v.x * v.x, v.y * v.y, v.z * v.z);
}

static void add_triangle(Sums *sums, Vec3 a, Vec3 b, Vec3 c) {
    double area = vec3_length(vec3_cross(vec3_sub(b, a), vec3_sub(c, a))) / 2;
    Vec3 sum = vec3_add(vec3_add(a, b), c);
    Vec3 squares = vec3_add(vec3_add(squared(along_diagonals(a)), squared(along_diagonals(b))),
                            vec3_add(squared(along_diagonals(c)), squared(along_diagonals(sum))));
    sums->area += area;
    sums->first_moment = vec3_add_scaled(sums->first_moment, sum, area / 3);
    sums->second_moment = vec3_add_scaled(sums->second_moment, squares, area / 12);
}

static void add_patch(Sums *sums, const ScenePatch *patch, const PatchData *data, const Affine *map,
                      uint64_t material) {
    Vec3 points[PATCH_MAX_VERTICES];
    uint64_t hashes[PATCH_MAX_VERTICES];
    for (size_t i = 0; i < patch->vertex_count; i++) {
        Vec3 point = affine_point(map, vec3(data->x[i], data->y[i], data->z[i]));
        points[i] = vec3_sub(point, sums->origin);
        sums->box = box_add_point(sums->box, points[i]);
        const float vertex[] = {(float)point.x + 0.0F,      (float)point.y + 0.0F,
                                (float)point.z + 0.0F,      (float)data->normals[i][0],
                                (float)data->normals[i][1], (float)data->normals[i][2]};
        hashes[i] = XXH3_64bits(vertex, sizeof vertex);
    }
    for (size_t i = 0; i < patch->primitive_count; i++) {
        const uint8_t at[] = {data->corners[0][i], data->corners[1][i], data->corners[2][i]};
        add_triangle(sums, points[at[0]], points[at[1]], points[at[2]]);
        sums->mesh += random_next(&(Random){material + hashes[at[0]] + hashes[at[1]] + hashes[at[2]]});
        for (int corner = 0; corner < 3; corner++) {
            sums->paint += data->colors ? XXH3_64bits(&data->colors[at[corner]], sizeof(Color)) : 0;
            sums->mesh +=
                data->uvs ? XXH3_64bits_withSeed(data->uvs[at[corner]], sizeof *data->uvs, hashes[at[corner]])
                          : 0;
        }
    }
}

static void add_item(Sums *sums, const Scene *scene, const SceneItem *item, const Affine *motion,
                     uint64_t material) {
    Affine placement = scene_item_transform(item);
    Affine map = affine_multiply(motion, &placement);
    const ScenePiece *piece = &scene->pieces[item->piece];
    Span patches = piece->levels[0].patches;
    for (uint32_t i = patches.first; i < patches.first + patches.count; i++) {
        PatchData data = scene_patch_data(scene, piece, &scene->patches[i]);
        add_patch(sums, &scene->patches[i], &data, &map, material);
    }
}

static void write_measures(const Sums *sums, double measures[MEASURE_COUNT]) {
    bool has_area = sums->area > 0;
    Vec3 center = has_area ? vec3_scale(sums->first_moment, 1 / sums->area) : box_center(sums->box);
    Vec3 center_squares = squared(along_diagonals(center));
    for (int i = 0; i < 3; i++) {
        measures[MEASURE_CENTER + i] = sums->origin.at[i] + center.at[i];
        measures[MEASURE_BELOW + i] = center.at[i] - sums->box.min.at[i];
        measures[MEASURE_ABOVE + i] = sums->box.max.at[i] - center.at[i];
        measures[MEASURE_SPREAD + i] =
            has_area ? sqrt(fmax(sums->second_moment.at[i] / sums->area - center_squares.at[i], 0)) : 0;
    }
    measures[MEASURE_SURFACE] = sqrt(sums->area);
}

static uint64_t hash_style(Look look) {
    look.outline_group = 0;
    look.flags &= ~(uint32_t)LOOK_UNPICKABLE;
    return XXH3_64bits(&look, sizeof look);
}

void marks_take(const StageLayer *layer, const uint64_t *material_hashes, uint32_t node, Marks *marks) {
    const Scene *scene = layer->scene;
    const Look *look = appearance_look(&layer->shown, node);
    const Affine *motion = appearance_motion(&layer->shown, node);
    Span items = scene_items_of(scene, (IndexRange){node, node});
    Box first = scene_item_bounds(scene, scene->node_items[items.first]);
    Sums sums = {.origin = affine_point(motion, box_center(first)), .box = box_empty()};
    HashTable materials = {0};
    marks->sheer = look->flags & (LOOK_GHOSTED | LOOK_IN_FRONT | LOOK_UNPICKABLE | LOOK_OWN_OPACITY);
    for (uint32_t i = 0; i < items.count; i++) {
        const SceneItem *item = &scene->items[scene->node_items[items.first + i]];
        uint64_t material = material_hashes[item->material];
        add_item(&sums, scene, item, motion, material);
        sums.paint += hash_table_intern(&materials, (Hash){material, 0}, i) == i ? material : 0;
        marks->sheer |= (item->flags & ITEM_GLASS) != 0;
    }
    hash_table_free(&materials);
    write_measures(&sums, marks->measures);
    marks->mesh = (uint32_t)sums.mesh;
    marks->look = (uint32_t)(sums.paint + hash_style(*look));
}
