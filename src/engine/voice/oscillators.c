#include "engine/voice/oscillators.h"

#include "dsp/curves.h"
#include "dsp/vectorised.h"
#include "model/mix/packed.h"

static const float LAST_PHASE = 0.9999999F;
static const float FADE_WIDTH = 0.04F;
static const float TOLERANCE = 1.5e-3F; /* of a tone's error, over the RMS of all */

static float fade_at(float frequency) {
    return smoothstep((OSCILLATOR_CEILING - frequency) * (1.0F / FADE_WIDTH));
}

VECTORISED void oscillators_start(Oscillators *oscillators, const Sound *sound, size_t count,
                                  float cycles) {
    uint32_t *const phases = oscillators->phases;
    const size_t recorded = smaller(count, sound->partial_count);
    /* Schroeder's phases keep the peaks low where the recording has none to give. */
    const uint32_t schroeder = phase_from_cycles(0.5 / PARTIAL_LIMIT);
    for (uint32_t k = 0; k < PARTIAL_LIMIT; k++) {
        phases[k] = k * k * schroeder;
    }
    for (size_t k = 0; k < recorded; k++) {
        phases[k] = 2 * phase_step(0.5F * at_most(sound->packed->phases_cycles[k], LAST_PHASE));
    }
    oscillators_start_like(oscillators, oscillators, cycles);
}

VECTORISED void oscillators_start_like(Oscillators *oscillators, const Oscillators *other,
                                       float cycles) {
    oscillators_reset(oscillators);
    const uint32_t lead = phase_from_cycles(cycles);
    for (uint32_t k = 0; k < PARTIAL_LIMIT; k++) {
        oscillators->phases[k] = other->phases[k] + (k + 1) * lead;
    }
}

/* Up to `count`, those that only the other end has are silent here, and keep their frequency. */
static inline void extend(Sines *sines, const Sines *other, size_t count) {
    for (size_t k = sines->count; k < count; k++) {
        sines->amplitudes[k] = 0.0F;
        sines->frequencies[k] =
            k < other->count ? clamp(other->frequencies[k], 0.0F, OSCILLATOR_CEILING) : 0.0F;
    }
}

static inline void move(Oscillators *oscillators, const Sines *restrict from, Sines *restrict to,
                        size_t count, size_t length) {
    uint32_t highest = 0;
    for (size_t k = 0; k < whole_vectors(count); k++) {
        const float frequency = clamp(to->frequencies[k], 0.0F, OSCILLATOR_CEILING);
        const uint32_t step = phase_step(at_least(from->frequencies[k], frequency));
        highest = step > highest ? step : highest;
        to->frequencies[k] = frequency;
        oscillators->earlier_phases[k] = oscillators->phases[k];
        oscillators->phases[k] += phase_advance(from->frequencies[k], frequency, length);
    }
    /* A partial that leaps past the ceiling fades over two frames, as one would tick. */
    const bool fades = highest > phase_step(OSCILLATOR_CEILING - FADE_WIDTH);
    for (size_t k = 0; fades && k < whole_vectors(count); k++) {
        to->amplitudes[k] *= 0.5F * (fade_at(from->frequencies[k]) + fade_at(to->frequencies[k]));
    }
}

VECTORISED ToneBank oscillators_move(Oscillators *oscillators, size_t length, float shed_level) {
    Sines *const from = &oscillators->ends[oscillators->latest];
    Sines *const to = oscillators_target(oscillators);
    const size_t count = larger(from->count, to->count);
    if (count == 0) {
        return (ToneBank){0};
    }
    extend(from, to, whole_vectors(count));
    extend(to, from, whole_vectors(count));
    oscillators->rms = sqrtf(0.5F * squares_of(to->amplitudes, whole_vectors(count)));
    for (size_t k = 0; shed_level > 0.0F && k < whole_vectors(count); k++) {
        to->amplitudes[k] *= smoothstep(to->amplitudes[k] / shed_level - 1.0F);
    }
    move(oscillators, from, to, count, length);
    oscillators->latest = 1 - oscillators->latest;
    return (ToneBank){count,
                      oscillators->earlier_phases,
                      {from->amplitudes, to->amplitudes},
                      {from->frequencies, to->frequencies},
                      {1.0F, 1.0F},
                      TOLERANCE * oscillators->rms};
}
