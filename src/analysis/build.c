#include "glooo/analysis/build.h"

#include "glooo/analysis/analyze.h"
#include "glooo/analysis/assemble.h"
#include "glooo/base/memory.h"
#include "glooo/base/parallel.h"
#include "glooo/base/path.h"
#include "glooo/base/progress.h"
#include "glooo/library/layers.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each entry has its own, and all are read in the library's order once the threads have ended. */
typedef struct {
    AnalysisResult result;
    Sound sound;
    Error error;
} Outcome;

typedef struct {
    const Library *library;
    const BuildOptions *options;
    const Log *log;
    Outcome *outcomes;
    atomic_size_t finished_count;
} Build;

static AnalysisResult analyze_entry(const LibraryEntry *entry, Sound *sound, Error *error) {
    Recording recording;
    if (!recording_read(entry->path, &recording, error)) {
        return ANALYSIS_FAILED;
    }
    const SoundHints hints = {
        .name = path_name(entry->path),
        .pitch = (float)entry->pitch,
        .markers = entry->labels_path != NULL ? &entry->markers : NULL,
    };
    const AnalysisResult result = analyze_sound(&recording, &hints, sound, error);
    recording_free(&recording);
    if (result != ANALYSIS_DONE) {
        error_prefix(error, "%s", entry->path);
    }
    return result;
}

static bool is_fatal(const Build *build, AnalysisResult result) {
    return result == ANALYSIS_FAILED || (result == ANALYSIS_UNUSABLE && build->options->strict);
}

static bool run_task(void *context, size_t index) {
    Build *const build = context;
    Outcome *const outcome = &build->outcomes[index];
    outcome->result =
        analyze_entry(&build->library->entries[index], &outcome->sound, &outcome->error);
    progress_show(build->log, "analysing", ++build->finished_count, build->library->entry_count);
    return !is_fatal(build, outcome->result);
}

static bool report_outcomes(const Build *build, uint32_t *usable_count, Error *error) {
    const Library *const library = build->library;
    for (size_t i = 0; i < library->entry_count; i++) {
        if (is_fatal(build, build->outcomes[i].result)) {
            *error = build->outcomes[i].error;
            return error_prefix(error, "%s:%zu", library->path, library->entries[i].line);
        }
    }
    for (size_t i = 0; i < library->entry_count; i++) {
        if (build->outcomes[i].result == ANALYSIS_DONE) {
            ++*usable_count;
        } else {
            log_warning(build->log, "skipped %s", build->outcomes[i].error.message);
        }
    }
    return *usable_count > 0 ||
           error_set(error, "%s: no sound is usable; a model needs held notes with a clear pitch",
                     library->path);
}

/* Layers are planned from the usable sounds alone, so that none is empty. */
static void move_sounds(const Build *build, Model *model) {
    const Library *const library = build->library;
    float dynamics[SOUND_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        if (build->outcomes[i].result == ANALYSIS_DONE) {
            dynamics[count++] = (float)library->entries[i].dynamic;
        }
    }
    const Layers layers = layers_plan(dynamics, count, library->has_intensities);
    model->layer_count = layers.count;
    memcpy(model->layer_intensities, layers.intensities, sizeof layers.intensities);
    Sound *sound = model->sounds;
    for (size_t i = 0; i < library->entry_count; i++) {
        if (build->outcomes[i].result == ANALYSIS_DONE) {
            *sound = build->outcomes[i].sound;
            sound++->layer = layers_find(&layers, (float)library->entries[i].dynamic);
            build->outcomes[i].sound = (Sound){0};
        }
    }
}

static Model *gather(const Build *build, Error *error) {
    const BuildOptions *const options = build->options;
    uint32_t usable_count = 0;
    if (!report_outcomes(build, &usable_count, error)) {
        return NULL;
    }
    char settings[64];
    (void)snprintf(settings, sizeof settings, "analysis_version=%d\nkeep_levels=%s\n",
                   ANALYSIS_VERSION, options->keep_levels ? "true" : "false");
    Model *const model = model_new(options->name, options->credit, settings, usable_count, error);
    if (model == NULL) {
        return NULL;
    }
    move_sounds(build, model);
    if (!assemble_model(model, options->keep_levels, error)) {
        model_free(model);
        return NULL;
    }
    return model;
}

Model *build_model(const Library *library, const BuildOptions *options, const Log *log,
                   Error *error) {
    Build build = {
        .library = library,
        .options = options,
        .log = log,
        .outcomes = memory_new(library->entry_count, sizeof(Outcome), error),
    };
    if (build.outcomes == NULL) {
        return NULL;
    }
    progress_show(log, "analysing", 0, library->entry_count);
    parallel_run(run_task, &build, library->entry_count, options->thread_count);
    progress_clear(log);
    Model *const model = gather(&build, error);
    for (size_t i = 0; i < library->entry_count; i++) {
        sound_clear(&build.outcomes[i].sound);
    }
    free(build.outcomes);
    return model;
}
