/* The inner loops that each level of CPU provides. None allocates or needs alignment. */
#ifndef GLOOO_DSP_KERNEL_TABLE_H
#define GLOOO_DSP_KERNEL_TABLE_H

#include "dsp/bandpass.h"
#include "dsp/tone.h"

#include <stdbool.h>

/* Each input's gain moves in a straight line. The same array for both ends is quicker. */
typedef struct {
    size_t count;
    const float *const *inputs;
    const float *from;
    const float *to;
} Mix;

typedef struct {
    const float *samples;
    const float *gains;   /* into each output, at the end */
    const float *changes; /* of the gains since the start, in a straight line */
} MatrixInput;

typedef struct {
    const MatrixInput *inputs;
    size_t input_count;
    size_t output_count;
    bool moves; /* or the changes are not read, which halves the work */
} MatrixMix;

enum {
    FILTER_GROUP = 3,  /* outputs that are summed together */
    FILTER_BLOCK = 16, /* bins of a filter that lie together */
};

/* Inputs, outputs and filters are spectra, with each bin's real part before its imaginary part. */
typedef struct {
    const float *const *inputs;
    size_t input_count;
    float *const *outputs;
    size_t output_count;  /* a multiple of FILTER_GROUP */
    size_t bin_count;     /* a multiple of FILTER_BLOCK */
    const float *filters; /* each bin at its filter_mix_place */
} FilterMix;

/* In bins. The filters lie in the order in which they are read, as they outgrow the first cache. */
static inline size_t filter_mix_place(const FilterMix *mix, size_t input, size_t output,
                                      size_t bin) {
    const size_t group = (bin / FILTER_BLOCK * mix->output_count + output) / FILTER_GROUP;
    const size_t block = (group * mix->input_count + input) * FILTER_GROUP + output % FILTER_GROUP;
    return block * FILTER_BLOCK + bin % FILTER_BLOCK;
}

/* A signal is added to this output with a gain that moves in a straight line. */
typedef struct {
    float *output;
    float gain[2];
    const float *modulation; /* a further gain for each sample, or NULL */
} Send;

/* Every `length` is a multiple of FRAME_ALIGNMENT. */
typedef struct {
    const char *name;

    /* Adds each tone to its output. Its error is within the tolerance, or else more than 90 dB
     * below its amplitude. */
    void (*add_bank)(const ToneBank *bank, float *const *outputs, size_t length);

    /* Adds each lane of lanes[sample][lane] to its own send, unless that has no output. */
    void (*send_lanes)(const float *lanes, const Send sends[BANDPASS_LANES], size_t length);

    /* Writes the sum. The output may be one of the inputs. */
    void (*mix_down)(const Mix *mix, float *output, size_t length);

    /* Adds every input to every output. These lie one after another, and have 16 samples or more.
     */
    void (*add_matrix_mix)(const MatrixMix *mix, float *outputs, size_t length);

    /* Adds every input, through a filter for each, to every output. */
    void (*add_filter_mix)(const FilterMix *mix);

    /* Runs independent white noise of variance 1 through every lane of some groups, each with its
     * own filters and state. Writes output[group][step][lane]. */
    void (*filter_noise)(const Bandpasses *filters, BandpassState *states, size_t group_count,
                         float *output, size_t step_count);

    /* Runs one signal through every lane, and writes each lane's sum of squares. */
    void (*band_energies)(const Bandpasses *filters, BandpassState *state, const float *input,
                          size_t length, float energies[BANDPASS_LANES]);
} Kernels;

#endif
