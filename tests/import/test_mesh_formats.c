/* OBJ, STL, PLY, COLLADA, FBX and 3MF, also as people save them. */
#include "tests/import/loading.h"

static const Color red = {255, 0, 0, 255};

static Bytes obj_with(Bytes obj, Bytes mtl) {
    return write_form(FILES({"m.obj", obj}, {"paint.mtl", mtl}));
}

START_TEST(obj_objects_and_groups_become_parts) {
    const Draft *draft = load(obj_with(quoted(sample_obj), quoted(sample_mtl)));
    ck_assert_str_eq(outline_of(draft), "Pump Ä(0) left side(1) right(1) Tank(0)");
    ck_assert(draft->up == UP_Y && draft->warnings.count == 0);
    ck_assert(measure(draft, 2).primitives == 2 && measure(draft, 3).primitives == 1 &&
              measure(draft, 4).primitives == 1);
    assert_color(measure(draft, 2).material, red);
    assert_color(measure(draft, 3).material, (Color){0, 128, 0, 64});
    assert_color(measure(draft, 4).material, red);
}

START_TEST(obj_has_polygons_lines_and_points) {
    const Draft *draft = load(
        quoted("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 1 0\nv 0 2 0\nf 1 2 3 4 5\ng wire\nl 1 2 3\ng dot\np 4\n"));
    ck_assert_str_eq(outline_of(draft), "(0) wire(0) dot(0)");
    ck_assert(measure(draft, 1).area == 3 && measure(draft, 2).primitives == 2 &&
              measure(draft, 3).primitives == 1);
    ck_assert_uint_eq(measure(load(quoted("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 1 0\n")), 1).primitives, 4);
}

START_TEST(a_concave_polygon_keeps_its_area_from_any_corner) {
    static const struct {
        const char *points; /* two digits each */
        double area;
    } polygons[] = {
        {"002021111202", 3}, {"0030332321111303", 7}, {"001020221102", 3}, {"00303303001112222111", 8}};
    for (size_t i = 0; i < COUNT_OF(polygons); i++) {
        size_t count = strlen(polygons[i].points) / 2;
        for (size_t start = 0; start < 2 * count; start++) {
            const char *vertices = "";
            const char *face = "f";
            for (size_t corner = 0; corner < count; corner++) {
                vertices = text_of("%sv %c 5 %c\n", vertices, polygons[i].points[2 * corner],
                                   polygons[i].points[2 * corner + 1]);
                face = text_of("%s %zu", face, (start < count ? start + corner : start - corner) % count + 1);
            }
            ck_assert_double_eq(measure(load(quoted(text_of("%s%s", vertices, face))), 1).area,
                                polygons[i].area);
        }
    }
}

START_TEST(ply_faces_may_bring_the_colours) {
    const DraftMesh *mesh = load(quoted("ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty "
                                        "float y\nproperty float z\n"
                                        "element face 2\nproperty list uchar int vertex_index\nproperty "
                                        "uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n"
                                        "0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 255 0 0\n3 0 1 2 1 2 3\n"))
                                ->meshes.items;
    ck_assert_uint_eq(mesh->vertex_count, 9);
    ck_assert_mem_eq(mesh->colors + 5, ((Color[]){red, {1, 2, 3, 255}}), 2 * sizeof(Color));
}

