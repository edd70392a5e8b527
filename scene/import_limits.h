/* How much one import may ask for. A refusal names the limit and its flag. */
#pragma once

#include <stdint.h>

/* Zero means the default. */
typedef struct ImportLimits {
    uint64_t file_bytes;     /* --max-upload */
    uint64_t unpacked_bytes; /* --max-unpacked: all that a zip, gzip or compressed buffer expands to */
    uint64_t nodes;          /* --max-nodes */
    uint64_t depth;          /* --max-depth: of the node tree */
    uint64_t triangles;      /* --max-triangles: counting every placed instance */
    uint64_t texture_size;   /* --max-texture-size: pixels along a side */
    uint64_t memory_bytes;   /* --import-memory */
    uint64_t seconds;        /* --import-timeout */
} ImportLimits;

static inline ImportLimits import_limits_resolve(ImportLimits given) {
    return (ImportLimits){
        .file_bytes = given.file_bytes ? given.file_bytes : 4ULL << 30,
        .unpacked_bytes = given.unpacked_bytes ? given.unpacked_bytes : 8ULL << 30,
        .nodes = given.nodes ? given.nodes : 20000000,
        .depth = given.depth ? given.depth : 4096,
        .triangles = given.triangles ? given.triangles : 2000000000,
        .texture_size = given.texture_size ? given.texture_size : 16384,
        .memory_bytes = given.memory_bytes ? given.memory_bytes : 16ULL << 30,
        .seconds = given.seconds ? given.seconds : 900,
    };
}
