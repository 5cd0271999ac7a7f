/* The oscillator bank, in vectors of successive samples.
 *
 * A tone is made in one of two ways. A sweep evaluates the sine of every phase, and is exact. A
 * resonator finds each vector from the two before it, y[m + 1] = 2 cos(w) y[m] - y[m - 1], at a
 * quarter of the cost. But it holds the frame's mean frequency, and its rounding errors add up. */
#ifndef GLOOO_DSP_KERNELS_BANK_H
#define GLOOO_DSP_KERNELS_BANK_H

#include "dsp/curves.h"
#include "dsp/kernel_table.h"
#include "dsp/units.h"
#include "dsp/vector.h"

#include <math.h>
#include <stdbool.h>

enum {
    RESONATORS = 4, /* run side by side, as each must wait for its last vector */
};

static inline Floats sine(Unsigneds phase) {
    const Floats x = signed_floats(phase) * (float)(1.0 / PHASE_STEPS);
    return SINE_OF_CYCLES(x);
}

/* phase(n) = phase + step n + bend n^2, advanced by first and second differences */
typedef struct {
    Unsigneds phase;
    Unsigneds difference;
    uint32_t second_difference;
} Sweep;

static inline Sweep sweep_of(const Tone *tone, float per_sample) {
    const Floats lane = lane_numbers();
    const Unsigneds lane_words = __builtin_convertvector(lane, Unsigneds);
    const uint32_t step = phase_step(tone->frequency[0]);
    const float bend =
        (tone->frequency[1] - tone->frequency[0]) * per_sample * (float)(0.5 * PHASE_STEPS);
    const uint32_t bend_whole = (uint32_t)(int32_t)bend;
    const float bend_rest = bend - (float)(int32_t)bend;
    const Floats square = lane * lane;
    const Floats next_square = (lane + VECTOR_LANES) * (lane + VECTOR_LANES);
    return (Sweep){
        tone->phase + step * lane_words + bend_whole * lane_words * lane_words,
        step * VECTOR_LANES +
            bend_whole * __builtin_convertvector(next_square - square, Unsigneds) +
            (Unsigneds) __builtin_convertvector(bend_rest * (next_square - square), Integers),
        (uint32_t)(int64_t)(bend * 2 * VECTOR_LANES * VECTOR_LANES),
    };
}

static inline Floats next_sines(Sweep *sweep) {
    const Floats sines = sine(sweep->phase);
    sweep->phase += sweep->difference;
    sweep->difference += sweep->second_difference;
    return sines;
}

/* A frame may end in the middle of the widest vector. */
static inline void add_rest(float *output, size_t count, Floats signal) {
    for (size_t lane = 0; VECTOR_LANES > FRAME_ALIGNMENT && count > 0 && lane < FRAME_ALIGNMENT;
         lane++) {
        output[lane] += signal[lane];
    }
}

static inline void add_sweep(const Tone *tone, float *output, size_t length, float per_sample) {
    Sweep sweep = sweep_of(tone, per_sample);
    Ramp ramp = ramp_of(tone->amplitude, per_sample);
    size_t n = 0;
    for (; n + VECTOR_LANES <= length; n += VECTOR_LANES) {
        add_ramped(output + n, &ramp, next_sines(&sweep));
    }
    add_rest(output + n, length - n, ramp.gains * next_sines(&sweep));
}

/* 2 cos(phase) to the last bit but one, by Taylor's series around the quarter cycle. */
static inline float twice_cosine(uint32_t phase) {
    const uint32_t distance = (int32_t)phase < 0 ? 0U - phase : phase;
    const float x = (float)(int32_t)(0x40000000U - distance) * (float)(2.0 * M_PI / PHASE_STEPS);
    const float x2 = x * x;
    const float tail = 1.0F / 2520 - x2 * (1.0F / 181440 - x2 * (1.0F / 19958400.0F));
    return x * (2.0F - x2 * (1.0F / 3 - x2 * (1.0F / 60 - x2 * tail)));
}

typedef enum {
    TONE_SILENT,
    TONE_RESONATOR,
    TONE_SWEEP,
} ToneKind;

/* By tone. Those that need a sweep have no gain here. */
typedef struct {
    uint32_t steps[TONE_LIMIT];
    float feedbacks[TONE_LIMIT];
    float gains[TONE_LIMIT];
    float slopes[TONE_LIMIT];
    ToneKind kinds[TONE_LIMIT];
} Resonators;