START_TEST(text_far_from_zero_keeps_its_millimetres) {
    const char *const files[] = {"v 6000000.001 0 0\nv 6000000.003 0 0\nv 6000000.001 0.002 0\nf 1 2 3\n",
                                 "solid\nfacet\nvertex 6000000.001 0 0\nvertex 6000000.003 0 0\nvertex "
                                 "6000000.001 0.002 0\nendfacet\nendsolid"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_box(measure(load(quoted(files[i])), 1).bounds, vec3(6000000.001, 0, 0),
                   vec3(6000000.003, 0.002, 0), 1e-7);
}

START_TEST(obj_textures_are_found_or_warned_of) {
    Bytes obj =
        quoted("mtllib Paint Set.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0.25\nusemtl a\nf 1/1 2/1 3/1\n");
    Bytes mtl = quoted("newmtl a\nKd 0 0 0\nmap_Kd C:\\Users\\x\\Maps\\Red Paint.PNG\n");
    const Draft *draft = load(write_zip(
        FILES({"m.obj", obj}, {"paint set.mtl", mtl}, {"maps/red paint.png", write_png(1, 1, red)}), true));
    ck_assert(draft->warnings.count == 0 && measure(draft, 1).material->texture == 0);
    ck_assert_float_eq(draft->meshes.items[0].uvs[1], 0.75F);
    assert_color(measure(draft, 1).material, (Color){255, 255, 255, 255});
    assert_warned(load(write_zip(FILES({"m.obj", obj}, {"paint set.mtl", mtl}), true)), "Red Paint.PNG");
    draft = load(obj);
    assert_warned(draft, "Paint Set.mtl");
    assert_color(measure(draft, 1).material, color_unpainted());
}

START_TEST(stl_is_read_whatever_its_header_says) {
    const Draft *draft = load(quoted(text_of("%s%s", sample_stl, sample_stl)));
    ck_assert_str_eq(outline_of(draft), "Träger 1(0) Träger 1(0)");
    ck_assert(draft->up == UP_Z && measure(draft, 2).area == 0.5);

    uint64_t plain = digest_of(draft = load(sample_binary_stl("exported")));
    ck_assert(draft->up == UP_Z && measure(draft, 1).area == 0.5);
    Bytes solid = sample_binary_stl("solid part");
    ck_assert(digest_of(load(solid)) == plain);
    ck_assert(digest_of(load((Bytes){solid.data, solid.size + 1})) == plain);
    ck_assert(digest_of(load(sample_binary_stl("{ply}"))) == plain);
}

START_TEST(ply_has_meshes_and_clouds_in_colour) {
    const Bytes files[] = {quoted(sample_ply), sample_binary_ply("\n"), sample_binary_ply("\r\n")};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const Draft *draft = load(files[i]);
        assert_box(measure(draft, 1).bounds, vec3(0, 0, 0), vec3(1, 1, 0), 0);
        ck_assert_mem_eq(draft->meshes.items[0].colors, (&(Color){10, 13, 32, 255}), sizeof(Color));
    }
    const Draft *draft = load(quoted("ply\nformat ascii 1.0\ncomment Created by CloudCompare\nelement camera "
                                     "1\nproperty float f\nelement vertex 2\nproperty double x\n"
                                     "property double y\nproperty double z\nend_header\n35\n1 2 3\n4 5 6\n"));
    ck_assert(draft->up == UP_Z && draft->meshes.items[0].topology == TOPOLOGY_POINTS);
    assert_box(measure(draft, 1).bounds, vec3(1, 2, 3), vec3(4, 5, 6), 0);
}

static const char *collada(const char *up) {
    return text_of(
        "<?xml version='1.0'?>\n<COLLADA xmlns='http://www.collada.org/2005/11/COLLADASchema' "
        "version='1.4.1'>\n"
        "<asset><unit meter='0.5'/><up_axis>%s</up_axis></asset>\n"
        "<library_effects><effect id='e'><profile_COMMON><technique sid='t'><lambert><diffuse><color> 1 0 0 "
        "1</color></diffuse>"
        "</lambert></technique></profile_COMMON></effect></library_effects>\n"
        "<library_materials><material id='m'><instance_effect url='#e'/></material></library_materials>\n"
        "<library_geometries><geometry id='g'><mesh><source id='s'><float_array id='a' count='9'>0 0 0\n1 0 "
        "0\n0 1 0</float_array>"
        "<technique_common><accessor source='#a' count='3' stride='3'><param name='X' type='float'/><param "
        "name='Y' type='float'/>"
        "<param name='Z' type='float'/></accessor></technique_common></source>"
        "<vertices id='v'><input semantic='POSITION' source='#s'/></vertices>"
        "<triangles count='1' material='paint'><input semantic='VERTEX' source='#v' offset='0'/><p>0 1 "
        "2</p></triangles>"
        "</mesh></geometry></library_geometries>\n"
        "<library_visual_scenes><visual_scene id='scene'><node id='n1' name='Träger 1'><translate>0 0 "
        "4</translate>"
        "<node id='n2' name='Plate'><instance_geometry url='#g'><bind_material><technique_common>"
        "<instance_material symbol='paint' "
        "target='#m'/></technique_common></bind_material></instance_geometry></node></node>"
        "</visual_scene></library_visual_scenes>\n<scene><instance_visual_scene "
        "url='#scene'/></scene></COLLADA>\n",
        up);
}

