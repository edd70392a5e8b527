extern "C" {
#include "scene/import/gltf/draco.h"

#include "scene/base/memory.h"
}

#include <draco/compression/decode.h>

#include <list>
#include <vector>

struct DracoMesh {
    std::unique_ptr<draco::PointCloud> points;
    std::vector<uint32_t> indices;
    std::list<std::vector<uint8_t>> attributes;
};

static std::unique_ptr<DracoMesh> decode(draco::DecoderBuffer *buffer) {
    auto decoded = draco::Decoder().DecodePointCloudFromBuffer(buffer);
    if (!decoded.ok())
        return nullptr;
    auto mesh = std::make_unique<DracoMesh>();
    mesh->points = std::move(decoded).value();
    const auto *faces = dynamic_cast<const draco::Mesh *>(mesh->points.get());
    for (draco::FaceIndex face(0); faces && face < faces->num_faces(); ++face)
        for (draco::PointIndex corner : faces->face(face))
            mesh->indices.push_back(corner.value());
    return mesh;
}

DracoMesh *draco_decode(const uint8_t *bytes, size_t size) {
    draco::DecoderBuffer buffer;
    buffer.Init(reinterpret_cast<const char *>(bytes), size);
    try {
        return decode(&buffer).release();
    } catch (const std::bad_alloc &) {
        _Exit(MEMORY_EXIT_STATUS);
    } catch (const std::exception &) {
        return nullptr;
    }
}

void draco_free(DracoMesh *mesh) {
    delete mesh;
}

uint32_t draco_vertex_count(const DracoMesh *mesh) {
    return mesh->points->num_points();
}

const uint32_t *draco_indices(const DracoMesh *mesh, size_t *count) {
    *count = mesh->indices.size();
    return mesh->indices.data();
}

/* 0 for a type that glTF lacks. Both list the integers in the same order. */
static uint32_t component_type(draco::DataType type) {
    if (type >= draco::DT_INT8 && type <= draco::DT_UINT32)
        return 5120 + (type - draco::DT_INT8);
    return type == draco::DT_FLOAT32 ? 5126 : 0;
}

bool draco_attribute(DracoMesh *mesh, uint32_t id, DracoAttribute *attribute) {
    const draco::PointAttribute *source = mesh->points->GetAttributeByUniqueId(id);
    if (!source || !component_type(source->data_type()))
        return false;
    size_t stride =
        static_cast<size_t>(draco::DataTypeLength(source->data_type())) * source->num_components();
    std::vector<uint8_t> &data = mesh->attributes.emplace_back(stride * mesh->points->num_points());
    for (draco::PointIndex point(0); point < mesh->points->num_points(); ++point) {
        draco::AttributeValueIndex value = source->mapped_index(point);
        if (value.value() >= source->size())
            return false;
        memcpy(&data[stride * point.value()], source->GetAddress(value), stride);
    }
    *attribute = {data.data(), stride, source->num_components(), component_type(source->data_type())};
    return true;
}
