#include "scene/import/source/source.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/buffer.h"
#include "scene/base/hash_table.h"
#include "scene/import/source/path.h"

enum {
    CHUNK_SIZE = 1 << 16,
    LONGEST_REFERENCE = 4096
};

struct Source {
    ImportLimits limits;
    uint64_t unpacked;
    Arena arena;
    Volume volume;
    SourceEntries entries;
    HashTable by_path, by_folded_path; /* positions in `entries` */
    HashTable listed;                  /* the folders whose contents are among `entries` */
    HashTable read;                    /* from a path to its position in `contents` */
    ARRAY(Bytes) contents;
    ARRAY(Bytes) mappings;
    ARRAY(void *) adopted;
};

Source *source_create(const ImportLimits *limits) {
    Source *source = memory_zeroed(1, sizeof *source);
    source->limits = import_limits_resolve(*limits);
    source->volume.place = "in the upload; send the model with its files, as a zip or a multipart form";
    return source;
}

static void unmount(Source *source) {
    if (source->volume.destroy)
        source->volume.destroy(source->volume.state);
    ARRAY_FREE(source->entries);
    ARRAY_FREE(source->contents);
    hash_table_free(&source->by_path);
    hash_table_free(&source->by_folded_path);
    hash_table_free(&source->listed);
    hash_table_free(&source->read);
}

void source_destroy(Source *source) {
    unmount(source);
    for (size_t i = 0; i < source->mappings.count; i++)
        munmap((void *)source->mappings.items[i].data, source->mappings.items[i].size);
    for (size_t i = 0; i < source->adopted.count; i++)
        free(source->adopted.items[i]);
    ARRAY_FREE(source->mappings);
    ARRAY_FREE(source->adopted);
    arena_free(&source->arena);
    free(source);
}

Arena *source_arena(Source *source) {
    return &source->arena;
}

void source_adopt(Source *source, void *block) {
    ARRAY_PUSH(source->adopted, block);
}

bool source_charge(Source *source, uint64_t size, Error *error) {
    if (size > source->limits.unpacked_bytes - source->unpacked)
        return error_set(error, ERROR_LIMIT_EXCEEDED,
                         "the model unpacks to more than the limit of %" PRIu64
                         " bytes; raise it with --max-unpacked",
                         source->limits.unpacked_bytes);
    source->unpacked += size;
    return true;
}

static Hash hash_of_text(const char *text) {
    return hash_of(text, strlen(text));
}

static int compare_entries(const void *a, const void *b) {
    return strcmp(((const SourceEntry *)a)->path, ((const SourceEntry *)b)->path);
}

static void sort_entries(SourceEntries *entries) {
    if (entries->count > 1)
        qsort(entries->items, entries->count, sizeof *entries->items, compare_entries);
}

static void add_entries(Source *source, SourceEntries *entries) {
    sort_entries(entries);
    for (size_t i = 0; i < entries->count; i++) {
        const char *path = entries->items[i].path;
        hash_table_intern(&source->by_path, hash_of_text(path), source->entries.count);
        hash_table_intern(&source->by_folded_path, hash_of_text(path_fold(path, &source->arena)),
                          source->entries.count);
        ARRAY_PUSH(source->entries, entries->items[i]);
    }
    ARRAY_FREE(*entries);
}

void source_mount(Source *source, const Volume *volume, SourceEntries *entries) {
    unmount(source);
    source->volume = *volume;
    if (entries)
        add_entries(source, entries);
}

static void list_folder(Source *source, const char *folder) {
    size_t before = source->listed.count;
    if (!source->volume.list || hash_table_intern(&source->listed, hash_of_text(folder), before) != before)
        return;
    SourceEntries entries = {0};
    source->volume.list(source->volume.state, source, folder, &entries);
    add_entries(source, &entries);
}

/* The entry lasts until another folder is listed. */
static const SourceEntry *find_listed(Source *source, const char *path, Arena *scratch) {
    uint64_t position = 0;
    bool found = hash_table_find(&source->by_path, hash_of_text(path), &position) ||
                 hash_table_find(&source->by_folded_path, hash_of_text(path_fold(path, scratch)), &position);
    return found ? &source->entries.items[position] : NULL;
}

/* `path` may be NULL. */
static const SourceEntry *find(Source *source, const char *path, Arena *scratch) {
    if (!path)
        return NULL;
    list_folder(source, "");
    for (const char *slash = path; source->volume.list && (slash = strchr(slash, '/'));) {
        const char *name = arena_printf(scratch, "%.*s", (int)(++slash - path), path);
        const SourceEntry *folder = find_listed(source, name, scratch);
        if (!folder)
            return NULL;
        list_folder(source, folder->path);
    }
    return find_listed(source, path, scratch);
}

