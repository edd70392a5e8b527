#include "tests/import/loading.h"

static const char one_sector[] = "{'version':9,'unit':'%s','sectors':[{'id':0,'sectorFileName':'0.glb'}]}";

static Bytes model_of(const char *unit, Bytes sector) {
    return write_zip(FILES({"scene.json", quoted(text_of(one_sector, unit))}, {"0.glb", sector}), false);
}

static uint32_t node_of(const Draft *draft, uint32_t tree_index) {
    for (uint32_t node = 0; node < draft->nodes.count; node++)
        if (draft->nodes.items[node].tree_index == tree_index)
            return node;
    ck_abort_msg("no node has the tree index %u", tree_index);
    return 0;
}

START_TEST(every_shape_has_its_area_and_bounds) {
    const Draft *draft = load(model_of("Meters", sample_sector()));
    ck_assert_uint_eq(draft->warnings.count, 0);
    for (uint32_t i = 0; i < sample_shape_count; i++) {
        const SampleShape *shape = &sample_shapes[i];
        Measure found = measure(draft, node_of(draft, i + 1));
        ck_assert_msg(fabs(found.area / shape->area - 1) < 0.003, "%s has the area %g, not %g", shape->type,
                      found.area, shape->area);
        assert_box(found.bounds, shape->bounds.min, shape->bounds.max, 0.002);
        assert_color(found.material, (Color){255, 0, 0, 255});
    }
}

START_TEST(a_lone_sector_is_recognised) {
    uint64_t whole = digest_of(load(model_of("m", sample_sector())));
    const Draft *draft = load(sample_sector());
    ck_assert(draft->up == UP_Z && digest_of(draft) == whole);
}

static void add_pipe(SectorWriter *sector, float tree_index, Vec3 end, double radius) {
    Vec3 across = vec3_perpendicular(end);
    sector_add_shape(sector, "ConeCollection", tree_index,
                     text_of("_centerA %f %f %f _centerB 0 0 0 _radiusA %f _radiusB %f _angle 0.3 _arcAngle "
                             "6.2831855 _localXAxis %f %f %f",
                             end.x, end.y, end.z, radius, radius, across.x, across.y, across.z));
}

START_TEST(pipes_of_any_length_and_direction_share_a_mesh) {
    SectorWriter sector = {0};
    for (int i = 1; i <= 50; i++)
        add_pipe(&sector, (float)i, vec3(i, sin(i) * 9, cos(i) * 9), 0.01 + i * 0.0005);
    const Draft *draft = load(sector_finish(&sector));
    ck_assert_uint_eq(draft->placements.count, 50);
    ck_assert_uint_eq(draft->meshes.count, 1);
}

START_TEST(tessellation_follows_the_size_in_metres) {
    SectorWriter sector = {0};
    add_pipe(&sector, 1, vec3(0, 0, 1), 2);
    Bytes glb = sector_finish(&sector);
    const Draft *draft = load(model_of("MilliMeters", glb));
    ck_assert(draft->metres_per_unit == 0.001 && draft->up == UP_Z);
    uint64_t coarse = draft->triangles;
    double sides = (double)load(model_of("meters", glb))->triangles / 2;
    ck_assert(coarse == 32 && 2 * (1 - cos(M_PI / sides)) <= 0.001);
    assert_warned(load(model_of("cubits", glb)), "cubits");
}

START_TEST(a_cap_meets_its_wall_corner_for_corner) {
    SectorWriter sector = {0};
    add_pipe(&sector, 1, vec3(3, 4, 0), 0.05);
    sector_add_shape(&sector, "CircleCollection", 2,
                     "_instanceMatrix 0.048 -0.036 0.08 0 0.064 -0.048 -0.06 0 0 0 0 0 0 0 0 1");
    const Draft *draft = load(sector_finish(&sector));
    const DraftMesh *wall = &draft->meshes.items[0];
    const DraftMesh *cap = &draft->meshes.items[1];
    for (size_t i = 0; i < cap->vertex_count / 2; i++) {
        Vec3 corner =
            affine_point(draft->placements.items[1].transform, vec3_from_floats(cap->positions + 3 * i));
        double nearest = INFINITY;
        for (size_t j = 0; j < wall->vertex_count; j++) {
            Vec3 other =
                affine_point(draft->placements.items[0].transform, vec3_from_floats(wall->positions + 3 * j));
            nearest = fmin(nearest, vec3_length(vec3_sub(corner, other)));
        }
        ck_assert_double_lt(nearest, 1e-6);
    }
}

