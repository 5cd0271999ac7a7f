/* Which sounds a library has, and what is known of them before anything is analysed. */
#ifndef GLOOO_SAMPLE_LIBRARY_LIBRARY_H
#define GLOOO_SAMPLE_LIBRARY_LIBRARY_H

#include "base/error.h"
#include "base/limits.h"
#include "sample_library/excerpt.h"
#include "sample_library/markers.h"
#include "sample_library/selection.h"

typedef enum {
    ENTRY_WANTED,
    ENTRY_UNWANTED, /* another articulation or microphone, or an effect */
    ENTRY_UNUSABLE,
} EntryState;

/* What joins the notes of a two-note sequence. */
typedef enum {
    TRANSITION_NONE,
    TRANSITION_GLISSANDO,
    TRANSITION_LEGATO,
} Transition;

const char *transition_name(Transition transition);

/* Ignores letter case. TRANSITION_NONE for an unknown name. */
Transition transition_named(const char *name);

typedef struct {
    char *path;
    char *labels_path; /* NULL for none */
    char *source_path; /* the included file that lists it; NULL for the library's own */
    size_t line;       /* of that file; 0 for none */
    double pitch;      /* as stated; NAN if unknown */
    double dynamic;    /* a higher one is louder; NAN in a folder, until its sounds are known */
    Markers markers;   /* only with a labels_path, and after library_probe */
    Excerpt excerpt;
    uint32_t part;       /* which note of its file it is, from 0 */
    uint32_t part_count; /* 0 unless the file was split into notes */
    double loop_s; /* of a loop that is repeated for the analysis, after library_probe; else 0 */
    Transition transition;
    EntryState state;
    char *remark; /* why it is not wanted or usable, or what is odd about it; may be NULL */
} LibraryEntry;

typedef enum {
    LIBRARY_TABLE,   /* its pitches are the sounding ones */
    LIBRARY_SAMPLER, /* SFZ, SoundFont or DecentSampler; its pitches may all be shifted */
    LIBRARY_FOLDER,  /* only the names give hints, and a damaged file is no error */
} LibraryKind;

enum {
    DECISION_LIMIT = 10
};

typedef struct Library {
    char *path;
    char name[32]; /* of its preset; empty for none */
    LibraryKind kind;
    NoteKind note_kind;
    bool is_listed;       /* a list in the folder gives the hints, not the names */
    bool has_intensities; /* dynamics are the layers' intensities, not merely an order */
    bool has_doubles;     /* a sampler would play some of its wanted sounds at once */
    size_t entry_count;
    LibraryEntry *entries;
    struct Library *sequences; /* of two notes, each with labels; NULL for none */
    size_t legato_count;
    char *legato_paths[SOUND_LIMIT]; /* of slurs without labels */
    size_t decision_count;
    char decisions[DECISION_LIMIT][256]; /* for the closing summary */
} Library;

/* A library without entries. */
MUST_CHECK Library *library_new(const char *path, Error *error);

/* Appends an entry without hints. Fails past SOUND_LIMIT. */
MUST_CHECK LibraryEntry *library_add(Library *library, Error *error);

/* Appends an entry to the library's sequences. */
MUST_CHECK LibraryEntry *library_add_sequence(Library *library, Transition transition,
                                              Error *error);

typedef bool EntryFilter(const Library *library, const LibraryEntry *entry, const void *context);

/* Removes the entries that the filter does not keep. */
void library_keep(Library *library, EntryFilter *keeps, const void *context);

/* The path relative to the library's folder. A path outside that folder is returned as it is. */
const char *library_relative_path(const Library *library, const char *path);

/* Sets an entry's state and remark. */
MUST_CHECK bool library_mark(LibraryEntry *entry, EntryState state, const char *remark,
                             Error *error);

/* Keeps a choice that no entry's remark tells, up to DECISION_LIMIT of them. */
void library_note_decision(Library *library, const char *format, ...) PRINTF_LIKE(2);

/* Marks an entry as unusable. The remark is the reason without the entry's path at its start. */
MUST_CHECK bool library_mark_unusable(LibraryEntry *entry, const Error *reason, Error *error);

/* Puts the file and line that list the entry before the message. Returns false. */
bool library_blame(const Library *library, const LibraryEntry *entry, Error *error);

/* Opens every sound file and reads every label file, to find faults before the long work. */
MUST_CHECK bool library_probe(Library *library, Error *error);

/* Fails if no entry is both wanted and usable. */
MUST_CHECK bool library_check_usable(const Library *library, Error *error);

/* Fails if writing `output_path` would replace one of the library's files. */
MUST_CHECK bool library_is_spared(const Library *library, const char *output_path, Error *error);

void library_free(Library *library);

#endif
