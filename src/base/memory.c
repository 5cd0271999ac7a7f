#include "glooo/base/memory.h"

#include <stdlib.h>
#include <string.h>

void *memory_new(size_t count, size_t item_size, Error *error) {
    void *const items = calloc(count > 0 ? count : 1, item_size);
    if (items == NULL) {
        error_set(error, "out of memory");
    }
    return items;
}

char *memory_copy_text(const char *text, Error *error) {
    const size_t size = strlen(text) + 1;
    char *const copy = memory_new(size, 1, error);
    return copy != NULL ? memcpy(copy, text, size) : NULL;
}
