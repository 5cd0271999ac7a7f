#include "modelling/phrasing/phrasing_audio.h"

#include "base/memory.h"
#include "io/atomic_file.h"
#include "io/path.h"
#include "sample_library/folder.h"

static bool add_file(Library *audio, const char *path, const char *output_path, Error *error) {
    double duration_s = 0.0;
    if ((output_path != NULL && !atomic_file_check_input(output_path, path, error)) ||
        !recording_probe(path, &duration_s, error)) {
        return false;
    }
    LibraryEntry *const entry = library_add(audio, error);
    if (entry == NULL) {
        return false;
    }
    entry->path = memory_copy_text(path, error);
    return entry->path != NULL;
}

static bool add_folder(Library *audio, const char *path, const char *output_path, const Log *log,
                       Error *error) {
    Library *const folder = library_new(path, error);
    const Log quiet = {log->program, .quiet = true};
    bool ok = folder != NULL && folder_read(folder, &(Selection){0}, &quiet, error) &&
              (folder->entry_count > 0 ||
               error_set(error, "%s: no sound files in this folder or below it", path));
    for (size_t i = 0; ok && i < folder->entry_count; i++) {
        ok = add_file(audio, folder->entries[i].path, output_path, error);
    }
    library_free(folder);
    return ok;
}

Library *phrasing_audio_open(const TextList *paths, const char *output_path, const Log *log,
                             Error *error) {
    Library *const audio = library_new("", error);
    for (size_t i = 0; audio != NULL && i < paths->count; i++) {
        const char *const path = paths->texts[i];
        if (!(path_is_folder(path) ? add_folder(audio, path, output_path, log, error)
                                   : add_file(audio, path, output_path, error))) {
            library_free(audio);
            return NULL;
        }
    }
    return audio;
}
