#include "scene/builder/writer.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "scene/base/file.h"
#include "scene/base/hash_table.h"
#include "scene/base/memory.h"

static void note_outcome(Writer *writer, bool succeeded) {
    if (!succeeded && writer->error.code == ERROR_NONE)
        error_set_errno(&writer->error, "write", writer->path);
}

bool writer_open(Writer *writer, const char *path, Error *error) {
    *writer = (Writer){.header = {.version = PACK_VERSION, .file_size = PACK_HEADER_SIZE}, .path = path};
    memcpy(writer->header.magic, PACK_MAGIC, sizeof writer->header.magic);
    unlink(path); /* a scene that maps an earlier file of this name keeps it */
    writer->descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (writer->descriptor < 0)
        return error_set_errno(error, "create", path);
    writer->block = memory_resize(NULL, PACK_BLOCK_SIZE, 1);
    note_outcome(writer, lseek(writer->descriptor, PACK_HEADER_SIZE, SEEK_SET) >= 0);
    return true;
}

static void flush_block(Writer *writer) {
    Hash hash = hash_of(writer->block, writer->block_used);
    HASH_ADD(&writer->body, hash);
    if (writer->error.code == ERROR_NONE)
        note_outcome(writer, file_write_all(writer->descriptor, writer->block, writer->block_used));
    writer->block_used = 0;
}

static void write_bytes(Writer *writer, const uint8_t *bytes, size_t size) {
    writer->header.file_size += size;
    for (size_t done = 0; done < size;) {
        size_t step = MIN(size - done, PACK_BLOCK_SIZE - writer->block_used);
        memcpy(writer->block + writer->block_used, bytes + done, step);
        writer->block_used += step;
        done += step;
        if (writer->block_used == PACK_BLOCK_SIZE)
            flush_block(writer);
    }
}

void writer_begin(Writer *writer, PackSection section) {
    static const uint8_t zeros[PACK_ALIGNMENT];
    write_bytes(writer, zeros, -writer->header.file_size % PACK_ALIGNMENT);
    writer->section = section;
    writer->header.sections[section].offset = writer->header.file_size;
}

uint64_t writer_append(Writer *writer, const void *bytes, size_t size) {
    uint64_t offset = writer->header.sections[writer->section].size;
    write_bytes(writer, bytes, size);
    writer->header.sections[writer->section].size += size;
    return offset;
}

void writer_put(Writer *writer, PackSection section, const void *elements, size_t count, size_t size) {
    writer_begin(writer, section);
    writer_append(writer, elements, count * size);
}

bool writer_ok(const Writer *writer, Error *error) {
    if (writer->error.code != ERROR_NONE)
        *error = writer->error;
    return writer->error.code == ERROR_NONE;
}

bool writer_finish(Writer *writer, Error *error) {
    if (writer->block_used > 0)
        flush_block(writer);
    free(writer->block);
    PackHeaderPage page = {.bytes = {0}};
    page.header = writer->header;
    if (hash_equal(page.header.revision, (Hash){0}))
        page.header.revision = pack_checksum(&page, writer->body);
    page.header.checksum = pack_checksum(&page, writer->body);
    note_outcome(writer, lseek(writer->descriptor, 0, SEEK_SET) == 0 &&
                             file_write_all(writer->descriptor, &page, sizeof page));
    note_outcome(writer, close(writer->descriptor) == 0);
    if (writer_ok(writer, error))
        return true;
    unlink(writer->path);
    return false;
}

void writer_abandon(Writer *writer) {
    free(writer->block);
    close(writer->descriptor);
    unlink(writer->path);
}

Extent extent_around(Box box, Vec3 origin) {
    Extent extent;
    for (int i = 0; i < 3; i++) {
        double low = box.min.at[i] - origin.at[i];
        double high = box.max.at[i] - origin.at[i];
        extent.center[i] = (float)((low + high) / 2);
        double half = MAX(high - extent.center[i], extent.center[i] - low);
        extent.half[i] = (float)half;
        if (extent.half[i] < half)
            extent.half[i] = nextafterf(extent.half[i], INFINITY);
    }
    return extent;
}
