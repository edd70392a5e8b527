#include "server/regression/studio/bundle.h"

#include <ctype.h>
#include <fts.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <zip.h>

#include "scene/base/arena.h"
#include "scene/base/file.h"
#include "scene/base/memory.h"

enum {
    MAX_DEPTH = 4,
    MAX_SEARCHED_BYTES = 1 << 24, /* at each end of a file: formats name their sidecars first or last */
    MAX_NAME = 255
};

typedef struct Bundle {
    const char *folder;
    ARRAY(const char *) files; /* their paths begin with the folder's */
    Buffer mentions;           /* the text before each extension in the model, in lower case, a line each */
    Arena arena;
} Bundle;

static bool is_sidecar_name(const char *name) {
    static const char *const extensions[] = {".bin", ".mtl", ".png", ".jpg", ".jpeg", ".webp"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < COUNT_OF(extensions); i++)
        if (strcasecmp(dot, extensions[i]) == 0)
            return true;
    return false;
}

/* Appends the name that ends at `end`, without its percent-encoding. */
static void note_mention(Buffer *mentions, const char *start, const char *end) {
    const char *name = end;
    while (name > start && end - name < MAX_NAME && (unsigned char)name[-1] >= ' ' &&
           !strchr("\"/\\<>", name[-1]))
        name--;
    for (; name < end; name++) {
        bool encoded = *name == '%' && end - name > 2 && isxdigit((unsigned char)name[1]) &&
                       isxdigit((unsigned char)name[2]);
        int byte = encoded ? (int)strtol((char[]){name[1], name[2], '\0'}, NULL, 16) : (unsigned char)*name;
        buffer_printf(mentions, "%c", byte ? tolower(byte) : ' ');
        name += encoded ? 2 : 0;
    }
    buffer_append_text(mentions, "\n");
}

static void note_mentions_in(Buffer *mentions, const char *text, size_t size) {
    for (const char *dot = text; (dot = memchr(dot, '.', (size_t)(text + size - dot))); dot++) {
        char extension[8] = ".";
        for (size_t i = 1;
             i + 1 < sizeof extension && dot + i < text + size && isalpha((unsigned char)dot[i]); i++)
            extension[i] = dot[i];
        if (extension[1] && is_sidecar_name(extension))
            note_mention(mentions, text, dot + strlen(extension));
    }
}

static void note_mentions(Bundle *bundle, const char *path) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return; /* sending it will say why */
    char *text = memory_resize(NULL, MAX_SEARCHED_BYTES, 1);
    size_t size = fread(text, 1, MAX_SEARCHED_BYTES, file);
    note_mentions_in(&bundle->mentions, text, size);
    if (size == MAX_SEARCHED_BYTES && fseek(file, -MAX_SEARCHED_BYTES, SEEK_END) == 0)
        note_mentions_in(&bundle->mentions, text, fread(text, 1, MAX_SEARCHED_BYTES, file));
    free(text);
    fclose(file);
}

/* As a whole line, or as its last words, which is how an OBJ or MTL file has it. */
static bool is_mentioned(Bundle *bundle, const char *name) {
    const char *line_end = arena_printf(&bundle->arena, "%s\n", name);
    for (const char *at = bundle->mentions.bytes; (at = strcasestr(at, line_end)); at++)
        if (at == bundle->mentions.bytes || isspace((unsigned char)at[-1]))
            return true;
    return false;
}

typedef enum Wanted {
    WANT_ALL,
    WANT_MATERIALS,
    WANT_THE_REST
} Wanted;

/* Links are not followed, and hidden files and folders are passed over. */
static void collect(Bundle *bundle, Wanted wanted) {
    FTS *walk =
        fts_open((char *[]){(char *)bundle->folder, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL);
    for (FTSENT *entry = NULL; walk && (entry = fts_read(walk));) {
        bool hidden = entry->fts_level > 0 && *entry->fts_name == '.';
        if (entry->fts_info == FTS_D && (hidden || entry->fts_level >= MAX_DEPTH))
            fts_set(walk, entry, FTS_SKIP);
        if (entry->fts_info != FTS_F || hidden)
            continue;
        const char *dot = strrchr(entry->fts_name, '.');
        bool is_material = dot && strcasecmp(dot, ".mtl") == 0;
        if (wanted != WANT_ALL &&
            (is_material != (wanted == WANT_MATERIALS) || !is_sidecar_name(entry->fts_name) ||
             !is_mentioned(bundle, entry->fts_name)))
            continue;
        ARRAY_PUSH(bundle->files, arena_printf(&bundle->arena, "%s", entry->fts_path));
        if (wanted == WANT_MATERIALS)
            note_mentions(bundle, entry->fts_path);
    }
    if (walk)
        fts_close(walk);
}

static bool add_files(zip_t *archive, const Bundle *bundle) {
    for (size_t i = 0; i < bundle->files.count; i++) {
        const char *name = bundle->files.items[i] + strlen(bundle->folder);
        zip_source_t *source = zip_source_file(archive, bundle->files.items[i], 0, -1);
        zip_int64_t index =
            source ? zip_file_add(archive, name + strspn(name, "/"), source, ZIP_FL_ENC_GUESS) : -1;
        if (index < 0) {
            zip_source_free(source);
            return false;
        }
        zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    }
    return true;
}

static bool write_zip(const Bundle *bundle, Buffer *zip, Error *error) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = memory ? zip_open_from_source(memory, ZIP_TRUNCATE, NULL) : NULL;
    if (archive)
        zip_source_keep(memory);
    bool ok = archive && add_files(archive, bundle) && zip_close(archive) == 0;
    if (!ok) {
        error_set(error, ERROR_IO, "cannot pack the model in %s for the server: %s", bundle->folder,
                  archive ? zip_strerror(archive) : "out of memory");
        zip_discard(archive);
    } else if (zip_source_open(memory) == 0) {
        char chunk[1 << 16];
        for (zip_int64_t got = 0; (got = zip_source_read(memory, chunk, sizeof chunk)) > 0;)
            buffer_append(zip, chunk, (size_t)got);
        zip_source_close(memory);
    }
    zip_source_free(memory);
    return ok;
}

bool bundle_model(const char *path, Buffer *zip, Error *error) {
    Bundle bundle = {.folder = path};
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        collect(&bundle, WANT_ALL);
    } else {
        bundle.folder = dirname(arena_printf(&bundle.arena, "%s", path));
        note_mentions(&bundle, path);
        for (Wanted wanted = WANT_MATERIALS; wanted <= WANT_THE_REST && bundle.mentions.size > 0; wanted++)
            collect(&bundle, wanted);
        if (bundle.files.count > 0)
            ARRAY_PUSH(bundle.files, arena_printf(&bundle.arena, "%s/%s", bundle.folder,
                                                  basename(arena_printf(&bundle.arena, "%s", path))));
    }
    bool ok = bundle.files.count == 0 || write_zip(&bundle, zip, error);
    free(bundle.files.items);
    buffer_free(&bundle.mentions);
    arena_free(&bundle.arena);
    return ok;
}
