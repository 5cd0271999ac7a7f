/* Which sounds a library has, and what is known of them before anything is analysed. */
#ifndef GLOOO_LIBRARY_LIBRARY_H
#define GLOOO_LIBRARY_LIBRARY_H

#include "glooo/base/error.h"
#include "glooo/library/markers.h"

typedef struct {
    char *path;
    char *labels_path; /* NULL for none */
    size_t line;       /* of the library's file */
    double pitch;      /* as stated; NAN if unknown */
    double dynamic;    /* a higher one is louder */
    Markers markers;   /* only with a labels_path, and after library_probe */
} LibraryEntry;

typedef struct {
    char *path;
    bool has_intensities; /* dynamics are the layers' intensities, not merely an order */
    size_t entry_count;
    LibraryEntry *entries;
} Library;

/* A library without entries. */
MUST_CHECK Library *library_new(const char *path, Error *error);

/* Appends an entry without hints. Fails past SOUND_LIMIT. */
MUST_CHECK LibraryEntry *library_add(Library *library, Error *error);

/* Opens every sound file and reads every label file, to find faults before the long work. */
MUST_CHECK bool library_probe(Library *library, Error *error);

/* Fails if writing `output_path` would replace one of the library's files. */
MUST_CHECK bool library_is_spared(const Library *library, const char *output_path, Error *error);

void library_free(Library *library);

#endif
