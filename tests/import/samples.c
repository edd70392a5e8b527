#include "tests/import/samples.h"

#include <meshoptimizer.h>

static const float triangle[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
static const char triangle_members[] = TRIANGLE_MESH ",\n'nodes':[{'name':'Träger','mesh':0}]";

Bytes sample_triangle_glb(void) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    return writer_glb(&writer, triangle_members);
}

Bytes sample_triangle_gltf(const char *uri, Bytes *binary) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    return writer_gltf(&writer, triangle_members, uri, binary);
}

Bytes sample_textured_glb(const char *material, Bytes image) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    WRITER_FLOATS(&writer, "VEC2", 3, 0, 0, 1, 0, 0, 1);
    WRITER_FLOATS(&writer, "VEC2", 3, 0, 0, 2, 0, 0, 2);
    int view = writer_view(&writer, image.data, image.size, "");
    return writer_glb(&writer,
                      text_of("'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'material':0,'attributes':"
                              "{'POSITION':0,'TEXCOORD_0':1,'TEXCOORD_1':2}}]}],'materials':[%s],"
                              "'textures':[{'source':0,'sampler':0}],'images':[{'bufferView':%d}],"
                              "'samplers':[{'wrapS':33071,'wrapT':33648,'magFilter':9728}]",
                              material, view));
}

Bytes sample_posed_glb(void) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    WRITER_FLOATS(&writer, "VEC3", 3, 0, 0, 0, 4, 0, 0, 0, 0, 0);
    writer_array(&writer, COMPONENT_UINT8, "VEC4", 3, (uint8_t[12]){0}, 12);
    WRITER_FLOATS(&writer, "VEC4", 3, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    WRITER_FLOATS(&writer, "MAT4", 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -2, 1);
    return writer_glb(&writer, "'nodes':[{'mesh':0,'skin':0,'translation':[100,0,0]},"
                               "{'translation':[0,0,4],'children':[2]},{'translation':[0,0,5]}],"
                               "'skins':[{'joints':[2],'inverseBindMatrices':4}],"
                               "'meshes':[{'weights':[0.5],'primitives':[{'targets':[{'POSITION':1}],"
                               "'attributes':{'POSITION':0,'JOINTS_0':2,'WEIGHTS_0':3}}]}]");
}

Bytes sample_instanced_glb(void) {
    GltfWriter writer = {0};
    writer_triangle(&writer);
    WRITER_FLOATS(&writer, "VEC3", 2, 10, 0, 0, 20, 0, 0);
    WRITER_FLOATS(&writer, "VEC3", 2, 1, 1, 1, 2, 2, 2);
    return writer_glb(&writer,
                      "'meshes':[{'name':'bolt','primitives':[{'attributes':{'POSITION':0}}]}],"
                      "'scenes':[{'nodes':[0]}],'extensionsRequired':['EXT_mesh_gpu_instancing'],"
                      "'nodes':[{'name':'bolts','mesh':0,'children':[1],'translation':[0,0,3],'extensions':"
                      "{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':1,'SCALE':2}}}},"
                      "{'name':'after','extras':{'tag':[1,2]}}]");
}

Bytes sample_sparse_glb(void) {
    GltfWriter writer = {0};
    writer_view(&writer, triangle, sizeof triangle, "");
    writer_view(&writer, (uint16_t[]){2}, 2, "");
    writer_view(&writer, (float[]){0, 5, 0}, 12, "");
    writer_accessor(&writer, COMPONENT_FLOAT, "VEC3", 3,
                    ",'bufferView':0,'sparse':{'count':1,'indices':{'bufferView':1,'componentType':5123},"
                    "'values':{'bufferView':2}}");
    return writer_glb(&writer, triangle_members);
}

static void add_meshopt_view(GltfWriter *writer, const uint8_t *packed, size_t size, int stride,
                             const char *mode) {
    writer_view(
        writer, packed, size,
        text_of(",'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteOffset':%zu,'byteLength':%zu,"
                "'byteStride':%d,'count':3,'mode':'%s'}}",
                writer->binary.size, size, stride, mode));
}

