// What triangle.vert hands on. The id travels as a flat vertex attribute, the quickest way on llvmpipe.

#define PLANE_IDS ((PLANES & 1) != 0)
#define PLANE_NORMALS ((PLANES & 2) != 0)
#define PLANE_TRIANGLES ((PLANES & 4) != 0)
#define PLANE_ALBEDO ((PLANES & 8) != 0)

struct Identity {
    uint id, triangle;
    float nearest; // the stored depth of the triangle's nearest point
};

uvec3 identity_pack(Identity identity) {
    return uvec3(identity.id, identity.triangle, floatBitsToUint(identity.nearest));
}

Identity identity_unpack(uvec3 words) {
    return Identity(words.x, words.y, uintBitsToFloat(words.z));
}
