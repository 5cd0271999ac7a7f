#include "sample_library/library.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "io/atomic_file.h"
#include "io/lfs.h"
#include "io/path.h"
#include "io/sound_reader.h"
#include "sample_library/labels/labels.h"
#include "sample_library/soundfont/font_sample.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char *const TRANSITION_NAMES[] = {"", "glissando", "legato"};

const char *transition_name(Transition transition) {
    return TRANSITION_NAMES[transition];
}

Transition transition_named(const char *name) {
    Transition transition = TRANSITION_LEGATO;
    while (transition > TRANSITION_NONE && c_strcasecmp(name, TRANSITION_NAMES[transition]) != 0) {
        transition--;
    }
    return transition;
}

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

LibraryEntry *library_add_sequence(Library *library, Transition transition, Error *error) {
    if (library->sequences == NULL) {
        library->sequences = library_new(library->path, error);
    }
    LibraryEntry *const entry =
        library->sequences != NULL ? library_add(library->sequences, error) : NULL;
    if (entry != NULL) {
        entry->transition = transition;
        entry->dynamic = NAN;
    }
    return entry;
}

static void drop_last(Library *library) {
    const LibraryEntry *const entry = &library->entries[--library->entry_count];
    free(entry->remark);
    free(entry->source_path);
    free(entry->labels_path);
    free(entry->path);
}

void library_keep(Library *library, EntryFilter *keeps, const void *context) {
    size_t kept = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        const LibraryEntry entry = library->entries[i];
        if (keeps(library, &entry, context)) {
            library->entries[i] = library->entries[kept];
            library->entries[kept++] = entry;
        }
    }
    while (library->entry_count > kept) {
        drop_last(library);
    }
}

const char *library_relative_path(const Library *library, const char *path) {
    const size_t length = library->kind == LIBRARY_FOLDER
                              ? strlen(library->path)
                              : (size_t)(path_name(library->path) - library->path);
    return strncmp(path, library->path, length) == 0 ? path + length + strspn(path + length, "/")
                                                     : path;
}

bool library_mark(LibraryEntry *entry, EntryState state, const char *remark, Error *error) {
    free(entry->remark);
    entry->state = state;
    entry->remark = memory_copy_text(remark, error);
    return entry->remark != NULL;
}

void library_note_decision(Library *library, const char *format, ...) {
    if (library->decision_count < DECISION_LIMIT) {
        va_list arguments;
        va_start(arguments, format);
        (void)c_vsnprintf(library->decisions[library->decision_count++], sizeof *library->decisions,
                          format, arguments);
        va_end(arguments);
    }
}

bool library_mark_unusable(LibraryEntry *entry, const Error *reason, Error *error) {
    return library_mark(entry, ENTRY_UNUSABLE, reason->message + reason->cause_offset, error);
}

bool library_blame(const Library *library, const LibraryEntry *entry, Error *error) {
    const char *const path = entry->source_path != NULL ? entry->source_path : library->path;
    return entry->line > 0 && error_prefix(error, "%s:%zu", path, entry->line);
}

static bool is_ascii(const char *text) {
    while (*text != '\0' && (unsigned char)*text < 0x80) {
        text++;
    }
    return *text == '\0';
}

/* Only the samples tell whether a loop is repeated, or a SoundFont's sample is intact. */
static bool probe_sound(LibraryEntry *entry, double *duration_s, Error *error) {
    char font_path[PATH_MAX];
    if (entry->excerpt.loop_last == 0 && !font_sample_split_path(entry->path, font_path)) {
        return recording_probe(entry->path, duration_s, error);
    }
    Recording recording;
    if (!font_sample_or_file_read(entry->path, &recording, error)) {
        return false;
    }
    *duration_s = recording_duration_s(&recording);
    entry->loop_s = excerpt_repeated_loop_s(&entry->excerpt, &recording);
    recording_free(&recording);
    return true;
}

static bool probe_entry(LibraryEntry *entry, Error *error) {
    /* A table in another code page is read as Windows-1252, which garbles the file's name. */
    if (!is_ascii(path_name(entry->path)) && !path_is_file(entry->path)) {
        return error_set_code(
            error, GLOOO_ERROR_NOT_FOUND,
            "%s: no such file; if the name looks garbled, save the table as UTF-8", entry->path);
    }
    if (lfs_is_pointer(entry->path)) {
        lfs_report_pointer(error);
        return error_prefix(error, "%s", entry->path);
    }
    double duration_s = 0.0;
    if (!probe_sound(entry, &duration_s, error)) {
        return false;
    }
    char beside[PATH_MAX];
    if (entry->labels_path == NULL && labels_find_beside(entry->path, beside)) {
        entry->labels_path = memory_copy_text(beside, error);
        if (entry->labels_path == NULL) {
            return false;
        }
    }
    entry->loop_s = entry->labels_path == NULL ? entry->loop_s : 0.0;
    return entry->labels_path == NULL ||
           labels_read_for(entry->labels_path, duration_s, &entry->markers, error);
}

bool library_probe(Library *library, Error *error) {
    for (size_t i = 0; i < library->entry_count; i++) {
        LibraryEntry *const entry = &library->entries[i];
        if (entry->state != ENTRY_WANTED || probe_entry(entry, error)) {
            continue;
        }
        if (library->kind != LIBRARY_FOLDER || memory_ran_out(error)) {
            return library_blame(library, entry, error);
        }
        if (!library_mark_unusable(entry, error, error)) {
            return false;
        }
    }
    return true;
}

bool library_check_usable(const Library *library, Error *error) {
    for (size_t i = 0; i < library->entry_count; i++) {
        if (library->entries[i].state == ENTRY_WANTED) {
            return true;
        }
    }
    for (size_t i = 0; i < library->entry_count; i++) {
        if (lfs_is_pointer(library->entries[i].path)) {
            return error_set(error, "%s: no sound is usable; " LFS_ADVICE, library->path);
        }
    }
    return error_set(error, "%s: no sound is usable; a model needs held notes with a clear pitch",
                     library->path);
}

bool library_is_spared(const Library *library, const char *output_path, Error *error) {
    if (!atomic_file_check_input(output_path, library->path, error)) {
        return false;
    }
    for (size_t i = 0; i < library->legato_count; i++) {
        if (!atomic_file_check_input(output_path, library->legato_paths[i], error)) {
            return false;
        }
    }
    for (const Library *part = library; part != NULL; part = part->sequences) {
        for (size_t i = 0; i < part->entry_count; i++) {
            char font_path[PATH_MAX];
            const char *const path = part->entries[i].path;
            const char *const file = font_sample_split_path(path, font_path) ? font_path : path;
            if (!atomic_file_check_input(output_path, file, error) ||
                !atomic_file_check_input(output_path, part->entries[i].labels_path, error)) {
                return false;
            }
        }
    }
    return true;
}

void library_free(Library *library) {
    while (library != NULL) {
        Library *const sequences = library->sequences;
        while (library->entry_count > 0) {
            drop_last(library);
        }
        while (library->legato_count > 0) {
            free(library->legato_paths[--library->legato_count]);
        }
        free(library->entries);
        free(library->path);
        free(library);
        library = sequences;
    }
}