Bytes sample_meshopt_glb(void) {
    GltfWriter writer = {0};
    uint8_t packed[1024];
    add_meshopt_view(&writer, packed, meshopt_encodeVertexBuffer(packed, sizeof packed, triangle, 3, 12), 12,
                     "ATTRIBUTES");
    add_meshopt_view(&writer, packed,
                     meshopt_encodeIndexBuffer(packed, sizeof packed, (unsigned[]){0, 1, 2}, 3), 2,
                     "TRIANGLES");
    writer_accessor(&writer, COMPONENT_FLOAT, "VEC3", 3, ",'bufferView':0");
    writer_accessor(&writer, COMPONENT_UINT16, "SCALAR", 3, ",'bufferView':1");
    return writer_glb(&writer, "'nodes':[{'mesh':0}],'extensionsRequired':['EXT_meshopt_compression'],"
                               "'meshes':[{'primitives':[{'indices':1,'attributes':{'POSITION':0}}]}]");
}

static void add_sector_mesh(SectorWriter *sector, const char *attributes) {
    buffer_printf(&sector->meshes, "%s{'primitives':[{'attributes':{%s}}]}", sector->mesh_count ? "," : "",
                  attributes);
    buffer_printf(&sector->nodes, "'mesh':%d,", sector->mesh_count++);
}

void sector_add_shape(SectorWriter *sector, const char *type, float tree_index, const char *attributes) {
    GltfWriter *gltf = &sector->gltf;
    buffer_append_text(&sector->nodes, sector->node_count++ ? ",{" : "{");
    if (strcmp(type, "InstanceMesh") == 0)
        add_sector_mesh(sector, text_of("'POSITION':%d", writer_triangle(gltf)));
    int indices = WRITER_FLOATS(gltf, "SCALAR", 1, tree_index);
    buffer_printf(
        &sector->nodes,
        "'name':'%s','extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'_treeIndex':%d,'_color':%d",
        type, indices, writer_array(gltf, COMPONENT_UINT8, "VEC4", 1, &(Color){255, 0, 0, 0}, 4));
    for (char *at = (char *)attributes; (at = strchr(at, '_'));) {
        const char *name = text_of("%.*s", (int)strcspn(at, " "), at);
        float values[16];
        size_t count = 0;
        for (at += strlen(name); *at && at[1] != '_'; count++)
            values[count] = strtof(at, &at);
        const char *shape = count == 1 ? "SCALAR" : count == 16 ? "MAT4" : text_of("VEC%zu", count);
        buffer_printf(&sector->nodes, ",'%s':%d", name,
                      writer_array(gltf, COMPONENT_FLOAT, shape, 1, values, 4 * count));
    }
    buffer_append_text(&sector->nodes, "}}}}");
}

void sector_add_triangles(SectorWriter *sector, const float *tree_indices, size_t count) {
    struct {
        float tree_index;
        Color color;
        float position[3];
    } vertex = {.color = {0, 0, 255, 0}};
    Buffer data = {0};
    for (size_t i = 0; i < 3 * count; i++) {
        vertex.tree_index = tree_indices[i / 3];
        memcpy(vertex.position, triangle + i % 3 * 3, sizeof vertex.position);
        vertex.position[2] = floorf((float)i / 3);
        buffer_append(&data, &vertex, sizeof vertex);
    }
    GltfWriter *gltf = &sector->gltf;
    const char *view =
        text_of(",'bufferView':%d", writer_view(gltf, data.bytes, data.size, ",'byteStride':20"));
    buffer_free(&data);
    int first = writer_accessor(gltf, COMPONENT_FLOAT, "SCALAR", 3 * count, view);
    writer_accessor(gltf, COMPONENT_UINT8, "VEC4", 3 * count,
                    text_of("%s,'byteOffset':4,'normalized':true", view));
    writer_accessor(gltf, COMPONENT_FLOAT, "VEC3", 3 * count, text_of("%s,'byteOffset':8", view));
    buffer_append_text(&sector->nodes, sector->node_count++ ? ",{" : "{");
    add_sector_mesh(sector,
                    text_of("'_treeIndex':%d,'COLOR_0':%d,'POSITION':%d", first, first + 1, first + 2));
    buffer_append_text(&sector->nodes, "'name':'TriangleMesh'}");
}

