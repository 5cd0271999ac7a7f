/* A voice's sine oscillators between frames. */
#ifndef GLOOO_ENGINE_VOICE_OSCILLATORS_H
#define GLOOO_ENGINE_VOICE_OSCILLATORS_H

#include "dsp/tone.h"
#include "model/model.h"

/* No partial is heard above this many cycles a sample. */
#define OSCILLATOR_CEILING 0.49F

typedef struct {
    float amplitudes[PARTIAL_LIMIT];
    float frequencies[PARTIAL_LIMIT]; /* cycles a sample */
    size_t count;
} Sines;

typedef struct {
    Sines ends[2];                  /* of the last frame, in turn */
    uint32_t phases[PARTIAL_LIMIT]; /* at the latest */
    uint32_t earlier_phases[PARTIAL_LIMIT];
    size_t latest;
    float rms; /* at the latest, before any were shed */
} Oscillators;

/* Silent, with no partial yet. The caller then sets the phases. */
static inline void oscillators_reset(Oscillators *oscillators) {
    oscillators->latest = oscillators->ends[0].count = 0;
    oscillators->rms = 0.0F;
}

static inline const Sines *oscillators_now(const Oscillators *oscillators) {
    return &oscillators->ends[oscillators->latest];
}

/* Where the caller writes the count, amplitudes and frequencies for the end of the next frame. */
static inline Sines *oscillators_target(Oscillators *oscillators) {
    return &oscillators->ends[1 - oscillators->latest];
}

/* Silent, with the waveform that the sound was recorded with, `cycles` into its period. That
 * matters for the `count` partials that begin together. */
void oscillators_start(Oscillators *oscillators, const Sound *sound, size_t count, float cycles);

/* Silent, with the other's waveform, `cycles` further on. The two may be one. */
void oscillators_start_like(Oscillators *oscillators, const Oscillators *other, float cycles);

/* Moves on to the target, and returns that frame's tone for each partial that is or was sounding.
 * They last until the next target is written. Partials fade out as they near the ceiling, and never
 * pass it. Those below `shed_level` are silent, and those near it fade. */
ToneBank oscillators_move(Oscillators *oscillators, size_t length, float shed_level);

#endif
