#include "analysis/track/trajectories.h"

#include "dsp/series.h"
#include "dsp/stft.h"

#include <math.h>
#include <stdlib.h>

/* Picking peaks lifts mere noise to this multiple of its power. */
static const double PICKED_NOISE = 1.1;
static const double SIGNIFICANCE = 4.5; /* standard errors */
/* The last partial needs a wider margin: of hundreds of absent partials one would pass by chance,
 * and keep all lower ones in the model. */
static const double LAST_PARTIAL_MARGIN = 1.5;
static const double FAINTEST_POWER = 1e-9; /* of the strongest partial's */

double trajectories_steady_power(const Trajectories *t, const float *levels) {
    return series_power(&levels[t->steady.first], span_length(t->steady));
}

float trajectories_partials_power(const Trajectories *t, size_t first, size_t end, size_t frame) {
    float power = 0.0F;
    for (size_t k = first; k < smaller(t->partial_count, end); k++) {
        const float amplitude = trajectory(t, t->amplitudes, k)[frame];
        power += amplitude * amplitude;
    }
    return power;
}

double trajectories_noise_power(const Trajectories *t, size_t partial) {
    return 2.0 * t->noise_densities[partial] * WINDOW_BANDWIDTH / t->window_s;
}

/* The power that noise alone would hardly reach in so short a note. */
static double chance_power(const Trajectories *t, size_t partial) {
    const double samples = trajectories_steady_s(t) * WINDOW_BANDWIDTH / t->window_s;
    return trajectories_noise_power(t, partial) * PICKED_NOISE *
           (1.0 + SIGNIFICANCE / sqrt(samples));
}

double trajectories_own_power(const Trajectories *t, size_t partial) {
    const double power = trajectories_steady_power(t, trajectory(t, t->amplitudes, partial));
    return power > chance_power(t, partial) ? power - trajectories_noise_power(t, partial) : 0.0;
}

bool trajectories_drop_partials_in_noise(Trajectories *t) {
    double strongest = 0.0;
    size_t count = 0;
    for (size_t k = 0; k < t->partial_count; k++) {
        const double power = trajectories_steady_power(t, trajectory(t, t->amplitudes, k));
        strongest = fmax(strongest, power);
        if (power > fmax(LAST_PARTIAL_MARGIN * chance_power(t, k), FAINTEST_POWER * strongest)) {
            count = k + 1;
        }
    }
    t->partial_count = count;
    return count > 0;
}

void trajectories_clear(Trajectories *t) {
    free(t->burst_powers);
    free(t->band_rms);
    free(t->phases_cycles);
    free(t->frequencies_hz);
    free(t->amplitudes);
    free(t->strength);
    free(t->f0_hz);
    *t = (Trajectories){0};
}
