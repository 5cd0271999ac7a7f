#include "sample_library/locate.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "io/path.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum {
    FOLDED_SIZE = 2 * NAME_MAX
};

/* Folds to lower case, and splits Latin-1 letters into base and accent (NFD), as macOS does. */
static void fold(const char *name, char folded[static FOLDED_SIZE]) {
    /* For U+00E0 to U+00FF: the base letter, and the combining accent's offset from U+0300. */
    static const char LETTERS[] = "aaaaaa ceeeeiiii nooooo  uuuuy y";
    static const uint8_t ACCENTS[] = {0, 1, 2, 3, 8, 10, 0, 39, 0, 1, 2, 8, 0, 1, 2, 8,
                                      0, 3, 0, 1, 2, 3,  8, 0,  0, 0, 1, 2, 8, 1, 0, 8};
    size_t used = 0;
    while (*name != '\0' && used + 4 < FOLDED_SIZE) {
        uint32_t code = 0;
        const size_t length = utf8_decode(name, &code);
        if (length == 2 && code >= 0xC0 && code <= 0xFF && code != 0xDF &&
            LETTERS[code % 32] != ' ') {
            folded[used++] = LETTERS[code % 32];
            used += utf8_encode(0x300U + ACCENTS[code % 32], folded + used);
            name += length;
        } else {
            folded[used++] = (char)c_tolower((unsigned char)*name++);
        }
    }
    folded[used] = '\0';
}

static uint32_t digest_of(const char *folded) {
    return (uint32_t)crc32_z(0, (const Bytef *)folded, strlen(folded));
}

static void forget(CachedFolder *folder) {
    listing_clear(&folder->listing);
    free(folder->digests);
    free(folder->path);
    *folder = (CachedFolder){0};
}

/* A folder that cannot be read counts as empty. NULL means that memory ran out. */
static const CachedFolder *list_folder(Locator *locator, const char *path, Error *error) {
    size_t depth = 0;
    for (const char *at = path; *at != '\0'; at++) {
        depth += *at == '/';
    }
    CachedFolder *const folder = &locator->folders[depth % LOCATOR_DEPTH_COUNT];
    if (folder->path != NULL && strcmp(folder->path, path) == 0) {
        return folder;
    }
    Listing listing;
    if (!listing_read(path, NULL, &listing, error) && memory_ran_out(error)) {
        return NULL;
    }
    forget(folder);
    *folder = (CachedFolder){memory_copy_text(path, error), listing,
                             memory_new(listing.count, sizeof *folder->digests, error)};
    if (folder->path == NULL || folder->digests == NULL) {
        forget(folder);
        return NULL;
    }
    for (size_t i = 0; i < listing.count; i++) {
        char folded[FOLDED_SIZE];
        fold(listing_name(&listing, i), folded);
        folder->digests[i] = digest_of(folded);
    }
    return folder;
}

/* The match that sorts first, or else the name itself. */
static const char *find_match(const CachedFolder *folder, const char *name) {
    char wanted[FOLDED_SIZE];
    fold(name, wanted);
    const uint32_t digest = digest_of(wanted);
    for (size_t i = 0; i < folder->listing.count; i++) {
        if (folder->digests[i] != digest) {
            continue;
        }
        char folded[FOLDED_SIZE];
        fold(listing_name(&folder->listing, i), folded);
        if (strcmp(folded, wanted) == 0) {
            return listing_name(&folder->listing, i);
        }
    }
    return name;
}

/* Appends a name to a folder that is empty or ends with a slash. The name must fit. */
static bool append(Locator *locator, char path[static PATH_MAX], const char *name, size_t length,
                   Error *error) {
    const size_t used = strlen(path);
    char written[NAME_MAX + 1];
    (void)c_snprintf(written, sizeof written, "%.*s", (int)length, name);
    memcpy(path + used, written, length + 1);
    const char *match = written;
    if (length > 0 && access(path, F_OK) != 0) {
        path[used] = '\0';
        const CachedFolder *const folder = list_folder(locator, used > 0 ? path : ".", error);
        if (folder == NULL) {
            return false;
        }
        match = find_match(folder, written);
    }
    (void)c_snprintf(path + used, PATH_MAX - used, "%s%s", match, name[length] != '\0' ? "/" : "");
    return true;
}

char *locator_find(Locator *locator, const char *anchor, const char *relative, Error *error) {
    char path[PATH_MAX];
    (void)c_snprintf(path, sizeof path, "%.*s",
                     relative[0] == '/' ? 0 : (int)(path_name(anchor) - anchor), anchor);
    for (const char *name = relative; *name != '\0';) {
        const size_t length = strcspn(name, "/\\");
        if (length > NAME_MAX || strlen(path) + NAME_MAX + 2 > PATH_MAX) {
            error_set(error, "the path '%.80s...' is too long", relative);
            return NULL;
        }
        if (!append(locator, path, name, length, error)) {
            return NULL;
        }
        name += length + (name[length] != '\0');
    }
    return memory_copy_text(path, error);
}

void locator_clear(Locator *locator) {
    for (size_t i = 0; i < LOCATOR_DEPTH_COUNT; i++) {
        forget(&locator->folders[i]);
    }
}

char *locate_beside(const char *anchor, const char *relative, Error *error) {
    Locator locator = {0};
    char *const path = locator_find(&locator, anchor, relative, error);
    locator_clear(&locator);
    return path;
}
