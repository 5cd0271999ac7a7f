#include "evaluation/examples.h"

#include "base/memory.h"
#include "evaluation/clips.h"
#include "evaluation/perform.h"
#include "model/struck.h"
#include "report/holes.h"
#include "sample_library/notation.h"

enum {
    TUNE_LIMIT = 16
};

static const double BEAT_S = 0.3;
static const double HELD_TAIL_S = 0.8;
static const double STRUCK_TAIL_S = 1.5;

typedef enum {
    ENDS_TOUCHING, /* the next note */
    ENDS_SLURRED,
    ENDS_SHORT,
} NoteEnding;

typedef struct {
    float semitones; /* above the tonic */
    float beats;     /* 0 ends the tune */
    float velocity;
    NoteEnding ending;
} TuneNote;

/* clang-format off */
static const TuneNote SCALE[TUNE_LIMIT] = {
    {0, 1.5F, 90, ENDS_TOUCHING}, {2, 1.5F, 90, ENDS_TOUCHING}, {4, 1.5F, 90, ENDS_TOUCHING},
    {5, 1.5F, 90, ENDS_TOUCHING}, {7, 1.5F, 90, ENDS_TOUCHING}, {9, 1.5F, 90, ENDS_TOUCHING},
    {11, 1.5F, 90, ENDS_TOUCHING}, {12, 4, 90, ENDS_TOUCHING},
};

static const TuneNote PHRASE[TUNE_LIMIT] = {
    {0, 2, 60, ENDS_TOUCHING}, {7, 3, 78, ENDS_SLURRED}, {5, 1, 72, ENDS_SLURRED},
    {3, 1, 70, ENDS_SLURRED}, {2, 1, 66, ENDS_TOUCHING}, {3, 1, 80, ENDS_SHORT},
    {7, 1, 92, ENDS_SHORT}, {12, 4, 116, ENDS_SLURRED}, {10, 1, 98, ENDS_SLURRED},
    {8, 1, 88, ENDS_TOUCHING}, {7, 2, 78, ENDS_SLURRED}, {2, 2, 64, ENDS_TOUCHING},
    {0, 5, 50, ENDS_TOUCHING},
};
/* clang-format on */

/* A note that has not ended when the next starts is slurred into it. */
static bool play(const Model *model, const TuneNote *tune, float tonic, Mp3 *clip, Error *error) {
    Cue cues[2 * TUNE_LIMIT];
    size_t count = 0;
    double time_s = 0.0;
    for (const TuneNote *note = tune; note->beats > 0.0F; note++) {
        const float pitch = tonic + note->semitones;
        const double length_s = BEAT_S * note->beats;
        cues[count++] = (Cue){time_s, {CONTROL_NOTE, .values = {pitch, note->velocity}}};
        if (note->ending != ENDS_SLURRED) {
            cues[count++] = (Cue){time_s + (note->ending == ENDS_SHORT ? 0.6 : 1.0) * length_s,
                                  {CONTROL_NOTE, .values = {pitch, 0.0F}}};
        }
        time_s += length_s;
    }
    time_s += model_is_struck(model) ? STRUCK_TAIL_S : HELD_TAIL_S;
    Recording sound;
    if (!perform(model, cues, count, time_s, MP3_RATE_HZ, 1, &sound, error)) {
        return false;
    }
    const bool done = clips_make(&sound, 1, time_s, clip, error);
    recording_free(&sound);
    return done;
}

bool examples_play(const Model *model, Listening *listening, Error *error) {
    const PitchRange range = holes_pitch_range(model);
    const float tonic =
        clamp(roundf(0.5F * (range.lowest + range.highest)) - 6.0F, 0.0F, MIDI_MAX - 12);
    return play(model, SCALE, tonic, &listening->scale, error) &&
           play(model, PHRASE, tonic, &listening->phrase, error);
}