START_TEST(sectors_add_up_and_keep_their_tree_indices) {
    SectorWriter sector = {0};
    sector_add_triangles(&sector, (float[]){3200001, 5, 3200001, 0}, 4);
    Bytes first = sector_finish(&sector);
    sector_add_shape(&sector, "InstanceMesh", 5, "_instanceMatrix 1 0 0 0 0 1 0 0 0 0 1 0 50 0 0 1");
    sector_add_triangles(&sector, (float[]){16777216}, 1);
    Bytes second = sector_finish(&sector);
    Bytes scene = quoted(
        "{'version':9,'maxTreeIndex':16777216,'sectors':[{'id':2,'parentId':0,'sectorFileName':'sector_2.glb'"
        "},"
        "{'id':0,'sectorFileName':null},{'id':3,'parentId':0,'sectorFileName':'3.glb','downloadSize':0},"
        "{'id':1,'parentId':0,'sectorFileName':'plain.glb','texturedFileName':'1.glb'}]}");
    const NamedFile *files =
        FILES({"site/scene.json", scene}, {"site/1.glb", first}, {"site/sector_2.glb", write_gzip(second)});

    uint64_t from_json = digest_of(try_path(save_files(files), NULL));
    ck_assert(digest_of(try_path(scratch_path("site"), NULL)) == from_json);
    const Draft *draft = load(write_zip(files, true));
    ck_assert(digest_of(draft) == from_json && draft->warnings.count == 0);
    ck_assert_uint_eq(draft->nodes.count, 4);
    assert_box(measure(draft, node_of(draft, 5)).bounds, vec3(0, 0, 0), vec3(51, 1, 1), 0);
    assert_box(measure(draft, node_of(draft, 3200001)).bounds, vec3(0, 0, 0), vec3(1, 1, 2), 0);
    assert_box(measure(draft, DRAFT_ROOT).bounds, vec3(0, 0, 3), vec3(1, 1, 3), 0);
    assert_color(measure(draft, node_of(draft, 16777216)).material, (Color){0, 0, 255, 255});
}

START_TEST(what_cannot_be_shown_is_named) {
    SectorWriter sector = {0};
    sector_add_shape(&sector, "HelixCollection", 1, "_radius 1");
    add_pipe(&sector, 2, vec3(0, 0, 0), 1);
    add_pipe(&sector, 3, vec3(0, 0, 1), NAN);
    const Draft *draft = load(sector_finish(&sector));
    ck_assert_uint_eq(draft->triangles, 0);
    assert_warned(draft, "HelixCollection");
    assert_warned(draft, "ConeCollection");

    sector_add_shape(&sector, "ConeCollection", 1, "_centerA 0 0 1");
    assert_refused(model_of("m", sector_finish(&sector)), ERROR_MALFORMED_MODEL,
                   "0.glb in the upload: its ConeCollection lacks _centerB");
    sector_add_triangles(&sector, (float[]){-4}, 1);
    assert_refused(sector_finish(&sector), ERROR_MALFORMED_MODEL, "tree index");
    assert_refused(quoted(text_of(one_sector, "m")), ERROR_MISSING_FILE, "0.glb");
    assert_refused(quoted("{'version':8,'sectors':[{}]}"), ERROR_UNSUPPORTED_FORMAT, "version 8");
}

Suite *test_suite(void) {
    return SUITE_OF("Reveal", every_shape_has_its_area_and_bounds, a_lone_sector_is_recognised,
                    pipes_of_any_length_and_direction_share_a_mesh, tessellation_follows_the_size_in_metres,
                    a_cap_meets_its_wall_corner_for_corner, sectors_add_up_and_keep_their_tree_indices,
                    what_cannot_be_shown_is_named);
}
