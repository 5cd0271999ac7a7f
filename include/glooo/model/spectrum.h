/* A sound's partials at another pitch, and how well that foretells the model's other sounds. */
#ifndef GLOOO_MODEL_SPECTRUM_H
#define GLOOO_MODEL_SPECTRUM_H

#include "glooo/model/model.h"

/* Partial k at a pitch lies where the sound's own partial number k times this would. */
float spectrum_stretch(const Sound *sound, float pitch, Interpolation interpolation);

/* Writes the mean amplitudes, at the sound's own power, and returns how many there are. They are
 * continuous in pitch, and the sound's own at its pitch. The rest of the array is zeroed. */
size_t spectrum_at(const Sound *sound, float pitch, Interpolation interpolation,
                   float amplitudes[PARTIAL_LIMIT]);

/* Mean errors of the audible partials, in dB. NAN where the model has too few sounds. */
typedef struct {
    double between_db; /* each sound left out, and mixed from its neighbours in its layer */
    double beyond_db;  /* each sound made from one alone, half an octave or more away */
} PredictionErrors;

PredictionErrors spectrum_prediction_errors(const Model *model, Interpolation interpolation);

/* By frequency, unless partial numbers foretell this instrument better, as they do a clarinet's
 * missing even partials, or it has a single pitch, which cannot show a resonance. */
Interpolation spectrum_best_interpolation(const Model *model);

/* "frequency" or "partial". */
const char *interpolation_name(Interpolation interpolation);

#endif
