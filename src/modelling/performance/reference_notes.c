#include "modelling/performance/reference_notes.h"

#include "analysis/analyze.h"
#include "cli/tasks.h"
#include "io/path.h"
#include "modelling/performance/detrend.h"

#include <math.h>

/* Each of these differences costs a note segment as much as halving its length. */
static const double FAR_SEMITONES = 3.0;
static const double FAR_DB = 8.0;
static const double AMPLE_S[ASPECT_COUNT] = {2.0, 0.4, 0.4};
static const double MARGIN_S = 0.15;

typedef struct {
    ReferenceNotes *references;
    const Cwm *map;
    const Performance *performance;
} ReferenceJob;

/* INFINITY if it does not show the aspect. */
static double unfitness(const NoteSegment *segment, const Node *node, NoteAspect aspect) {
    const Markers *const markers = &segment->markers;
    if ((aspect == ASPECT_ATTACK && markers->attack_s >= markers->sustain_s) ||
        (aspect == ASPECT_RELEASE && markers->release_s >= markers->end_s)) {
        return INFINITY;
    }
    return fabsf(segment->pitch - node->input.pitch) / FAR_SEMITONES +
           fabsf(segment->level_db - node->input.loudness_db) / FAR_DB -
           log2(fmin(markers->release_s - markers->sustain_s, AMPLE_S[aspect]));
}

static bool is_reference(const ReferenceNotes *references, const NoteSegment *segment) {
    for (size_t i = 0; i < references->count; i++) {
        if (references->notes[i].segment == segment) {
            return true;
        }
    }
    return false;
}

static void enlist(ReferenceNotes *references, const TrainingSet *training, const Node *node,
                   NoteAspect aspect) {
    const NoteSegment *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < training->segment_count; i++) {
        const double value = unfitness(&training->segments[i], node, aspect);
        best = value < least ? &training->segments[i] : best;
        least = fmin(least, value);
    }
    if (best != NULL && !is_reference(references, best)) {
        references->notes[references->count++].segment = best;
    }
}

static bool analyze_reference(void *context, size_t index, Error *error) {
    const ReferenceJob *const work = context;
    ReferenceNote *const reference = &work->references->notes[index];
    const NoteSegment *const segment = reference->segment;
    const char *const path = work->performance->paths[segment->file];
    const double from_s = fmax(segment->markers.attack_s - MARGIN_S, 0.0);
    Recording recording;
    if (!recording_read_part(path, from_s, segment->markers.end_s + MARGIN_S, &recording, error)) {
        return false;
    }
    Markers markers = markers_shifted(segment->markers, -from_s);
    Trajectories t = {0};
    AnalysisResult result =
        markers.release_s * recording.rate_hz <= (double)recording.sample_count
            ? note_segment_track(&recording, segment->pitch, &markers, &t, error)
            : ANALYSIS_UNUSABLE;
    if (result == ANALYSIS_DONE && !detrend_levels(&t, &markers, work->map, error)) {
        result = ANALYSIS_FAILED;
    }
    if (result == ANALYSIS_DONE) {
        result = analyze_trajectories(&t, &markers, path_name(path), &reference->sound, error);
    }
    trajectories_clear(&t);
    recording_free(&recording);
    return result != ANALYSIS_FAILED;
}

bool reference_notes_find(ReferenceNotes *references, const Grid *grid, const TrainingSet *training,
                          const Cwm *map, const Performance *performance, Error *error) {
    for (size_t i = 0; i < grid->node_count; i++) {
        for (NoteAspect aspect = 0; aspect < ASPECT_COUNT; aspect++) {
            enlist(references, training, &grid->nodes[i], aspect);
        }
    }
    const Tasks tasks = {"measuring", analyze_reference,
                         &(ReferenceJob){references, map, performance}, references->count};
    return tasks_run(tasks, performance->thread_count, performance->log, error);
}

const Sound *reference_notes_best(const ReferenceNotes *references, const Node *node,
                                  NoteAspect aspect) {
    const Sound *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < references->count; i++) {
        const ReferenceNote *const reference = &references->notes[i];
        const double value = reference->sound.partial_count > 0
                                 ? unfitness(reference->segment, node, aspect)
                                 : INFINITY;
        best = value < least ? &reference->sound : best;
        least = fmin(least, value);
    }
    return best;
}

void reference_notes_clear(ReferenceNotes *references) {
    while (references->count > 0) {
        sound_clear(&references->notes[--references->count].sound);
    }
}
