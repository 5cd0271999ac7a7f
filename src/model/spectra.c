#include "spectra.h"

#include "glooo/dsp/units.h"
#include "glooo/model/spectrum.h"

static const float BRIGHTNESS_TILT = 0.5F; /* 3 dB an octave */

static float rms_of(const float *levels, size_t partial_count) {
    const float bands = squares_of(levels, BAND_COUNT);
    return sqrtf(bands + 0.5F * squares_of(&levels[BAND_COUNT], partial_count));
}

static void set_rms(float *levels, size_t partial_count, float rms) {
    const float present = rms_of(levels, partial_count);
    const float scale = present > 0.0F ? rms / present : 0.0F;
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        levels[c] *= scale;
    }
}

/* Multiplies by (f / f0)^exponent above the fundamental. */
static void tilt(float *levels, size_t partial_count, float pitch, float exponent) {
    const float per_hz = (float)(1.0 / pitch_to_hz(pitch));
    for (size_t band = 0; band < BAND_COUNT; band++) {
        levels[band] *=
            fast_exp(exponent * fast_log(at_least(bark_centre_hz(band) * per_hz, 1.0F)));
    }
    for (int32_t k = 0; k < (int32_t)partial_count; k++) {
        levels[BAND_COUNT + k] *= fast_exp(exponent * fast_log((float)(k + 1)));
    }
}

static void apply_learned_brightness(float *levels, size_t partial_count,
                                     const Contributor *contributor, float brightness) {
    const Sound *const sound = contributor->sound;
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        const Origin origin = spectra_origin(contributor, c);
        levels[c] *= fast_exp(brightness * mix(sound->components[origin.lower].brightness,
                                               sound->components[origin.upper].brightness,
                                               origin.upper_share));
    }
}

/* Writes the contributor's levels at the point, with its weight, and returns their RMS. Tilts
 * change power by amounts that differ from note to note, so the level is set last. */
static float add_sound(Spectra *spectra, float *levels, const Contributor *contributor,
                       const Model *model, const TimbrePoint *point, float beyond_layers) {
    const Sound *const sound = contributor->sound;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        levels[band] = sound->components[band].level.mean;
    }
    const size_t count =
        spectrum_at(sound, point->pitch, model->interpolation, &levels[BAND_COUNT]);
    spectra->partial_count = larger(spectra->partial_count, count);
    const float rms = contributor->weight * model->gain * beyond_layers * rms_of(levels, count);

    /* Below the softest layer the spectrum darkens, by up to 6 dB an octave. */
    const float exponent = at_most(beyond_layers - 1.0F, 0.0F) +
                           (sound->has_brightness ? 0.0F : BRIGHTNESS_TILT * point->brightness);
    if (exponent != 0.0F) {
        tilt(levels, count, point->pitch, exponent);
    }
    if (sound->has_brightness && point->brightness != 0.0F) {
        apply_learned_brightness(levels, count, contributor, point->brightness);
    }
    set_rms(levels, count, rms);
    return rms;
}

static void add_model(Spectra *spectra, Timbre *timbre, const Model *model, float share,
                      const TimbrePoint *point) {
    const Neighbours neighbours = plane_neighbours(model, point->pitch, point->intensity);
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const Sound *const sound = neighbours.sounds[n];
        const Contributor contributor = {
            sound, share * neighbours.weights[n],
            spectrum_stretch(sound, point->pitch, model->interpolation)};
        if (contributor.weight > 0.0F) {
            timbre->rms += add_sound(spectra, spectra->parts[timbre->contributor_count],
                                     &contributor, model, point, neighbours.beyond_layers);
            timbre->contributors[timbre->contributor_count++] = contributor;
        }
    }
}

void spectra_gather(Spectra *spectra, Timbre *timbre, const TimbrePoint *point) {
    const float morph = point->other != NULL ? point->morph : 0.0F;
    spectra->partial_count = 0;
    timbre->contributor_count = 0;
    timbre->rms = 0.0F;
    add_model(spectra, timbre, point->model, 1.0F - morph, point);
    if (morph > 0.0F) {
        add_model(spectra, timbre, point->other, morph, point);
    }
    memset(spectra->levels, 0, sizeof spectra->levels);
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        for (size_t c = 0; c < BAND_COUNT + spectra->partial_count; c++) {
            spectra->levels[c] += spectra->parts[n][c];
        }
    }
    /* Unlike spectra lose power when they are averaged, which would dent the level between them. */
    set_rms(spectra->levels, spectra->partial_count, timbre->rms);
}
