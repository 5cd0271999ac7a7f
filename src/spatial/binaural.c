/* Uniformly partitioned convolution, by overlap and add. The harmonics are summed as spectra, so
 * each ear needs only one transform back. They go in pairs, as one complex signal: x + iy through
 * the filter g - ih has the real part g * x + h * y, so the two need never be parted again. */
#include "spatial/binaural.h"

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "dsp/units.h"
#include "spatial/decoder.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAIR_COUNT = HARMONIC_LIMIT / 2,
    SUM_COUNT = EAR_COUNT * BINAURAL_FRAMES,
    SKEW_BINS = 8, /* between spectra, or their like bins would compete for a place in the cache */
};

_Static_assert(HARMONIC_LIMIT % 2 == 0, "every harmonic has a partner");
_Static_assert(SUM_COUNT % FILTER_GROUP == 0, "the kernel takes whole groups");

struct Binaural {
    const Kernels *kernels;
    size_t length;
    ComplexFft fft;
    float complex *spectra; /* of the pairs, and then the sums */
    float complex *filters;
    const float *pairs[PAIR_COUNT];
    float *sums[SUM_COUNT]; /* by ear, then from the present frame on */
    FilterMix mix;
    float overlaps[EAR_COUNT][FRAME_LIMIT];
};

static float complex *spectrum_at(const Binaural *binaural, size_t index) {
    return &binaural->spectra[index * (binaural->fft.size + SKEW_BINS)];
}

static void transform(Binaural *binaural, const float *real, const float *imaginary,
                      float complex *bins) {
    float *const signal = (float *)binaural->fft.signal;
    for (size_t n = 0; n < binaural->length; n++) {
        signal[2 * n] = real[n];
        signal[2 * n + 1] = imaginary[n];
    }
    complex_fft_run(&binaural->fft, bins);
}

/* g - ih is -i (h + ig). The filter also takes the scale of the transform back. */
static void load_filter(Binaural *binaural, const float *first, const float *second, size_t pair,
                        size_t sum) {
    float complex *const bins = spectrum_at(binaural, pair);
    transform(binaural, second, first, bins);
    for (size_t bin = 0; bin < binaural->fft.size; bin++) {
        binaural->filters[filter_mix_place(&binaural->mix, pair, sum, bin)] =
            -I * bins[bin] / (float)binaural->fft.size;
    }
}

static bool load_filters(Binaural *binaural, const Hrtf *hrtf, uint32_t rate_hz, Error *error) {
    const size_t tap_count = BINAURAL_FRAMES * binaural->length;
    float *const taps = memory_new(tap_count * EAR_COUNT * HARMONIC_LIMIT, sizeof(float), error);
    const bool designed = taps != NULL && decoder_design(hrtf, rate_hz, tap_count, taps, error);
    for (size_t i = 0; designed && i < (size_t)EAR_COUNT * PAIR_COUNT; i++) {
        for (size_t partition = 0; partition < BINAURAL_FRAMES; partition++) {
            const float *const first = &taps[2 * i * tap_count + partition * binaural->length];
            load_filter(binaural, first, first + tap_count, i % PAIR_COUNT,
                        i / PAIR_COUNT * BINAURAL_FRAMES + partition);
        }
    }
    free(taps);
    return designed;
}

static bool make_spectra(Binaural *binaural, Error *error) {
    const size_t size = binaural->fft.size;
    binaural->spectra = memory_new_aligned((PAIR_COUNT + SUM_COUNT) * (size + SKEW_BINS),
                                           sizeof(float complex), error);
    binaural->filters =
        memory_new_aligned(size * PAIR_COUNT * SUM_COUNT, sizeof(float complex), error);
    if (binaural->spectra == NULL || binaural->filters == NULL) {
        return false;
    }
    for (size_t pair = 0; pair < PAIR_COUNT; pair++) {
        binaural->pairs[pair] = (const float *)spectrum_at(binaural, pair);
    }
    for (size_t sum = 0; sum < SUM_COUNT; sum++) {
        binaural->sums[sum] = (float *)spectrum_at(binaural, PAIR_COUNT + sum);
    }
    binaural->mix = (FilterMix){binaural->pairs, PAIR_COUNT, binaural->sums,
                                SUM_COUNT,       size,       (const float *)binaural->filters};
    return true;
}

Binaural *binaural_new(const Hrtf *hrtf, uint32_t rate_hz, Error *error) {
    Binaural *const binaural = memory_new(1, sizeof *binaural, error);
    if (binaural == NULL) {
        return NULL;
    }
    binaural->kernels = kernels_best();
    binaural->length = frame_length(rate_hz);
    if (!complex_fft_init(&binaural->fft, 2 * binaural->length, error) ||
        !make_spectra(binaural, error) || !load_filters(binaural, hrtf, rate_hz, error)) {
        binaural_free(binaural);
        return NULL;
    }
    return binaural;
}

void binaural_free(Binaural *binaural) {
    if (binaural != NULL) {
        free(binaural->spectra);
        free(binaural->filters);
        complex_fft_clear(&binaural->fft);
        free(binaural);
    }
}

/* The present frame's sum is then emptied, and becomes the last. */
static void finish_ear(Binaural *binaural, size_t ear, float *restrict output) {
    ComplexFft *const fft = &binaural->fft;
    float **const sums = &binaural->sums[ear * BINAURAL_FRAMES];
    float *const present = sums[0];
    complex_fft_run_backwards(fft, (float complex *)present);
    const float *const signal = (const float *)fft->signal;
    for (size_t n = 0; n < binaural->length; n++) {
        output[n] = signal[2 * n] + binaural->overlaps[ear][n];
        binaural->overlaps[ear][n] = signal[2 * (binaural->length + n)];
    }
    memset(present, 0, fft->size * sizeof(float complex));
    for (size_t frame = 1; frame < BINAURAL_FRAMES; frame++) {
        sums[frame - 1] = sums[frame];
    }
    sums[BINAURAL_FRAMES - 1] = present;
}

void binaural_run(Binaural *binaural, const float *harmonics, float *const ears[EAR_COUNT]) {
    ComplexFft *const fft = &binaural->fft;
    const size_t length = binaural->length;
    memset(&fft->signal[length], 0, (fft->size - length) * sizeof *fft->signal);
    for (size_t pair = 0; pair < PAIR_COUNT; pair++) {
        const float *const first = &harmonics[2 * pair * length];
        transform(binaural, first, first + length, spectrum_at(binaural, pair));
    }
    binaural->kernels->add_filter_mix(&binaural->mix);
    for (size_t ear = 0; ear < EAR_COUNT; ear++) {
        finish_ear(binaural, ear, ears[ear]);
    }
}
