#include "sample_library/decent_sampler/decent_sampler.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/text.h"
#include "sample_library/articulations.h"
#include "sample_library/decent_sampler/decent_attributes.h"
#include "sample_library/locate.h"
#include "sample_library/names.h"
#include "sample_library/velocity_ranges.h"

#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEPTH_LIMIT = 32,
    SAMPLE_LIMIT = 100000,
};

/* Where an entry sounds. */
typedef struct {
    size_t group;
    double low_key;
    double high_key;
    double turn;
    float named_dynamic;
} KeyPlace;

typedef struct {
    Library *library;
    const Selection *selection;
    XML_Parser parser;
    Error *error;
    bool has_failed;
    Locator locator;
    size_t depth;
    size_t groups_depth; /* of <groups>, while it is open; else 0 */
    DecentAttributes inherited[DEPTH_LIMIT + 1];
    size_t group_count;
    size_t sample_count;
    size_t other_count; /* of samples that are no notes */
    size_t disabled_count;
    KeyPlace places[SOUND_LIMIT];
    VelocityRange ranges[SOUND_LIMIT];
} DecentReader;

/* A sample that serves several keys or velocities counts once. Takes over the path. */
static bool add_note(DecentReader *reader, char *path, const DecentAttributes *sample,
                     Error *error) {
    Library *const library = reader->library;
    const double *const numbers = sample->numbers;
    const Excerpt excerpt = decent_excerpt(sample);
    const VelocityRange velocities = {numbers[DECENT_LOW_VELOCITY], numbers[DECENT_HIGH_VELOCITY]};
    for (size_t i = library->entry_count; i-- > 0;) {
        if (library->entries[i].excerpt.first == excerpt.first &&
            strcmp(library->entries[i].path, path) == 0) {
            VelocityRange *const range = &reader->ranges[i];
            *range = (VelocityRange){fmin(range->low, velocities.low),
                                     fmax(range->high, velocities.high)};
            free(path);
            return true;
        }
    }
    LibraryEntry *const entry = library_add(library, error);
    if (entry == NULL) {
        free(path);
        return false;
    }
    entry->path = path;
    entry->line = XML_GetCurrentLineNumber(reader->parser);
    entry->pitch = decent_pitch(sample);
    entry->excerpt = excerpt;
    const double root = numbers[DECENT_ROOT];
    reader->ranges[library->entry_count - 1] = velocities;
    reader->places[library->entry_count - 1] = (KeyPlace){
        reader->group_count, fmin(numbers[DECENT_LOW_KEY], root),
        fmax(numbers[DECENT_HIGH_KEY], root), sample->is_random ? NAN : numbers[DECENT_TURN],
        names_read(library_relative_path(library, path)).dynamic};
    return true;
}

static bool add_sample(DecentReader *reader, const DecentAttributes *sample, const char *relative,
                       Error *error) {
    if (++reader->sample_count > SAMPLE_LIMIT) {
        return error_set(error, "more than the limit of %d samples", SAMPLE_LIMIT);
    }
    if (relative == NULL || *relative == '\0') {
        return error_set(error, "the <sample> has no path");
    }
    if (!decent_is_note(sample)) {
        reader->other_count++;
        return true;
    }
    if (sample->is_disabled && reader->selection->includes.count == 0) {
        reader->disabled_count++;
        return true;
    }
    char *const path = locator_find(&reader->locator, reader->library->path, relative, error);
    if (path != NULL &&
        !selection_admits(reader->selection, library_relative_path(reader->library, path))) {
        free(path);
        return true;
    }
    return path != NULL && add_note(reader, path, sample, error);
}

static bool enter(DecentReader *reader, const char *name, const char **pairs, Error *error) {
    if (++reader->depth > DEPTH_LIMIT) {
        return error_set(error, "elements are nested deeper than the limit of %d", DEPTH_LIMIT);
    }
    if (reader->depth == 1 && c_strcasecmp(name, "DecentSampler") != 0) {
        return error_set(error, "not a DecentSampler preset: it starts with <%s>", name);
    }
    DecentAttributes *const attributes = &reader->inherited[reader->depth];
    *attributes = attributes[-1];
    if (reader->groups_depth == 0 && c_strcasecmp(name, "groups") == 0) {
        reader->groups_depth = reader->depth;
    }
    const bool is_sample = c_strcasecmp(name, "sample") == 0;
    const bool is_group = c_strcasecmp(name, "group") == 0;
    if (reader->groups_depth == 0 ||
        !(is_sample || is_group || reader->depth == reader->groups_depth)) {
        return true;
    }
    reader->group_count += is_group;
    const char *path = NULL;
    for (; *pairs != NULL; pairs += 2) {
        path = c_strcasecmp(pairs[0], "path") == 0 ? pairs[1] : path;
        if (!decent_set(attributes, pairs[0], pairs[1], error)) {
            return false;
        }
    }
    return !is_sample || add_sample(reader, attributes, path, error);
}

