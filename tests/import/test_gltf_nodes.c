/* The node tree of a glTF file: numbering, names, properties, cameras, lights, and files that are refused. */
#include "tests/import/loading.h"

static Bytes with_triangle(const char *members) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    return writer_glb(&writer, members);
}

START_TEST(nodes_follow_the_default_scene_depth_first) {
    const Draft *draft =
        load(with_triangle("'scene':1,'scenes':[{'nodes':[4]},{'nodes':[3,0]}],"
                           "'nodes':[{'name':'a'},{'mesh':0},{'name':'c','mesh':0},{'name':'d','children':[2,"
                           "1]},{'name':'other'}],"
                           "'meshes':[{'name':'plate','primitives':[{'attributes':{'POSITION':0}}]}]"));
    ck_assert_str_eq(outline_of(draft), "d(0) c(1) plate(1) a(0)");
    ck_assert_uint_eq(draft->meshes.count, 1);
    ck_assert_uint_eq(draft->triangles, 2);
    assert_warned(draft, "2 scenes");
}

START_TEST(without_scenes_every_tree_is_shown) {
    const char *nodes = "'nodes':[{'name':'a'},{'name':'b','children':[0]},{'name':'c'}]";
    ck_assert_str_eq(outline_of(load(with_triangle(nodes))), "b(0) a(1) c(0)");
    ck_assert_uint_eq(load(with_triangle(TRIANGLE_MESH))->triangles, 1);
    assert_warned(load(quoted("{'asset':{'version':'2.0'}}")), "no geometry");
}

START_TEST(a_mesh_outside_the_scene_is_not_dropped_silently) {
    assert_warned(
        load(with_triangle(TRIANGLE_MESH ",'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0},{'mesh':0}]")),
        "not in the scene");
}

START_TEST(instances_are_children_ahead_of_the_others) {
    const Draft *draft = load(sample_instanced_glb());
    ck_assert_str_eq(outline_of(draft), "bolts(0) bolt(1) bolt(1) after(1)");
    ck_assert_uint_eq(measure(draft, 1).primitives, 0);
    assert_box(measure(draft, 2).bounds, vec3(10, 0, 3), vec3(11, 1, 3), 0);
    assert_box(measure(draft, 3).bounds, vec3(20, 0, 3), vec3(22, 2, 3), 0);
}

START_TEST(transforms_compose_in_double_precision) {
    const Draft *draft = load(with_triangle(
        TRIANGLE_MESH ",'nodes':[{'matrix':[1,0,0,0,0,1,0,0,0,0,1,0,6000000.001,0,0,1],'children':[1]},"
                      "{'mesh':0,'translation':[0,5,0],'rotation':[0,0,0.7071067811865476,0.7071067811865476]"
                      ",'scale':[-2,3,1]}]"));
    assert_box(measure(draft, 2).bounds, vec3(5999997.001, 3, 0), vec3(6000000.001, 5, 0), 1e-8);
}

START_TEST(extras_become_properties) {
    const Draft *draft = load(with_triangle(
        "'meshes':[{'extras':{'maker':'ACME','size':1},'primitives':[{'attributes':{'POSITION':0}}]}],"
        "'nodes':[{'mesh':0,'extras':{'size':2}},{'extras':[1,'x']},{'extras':{'id':9007199254740991}},{'"
        "extras':{}}]"));
    ck_assert_str_eq(draft->nodes.items[1].properties, "{\"size\":2,\"maker\":\"ACME\"}");
    ck_assert_str_eq(draft->nodes.items[2].properties, "{\"extras\":[1,\"x\"]}");
    ck_assert_str_eq(draft->nodes.items[3].properties, "{\"id\":9007199254740991}");
    ck_assert_ptr_null(draft->nodes.items[4].properties);
}

START_TEST(names_are_always_valid_utf8) {
    const Draft *draft = load(with_triangle(
        "'nodes':[{'name':'\\ud83d\\ude00 \\ud83d'},{'name':'\\\\ud800'},{'name':'T\xfcr \x80'}]"));
    ck_assert_str_eq(outline_of(draft), "😀 \xef\xbf\xbd(0) \\ud800(0) Tür €(0)");
}

START_TEST(a_shared_child_is_shown_under_each_parent) {
    const Draft *draft =
        load(with_triangle("'nodes':[{'name':'a','children':[2]},{'name':'b','children':[2]},{'name':'c'}]"));
    ck_assert_str_eq(outline_of(draft), "a(0) c(1) b(0) c(3)");
    assert_warned(draft, "more than one parent");
}

/* A chain in which each node has the next as its child, once or twice. */
static Bytes chain(int length, bool twice) {
    Buffer nodes = {0};
    for (int i = 1; i < length; i++)
        buffer_printf(&nodes, twice ? "{'children':[%d,%d]}," : "{'children':[%d],'name':'%d'},", i, i);
    return with_triangle(text_of("'nodes':[%s{}]", keep_buffer(&nodes).data));
}

START_TEST(trees_past_a_limit_are_refused_by_its_flag) {
    assert_refused(chain(80, true), ERROR_LIMIT_EXCEEDED, "--max-nodes");
    assert_refused(chain(100000, false), ERROR_LIMIT_EXCEEDED, "--max-depth");
    ck_assert_uint_eq(
        try_upload(chain(100000, false), "deep.glb", &(ImportLimits){.depth = 100000}, NULL)->nodes.count,
        100001);
    Error error = {0};
    try_upload(sample_instanced_glb(), "a.glb", &(ImportLimits){.triangles = 1}, &error);
    assert_error(&error, ERROR_LIMIT_EXCEEDED, "--max-triangles");
}

