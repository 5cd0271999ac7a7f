#include "modelling/builder/entry_recording.h"

#include "sample_library/soundfont/font_sample.h"

bool entry_recording_read(const LibraryEntry *entry, Recording *recording, Error *error) {
    if (!font_sample_or_file_read(entry->path, recording, error)) {
        return false;
    }
    if (entry_markers(entry) == NULL && !excerpt_apply(&entry->excerpt, recording, error)) {
        recording_free(recording);
        return false;
    }
    return true;
}
