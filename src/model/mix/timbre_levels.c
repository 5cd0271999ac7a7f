#include "model/mix/timbre_levels.h"

#include "dsp/units.h"
#include "dsp/vectorised.h"

static const float BRIGHTNESS_TILT = 0.5F; /* 3 dB an octave */

float timbre_tilt(float beyond_layers, float brightness) {
    return at_most(beyond_layers - 1.0F, 0.0F) + BRIGHTNESS_TILT * brightness;
}

VECTORISED static void set_rms(float *levels, size_t partial_count, float rms) {
    const float present = levels_total_rms(levels, partial_count);
    const float scale = present > 0.0F ? rms / present : 0.0F;
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        levels[c] *= scale;
    }
}

/* Those of the partials are kept while the exponent stays. */
VECTORISED static void find_tilt(Tilt *tilt, float pitch, float exponent) {
    const float per_hz = (float)(1.0 / pitch_to_hz(pitch));
    for (size_t band = 0; band < BAND_COUNT; band++) {
        tilt->gains[band] = at_least(bark_centre_hz(band) * per_hz, 1.0F);
    }
    const int32_t count = exponent == tilt->exponent ? 0 : PARTIAL_LIMIT;
    for (int32_t k = 0; k < count; k++) {
        tilt->gains[BAND_COUNT + k] = partial_frequency(1.0F, (size_t)k, 1.0F);
    }
    for (int32_t c = 0; c < BAND_COUNT + count; c++) {
        tilt->gains[c] = fast_exp(exponent * fast_log(tilt->gains[c]));
    }
    tilt->exponent = exponent;
    tilt->pitch = pitch;
}

static void apply_learned_brightness(float *levels, size_t partial_count,
                                     const Contributor *contributor, float brightness) {
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        const LevelRow *const rows =
            &contributor->sound->packed->levels[contributor->origins.lowers[c]];
        levels[c] *= fast_exp(brightness * mix(rows[0].brightness, rows[1].brightness,
                                               contributor->origins.upper_shares[c]));
    }
}

/* What a contributor's levels are multiplied and tilted by. */
typedef struct {
    float gain;
    float beyond_layers;
} Supply;

/* What has been gathered so far. */
typedef struct {
    size_t count;
    Supply supplies[CONTRIBUTOR_LIMIT];
} Gathering;

/* Writes the contributor's levels at the point. Tilts change power by amounts that differ from note
 * to note, so the level is set again after them. */
VECTORISED static void supply_levels(Contributor *contributor, const TimbrePoint *point,
                                     Supply supply, size_t count, Tilt *tilt) {
    const SpectralEnvelope *const own = &contributor->sound->packed->envelope;
    float *const levels = contributor->levels;
    spectral_envelope_read(own, contributor->stretch, supply.gain, count, levels,
                           &contributor->origins);

    const bool learned = contributor->sound->has_brightness;
    const float exponent = timbre_tilt(supply.beyond_layers, learned ? 0.0F : point->brightness);
    if (exponent != 0.0F) {
        if (exponent != tilt->exponent || point->pitch != tilt->pitch) {
            find_tilt(tilt, point->pitch, exponent);
        }
        for (size_t c = 0; c < BAND_COUNT + count; c++) {
            levels[c] *= tilt->gains[c];
        }
        set_rms(levels, count, supply.gain * own->rms);
    }
    if (learned && point->brightness != 0.0F) {
        apply_learned_brightness(levels, count, contributor, point->brightness);
        set_rms(levels, count, supply.gain * own->rms);
    }
}

static void add_model(Gathering *gathering, Timbre *timbre, const Model *model, float share,
                      const TimbrePoint *point) {
    const Neighbours own = plane_neighbours(model, point->pitch, point->intensity);
    const Neighbours neighbours = plane_borrow(model, &own, point->pitch);
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const float weight = share * neighbours.weights[n];
        if (weight > 0.0F) {
            Contributor *const contributor = &timbre->contributors[gathering->count];
            const SpectralEnvelope *const envelope = &neighbours.sounds[n]->packed->envelope;
            contributor->sound = neighbours.sounds[n];
            contributor->weight = weight;
            contributor->stretch =
                spectral_envelope_stretch(contributor->sound, point->pitch, model->interpolation);
            const bool is_borrowed = contributor->sound != own.sounds[n];
            const float match = is_borrowed && envelope->rms > 0.0F
                                    ? own.sounds[n]->packed->envelope.rms / envelope->rms
                                    : 1.0F;
            const float gain = match * weight * model->gain * neighbours.beyond_layers;
            gathering->supplies[gathering->count++] = (Supply){gain, neighbours.beyond_layers};
            timbre->reach =
                larger(timbre->reach, spectral_envelope_reach(envelope, contributor->stretch));
            timbre->rms += gain * envelope->rms;
        }
    }
}

/* A contributor's share in a component's statistics is its share in the level. */
VECTORISED static void add_up_levels(Timbre *timbre) {
    const size_t count = BAND_COUNT + timbre->reach;
    float *const sums = timbre->levels;
    memcpy(sums, timbre->contributors[0].levels, count * sizeof *sums);
    for (size_t n = 1; n < timbre->contributor_count; n++) {
        for (size_t c = 0; c < count; c++) {
            sums[c] += timbre->contributors[n].levels[c];
        }
    }
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        Contributor *const contributor = &timbre->contributors[n];
        const float least = FAINT * contributor->weight;
        for (size_t c = 0; c < count; c++) {
            contributor->shares[c] = (contributor->levels[c] + least) / (sums[c] + FAINT);
        }
    }
    /* Dissimilar spectra lose power when they are averaged, which would dent the level between
     * them. */
    set_rms(sums, timbre->reach, timbre->rms);
}

void timbre_levels_mix(Timbre *timbre, const TimbrePoint *point) {
    const float morph = timbre_point_morph(point);
    Gathering gathering = {0};
    timbre->rms = 0.0F;
    timbre->reach = 0;
    add_model(&gathering, timbre, point->model, 1.0F - morph, point);
    if (morph > 0.0F) {
        add_model(&gathering, timbre, point->other, morph, point);
    }
    timbre->contributor_count = gathering.count;
    for (size_t n = 0; n < gathering.count; n++) {
        supply_levels(&timbre->contributors[n], point, gathering.supplies[n], timbre->reach,
                      &timbre->tilt);
    }
    add_up_levels(timbre);
}
