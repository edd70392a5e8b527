// What surrounds the model, in view space: the lights and the ground. See render/frame/take.c.

struct Light {
    vec3 position;
    float inverse_range;
    vec3 direction; // the way that it travels
    float local;    // 1 if it has a position
    vec3 color;     // times its intensity; for a local light, at distance 1
    int first_face; // among the shadow maps
    float cone_scale, cone_offset;
    int face_count;
};

struct Setting {
    vec3 up;
    float ambient;
    vec4 ground;  // a plane's normal and offset; all zero without a ground shadow
    ivec2 origin; // of this frame in the whole picture
    float density; // samples to a request pixel
    float picture_height;
};

const int MAX_LIGHTS = 8;

layout(std140, binding = 1) uniform SettingBlock {
    Setting setting;
    Light lights[MAX_LIGHTS];
};

#ifdef RELAYED // see passes/rects.vert
flat in Setting relayed_setting;
flat in vec3 relayed_directions[MAX_LIGHTS], relayed_colors[MAX_LIGHTS];
#define setting relayed_setting
#endif

Light light_at(int index) {
    Light light = lights[index];
#ifdef RELAYED
    light.direction = relayed_directions[index];
    light.color = relayed_colors[index];
#endif
    return light;
}
