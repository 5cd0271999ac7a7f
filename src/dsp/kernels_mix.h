/* The kernels that mix many signals into many: by gains, and by filters. */
#ifndef GLOOO_DSP_KERNELS_MIX_H
#define GLOOO_DSP_KERNELS_MIX_H

#include "dsp/curves.h"
#include "dsp/kernel_table.h"
#include "dsp/units.h"
#include "dsp/vector.h"

#include <stdbool.h>

/* A tile is a few vectors of a few outputs, which are summed in registers: each load of a sample or
 * a gain then serves several products. Twelve sums leave four of AVX2's registers for those. */
enum {
    TILE_OUTPUTS = 6,
    TILE_VECTORS = 2,
    THIN_TILE_OUTPUTS = 2,
    THIN_TILE_VECTORS = 4,
    PASS_SAMPLES = 4096, /* of inputs: so few stay in the first cache while all outputs take them */
};

typedef struct {
    size_t output;
    size_t output_count;
    size_t start; /* the first sample */
    size_t vectors;
    size_t done; /* lanes that the tile before has covered */
} Tile;

typedef Floats TileSums[TILE_OUTPUTS][THIN_TILE_VECTORS];

/* A tile's size must be a constant where it is used, or its sums would not be in registers. */
#define TILE_FUNCTION static inline __attribute__((always_inline)) void

TILE_FUNCTION sum_tile(const MatrixMix *mix, Tile tile, bool of_changes, TileSums sums) {
    for (const MatrixInput *input = mix->inputs; input < mix->inputs + mix->input_count; input++) {
        const float *const gains = (of_changes ? input->changes : input->gains) + tile.output;
        const float *const samples = input->samples + tile.start;
#pragma GCC unroll 6
        for (size_t o = 0; o < tile.output_count; o++) {
#pragma GCC unroll 4
            for (size_t v = 0; v < tile.vectors; v++) {
                sums[o][v] += gains[o] * load(samples + v * VECTOR_LANES);
            }
        }
    }
}

TILE_FUNCTION add_tile(const MatrixMix *mix, Tile tile, float *outputs, size_t length) {
    TileSums sums = {0};
    if (mix->moves) {
        sum_tile(mix, tile, true, sums);
#pragma GCC unroll 4
        for (size_t v = 0; v < tile.vectors; v++) {
            const Floats sample = lane_numbers() + (float)(int32_t)(tile.start + v * VECTOR_LANES);
            const Floats to_come = sample * (1.0F / (float)(int32_t)length) - 1.0F;
#pragma GCC unroll 6
            for (size_t o = 0; o < tile.output_count; o++) {
                sums[o][v] *= to_come;
            }
        }
    }
    sum_tile(mix, tile, false, sums);
    const Integers is_new = lane_numbers() >= (float)tile.done;
#pragma GCC unroll 6
    for (size_t o = 0; o < tile.output_count; o++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < tile.vectors; v++) {
            float *const output = outputs + (tile.output + o) * length + tile.start;
            const Floats sum = tile.done > 0 ? (Floats)((Integers)sums[o][v] & is_new) : sums[o][v];
            store(output + v * VECTOR_LANES, load(output + v * VECTOR_LANES) + sum);
        }
    }
}

/* Tiles of this shape along the whole length, and single vectors at its end. */
TILE_FUNCTION add_tiles(const MatrixMix *mix, Tile tile, float *outputs, size_t length) {
    const size_t width = tile.vectors * VECTOR_LANES;
    for (; tile.start + width <= length; tile.start += width) {
        add_tile(mix, tile, outputs, length);
    }
    for (tile.vectors = 1; tile.start < length; tile.start += VECTOR_LANES) {
        if (VECTOR_LANES > FRAME_ALIGNMENT && tile.start + VECTOR_LANES > length) {
            tile.done = tile.start + VECTOR_LANES - length;
            tile.start -= tile.done;
        }
        add_tile(mix, tile, outputs, length);
    }
}

