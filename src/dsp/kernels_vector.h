/* The kernels, written once in the compiler's generic vectors. Each level's source file sets
 * VECTOR_LANES, includes this, and is compiled for its own instruction set. AVX-512 includes only
 * kernels_bank.h and kernels_mix.h, and takes the rest from AVX2. */
#ifndef GLOOO_DSP_KERNELS_VECTOR_H
#define GLOOO_DSP_KERNELS_VECTOR_H

#include "dsp/kernels_bank.h"
#include "dsp/kernels_mix.h"
#include "dsp/units.h"
#include "dsp/vector.h"

#include <string.h>

static inline void send_signal(const float *signal, Send send, size_t length, float per_sample) {
    Ramp ramp = ramp_of(send.gain, per_sample);
    for (size_t n = 0; n < length; n += VECTOR_LANES) {
        const Floats plain = load(signal + n);
        add_ramped(send.output + n, &ramp,
                   send.modulation != NULL ? plain * load(send.modulation + n) : plain);
    }
}

static void send_lanes(const float *lanes, const Send sends[BANDPASS_LANES], size_t length) {
    /* This loop takes all lanes at once, so that a compiler can turn it into shuffles. */
    _Alignas(Floats) float signals[BANDPASS_LANES][FRAME_LIMIT + FRAME_ALIGNMENT];
    for (size_t n = 0; n < length; n++) {
        for (size_t lane = 0; lane < BANDPASS_LANES; lane++) {
            signals[lane][n] = lanes[n * BANDPASS_LANES + lane];
        }
    }
    for (size_t lane = 0; lane < BANDPASS_LANES; lane++) {
        if (sends[lane].output != NULL) {
            send_signal(signals[lane], sends[lane], length, 1.0F / (float)length);
        }
    }
}

enum {
    MIX_VECTORS = 4 /* summed at a time, in registers */
};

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
static inline Floats white_noise(Unsigneds *bits) {
    *bits ^= *bits << 13U;
    *bits ^= *bits >> 17U;
    *bits ^= *bits << 5U;
    return signed_floats(*bits) * (float)(3.46410162 / PHASE_STEPS);
}

enum {
    FILTER_COLUMNS = 2 /* vectors that run side by side, as each must wait for its last step */
};

/* `count` is a constant where it is called. */
static inline __attribute__((always_inline)) void
filter_columns(const Bandpasses *filters, BandpassState *states, size_t first, size_t count,
               float *restrict output, size_t step_count) {
    Sections sections[FILTER_COLUMNS];
    Unsigneds bits[FILTER_COLUMNS];
    size_t groups[FILTER_COLUMNS];
    size_t lanes[FILTER_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        groups[i] = (first + i) * VECTOR_LANES / BANDPASS_LANES;
        lanes[i] = (first + i) * VECTOR_LANES % BANDPASS_LANES;
        sections[i] = load_sections(&states[groups[i]], lanes[i]);
        memcpy(&bits[i], &states[groups[i]].noise[lanes[i]], sizeof bits[i]);
    }
    for (size_t step = 0; step < step_count; step++) {
#pragma GCC unroll 2
        for (size_t i = 0; i < count; i++) {
            store(&output[(groups[i] * step_count + step) * BANDPASS_LANES + lanes[i]],
                  filter(&filters[groups[i]], lanes[i], &sections[i], white_noise(&bits[i])));
        }
    }
    for (size_t i = 0; i < count; i++) {
        memcpy(&states[groups[i]].noise[lanes[i]], &bits[i], sizeof bits[i]);
        store_sections(&states[groups[i]], lanes[i], &sections[i]);
    }
}

static void filter_noise(const Bandpasses *filters, BandpassState *states, size_t group_count,
                         float *output, size_t step_count) {
    const size_t count = group_count * BANDPASS_LANES / VECTOR_LANES;
    size_t column = 0;
    for (; column + FILTER_COLUMNS <= count; column += FILTER_COLUMNS) {
        filter_columns(filters, states, column, FILTER_COLUMNS, output, step_count);
    }
    if (column < count) {
        filter_columns(filters, states, column, 1, output, step_count);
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

/* The suffix picks other versions of the kernels that gain from wider vectors. */
#define KERNELS_NAMED(name, suffix)                                                                \
    {                                                                                              \
        (name), add_bank##suffix, send_lanes, mix_down, add_matrix_mix##suffix,                    \
            add_filter_mix##suffix, filter_noise, band_energies                                    \
    }

#endif
