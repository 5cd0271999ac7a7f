#include "modelling/builder/analyze_entries.h"

#include "analysis/analyze.h"
#include "analysis/strike/strike_analysis.h"
#include "base/memory.h"
#include "cli/tasks.h"
#include "modelling/builder/borrowed_movement.h"
#include "modelling/builder/cache.h"
#include "modelling/builder/entry_recording.h"
#include "modelling/builder/takes.h"

#include <stdlib.h>

static const float CLEARER_SHARE = 0.05F;
static const uint32_t FEWEST_HARMONICS = 3;

/* A damaged file of a folder is unusable; any other is a fault of the list that names it. */
static AnalysisResult unreadable(const BuildState *build, const Error *error) {
    return build->library->kind == LIBRARY_FOLDER && !memory_ran_out(error) ? ANALYSIS_UNUSABLE
                                                                            : ANALYSIS_FAILED;
}

/* Done means that there is a result to keep, even if it is a refusal. */
static AnalysisResult analyze_entry(const BuildState *build, const LibraryEntry *entry, float pitch,
                                    AnalysisRecord *record, Error *error) {
    Recording recording;
    if (!entry_recording_read(entry, &recording, error)) {
        return unreadable(build, error);
    }
    const SoundHints hints = {
        .name = "",
        .pitch = pitch,
        .markers = entry_markers(entry),
        .keep_trajectories = build->options->keep_trajectories,
    };
    Sound sound = {0};
    if (entry->loop_s > 0.0) {
        noise_borrow(&recording, entry->loop_s);
    }
    const AnalysisResult result = (build_is_struck(build) ? analyze_strike : analyze_sound)(
        &recording, &hints, &sound, error);
    recording_free(&recording);
    if (result == ANALYSIS_DONE && entry->loop_s > 0.0) {
        movement_borrow(&sound, entry->loop_s);
    }
    bool done = result == ANALYSIS_DONE && analysis_record_from_sound(record, &sound, error);
    sound_clear(&sound);
    if (!done && result != ANALYSIS_FAILED && !memory_ran_out(error)) {
        done = analysis_record_from_refusal(record, error->message, error);
    }
    return done ? ANALYSIS_DONE : ANALYSIS_FAILED;
}

static AnalysisResult obtain(BuildState *build, const LibraryEntry *entry, float pitch,
                             AnalysisRecord *record, Error *error) {
    if (build->cache.folder == NULL) {
        return analyze_entry(build, entry, pitch, record, error);
    }
    char path[PATH_MAX];
    if (!cache_locate(&build->cache, entry, build->library->note_kind, pitch,
                      build->options->keep_trajectories, path, error)) {
        return unreadable(build, error);
    }
    if (cache_read(path, SUBJECT_NOTE, record)) {
        build->cached_count += isnan(pitch) ? 1 : 0;
        return ANALYSIS_DONE;
    }
    const AnalysisResult result = analyze_entry(build, entry, pitch, record, error);
    return result != ANALYSIS_DONE || cache_write(path, *record, error) ? result : ANALYSIS_FAILED;
}

/* A struck sound takes its stated pitch, unless it is plainly a harmonic series on another. */
static bool refutes_hint(const BuildState *build, const Take *unhinted, const Take *hinted) {
    return take_shows_pitch(unhinted) &&
           unhinted->harmonicity.share > hinted->harmonicity.share + CLEARER_SHARE &&
           (unhinted->harmonicity.count >= FEWEST_HARMONICS || build->names_are_measured);
}

/* Every sound passes through a record, so a cached one gives the very same model. */
static AnalysisResult analyze_and_store(BuildState *build, size_t index, float pitch,
                                        Error *error) {
    AnalysisRecord record = {0};
    Sound sound = {0};
    AnalysisResult result = obtain(build, &build->library->entries[index], pitch, &record, error);
    if (result == ANALYSIS_DONE) {
        result = analysis_record_open(record, "", &sound, error);
    }
    if (result != ANALYSIS_DONE) {
        free(record.bytes);
        return result;
    }
    Take *const take = &build->takes[index];
    const Take described = take_describe(&sound);
    sound_clear(&sound);
    if (refutes_hint(build, take, &described)) {
        free(record.bytes);
        return result;
    }
    free(take->spooled.record.bytes);
    *take = described;
    take->spooled = spool_put(&build->spool, record);
    take->was_analyzed = true;
    return result;
}

static bool analyze_unhinted(void *context, size_t index, Error *error) {
    BuildState *const build = context;
    LibraryEntry *const entry = &build->library->entries[index];
    Take *const take = &build->takes[index];
    *take = (Take){.pitch = NAN, .was_analyzed = build_is_usable(build, index)};
    const AnalysisResult result =
        take->was_analyzed ? analyze_and_store(build, index, NAN, error) : ANALYSIS_DONE;
    return result == ANALYSIS_DONE ||
           (result == ANALYSIS_UNUSABLE && library_mark_unusable(entry, error, error)) ||
           library_blame(build->library, entry, error);
}

/* If the hint does not help, the first result stands. */
static bool analyze_hinted(void *context, size_t index, Error *error) {
    BuildState *const build = context;
    LibraryEntry *const entry = &build->library->entries[index];
    const Take *const take = &build->takes[index];
    if (!take->was_analyzed || isnan(entry->pitch) || take_agrees(take, entry->pitch) ||
        (build->names_are_measured && !build_is_struck(build) && build_is_usable(build, index))) {
        return true;
    }
    const AnalysisResult result = analyze_and_store(build, index, (float)entry->pitch, error);
    return result == ANALYSIS_UNUSABLE ||
           (result == ANALYSIS_DONE && library_mark(entry, ENTRY_WANTED, "", error)) ||
           library_blame(build->library, entry, error);
}

bool analyze_entries(BuildState *build, AnalysisPass pass, Error *error) {
    const bool is_unhinted = pass == PASS_UNHINTED;
    const Tasks tasks = {is_unhinted ? "analysing" : "checking",
                         is_unhinted ? analyze_unhinted : analyze_hinted, build,
                         build->library->entry_count};
    return tasks_run(tasks, build->options->thread_count, build->log, error);
}
