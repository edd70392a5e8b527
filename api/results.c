/* Scenes, sectors and hits as JSON. */
#include "api/results.h"

#include <inttypes.h>
#include <stdio.h>

#include "api/json_writer.h"

void revision_format(Hash revision, char text[REVISION_SIZE]) {
    snprintf(text, REVISION_SIZE, "%016" PRIx64 "%016" PRIx64, revision.high, revision.low);
}

const char *results_camera_name(const Scene *scene, uint32_t camera) {
    const char *name = scene->strings + scene->cameras[camera].name;
    return *name ? name : scene->strings + scene->cameras[camera].node_name;
}

void results_write_scene(Buffer *json, const char *id, const Scene *scene) {
    char revision[REVISION_SIZE];
    revision_format(scene->revision, revision);
    buffer_append_text(json, "{\"id\":");
    json_write_text(json, id);
    buffer_printf(json, ",\"revision\":\"%s\",\"up\":\"%s\",\"metresPerUnit\":", revision,
                  scene->up == UP_Z ? "z" : "y");
    json_write_number(json, scene->metres_per_unit);
    buffer_append_text(json, ",\"bounds\":");
    json_write_box(json, scene->nodes[0].bounds);
    buffer_append_text(json, ",\"focus\":");
    json_write_box(json, scene->focus);
    buffer_printf(json, ",\"nodes\":%u,\"triangles\":%" PRIu64 ",\"sectors\":%u,\"lights\":%u,\"cameras\":[",
                  scene->node_count, scene->triangles, scene->sector_count, scene->light_count);
    for (uint32_t i = 0; i < scene->camera_count; i++) {
        buffer_append_text(json, i ? "," : "");
        json_write_text(json, results_camera_name(scene, i));
    }
    buffer_append_text(json, "],\"warnings\":[");
    for (uint32_t i = 0; i < scene->warning_count; i++) {
        buffer_append_text(json, i ? "," : "");
        json_write_text(json, scene->strings + scene->warnings[i]);
    }
    buffer_append_text(json, "]}");
}

/* The last node, up to `last`, to which the tree indices run on from `first` without a gap. */
static uint32_t end_of_run(const Scene *scene, uint32_t first, uint32_t last) {
    const SceneNode *nodes = scene->nodes;
    if (nodes[last].tree_index - nodes[first].tree_index == last - first)
        return last;
    while (nodes[first + 1].tree_index == nodes[first].tree_index + 1)
        first++;
    return first;
}

static void write_tree_indices(Buffer *json, const Scene *scene, IndexSet nodes) {
    const char *comma = "";
    for (size_t i = 0; i < nodes.count; i++) {
        for (uint32_t first = nodes.ranges[i].first; first <= nodes.ranges[i].last; comma = ",") {
            uint32_t last = end_of_run(scene, first, nodes.ranges[i].last);
            buffer_printf(json, "%s[%u,%u]", comma, scene->nodes[first].tree_index,
                          scene->nodes[last].tree_index);
            first = last + 1;
        }
    }
}

void results_write_sectors(Buffer *json, const Scene *scene) {
    buffer_append_text(json, "{\"sectors\":[");
    for (uint32_t id = 0; id < scene->sector_count; id++) {
        const SceneSector *sector = &scene->sectors[id];
        buffer_printf(json, "%s{\"id\":%u,\"parent\":", id ? "," : "", id);
        json_write_number(json, sector->parent == NO_INDEX ? NAN : (double)sector->parent);
        buffer_append_text(json, ",\"children\":[");
        for (uint32_t i = 0; i < sector->children.count; i++)
            buffer_printf(json, "%s%u", i ? "," : "", sector->children.first + i);
        buffer_append_text(json, "],\"bounds\":");
        json_write_box(json, sector->bounds);
        buffer_printf(json, ",\"triangles\":%" PRIu64 ",\"treeIndices\":[", sector->triangles);
        write_tree_indices(json, scene, scene_index_set(scene, sector->nodes));
        buffer_append_text(json, "]}");
    }
    buffer_append_text(json, "]}");
}

static void write_hit(Buffer *json, const Request *request, const Hit *hit) {
    const ViewLayer *layer = &request->layers[hit->layer];
    buffer_append_text(json, "{");
    results_write_identity(json, layer->scene, hit->node);
    buffer_append_text(json, ",\"point\":");
    json_write_vec3(json, hit->point);
    buffer_append_text(json, ",\"normal\":");
    json_write_vec3(json, vec3_add(hit->normal, vec3(0, 0, 0))); /* no negative zeros */
    buffer_append_text(json, ",\"distance\":");
    json_write_number(json, hit->distance);
    buffer_append_text(json, ",\"scene\":");
    json_write_text(json, layer->scene_id);
    buffer_printf(json, ",\"layer\":%u", hit->layer);
    if (request->pick.kind != PICK_RAY)
        buffer_printf(json, ",\"pixel\":[%d,%d]", hit->pixel[0], hit->pixel[1]);
    if (request->pick.kind == PICK_RECT)
        buffer_printf(json, ",\"pixels\":%u", hit->pixels);
    buffer_append_text(json, "}");
}

void results_write_hits(Buffer *json, const Request *request, const Hits *hits) {
    buffer_append_text(json, "{\"hits\":[");
    for (size_t i = 0; i < hits->count; i++) {
        buffer_append_text(json, i ? "," : "");
        write_hit(json, request, &hits->hits[i]);
    }
    buffer_append_text(json, "]}");
}

void results_write_camera(Buffer *json, const Camera *camera) {
    bool is_orthographic = camera->view_height > 0;
    buffer_append_text(json, "{\"position\":");
    json_write_vec3(json, camera->position);
    buffer_append_text(json, ",\"target\":");
    json_write_vec3(json, camera->target);
    buffer_append_text(json, ",\"up\":");
    json_write_vec3(json, camera->up);
    buffer_append_text(json, is_orthographic ? ",\"projection\":\"orthographic\",\"viewHeight\":"
                                             : ",\"projection\":\"perspective\",\"fov\":");
    json_write_number(json, is_orthographic ? camera->view_height : camera->fov);
    buffer_append_text(json, "}");
}