START_TEST(collada_keeps_its_own_axes_and_units) {
    const Draft *draft = load(quoted(collada("Z_UP")));
    ck_assert_str_eq(outline_of(draft), "Träger 1(0) Plate(1)");
    ck_assert(draft->up == UP_Z && draft->metres_per_unit == 0.5);
    assert_box(measure(draft, 2).bounds, vec3(0, 0, 4), vec3(1, 1, 4), 0);
    assert_color(measure(draft, 2).material, red);
    ck_assert(load(quoted(collada("Y_UP")))->up == UP_Y);
    draft = load(quoted(collada("X_UP")));
    assert_box(measure(draft, 2).bounds, vec3(-1, 0, 4), vec3(0, 1, 4), 1e-9);
    assert_warned(draft, "turned");
}

static const char fbx[] =
    "; FBX 7.4.0 project file\nFBXHeaderExtension: {\n FBXVersion: 7400\n}\n"
    "GlobalSettings: {\n Properties70: {\n  P: 'UpAxis', 'int', 'Integer', '',2\n  P: 'UnitScaleFactor', "
    "'double', 'Number', '',100\n }\n}\n"
    "Objects: {\n Geometry: 1, 'Geometry::', 'Mesh' {\n  Vertices: *9 {\n   a: 0,0,0,1,0,0,0,1,0\n  }\n"
    "  PolygonVertexIndex: *3 {\n   a: 0,1,-3\n  }\n }\n"
    " Model: 2, 'Model::Träger', 'Mesh' {\n  Properties70: {\n   P: 'Lcl Translation', 'Lcl Translation', "
    "'', 'A',0,0,4\n"
    "   P: 'GeometricTranslation', 'Vector3D', 'Vector', '',10,0,0\n   P: 'Tag', 'KString', '', 'U', "
    "'P-101'\n  }\n }\n}\n"
    "Connections: {\n C: 'OO',2,0\n C: 'OO',1,2\n}\n";

START_TEST(fbx_keeps_its_nodes_properties_and_axes) {
    const Draft *draft = load(quoted(fbx));
    ck_assert_str_eq(outline_of(draft), "Träger(0)");
    ck_assert_str_eq(draft->nodes.items[1].properties, "{\"Tag\":\"P-101\"}");
    ck_assert(draft->up == UP_Z && draft->metres_per_unit == 1);
    assert_box(measure(draft, 1).bounds, vec3(10, 0, 4), vec3(11, 1, 4), 0);
}

static Bytes package_of(const char *model) {
    return write_zip(FILES({"3D/3dmodel.model", quoted(model)}), false);
}

START_TEST(a_3mf_package_places_named_objects_from_any_part) {
    const Draft *draft = load(sample_3mf(true));
    ck_assert_str_eq(outline_of(draft), "Pair(0) Wedge & pin(1) Wedge & pin(1)");
    ck_assert(draft->up == UP_Z && draft->metres_per_unit == 0.0254 && draft->meshes.count == 1);
    assert_box(measure(draft, 3).bounds, vec3(10, 0, 5), vec3(11, 1, 5), 0);
    assert_color(measure(draft, 3).material, red);

    draft = load(package_of(
        "<model><basematerials id='1'><base displaycolor='#FF0000'/></basematerials><object id='2'><mesh>"
        "<vertex x='0' y='0' z='0'/><triangle v1='0' v2='0' v3='0'/>"
        "<triangle v1='0' v2='0' v3='0' pid='1' p1='0'/></mesh></object><item objectid='2'/></model>"));
    ck_assert_mem_eq(draft->meshes.items[0].colors + 2, ((Color[]){color_unpainted(), red}),
                     2 * sizeof(Color));
    assert_refused(
        package_of("<model><object id='1'><component objectid='1'/></object><item objectid='1'/></model>"),
        ERROR_MALFORMED_MODEL, "cycle");
    assert_refused(package_of("<model><item objectid='4'/></model>"), ERROR_MALFORMED_MODEL, "object 4");
    assert_refused(package_of("<model><b:beamlattice/></model>"), ERROR_UNSUPPORTED_EXTENSION,
                   "beam lattice");
}

static Bytes with_line_ends(Bytes text, const char *end) {
    Buffer changed = {0};
    for (size_t i = 0; i < text.size; i++)
        buffer_append(&changed, text.data[i] == '\n' ? end : (const char *)text.data + i,
                      text.data[i] == '\n' ? strlen(end) : 1);
    return keep_buffer(&changed);
}