Bytes sector_finish(SectorWriter *sector) {
    const char *members = text_of("'nodes':[%s],'meshes':[%s]", keep_buffer(&sector->nodes).data,
                                  keep_buffer(&sector->meshes).data);
    sector->node_count = sector->mesh_count = 0;
    return writer_glb(&sector->gltf, members);
}

#define STRETCH "_instanceMatrix 2 0 0 0 0 4 0 0 0 0 6 0 10 0 0 1"
#define FLAT "_instanceMatrix 4 0 0 0 0 4 0 0 0 0 0 0 10 0 0 1"
#define BOUNDS(x0, y0, z0, x1, y1, z1)                                                                       \
    {                                                                                                        \
        {{x0, y0, z0}}, {                                                                                    \
            { x1, y1, z1 }                                                                                   \
        }                                                                                                    \
    }

/* The areas and bounds are worked out from each shape's geometry. */
const SampleShape sample_shapes[] = {
    {"BoxCollection", STRETCH, 88, BOUNDS(9, -2, -3, 11, 2, 3)},
    {"NutCollection", "_instanceMatrix 2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 1", 12 + 3 * 1.7320508,
     BOUNDS(-0.866025, -1, -1, 0.866025, 1, 1)},
    {"QuadCollection", FLAT, 16, BOUNDS(8, -2, 0, 12, 2, 0)},
    {"CircleCollection", FLAT " _normal 0 0 1", 4 * M_PI, BOUNDS(8, -2, 0, 12, 2, 0)},
    {"GeneralRingCollection", FLAT " _angle 1.5707963 _arcAngle 1.5707963 _thickness 0.5", 0.75 * M_PI,
     BOUNDS(8, 0, 0, 10, 2, 0)},
    {"TorusSegmentCollection",
     "_instanceMatrix 1 0 0 0 0 1 0 0 0 0 1 0 0 0 5 1 _arcAngle 3.1415927 _radius 3 _tubeRadius 1",
     6 * M_PI *M_PI, BOUNDS(-4, 0, 4, 4, 4, 6)},
    {"ConeCollection",
     "_centerA 0 0 4 _centerB 0 0 0 _radiusA 0 _radiusB 3 _angle -1.5707963 _arcAngle 3.1415927 _localXAxis "
     "0 1 0",
     7.5 * M_PI, BOUNDS(-3, 0, 0, 3, 3, 4)},
    {"EccentricConeCollection", "_centerA 3 0 4 _centerB 0 0 0 _radiusA 1 _radiusB 1 _normal 0 0 1", 28.3617,
     BOUNDS(-1, -1, 0, 4, 1, 4)},
    /* The half on the side of +y, where the cut at A is lowest: its height is 9 - cos(angle from +y). */
    {"GeneralCylinderCollection",
     "_centerA 0 0 10 _centerB 0 0 0 _radius 1 _planeA 0.70710678 0 0.70710678 0 _planeB 0 0 -1 0 "
     "_localXAxis 0 1 0 _angle -1.5707963 _arcAngle 3.1415927",
     9 * M_PI - 2, BOUNDS(-1, 0, 0, 1, 1, 9)},
    {"EllipsoidSegmentCollection",
     "_center 0 0 0 _normal -1 0 0 _horizontalRadius 2 _verticalRadius 2 _height 2", 8 * M_PI,
     BOUNDS(-2, -2, -2, 0, 2, 2)},
    {"TrapeziumCollection", "_vertex1 0 0 1 _vertex2 4 0 1 _vertex3 1 2 1 _vertex4 3 2 1", 6,
     BOUNDS(0, 0, 1, 4, 2, 1)},
    {"InstanceMesh", STRETCH, 4, BOUNDS(10, 0, 0, 12, 4, 0)}};
const size_t sample_shape_count = COUNT_OF(sample_shapes);

