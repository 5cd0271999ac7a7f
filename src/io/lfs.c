#include "io/lfs.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

bool lfs_is_pointer(const char *path) {
    static const char FIRST_LINE[] = "version https://git-lfs.github.com/spec/";
    /* Without O_NONBLOCK, a named pipe would hang. */
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return false;
    }
    char start[sizeof FIRST_LINE - 1];
    const bool is_pointer = pread(descriptor, start, sizeof start, 0) == (ssize_t)sizeof start &&
                            memcmp(start, FIRST_LINE, sizeof start) == 0;
    (void)close(descriptor);
    return is_pointer;
}

bool lfs_report_pointer(Error *error) {
    return error_set(error, "a Git LFS pointer, not the file itself; " LFS_ADVICE);
}
