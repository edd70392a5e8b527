#include "render/gl/library.h"

#include <fts.h>
#include <stdio.h>
#include <string.h>

#include "scene/base/asset.h"
#include "scene/base/file.h"

struct Library {
    ARRAY(LibraryFile) files; /* the operator's first */
    Arena arena;
};

static bool add_file(Library *library, const char *name, const char *path, Error *error) {
    Buffer text = {0};
    bool ok = file_read(path, &text, error);
    if (ok) {
        Arena *arena = &library->arena;
        const char *start = strncmp(text.bytes, "\xef\xbb\xbf", 3) == 0 ? text.bytes + 3 : text.bytes;
        ARRAY_PUSH(library->files,
                   (LibraryFile){arena_printf(arena, "%s", name), arena_printf(arena, "%s", path),
                                 arena_printf(arena, "%s", start)});
    }
    buffer_free(&text);
    return ok;
}

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_folder(Library *library, const char *folder, Error *error) {
    char *root = arena_printf(&library->arena, "%s", folder);
    FTS *walk = fts_open((char *[]){root, NULL}, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    FTSENT *entry = walk ? fts_read(walk) : NULL;
    bool ok = (entry && entry->fts_info == FTS_D) ||
              error_set(error, ERROR_PIPELINE, "--pipeline: %s is not a folder that can be read", folder);
    while (ok && (entry = fts_read(walk))) {
        const char *name = entry->fts_path + strlen(root);
        if (entry->fts_name[0] == '.')
            fts_set(walk, entry, FTS_SKIP);
        else if (entry->fts_info == FTS_F)
            ok = add_file(library, name + strspn(name, "/"), entry->fts_path, error);
    }
    if (walk)
        fts_close(walk);
    return ok;
}

Library *library_create(const char *folder, Error *error) {
    Library *library = memory_zeroed(1, sizeof *library);
    if (folder && *folder && !add_folder(library, folder, error)) {
        library_destroy(library);
        return NULL;
    }
    for (const Asset *asset = shader_assets; asset->path; asset++)
        ARRAY_PUSH(library->files,
                   (LibraryFile){asset->path + strlen("shaders/"), asset->path, asset->bytes});
    return library;
}

void library_destroy(Library *library) {
    if (!library)
        return;
    ARRAY_FREE(library->files);
    arena_free(&library->arena);
    free(library);
}

const LibraryFile *library_find(const Library *library, const char *name) {
    for (size_t i = 0; i < library->files.count; i++)
        if (strcmp(library->files.items[i].name, name) == 0)
            return &library->files.items[i];
    return NULL;
}

Hash library_hash(const Library *library) {
    Hash hash = {0};
    for (size_t i = 0; i < library->files.count; i++) {
        const LibraryFile *file = &library->files.items[i];
        hash_add(&hash, file->name, strlen(file->name));
        hash_add(&hash, file->text, strlen(file->text));
    }
    return hash;
}

static bool already_joined(const ShaderSource *source, const LibraryFile *file) {
    for (size_t i = 0; i < source->lines.count; i++)
        if (source->lines.items[i].file == file)
            return true;
    return false;
}

static bool join_text(const Library *library, const LibraryFile *file, const char *text, ShaderSource *source,
                      Error *error) {
    for (int number = 1; *text; number++) {
        size_t length = strcspn(text, "\n");
        char name[256];
        bool include = text[strspn(text, " \t")] == '#' && sscanf(text, " #include \"%255[^\"\n]", name) == 1;
        buffer_append(&source->text, text, include ? 0 : length);
        buffer_append_text(&source->text, "\n");
        ARRAY_PUSH(source->lines, (SourceLine){file, number});
        text += length + (text[length] == '\n');
        if (!include)
            continue;
        const LibraryFile *included = library_find(library, name);
        if (!included)
            return error_set(error, ERROR_PIPELINE, "%s:%d: there is no file \"%s\" to include",
                             file ? file->path : "", number, name);
        if (!already_joined(source, included) && !join_text(library, included, included->text, source, error))
            return false;
    }
    return true;
}

bool shader_source_join(const Library *library, const char *name, const char *defines, ShaderSource *source,
                        Error *error) {
    const LibraryFile *version = library_find(library, "lib/version.glsl");
    const LibraryFile *file = library_find(library, name);
    if (!file)
        return error_set(error, ERROR_PIPELINE, "there is no shader \"%s\"", name);
    return join_text(library, version, version->text, source, error) &&
           join_text(library, NULL, defines, source, error) &&
           join_text(library, file, file->text, source, error);
}

void shader_source_free(ShaderSource *source) {
    buffer_free(&source->text);
    ARRAY_FREE(source->lines);
}
