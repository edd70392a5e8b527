#include "scene/import/assimp/assimp.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <ctype.h>

#include "scene/import/assimp/convert.h"
#include "scene/import/source/path.h"
#include "scene/import/text.h"

typedef struct OpenFile {
    struct aiFile file; /* first, so that Assimp's pointer is one to the whole */
    Bytes bytes;
    size_t position;
} OpenFile;

static bool prepare_fbx(Input *input) {
    if (!bytes_start_with(input->bytes, BYTES("Kaydara"))) /* binary FBX */
        input->bytes = text_decode(input->bytes, &input->arena);
    return true;
}

/* Assimp stumbles over white space ahead of an element's first number. */
static bool prepare_collada(Input *input) {
    for (Bytes text = text_decode(input->bytes, &input->arena); text.size > 0;) {
        size_t end = MIN(bytes_find(text, BYTES(">")) + 1, text.size);
        buffer_append(&input->rewritten, text.data, end);
        while (end < text.size && isspace(text.data[end]))
            end++;
        text = bytes_from(text, end);
    }
    input_use_rewritten(input);
    return true;
}

static const struct {
    const char *name, *file_name;
    bool (*prepare)(Input *input);
} formats[] = {[FORMAT_FBX] = {"FBX", "model.fbx", prepare_fbx},
               [FORMAT_COLLADA] = {"COLLADA", "model.dae", prepare_collada},

               [FORMAT_OBJ] = {"OBJ", "model.obj", input_prepare_obj},
               [FORMAT_PLY] = {"PLY", "model.ply", input_prepare_ply},
               [FORMAT_STL] = {"STL", "model.stl", input_prepare_stl}};

static size_t read_items(struct aiFile *file, char *to, size_t size, size_t count) {
    OpenFile *open = (OpenFile *)file;
    Bytes rest = bytes_from(open->bytes, open->position);
    count = size ? MIN(count, rest.size / size) : 0;
    if (count > 0)
        memcpy(to, rest.data, size * count);
    open->position += size * count;
    return count;
}

static size_t tell_position(struct aiFile *file) {
    return ((OpenFile *)file)->position;
}

static size_t tell_size(struct aiFile *file) {
    return ((OpenFile *)file)->bytes.size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    OpenFile *open = (OpenFile *)file;
    size_t position = offset + (origin == aiOrigin_SET   ? 0
                                : origin == aiOrigin_CUR ? open->position
                                                         : open->bytes.size);
    if (position > open->bytes.size)
        return aiReturn_FAILURE;
    open->position = position;
    return aiReturn_SUCCESS;
}

static struct aiFile *open_file(struct aiFileIO *io, const char *path, const char *mode) {
    const Input *input = (const Input *)(void *)io->UserData;
    OpenFile open = {
        .file = {
            .ReadProc = read_items, .TellProc = tell_position, .FileSizeProc = tell_size, .SeekProc = seek}};
    if (strcmp(path_name(path), formats[input->kind].file_name) == 0)
        open.bytes = input->bytes;
    else if (strcmp(path_name(path), INPUT_MATERIALS_NAME) == 0)
        open.bytes = (Bytes){(const uint8_t *)input->materials.bytes, input->materials.size};
    return open.bytes.data && *mode == 'r' ? memory_copy(&open, sizeof open) : NULL;
}

static void close_file(struct aiFileIO *io, struct aiFile *file) {
    (void)io;
    free(file);
}

static const struct aiScene *import_scene(Input *input) {
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    struct aiFileIO io = {open_file, close_file, (aiUserData)input};
    const struct aiScene *scene = aiImportFileExWithProperties(formats[input->kind].file_name,
                                                               aiProcess_TransformUVCoords, &io, settings);
    aiReleasePropertyStore(settings);
    return scene;
}

static bool read_prepared(Input *input) {
    const struct aiScene *scene = import_scene(input);
    if (!scene && strstr(aiGetErrorString(), "bad_alloc"))
        _Exit(MEMORY_EXIT_STATUS);
    bool ok = scene && scene->mRootNode
                  ? convert_scene(input, scene)
                  : READER_FAIL(input->reader,
                                "it is truncated, damaged or of a version of %s that is not read (%.400s)",
                                formats[input->kind].name, aiGetErrorString());
    aiReleaseImport(scene);
    return ok;
}

bool assimp_read(const Reader *reader, FormatKind kind, const SourceFile *file) {
    Input input = {.reader = reader, .kind = kind, .path = file->path, .bytes = file->bytes};
    bool ok = formats[kind].prepare(&input) && reader_advance(reader, 1, 4) &&
              (input.bytes.size == 0 || read_prepared(&input));
    buffer_free(&input.rewritten);
    buffer_free(&input.materials);
    hash_table_free(&input.material_names);
    ARRAY_FREE(input.face_colors);
    arena_free(&input.arena);
    return ok;
}