static inline void tune_resonators(const ToneBank *tones, size_t count, size_t length,
                                   Resonators *restrict resonators) {
    const ToneBank bank = *tones;
    const float per_sample = 1.0F / (float)length;
    for (size_t k = 0; k < count; k++) {
        const float from = bank.gains[0] * bank.amplitudes[0][k];
        const float to = bank.gains[1] * bank.amplitudes[1][k];
        const uint32_t step =
            (phase_step(bank.frequencies[0][k]) + phase_step(bank.frequencies[1][k])) / 2;
        const bool needs_sweep = !tone_may_hold(&bank, k, length);
        resonators->steps[k] = step;
        resonators->feedbacks[k] = twice_cosine(step * VECTOR_LANES);
        resonators->gains[k] = needs_sweep ? 0.0F : from;
        resonators->slopes[k] = needs_sweep ? 0.0F : (to - from) * per_sample;
        resonators->kinds[k] = needs_sweep        ? TONE_SWEEP
                               : from + to > 0.0F ? TONE_RESONATOR
                                                  : TONE_SILENT;
    }
}

static inline void start_resonator(const Resonators *resonators, size_t k, uint32_t phase,
                                   Floats vectors[2]) {
    const Unsigneds phases =
        phase + resonators->steps[k] * __builtin_convertvector(lane_numbers(), Unsigneds);
    vectors[0] = sine(phases);
    vectors[1] = sine(phases + resonators->steps[k] * VECTOR_LANES);
}

/* `count` and `have_one_output` are constants where it is called. */
static inline __attribute__((always_inline)) void
add_resonators(const Resonators *resonators, const ToneBank *bank, size_t first, size_t count,
               bool have_one_output, float *const *outputs, size_t length) {
    Floats vectors[RESONATORS][2];
    Ramp ramps[RESONATORS];
    float feedbacks[RESONATORS];
    float *targets[RESONATORS];
    for (size_t i = 0; i < count; i++) {
        const size_t k = first + i;
        start_resonator(resonators, k, bank->phases[k], vectors[i]);
        ramps[i] = (Ramp){resonators->gains[k] + resonators->slopes[k] * lane_numbers(),
                          resonators->slopes[k] * VECTOR_LANES};
        feedbacks[i] = resonators->feedbacks[k];
        targets[i] = outputs[have_one_output ? first : k];
    }
    size_t n = 0;
#pragma GCC unroll 2 /* the two vectors then swap roles, and not registers */
    for (; n + VECTOR_LANES <= length; n += VECTOR_LANES) {
        Floats sum = load(targets[0] + n);
        for (size_t i = 0; i < count; i++) {
            sum = (have_one_output ? sum : load(targets[i] + n)) + ramps[i].gains * vectors[i][0];
            ramps[i].gains += ramps[i].rise;
            if (!have_one_output || i + 1 == count) {
                store(targets[i] + n, sum);
            }
            const Floats later = feedbacks[i] * vectors[i][1] - vectors[i][0];
            vectors[i][0] = vectors[i][1];
            vectors[i][1] = later;
        }
    }
    for (size_t i = 0; i < count; i++) {
        add_rest(targets[i] + n, length - n, ramps[i].gains * vectors[i][0]);
    }
}

static void add_bank(const ToneBank *bank, float *const *outputs, size_t length) {
    const size_t count = bank->count;
    Resonators resonators;
    tune_resonators(bank, count, length, &resonators);
    for (size_t k = 0; k < count; k++) {
        if (resonators.kinds[k] == TONE_SWEEP) {
            const Tone tone = tone_of(bank, k);
            add_sweep(&tone, outputs[k], length, 1.0F / (float)length);
        }
    }
    size_t k = 0;
    for (; k + RESONATORS <= count; k += RESONATORS) {
        bool have_one_output = true;
        bool is_heard = false;
        for (size_t i = k; i < k + RESONATORS; i++) {
            have_one_output &= outputs[i] == outputs[k];
            is_heard |= resonators.kinds[i] == TONE_RESONATOR;
        }
        if (!is_heard) {
            continue;
        }
        if (have_one_output) {
            add_resonators(&resonators, bank, k, RESONATORS, true, outputs, length);
        } else {
            add_resonators(&resonators, bank, k, RESONATORS, false, outputs, length);
        }
    }
    if (k + 2 <= count) {
        add_resonators(&resonators, bank, k, 2, false, outputs, length);
        k += 2;
    }
    for (; k < count; k++) {
        if (resonators.kinds[k] == TONE_RESONATOR) {
            add_resonators(&resonators, bank, k, 1, true, outputs, length);
        }
    }
}

#endif
