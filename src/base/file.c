#include "glooo/base/file.h"

#include "glooo/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool refuse_size(size_t limit_mib, Error *error) {
    return error_set(error, "larger than the limit of %zu MiB for this kind of file", limit_mib);
}

static bool read_all(int descriptor, size_t limit_mib, uint8_t **bytes, size_t *size,
                     Error *error) {
    const size_t limit = limit_mib * MEBIBYTE;
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return error_set(error, "cannot read: %s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return error_set(error, "is a folder, not a file");
    }
    if ((uint64_t)status.st_size > limit) {
        return refuse_size(limit_mib, error);
    }
    /* A pipe has no size. Untouched pages cost nothing, so it gets room for the limit. */
    const size_t room = (status.st_size > 0 ? (size_t)status.st_size : limit) + 1;
    *bytes = status.st_size > 0 ? memory_new_bulk(room + 1, error) : memory_new(room + 1, 1, error);
    if (*bytes == NULL) {
        return false;
    }
    while (*size < room) {
        const ssize_t count = read(descriptor, *bytes + *size, room - *size);
        if (count == 0) {
            return true;
        }
        if (count < 0 && errno != EINTR) {
            return error_set(error, "cannot read: %s", strerror(errno));
        }
        *size += count > 0 ? (size_t)count : 0;
    }
    return *size > limit ? refuse_size(limit_mib, error)
                         : error_set(error, "it grew while it was read; try again");
}

uint8_t *file_read(const char *path, size_t limit_mib, size_t *size, Error *error) {
    *size = 0;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        error_set(error, "%s: cannot open: %s", path, strerror(errno));
        return NULL;
    }
    uint8_t *bytes = NULL;
    if (!read_all(descriptor, limit_mib, &bytes, size, error)) {
        error_prefix(error, "%s", path);
        free(bytes);
        bytes = NULL;
    }
    (void)close(descriptor);
    return bytes;
}
