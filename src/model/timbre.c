#include "glooo/model/timbre.h"

#include "glooo/dsp/units.h"
#include "glooo/model/spectrum.h"

/* Each neighbour's level of every component at the pitch that is played. */
typedef struct {
    float levels[NEIGHBOUR_COUNT][COMPONENT_LIMIT];
    size_t partial_count;
} Spectra;

static float power_of(const float *levels, size_t partial_count) {
    float power = 0.0F;
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        power += levels[c] * levels[c] * (c < BAND_COUNT ? 1.0F : 0.5F);
    }
    return power;
}

static void read_spectra(Spectra *spectra, const Neighbours *neighbours, float pitch,
                         Interpolation interpolation) {
    *spectra = (Spectra){0};
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Sound *const sound = neighbours->sounds[n];
        if (neighbours->weights[n] > 0.0F) {
            for (size_t band = 0; band < BAND_COUNT; band++) {
                spectra->levels[n][band] = sound->components[band].level.mean;
            }
            const size_t count =
                spectrum_at(sound, pitch, interpolation, &spectra->levels[n][BAND_COUNT]);
            spectra->partial_count = larger(spectra->partial_count, count);
        }
    }
}

/* Below the softest layer the spectrum tilts, by up to 6 dB an octave above the fundamental. */
static void darken(float *levels, size_t partial_count, float pitch, float beyond_layers) {
    const float tilt = 1.0F - beyond_layers;
    const float f0_hz = (float)pitch_to_hz(pitch);
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        const float harmonic =
            c < BAND_COUNT ? bark_centre_hz(c) / f0_hz : (float)(c - BAND_COUNT + 1);
        levels[c] *= fast_exp(-tilt * logf(at_least(harmonic, 1.0F)));
    }
}

/* Unlike spectra lose power when they are averaged, which would dent the level between sounds. */
static void mix_levels(float *levels, const Spectra *spectra, const Neighbours *neighbours,
                       float pitch, float gain) {
    const size_t count = BAND_COUNT + spectra->partial_count;
    float wanted_rms = 0.0F;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const float weight = neighbours->weights[n];
        wanted_rms += weight * sqrtf(power_of(spectra->levels[n], spectra->partial_count));
        for (size_t c = 0; c < count; c++) {
            levels[c] += weight * spectra->levels[n][c];
        }
    }
    const float rms = sqrtf(power_of(levels, spectra->partial_count));
    const float scale = rms > 0.0F ? gain * neighbours->beyond_layers * wanted_rms / rms : 0.0F;
    for (size_t c = 0; c < count; c++) {
        levels[c] *= scale;
    }
    if (neighbours->beyond_layers < 1.0F) {
        darken(levels, spectra->partial_count, pitch, neighbours->beyond_layers);
    }
}

/* A neighbour shapes a component's movement as far as it supplies its level. */
static void find_shares(float shares[NEIGHBOUR_COUNT], const Spectra *spectra,
                        const Neighbours *neighbours, size_t component) {
    const float faint = 1e-15F; /* lets the weights decide where all are silent */
    float sum = 0.0F;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        shares[n] = neighbours->weights[n] * (spectra->levels[n][component] + faint);
        sum += shares[n];
    }
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        shares[n] /= sum;
    }
}

/* Moved along frequency, a partial may sound that its own sound lacks. */
static float median_over_mean(const Statistics *statistics) {
    return statistics->mean > 0.0F ? at_most(statistics->median / statistics->mean, 2.0F) : 1.0F;
}

static void mix_component(Timbre *timbre, const Spectra *spectra, size_t c, float level) {
    Blend blend = {.mean = level};
    float drift[DRIFT_BANDS] = {0};
    float shared = 0.0F;
    find_shares(blend.shares, spectra, &timbre->neighbours, c);
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Component *const source = timbre_source(timbre, n, c);
        const Statistics *const statistics = &source->level;
        const float share = blend.shares[n];
        blend.sources[n] = statistics;
        blend.median += share * level * median_over_mean(statistics);
        blend.correlation += share * statistics->correlation;
        for (size_t band = 0; band < DRIFT_BANDS; band++) {
            drift[band] += share * source->drift[band];
        }
        shared += share * source->shared;
    }
    timbre->levels[c] = blend;
    memcpy(timbre->drift[c], drift, sizeof drift);
    timbre->shared[c] = shared;
}

static void mix_ratio(Timbre *timbre, size_t k) {
    Blend blend = {0};
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Sound *const sound = timbre->neighbours.sounds[n];
        const Statistics *const ratio =
            &sound->partials[smaller(k, sound->partial_count - 1)].ratio;
        const float share = timbre->levels[BAND_COUNT + k].shares[n];
        blend.sources[n] = ratio;
        blend.shares[n] = share;
        /* Mixed around 1, so that rounding leaves exact harmonics exact. */
        blend.mean += share * (ratio->mean - 1.0F);
        blend.median += share * (ratio->median - 1.0F);
        blend.correlation += share * ratio->correlation;
    }
    blend.mean += 1.0F;
    blend.median += 1.0F;
    timbre->ratios[k] = blend;
}

static void mix_times(Timbre *timbre) {
    timbre->attack_s = timbre->release_s = timbre->step_hz = 0.0F;
    memset(timbre->jitter_cents, 0, sizeof timbre->jitter_cents);
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Sound *const sound = timbre->neighbours.sounds[n];
        const float weight = timbre->neighbours.weights[n];
        timbre->attack_s += weight * sound->attack_s;
        timbre->release_s += weight * sound->release_s;
        timbre->step_hz += weight * sound->step_hz;
        for (size_t band = 0; band < JITTER_BANDS; band++) {
            timbre->jitter_cents[band] += weight * sound->jitter_cents[band];
        }
    }
}

void timbre_mix(Timbre *timbre, const Model *model, float pitch, float intensity,
                size_t partial_limit) {
    timbre->neighbours = plane_neighbours(model, pitch, intensity);
    mix_times(timbre);

    Spectra spectra;
    float levels[COMPONENT_LIMIT] = {0};
    read_spectra(&spectra, &timbre->neighbours, pitch, model->interpolation);
    mix_levels(levels, &spectra, &timbre->neighbours, pitch, model->gain);

    timbre->partial_count = smaller(spectra.partial_count, partial_limit);
    for (size_t c = 0; c < BAND_COUNT + timbre->partial_count; c++) {
        mix_component(timbre, &spectra, c, levels[c]);
    }
    for (size_t k = 0; k < timbre->partial_count; k++) {
        mix_ratio(timbre, k);
    }
}
