/* The kernels, written once in the compiler's generic vectors. Each level's source file sets
 * VECTOR_LANES and includes this, and is compiled for its own instruction set. */
#ifndef GLOOO_DSP_KERNELS_VECTOR_H
#define GLOOO_DSP_KERNELS_VECTOR_H

#include "glooo/dsp/kernels.h"

#include <string.h>

typedef float Floats __attribute__((vector_size(VECTOR_LANES * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(sizeof(Floats))));
typedef uint32_t Words __attribute__((vector_size(sizeof(Floats))));

static inline Floats load(const float *source) {
    Floats vector;
    memcpy(&vector, source, sizeof vector);
    return vector;
}

static inline void store(float *target, Floats vector) {
    memcpy(target, &vector, sizeof vector);
}

static inline Floats lane_numbers(void) {
    static const float NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(NUMBERS);
}

static inline Floats signed_floats(Words words) {
    return __builtin_convertvector((Integers)words, Floats);
}

/* The minimax odd polynomial over a whole cycle: its error stays below 7e-6. */
static inline Floats sine(Words phase) {
    static const float C[] = {6.2830558F, -41.3312142F, 81.366814F, -74.4779966F, 32.7813848F};
    const Floats x = signed_floats(phase) * (float)(1.0 / PHASE_STEPS);
    const Floats x2 = x * x;
    return x * (C[0] + x2 * (C[1] + x2 * (C[2] + x2 * (C[3] + x2 * C[4]))));
}

static inline void add_tone(const Tone *tone, size_t length, float per_sample) {
    const Floats lane = lane_numbers();
    const Words lane_words = __builtin_convertvector(lane, Words);

    /* phase(n) = phase + step n + bend n^2, advanced by first and second differences */
    const uint32_t step = phase_from_cycles(tone->frequency[0]);
    const float bend =
        (tone->frequency[1] - tone->frequency[0]) * per_sample * (float)(0.5 * PHASE_STEPS);
    const uint32_t bend_whole = (uint32_t)(int32_t)bend;
    const float bend_rest = bend - (float)(int32_t)bend;
    const Floats square = lane * lane;
    const Floats next_square = (lane + VECTOR_LANES) * (lane + VECTOR_LANES);
    Words phase = tone->phase + step * lane_words + bend_whole * lane_words * lane_words;
    Words difference =
        step * VECTOR_LANES + bend_whole * __builtin_convertvector(next_square - square, Words) +
        (Words) __builtin_convertvector(bend_rest * (next_square - square), Integers);
    const uint32_t second_difference = (uint32_t)(int64_t)(bend * 2 * VECTOR_LANES * VECTOR_LANES);

    const float slope = (tone->amplitude[1] - tone->amplitude[0]) * per_sample;
    Floats amplitude = tone->amplitude[0] + slope * lane;
    float *const output = tone->output;
    for (size_t n = 0; n < length; n += VECTOR_LANES) {
        store(output + n, load(output + n) + amplitude * sine(phase));
        amplitude += slope * VECTOR_LANES;
        phase += difference;
        difference += second_difference;
    }
}

static void add_tones(const Tone *tones, size_t count, size_t length) {
    const float per_sample = 1.0F / (float)length;
    for (size_t i = 0; i < count; i++) {
        add_tone(&tones[i], length, per_sample);
    }
}

enum {
    MIX_VECTORS = 4
}; /* summed at a time, in registers */

static inline void sum_inputs(const Mix *mix, const float *gains, size_t start, size_t vectors,
                              Floats sums[MIX_VECTORS]) {
    for (size_t i = 0; i < mix->count; i++) {
        for (size_t v = 0; v < vectors; v++) {
            sums[v] += gains[i] * load(mix->inputs[i] + start + v * VECTOR_LANES);
        }
    }
}

/* Ramping the gains is the same as fading from the mix with the old ones to that with the new. */
static inline void mix_vectors(const Mix *mix, float *output, size_t length, size_t start,
                               size_t vectors) {
    Floats from[MIX_VECTORS] = {0};
    sum_inputs(mix, mix->from, start, vectors, from);
    if (mix->to != mix->from) {
        Floats to[MIX_VECTORS] = {0};
        sum_inputs(mix, mix->to, start, vectors, to);
        for (size_t v = 0; v < vectors; v++) {
            const Floats sample = lane_numbers() + (float)(start + v * VECTOR_LANES);
            from[v] += sample * (1.0F / (float)length) * (to[v] - from[v]);
        }
    }
    for (size_t v = 0; v < vectors; v++) {
        store(output + start + v * VECTOR_LANES, from[v]);
    }
}

static void mix_down(const Mix *mix, float *output, size_t length) {
    const size_t stride = (size_t)MIX_VECTORS * VECTOR_LANES;
    size_t start = 0;
    for (; start + stride <= length; start += stride) {
        mix_vectors(mix, output, length, start, MIX_VECTORS);
    }
    for (; start < length; start += VECTOR_LANES) {
        mix_vectors(mix, output, length, start, 1);
    }
}

/* One vector's worth of a BandpassState, held in registers. */
typedef struct {
    Floats band[BANDPASS_SECTIONS];
    Floats low[BANDPASS_SECTIONS];
} Sections;

static inline Sections load_sections(const BandpassState *state, size_t lane) {
    Sections sections;
    for (size_t s = 0; s < BANDPASS_SECTIONS; s++) {
        sections.band[s] = load(&state->band[s][lane]);
        sections.low[s] = load(&state->low[s][lane]);
    }
    return sections;
}

static inline void store_sections(BandpassState *state, size_t lane, const Sections *sections) {
    for (size_t s = 0; s < BANDPASS_SECTIONS; s++) {
        store(&state->band[s][lane], sections->band[s]);
        store(&state->low[s][lane], sections->low[s]);
    }
}

static inline Floats filter(const Bandpasses *filters, size_t lane, Sections *sections,
                            Floats signal) {
    for (size_t s = 0; s < BANDPASS_SECTIONS; s++) {
        const Floats cross = load(&filters->cross[s][lane]);
        const Floats excess = signal - sections->low[s];
        const Floats rise = cross * sections->band[s] + load(&filters->drive[s][lane]) * excess;
        signal = load(&filters->hold[s][lane]) * sections->band[s] + cross * excess;
        sections->band[s] = 2.0F * signal - sections->band[s];
        sections->low[s] += 2.0F * rise;
    }
    return signal * load(&filters->gain[lane]);
}

/* Marsaglia's xorshift32, scaled to variance 1. */
static inline Floats white_noise(Words *bits) {
    *bits ^= *bits << 13U;
    *bits ^= *bits >> 17U;
    *bits ^= *bits << 5U;
    return signed_floats(*bits) * (float)(3.46410162 / PHASE_STEPS);
}

static void filter_noise(const Bandpasses *filters, BandpassState *states, size_t state_count,
                         float *output, size_t step_count) {
    const size_t width = state_count * BANDPASS_LANES;
    for (size_t column = 0; column < width; column += VECTOR_LANES) {
        BandpassState *const state = &states[column / BANDPASS_LANES];
        const size_t lane = column % BANDPASS_LANES;
        Sections sections = load_sections(state, lane);
        Words bits;
        memcpy(&bits, &state->noise[lane], sizeof bits);
        for (size_t step = 0; step < step_count; step++) {
            store(output + step * width + column,
                  filter(filters, lane, &sections, white_noise(&bits)));
        }
        memcpy(&state->noise[lane], &bits, sizeof bits);
        store_sections(state, lane, &sections);
    }
}

static void band_energies(const Bandpasses *filters, BandpassState *state, const float *input,
                          size_t length, float energies[BANDPASS_LANES]) {
    for (size_t lane = 0; lane < BANDPASS_LANES; lane += VECTOR_LANES) {
        Sections sections = load_sections(state, lane);
        Floats sum = {0};
        for (size_t n = 0; n < length; n++) {
            const Floats band = filter(filters, lane, &sections, (Floats){0} + input[n]);
            sum += band * band;
        }
        store(energies + lane, sum);
        store_sections(state, lane, &sections);
    }
}

#endif
