#include "glooo/library/open.h"

#include "articulations.h"
#include "folder.h"
#include "glooo/base/path.h"
#include "glooo/library/table.h"
#include "sfz.h"

#include <string.h>
#include <sys/stat.h>

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static Library *read_any(const char *path, const Selection *selection, const Log *log,
                         Error *error) {
    const bool is_sfz = !is_folder(path) && strcasecmp(path_extension(path), ".sfz") == 0;
    if (!is_sfz && !is_folder(path)) {
        return table_read(path, error);
    }
    Library *const library = library_new(path, error);
    const bool read = library != NULL && (is_sfz ? sfz_read(library, selection, log, error)
                                                 : folder_read(library, selection, log, error) &&
                                                       articulations_choose(library, log, error));
    if (!read) {
        library_free(library);
        return NULL;
    }
    return library;
}

static void keep_selected(Library *library, const Selection *selection) {
    size_t kept = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        const LibraryEntry entry = library->entries[i];
        if (selection_admits(selection, library_relative_path(library, entry.path))) {
            library->entries[i] = library->entries[kept];
            library->entries[kept++] = entry;
        }
    }
    while (library->entry_count > kept) {
        library_drop_last(library);
    }
}

Library *library_open(const char *path, const Selection *selection, const Log *log, Error *error) {
    Library *const library = read_any(path, selection, log, error);
    if (library == NULL) {
        return NULL;
    }
    keep_selected(library, selection);
    if (library->entry_count > 0) {
        return library;
    }
    library_free(library);
    error_set(error, "%s: %s", path,
              selection->includes.count + selection->excludes.count > 0
                  ? "--include and --exclude leave no sound; a glob looks like '*_sus_*'"
                  : "no sound files in this folder or below it");
    return NULL;
}
