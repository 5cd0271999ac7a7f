#include "sample_library/folder.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/listing.h"
#include "io/path.h"
#include "sample_library/sfz/sfz_includers.h"
#include "sample_library/soundfont/font_file.h"
#include "sample_library/words.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    FOLDER_LIMIT = 10000,
    LISTED_PRESET_LIMIT = 12,
};

/* The formats that libsndfile reads, then some that it does not, which are listed so that such
 * files get a warning. */
static const char SOUND_EXTENSIONS[] =
    "wav wave bwf w64 rf64 aif aiff aifc caf flac ogg oga opus mp3 mp2 mp1 au snd voc paf sf ircam "
    "nist sph svx 8svx iff htk sds avr sd2 xi wve pvf mpc m4a aac wma wv ape";

typedef struct {
    char *path; /* NULL for one that is not to be read */
    dev_t device;
    ino_t inode;
} Folder;

typedef struct {
    Library *library;
    const Selection *selection;
    const Log *log;
    Folder *folders; /* each once, however many links lead there */
    size_t folder_count;
    char *sfz_paths[SFZ_HINT_LIMIT];
    size_t sfz_count;
    size_t preset_file_count; /* SoundFonts and DecentSampler presets */
} FolderWalk;

bool folder_is_hidden(const char *name) {
    return name[0] == '.' || strcmp(name, "__MACOSX") == 0;
}

bool folder_is_sound(const char *path) {
    const char *const extension = path_extension(path);
    return *extension != '\0' && words_listed(SOUND_EXTENSIONS, extension + 1);
}

static bool is_known(const FolderWalk *walk, const struct stat *status) {
    for (size_t i = 0; i < walk->folder_count; i++) {
        if (walk->folders[i].inode == status->st_ino && walk->folders[i].device == status->st_dev) {
            return true;
        }
    }
    return false;
}

static bool add_folder(FolderWalk *walk, const char *path, const struct stat *status,
                       Error *error) {
    if (walk->folder_count == FOLDER_LIMIT) {
        return error_set(error, "more than the limit of %d folders; name one instrument's folder",
                         FOLDER_LIMIT);
    }
    Folder *const folder = &walk->folders[walk->folder_count++];
    *folder = (Folder){path != NULL ? memory_copy_text(path, error) : NULL, status->st_dev,
                       status->st_ino};
    return path == NULL || folder->path != NULL;
}

/* The folders above count as known, so that a link back up does not bring in the whole disk. */
static bool add_root(FolderWalk *walk, Error *error) {
    char path[PATH_MAX];
    size_t length = (size_t)c_snprintf(path, sizeof path, "%s", walk->library->path);
    struct stat status;
    while (length + sizeof "/.." < sizeof path && stat(path, &status) == 0 &&
           !is_known(walk, &status)) {
        if (!add_folder(walk, walk->folder_count == 0 ? path : NULL, &status, error)) {
            return false;
        }
        length += (size_t)c_snprintf(path + length, sizeof path - length, "/..");
    }
    return true;
}

static void mention_preset_file(FolderWalk *walk, const char *path) {
    const bool is_font = font_has_extension(path);
    if ((is_font || c_strcasecmp(path_extension(path), ".dspreset") == 0) &&
        walk->preset_file_count++ < LISTED_PRESET_LIMIT) {
        log_notice(walk->log, "reading the folder by its file names; give '%s' to follow that %s",
                   path, is_font ? "SoundFont" : "DecentSampler preset");
    }
}

static bool add_item(FolderWalk *walk, const char *path, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        return is_known(walk, &status) || add_folder(walk, path, &status, error);
    }
    mention_preset_file(walk, path);
    const char *const extension = path_extension(path);
    if (walk->sfz_count < SFZ_HINT_LIMIT && c_strcasecmp(extension, ".sfz") == 0) {
        walk->sfz_paths[walk->sfz_count] = memory_copy_text(path, error);
        return walk->sfz_paths[walk->sfz_count++] != NULL;
    }
    if (!folder_is_sound(path) ||
        !selection_admits(walk->selection, library_relative_path(walk->library, path))) {
        return true;
    }
    LibraryEntry *const entry = library_add(walk->library, error);
    if (entry == NULL) {
        return false;
    }
    entry->dynamic = NAN;
    entry->path = memory_copy_text(path, error);
    return entry->path != NULL;
}

static bool is_visible(const char *name) {
    return !folder_is_hidden(name);
}

static bool read_folder(FolderWalk *walk, const char *folder, Error *error) {
    Listing listing;
    bool read = listing_read(folder, is_visible, &listing, error);
    if (!read && folder != walk->folders[0].path && !memory_ran_out(error)) {
        log_warning(walk->log, "skipped %s: %s", folder, error->message);
        return true;
    }
    const char *const slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (size_t i = 0; read && i < listing.count; i++) {
        char path[PATH_MAX + NAME_MAX + 1];
        (void)c_snprintf(path, sizeof path, "%s%s%s", folder, slash, listing_name(&listing, i));
        read = add_item(walk, path, error);
    }
    listing_clear(&listing);
    return read;
}

static int compare_entries(const void *a, const void *b) {
    return strcmp(((const LibraryEntry *)a)->path, ((const LibraryEntry *)b)->path);
}

bool folder_read(Library *library, const Selection *selection, const Log *log, Error *error) {
    library->kind = LIBRARY_FOLDER;
    FolderWalk walk = {library, selection, log,
                       .folders = memory_new(FOLDER_LIMIT, sizeof(Folder), error)};
    if (walk.folders == NULL) {
        return false;
    }
    bool read = add_root(&walk, error);
    for (size_t i = 0; i < walk.folder_count; i++) {
        read = read &&
               (walk.folders[i].path == NULL || read_folder(&walk, walk.folders[i].path, error));
    }
    for (size_t i = 0; i < walk.folder_count; i++) {
        free(walk.folders[i].path);
    }
    free(walk.folders);
    if (walk.preset_file_count > LISTED_PRESET_LIMIT) {
        log_notice(log, "the folder has %zu more SoundFonts or DecentSampler presets",
                   walk.preset_file_count - LISTED_PRESET_LIMIT);
    }
    if (read) {
        sfz_list_instruments(walk.sfz_paths, walk.sfz_count, log);
    }
    for (size_t i = 0; i < walk.sfz_count; i++) {
        free(walk.sfz_paths[i]);
    }
    if (!read) {
        return error_prefix(error, "%s", library->path);
    }
    qsort(library->entries, library->entry_count, sizeof(LibraryEntry), compare_entries);
    return true;
}
