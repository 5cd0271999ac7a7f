#include "sample_library/labels/labels.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/atomic_text_file.h"
#include "io/path.h"
#include "sample_library/labels/label_file.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static const double ROUNDING_S = 0.05;

typedef enum {
    MARK_ATTACK,
    MARK_SUSTAIN,
    MARK_RELEASE,
    MARK_END,
    MARK_COUNT,
} Mark;

static const char *const LETTERS[MARK_COUNT] = {"A", "C", "D", "B"};
static const char *const WORDS[MARK_COUNT] = {"attack", "sustain", "release", "end"};
static const Vocabulary MARKS = {MARK_COUNT, LETTERS, WORDS, "A, C, D and B"};

static const char *const EXTENSIONS[] = {".txt", ".csv", ".tsv", ".lab", ".svl"};

static bool is_given(const Label *label) {
    return label->line > 0;
}

static bool to_markers(Label *labels, Markers *markers, Error *error) {
    for (Mark mark = MARK_SUSTAIN; mark < MARK_COUNT; mark++) {
        if (!is_given(&labels[mark]) && label_is_region(&labels[mark - 1])) {
            labels[mark] =
                (Label){.line = labels[mark - 1].line, .start_s = labels[mark - 1].end_s};
        }
    }
    /* A note without a release. */
    if (is_given(&labels[MARK_RELEASE]) != is_given(&labels[MARK_END])) {
        labels[MARK_END] = labels[is_given(&labels[MARK_END]) ? MARK_END : MARK_RELEASE];
        labels[MARK_RELEASE] = labels[MARK_END];
    }
    for (Mark mark = MARK_ATTACK; mark < MARK_COUNT; mark++) {
        if (!is_given(&labels[mark])) {
            return error_set(error, "label %s (%s) is missing; a note needs A, C, D and B",
                             LETTERS[mark], WORDS[mark]);
        }
    }
    *markers = (Markers){labels[MARK_ATTACK].start_s, labels[MARK_SUSTAIN].start_s,
                         labels[MARK_RELEASE].start_s, labels[MARK_END].start_s};
    return (markers->attack_s >= 0 && markers->attack_s <= markers->sustain_s &&
            markers->sustain_s < markers->release_s && markers->release_s <= markers->end_s) ||
           error_set(error,
                     "the times must rise from 0 in the order A, C, D, B, not %g, %g, %g, %g",
                     markers->attack_s, markers->sustain_s, markers->release_s, markers->end_s);
}

static bool read_markers(const char *path, Markers *markers, Error *error) {
    LabelFile file;
    if (!label_file_read(path, &MARKS, &file, error)) {
        return false;
    }
    Label labels[MARK_COUNT] = {0};
    for (const Label *label = file.labels; label < file.labels + file.count; label++) {
        if (is_given(&labels[label->kind])) {
            return error_set(error, "%s:%zu: a second label %s; label one note a file", path,
                             label->line, LETTERS[label->kind]);
        }
        labels[label->kind] = *label;
    }
    return to_markers(labels, markers, error) || error_prefix(error, "%s", path);
}

static bool fit_markers(Markers *markers, double duration_s, Error *error) {
    if (markers->end_s > duration_s + ROUNDING_S || markers->sustain_s >= duration_s) {
        return error_set(error,
                         "the labels reach to %g s, but the sound ends at %g s; they must be "
                         "this sound's, in seconds",
                         markers->end_s, duration_s);
    }
    markers->release_s = fmin(markers->release_s, duration_s);
    markers->end_s = fmin(markers->end_s, duration_s);
    return true;
}

bool labels_read_for(const char *path, double duration_s, Markers *markers, Error *error) {
    return read_markers(path, markers, error) &&
           (fit_markers(markers, duration_s, error) || error_prefix(error, "%s", path));
}

bool labels_are_meant(const char *path) {
    LabelFile file;
    Error ignored;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        (!label_file_read(path, &MARKS, &file, &ignored) && file.fault_count >= file.count)) {
        return false;
    }
    size_t other = 1;
    while (other < file.count && file.labels[other].kind == file.labels[0].kind) {
        other++;
    }
    return other < file.count;
}

bool labels_have_extension(const char *path) {
    size_t e = 0;
    while (e < COUNT_OF(EXTENSIONS) && c_strcasecmp(path_extension(path), EXTENSIONS[e]) != 0) {
        e++;
    }
    return e < COUNT_OF(EXTENSIONS);
}

/* Tries the extension that ends the path in every letter case, and leaves the one that is found. */
static bool find_spelling(char *path, const char *extension) {
    const size_t count = strlen(extension) - 1;
    char *const letters = path + strlen(path) - count;
    for (uint32_t capitals = 0; capitals < 1U << count; capitals++) {
        for (size_t i = 0; i < count; i++) {
            letters[i] = (char)(extension[i + 1] + ((capitals >> i & 1U) != 0 ? 'A' - 'a' : 0));
        }
        if (labels_are_meant(path)) {
            return true;
        }
    }
    return false;
}

bool labels_find_beside(const char *sound_path, char path[static PATH_MAX]) {
    const size_t lengths[] = {strlen(sound_path),
                              (size_t)(path_extension(sound_path) - sound_path)};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for (size_t e = 0; e < COUNT_OF(EXTENSIONS); e++) {
            if (c_snprintf(path, PATH_MAX, "%.*s%s", (int)lengths[i], sound_path, EXTENSIONS[e]) <
                    PATH_MAX &&
                find_spelling(path, EXTENSIONS[e])) {
                return true;
            }
        }
    }
    return false;
}

static void print_markers(FILE *stream, const void *context) {
    const Markers *const markers = context;
    const double times_s[MARK_COUNT] = {markers->attack_s, markers->sustain_s, markers->release_s,
                                        markers->end_s};
    for (Mark mark = MARK_ATTACK; mark < MARK_COUNT; mark++) {
        (void)c_fprintf(stream, "%.6f\t%s\n", times_s[mark], LETTERS[mark]);
    }
}

bool labels_write(const char *path, const Markers *markers, Error *error) {
    return atomic_text_file_save(path, print_markers, markers, error);
}
