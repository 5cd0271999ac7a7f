/* A library's entry as the analysis takes it. */
#ifndef GLOOO_MODELLING_BUILDER_ENTRY_RECORDING_H
#define GLOOO_MODELLING_BUILDER_ENTRY_RECORDING_H

#include "sample_library/library.h"

/* NULL without labels. */
static inline const Markers *entry_markers(const LibraryEntry *entry) {
    return entry->labels_path != NULL ? &entry->markers : NULL;
}

/* Reads the excerpt or, as labels count from the file's start, the whole of a labelled file. */
MUST_CHECK bool entry_recording_read(const LibraryEntry *entry, Recording *recording, Error *error);

#endif