enum {
    WAYS_TO_SAVE = 9
};

static Bytes saved(Bytes text, int way) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    if (way < 4)
        return write_encoded(quoted(text_of("\xef\xbb\xbf%s", text.data)), encodings[way]);
    if (way < 6)
        return write_encoded(text, way == 4 ? "ISO-8859-1" : "UTF-16LE");
    return with_line_ends(text, way == 6 ? "\r\n" : way == 7 ? "\r" : " \n\n");
}

START_TEST(text_gives_the_same_model_however_it_is_saved) {
    const Bytes files[] = {sample_triangle_gltf(NULL, NULL), quoted(sample_stl), quoted(sample_ply),
                           quoted(collada("Z_UP")), quoted(fbx)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        uint64_t clean = digest_of(load(files[i]));
        for (int way = 0; way < WAYS_TO_SAVE; way++)
            ck_assert_msg(digest_of(load(saved(files[i], way))) == clean,
                          "file %zu differs when saved in way %d", i, way);
    }
    uint64_t clean = digest_of(load(obj_with(quoted(sample_obj), quoted(sample_mtl))));
    for (int way = 0; way < WAYS_TO_SAVE; way++) {
        Bytes form =
            obj_with(saved(quoted(sample_obj), way), saved(quoted(sample_mtl), (way + 1) % WAYS_TO_SAVE));
        ck_assert_msg(digest_of(load(form)) == clean, "the OBJ differs when saved in way %d", way);
    }
}

START_TEST(a_truncated_file_is_refused) {
    const Bytes files[] = {quoted(sample_stl),      sample_binary_stl("solid"), quoted(sample_ply),
                           sample_binary_ply("\n"), quoted(collada("Y_UP")),    sample_3mf(true)};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        for (size_t cut = 20; cut < 50; cut += 3)
            assert_refused(bytes_slice(files[i], 0, files[i].size - cut), ERROR_MALFORMED_MODEL, "truncated");
    assert_refused(quoted("v 0 0 0\nv 1 0"), ERROR_MALFORMED_MODEL, "truncated");
    assert_refused(quoted("v 0 0 0\nf 1 2 3\n"), ERROR_MALFORMED_MODEL, "index");
}

START_TEST(other_files_are_told_apart_and_refused_with_a_remedy) {
    const struct {
        Bytes file;
        const char *words;
    } cases[] = {
        {BYTES("ISO-10303-21;\nHEADER;\nFILE_SCHEMA (('IFC4'));"), "IfcConvert"},
        {BYTES("ISO-10303-21;\nHEADER;\nFILE_NAME('IFC bracket');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"),
         "a STEP file"},
        {BYTES("\0\0\0H\0\0\0E\0\0\0A\0\0\0D\0\0\1\0"), "rvmparser"},
        {BYTES("HEAD\n1 1\nAVEVA\nMODL\n"), "rvmparser"},
        {BYTES(""), "empty"},
        {BYTES("version https://git-lfs.github.com/spec/v1\n"), "git lfs pull"},
        {BYTES("<!DOCTYPE html><title>404</title>"), "web page"},
        {BYTES("{\"width\": 800}"), "neither glTF"},
        {BYTES("Dear reader,\nvery little is here.\n"), "give glTF"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(cases[i].file, ERROR_UNSUPPORTED_FORMAT, cases[i].words);
        assert_refused(write_zip(FILES({"a/b", cases[i].file}), true), ERROR_UNSUPPORTED_FORMAT,
                       cases[i].words);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("mesh formats", obj_objects_and_groups_become_parts, obj_has_polygons_lines_and_points,
                    a_concave_polygon_keeps_its_area_from_any_corner, ply_faces_may_bring_the_colours,
                    text_far_from_zero_keeps_its_millimetres, obj_textures_are_found_or_warned_of,
                    stl_is_read_whatever_its_header_says, ply_has_meshes_and_clouds_in_colour,
                    collada_keeps_its_own_axes_and_units, fbx_keeps_its_nodes_properties_and_axes,
                    a_3mf_package_places_named_objects_from_any_part,
                    text_gives_the_same_model_however_it_is_saved, a_truncated_file_is_refused,
                    other_files_are_told_apart_and_refused_with_a_remedy);
}