Bytes sample_sector(void) {
    SectorWriter sector = {0};
    for (size_t i = 0; i < sample_shape_count; i++)
        sector_add_shape(&sector, sample_shapes[i].type, (float)i + 1, sample_shapes[i].attributes);
    sector_add_triangles(&sector, (float[]){50, 60}, 2);
    return sector_finish(&sector);
}

const char sample_obj[] = "# a comment\nmtllib paint.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 0 0 3\n"
                          "o Pump Ä\ng left side\nusemtl red\nf 1 2 3\ng right\nusemtl grün\nf 2 4 3\n"
                          "g left side\nusemtl red\nf 1 2 \\\n 5\no Tank\nf -1 -2 -3 # the last\n";
const char sample_mtl[] = "newmtl red\nKd 1 0 0\nnewmtl grün\nKd 0 0.5 0\nd 0.25\n";
const char sample_stl[] =
    "solid Träger 1\n facet normal 0 0 1\n  outer loop\n   vertex 0 0 0\n   vertex 1 0 0\n"
    "   vertex 0 1.0e+00 0\n  endloop\n endfacet\nendsolid Träger 1\n";

#define PLY_ELEMENTS(end)                                                                                    \
    "element vertex 3" end "property uchar red" end "property uchar green" end "property uchar blue" end     \
    "property float x" end "property float y" end "property float z" end "element face 1" end                \
    "property list uchar int vertex_indices" end "end_header" end

const char sample_ply[] = "ply\nformat ascii 1.0\ncomment für Tests\n" PLY_ELEMENTS(
    "\n") "10 13 32 0 0 0\n10 13 32 1 0 0\n10 13 32 0 1 0\n3 0 1 2\n";

Bytes sample_binary_stl(const char *header) {
    Buffer file = {0};
    buffer_printf(&file, "%-80s", header);
    buffer_append(&file, &(uint32_t){1}, 4);
    buffer_append(&file, (float[]){0, 0, 1}, 12);
    buffer_append(&file, triangle, sizeof triangle);
    buffer_append(&file, &(uint16_t){0}, 2);
    return keep_buffer(&file);
}

Bytes sample_binary_ply(const char *line_end) {
    Buffer file = {0};
    for (const char *at = "ply\nformat binary_little_endian 1.0\n" PLY_ELEMENTS("\n"); *at; at++)
        buffer_append(&file, *at == '\n' ? line_end : at, *at == '\n' ? strlen(line_end) : 1);
    for (int i = 0; i < 3; i++) {
        buffer_append_text(&file, "\n\r "); /* a colour that looks like white space */
        buffer_append(&file, triangle + 3 * i, 12);
    }
    buffer_append_text(&file, "\3");
    buffer_append(&file, (int32_t[]){0, 1, 2}, 12);
    return keep_buffer(&file);
}

Bytes sample_3mf(bool compressed) {
    Bytes root =
        quoted("<?xml version='1.0'?><model unit='inch'><resources><object id='2' name='Pair'><components>"
               "<component p:path='/3D/Objects/a.model' objectid='2'/>"
               "<component p:path='/3D/Objects/a.model' objectid='2' transform='1 0 0 0 1 0 0 0 1 10 0 0'/>"
               "</components></object></resources>"
               "<build><item objectid='2' transform='1 0 0 0 1 0 0 0 1 0 0 5'/></build></model>");
    Bytes part =
        quoted("<model><resources><m:colorgroup id='1'><m:color color='#00FF00'/><m:color color='#FF0000FF'/>"
               "</m:colorgroup><object id='2' name='Wedge &amp; pin' pid='1' pindex='1'><mesh><vertices>"
               "<vertex x='0' y='0' z='0'/><vertex x='1' y='0' z='0'/><vertex x='0' y='1' z='0'/></vertices>"
               "<triangles><triangle v1='0' v2='1' v3='2'/></triangles></mesh></object></resources></model>");
    return write_zip(FILES({"3D/3dmodel.model", root}, {"3D/Objects/a.model", part}), compressed);
}
