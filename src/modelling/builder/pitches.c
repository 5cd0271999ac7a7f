#include "modelling/builder/pitches.h"

#include "analysis/note.h"
#include "analysis/span.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "dsp/curves.h"
#include "dsp/units.h"
#include "modelling/builder/entry_recording.h"
#include "sample_library/notation.h"

enum {
    STRAY_SEMITONES = 18,
    STRAY_WITNESSES = 8,
    OCTAVE_VOTERS = 7,
    FEWEST_LOOP_PERIODS = 16,
    LEAST_OCTAVE_VOTES = 2,
};

/* A loop of a few periods has partials below the pitch that the instrument lacks. */
static bool may_vote(const BuildState *build, size_t index) {
    const LibraryEntry *const entry = &build->library->entries[index];
    return build_is_usable(build, index) && entry->pitch >= 12.0 &&
           (entry->loop_s <= 0.0 ||
            entry->loop_s * pitch_to_hz(entry->pitch) >= FEWEST_LOOP_PERIODS);
}

/* A pitch hint is refused unless the sound has partials that only this pitch explains. */
static bool vote_on_octave(const LibraryEntry *entry, size_t *vote_count, Error *error) {
    Recording recording;
    if (!entry_recording_read(entry, &recording, error)) {
        return !memory_ran_out(error); /* the analysis reports files that cannot be read */
    }
    const SoundHints hints = {
        .name = "", .pitch = (float)entry->pitch - 12.0F, .markers = entry_markers(entry)};
    Note note;
    const AnalysisResult result = note_find(&recording, &hints, &note, error);
    recording_free(&recording);
    *vote_count += result == ANALYSIS_DONE && fabs(hz_to_pitch(note.f0_hz) - hints.pitch) < 1.0;
    return result != ANALYSIS_FAILED;
}

bool build_settle_octave(BuildState *build, Error *error) {
    Library *const library = build->library;
    if (library->kind == LIBRARY_TABLE || library->is_listed || build_is_struck(build)) {
        return true;
    }
    Span candidates = {0};
    for (size_t i = 0; i < library->entry_count; i++) {
        candidates.end += may_vote(build, i);
    }
    const size_t voter_count = smaller(candidates.end, OCTAVE_VOTERS);
    size_t vote_count = 0;
    for (size_t i = 0, candidate = 0, voter = 0; voter < voter_count; i++) {
        if (may_vote(build, i) && candidate++ == span_spread(candidates, voter, voter_count)) {
            voter++;
            if (!vote_on_octave(&library->entries[i], &vote_count, error)) {
                return false;
            }
        }
    }
    if (vote_count < LEAST_OCTAVE_VOTES || 2 * vote_count <= voter_count) {
        return true;
    }
    log_notice(build->log, "the notes also sound an octave below their pitch, as with an organ's "
                           "16-foot rank; all are placed there, so that it is heard");
    build->names_are_measured = false;
    for (size_t i = 0; i < library->entry_count; i++) {
        LibraryEntry *const entry = &library->entries[i];
        entry->pitch = entry->pitch >= 12.0 ? entry->pitch - 12.0 : NAN;
    }
    return true;
}

/* How far the library's notes lie from whole numbers: their mean on the circle of a semitone. */
static double find_tuning(const BuildState *build) {
    double x = 0.0;
    double y = 0.0;
    for (size_t i = 0; i < build->library->entry_count; i++) {
        if (build_is_usable(build, i)) {
            x += cos(2.0 * M_PI * build->takes[i].pitch);
            y += sin(2.0 * M_PI * build->takes[i].pitch);
        }
    }
    return atan2(y, x) / (2.0 * M_PI);
}

/* Within what take_agrees allows, so that a printed table is not contradicted in turn. */
static double nearest_note(const Take *take, double tuning) {
    const double note = round(take->pitch - tuning);
    return fmin(take_agrees(take, note) ? note : roundf(take->pitch), MIDI_MAX);
}

/* The whistle in a breath or the squeak of a key lies far from the instrument's notes. */
static bool is_stray(const BuildState *build, size_t index) {
    size_t other_count = 0;
    for (size_t i = 0; i < build->library->entry_count; i++) {
        if (i != index && build_is_usable(build, i)) {
            if (fabsf(build->takes[i].pitch - build->takes[index].pitch) <= STRAY_SEMITONES) {
                return false;
            }
            other_count++;
        }
    }
    return other_count >= STRAY_WITNESSES;
}

static bool settle(BuildState *build, size_t index, double tuning, Error *error) {
    LibraryEntry *const entry = &build->library->entries[index];
    Take *const take = &build->takes[index];
    const double stated = entry->pitch;
    entry->pitch = nearest_note(take, tuning);
    char remark[128];
    if (is_stray(build, index)) {
        (void)c_snprintf(
            remark, sizeof remark,
            "it sounds MIDI %.1f, far from all other notes; if it is one, state its pitch",
            take->pitch);
        return library_mark(entry, ENTRY_UNUSABLE, remark, error);
    }
    take->contradicts = !isnan(stated);
    (void)c_snprintf(remark, sizeof remark, "it sounds MIDI %.1f, not the stated %g", take->pitch,
                     stated);
    return !take->contradicts || library_mark(entry, ENTRY_WANTED, remark, error);
}

bool build_settle_pitches(BuildState *build, Error *error) {
    const double tuning = find_tuning(build);
    for (size_t i = 0; i < build->library->entry_count; i++) {
        if (build_is_usable(build, i) &&
            !take_agrees(&build->takes[i], build->library->entries[i].pitch) &&
            !settle(build, i, tuning, error)) {
            return false;
        }
    }
    return true;
}
