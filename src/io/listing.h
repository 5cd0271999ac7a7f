/* The names in a folder, in the order of their bytes, which is the same in every locale. */
#ifndef GLOOO_IO_LISTING_H
#define GLOOO_IO_LISTING_H

#include "base/error.h"

#include <dirent.h>

typedef struct {
    struct dirent **entries;
    size_t count;
} Listing;

typedef bool NameFilter(const char *name);

/* Lists the names that `keeps` takes, or all for NULL. A failure leaves the listing empty, and its
 * error names no path. */
MUST_CHECK bool listing_read(const char *folder, NameFilter *keeps, Listing *listing, Error *error);

static inline const char *listing_name(const Listing *listing, size_t index) {
    return listing->entries[index]->d_name;
}

void listing_clear(Listing *listing);

#endif
