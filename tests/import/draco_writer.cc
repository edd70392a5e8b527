extern "C" {
#include "tests/import/draco_writer.h"
}

#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>

void draco_write_triangles(const float *positions, int count, Buffer *stream) {
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(count);
    int attribute = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    for (int i = 0; i < count; i++, positions += 9)
        builder.SetAttributeValuesForFace(attribute, draco::FaceIndex(i), positions, positions + 3,
                                          positions + 6);
    draco::EncoderBuffer encoded;
    if (draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &encoded).ok())
        buffer_append(stream, encoded.data(), encoded.size());
}
