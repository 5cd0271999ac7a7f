#include "analysis/track/pulse.h"

#include "dsp/series.h"
#include "dsp/units.h"
#include "model/fields.h"

#include <complex.h>

enum {
    PIECES = 24,
    REFERENCE_PARTIALS = 4,
    SHAPE_POINTS = 64,
    FITTING_ROUNDS = 8,
    REACH_LIMIT = 300, /* taps to each side */
};

static const double LOW_HZ = 2500.0;
static const double HIGH_HZ = 9000.0;
static const double NARROWEST_HZ = 500.0;
static const double LARGEST_CORRECTION = 1.25;
static const double REACH_S = 0.0015;
static const double SIGNIFICANCE = 3.0; /* the coefficients' power over that of their errors */

/* A band-pass of linear phase, which leaves the pulses where they are. */
typedef struct {
    size_t reach;
    float taps[2 * REACH_LIMIT + 1];
    /* Of what has come out so far. */
    double last;
    double power;
    double lag_product;
} PulseFilter;

static void design_filter(PulseFilter *filter, double rate_hz) {
    const double low = 2.0 * LOW_HZ / rate_hz;
    const double high = fmin(2.0 * HIGH_HZ / rate_hz, 1.0);
    *filter = (PulseFilter){0};
    filter->reach = smaller((size_t)(REACH_S * rate_hz), REACH_LIMIT);
    for (size_t i = 0; i <= 2 * filter->reach; i++) {
        const double n = (double)i - (double)filter->reach;
        const double angle = M_PI * n / ((double)filter->reach + 1.0);
        const double blackman = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2.0 * angle);
        filter->taps[i] = (float)(blackman * (high * sinc(high * n) - low * sinc(low * n)));
    }
}

/* The strongest low partial shows best where in its period the note is. */
static size_t reference_partial(const Trajectories *t) {
    size_t best = 0;
    double best_power = 0.0;
    for (size_t k = 0; k < smaller(t->partial_count, REFERENCE_PARTIALS); k++) {
        const double power = trajectories_steady_power(t, trajectory(t, t->amplitudes, k));
        best = power > best_power ? k : best;
        best_power = fmax(power, best_power);
    }
    return best;
}

/* The periods that pass from a frame to the next. */
static double periods_in_frame(const Trajectories *t, size_t k, size_t frame) {
    const float *const phases = &trajectory(t, t->phases_cycles, k)[frame];
    const double expected = partial_frequency(t->f0_hz[frame], k, 1.0F) * t->frame_s;
    return (expected + remainder(phases[1] - phases[0] - expected, 1.0)) / (double)(k + 1);
}

/* A function over the period: its mean, then each harmonic. */
typedef double complex FourierSeries[PULSE_HARMONICS + 1];

static void add_frame(FourierSeries series, PulseFilter *filter, const Recording *residual,
                      Span samples, double periods, double step) {
    const double complex turn = cexp(-2.0 * M_PI * I * step);
    double complex phasor = cexp(-2.0 * M_PI * I * periods);
    for (size_t n = samples.first; n < samples.end; n++) {
        if (n >= filter->reach && n + filter->reach < residual->sample_count) {
            const double sample = series_dot(filter->taps, &residual->samples[n - filter->reach],
                                             2 * filter->reach + 1);
            filter->power += sample * sample;
            filter->lag_product += sample * filter->last;
            filter->last = sample;
            double complex term = sample * sample;
            for (size_t h = 0; h <= PULSE_HARMONICS; h++) {
                series[h] += term;
                term *= phasor;
            }
        }
        phasor *= turn;
    }
}

/* Returns the mean frequency of the noise that was folded. */
static double fold(FourierSeries pieces[PIECES], const Trajectories *t, const Recording *residual) {
    PulseFilter filter;
    design_filter(&filter, t->rate_hz);
    const size_t k = reference_partial(t);
    double periods = 0.0;
    for (size_t frame = t->steady.first; frame < trajectories_phase_frame(t); frame++) {
        periods -= periods_in_frame(t, k, frame);
    }
    for (size_t frame = t->steady.first; frame < t->steady.end; frame++) {
        const double passed = periods_in_frame(t, k, frame);
        const Span samples = {frame * t->frame_length, (frame + 1) * t->frame_length};
        add_frame(pieces[(frame - t->steady.first) * PIECES / span_length(t->steady)], &filter,
                  residual, samples, periods, passed / (double)t->frame_length);
        periods += passed;
    }
    return acos(fmax(fmin(filter.lag_product / (filter.power + 1e-40), 1.0), -1.0)) * t->rate_hz /
           (2.0 * M_PI);
}

