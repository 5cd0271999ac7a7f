#include "model/mix/prediction.h"

#include "dsp/curves.h"
#include "dsp/units.h"
#include "model/mix/spectral_envelope.h"

static const double TOP_HZ = 10000.0;
static const float AUDIBLE = 0.0056F; /* 45 dB below the strongest partial */
static const float FAINTEST = 1e-4F;  /* a missing partial counts as this share of the note */
static const float FAR_SEMITONES = 5.5F;

typedef struct {
    double sum;
    size_t count;
} ErrorSum;

static double tally_mean(ErrorSum tally) {
    return tally.count > 0 ? tally.sum / (double)tally.count : NAN;
}

static void normalise(float amplitudes[PARTIAL_LIMIT]) {
    double power = 1e-30;
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        power += (double)amplitudes[k] * amplitudes[k];
    }
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        amplitudes[k] = (float)(amplitudes[k] / sqrt(power));
    }
}

static void shape_at(const Sound *sound, float pitch, Interpolation interpolation,
                     float amplitudes[PARTIAL_LIMIT]) {
    SpectralEnvelope own;
    spectral_envelope_init(&own, sound);
    float levels[COMPONENT_LIMIT];
    Origins origins;
    spectral_envelope_read(&own, spectral_envelope_stretch(sound, pitch, interpolation), 1.0F,
                           PARTIAL_LIMIT, levels, &origins);
    memcpy(amplitudes, &levels[BAND_COUNT], PARTIAL_LIMIT * sizeof *amplitudes);
    normalise(amplitudes);
}

/* Levels do not count, only the spectrum's shape. */
static void predict(ErrorSum *errors, const Sound *sound, const Sound *below, const Sound *above,
                    Interpolation interpolation) {
    float truth[PARTIAL_LIMIT];
    float guess[PARTIAL_LIMIT];
    float other[PARTIAL_LIMIT];
    shape_at(sound, sound->pitch, interpolation, truth);
    shape_at(below, sound->pitch, interpolation, guess);
    shape_at(above, sound->pitch, interpolation, other);
    const float share =
        below == above ? 0.0F : (sound->pitch - below->pitch) / (above->pitch - below->pitch);
    float strongest = 0.0F;
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        guess[k] = mix(guess[k], other[k], share);
        strongest = at_least(strongest, truth[k]);
    }
    normalise(guess);

    ErrorSum partials = {0};
    const size_t count = smaller((size_t)(TOP_HZ / pitch_to_hz(sound->pitch)), PARTIAL_LIMIT);
    for (size_t k = 0; k < count; k++) {
        if (truth[k] > AUDIBLE * strongest) {
            partials.sum += fabs(gain_to_db(at_least(guess[k], FAINTEST) / truth[k]));
            partials.count++;
        }
    }
    if (partials.count > 0) {
        errors->sum += tally_mean(partials);
        errors->count++;
    }
}

/* The nearest sound of the same layer in one direction that is at least so far away, or NULL. */
static const Sound *sound_away(const Model *model, ptrdiff_t from, ptrdiff_t direction,
                               float semitones) {
    const Sound *const sounds = model->sounds;
    for (ptrdiff_t i = from + direction;
         i >= 0 && i < (ptrdiff_t)model->sound_count && sounds[i].layer == sounds[from].layer;
         i += direction) {
        if (fabsf(sounds[i].pitch - sounds[from].pitch) >= semitones) {
            return &sounds[i];
        }
    }
    return NULL;
}

PredictionErrors prediction_errors(const Model *model, Interpolation interpolation) {
    ErrorSum between = {0};
    ErrorSum beyond = {0};
    for (ptrdiff_t i = 0; i < (ptrdiff_t)model->sound_count; i++) {
        const Sound *const below = sound_away(model, i, -1, 0.0F);
        const Sound *const above = sound_away(model, i, 1, 0.0F);
        if (below != NULL && above != NULL) {
            predict(&between, &model->sounds[i], below, above, interpolation);
        }
        for (ptrdiff_t direction = -1; direction <= 1; direction += 2) {
            const Sound *const far = sound_away(model, i, direction, FAR_SEMITONES);
            if (far != NULL) {
                predict(&beyond, &model->sounds[i], far, far, interpolation);
            }
        }
    }
    return (PredictionErrors){tally_mean(between), tally_mean(beyond)};
}

Interpolation prediction_best_interpolation(const Model *model) {
    const PredictionErrors frequency = prediction_errors(model, INTERPOLATION_BY_FREQUENCY);
    const PredictionErrors partial = prediction_errors(model, INTERPOLATION_BY_PARTIAL);
    const bool by_frequency = isnan(frequency.between_db)
                                  ? frequency.beyond_db < partial.beyond_db
                                  : frequency.between_db < partial.between_db;
    return by_frequency ? INTERPOLATION_BY_FREQUENCY : INTERPOLATION_BY_PARTIAL;
}
