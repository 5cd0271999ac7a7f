#include "survey.h"

#include "cache.h"
#include "glooo/analysis/analyze.h"
#include "glooo/base/memory.h"
#include "glooo/base/parallel.h"
#include "glooo/base/progress.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    Survey *survey;
    Listening listening;
    atomic_size_t finished_count;
    pthread_mutex_t lock;
    size_t failed_index; /* the lowest, so that the message does not depend on the threads */
    Error failure;
} Pass;

/* A damaged file of a folder is unusable; any other is a fault of the list that names it. */
static AnalysisResult unreadable(const Survey *survey, const Error *error) {
    return survey->library->kind == LIBRARY_FOLDER && !memory_ran_out(error) ? ANALYSIS_UNUSABLE
                                                                             : ANALYSIS_FAILED;
}

/* Done means that there is a result to keep, even if it is a refusal. */
static AnalysisResult analyze_entry(const Survey *survey, const LibraryEntry *entry, float pitch,
                                    Packed *packed, Error *error) {
    Recording recording;
    if (!recording_read(entry->path, &recording, error)) {
        return unreadable(survey, error);
    }
    const SoundHints hints = {
        .name = "",
        .pitch = pitch,
        .markers = entry->labels_path != NULL ? &entry->markers : NULL,
        .keep_trajectories = survey->options->keep_trajectories,
    };
    Sound sound = {0};
    const AnalysisResult result =
        hints.markers != NULL || excerpt_apply(&entry->excerpt, &recording, error)
            ? analyze_sound(&recording, &hints, &sound, error)
            : ANALYSIS_FAILED;
    recording_free(&recording);
    bool done = result == ANALYSIS_DONE && packed_from_sound(packed, &sound, error);
    sound_clear(&sound);
    if (!done && result != ANALYSIS_FAILED && !memory_ran_out(error)) {
        done = packed_from_refusal(packed, error->message, error);
    }
    return done ? ANALYSIS_DONE : ANALYSIS_FAILED;
}

static AnalysisResult obtain(Survey *survey, const LibraryEntry *entry, float pitch, Packed *packed,
                             Error *error) {
    const char *const folder = survey->options->cache_path;
    if (folder == NULL) {
        return analyze_entry(survey, entry, pitch, packed, error);
    }
    char path[PATH_MAX];
    if (!cache_locate(folder, entry, pitch, survey->options->keep_trajectories, path, error)) {
        return unreadable(survey, error);
    }
    if (cache_read(path, packed)) {
        survey->cached_count += isnan(pitch) ? 1 : 0;
        return ANALYSIS_DONE;
    }
    const AnalysisResult result = analyze_entry(survey, entry, pitch, packed, error);
    return result != ANALYSIS_DONE || cache_write(path, *packed, error) ? result : ANALYSIS_FAILED;
}

/* Every sound passes through its packed form, so a cached one gives the very same model. */
static AnalysisResult hear(Survey *survey, size_t index, float pitch, Error *error) {
    Packed packed = {0};
    Sound sound = {0};
    AnalysisResult result = obtain(survey, &survey->library->entries[index], pitch, &packed, error);
    if (result == ANALYSIS_DONE) {
        result = packed_open(packed, "", &sound, error);
    }
    if (result != ANALYSIS_DONE) {
        free(packed.bytes);
        return result;
    }
    Take *const take = &survey->takes[index];
    free(take->shelved.packed.bytes);
    *take = take_describe(&sound);
    take->shelved = shelf_put(&survey->shelf, packed);
    take->was_heard = true;
    sound_clear(&sound);
    return result;
}

static bool listen_freely(Survey *survey, size_t index, Error *error) {
    Take *const take = &survey->takes[index];
    *take = (Take){.pitch = NAN, .was_heard = survey_is_usable(survey, index)};
    const AnalysisResult result = take->was_heard ? hear(survey, index, NAN, error) : ANALYSIS_DONE;
    return result == ANALYSIS_DONE ||
           (result == ANALYSIS_UNUSABLE &&
            library_mark_unusable(&survey->library->entries[index], error, error));
}

/* If the hint does not help, the first result stands. */
static bool listen_for_name(Survey *survey, size_t index, Error *error) {
    LibraryEntry *const entry = &survey->library->entries[index];
    const Take *const take = &survey->takes[index];
    if (!take->was_heard || isnan(entry->pitch) || take_agrees(take, entry->pitch)) {
        return true;
    }
    const AnalysisResult result = hear(survey, index, (float)entry->pitch, error);
    return result == ANALYSIS_UNUSABLE ||
           (result == ANALYSIS_DONE && library_mark(entry, ENTRY_WANTED, "", error));
}

static bool run_task(void *context, size_t index) {
    Pass *const pass = context;
    Survey *const survey = pass->survey;
    Error error;
    const bool is_free = pass->listening == LISTEN_FREELY;
    const bool done = (is_free ? listen_freely : listen_for_name)(survey, index, &error);
    progress_show(survey->log, is_free ? "analysing" : "checking", ++pass->finished_count,
                  survey->library->entry_count);
    if (!done) {
        (void)pthread_mutex_lock(&pass->lock);
        if (index < pass->failed_index) {
            pass->failed_index = index;
            pass->failure = error;
        }
        (void)pthread_mutex_unlock(&pass->lock);
    }
    return done;
}

bool survey_listen(Survey *survey, Listening listening, Error *error) {
    const Library *const library = survey->library;
    Pass pass = {
        .survey = survey,
        .listening = listening,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .failed_index = SIZE_MAX,
    };
    parallel_run(run_task, &pass, library->entry_count, survey->options->thread_count);
    progress_clear(survey->log);
    if (pass.failed_index == SIZE_MAX) {
        return true;
    }
    *error = pass.failure;
    return library_blame(library, &library->entries[pass.failed_index], error);
}
