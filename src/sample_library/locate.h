/* Paths that were written on systems where letter case does not matter. */
#ifndef GLOOO_SAMPLE_LIBRARY_LOCATE_H
#define GLOOO_SAMPLE_LIBRARY_LOCATE_H

#include "io/listing.h"

#include <stdint.h>

enum {
    LOCATOR_DEPTH_COUNT = 8
};

typedef struct {
    char *path;
    Listing listing;
    uint32_t *digests; /* of its names, with case and accents folded */
} CachedFolder;

/* Caches the last folder listed at each depth, so that a large folder is not read again for each of
 * its files. It starts zeroed. */
typedef struct {
    CachedFolder folders[LOCATOR_DEPTH_COUNT];
} Locator;

/* As path_beside, but backslashes are slashes, and each name that is not there as written is
 * replaced by one that differs only in letter case or in how its accents are stored, if there is
 * one. */
MUST_CHECK char *locator_find(Locator *locator, const char *anchor, const char *relative,
                              Error *error);

void locator_clear(Locator *locator);

/* The same for a single path. */
MUST_CHECK char *locate_beside(const char *anchor, const char *relative, Error *error);

#endif
