/* Measures signals in plain double precision, with none of the product's analysis. */
#ifndef GLOOO_TESTS_SUPPORT_MEASURE_H
#define GLOOO_TESTS_SUPPORT_MEASURE_H

#include <stddef.h>

typedef struct {
    const float *samples;
    size_t count;
    double rate_hz;
} Signal;

Signal signal_part(Signal signal, double from_s, double to_s);

double signal_rms(Signal signal);
double signal_peak(Signal signal);

/* Of a sine at that frequency, under a Blackman window. */
double signal_amplitude(Signal signal, double hz);

/* Of the sine near `hz`, from its advance in phase between two overlapping windows. */
double signal_frequency(Signal signal, double hz);

/* The peak of what lies above a frequency, through a Butterworth high-pass of order 12. Clicks and
 * aliases show here. */
double signal_peak_above(Signal signal, double hz);

/* The same for what lies below. */
double signal_peak_below(Signal signal, double hz);

/* Pearson's, of two series of the same length. */
double correlation_of(const float *a, const float *b, size_t count);

double mean_of(const float *values, size_t count);
double deviation_of(const float *values, size_t count);

#endif
