#include "scene/import/choice.h"

#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

#include "scene/base/buffer.h"
#include "scene/import/format.h"
#include "scene/import/import.h"
#include "scene/import/source/path.h"

enum {
    NAMES_SHOWN = 6
};

typedef struct Candidate {
    SourceEntry entry;
    FormatKind kind;
} Candidate;

typedef ARRAY(Candidate) Candidates;

/* Models are better than containers, and those better than models that will be refused. */
static FormatKind class_of(FormatKind kind) {
    return format_is_model(kind) ? FORMAT_GLTF : kind < FORMAT_FOREIGN ? FORMAT_ZIP : kind;
}

static void offer(Candidates *best, Candidate candidate) {
    FormatKind held = best->count ? class_of(best->items[0].kind) : FORMAT_FOREIGN;
    if (class_of(candidate.kind) < held)
        best->count = 0;
    if (class_of(candidate.kind) <= held)
        ARRAY_PUSH(*best, candidate);
}

static FormatKind detect_entry(Source *source, const SourceEntry *entry) {
    Bytes head;
    return source_read_entry(source, entry, FORMAT_HEAD_SIZE, &head, &(Error){0})
               ? format_detect(head, entry->path)->kind
               : FORMAT_UNKNOWN;
}

/* Names are believed first, because a buffer or a texture can look like a model by chance. */
static Candidates find_candidates(Source *source, const SourceEntries *files) {
    Candidates best = {0};
    for (size_t i = 0; i < files->count; i++) {
        FormatKind kind = format_of_name(files->items[i].path);
        if (kind == FORMAT_REVEAL) /* many programs write a scene.json */
            kind = detect_entry(source, &files->items[i]);
        offer(&best, (Candidate){files->items[i], kind});
    }
    if (best.count > 0 && format_is_model(best.items[0].kind))
        return best;
    for (size_t i = 0; i < files->count; i++)
        if (format_of_name(files->items[i].path) == FORMAT_UNKNOWN)
            offer(&best, (Candidate){files->items[i], detect_entry(source, &files->items[i])});
    if (best.count == 0 && files->count == 1) /* its own refusal says most */
        ARRAY_PUSH(best, (Candidate){files->items[0], FORMAT_UNKNOWN});
    return best;
}

/* The GLB files beside a scene.json are its sectors, not models. */
static void drop_sectors(Candidates *candidates) {
    bool has_reveal = false;
    for (size_t i = 0; i < candidates->count; i++)
        has_reveal |= candidates->items[i].kind == FORMAT_REVEAL;
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++)
        if (!has_reveal || candidates->items[i].kind != FORMAT_GLTF)
            candidates->items[kept++] = candidates->items[i];
    candidates->count = kept;
}

static bool have_one_stem(const char *a, const char *b) {
    a = path_name(a);
    b = path_name(b);
    size_t length = (size_t)(path_extension(a) - a);
    return *path_extension(a) && strncasecmp(a, b, length) == 0 && path_extension(b) == b + length;
}

/* Returns NULL in doubt. */
static const Candidate *pick(const Candidates *candidates, const char *hint) {
    const Candidate *best = &candidates->items[0];
    for (size_t i = 0; i < candidates->count; i++) {
        const Candidate *other = &candidates->items[i];
        if (strcasecmp(path_name(other->entry.path), hint) == 0)
            return other;
        int deeper = path_depth(other->entry.path) - path_depth(best->entry.path);
        best = deeper < 0 || (deeper == 0 && other->kind < best->kind) ? other : best;
    }
    for (size_t i = 0; i < candidates->count && best->kind != FORMAT_FOREIGN; i++) {
        const Candidate *other = &candidates->items[i];
        bool twin = have_one_stem(other->entry.path, best->entry.path) && other->kind != FORMAT_REVEAL;
        if (other != best && !twin && path_depth(other->entry.path) == path_depth(best->entry.path))
            return NULL;
    }
    return best;
}

static void append_name(Buffer *names, size_t position, const char *path) {
    if (position <= NAMES_SHOWN)
        buffer_printf(names, "%s%.100s", position ? ", " : "", position < NAMES_SHOWN ? path : "...");
}

static bool refuse_no_model(const SourceEntries *files, Error *error) {
    Buffer names = {0};
    for (size_t i = 0; i < files->count; i++)
        append_name(&names, i, files->items[i].path);
    error_set(error, ERROR_UNSUPPORTED_FORMAT,
              "it holds no model (%s); add a glTF, GLB, OBJ, STL, PLY, FBX, 3MF or COLLADA file, or a Reveal "
              "scene.json",
              names.bytes ? names.bytes : "it is empty");
    buffer_free(&names);
    return false;
}

static bool read_choice(const Reader *reader, const Candidates *candidates, const char *hint,
                        SourceFile *file) {
    const Candidate *chosen = pick(candidates, hint);
    Buffer others = {0};
    for (size_t i = 0, named = 0; i < candidates->count; i++)
        if (&candidates->items[i] != chosen)
            append_name(&others, named++, candidates->items[i].entry.path);
    if (!chosen)
        error_set(reader->error, ERROR_UNSUPPORTED_FORMAT,
                  "it holds %zu models (%s); give one at a time, or name one in the upload's ?filename=",
                  candidates->count, others.bytes);
    else if (others.bytes)
        draft_warn(reader->draft, "of several models, %s was loaded, and not %s", chosen->entry.path,
                   others.bytes);
    buffer_free(&others);
    if (!chosen || !source_read_entry(reader->source, &chosen->entry, SIZE_MAX, &file->bytes, reader->error))
        return false;
    file->path = chosen->entry.path;
    return true;
}

bool choose_model(const Reader *reader, const char *hint, int depth, SourceFile *file) {
    SourceEntries files = source_list(reader->source, depth);
    Candidates candidates = find_candidates(reader->source, &files);
    drop_sectors(&candidates);
    bool ok = candidates.count ? read_choice(reader, &candidates, hint, file)
                               : refuse_no_model(&files, reader->error);
    ARRAY_FREE(candidates);
    ARRAY_FREE(files);
    return ok;
}

bool import_looks_like_model(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    if (S_ISDIR(status.st_mode)) {
        char scene[PATH_MAX];
        snprintf(scene, sizeof scene, "%s/scene.json", path);
        return stat(scene, &status) == 0;
    }
    return !path_is_hidden(path_name(path)) && format_of_name(path) < FORMAT_FOREIGN;
}
