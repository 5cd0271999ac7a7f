#include "sample_library/soundfont/soundfont.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "sample_library/notation.h"
#include "sample_library/soundfont/font_presets.h"
#include "sample_library/soundfont/font_regions.h"
#include "sample_library/soundfont/font_sample.h"
#include "sample_library/velocity_ranges.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Font font;
    Library *library;
    FontRegions regions;
    uint16_t entry_numbers[UINT16_MAX + 1];                /* by sample, from 1; 0 for none */
    const FontRegion *leaders[MIDI_MAX + 1][MIDI_MAX + 1]; /* by key and velocity */
    int lead_counts[FONT_REGION_LIMIT];                    /* how often each is among the leaders */
    const FontRegion *sources[SOUND_LIMIT];                /* by entry; NULL if it never leads */
    VelocityRange ranges[SOUND_LIMIT];
    bool has_interval; /* a key plays one sample at two pitches */
} PresetReader;

static size_t entry_of(const PresetReader *reader, const FontRegion *region) {
    return (size_t)reader->entry_numbers[region->sample] - 1;
}

static bool add_sample(PresetReader *reader, const FontRegion *region, Error *error) {
    Library *const library = reader->library;
    LibraryEntry *const entry = library_add(library, error);
    if (entry == NULL) {
        return false;
    }
    reader->entry_numbers[region->sample] = (uint16_t)library->entry_count;
    entry->pitch = region->pitch;
    entry->path = font_sample_path(&reader->font, library->path, region->sample, error);
    const FontSample sample = font_sample(&reader->font, region->sample);
    Error reason;
    return entry->path != NULL && (font_sample_check(&reader->font, &sample, &reason) ||
                                   library_mark_unusable(entry, &reason, error));
}

/* Of the samples that sound together, a held one leads, then the loudest, then the first. */
static void compete(PresetReader *reader, const FontRegion *region) {
    for (int key = region->keys.low; key <= region->keys.high; key++) {
        for (int velocity = region->velocities.low; velocity <= region->velocities.high;
             velocity++) {
            const FontRegion *const leader = reader->leaders[key][velocity];
            reader->has_interval |= leader != NULL && leader->sample == region->sample &&
                                    islessgreater(leader->pitch, region->pitch);
            if (leader == NULL || (leader->is_held != region->is_held
                                       ? region->is_held
                                       : region->attenuation_cb < leader->attenuation_cb)) {
                if (leader != NULL) {
                    reader->lead_counts[leader - reader->regions.at]--;
                }
                reader->lead_counts[region - reader->regions.at]++;
                reader->leaders[key][velocity] = region;
            }
        }
    }
}

/* A layer that merely reaches a little further than the leading one is not the instrument. */
static bool mostly_leads(const PresetReader *reader, const FontRegion *region) {
    const MidiRange keys = region->keys;
    const MidiRange velocities = region->velocities;
    return 2 * reader->lead_counts[region - reader->regions.at] >=
           (keys.high - keys.low + 1) * (velocities.high - velocities.low + 1);
}

/* A sample gets its pitch and loop from the first region in which it leads. */
static void follow_leaders(PresetReader *reader) {
    for (int key = 0; key <= MIDI_MAX; key++) {
        for (int velocity = 1; velocity <= MIDI_MAX; velocity++) {
            const FontRegion *const region = reader->leaders[key][velocity];
            if (region == NULL || !mostly_leads(reader, region)) {
                continue;
            }
            const size_t index = entry_of(reader, region);
            VelocityRange *const range = &reader->ranges[index];
            if (reader->sources[index] == NULL) {
                reader->sources[index] = region;
                reader->library->entries[index].pitch = region->pitch;
                reader->library->entries[index].excerpt = region->excerpt;
                *range = (VelocityRange){velocity, velocity};
            }
            *range = (VelocityRange){fmin(range->low, velocity), fmax(range->high, velocity)};
        }
    }
}

static bool leave_out_followers(const PresetReader *reader, const Selection *selection,
                                const Log *log, Error *error) {
    const Library *const library = reader->library;
    size_t count = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        LibraryEntry *const entry = &library->entries[i];
        if (reader->sources[i] == NULL && entry->state == ENTRY_WANTED) {
            count += selection_admits(selection, library_relative_path(library, entry->path));
            if (!library_mark(entry, ENTRY_UNWANTED, "it only sounds along with another sample",
                              error)) {
                return false;
            }
        }
    }
    if (count > 0) {
        log_warning(
            log,
            "the preset plays samples together, as stereo sides or layers: using the "
            "least attenuated held one of each key, and leaving out %zu; choose with --include and "
            "--exclude",
            count);
    }
    return true;
}

static void note_decisions(const PresetReader *reader, const FontPreset *preset) {
    Library *const library = reader->library;
    library_note_decision(library, "preset %d:%d, %s, without its filters and effects",
                          preset->bank, preset->program, preset->name.text);
    if (reader->has_interval) {
        library_note_decision(
            library, "one note a key, though the preset plays a sample at two pitches at once");
    }
}

static bool read_preset(PresetReader *reader, const Selection *selection, const Log *log,
                        Error *error) {
    Library *const library = reader->library;
    FontPreset preset;
    if (!font_choose_preset(&reader->font, selection->preset, log, &preset, error) ||
        !font_read_regions(&reader->font, preset.index, &reader->regions, error)) {
        return false;
    }
    if (reader->regions.count == 0) {
        return error_set(error, "the preset '%s' plays no sample", preset.name.text);
    }
    log_notice(log, "using preset %d:%d, %s", preset.bank, preset.program, preset.name.text);
    (void)c_snprintf(library->name, sizeof library->name, "%s", preset.name.text);
    for (size_t i = 0; i < reader->regions.count; i++) {
        const FontRegion *const region = &reader->regions.at[i];
        if (reader->entry_numbers[region->sample] == 0 && !add_sample(reader, region, error)) {
            return false;
        }
        const LibraryEntry *const entry = &library->entries[entry_of(reader, region)];
        if (entry->state == ENTRY_WANTED &&
            selection_admits(selection, library_relative_path(library, entry->path))) {
            compete(reader, region);
        }
    }
    follow_leaders(reader);
    if (!leave_out_followers(reader, selection, log, error)) {
        return false;
    }
    note_decisions(reader, &preset);
    velocity_ranges_set_dynamics(library, reader->ranges);
    return true;
}

bool soundfont_read(Library *library, const Selection *selection, const Log *log, Error *error) {
    PresetReader *const reader = memory_new(1, sizeof *reader, error);
    if (reader == NULL) {
        return false;
    }
    library->kind = LIBRARY_SAMPLER;
    reader->library = library;
    const bool read = font_open(&reader->font, library->path, error) &&
                      read_preset(reader, selection, log, error);
    font_close(&reader->font);
    free(reader);
    return read || error_prefix(error, "%s", library->path);
}
