#include "glooo/base/lookup.h"

#include "glooo/base/path.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *home_variable;
    const char *home_default; /* under $HOME */
    const char *list_variable;
    const char *list_default;
    const char *xdg_folder;
    const char *prefix_folder;
    const char *checkout_folder;
} Places;

static const Places PLACES[] = {
    [LOOKUP_MODEL] = {"XDG_DATA_HOME", ".local/share/glooo/models", "XDG_DATA_DIRS",
                      "/usr/local/share:/usr/share", "glooo/models", "share/glooo/models",
                      "models"},
    [LOOKUP_CONFIG] = {"XDG_CONFIG_HOME", ".config/glooo", "XDG_CONFIG_DIRS", "/etc/xdg", "glooo",
                       "share/glooo/config", "config"},
};

static bool found_in(const char *root, size_t root_length, const char *folder, const char *name,
                     char *path) {
    const int length = snprintf(path, PATH_MAX, "%.*s/%s/%s", (int)root_length, root, folder, name);
    return length < PATH_MAX && path_is_file(path);
}

/* The XDG specification has relative paths ignored. */
static bool found_at_home(const Places *places, const char *name, char *path) {
    const char *root = getenv(places->home_variable);
    if (root != NULL && root[0] == '/') {
        return found_in(root, strlen(root), places->xdg_folder, name, path);
    }
    root = getenv("HOME");
    return root != NULL && found_in(root, strlen(root), places->home_default, name, path);
}

static bool found_in_list(const Places *places, const char *name, char *path) {
    const char *list = getenv(places->list_variable);
    if (list == NULL || list[0] == '\0') {
        list = places->list_default;
    }
    while (*list != '\0') {
        const size_t length = strcspn(list, ":");
        if (list[0] == '/' && found_in(list, length, places->xdg_folder, name, path)) {
            return true;
        }
        list += length + (list[length] == ':');
    }
    return false;
}

static size_t parent_length(const char *path, size_t length) {
    const char *const slash = memrchr(path, '/', length);
    return slash != NULL ? (size_t)(slash - path) : 0;
}

static bool found_near_program(const Places *places, const char *name, char *path) {
    char program[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", program, sizeof program);
    if (length <= 0) {
        return false;
    }
    size_t root = parent_length(program, parent_length(program, (size_t)length));
    if (found_in(program, root, places->prefix_folder, name, path)) {
        return true;
    }
    /* The checkout is known by this very file, so no stranger's models/ is taken for ours. */
    for (; root > 0; root = parent_length(program, root)) {
        if (found_in(program, root, "src/base", "lookup.c", path)) {
            return found_in(program, root, places->checkout_folder, name, path);
        }
    }
    return false;
}

bool lookup_file(LookupKind kind, const char *name, char path[static PATH_MAX]) {
    const Places *const places = &PLACES[kind];
    return found_at_home(places, name, path) || found_in_list(places, name, path) ||
           found_near_program(places, name, path);
}
