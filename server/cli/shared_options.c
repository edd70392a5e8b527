/* The groups of options that several subcommands have. */
#include "render/renderer.h"
#include "scene/import_limits.h"
#include "server/cli/options.h"

_Static_assert(sizeof(size_t) == sizeof(uint64_t), "OPTION_BYTES stores either");

const Option import_limit_options[] = {
    {"max-upload", OPTION_BYTES, offsetof(ImportLimits, file_bytes), "SIZE", .min = 1,
     .help = "the largest model file (default 4G)"},
    {"max-unpacked", OPTION_BYTES, offsetof(ImportLimits, unpacked_bytes), "SIZE", .min = 1,
     .help = "the most that its archives and compressed buffers may expand to (default 8G)"},
    {"max-nodes", OPTION_COUNT, offsetof(ImportLimits, nodes), "N", .min = 1,
     .help = "the most nodes in a model (default 20M)"},
    {"max-depth", OPTION_COUNT, offsetof(ImportLimits, depth), "N", .min = 1,
     .help = "the most levels in its node tree (default 4096)"},
    {"max-triangles", OPTION_COUNT, offsetof(ImportLimits, triangles), "N", .min = 1,
     .help = "the most triangles, counting every instance (default 2G)"},
    {"max-texture-size", OPTION_COUNT, offsetof(ImportLimits, texture_size), "N", .min = 1,
     .help = "the most pixels along a texture's side (default 16384)"},
    {"import-memory", OPTION_BYTES, offsetof(ImportLimits, memory_bytes), "SIZE", .min = 1,
     .help = "the most memory that one import may use (default 16G)"},
    {"import-timeout", OPTION_COUNT, offsetof(ImportLimits, seconds), "SECONDS", .min = 1,
     .help = "the longest that one import may take (default 900)"},
    {0},
};

const Option request_limit_options[] = {
    {"max-pixels", OPTION_COUNT, offsetof(RequestLimits, pixels), "N", .min = 1,
     .help = "the most pixels in a picture or a sheet (default 67108864, which is 8192 by 8192)"},
    {"max-views", OPTION_COUNT, offsetof(RequestLimits, views), "N", .min = 1, .max = 4096,
     .help = "the most cameras on a sheet (default 64)"},
    {"max-selections", OPTION_COUNT, offsetof(RequestLimits, selections), "N", .min = 1, .max = 1e9,
     .help = "the most indices, ranges and GUIDs in a request (default 2M)"},
    {"max-searches", OPTION_COUNT, offsetof(RequestLimits, searches), "N", .min = 1, .max = 1e9,
     .help = "the most selections by name, property, box or pixel in a request (default 10000)"},
    {"max-json-depth", OPTION_COUNT, offsetof(RequestLimits, json_depth), "N", .min = 1, .max = 200,
     .help = "the deepest nesting of a request's JSON (default 32)"},
    {0},
};

const Option engine_options[] = {
    {"device", OPTION_TEXT, offsetof(EngineDesc, device), "DEVICE",
     .help = "auto (the default), software, a number from 'partshot doctor', or a path under /dev/dri"},
    {"pipeline", OPTION_TEXT, offsetof(EngineDesc, pipeline_folder), "DIR",
     .help = "a folder whose pipeline.json and shaders replace the built-in ones"},
    {"memory", OPTION_BYTES, offsetof(EngineDesc, memory_bytes), "SIZE", .min = 1,
     .help = "the budget for geometry and textures that are held ready to draw (default 2G)"},
    {"view-cache", OPTION_BYTES, offsetof(EngineDesc, view_cache_bytes), "SIZE", .min = 1,
     .help = "the budget for frames that a new highlight can be laid over (default 256M)"},
    {"tile-size", OPTION_INT, offsetof(EngineDesc, tile_side), "PIXELS", .min = 64, .max = VIEW_MAX_SIDE,
     .help = "draw larger pictures in tiles of this side"},
    {0},
};
