#include "glooo/model/timbre.h"

#include "glooo/dsp/units.h"
#include "glooo/model/spectrum.h"

static const float FAINT = 1e-15F; /* lets the weights decide where all levels are 0 */

/* Each neighbour's level of every component at the pitch that is played. */
typedef struct {
    float levels[NEIGHBOUR_COUNT][COMPONENT_LIMIT];
    float stretches[NEIGHBOUR_COUNT];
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
        spectra->stretches[n] = spectrum_stretch(sound, pitch, interpolation);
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

/* The level is set last: averaging unlike spectra and darkening both lose power, and by amounts
 * that differ from note to note. */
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
    if (neighbours->beyond_layers < 1.0F) {
        darken(levels, spectra->partial_count, pitch, neighbours->beyond_layers);
    }
    const float rms = sqrtf(power_of(levels, spectra->partial_count));
    const float scale = rms > 0.0F ? gain * neighbours->beyond_layers * wanted_rms / rms : 0.0F;
    for (size_t c = 0; c < count; c++) {
        levels[c] *= scale;
    }
}

/* A neighbour shapes a component's movement as far as it supplies its level. */
static void find_shares(float shares[NEIGHBOUR_COUNT], const Spectra *spectra,
                        const Neighbours *neighbours, size_t component) {
    float sum = 0.0F;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        shares[n] = neighbours->weights[n] * (spectra->levels[n][component] + FAINT);
        sum += shares[n];
    }
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        shares[n] /= sum;
    }
}

static Origin find_origin(const Sound *sound, size_t component, float stretch) {
    if (component < BAND_COUNT) {
        return (Origin){(uint16_t)component, (uint16_t)component, 0.0F};
    }
    const size_t last = BAND_COUNT + sound->partial_count - 1;
    const TablePlace place =
        table_place((float)(component - BAND_COUNT + 1) * stretch - 1.0F, sound->partial_count + 1);
    const size_t lower = BAND_COUNT + place.index;
    const size_t upper = smaller(lower + 1, last);
    const float from_lower = (1.0F - place.share) * (sound->components[lower].level.mean + FAINT);
    const float from_upper = place.share * (sound->components[upper].level.mean + FAINT);
    return (Origin){(uint16_t)lower, (uint16_t)upper, from_upper / (from_lower + from_upper)};
}

static void add_behaviour(Behaviour *behaviour, const Component *source, float share) {
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        behaviour->drift[band] += share * source->drift[band];
    }
    behaviour->shared += share * source->shared;
    behaviour->release_lambda += share * source->release_lambda;
    behaviour->release_deviation += share * source->release_deviation;
}

/* The chain walks the tables of the origin that gives more of the movement, scaled to that of
 * both. */
static void add_statistics(Blend *blend, size_t n, const Statistics *lower, const Statistics *upper,
                           float upper_share) {
    const float from_lower = (1.0F - upper_share) * lower->deviation;
    const float from_upper = upper_share * upper->deviation;
    const Statistics *const source = from_upper > from_lower ? upper : lower;
    const float share = blend->shares[n];
    blend->sources[n] = source;
    blend->reaches[n] = share * (from_lower + from_upper) / at_least(source->deviation, FAINT);
    blend->median += blend->mean * blend->reaches[n] * source->quantiles[TABLE_POINTS / 2];
    blend->correlation += share * mix(lower->correlation, upper->correlation, upper_share);
}

static void mix_component(Timbre *timbre, const Spectra *spectra, size_t c, float level) {
    Blend blend = {.mean = level, .median = level};
    Behaviour behaviour = {0};
    find_shares(blend.shares, spectra, &timbre->neighbours, c);
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Sound *const sound = timbre->neighbours.sounds[n];
        const Origin origin = find_origin(sound, c, spectra->stretches[n]);
        const Component *const lower = &sound->components[origin.lower];
        const Component *const upper = &sound->components[origin.upper];
        behaviour.origins[n] = origin;
        add_behaviour(&behaviour, lower, blend.shares[n] * (1.0F - origin.upper_share));
        add_behaviour(&behaviour, upper, blend.shares[n] * origin.upper_share);
        add_statistics(&blend, n, &lower->level, &upper->level, origin.upper_share);
    }
    blend.median = at_least(blend.median, 0.0F);
    timbre->levels[c] = blend;
    timbre->behaviours[c] = behaviour;
}

static void mix_ratio(Timbre *timbre, size_t k) {
    Blend blend = {0};
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Sound *const sound = timbre->neighbours.sounds[n];
        const Statistics *const ratio =
            &sound->partials[smaller(k, sound->partial_count - 1)].ratio;
        const float share = timbre->levels[BAND_COUNT + k].shares[n];
        blend.sources[n] = ratio;
        blend.shares[n] = blend.reaches[n] = share;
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

    timbre->rms = sqrtf(power_of(levels, spectra.partial_count));
    timbre->partial_count = smaller(spectra.partial_count, partial_limit);
    for (size_t c = 0; c < BAND_COUNT + timbre->partial_count; c++) {
        mix_component(timbre, &spectra, c, levels[c]);
    }
    for (size_t k = 0; k < timbre->partial_count; k++) {
        mix_ratio(timbre, k);
    }
}

float timbre_attack(const Timbre *timbre, size_t component, TablePlace place) {
    float gain = 0.0F;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Component *const sources = timbre->neighbours.sounds[n]->components;
        const Origin origin = timbre->behaviours[component].origins[n];
        gain += timbre->levels[component].shares[n] *
                mix(table_read(sources[origin.lower].attack, place),
                    table_read(sources[origin.upper].attack, place), origin.upper_share);
    }
    return gain;
}
