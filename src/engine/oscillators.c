#include "oscillators.h"

#include "glooo/dsp/curves.h"

static const float FADE_WIDTH = 0.04F;

static float fade_at(float frequency) {
    return smoothstep((OSCILLATOR_CEILING - frequency) / FADE_WIDTH);
}

void oscillators_start(Oscillators *oscillators, const Sound *sound, float cycles) {
    oscillators->now = (Sines){0};
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        /* Schroeder's phases keep the peaks low where the recording has none to give. */
        const double own = k < sound->partial_count ? sound->partials[k].phase_cycles
                                                    : (double)(k * k) / (2 * PARTIAL_LIMIT);
        oscillators->phases[k] = phase_from_cycles(own + (double)(k + 1) * cycles);
    }
}

size_t oscillators_move(Oscillators *oscillators, const Sines *target, size_t length,
                        Tone tones[PARTIAL_LIMIT]) {
    Sines *const now = &oscillators->now;
    const size_t count = larger(now->count, target->count);
    for (size_t k = 0; k < count; k++) {
        const bool wanted = k < target->count;
        const float frequency =
            wanted ? clamp(target->frequencies[k], 0.0F, OSCILLATOR_CEILING) : now->frequencies[k];
        const float before = k < now->count ? now->frequencies[k] : frequency;
        /* A partial that leaps past the ceiling fades over two frames, as one would tick. */
        const float fade = 0.5F * (fade_at(before) + fade_at(frequency));
        const float amplitude = wanted ? target->amplitudes[k] * fade : 0.0F;
        tones[k] = (Tone){
            .phase = oscillators->phases[k],
            .amplitude = {now->amplitudes[k], amplitude},
            .frequency = {before, frequency},
        };
        oscillators->phases[k] = tone_next_phase(&tones[k], length);
        now->amplitudes[k] = amplitude;
        now->frequencies[k] = frequency;
    }
    now->count = target->count;
    return count;
}
