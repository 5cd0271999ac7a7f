#include "support/measure.h"

#include "support/test.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>

Signal signal_part(Signal signal, double from_s, double to_s) {
    const size_t first = (size_t)lround(from_s * signal.rate_hz);
    const size_t end = (size_t)lround(to_s * signal.rate_hz);
    assert_true(first < end && end <= signal.count);
    return (Signal){signal.samples + first, end - first, signal.rate_hz};
}

double signal_rms(Signal signal) {
    return hypot(mean_of(signal.samples, signal.count), deviation_of(signal.samples, signal.count));
}

double signal_peak(Signal signal) {
    double peak = 0.0;
    for (size_t n = 0; n < signal.count; n++) {
        peak = isnan(signal.samples[n]) ? INFINITY : fmax(peak, fabsf(signal.samples[n]));
    }
    return peak;
}

static double complex phasor(const float *samples, size_t count, double cycles_per_sample) {
    double complex sum = 0.0;
    for (size_t n = 0; n < count; n++) {
        const double angle = 2.0 * M_PI * ((double)n + 0.5) / (double)count;
        const double window = 0.42 - 0.5 * cos(angle) + 0.08 * cos(2.0 * angle);
        sum += window * samples[n] * cexp(-2.0 * M_PI * I * cycles_per_sample * (double)n);
    }
    return sum * 2.0 / (0.42 * (double)count);
}

double signal_amplitude(Signal signal, double hz) {
    return cabs(phasor(signal.samples, signal.count, hz / signal.rate_hz));
}

double signal_frequency(Signal signal, double hz) {
    const size_t shift = (size_t)(0.25 * signal.rate_hz / hz) + 1;
    const size_t count = signal.count - shift;
    const double complex turn = phasor(signal.samples + shift, count, hz / signal.rate_hz) /
                                phasor(signal.samples, count, hz / signal.rate_hz);
    return carg(turn) / (2.0 * M_PI) * signal.rate_hz / (double)shift;
}

static double filtered_peak(Signal signal, double hz, bool high) {
    enum {
        SECTIONS = 6
    };
    const double g = tan(M_PI * hz / signal.rate_hz);
    double dampings[SECTIONS];
    double states[SECTIONS][2] = {{0}};
    for (size_t s = 0; s < SECTIONS; s++) {
        dampings[s] = 2.0 * sin(M_PI * (double)(2 * s + 1) / (4 * SECTIONS));
    }
    double peak = 0.0;
    for (size_t n = 0; n < signal.count; n++) {
        double x = signal.samples[n];
        for (size_t s = 0; s < SECTIONS; s++) {
            const double a0 = 1.0 + dampings[s] * g + g * g;
            const double b0 = (high ? 1.0 : g * g) / a0;
            const double y = b0 * x + states[s][0];
            states[s][0] =
                (high ? -2.0 : 2.0) * b0 * x - 2.0 * (g * g - 1.0) / a0 * y + states[s][1];
            states[s][1] = b0 * x - (1.0 - dampings[s] * g + g * g) / a0 * y;
            x = y;
        }
        peak = fmax(peak, fabs(x));
    }
    return peak;
}

double signal_peak_above(Signal signal, double hz) {
    return filtered_peak(signal, hz, true);
}

double signal_peak_below(Signal signal, double hz) {
    return filtered_peak(signal, hz, false);
}

double mean_of(const float *values, size_t count) {
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
    }
    return sum / (double)count;
}

static double covariance_of(const float *a, const float *b, size_t count) {
    const double mean_a = mean_of(a, count);
    const double mean_b = mean_of(b, count);
    double sum = 0.0;
    for (size_t i = 0; i < count; i++) {
        sum += (a[i] - mean_a) * (b[i] - mean_b);
    }
    return sum / (double)count;
}

double deviation_of(const float *values, size_t count) {
    return sqrt(covariance_of(values, values, count));
}

double correlation_of(const float *a, const float *b, size_t count) {
    return covariance_of(a, b, count) / (deviation_of(a, count) * deviation_of(b, count));
}
