#include "dsp/fft.h"

#include "base/memory.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>

/* FFTW's planner is global, so its lock has to be. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

static size_t quick_size(size_t least) {
    size_t size = 16;
    while (size < least) {
        size *= 2;
    }
    const size_t three_quarters = size / 4 * 3;
    return three_quarters >= least ? three_quarters : size;
}

bool fft_init(Fft *fft, size_t least_size, Error *error) {
    const size_t size = quick_size(least_size);
    *fft = (Fft){
        .size = size,
        .bin_count = size / 2 + 1,
        .input = memory_new_aligned(size, sizeof(float), error),
        .bins = memory_new_aligned(size / 2 + 1, sizeof(float complex), error),
    };
    if (fft->input != NULL && fft->bins != NULL) {
        /* Measured plans differ from run to run, and so would the results' last bits. */
        (void)pthread_mutex_lock(&planner_lock);
        fft->plan = fftwf_plan_dft_r2c_1d((int)size, fft->input, fft->bins, FFTW_ESTIMATE);
        fft->backward_plan = fftwf_plan_dft_c2r_1d((int)size, fft->bins, fft->input, FFTW_ESTIMATE);
        (void)pthread_mutex_unlock(&planner_lock);
    }
    if (fft->plan == NULL || fft->backward_plan == NULL) {
        fft_clear(fft);
        return memory_fail(error);
    }
    return true;
}

static void destroy_plans(fftwf_plan forward, fftwf_plan backward) {
    (void)pthread_mutex_lock(&planner_lock);
    fftwf_destroy_plan(backward);
    fftwf_destroy_plan(forward);
    (void)pthread_mutex_unlock(&planner_lock);
}

void fft_clear(Fft *fft) {
    destroy_plans(fft->plan, fft->backward_plan);
    free(fft->bins);
    free(fft->input);
    *fft = (Fft){0};
}

void fft_run(Fft *fft) {
    fftwf_execute(fft->plan);
}

void fft_run_backwards(Fft *fft) {
    fftwf_execute(fft->backward_plan);
}

bool complex_fft_init(ComplexFft *fft, size_t least_size, Error *error) {
    const size_t size = quick_size(least_size);
    *fft = (ComplexFft){.size = size,
                        .signal = memory_new_aligned(size, sizeof(float complex), error)};
    float complex *const bins = memory_new_aligned(size, sizeof *bins, error);
    if (fft->signal != NULL && bins != NULL) {
        (void)pthread_mutex_lock(&planner_lock);
        fft->plan = fftwf_plan_dft_1d((int)size, fft->signal, bins, FFTW_FORWARD, FFTW_ESTIMATE);
        fft->backward_plan =
            fftwf_plan_dft_1d((int)size, bins, fft->signal, FFTW_BACKWARD, FFTW_ESTIMATE);
        (void)pthread_mutex_unlock(&planner_lock);
    }
    free(bins);
    if (fft->plan == NULL || fft->backward_plan == NULL) {
        complex_fft_clear(fft);
        return memory_fail(error);
    }
    return true;
}

void complex_fft_clear(ComplexFft *fft) {
    destroy_plans(fft->plan, fft->backward_plan);
    free(fft->signal);
    *fft = (ComplexFft){0};
}

void complex_fft_run(ComplexFft *fft, float complex *bins) {
    fftwf_execute_dft(fft->plan, fft->signal, bins);
}

void complex_fft_run_backwards(ComplexFft *fft, float complex *bins) {
    fftwf_execute_dft(fft->backward_plan, bins, fft->signal);
}
