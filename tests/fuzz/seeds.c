/* Writes the importers' seed inputs, into a folder for each fuzz target under the one given. */
#include <stdio.h>

#include "scene/base/file.h"
#include "tests/import/samples.h"

static bool save(const char *folder, const Bytes *seeds, size_t count, Error *error) {
    bool ok = folder_create(folder, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = file_write(text_of("%s/seed-%zu", folder, i), seeds[i].data, seeds[i].size, error);
    return ok;
}

static Bytes joined(Bytes text, Bytes rest) {
    Buffer seed = {0};
    buffer_append(&seed, text.data, text.size);
    buffer_append(&seed, "", 1);
    buffer_append(&seed, rest.data, rest.size);
    return keep_buffer(&seed);
}

/* As assemble_glb takes them. */
static Bytes parts_of(Bytes glb) {
    size_t json_size = bytes_uint32(glb, 12);
    return joined(bytes_slice(glb, 20, json_size), bytes_from(glb, 28 + json_size));
}

static Bytes staged_gltf(void) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    return writer_gltf(
        &writer,
        "'scene':0,'scenes':[{'nodes':[0]}],'cameras':[{'type':'perspective','perspective':{'yfov':1}}],"
        "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'spot','color':[1,1,0]}]}},"
        "'meshes':[{'extras':{'a':1},'primitives':[{'mode':5,'attributes':{'POSITION':0,'COLOR_0':0}}]}],"
        "'nodes':[{'children':[1,2],'rotation':[0,0,0,1],'camera':0},{'mesh':0,'extras':{'b':1e16}},"
        "{'extensions':{'KHR_lights_punctual':{'light':0}}}]",
        NULL, NULL);
}

static bool save_gltf(const char *folder, Error *error) {
    const char *plain =
        "{'alphaMode':'MASK','emissiveTexture':{'index':0},'pbrMetallicRoughness':{'baseColorTexture':"
        "{'index':0,'extensions':{'KHR_texture_transform':{'rotation':1,'texCoord':1}}}}}";
    const char *glossy =
        "{'extensions':{'KHR_materials_pbrSpecularGlossiness':{'diffuseTexture':{'index':0}},"
        "'KHR_materials_transmission':{'transmissionFactor':1}}}";
    Color red = {255, 0, 0, 255};
    const Bytes seeds[] = {staged_gltf(),

                           parts_of(sample_posed_glb()),
                           parts_of(sample_instanced_glb()),
                           parts_of(sample_sparse_glb()),
                           parts_of(sample_meshopt_glb()),
                           parts_of(sample_textured_glb(plain, write_png(2, 2, red))),
                           parts_of(sample_textured_glb(plain, write_webp(2, 2, red))),
                           parts_of(sample_textured_glb(glossy, write_jpeg(8, 8, red)))};
    return save(folder, seeds, COUNT_OF(seeds), error);
}

static Bytes reveal_seed(SectorWriter *sector) {
    Bytes scene = quoted("{'version':9,'unit':'Feet','sectors':[{'id':0,'sectorFileName':null},"
                         "{'id':1,'sectorFileName':'0.glb','texturedFileName':'t.glb','downloadSize':1}]}");
    return joined(scene, parts_of(sector_finish(sector)));
}

static bool save_reveal(const char *folder, Error *error) {
    ARRAY(Bytes) seeds = {0};
    SectorWriter sector = {0};
    for (size_t i = 0; i < sample_shape_count; i++) {
        sector_add_shape(&sector, sample_shapes[i].type, 7, sample_shapes[i].attributes);
        ARRAY_PUSH(seeds, reveal_seed(&sector));
    }
    sector_add_triangles(&sector, (float[]){3, 0, 3}, 3);
    ARRAY_PUSH(seeds, reveal_seed(&sector));
    bool ok = save(folder, seeds.items, seeds.count, error);
    ARRAY_FREE(seeds);
    return ok;
}

static bool save_upload(const char *folder, Error *error) {
    Bytes binary;
    Bytes gltf = sample_triangle_gltf("..%5CB/ä.bin", &binary);
    const Bytes seeds[] = {
        write_zip(FILES({"a/m.gltf", gltf}, {"b/Ä.BIN", binary}, {"__MACOSX/._m.gltf", binary}), false),
        write_form(
            FILES({"m.obj", quoted(sample_obj)}, {"paint.mtl", quoted(sample_mtl)}, {"m.stl", binary})),
        write_form(FILES({"a/m", gltf}, {"ä.bin", binary})),
        write_gzip(quoted(sample_stl)),
        sample_triangle_glb(),
        write_encoded(quoted(sample_obj), "UTF-16"),
        quoted(sample_stl),
        quoted(sample_ply),
        sample_binary_stl("solid"),
        sample_binary_ply("\r\n"),
        sample_3mf(true),
        quoted("<model unit='foot'><basematerials id='1'><base displaycolor='#10203080'/></basematerials>"
               "<object id='2' pid='1'><mesh><vertex x='0' y='1' z='2'/><triangle v1='0' v2='0' v3='0' "
               "p2='1'/></mesh>"
               "</object><object id='3'><component objectid='2' transform='1 0 0'/></object><item "
               "objectid='3'/></model>"),
        quoted("ISO-10303-21;FILE_SCHEMA")};
    return save(folder, seeds, COUNT_OF(seeds), error);
}

int main(int argc, char **argv) {
    Error error = {.detail = "usage: seeds FOLDER"};
    if (argc == 2 && save_gltf(text_of("%s/gltf", argv[1]), &error) &&
        save_reveal(text_of("%s/reveal", argv[1]), &error) &&
        save_upload(text_of("%s/upload", argv[1]), &error))
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", error.detail);
    return EXIT_FAILURE;
}
