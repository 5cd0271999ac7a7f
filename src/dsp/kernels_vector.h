/* The kernels, written once in the compiler's generic vectors. Each level's source file sets
 * VECTOR_LANES and includes this, and is compiled for its own instruction set. */
#ifndef GLOOO_DSP_KERNELS_VECTOR_H
#define GLOOO_DSP_KERNELS_VECTOR_H

#include "dsp/curves.h"
#include "dsp/kernel_table.h"
#include "dsp/kernels_mix.h"
#include "dsp/units.h"
#include "dsp/vector.h"

#include <math.h>
#include <string.h>

/* The minimax odd polynomial over a whole cycle: its error stays below 7e-6. */
static inline Floats sine(Unsigneds phase) {
    static const float C[] = {6.2830558F, -41.3312142F, 81.366814F, -74.4779966F, 32.7813848F};
    const Floats x = signed_floats(phase) * (float)(1.0 / PHASE_STEPS);
    const Floats x2 = x * x;
    return x * (C[0] + x2 * (C[1] + x2 * (C[2] + x2 * (C[3] + x2 * C[4]))));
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
    const uint32_t step = phase_from_cycles(tone->frequency[0]);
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

static void add_tones(const Tone *tones, size_t count, size_t length) {
    const float per_sample = 1.0F / (float)length;
    for (size_t i = 0; i < count; i++) {
        Sweep sweep = sweep_of(&tones[i], per_sample);
        Ramp ramp = ramp_of(tones[i].amplitude, per_sample);
        float *const output = tones[i].output;
        for (size_t n = 0; n < length; n += VECTOR_LANES) {
            add_ramped(output + n, &ramp, next_sines(&sweep));
        }
    }
}

static inline void send_signal(const float *signal, Send send, size_t length, float per_sample) {
    Ramp ramp = ramp_of(send.gain, per_sample);
    for (size_t n = 0; n < length; n += VECTOR_LANES) {
        add_ramped(send.output + n, &ramp, load(signal + n));
    }
}

static void send_tone(const Tone *tone, const Send *sends, size_t count, size_t length) {
    const float per_sample = 1.0F / (float)length;
    Sweep sweep = sweep_of(tone, per_sample);
    _Alignas(Floats) float sines[FRAME_LIMIT];
    for (size_t n = 0; n < length; n += VECTOR_LANES) {
        store(sines + n, next_sines(&sweep));
    }
    for (size_t i = 0; i < count; i++) {
        send_signal(sines, sends[i], length, per_sample);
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

/* Plain loops, which the compiler vectorises for each level. */
static void read_curves(const Curves *curves, float *restrict values) {
    const Curves c = *curves;
    const float middle = 0.5F * (float)(c.point_count - 1);
    const float points_per_unit = middle / c.limit;
    for (size_t i = 0; i < c.count; i++) {
        float sum = 0.0F;
        float variance = 0.0F;
        for (size_t p = CURVE_POINTS; p-- > 0;) {
            sum += c.weights[p] * c.steps[p][i];
            variance = c.variance[p] + c.correlations[i] * variance;
        }
        values[i] = middle + points_per_unit * sum / sqrtf(variance);
    }
    table_read_many(c.tables, c.point_count, c.point_count, values, c.count);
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

static void filter_noise(const Bandpasses *filters, BandpassState *states, size_t state_count,
                         float *output, size_t step_count) {
    const size_t width = state_count * BANDPASS_LANES;
    for (size_t column = 0; column < width; column += VECTOR_LANES) {
        BandpassState *const state = &states[column / BANDPASS_LANES];
        const size_t lane = column % BANDPASS_LANES;
        Sections sections = load_sections(state, lane);
        Unsigneds bits;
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

#define KERNELS_NAMED(name)                                                                        \
    {                                                                                              \
        (name), add_tones, send_tone, send_lanes, mix_down, add_matrix_mix, add_filter_mix,        \
            read_curves, filter_noise, band_energies                                               \
    }

#endif
