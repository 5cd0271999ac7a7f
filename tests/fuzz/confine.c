/* Keeps the paths that an input names inside the working folder. Every such path is resolved by
 * one of three functions, and the linker's --wrap sends their calls here. */
#include "target.h"

#include <string.h>

typedef char *Resolver(const char *anchor, const char *relative, Error *error);
typedef char *Finder(void *locator, const char *anchor, const char *relative, Error *error);
typedef uint8_t *FileReader(const char *path, size_t limit_mib, size_t *size, Error *error);

Resolver real_path_beside __asm__("__real_path_beside");
Resolver confined_path_beside __asm__("__wrap_path_beside");
Resolver real_locate_beside __asm__("__real_locate_beside");
Resolver confined_locate_beside __asm__("__wrap_locate_beside");
Finder real_locator_find __asm__("__real_locator_find");
Finder confined_locator_find __asm__("__wrap_locator_find");
FileReader real_file_read __asm__("__real_file_read");
FileReader watched_file_read __asm__("__wrap_file_read");

static bool stays_inside(const char *path, Error *error) {
    return (path[0] != '/' && path[0] != '\\' && strstr(path, "..") == NULL) ||
           error_set(error, "the path leaves the scratch folder");
}

char *confined_path_beside(const char *anchor, const char *relative, Error *error) {
    return stays_inside(relative, error) ? real_path_beside(anchor, relative, error) : NULL;
}

char *confined_locate_beside(const char *anchor, const char *relative, Error *error) {
    return stays_inside(relative, error) ? real_locate_beside(anchor, relative, error) : NULL;
}

char *confined_locator_find(void *locator, const char *anchor, const char *relative, Error *error) {
    return stays_inside(relative, error) ? real_locator_find(locator, anchor, relative, error)
                                         : NULL;
}

/* Stops a parser that has found another way out. */
uint8_t *watched_file_read(const char *path, size_t limit_mib, size_t *size, Error *error) {
    require(stays_inside(path, error));
    return real_file_read(path, limit_mib, size, error);
}
