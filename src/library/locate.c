#include "locate.h"

#include "glooo/base/path.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* `name` is the end of `path`. Of several matches the lowest is taken, whatever their order. */
static void match_case(const char *path, char *name) {
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    DIR *const listing = opendir(folder);
    if (listing == NULL) {
        return;
    }
    bool found = false;
    for (const struct dirent *item = readdir(listing); item != NULL; item = readdir(listing)) {
        if (strcasecmp(item->d_name, name) == 0 && (!found || strcmp(item->d_name, name) < 0)) {
            memcpy(name, item->d_name, strlen(name) + 1);
            found = true;
        }
    }
    (void)closedir(listing);
}

char *locate_beside(const char *anchor, const char *relative, Error *error) {
    char *const path = path_beside(anchor, relative, error);
    if (path == NULL) {
        return NULL;
    }
    for (char *name = path + strlen(path) - strlen(relative);; name++) {
        const size_t length = strcspn(name, "/\\");
        const bool is_last = name[length] == '\0';
        name[length] = '\0';
        if (length > 0 && access(path, F_OK) != 0) {
            match_case(path, name);
        }
        if (is_last) {
            return path;
        }
        name += length;
        *name = '/';
    }
}