static void add_matrix_mix(const MatrixMix *mix, float *outputs, size_t length) {
    const size_t inputs_per_pass = PASS_SAMPLES / length;
    for (size_t first = 0; first < mix->input_count; first += inputs_per_pass) {
        MatrixMix pass = *mix;
        pass.inputs += first;
        pass.input_count = smaller(mix->input_count - first, inputs_per_pass);
        size_t o = 0;
        for (; o + TILE_OUTPUTS <= pass.output_count; o += TILE_OUTPUTS) {
            add_tiles(&pass, (Tile){o, TILE_OUTPUTS, .vectors = TILE_VECTORS}, outputs, length);
        }
        for (; o + THIN_TILE_OUTPUTS <= pass.output_count; o += THIN_TILE_OUTPUTS) {
            add_tiles(&pass, (Tile){o, THIN_TILE_OUTPUTS, .vectors = THIN_TILE_VECTORS}, outputs,
                      length);
        }
        for (; o < pass.output_count; o++) {
            add_tiles(&pass, (Tile){o, 1, .vectors = THIN_TILE_VECTORS}, outputs, length);
        }
    }
}

/* The loop compiles to one shuffle. */
static inline Floats swap_neighbours(Floats vector) {
    Floats swapped = {0};
#pragma GCC unroll 16
    for (size_t lane = 0; lane < VECTOR_LANES; lane++) {
        swapped[lane] = vector[lane ^ 1U];
    }
    return swapped;
}

/* Of (a + ib)(c + id), `straight` sums ac and bd, and `crossed` bc and ad. They are combined only
 * once, at the end. `start` counts floats. */
TILE_FUNCTION add_filtered_tile(const FilterMix *mix, size_t output, size_t start) {
    Floats straight[FILTER_GROUP][TILE_VECTORS] = {0};
    Floats crossed[FILTER_GROUP][TILE_VECTORS] = {0};
    const float *filters = mix->filters + 2 * filter_mix_place(mix, 0, output, start / 2);
    for (size_t input = 0; input < mix->input_count; input++) {
#pragma GCC unroll 2
        for (size_t v = 0; v < TILE_VECTORS; v++) {
            const Floats bins = load(mix->inputs[input] + start + v * VECTOR_LANES);
            const Floats swapped = swap_neighbours(bins);
#pragma GCC unroll 3
            for (size_t o = 0; o < FILTER_GROUP; o++) {
                const Floats gains = load(filters + o * 2 * FILTER_BLOCK + v * VECTOR_LANES);
                straight[o][v] += bins * gains;
                crossed[o][v] += swapped * gains;
            }
        }
        filters += (size_t)FILTER_GROUP * 2 * FILTER_BLOCK;
    }
    const Integers is_imaginary = -(__builtin_convertvector(lane_numbers(), Integers) & 1);
#pragma GCC unroll 3
    for (size_t o = 0; o < FILTER_GROUP; o++) {
#pragma GCC unroll 2
        for (size_t v = 0; v < TILE_VECTORS; v++) {
            const Integers real = (Integers)(straight[o][v] - swap_neighbours(straight[o][v]));
            const Integers imaginary = (Integers)(crossed[o][v] + swap_neighbours(crossed[o][v]));
            float *const sum = mix->outputs[output + o] + start + v * VECTOR_LANES;
            store(sum, load(sum) + (Floats)((real & ~is_imaginary) | (imaginary & is_imaginary)));
        }
    }
}

static void add_filter_mix(const FilterMix *mix) {
    const size_t block_size = (size_t)2 * FILTER_BLOCK;
    for (size_t block = 0; block < 2 * mix->bin_count; block += block_size) {
        for (size_t output = 0; output < mix->output_count; output += FILTER_GROUP) {
            for (size_t n = 0; n < block_size; n += (size_t)TILE_VECTORS * VECTOR_LANES) {
                add_filtered_tile(mix, output, block + n);
            }
        }
    }
}

#endif