START_TEST(cameras_keep_the_order_of_the_file) {
    const Draft *draft = load(
        with_triangle("'cameras':[{'name':'plan','type':'orthographic','orthographic':{'xmag':9,'ymag':4}},"
                      "{'name':'eye','type':'perspective','perspective':{'yfov':0.5235987755982988}}],"
                      "'nodes':[{'camera':1},{'camera':0}]"));
    ck_assert_uint_eq(draft->cameras.count, 2);
    const DraftCamera *cameras = draft->cameras.items;
    ck_assert_str_eq(cameras[0].name, "plan");
    ck_assert(cameras[0].node == 2 && cameras[0].camera.view_height == 8);
    ck_assert(cameras[1].node == 1 && cameras[1].camera.view_height == 0 && cameras[1].camera.target.z < 0);
    ck_assert_double_eq_tol(cameras[1].camera.fov, 30, 1e-9);
}

START_TEST(lights_hang_on_their_nodes) {
    const Draft *draft = load(with_triangle(
        "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'directional'},"
        "{'type':'spot','color':[1,0.5,0],'intensity':20,'range':7,'spot':{'outerConeAngle':0.25}}]}},"
        "'nodes':[{},{'extensions':{'KHR_lights_punctual':{'light':1}}}]"));
    ck_assert_uint_eq(draft->lights.count, 1);
    const Light *light = &draft->lights.items[0].light;
    ck_assert(draft->lights.items[0].node == 2 && light->type == LIGHT_SPOT && light->direction.z == -1);
    ck_assert(light->color[1] == 0.5F && light->intensity == 20 && light->range == 7 &&
              light->outer_angle == 0.25F);
}

START_TEST(extensions_are_refused_or_warned_of_by_name) {
    assert_refused(
        with_triangle("'extensionsRequired':['KHR_mesh_quantization','ACME_voxels','KHR_texture_basisu']"),
        ERROR_UNSUPPORTED_EXTENSION, ": ACME_voxels, KHR_texture_basisu;");
    assert_warned(load(with_triangle("'extensionsRequired':['KHR_materials_sheen']")), "KHR_materials_sheen");
    assert_warned(load(with_triangle("'extensionsUsed':['ACME_voxels']")), "ACME_voxels");
}

START_TEST(version_1_is_refused) {
    assert_refused(quoted("{'asset':{'version':'1.0'},'scenes':{}}"), ERROR_UNSUPPORTED_FORMAT, "glTF 1.0");
    assert_refused(quoted("{'nodes':{'a':{}},'meshes':{}}"), ERROR_UNSUPPORTED_FORMAT, "glTF 1.0");
    assert_refused(BYTES("glTF\1\0\0\0\x14\0\0\0\0\0\0\0\0\0\0\0"), ERROR_UNSUPPORTED_FORMAT, "glTF 1.0");
}

START_TEST(a_glb_that_lost_its_nuls_points_to_curl) {
    assert_refused(BYTES("glTF\2\x10\x98 JSON{}"), ERROR_MALFORMED_MODEL, "-T");
}

START_TEST(a_malformed_tree_is_refused_with_its_cause) {
    static const char *const cases[][2] = {
        {"'scenes':[{'nodes':[0]}],'nodes':[{'children':[1]},{'children':[0]}]", "cycle"},
        {"'nodes':[{'children':[0]}]", "cycle"},
        {"'nodes':[{'children':[7]}]", "nodes[7]"},
        {"'nodes':[{'mesh':2}]", "meshes[2]"},
        {"'nodes':[{'mesh':-1}]", "\"meshes\""},
        {"'nodes':[{'camera':0}]", "cameras[0]"},
        {"'nodes':[{'scale':[1,2]}]", "scale of node 0"},
        {"'nodes':[{'scale':[1,2,1e999]}]", "not finite"},
        {"'nodes':[3]", "node 0"},
        {"'scene':3,'scenes':[{}]", "scenes[3]"},
        {"'nodes':[{},,{}]", "not valid at line 5, column 13"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(with_triangle(cases[i][0]), ERROR_MALFORMED_MODEL, cases[i][1]);
}

START_TEST(a_file_cut_anywhere_is_called_truncated) {
    const Bytes files[] = {sample_instanced_glb(), sample_triangle_gltf(NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        for (size_t size = 4; size < files[i].size; size++)
            assert_refused(bytes_slice(files[i], 0, size), ERROR_MALFORMED_MODEL, "truncated");
}

Suite *test_suite(void) {
    return SUITE_OF("glTF nodes", nodes_follow_the_default_scene_depth_first,
                    without_scenes_every_tree_is_shown, a_mesh_outside_the_scene_is_not_dropped_silently,
                    instances_are_children_ahead_of_the_others, transforms_compose_in_double_precision,
                    extras_become_properties, names_are_always_valid_utf8,
                    a_shared_child_is_shown_under_each_parent, trees_past_a_limit_are_refused_by_its_flag,
                    cameras_keep_the_order_of_the_file, lights_hang_on_their_nodes,
                    extensions_are_refused_or_warned_of_by_name, version_1_is_refused,
                    a_glb_that_lost_its_nuls_points_to_curl, a_malformed_tree_is_refused_with_its_cause,
                    a_file_cut_anywhere_is_called_truncated);
}
