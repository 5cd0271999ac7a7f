#include "engine/voice/oscillators.h"

#include "dsp/curves.h"
#include "dsp/vectorised.h"
#include "model/mix/packed.h"

static const float LAST_PHASE = 0.9999999F;
static const float FADE_WIDTH = 0.04F;
static const float TOLERANCE = 7e-4F; /* of a tone's error, over the RMS of all */

static float fade_at(float frequency) {
    return smoothstep((OSCILLATOR_CEILING - frequency) * (1.0F / FADE_WIDTH));
}

VECTORISED void oscillators_start(Oscillators *oscillators, const Sound *sound, size_t count,
                                  float cycles) {
    uint32_t *const phases = oscillators_reset(oscillators)->phases;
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
    const uint32_t *const given = oscillators_now(other)->phases;
    uint32_t *const phases = oscillators_reset(oscillators)->phases;
    const uint32_t lead = phase_from_cycles(cycles);
    for (uint32_t k = 0; k < PARTIAL_LIMIT; k++) {
        phases[k] = given[k] + (k + 1) * lead;
    }
}

/* Those that only one end has are silent at the other, and keep their frequency. */
static void extend(Sines *sines, const Sines *other) {
    for (size_t k = sines->count; k < other->count; k++) {
        sines->amplitudes[k] = 0.0F;
        sines->frequencies[k] = clamp(other->frequencies[k], 0.0F, OSCILLATOR_CEILING);
    }
}

VECTORISED static void move(const Sines *restrict from, Sines *restrict to, size_t count,
                            size_t length) {
    for (size_t k = 0; k < count; k++) {
        const float frequency = clamp(to->frequencies[k], 0.0F, OSCILLATOR_CEILING);
        /* A partial that leaps past the ceiling fades over two frames, as one would tick. */
        to->amplitudes[k] *= 0.5F * (fade_at(from->frequencies[k]) + fade_at(frequency));
        to->frequencies[k] = frequency;
        to->phases[k] = from->phases[k] + phase_advance(from->frequencies[k], frequency, length);
    }
    memcpy(&to->phases[count], &from->phases[count], (PARTIAL_LIMIT - count) * sizeof *to->phases);
}

VECTORISED ToneBank oscillators_move(Oscillators *oscillators, size_t length, float shed_level) {
    Sines *const from = &oscillators->ends[oscillators->latest];
    Sines *const to = oscillators_target(oscillators);
    const size_t count = larger(from->count, to->count);
    oscillators->rms = sqrtf(0.5F * squares_of(to->amplitudes, to->count));
    if (count == 0) {
        return (ToneBank){0};
    }
    for (size_t k = 0; shed_level > 0.0F && k < to->count; k++) {
        to->amplitudes[k] *= smoothstep(to->amplitudes[k] / shed_level - 1.0F);
    }
    extend(from, to);
    extend(to, from);
    move(from, to, count, length);
    oscillators->latest = 1 - oscillators->latest;
    return (ToneBank){count,
                      from->phases,
                      {from->amplitudes, to->amplitudes},
                      {from->frequencies, to->frequencies},
                      {1.0F, 1.0F},
                      TOLERANCE * oscillators->rms};
}
