#include "evaluation/compare.h"

#include "analysis/span.h"
#include "base/memory.h"
#include "cli/tasks.h"
#include "evaluation/clips.h"
#include "evaluation/held_criteria.h"
#include "evaluation/struck_criteria.h"
#include "io/path.h"
#include "model/struck.h"
#include "modelling/builder/instruments.h"
#include "modelling/builder/note_kind.h"
#include "report/figures.h"
#include "sample_library/open.h"
#include "sample_library/split.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHOWN_PAIRS = 6
};

static const double CLIP_S = 2.5;
static const float SAME_NOTE_SEMITONES = 0.5F;

typedef struct {
    const Model *model;
    Library *library;
    Playing *playings; /* one for each entry, like the comparison's notes */
    Comparison *comparison;
} CompareJob;

/* Dynamics give only the order of a library's layers, which misleads if it has fewer than the
 * model. So a recording that the model was made from takes the intensity that it has there. */
static void place_in_model(const CompareJob *job, size_t index, ComparedNote *note) {
    Playing *const playing = &job->playings[index];
    const char *const name = path_name(job->library->entries[index].path);
    uint32_t layer = 0;
    size_t count = 0;
    for (size_t i = 0; i < job->model->sound_count; i++) {
        const Sound *const sound = &job->model->sounds[i];
        if (strcmp(sound->name, name) == 0 &&
            fabsf(sound->pitch - playing->pitch) < SAME_NOTE_SEMITONES) {
            layer = sound->layer;
            count++;
        }
    }
    if (count == 1 && !job->library->has_intensities) {
        playing->intensity = job->model->layer_intensities[layer];
    }
    note->pitch = playing->pitch;
    note->intensity = playing->intensity;
    note->is_in_model = count > 0;
}

static AnalysisResult measure(const CompareJob *job, size_t index, Error *error) {
    const LibraryEntry *const entry = &job->library->entries[index];
    ComparedNote *const note = &job->comparison->notes[index];
    place_in_model(job, index, note);
    for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        note->values[criterion] = NAN;
    }
    NotePair pair;
    AnalysisResult result = note_pair_make(&pair, job->model, entry, job->playings[index], error);
    if (result == ANALYSIS_DONE &&
        !(model_is_struck(job->model) ? struck_criteria_measure
                                      : held_criteria_measure)(&pair, note->values, error)) {
        result = ANALYSIS_FAILED;
    }
    note_pair_clear(&pair);
    if (entry->loop_s > 0.0) {
        note->values[CRITERION_MOVEMENT] = NAN; /* a short loop has none of the instrument's */
    }
    return result;
}

static bool compare_entry(void *context, size_t index, Error *error) {
    const CompareJob *const job = context;
    const LibraryEntry *const entry = &job->library->entries[index];
    ComparedNote *const note = &job->comparison->notes[index];
    note->file = memory_copy_text(library_relative_path(job->library, entry->path), error);
    if (note->file == NULL) {
        return false;
    }
    const bool is_wanted = entry->state == ENTRY_WANTED;
    const AnalysisResult result = is_wanted ? measure(job, index, error) : ANALYSIS_UNUSABLE;
    if (result == ANALYSIS_UNUSABLE) {
        note->reason = memory_copy_text(is_wanted ? error->message : entry->remark, error);
        return note->reason != NULL;
    }
    return result == ANALYSIS_DONE || library_blame(job->library, entry, error);
}

static bool report_none(const CompareJob *job, Error *error) {
    const Comparison *const comparison = job->comparison;
    return error_set(
        error, "%s: no recording can be compared with a model of %s notes; the first is %s: %s",
        comparison->library_path, figures_kind_name(job->model), comparison->notes[0].file,
        comparison->notes[0].reason);
}

