#include "modelling/builder/borrowed_movement.h"

#include "dsp/random.h"
#include "dsp/series.h"
#include "dsp/units.h"

/* Medians of the shipped cello, violin and tenor saxophone; the levels are of partials 3 to 8. */
static const float TYPICAL_JITTER_CENTS[JITTER_BANDS] = {0.58F, 0.42F, 0.32F, 0.49F, 0.88F};
static const float TYPICAL_DRIFT[DRIFT_BANDS] = {0.06F, 0.05F, 0.035F, 0.026F};
static const float TYPICAL_SHARED = 0.74F;
static const float TYPICAL_ATTACK_FLUCTUATION = 1.0F;

/* A loop holds only multiples of its own rate, and above 20 Hz those are heard as a tone. */
static const double NOISELESS_BELOW_S = 0.05;
static const double NOISE_DB = -48.0; /* against the note; the median of the shipped bassoon */
static const double NOISE_CUTOFF_HZ = 2000.0;

/* With fewer cycles in the loop, a movement cannot be told from the loop's own repetition. */
static const double FEWEST_CYCLES = 1.5;

static bool loop_shows(double rate_hz, double loop_s) {
    return rate_hz * loop_s >= FEWEST_CYCLES;
}

void noise_borrow(Recording *recording, double loop_s) {
    if (loop_s >= NOISELESS_BELOW_S) {
        return;
    }
    const double pole = exp(-2.0 * M_PI * NOISE_CUTOFF_HZ / recording->rate_hz);
    const double power = series_power(recording->samples, recording->sample_count);
    const double gain = db_to_gain(NOISE_DB) * sqrt(power * (1.0 - pole * pole));
    Random random = {0};
    double noise = 0.0;
    for (size_t i = 0; i < recording->sample_count; i++) {
        noise = pole * noise + gain * random_normal(&random);
        recording->samples[i] += (float)noise;
    }
}

void movement_borrow(Sound *sound, double loop_s) {
    for (size_t band = 0; band < JITTER_BANDS; band++) {
        if (loop_shows(FLUCTUATION_EDGES_HZ[band], loop_s)) {
            break;
        }
        sound->jitter_cents[band] = TYPICAL_JITTER_CENTS[band];
        for (size_t c = 0; band < DRIFT_BANDS && c < BAND_COUNT + sound->partial_count; c++) {
            sound->components[c].drift[band] = TYPICAL_DRIFT[band];
            sound->components[c].shared = TYPICAL_SHARED;
        }
    }
    sound->attack_fluctuation = at_most(sound->attack_fluctuation, TYPICAL_ATTACK_FLUCTUATION);
    if (!loop_shows(sound->vibrato_hz, loop_s)) {
        sound->vibrato_cents = sound->vibrato_hz = 0.0F;
    }
}
