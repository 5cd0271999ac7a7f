/* One frame of sine oscillators. */
#ifndef GLOOO_DSP_TONE_H
#define GLOOO_DSP_TONE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Phases count 2^32 steps to a cycle, so they wrap by themselves and never lose precision. */
#define PHASE_STEPS 4294967296.0

enum {
    TONE_LIMIT = 256 /* of a bank */
};

/* Amplitude and frequency move in straight lines, and reach their second value at the first
 * sample of the next frame. */
typedef struct {
    uint32_t phase;
    float amplitude[2]; /* at least 0 */
    float frequency[2]; /* cycles a sample, from 0 to below 0.5 */
} Tone;

/* Tones side by side. */
typedef struct {
    size_t count;
    const uint32_t *phases;
    const float *amplitudes[2];
    const float *frequencies[2];
    float gains[2];  /* on the amplitudes */
    float tolerance; /* the error that each tone may have, which makes faint ones cheaper */
} ToneBank;

static inline Tone tone_of(const ToneBank *bank, size_t k) {
    return (Tone){
        bank->phases[k],
        {bank->gains[0] * bank->amplitudes[0][k], bank->gains[1] * bank->amplitudes[1][k]},
        {bank->frequencies[0][k], bank->frequencies[1][k]}};
}

/* Whether a tone stays within the tolerance if it holds its mean frequency through the frame. The
 * second term is for the rounding in a resonator. It is ten times too high, because that error ends
 * in a step, which is heard sooner than a smooth one. */
static inline bool tone_may_hold(const ToneBank *bank, size_t k, size_t length) {
    const float from = bank->amplitudes[0][k];
    const float to = bank->amplitudes[1][k];
    const float bend = fabsf(bank->frequencies[1][k] - bank->frequencies[0][k]);
    return (from > to ? from : to) * (float)length * ((float)M_PI_4 * bend + 1e-5F) <=
           bank->tolerance;
}

/* The tones from `first` to before `end`. */
static inline ToneBank tone_bank_part(const ToneBank *bank, size_t first, size_t end) {
    return (ToneBank){end - first,
                      bank->phases + first,
                      {bank->amplitudes[0] + first, bank->amplitudes[1] + first},
                      {bank->frequencies[0] + first, bank->frequencies[1] + first},
                      {bank->gains[0], bank->gains[1]},
                      bank->tolerance};
}

static inline uint32_t phase_from_cycles(double cycles) {
    return (uint32_t)(int64_t)(cycles * PHASE_STEPS + 0.5);
}

/* For a tone's frequency. Loops over it vectorise. */
static inline uint32_t phase_step(float frequency) {
    return (uint32_t)(int32_t)(frequency * (float)PHASE_STEPS);
}

/* How far a tone's phase moves in a frame. */
static inline uint32_t phase_advance(float from, float to, size_t length) {
    return (phase_step(from) + phase_step(to)) * (uint32_t)(length / 2);
}

#endif
