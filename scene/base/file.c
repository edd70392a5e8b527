#include "scene/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scene/base/memory.h"

bool file_read(const char *path, Buffer *contents, Error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return error_set_errno(error, "open", path);
    char chunk[1 << 16];
    ssize_t got = 0;
    do {
        got = read(descriptor, chunk, sizeof chunk);
        if (got >= 0)
            buffer_append(contents, chunk, (size_t)got);
    } while (got > 0 || (got < 0 && errno == EINTR));
    bool ok = got == 0 || error_set_errno(error, "read", path);
    close(descriptor);
    return ok;
}

bool file_write_all(int descriptor, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t put = write(descriptor, (const char *)bytes + done, size - done);
        if (put < 0 && errno != EINTR)
            return false;
        done += (size_t)MAX(put, 0);
    }
    return true;
}

bool file_write(const char *path, const void *bytes, size_t size, Error *error) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return error_set_errno(error, "create", path);
    bool ok = file_write_all(descriptor, bytes, size) || error_set_errno(error, "write", path);
    if (close(descriptor) != 0 && ok)
        return error_set_errno(error, "write", path);
    return ok;
}

bool folder_create(const char *path, Error *error) {
    char *partial = memory_copy_text(path);
    for (char *slash = strchr(partial, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(partial, 0777); /* a failure here shows in the last step */
        *slash = '/';
    }
    free(partial);
    return mkdir(path, 0777) == 0 || errno == EEXIST || error_set_errno(error, "create the folder", path);
}

char *folder_create_temporary(Error *error) {
    const char *parent = getenv("TMPDIR");
    Buffer path = {0};
    buffer_printf(&path, "%s/partshot-XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(path.bytes)) {
        error_set_errno(error, "create the folder", path.bytes);
        buffer_free(&path);
    }
    return path.bytes;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path) == 0 || errno == ENOENT ? 0 : -1;
}

bool folder_remove(const char *path) {
    return nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT;
}