static bool measure_library(CompareJob *job, size_t thread_count, const Log *log, Error *error) {
    const size_t count = job->library->entry_count;
    Comparison *const comparison = job->comparison;
    job->playings = memory_new(count, sizeof *job->playings, error);
    comparison->notes = memory_new(count, sizeof *comparison->notes, error);
    if (job->playings == NULL || comparison->notes == NULL) {
        return false;
    }
    comparison->note_count = count;
    const BuildOptions options = {.thread_count = thread_count};
    return build_survey(job->library, &options, log, job->playings, error) &&
           tasks_run((Tasks){"comparing", compare_entry, job, count}, thread_count, log, error) &&
           comparison_conclude(comparison, error) &&
           (comparison->compared_count > 0 || report_none(job, error));
}

static int by_pitch(const void *left, const void *right) {
    const ComparedNote *const a = *(const ComparedNote *const *)left;
    const ComparedNote *const b = *(const ComparedNote *const *)right;
    if (a->pitch != b->pitch) {
        return a->pitch < b->pitch ? -1 : 1;
    }
    return a < b ? -1 : 1;
}

static bool record_pair(const CompareJob *job, ClipPair *clips, Error *error) {
    const size_t index = (size_t)(clips->note - job->comparison->notes);
    NotePair pair;
    Mp3 sides[SIDE_COUNT] = {0};
    const bool done = note_pair_make(&pair, job->model, &job->library->entries[index],
                                     job->playings[index], error) == ANALYSIS_DONE &&
                      clips_make(pair.sides, SIDE_COUNT, CLIP_S, sides, error);
    note_pair_clear(&pair);
    clips->recording = sides[SIDE_RECORDING];
    clips->model = sides[SIDE_MODEL];
    return done;
}

/* The notes are picked by pitch alone, never by how well they came out. Where there are enough,
 * the test has none that the listener could have learnt from the labelled ones. */
static bool record_pairs(const CompareJob *job, Listening *listening, Error *error) {
    const Comparison *const comparison = job->comparison;
    const ComparedNote **const notes =
        memory_new(comparison->compared_count, sizeof(const ComparedNote *), error);
    if (notes == NULL) {
        return false;
    }
    Span all = {0};
    for (size_t i = 0; i < comparison->note_count; i++) {
        if (comparison->notes[i].reason == NULL) {
            notes[all.end++] = &comparison->notes[i];
        }
    }
    qsort(notes, all.end, sizeof(const ComparedNote *), by_pitch);
    const size_t count = listening->pair_count = smaller(all.end, CLIP_PAIR_LIMIT);
    for (size_t i = 0; i < smaller(count, SHOWN_PAIRS); i++) {
        listening->pairs[span_spread((Span){0, count}, i, smaller(count, SHOWN_PAIRS))].is_shown =
            true;
    }
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        ClipPair *const pair = &listening->pairs[i];
        pair->note = notes[span_spread(all, i, count)];
        pair->is_tested = !pair->is_shown || count < CLIP_PAIR_LIMIT;
        done = record_pair(job, pair, error);
    }
    free(notes);
    return done;
}

bool compare(const Model *model, const CompareRequest *request, const Log *log,
             Comparison *comparison, Listening *listening, Error *error) {
    *comparison = (Comparison){.library_path = request->library_path};
    Selection selection = request->selection;
    selection.note_kind = model_is_struck(model) ? NOTES_STRUCK : NOTES_HELD;
    Library *const library = library_open(request->library_path, &selection, log, error);
    CompareJob job = {model, library, .comparison = comparison};
    const bool done = library != NULL && instruments_check(library, &selection, log, error) &&
                      library_probe(library, error) && split_into_notes(library, error) &&
                      note_kind_settle(library, error) &&
                      (selection.output_path == NULL ||
                       library_is_spared(library, selection.output_path, error)) &&
                      measure_library(&job, request->thread_count, log, error) &&
                      (listening == NULL || record_pairs(&job, listening, error));
    free(job.playings);
    library_free(library);
    return done;
}
