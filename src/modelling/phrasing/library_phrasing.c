#include "modelling/phrasing/library_phrasing.h"

#include "analysis/span.h"
#include "base/memory.h"
#include "dsp/order.h"
#include "dsp/series.h"
#include "io/path.h"
#include "model/fields.h"

#include <math.h>
#include <string.h>

/* How many files are read again. */
enum {
    VIBRATO_FILES = 7,
    LEGATO_FILES = 40,
};

/* Keeps `limit` of them at most, evenly spread. Returns how many. */
static size_t thin_out(const char **paths, size_t count, size_t limit) {
    for (size_t i = 0; count > limit && i < limit; i++) {
        paths[i] = paths[span_spread((Span){0, count}, i, limit)];
    }
    return smaller(count, limit);
}

static bool has_vibrato(const Model *model, const LibraryEntry *entry) {
    for (const Sound *sound = model->sounds; sound < model->sounds + model->sound_count; sound++) {
        if (sound->vibrato_cents > 0.0F && strcmp(sound->name, path_name(entry->path)) == 0) {
            return entry->state == ENTRY_WANTED;
        }
    }
    return false;
}

static void set_figure(Phrasing *phrasing, Figure figure, float *logs, size_t count) {
    const double mean = series_mean(logs, count);
    const double deviation = sqrt(fmax(series_power(logs, count) - mean * mean, 0.0));
    phrasing->means[figure] = median_in_place(logs, count);
    phrasing->deviations[figure] = at_most((float)deviation, FIGURE_DEVIATION_MAX);
    memset(phrasing->slopes[figure], 0, sizeof phrasing->slopes[figure]);
}

bool library_learn_vibrato(const Library *library, const BuildOptions *options, const Log *log,
                           Model *model, LearnedFigures *learned, Error *error) {
    float depths[SOUND_LIMIT];
    float rates[SOUND_LIMIT];
    size_t count = 0;
    for (const Sound *sound = model->sounds; sound < model->sounds + model->sound_count; sound++) {
        if (sound->vibrato_cents > 0.0F) {
            depths[count] = logf(sound->vibrato_cents);
            rates[count++] = logf(sound->vibrato_hz);
        }
    }
    if (2 * count < model->sound_count) {
        return true;
    }
    const char *paths[SOUND_LIMIT];
    size_t path_count = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        const char *const path = library->entries[i].path;
        /* A sample inside a SoundFont is no file to read again. */
        if (has_vibrato(model, &library->entries[i]) && path_is_file(path) &&
            (path_count == 0 || strcmp(path, paths[path_count - 1]) != 0)) {
            paths[path_count++] = path;
        }
    }
    const Performance notes = {paths, thin_out(paths, path_count, VIBRATO_FILES),
                               options->thread_count, log};
    if (path_count > 0 && !phrasing_learn(model, &notes, LEARN_VIBRATO, learned, error)) {
        return false;
    }
    /* The analysis has these two of every sound. */
    set_figure(&model->phrasing, FIGURE_VIBRATO, depths, count);
    set_figure(&model->phrasing, FIGURE_VIBRATO_RATE, rates, count);
    learned->is_learned[FIGURE_VIBRATO] = learned->is_learned[FIGURE_VIBRATO_RATE] = true;
    learned->note_count = count;
    return true;
}

static bool skip(const BuildOptions *options, const Log *log, const Error *error) {
    if (options->strict || memory_ran_out(error)) {
        return false;
    }
    log_warning(log, "no slurs from %s", error->message);
    return true;
}

bool library_learn_slurs(const Library *library, const BuildOptions *options, const Log *log,
                         Model *model, LearnedFigures *learned, Error *error) {
    const char *paths[SOUND_LIMIT];
    size_t count = 0;
    const Library *const sequences = library->sequences;
    for (size_t i = 0; sequences != NULL && i < sequences->entry_count; i++) {
        if (sequences->entries[i].transition == TRANSITION_LEGATO) {
            paths[count++] = sequences->entries[i].path;
        }
    }
    for (size_t i = 0; i < library->legato_count && count < SOUND_LIMIT; i++) {
        paths[count++] = library->legato_paths[i];
    }
    count = thin_out(paths, count, LEGATO_FILES);
    Performance slurs = {paths, 0, options->thread_count, log};
    for (size_t i = 0; i < count; i++) {
        double duration_s = 0.0;
        if (recording_probe(paths[i], &duration_s, error)) {
            paths[slurs.path_count++] = paths[i];
        } else if (!skip(options, log, error)) {
            return false;
        }
    }
    return slurs.path_count == 0 || phrasing_learn(model, &slurs, LEARN_SLURS, learned, error) ||
           skip(options, log, error);
}
