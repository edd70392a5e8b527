#include "scene/import/load.h"

#include <limits.h>
#include <sys/stat.h>

#include "scene/import/3mf/package.h"
#include "scene/import/assimp/assimp.h"
#include "scene/import/choice.h"
#include "scene/import/format.h"
#include "scene/import/gltf/gltf.h"
#include "scene/import/reveal/reveal.h"

enum {
    MAX_NESTING = 4, /* containers within one another */
    FOLDER_DEPTH = 2 /* how far down in a folder on disk its model is looked for */
};

static bool read_gltf(const Reader *reader, const SourceFile *file) {
    Gltf *gltf = gltf_open(reader, file);
    bool ok = gltf && (reveal_is_sector(gltf) ? reveal_read_lone_sector(gltf) : gltf_read_scene(gltf));
    gltf_close(gltf);
    return ok;
}

static bool read_model(const Reader *reader, FormatKind kind, SourceFile *file) {
    if (kind == FORMAT_GLTF)
        return read_gltf(reader, file);
    return kind == FORMAT_REVEAL ? reveal_read_model(reader, file) : assimp_read(reader, kind, file);
}

static bool mount_container(const Reader *reader, FormatKind kind, Bytes bytes) {
    return kind == FORMAT_ZIP ? source_mount_zip(reader->source, bytes, reader->error)
                              : source_mount_form(reader->source, bytes, reader->error);
}

/* Leaves `file` at the innermost file reached. */
static bool read_file(const Reader *reader, const char *hint, SourceFile *file) {
    for (int nesting = 0; nesting <= MAX_NESTING; nesting++) {
        const Format *format = format_detect(file->bytes, file->path);
        if (format->remedy)
            return error_set(reader->error, ERROR_UNSUPPORTED_FORMAT, "it is %s; %s", format->name,
                             format->remedy);
        if (format_is_model(format->kind))
            return read_model(reader, format->kind, file);
        if (format->kind == FORMAT_GZIP) {
            if (!source_gunzip(reader->source, file, reader->error))
                return false;
            continue;
        }
        if (!mount_container(reader, format->kind, file->bytes))
            return false;
        if (format->kind == FORMAT_ZIP && package_is_mounted(reader->source))
            return package_read(reader);
        if (!choose_model(reader, hint, INT_MAX, file))
            return false;
    }
    return error_set(reader->error, ERROR_UNSUPPORTED_FORMAT,
                     "it lies in more than %d archives, one inside the other; unpack it", MAX_NESTING);
}

static bool open_file(const LoadDesc *desc, const Reader *reader, SourceFile *file) {
    if (desc->folder)
        source_mount_folder(reader->source, desc->folder);
    if (desc->bytes.data)
        return true;
    struct stat status;
    if (fstat(desc->descriptor, &status) == 0 && S_ISDIR(status.st_mode))
        return choose_model(reader, desc->name, FOLDER_DEPTH, file);
    return source_read_descriptor(reader->source, desc->descriptor, "it", &file->bytes, reader->error);
}

static void name_the_file(const LoadDesc *desc, const SourceFile *file, const Error *cause, Error *error) {
    bool inner = strncmp(desc->name, file->path, strlen(file->path)) != 0;
    bool lacks_remedy = cause->code == ERROR_MALFORMED_MODEL && !strstr(cause->detail, "; ");
    error_set(error, cause->code, "cannot load %.200s%s%s: %s%s", inner ? file->path : "",
              inner ? " in " : "", desc->name, cause->detail,
              lacks_remedy ? "; export or copy the file again" : "");
}

bool draft_load(const LoadDesc *desc, Draft *draft, Error *error) {
    Error cause = {0}; /* readers also fill it for faults that they get over */
    Reader reader = {source_create(&draft->limits), draft, desc->progress, &cause};
    SourceFile file = {desc->name, desc->bytes};
    bool ok = reader_advance(&reader, 0, 1) && open_file(desc, &reader, &file) &&
              read_file(&reader, desc->name, &file) && reader_advance(&reader, 1, 1);
    if (!ok)
        name_the_file(desc, &file, &cause, error);
    else if (draft->placements.count == 0)
        draft_warn(draft, "the model has no geometry to show");
    source_destroy(reader.source);
    return ok;
}