/* Exporters write the paths of the author's machine, and forms lose folders: tries ever shorter ends of the
 * reference beside `from`, and last the folder where textures are usually put. */
static const SourceEntry *find_moved(Source *source, const char *from, const char *reference,
                                     Arena *scratch) {
    const SourceEntry *entry = NULL;
    for (const char *end = reference; !entry && (end = strpbrk(end, "/\\"));)
        entry = find(source, path_resolve(from, ++end, scratch), scratch);
    const char *texture = arena_printf(scratch, "textures/%s", path_name(reference));
    return entry ? entry : find(source, path_resolve(from, texture, scratch), scratch);
}

bool source_read(Source *source, const char *from, const char *reference, SourceFile *file, Error *error) {
    if (strlen(reference) > LONGEST_REFERENCE)
        return error_set(error, ERROR_MISSING_FILE, "%.60s... is too long for a file's name", reference);
    Arena scratch = {0};
    const char *path = path_is_absolute(reference) ? NULL : path_resolve(from, reference, &scratch);
    bool outside = !path;
    const SourceEntry *entry = find(source, path, &scratch);
    entry = entry ? entry : find_moved(source, from, reference, &scratch);
    arena_free(&scratch);
    if (!entry && outside)
        return error_set(error, ERROR_MISSING_FILE,
                         "%.300s is outside the model's own folder or upload, where nothing is read; put the "
                         "file beside the model",
                         reference);
    if (!entry)
        return error_set(error, ERROR_MISSING_FILE, "%.300s is not %s", reference, source->volume.place);
    file->path = entry->path;
    return source_read_entry(source, entry, SIZE_MAX, &file->bytes, error);
}

bool source_read_entry(Source *source, const SourceEntry *entry, size_t wanted, Bytes *bytes, Error *error) {
    uint64_t position = 0;
    if (hash_table_find(&source->read, hash_of_text(entry->path), &position)) {
        *bytes = source->contents.items[position];
        return true;
    }
    if (!source->volume.read(source->volume.state, source, entry, wanted, bytes, error))
        return false;
    if (bytes->size < wanted) {
        hash_table_intern(&source->read, hash_of_text(entry->path), source->contents.count);
        ARRAY_PUSH(source->contents, *bytes);
    }
    return true;
}

SourceEntries source_list(Source *source, int depth) {
    SourceEntries files = {0};
    list_folder(source, "");
    for (size_t i = 0; i < source->entries.count; i++) { /* listing a folder adds to the entries */
        SourceEntry entry = source->entries.items[i];
        if (path_is_hidden(entry.path) || path_depth(entry.path) > depth)
            continue;
        if (*path_name(entry.path))
            ARRAY_PUSH(files, entry);
        else
            list_folder(source, entry.path);
    }
    sort_entries(&files);
    return files;
}

static bool check_file_size(const Source *source, uint64_t size, const char *name, Error *error) {
    return size <= source->limits.file_bytes ||
           error_set(error, ERROR_LIMIT_EXCEEDED,
                     "%s is larger than the limit of %" PRIu64 " bytes; raise it with --max-upload", name,
                     source->limits.file_bytes);
}

static bool read_stream(Source *source, int descriptor, const char *name, Bytes *bytes, Error *error) {
    Buffer contents = {0};
    char chunk[CHUNK_SIZE];
    ssize_t got = 0;
    do {
        got = read(descriptor, chunk, sizeof chunk);
        buffer_append(&contents, chunk, (size_t)MAX(got, 0));
    } while (contents.size <= source->limits.file_bytes && (got > 0 || (got < 0 && errno == EINTR)));
    source_adopt(source, contents.bytes);
    *bytes = (Bytes){(uint8_t *)contents.bytes, contents.size};
    return got < 0 ? error_set_errno(error, "read", name) : check_file_size(source, bytes->size, name, error);
}

bool source_read_descriptor(Source *source, int descriptor, const char *name, Bytes *bytes, Error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return error_set_errno(error, "read", name);
    size_t size = (size_t)status.st_size;
    if (!check_file_size(source, size, name, error))
        return false;
    void *mapped = size > CHUNK_SIZE ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0) : MAP_FAILED;
    if (mapped == MAP_FAILED)
        return read_stream(source, descriptor, name, bytes, error);
    *bytes = (Bytes){mapped, size};
    ARRAY_PUSH(source->mappings, *bytes);
    return true;
}
