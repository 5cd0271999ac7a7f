#include "glooo/analysis/note.h"

#include "glooo/dsp/units.h"

#include "period.h"
#include "segments.h"

#include <stdlib.h>

static const double ROUGH_WINDOW_S = 0.03;
static const double FINE_WINDOW_S = 0.008;
static const double SILENCE_DB = -90.0;
static const double SHORTEST_SUSTAIN_S = 0.12;
static const double FEWEST_PERIODS = 12.0;

static AnalysisResult too_short(double sustain_s, double needed_s, Error *error) {
    error_set(error, "too short: it is held for %.2f s, and %.2f s are needed", sustain_s,
              needed_s);
    return ANALYSIS_UNUSABLE;
}

static AnalysisResult find_loud_samples(const Recording *recording, Span *samples, Error *error) {
    Loudness loudness;
    if (!loudness_measure(&loudness, recording, ROUGH_WINDOW_S, error)) {
        return ANALYSIS_FAILED;
    }
    free(loudness.rms);
    if (gain_to_db(loudness.level) < SILENCE_DB) {
        error_set(error, "it is silent");
        return ANALYSIS_UNUSABLE;
    }
    *samples = (Span){loudness.loud.first * loudness.frame_length,
                      loudness.loud.end * loudness.frame_length};
    return ANALYSIS_DONE;
}

static bool find_markers(const Recording *recording, Note *note, Error *error) {
    Loudness loudness;
    const double window_s = ceil(FINE_WINDOW_S * note->f0_hz) / note->f0_hz;
    if (!loudness_measure(&loudness, recording, window_s, error)) {
        return false;
    }
    note->markers = segments_find(&loudness);
    free(loudness.rms);
    return true;
}

static AnalysisResult take_labels(const Recording *recording, Markers *markers, Span *samples,
                                  Error *error) {
    const double duration_s = (double)recording->sample_count / recording->rate_hz;
    if (markers->sustain_s >= duration_s) {
        error_set(error, "its labels start the sustain at %.2f s, but it ends at %.2f s",
                  markers->sustain_s, duration_s);
        return ANALYSIS_UNUSABLE;
    }
    markers->release_s = fmin(markers->release_s, duration_s);
    markers->end_s = fmin(markers->end_s, duration_s);
    *samples = (Span){(size_t)(markers->sustain_s * recording->rate_hz),
                      (size_t)(markers->release_s * recording->rate_hz)};
    return ANALYSIS_DONE;
}

AnalysisResult note_find(const Recording *recording, const SoundHints *hints, Note *note,
                         Error *error) {
    const double duration_s = (double)recording->sample_count / recording->rate_hz;
    if (duration_s < SHORTEST_SUSTAIN_S) {
        return too_short(duration_s, SHORTEST_SUSTAIN_S, error);
    }
    Span samples;
    AnalysisResult result = find_loud_samples(recording, &samples, error);
    if (result == ANALYSIS_DONE && hints->markers != NULL) {
        note->markers = *hints->markers;
        result = take_labels(recording, &note->markers, &samples, error);
    }
    if (result != ANALYSIS_DONE) {
        return result;
    }
    if (!period_find(recording, samples, (float)pitch_to_hz(hints->pitch), &note->f0_hz, error)) {
        return ANALYSIS_FAILED;
    }
    if (note->f0_hz <= 0.0F) {
        error_set(error, "it has no pitch");
        return ANALYSIS_UNUSABLE;
    }
    if (hints->markers == NULL && !find_markers(recording, note, error)) {
        return ANALYSIS_FAILED;
    }
    const double sustain_s = note->markers.release_s - note->markers.sustain_s;
    const double needed_s = fmax(SHORTEST_SUSTAIN_S, FEWEST_PERIODS / note->f0_hz);
    return sustain_s < needed_s ? too_short(sustain_s, needed_s, error) : ANALYSIS_DONE;
}
