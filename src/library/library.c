#include "glooo/library/library.h"

#include "glooo/base/limits.h"
#include "glooo/base/memory.h"
#include "glooo/base/output.h"
#include "glooo/base/path.h"
#include "glooo/base/recording.h"
#include "glooo/library/labels.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

Library *library_new(const char *path, Error *error) {
    Library *const library = memory_new(1, sizeof *library, error);
    if (library == NULL) {
        return NULL;
    }
    library->path = memory_copy_text(path, error);
    library->entries = memory_new(SOUND_LIMIT, sizeof(LibraryEntry), error);
    if (library->path == NULL || library->entries == NULL) {
        free(library->entries);
        free(library->path);
        free(library);
        return NULL;
    }
    return library;
}

LibraryEntry *library_add(Library *library, Error *error) {
    if (library->entry_count == SOUND_LIMIT) {
        error_set(error, "more than the limit of %d sounds; split the library", SOUND_LIMIT);
        return NULL;
    }
    LibraryEntry *const entry = &library->entries[library->entry_count++];
    *entry = (LibraryEntry){.pitch = NAN, .dynamic = 1.0};
    return entry;
}

static bool is_ascii(const char *text) {
    while (*text != '\0' && isascii((unsigned char)*text)) {
        text++;
    }
    return *text == '\0';
}

static bool probe_entry(LibraryEntry *entry, Error *error) {
    /* Other code pages cannot be told from Windows-1252, and show as a file that is not there. */
    if (!is_ascii(path_name(entry->path)) && !path_is_file(entry->path)) {
        return error_set(error,
                         "%s: no such file; if the name looks garbled, save the table as UTF-8",
                         entry->path);
    }
    double duration_s = 0.0;
    if (!recording_probe(entry->path, &duration_s, error)) {
        return false;
    }
    char beside[PATH_MAX];
    if (entry->labels_path == NULL && labels_find_beside(entry->path, beside)) {
        entry->labels_path = memory_copy_text(beside, error);
        if (entry->labels_path == NULL) {
            return false;
        }
    }
    return entry->labels_path == NULL ||
           labels_read_for(entry->labels_path, duration_s, &entry->markers, error);
}

bool library_probe(Library *library, Error *error) {
    for (size_t i = 0; i < library->entry_count; i++) {
        if (!probe_entry(&library->entries[i], error)) {
            return error_prefix(error, "%s:%zu", library->path, library->entries[i].line);
        }
    }
    return true;
}

bool library_is_spared(const Library *library, const char *output_path, Error *error) {
    for (size_t i = 0; i < library->entry_count; i++) {
        if (!output_spares(output_path, library->entries[i].path, error) ||
            !output_spares(output_path, library->entries[i].labels_path, error)) {
            return false;
        }
    }
    return output_spares(output_path, library->path, error);
}

void library_free(Library *library) {
    if (library == NULL) {
        return;
    }
    for (size_t i = 0; i < library->entry_count; i++) {
        free(library->entries[i].labels_path);
        free(library->entries[i].path);
    }
    free(library->entries);
    free(library->path);
    free(library);
}