/* Each piece counts alike, so that no single scratch decides. The size comes from the products of
 * successive pieces, to which chance adds nothing, and which allow the phase to wander slowly.
 * False if it may all be chance. */
static bool average(FourierSeries pieces[PIECES], FourierSeries series) {
    double power = 0.0;
    double error_power = 0.0;
    series[0] = 1.0;
    for (size_t h = 1; h <= PULSE_HARMONICS; h++) {
        double complex sum = 0.0;
        double complex before = 0.0;
        double square = 0.0;
        double scatter = 0.0;
        for (size_t i = 0; i < PIECES; i++) {
            const double complex share = pieces[i][h] / (creal(pieces[i][0]) + 1e-40);
            sum += share;
            square += creal(share * conj(before)) / (PIECES - 1);
            scatter += pow(cabs(share), 2.0) / PIECES;
            before = share;
        }
        series[h] = sqrt(fmax(square, 0.0)) * cexp(I * carg(sum));
        power += pow(cabs(sum) / PIECES, 2.0);
        error_power += (scatter - square) / PIECES;
    }
    return power > SIGNIFICANCE * error_power;
}

/* The filter cuts off sidebands of the noise near its lower edge, and so smooths the pulse. For
 * noise that falls as exp(-f / B), whose mean lies B above the edge, a harmonic at d Hz keeps
 * exp(-d / 2B) of its size. */
static void undo_smoothing(FourierSeries series, double f0_hz, double mean_hz) {
    const double width_hz = fmax(mean_hz - LOW_HZ, NARROWEST_HZ);
    for (size_t h = 1; h <= PULSE_HARMONICS; h++) {
        series[h] *= fmin(exp((double)h * f0_hz / (2.0 * width_hz)), LARGEST_CORRECTION);
    }
}

/* The series of the function's power to the `exponent`. The root of a negative value is 0. */
static void raise_series(const FourierSeries series, double exponent, FourierSeries raised) {
    memset(raised, 0, sizeof(FourierSeries));
    for (size_t n = 0; n < SHAPE_POINTS; n++) {
        double complex phasors[PULSE_HARMONICS + 1];
        double value = -creal(series[0]);
        for (size_t h = 0; h <= PULSE_HARMONICS; h++) {
            phasors[h] = cexp(2.0 * M_PI * I * (double)(h * n) / SHAPE_POINTS);
            value += 2.0 * creal(series[h] * phasors[h]);
        }
        value = pow(exponent < 1.0 ? fmax(value, 0.0) : value, exponent);
        for (size_t h = 0; h <= PULSE_HARMONICS; h++) {
            raised[h] += value * conj(phasors[h]) / SHAPE_POINTS;
        }
    }
}

/* The gain is the root of the power. A few harmonics cannot follow a narrow pulse, so the power
 * that goes in is corrected by what the gain's square has missed. */
static Pulse fit_gain(const FourierSeries wanted) {
    FourierSeries power;
    FourierSeries gain;
    FourierSeries reached;
    memcpy(power, wanted, sizeof power);
    for (size_t round = 0; round < FITTING_ROUNDS; round++) {
        raise_series(power, 0.5, gain);
        raise_series(gain, 2.0, reached);
        for (size_t h = 1; h <= PULSE_HARMONICS; h++) {
            power[h] += wanted[h] - reached[h] / creal(reached[0]);
        }
    }
    Pulse pulse;
    for (size_t h = 0; h < PULSE_HARMONICS; h++) {
        const double cycles = carg(gain[h + 1]) / (2.0 * M_PI) + 0.25; /* of a sine */
        pulse.depths[h] =
            at_most((float)(2.0 * cabs(gain[h + 1]) / sqrt(creal(reached[0]))), PULSE_DEPTH_MAX);
        pulse.phases_cycles[h] = (float)(cycles - floor(cycles));
    }
    return pulse;
}

void pulse_measure(Trajectories *t, const Recording *residual) {
    FourierSeries pieces[PIECES] = {{0}};
    FourierSeries series;
    const double mean_hz = fold(pieces, t, residual);
    t->pulse = (Pulse){0};
    if (average(pieces, series)) {
        undo_smoothing(series, t->f0_hz[t->steady.first], mean_hz);
        t->pulse = fit_gain(series);
    }
}
