#include "evaluation/note_pair.h"

#include "analysis/strike/free_decay.h"
#include "base/memory.h"
#include "dsp/series.h"
#include "dsp/units.h"
#include "evaluation/perform.h"
#include "model/struck.h"
#include "modelling/builder/entry_recording.h"
#include "sample_library/notation.h"

static const double LONGEST_SUSTAIN_S = 3.0;
static const double LONGEST_ATTACK_S = 2.0;
static const double SETTLING_S = 0.3;
static const double LONGEST_DECAY_S = 6.0;
static const double LATEST_ONSET_S = 0.5; /* of the model's note */
static const double ONSET_WINDOW_S = 0.01;
static const double ONSET_POWER = 0.01; /* of the sustain's */
static const double LEAD_S = 0.01;
static const double SHORTEST_NOTE_S = 0.1;
static const float STRONGEST_VIBRATO_CENTS = 200.0F;
static const float FASTEST_VIBRATO_HZ = 20.0F;

static size_t sample_at(const Recording *sound, double time_s) {
    return smaller((size_t)(fmax(time_s, 0.0) * sound->rate_hz), sound->sample_count);
}

static Recording view(const Recording *sound, size_t first, size_t count) {
    return (Recording){sound->samples + first, smaller(count, sound->sample_count - first),
                       sound->rate_hz};
}

/* The sample shortly before the level first comes within 20 dB of the sustain's. */
static size_t held_onset(const Recording *sound, Markers markers) {
    const size_t sustain = sample_at(sound, markers.sustain_s);
    const size_t length = sample_at(sound, markers.release_s) - sustain;
    const double threshold = ONSET_POWER * series_power(&sound->samples[sustain], length);
    const size_t window = sample_at(sound, ONSET_WINDOW_S);
    size_t onset = sample_at(sound, markers.attack_s - ONSET_WINDOW_S);
    while (onset + window < sustain && series_power(&sound->samples[onset], window) < threshold) {
        onset += window / 8;
    }
    return onset - smaller(onset, sample_at(sound, LEAD_S));
}

/* A little silence comes first, so that the onset is found as it is in a recording. */
static bool play(NotePair *pair, const Model *model, Playing playing, Error *error) {
    const double start_s = LEAD_S + 2.0 * ONSET_WINDOW_S;
    const Cue cues[] = {
        {0.0, {CONTROL_PHRASING, .values = {0.0F}}},
        {0.0,
         {CONTROL_VIBRATO_DEPTH,
          .values = {at_most(playing.vibrato_cents, STRONGEST_VIBRATO_CENTS)}}},
        {0.0, {CONTROL_VIBRATO_RATE, .values = {at_most(playing.vibrato_hz, FASTEST_VIBRATO_HZ)}}},
        {start_s, {CONTROL_NOTE, .values = {playing.pitch, (float)MIDI_MAX * playing.intensity}}},
    };
    const Recording *const recorded = &pair->sides[SIDE_RECORDING];
    const uint64_t seed = (uint64_t)(1e4F * (playing.pitch + playing.intensity));
    return perform(model, cues, COUNT_OF(cues), recording_duration_s(recorded) + LATEST_ONSET_S,
                   recorded->rate_hz, seed, &pair->wholes[SIDE_MODEL], error);
}

static AnalysisResult cut_held(NotePair *pair, const LibraryEntry *entry, float pitch,
                               Error *error) {
    const Recording *const whole = &pair->wholes[SIDE_RECORDING];
    const SoundHints hints = {"", pitch, .markers = entry_markers(entry)};
    Note note;
    const AnalysisResult result = note_find(whole, &hints, &note, error);
    if (result != ANALYSIS_DONE) {
        return result;
    }
    const size_t onset = held_onset(whole, note.markers);
    const Markers markers = markers_shifted(note.markers, -(double)onset / whole->rate_hz);
    const double settled_s = fmin(SETTLING_S, 0.5 * markers.release_s);
    pair->sustain_s = fmin(fmax(markers.sustain_s, settled_s), LONGEST_ATTACK_S);
    const double end_s = fmin(markers.release_s, pair->sustain_s + LONGEST_SUSTAIN_S);
    pair->sides[SIDE_RECORDING] = view(whole, onset, sample_at(whole, end_s));
    return ANALYSIS_DONE;
}

static AnalysisResult cut_struck(NotePair *pair, Error *error) {
    const Recording decay = free_decay_find(&pair->wholes[SIDE_RECORDING]);
    pair->sides[SIDE_RECORDING] = view(&decay, 0, sample_at(&decay, LONGEST_DECAY_S));
    return recording_duration_s(&decay) < SHORTEST_NOTE_S
               ? analysis_unusable(error, "it rings for less than %g s", SHORTEST_NOTE_S)
               : ANALYSIS_DONE;
}

static void cut_played(NotePair *pair, bool is_struck) {
    const Recording *const whole = &pair->wholes[SIDE_MODEL];
    const size_t length = pair->sides[SIDE_RECORDING].sample_count;
    const Markers markers = {.sustain_s = LATEST_ONSET_S, .release_s = recording_duration_s(whole)};
    const size_t onset = is_struck ? (size_t)(free_decay_find(whole).samples - whole->samples)
                                   : held_onset(whole, markers);
    pair->sides[SIDE_MODEL] = view(whole, smaller(onset, whole->sample_count - length), length);
}

AnalysisResult note_pair_make(NotePair *pair, const Model *model, const LibraryEntry *entry,
                              Playing playing, Error *error) {
    *pair = (NotePair){.f0_hz = (float)pitch_to_hz(playing.pitch)};
    Recording *const whole = &pair->wholes[SIDE_RECORDING];
    if (!entry_recording_read(entry, whole, error)) {
        return ANALYSIS_FAILED;
    }
    const bool is_struck = model_is_struck(model);
    const AnalysisResult result =
        is_struck ? cut_struck(pair, error) : cut_held(pair, entry, playing.pitch, error);
    if (result != ANALYSIS_DONE) {
        return result;
    }
    if (!play(pair, model, playing, error)) {
        return ANALYSIS_FAILED;
    }
    cut_played(pair, is_struck);
    return ANALYSIS_DONE;
}

void note_pair_clear(NotePair *pair) {
    for (PairSide side = 0; side < SIDE_COUNT; side++) {
        recording_free(&pair->wholes[side]);
    }
}
