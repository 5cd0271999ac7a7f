#include "io/listing.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

bool listing_read(const char *folder, NameFilter *keeps, Listing *listing, Error *error) {
    *listing = (Listing){0};
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, compare_names);
    if (count < 0) {
        return error_set_errno(error, "cannot read");
    }
    listing->entries = entries;
    for (int i = 0; i < count; i++) {
        if (keeps == NULL || keeps(entries[i]->d_name)) {
            entries[listing->count++] = entries[i];
        } else {
            free(entries[i]);
        }
    }
    return true;
}

void listing_clear(Listing *listing) {
    for (size_t i = 0; i < listing->count; i++) {
        free(listing->entries[i]);
    }
    free(listing->entries);
    *listing = (Listing){0};
}
