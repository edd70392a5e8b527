/* glTF's geometry and materials. */
#include "scene/base/random.h"
#include "tests/import/draco_writer.h"
#include "tests/import/loading.h"

static const Color red = {255, 0, 0, 255};

static Bytes with_primitive(GltfWriter *writer, const char *members) {
    return writer_glb(writer, text_of("'nodes':[{'mesh':0}],'meshes':[{'primitives':[{%s}]}]", members));
}

/* Writes `value`, and returns what it should read as. */
static double store(uint8_t *to, ComponentType type, bool normalized, Random *random) {
    static const double largest[] = {127, 255, 32767, 65535};
    if (type == COMPONENT_FLOAT) {
        float value = (float)random_between(random, -9, 9);
        memcpy(to, &value, sizeof value);
        return value;
    }
    double limit = largest[type - COMPONENT_INT8];
    bool is_signed = type == COMPONENT_INT8 || type == COMPONENT_INT16;
    int32_t value = (int32_t)floor(random_between(random, is_signed ? -limit - 1 : 0, limit + 1));
    memcpy(to, &value, limit > 255 ? 2 : 1);
    return normalized ? fmax(value / limit, -1) : value;
}

START_TEST(every_accessor_layout_gives_the_same_positions) {
    static const ComponentType types[] = {COMPONENT_INT8, COMPONENT_UINT8, COMPONENT_INT16, COMPONENT_UINT16,
                                          COMPONENT_FLOAT};
    static const ComponentType index_types[] = {COMPONENT_UINT8, COMPONENT_UINT16, COMPONENT_UINT32};
    Random random = {1};
    for (int round = 0; round < 300; round++) {
        uint32_t choice = random_below(&random, 5);
        size_t size = (size_t)1 << choice / 2;
        size_t offset = random_below(&random, 7);
        size_t stride = 3 * size + random_below(&random, 9);
        bool normalized = random_below(&random, 2);
        uint8_t data[256] = {0};
        double expected[6][3];
        for (size_t i = 0; i < 18; i++)
            expected[i / 3][i % 3] =
                store(data + offset + i / 3 * stride + i % 3 * size, types[choice], normalized, &random);
        uint32_t width = random_below(&random, 3);
        uint8_t indices[12] = {0};
        for (size_t i = 0; i < 3; i++)
            indices[i << width] = (uint8_t)(5 - 2 * i);

        GltfWriter writer = {0};
        writer_view(&writer, data, offset + 5 * stride + 3 * size, text_of(",'byteStride':%zu", stride));
        writer_accessor(&writer, types[choice], "VEC3", 6,
                        text_of(",'bufferView':0,'byteOffset':%zu,'normalized':%s", offset,
                                normalized ? "true" : "false"));
        writer_array(&writer, index_types[width], "SCALAR", 3, indices, 3U << width);
        const DraftMesh *mesh =
            load(with_primitive(&writer, "'indices':1,'attributes':{'POSITION':0}"))->meshes.items;
        ck_assert_uint_eq(mesh->vertex_count, 3);
        for (size_t i = 0; i < 9; i++)
            ck_assert_float_eq(mesh->positions[3 * mesh->indices[i / 3] + i % 3],
                               (float)expected[5 - 2 * (i / 3)][i % 3]);
    }
}

START_TEST(sparse_meshopt_and_embedded_data_are_read) {
    assert_box(measure(load(sample_sparse_glb()), 1).bounds, vec3(0, 0, 0), vec3(1, 5, 0), 0);
    ck_assert_double_eq(measure(load(sample_meshopt_glb()), 1).area, 0.5);
    ck_assert_double_eq(measure(load(sample_triangle_gltf(NULL, NULL)), 1).area, 0.5);

    GltfWriter writer = {0};
    writer_view(&writer, (uint8_t[]){1, 2}, 2, "");
    writer_view(&writer, (float[]){2, 0, 0, 0, 3, 0}, 24, "");
    writer_accessor(
        &writer, COMPONENT_FLOAT, "VEC3", 3,
        ",'sparse':{'count':2,'indices':{'bufferView':0,'componentType':5121},'values':{'bufferView':1}}");
    ck_assert_double_eq(measure(load(with_primitive(&writer, "'attributes':{'POSITION':0}")), 1).area, 3);
}

START_TEST(draco_gives_the_triangles_that_the_file_counts) {
    /* The encoder drops the second, which has no area. */
    Buffer stream = {0};
    draco_write_triangles((float[]){0, 0, 1, 2, 0, 1, 0, 3, 1, 0, 0, 1, 0, 0, 1, 2, 0, 1}, 2, &stream);
    GltfWriter writer = {0};
    writer_view(&writer, stream.bytes, stream.size, "");
    buffer_free(&stream);
    writer_accessor(&writer, COMPONENT_FLOAT, "VEC3", 3, "");
    writer_accessor(&writer, COMPONENT_UINT16, "SCALAR", 6, "");
    const Draft *draft =
        load(with_primitive(&writer, "'indices':1,'attributes':{'POSITION':0},'extensions':{'KHR_draco_mesh_"
                                     "compression':{'bufferView':0,'attributes':{'POSITION':0}}}"));
    ck_assert(draft->triangles == 2 && measure(draft, 1).area == 3);
    assert_box(measure(draft, 1).bounds, vec3(0, 0, 1), vec3(2, 3, 1), 0);
}

