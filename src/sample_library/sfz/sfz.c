#include "sample_library/sfz/sfz.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/path.h"
#include "sample_library/articulations.h"
#include "sample_library/series.h"
#include "sample_library/sfz/sfz_articulations.h"
#include "sample_library/sfz/sfz_dynamics.h"
#include "sample_library/sfz/sfz_includers.h"
#include "sample_library/sfz/sfz_placements.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

typedef struct {
    Library *library;
    const SfzInstrument *instrument;
    SfzChoice choice;
    Placements placements;
    uint32_t digests[SOUND_LIMIT]; /* of the entries' paths */
} SfzMapping;

static uint32_t last_of(const Excerpt *excerpt) {
    return excerpt->last > 0 ? excerpt->last : UINT32_MAX;
}

/* One file may hold many notes, and one note may serve many keys. */
static bool is_same_note(const LibraryEntry *entry, const Zone *zone) {
    const Excerpt *const a = &entry->excerpt;
    const Excerpt *const b = &zone->excerpt;
    const bool overlap = a->first < last_of(b) && b->first < last_of(a);
    return (a->first == b->first || (overlap && entry->pitch == zone->pitch)) &&
           strcmp(entry->path, zone->path) == 0;
}

static VelocityRange range_of(const SfzMapping *mapping, const Zone *zone) {
    const Part *const part = &mapping->instrument->parts[zone->part];
    return part->dynamic_input != NO_INPUT ? part->reach : zone->velocities;
}

static void widen(SfzMapping *mapping, size_t index, const Zone *zone) {
    Excerpt *const excerpt = &mapping->library->entries[index].excerpt;
    const Excerpt other = zone->excerpt;
    excerpt->first = other.first < excerpt->first ? other.first : excerpt->first;
    excerpt->last = last_of(&other) > last_of(excerpt) ? other.last : excerpt->last;
    VelocityRange *const range = &mapping->placements.ranges[index];
    const VelocityRange added = range_of(mapping, zone);
    *range = (VelocityRange){fmin(range->low, added.low), fmax(range->high, added.high)};
}

static bool mark_other(const SfzMapping *mapping, LibraryEntry *entry, size_t part, Error *error) {
    const char *const owner = mapping->choice.owners[part];
    char remark[2 * LABEL_SIZE];
    (void)c_snprintf(remark, sizeof remark, "--preset chooses %s", owner);
    return library_mark(entry, ENTRY_UNWANTED, *owner != '\0' ? remark : "it can never sound",
                        error);
}

static bool add_note(SfzMapping *mapping, const Zone *zone, const char *source_path, Error *error) {
    Library *const library = mapping->library;
    const double gain = mapping->choice.gains[zone->part];
    const uint32_t digest = (uint32_t)crc32_z(0, (const Bytef *)zone->path, strlen(zone->path));
    for (size_t i = library->entry_count; i-- > 0;) {
        if (mapping->digests[i] == digest && is_same_note(&library->entries[i], zone)) {
            if (gain > 0) {
                widen(mapping, i, zone);
            }
            return true;
        }
    }
    const size_t index = library->entry_count;
    LibraryEntry *const entry = library_add(library, error);
    if (entry == NULL) {
        return error_prefix(error, "%s:%zu", source_path, zone->line);
    }
    entry->path = memory_copy_text(zone->path, error);
    entry->source_path = memory_copy_text(source_path, error);
    entry->line = zone->line;
    entry->pitch = zone->pitch;
    entry->excerpt = zone->excerpt;
    mapping->digests[index] = digest;
    mapping->placements.zones[index] = zone;
    mapping->placements.gains[index] = gain;
    mapping->placements.ranges[index] = range_of(mapping, zone);
    return entry->path != NULL && entry->source_path != NULL &&
           (gain > 0 || mark_other(mapping, entry, zone->part, error));
}

/* The notes that are not chosen are only listed, as far as there is room. */
static bool add_notes(SfzMapping *mapping, bool are_chosen, Error *error) {
    const char *source_path = mapping->library->path;
    for (size_t i = 0; i < mapping->instrument->zone_count; i++) {
        const Zone *const zone = &mapping->instrument->zones[i];
        source_path = zone->source_path != NULL ? zone->source_path : source_path;
        if (!zone->is_legato && (mapping->choice.gains[zone->part] > 0) == are_chosen &&
            (are_chosen || mapping->library->entry_count < SOUND_LIMIT) &&
            !add_note(mapping, zone, source_path, error)) {
            return false;
        }
    }
    return true;
}

