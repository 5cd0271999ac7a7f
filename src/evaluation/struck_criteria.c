#include "evaluation/struck_criteria.h"

#include "analysis/strike/spectral_peaks.h"
#include "dsp/order.h"
#include "dsp/series.h"
#include "dsp/stft.h"
#include "dsp/units.h"
#include "evaluation/distance.h"

enum {
    TUNED_PEAKS = 10,
    COMPARED_PEAKS = 20, /* of each side */
};

static const float ATTACK_S = 0.05F;
static const double BODY_S = 1.0;
static const double WINDOW_S = 0.25;
static const float PEAK_REACH = 0.015F; /* of its frequency: a quarter of a semitone */
static const float TUNED_SHARE = 1e-3F; /* of the strongest peak's power */
static const float MISSING_CENTS = 1200.0F;
static const double LATE_ENERGY = 0.01;

static float nearest_cents(const SpectralPeaks *found, float hz) {
    float cents = MISSING_CENTS;
    for (size_t i = 0; i < found->count; i++) {
        cents = at_most(cents, 1200.0F * fabsf(log2f(found->peaks[i].hz / hz)));
    }
    return cents;
}

static float tuning_cents(const SpectralPeaks *recorded, const SpectralPeaks *played) {
    float cents[TUNED_PEAKS];
    size_t count = 0;
    while (count < smaller(recorded->count, TUNED_PEAKS) &&
           recorded->peaks[count].strength >= TUNED_SHARE * recorded->peaks[0].strength) {
        cents[count] = nearest_cents(played, recorded->peaks[count].hz);
        count++;
    }
    return count > 0 ? median_in_place(cents, count) : NAN;
}

/* The strongest peaks of both sides, so that one too many counts like one that is missing. */
static size_t list_frequencies(const SpectralPeaks found[SIDE_COUNT], float *frequencies_hz) {
    size_t count = 0;
    for (PairSide side = 0; side < SIDE_COUNT; side++) {
        for (size_t i = 0; i < smaller(found[side].count, COMPARED_PEAKS); i++) {
            const float hz = found[side].peaks[i].hz;
            bool is_new = hz < HIGHEST_COMPARED_HZ;
            for (size_t k = 0; k < count; k++) {
                is_new &= fabsf(frequencies_hz[k] - hz) > PEAK_REACH * hz;
            }
            if (is_new) {
                frequencies_hz[count++] = hz;
            }
        }
    }
    return count;
}

static float power_near(const Stft *stft, float hz) {
    const size_t last = (size_t)ceilf((1.0F + PEAK_REACH) * hz / stft->bin_hz);
    float power = 0.0F;
    for (size_t bin = (size_t)((1.0F - PEAK_REACH) * hz / stft->bin_hz);
         bin <= last && bin < stft->fft.bin_count; bin++) {
        power = at_least(power, bin_power(stft->fft.bins[bin]));
    }
    return power;
}

static bool measure_modes(const Recording bodies[SIDE_COUNT], float values[CRITERION_COUNT],
                          Error *error) {
    SpectralPeaks found[SIDE_COUNT];
    Stft stft;
    if (!spectral_peaks_find(&bodies[SIDE_RECORDING], &found[SIDE_RECORDING], error) ||
        !spectral_peaks_find(&bodies[SIDE_MODEL], &found[SIDE_MODEL], error) ||
        !stft_init(&stft, bodies->rate_hz, WINDOW_S, 2.0, error)) {
        return false;
    }
    float frequencies_hz[SIDE_COUNT * COMPARED_PEAKS];
    float powers[SIDE_COUNT][SIDE_COUNT * COMPARED_PEAKS] = {0};
    const size_t count = list_frequencies(found, frequencies_hz);
    const size_t hop = stft.reach / 2;
    for (PairSide side = 0; side < SIDE_COUNT; side++) {
        for (size_t centre = hop; centre < bodies->sample_count; centre += hop) {
            stft_run(&stft, &bodies[side], centre);
            for (size_t k = 0; k < count; k++) {
                powers[side][k] += power_near(&stft, frequencies_hz[k]);
            }
        }
    }
    stft_clear(&stft);
    values[CRITERION_TUNING] = tuning_cents(&found[SIDE_RECORDING], &found[SIDE_MODEL]);
    values[CRITERION_PARTIALS] =
        count > 0 ? distance_of_partials_db(powers[SIDE_RECORDING], powers[SIDE_MODEL], count)
                  : NAN;
    return true;
}

/* The samples until all but LATE_ENERGY has sounded. */
static size_t ringing_length(const Recording *sound) {
    double late = LATE_ENERGY * series_dot(sound->samples, sound->samples, sound->sample_count);
    size_t length = sound->sample_count;
    while (length > 1 && late >= 0.0) {
        length--;
        late -= (double)sound->samples[length] * sound->samples[length];
    }
    return length;
}

bool struck_criteria_measure(const NotePair *pair, float values[CRITERION_COUNT], Error *error) {
    Recording bodies[SIDE_COUNT];
    double powers[SIDE_COUNT];
    for (PairSide side = 0; side < SIDE_COUNT; side++) {
        Recording *const body = &bodies[side];
        *body = pair->sides[side];
        body->sample_count = smaller(body->sample_count, (size_t)(BODY_S * body->rate_hz));
        powers[side] = series_power(
            body->samples, smaller(body->sample_count, (size_t)(WINDOW_S * body->rate_hz)));
    }
    values[CRITERION_DECAY] = (float)ringing_length(&pair->sides[SIDE_MODEL]) /
                              (float)ringing_length(&pair->sides[SIDE_RECORDING]);
    return measure_modes(bodies, values, error) &&
           distance_of_attacks(pair, powers, ATTACK_S, &values[CRITERION_ATTACK], error);
}
