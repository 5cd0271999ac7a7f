#include "sample_library/sfz/sfz_includers.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/listing.h"
#include "io/path.h"
#include "sample_library/sfz/sfz_text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LISTED_LIMIT = 12
};

typedef struct {
    struct stat files[SFZ_HINT_LIMIT];
    bool is_included[SFZ_HINT_LIMIT];
    size_t count;
    const char *main_path;
    char last_path[PATH_MAX];
    bool has_region;
} IncludeSearch;

static bool note_item(void *context, const SfzItem *item, Error *error) {
    IncludeSearch *const search = context;
    (void)error;
    search->has_region |= strcmp(item->name, "region") == 0;
    if (strcmp(item->path, search->main_path) == 0 || strcmp(item->path, search->last_path) == 0) {
        return true;
    }
    (void)c_snprintf(search->last_path, sizeof search->last_path, "%s", item->path);
    struct stat status;
    const bool exists = stat(item->path, &status) == 0;
    for (size_t i = 0; exists && i < search->count; i++) {
        search->is_included[i] |=
            search->files[i].st_ino == status.st_ino && search->files[i].st_dev == status.st_dev;
    }
    return true;
}

/* Marks the files that this one includes. Returns whether it can be read and has regions. */
static bool scan_file(IncludeSearch *search, const char *path) {
    Error ignored;
    search->main_path = path;
    search->has_region = false;
    const bool read = path_is_file(path) && sfz_text_read(path, NULL, note_item, search, &ignored);
    search->main_path = NULL;
    return read && search->has_region;
}

void sfz_list_instruments(char *const *paths, size_t count, const Log *log) {
    IncludeSearch search = {.count = count};
    for (size_t i = 0; i < count; i++) {
        (void)stat(paths[i], &search.files[i]); /* if it fails, so does the reading */
    }
    bool plays[SFZ_HINT_LIMIT];
    for (size_t i = 0; i < count; i++) {
        plays[i] = scan_file(&search, paths[i]);
    }
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        if (plays[i] && !search.is_included[i] && listed++ < LISTED_LIMIT) {
            log_notice(log, "reading the folder by its file names; give '%s' to follow that SFZ",
                       paths[i]);
        }
    }
    if (listed > LISTED_LIMIT) {
        log_notice(log, "the folder has at least %zu more SFZ instruments", listed - LISTED_LIMIT);
    }
}

static bool is_sfz(const char *name) {
    return c_strcasecmp(path_extension(name), ".sfz") == 0;
}

static bool blame_in(const char *folder, const char *path, IncludeSearch *search, Error *error) {
    Listing listing;
    Error ignored;
    if (!listing_read(folder, is_sfz, &listing, &ignored)) {
        return false;
    }
    bool found = false;
    for (size_t i = 0; !found && i < listing.count && i < SFZ_HINT_LIMIT; i++) {
        char other[PATH_MAX + NAME_MAX + 1];
        (void)c_snprintf(other, sizeof other, "%s/%s", folder, listing_name(&listing, i));
        search->is_included[0] = false;
        if (scan_file(search, other) && search->is_included[0]) {
            char plain[PATH_MAX];
            found = true;
            error_set(error, "%s: this is a part of %s; give that file", path,
                      realpath(other, plain) != NULL ? plain : other);
        }
    }
    listing_clear(&listing);
    return found;
}

bool sfz_blame_includer(const char *path, Error *error) {
    static const char *const FOLDERS[] = {".", "..", "../.."};
    IncludeSearch search = {.count = 1};
    if (stat(path, &search.files[0]) != 0) {
        return false;
    }
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(FOLDERS) && !found; i++) {
        Error ignored;
        char *const folder = path_beside(path, FOLDERS[i], &ignored);
        found = folder != NULL && blame_in(folder, path, &search, error);
        free(folder);
    }
    return found;
}
