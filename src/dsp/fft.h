/* Spectra of real and of complex signals. Different objects may be used from different threads. */
#ifndef GLOOO_DSP_FFT_H
#define GLOOO_DSP_FFT_H

#include "base/error.h"

#include <complex.h>

typedef struct {
    size_t size;
    size_t bin_count; /* size / 2 + 1 */
    float *input;     /* starts as zeros, and is left as it is by fft_run */
    float complex *bins;
    struct fftwf_plan_s *plan;
    struct fftwf_plan_s *backward_plan;
} Fft;

/* The size is the smallest fast one that is at least `least_size`. */
MUST_CHECK bool fft_init(Fft *fft, size_t least_size, Error *error);

/* Also for a zeroed Fft. */
void fft_clear(Fft *fft);

void fft_run(Fft *fft);

/* The inverse transform, from `bins` to `input`. It overwrites the bins, and is not normalised: the
 * result is `size` times too large. */
void fft_run_backwards(Fft *fft);

/* The same for complex signals. One takes about as long as a real one. */
typedef struct {
    size_t size;
    float complex *signal;
    struct fftwf_plan_s *plan;
    struct fftwf_plan_s *backward_plan;
} ComplexFft;

MUST_CHECK bool complex_fft_init(ComplexFft *fft, size_t least_size, Error *error);
void complex_fft_clear(ComplexFft *fft);

/* From `signal` to `size` bins that start on a cache line, and back. Each keeps what it reads. */
void complex_fft_run(ComplexFft *fft, float complex *bins);
void complex_fft_run_backwards(ComplexFft *fft, float complex *bins);

static inline float bin_power(float complex bin) {
    return crealf(bin) * crealf(bin) + cimagf(bin) * cimagf(bin);
}

#endif
