#include "compat/assignment.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "compat/layout.h"
#include "io/listing.h"
#include "io/path.h"
#include "io/text.h"

#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ASSIGNMENT_LIMIT_MIB = 1,
};

static const char SEPARATORS[] = " \t,;\"";

static bool is_assignment_name(const char *name) {
    return c_fnmatch(ASSIGNMENT_PATTERN, name, FNM_CASEFOLD) == 0;
}

bool assignment_exists(const char *path) {
    if (path_is_file(path)) {
        return is_assignment_name(path_name(path));
    }
    Listing listing;
    Error ignored;
    const bool exists =
        listing_read(path, is_assignment_name, &listing, &ignored) && listing.count > 0;
    listing_clear(&listing);
    return exists;
}

bool assignment_add(Assignment *assignment, const char *name, unsigned note, unsigned dynamic,
                    Error *error) {
    for (size_t i = 0; i < assignment->count; i++) {
        Assigned *const known = &assignment->sounds[i];
        if (strcmp(known->name, name) == 0) {
            known->at_several_notes |= note != NO_NOTE && known->note != note;
            known->dynamic = dynamic > known->dynamic ? dynamic : known->dynamic;
            return true;
        }
    }
    if (strlen(name) > NAME_MAX) {
        return error_set(error, "a sound's name is longer than %d bytes", NAME_MAX);
    }
    if (assignment->count == SOUND_LIMIT) {
        return error_set(error, "more than the limit of %d sounds", SOUND_LIMIT);
    }
    Assigned *const sounds =
        memory_resize(assignment->sounds, assignment->count + 1, sizeof *sounds, error);
    if (sounds == NULL) {
        return false;
    }
    assignment->sounds = sounds;
    sounds[assignment->count] = (Assigned){.note = note, .dynamic = dynamic};
    memcpy(sounds[assignment->count++].name, name, strlen(name));
    return true;
}

char *assignment_sound_path(const Assignment *assignment, size_t index, Error *error) {
    char relative[PATH_MAX];
    (void)c_snprintf(relative, sizeof relative, SOUND_FOLDER "/%s.yml",
                     assignment->sounds[index].name);
    return path_beside(assignment->path, relative, error);
}

typedef struct {
    bool past_header;
    bool seen[NOTE_MAX + 1];
} AssignmentRows;

/* The header ends with the line that names the dynamics, or else before the first note. */
static bool read_row(Assignment *assignment, char *line, AssignmentRows *rows, Error *error) {
    const bool names_dynamics =
        c_strcasestr(line, "pp") != NULL && c_strcasestr(line, "ff") != NULL;
    char *rest = NULL;
    const char *const first = strtok_r(line, SEPARATORS, &rest);
    if (first == NULL || *first == '#') {
        return true;
    }
    double number = 0.0;
    const bool is_number = number_parse(first, &number);
    if (!is_number && !rows->past_header) {
        rows->past_header = names_dynamics;
        return true;
    }
    if (!is_number || number < 1 || number > NOTE_MAX || number != floor(number)) {
        return error_set(error, "'%.40s' is no MIDI note from 1 to %d", first, NOTE_MAX);
    }
    const unsigned note = (unsigned)number;
    if (rows->seen[note]) {
        return error_set(error, "note %u has a row already; remove one of the two", note);
    }
    rows->past_header = rows->seen[note] = true;
    for (unsigned dynamic = 0; dynamic <= DYNAMIC_COUNT; dynamic++) {
        const char *const name = strtok_r(NULL, SEPARATORS, &rest);
        if ((name == NULL) != (dynamic == DYNAMIC_COUNT)) {
            return error_set(error,
                             "a row needs a note and four sound names without blanks, pp to ff");
        }
        if (name != NULL && !assignment_add(assignment, name, note, dynamic, error)) {
            return false;
        }
    }
    return true;
}

static bool read_file(const char *folder, const char *name, Assignment *assignment, Error *error) {
    const bool needs_slash = *folder != '\0' && folder[strlen(folder) - 1] != '/';
    if (c_snprintf(assignment->path, PATH_MAX, "%s%s%s", folder, needs_slash ? "/" : "", name) >=
        PATH_MAX) {
        return error_set(error, "the path of the assignment is too long");
    }
    char *const text = text_read(assignment->path, ASSIGNMENT_LIMIT_MIB, error);
    AssignmentRows rows = {0};
    bool ok = text != NULL;
    Lines lines = {.rest = text};
    for (char *line = NULL; ok && (line = text_next_line(&lines)) != NULL;) {
        ok = read_row(assignment, line, &rows, error) ||
             error_prefix(error, "%s:%zu", assignment->path, lines.number);
    }
    free(text);
    return ok &&
           (assignment->count > 0 ||
            error_set(error, "%s: no row has a MIDI note and four sound names", assignment->path));
}

/* A complete assignment beats any with missing files. */
static size_t merit(const Assignment *assignment) {
    size_t present = 0;
    for (size_t i = 0; i < assignment->count; i++) {
        Error unused;
        char *const path = assignment_sound_path(assignment, i, &unused);
        present += path != NULL && path_is_file(path);
        free(path);
    }
    return 1 + present + (present == assignment->count ? SOUND_LIMIT : 0);
}

/* A damaged assignment is an error: skipping it would silently play a smaller model. */
static bool read_fullest(const char *folder, Assignment *assignment, Error *error) {
    Listing listing;
    if (!listing_read(folder, is_assignment_name, &listing, error)) {
        return error_prefix(error, "%s", folder);
    }
    size_t best = 0;
    size_t best_merit = 0;
    bool ok =
        listing.count > 0 || error_set(error, "%s: no " ASSIGNMENT_PATTERN " is there", folder);
    for (size_t i = 0; ok && i < listing.count; i++) {
        Assignment candidate = {0};
        ok = read_file(folder, listing_name(&listing, i), &candidate, error);
        const size_t own_merit = ok ? merit(&candidate) : 0;
        if (own_merit > best_merit) {
            best = i;
            best_merit = own_merit;
        }
        free(candidate.sounds);
    }
    ok = ok && read_file(folder, listing_name(&listing, best), assignment, error);
    listing_clear(&listing);
    return ok;
}

bool assignment_open(const char *path, const char *chosen, Assignment *assignment, Error *error) {
    *assignment = (Assignment){0};
    if (path_is_file(path)) {
        return read_file("", path, assignment, error);
    }
    if (chosen == NULL || *chosen == '\0') {
        return read_fullest(path, assignment, error);
    }
    return read_file(*chosen == '/' ? "" : path, chosen, assignment, error) ||
           error_prefix(error, "the config's assignment_file");
}