START_TEST(every_mode_becomes_a_plain_list) {
    static const char *const corners[] = {"01234", "0123",      "0112233440", "01122334",
                                          "012",   "012132234", "120230340"};
    for (int mode = 0; mode < 7; mode++) {
        GltfWriter writer = {0};
        WRITER_FLOATS(&writer, "VEC3", 5, 0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 4, 0, 0);
        const DraftMesh *mesh =
            load(with_primitive(&writer, text_of("'mode':%d,'attributes':{'POSITION':0}", mode)))
                ->meshes.items;
        char found[16] = "";
        for (size_t i = 0; i < mesh->index_count; i++)
            found[i] = (char)('0' + mesh->positions[3 * mesh->indices[i]]);
        ck_assert_str_eq(found, corners[mode]);
        ck_assert_int_eq(mesh->topology, mode == 0  ? TOPOLOGY_POINTS
                                         : mode < 4 ? TOPOLOGY_LINES
                                                    : TOPOLOGY_TRIANGLES);
    }
}

START_TEST(morphs_and_skins_take_their_default_pose) {
    assert_box(measure(load(sample_posed_glb()), 1).bounds, vec3(0, 0, 7), vec3(3, 1, 7), 1e-5);
}

START_TEST(broken_geometry_is_refused_with_its_cause) {
    static const char *const cases[][2] = {
        {"'indices':1,'attributes':{'POSITION':0}", "index 3, and only 3 vertices"},
        {"'attributes':{'POSITION':1}", "POSITION has 1 numbers"},
        {"'attributes':{'POSITION':2}", "accessor 2 reaches past"},
        {"'attributes':{'POSITION':3}", "not a finite number"},
        {"'attributes':{'POSITION':9}", "accessors[9]"},
        {"'attributes':{'POSITION':0,'NORMAL':4}", "NORMAL has 1 elements"},
        {"'attributes':{'POSITION':0},'mode':7", "mode"},
        {"'attributes':{'POSITION':0},'material':0", "materials[0]"},
        {"'attributes':{'POSITION':0},'extensions':{'KHR_draco_mesh_compression':"
         "{'bufferView':0,'attributes':{'POSITION':0}}}",
         "Draco"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        GltfWriter writer = {0};
        writer_triangle(&writer);
        writer_array(&writer, COMPONENT_UINT8, "SCALAR", 3, (uint8_t[]){0, 1, 3}, 3);
        writer_accessor(&writer, COMPONENT_FLOAT, "VEC3", 4000000000, ",'bufferView':0");
        WRITER_FLOATS(&writer, "VEC3", 3, 0, 0, 0, 1, NAN, 0, 0, 1, 0);
        WRITER_FLOATS(&writer, "VEC3", 1, 0, 0, 1);
        assert_refused(with_primitive(&writer, cases[i][0]), ERROR_MALFORMED_MODEL, cases[i][1]);
    }
}

START_TEST(an_accessor_cannot_conjure_memory) {
    GltfWriter writer = {0};
    writer_accessor(&writer, COMPONENT_FLOAT, "VEC3", 4000000000, "");
    assert_refused(with_primitive(&writer, "'attributes':{'POSITION':0}"), ERROR_LIMIT_EXCEEDED,
                   "--max-unpacked");
}

START_TEST(vertex_colours_go_from_linear_to_srgb) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    WRITER_FLOATS(&writer, "VEC4", 3, 0.214F, 1, 0, 0.5F, 0, 0, 0, 1, 0, 0, 0, 1);
    const Draft *draft = load(with_primitive(&writer, "'attributes':{'POSITION':0,'COLOR_0':1}"));
    ck_assert_mem_eq(draft->meshes.items[0].colors, (&(Color){127, 255, 0, 128}), sizeof(Color));
    assert_color(measure(draft, 1).material, (Color){255, 255, 255, 255});
}

static Material material_from(const char *json) {
    return *measure(load(sample_textured_glb(json, write_png(2, 2, (Color){255, 51, 0, 255}))), 1).material;
}