static void stop(DecentReader *reader) {
    reader->has_failed = true;
    error_prefix(reader->error, "%s:%lu", reader->library->path,
                 (unsigned long)XML_GetCurrentLineNumber(reader->parser));
    (void)XML_StopParser(reader->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **pairs) {
    DecentReader *const reader = context;
    if (!reader->has_failed && !enter(reader, name, pairs, reader->error)) {
        stop(reader);
    }
}

static void on_end(void *context, const char *name) {
    DecentReader *const reader = context;
    (void)name;
    reader->groups_depth = reader->depth-- == reader->groups_depth ? 0 : reader->groups_depth;
}

/* Its entities could make a small file expand without bound. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    DecentReader *const reader = context;
    (void)name;
    (void)system;
    (void)public;
    if (has_subset) {
        error_set(reader->error, "a DOCTYPE with declarations is not read; remove it");
        stop(reader);
    }
}

/* The text is UTF-8 by now, whatever it declares. DecentSampler allows blanks before the
 * declaration and expat does not, so it is blanked out. */
static bool parse(DecentReader *reader, char *text, Error *error) {
    char *const start = text + strspn(text, " \t\n");
    const char *const end = strncmp(start, "<?xml", 5) == 0 ? strstr(start, "?>") : NULL;
    for (char *at = start; end != NULL && at < end + 2; at++) {
        *at = *at == '\n' ? '\n' : ' ';
    }
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    if (XML_Parse(reader->parser, text, (int)strlen(text), XML_TRUE) == XML_STATUS_OK) {
        return true;
    }
    const enum XML_Error code = XML_GetErrorCode(reader->parser);
    if (reader->has_failed || code == XML_ERROR_NO_MEMORY) {
        return !reader->has_failed && memory_fail(error);
    }
    return error_set(error, "%s:%lu: not valid XML: %s", reader->library->path,
                     (unsigned long)XML_GetCurrentLineNumber(reader->parser),
                     XML_ErrorString(code));
}

/* Groups that differ in velocity, turn or named dynamic are parts of one instrument. */
static bool doubles(const DecentReader *reader, size_t first, size_t second) {
    const KeyPlace *const a = &reader->places[first];
    const KeyPlace *const b = &reader->places[second];
    const VelocityRange range = reader->ranges[first];
    const VelocityRange own = reader->ranges[second];
    const double velocity = (own.low + own.high) / 2;
    const double key = (b->low_key + b->high_key) / 2;
    return a->group != b->group && a->turn == b->turn && key >= a->low_key && key <= a->high_key &&
           velocity >= range.low && velocity <= range.high &&
           !islessgreater(a->named_dynamic, b->named_dynamic);
}

static bool leave_out_doubles(const DecentReader *reader, const Log *log, Error *error) {
    const Library *const library = reader->library;
    size_t count = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        LibraryEntry *const entry = &library->entries[i];
        for (size_t j = 0; j < i && entry->state == ENTRY_WANTED; j++) {
            if (library->entries[j].state == ENTRY_WANTED && doubles(reader, j, i)) {
                count++;
                if (!library_mark(entry, ENTRY_UNWANTED, "an earlier group plays its keys",
                                  error)) {
                    return false;
                }
            }
        }
    }
    if (count > 0) {
        log_warning(log,
                    "several groups play the same keys, as microphones or layers do: using the "
                    "first, and leaving out %zu sample%s; choose with --include and --exclude",
                    count, count == 1 ? "" : "s");
    }
    return true;
}

static bool settle(const DecentReader *reader, const Log *log, Error *error) {
    Library *const library = reader->library;
    if (reader->other_count > 0) {
        library_note_decision(
            library, "left out %zu of %zu samples: releases, legato transitions and noises",
            reader->other_count, reader->sample_count);
    }
    if (reader->disabled_count > 0) {
        library_note_decision(
            library, "left out %zu of %zu samples, in disabled groups; --include chooses them",
            reader->disabled_count, reader->sample_count);
    }
    if (reader->other_count + reader->disabled_count == reader->sample_count) {
        return error_set(error, "%s: no <sample> plays a note%s", library->path,
                         reader->disabled_count > 0 ? "; --include chooses those of disabled groups"
                                                    : "");
    }
    if (!articulations_choose(library, reader->selection->note_kind, log, error) ||
        !leave_out_doubles(reader, log, error)) {
        return false;
    }
    velocity_ranges_set_dynamics(library, reader->ranges);
    return true;
}

bool decent_sampler_read(Library *library, const Selection *selection, const Log *log,
                         Error *error) {
    DecentReader *const reader = memory_new(1, sizeof *reader, error);
    if (reader == NULL) {
        return false;
    }
    library->kind = LIBRARY_SAMPLER;
    reader->library = library;
    reader->selection = selection;
    reader->error = error;
    reader->inherited[0] = decent_defaults();
    reader->parser = XML_ParserCreate("UTF-8");
    char *const text = text_read(library->path, TEXT_LIMIT_MIB, error);
    const bool read = text != NULL && (reader->parser != NULL || memory_fail(error)) &&
                      parse(reader, text, error) && settle(reader, log, error);
    free(text);
    XML_ParserFree(reader->parser);
    locator_clear(&reader->locator);
    free(reader);
    return read;
}
