// What triangle.vert hands on. The id travels as a flat vertex attribute, the quickest way on llvmpipe.

#define PLANE_IDS ((PLANES & 1) != 0)
#define PLANE_NORMALS ((PLANES & 2) != 0)
#define PLANE_TRIANGLES ((PLANES & 4) != 0)
#define PLANE_LIGHTS ((PLANES & 8) != 0)
#define PLANE_ALBEDO ((PLANES & 16) != 0)

// Glass is lit as it is drawn, and at its corners where that will do.
#define WITH_LIGHT (GLASS == 1 && LOCAL_LIGHTS == 0)
#define WITH_NORMAL (PLANE_NORMALS || PLANE_LIGHTS || (GLASS == 1 && LOCAL_LIGHTS == 1))

struct Identity {
    uint id, triangle, finish;
};

Identity identity_unpack(uvec2 words) {
    return Identity(words.x, words.y & 0xffffffu, words.y >> 24);
}