START_TEST(materials_keep_their_factors_and_modes) {
    Material blended =
        material_from("{'alphaMode':'BLEND','emissiveFactor':[0,0.5,0],'extensions':"
                      "{'KHR_materials_emissive_strength':{'emissiveStrength':4}},'pbrMetallicRoughness':"
                      "{'baseColorFactor':[0.25,0,0,0.5],'metallicFactor':0.125,'roughnessFactor':0.75}}");
    ck_assert(blended.alpha_mode == ALPHA_BLEND && blended.color[0] == 0.25F && blended.color[3] == 0.5F);
    ck_assert(blended.metallic == 0.125F && blended.roughness == 0.75F && blended.emissive[1] == 2);
    Material masked =
        material_from("{'alphaMode':'MASK','alphaCutoff':0.25,'extensions':{'KHR_materials_unlit':{}}}");
    ck_assert(masked.alpha_mode == ALPHA_MASK && masked.alpha_cutoff == 0.25F && masked.unlit);
    ck_assert(material_from("{'pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.1]}}").color[3] == 1);
    Material glass = material_from("{'extensions':{'KHR_materials_transmission':{'transmissionFactor':1}}}");
    ck_assert(glass.alpha_mode == ALPHA_BLEND && glass.color[3] > 0.1F && glass.color[3] < 0.5F);
    Material glossy =
        material_from("{'extensions':{'KHR_materials_pbrSpecularGlossiness':"
                      "{'diffuseFactor':[0,0.5,0,1],'glossinessFactor':0.75,'diffuseTexture':{'index':0}}}}");
    ck_assert(glossy.color[1] == 0.5F && glossy.roughness == 0.25F && glossy.metallic == 0 &&
              glossy.texture == 0);
}

START_TEST(textures_that_are_not_drawn_count_by_their_mean) {
    Material material = material_from("{'emissiveFactor':[1,1,1],'emissiveTexture':{'index':0},"
                                      "'pbrMetallicRoughness':{'metallicRoughnessTexture':{'index':0}}}");
    ck_assert(material.texture == NO_INDEX && material.metallic == 0 && material.emissive[2] == 0);
    ck_assert_float_eq_tol(material.roughness, 0.2F, 1e-5F);
    ck_assert_float_eq_tol(material.emissive[0], 1, 1e-5F);
}

static const char textured[] = "{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}";

START_TEST(png_jpeg_and_webp_are_decoded) {
    const Bytes images[] = {write_png(8, 4, red), write_jpeg(8, 4, red), write_webp(8, 4, red)};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        const Draft *draft = load(sample_textured_glb(textured, images[i]));
        const Material *material = measure(draft, 1).material;
        ck_assert(material->texture == 0 && material->wrap[0] == WRAP_CLAMP &&
                  material->wrap[1] == WRAP_MIRROR && material->nearest);
        const DraftTexture *texture = draft->textures.items;
        ck_assert(texture->width == 8 && texture->height == 4);
        ck_assert(texture->pixels[31].r > 250 && texture->pixels[31].b < 5 && texture->pixels[31].a == 255);

        assert_warned(load(sample_textured_glb(textured, bytes_slice(images[i], 0, 24))), "damaged");
        Error error = {0};
        try_upload(sample_textured_glb(textured, images[i]), "a.glb", &(ImportLimits){.texture_size = 7},
                   &error);
        assert_error(&error, ERROR_LIMIT_EXCEEDED, "--max-texture-size");
    }
}

START_TEST(a_missing_texture_is_a_warning) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    const Draft *draft = load(writer_glb(
        &writer,
        "'meshes':[{'primitives':[{'material':0,'attributes':{'POSITION':0}}]}],'nodes':[{'mesh':0}],"
        "'materials':[{'normalTexture':{'index':1},'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}],"
        "'textures':[{'source':0},{'source':1}],'images':[{'uri':'paint.png'},{'uri':'bumps.png'}]"));
    ck_assert(draft->triangles == 1 && measure(draft, 1).material->texture == NO_INDEX);
    assert_warned(draft, "paint.png");
    assert_warned(draft, "bumps.png");
}

START_TEST(a_texture_transform_is_baked_into_its_set_of_coordinates) {
    /* A quarter turn takes u to -v, as the extension's matrix has it. */
    const char *json =
        "{'pbrMetallicRoughness':{'baseColorTexture':{'index':0,'extensions':{'KHR_texture_transform':"
        "{'texCoord':1,'offset':[10,20],'rotation':1.5707963267948966,'scale':[3,5]}}}}}";
    const float *uvs = load(sample_textured_glb(json, write_png(1, 1, red)))->meshes.items[0].uvs;
    const float expected[] = {10, 20, 10, 14, 20, 20};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert_float_eq_tol(uvs[i], expected[i], 1e-5F);
}

Suite *test_suite(void) {
    return SUITE_OF("glTF meshes", every_accessor_layout_gives_the_same_positions,
                    sparse_meshopt_and_embedded_data_are_read, draco_gives_the_triangles_that_the_file_counts,
                    every_mode_becomes_a_plain_list, morphs_and_skins_take_their_default_pose,
                    broken_geometry_is_refused_with_its_cause, an_accessor_cannot_conjure_memory,
                    vertex_colours_go_from_linear_to_srgb, materials_keep_their_factors_and_modes,
                    textures_that_are_not_drawn_count_by_their_mean, png_jpeg_and_webp_are_decoded,
                    a_missing_texture_is_a_warning, a_texture_transform_is_baked_into_its_set_of_coordinates);
}