/* A few dozen show how the player slurs, so those past the limit are not missed. */
static bool add_legatos(const SfzMapping *mapping, Error *error) {
    Library *const library = mapping->library;
    const SfzInstrument *const instrument = mapping->instrument;
    for (size_t z = 0; z < instrument->zone_count && library->legato_count < SOUND_LIMIT; z++) {
        const Zone *const zone = &instrument->zones[z];
        bool is_new = zone->is_legato &&
                      choice_admits(&mapping->choice, instrument, &instrument->parts[zone->part]);
        for (size_t i = 0; is_new && i < library->legato_count; i++) {
            is_new = strcmp(library->legato_paths[i], zone->path) != 0;
        }
        if (is_new) {
            char *const path = memory_copy_text(zone->path, error);
            if (path == NULL) {
                return false;
            }
            library->legato_paths[library->legato_count++] = path;
        }
    }
    return true;
}

/* A layer that is never faded out ends where the next one is faded in over it. */
static void end_covered_layers(SfzInstrument *instrument, const SfzChoice *choice) {
    for (size_t i = 0; i < instrument->part_count; i++) {
        Part *const part = &instrument->parts[i];
        for (size_t j = 0; part->dynamic_input != NO_INPUT && j < instrument->part_count; j++) {
            const Part *const next = &instrument->parts[j];
            const bool share_note = part->first_note->low_key ==
                                    (next->note_count > 0 ? next->first_note->low_key : -1);
            if (choice->gains[j] > 0 && next->dynamic_input == part->dynamic_input && share_note &&
                next->reach.low > part->reach.low) {
                part->reach.high = fmin(part->reach.high, next->reach.low);
            }
        }
    }
}

static void note_choice(const SfzMapping *mapping) {
    if (mapping->choice.count > 1) {
        library_note_decision(mapping->library, "using %s, of %zu articulations or programs",
                              mapping->choice.name, mapping->choice.count);
    }
    for (size_t i = 0; i < mapping->instrument->part_count; i++) {
        const int32_t input = mapping->instrument->parts[i].dynamic_input;
        if (mapping->choice.gains[i] > 0 && input != NO_INPUT) {
            library_note_decision(mapping->library, "controller %d gives the layers", (int)input);
            return;
        }
    }
}

static bool map_notes(SfzMapping *mapping, SfzInstrument *instrument, const Selection *selection,
                      const Log *log, Error *error) {
    Library *const library = mapping->library;
    if (instrument->other_count > 0) {
        library_note_decision(
            library, "left out %zu of %zu regions: releases, legato transitions and noises",
            instrument->other_count, instrument->region_count);
    }
    instrument_find_dynamics(instrument);
    if (!instrument_choose(instrument, selection, log, &mapping->choice, error)) {
        return error_prefix(error, "%s", library->path);
    }
    note_choice(mapping);
    end_covered_layers(instrument, &mapping->choice);
    if (!add_notes(mapping, true, error) ||
        !articulations_choose(library, selection->note_kind, log, error) ||
        !series_choose(library, log, error) ||
        !placements_drop_effects(&mapping->placements, library, error) ||
        !placements_drop_doubles(&mapping->placements, library, error) ||
        !add_notes(mapping, false, error) || !add_legatos(mapping, error)) {
        return false;
    }
    velocity_ranges_set_dynamics(library, mapping->placements.ranges);
    return true;
}

/* Read alone, a fragment lacks the variables or the default_path of the file that includes it. */
static bool is_fragment(const Library *library, const SfzInstrument *instrument, Error *error) {
    const bool is_suspect =
        instrument == NULL ? !memory_ran_out(error)
                           : instrument->zone_count > 0 && !path_is_file(instrument->zones[0].path);
    return is_suspect && sfz_blame_includer(library->path, error);
}

bool sfz_read(Library *library, const Selection *selection, const Log *log, Error *error) {
    library->kind = LIBRARY_SAMPLER;
    SfzInstrument *const instrument = instrument_read(library, selection, error);
    SfzMapping *const mapping = !is_fragment(library, instrument, error) && instrument != NULL
                                    ? memory_new(1, sizeof *mapping, error)
                                    : NULL;
    bool read = false;
    if (mapping != NULL) {
        mapping->library = library;
        mapping->instrument = instrument;
        read = map_notes(mapping, instrument, selection, log, error);
    }
    free(mapping);
    if (instrument != NULL) {
        instrument_free(instrument);
    }
    return read;
}
