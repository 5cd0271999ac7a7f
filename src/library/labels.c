#include "glooo/library/labels.h"

#include "glooo/base/cells.h"
#include "glooo/base/number.h"
#include "glooo/base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

typedef struct {
    bool given;
    double start_s;
    double end_s; /* above the start for a region only */
} Label;

static Mark find_mark(const char *text) {
    Mark mark = MARK_ATTACK;
    while (mark < MARK_COUNT && strcasecmp(text, LETTERS[mark]) != 0 &&
           strcasecmp(text, WORDS[mark]) != 0) {
        mark++;
    }
    return mark;
}

/* A point is "time, label". A region is "start, end, label" in Audacity and "time, value,
 * duration, label" in Sonic Visualiser. Returns MARK_COUNT for any other row. */
static Mark parse_row(const Row *row, Label *label) {
    *label = (Label){.given = true};
    if (row->count < 2 || row->count > 4 || !number_parse(row->cells[0], &label->start_s) ||
        !number_parse(row->cells[row->count - 2], &label->end_s)) {
        return MARK_COUNT;
    }
    if (row->count == 4) {
        label->end_s += label->start_s;
    }
    return find_mark(row->cells[row->count - 1]);
}

/* Titles, comments and Audacity's frequency ranges neither start with a number nor end with a
 * label in a cell of its own. */
static bool is_meant_as_label(const char *line) {
    const char *last_cell = line + strlen(line);
    while (last_cell > line && strchr("\t;,", last_cell[-1]) == NULL) {
        last_cell--;
    }
    const bool is_comment = line[0] == '#' && line[1] == ' ';
    return isdigit((unsigned char)line[strspn(line, " \t\"+-.,")]) ||
           (!is_comment && last_cell > line && strlen(last_cell) == 1 &&
            find_mark(last_cell) != MARK_COUNT);
}

static bool read_line(const char *line, Label *labels, Error *error) {
    for (const char *delimiter = "\t;, "; *delimiter != '\0'; delimiter++) {
        RowCursor cursor = {.rest = line};
        Row row;
        Label label;
        const Mark mark =
            cells_read_row(&cursor, *delimiter, &row, error) ? parse_row(&row, &label) : MARK_COUNT;
        if (mark == MARK_COUNT) {
            continue;
        }
        if (labels[mark].given) {
            return error_set(error, "a second label %s; label one note a file", LETTERS[mark]);
        }
        labels[mark] = label;
        return true;
    }
    return !is_meant_as_label(line) ||
           error_set(error, "expected seconds and one of the labels A, C, D and B, not '%.80s'",
                     line);
}

static bool is_region(const Label *label) {
    return label->end_s > label->start_s;
}

static bool to_markers(Label *labels, Markers *markers, Error *error) {
    for (Mark mark = MARK_SUSTAIN; mark < MARK_COUNT; mark++) {
        if (!labels[mark].given && is_region(&labels[mark - 1])) {
            labels[mark] = (Label){.given = true, .start_s = labels[mark - 1].end_s};
        }
    }
    if (labels[MARK_RELEASE].given != labels[MARK_END].given) { /* a note without a release */
        labels[MARK_END] = labels[labels[MARK_END].given ? MARK_END : MARK_RELEASE];
        labels[MARK_RELEASE] = labels[MARK_END];
    }
    for (Mark mark = MARK_ATTACK; mark < MARK_COUNT; mark++) {
        if (!labels[mark].given) {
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

bool labels_read(const char *path, Markers *markers, Error *error) {
    char *const text = text_read(path, LABELS_LIMIT_MIB, error);
    if (text == NULL) {
        return false;
    }
    Label labels[MARK_COUNT] = {0};
    Lines lines = {.rest = text};
    bool read = true;
    for (const char *line = NULL; read && (line = text_next_line(&lines)) != NULL;) {
        read = read_line(line, labels, error) || error_prefix(error, "%s:%zu", path, lines.number);
    }
    free(text);
    return read && (to_markers(labels, markers, error) || error_prefix(error, "%s", path));
}

bool labels_fit(Markers *markers, double duration_s, Error *error) {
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
