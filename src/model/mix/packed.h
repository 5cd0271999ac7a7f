/* What a voice mixes of a sound, copied side by side. In its components these numbers lie so far
 * apart that fetching them from memory would be most of a note's first frame. */
#ifndef GLOOO_MODEL_MIX_PACKED_H
#define GLOOO_MODEL_MIX_PACKED_H

#include "model/mix/spectral_envelope.h"

#define PACKED_SILENCE (-100.0F) /* the logarithm of a struck component that has no level */

/* Of a fast fluctuation, as shares of the mean. */
typedef struct {
    float median; /* less 1 */
    float deviation;
    float skew; /* see statistics_skew */
    float correlation;
} FluctuationMoments;

/* Both kinds of row are mixed as arrays of floats. */
typedef struct {
    float drift[DRIFT_BANDS];
    float shared;
    float release_lambda;
    float release_deviation;
    float brightness;
    FluctuationMoments moments;
} LevelRow;

typedef struct {
    float departure; /* of the mean from 1, so that rounding leaves exact harmonics exact */
    FluctuationMoments moments;
} RatioRow;

/* Whatever goes by component has the last one twice, so that each has one after it. */
typedef struct PackedSound {
    SpectralEnvelope envelope;
    LevelRow *levels;
    RatioRow *ratios;
    float *phases_cycles;
    float *ratio_means;
    /* By point and component. A struck sound has the logarithms of its levels here, and at point 0
     * those of their means. */
    float *attack;
} PackedSound;

/* A model must be packed before it is mixed or played, and again after its sounds have changed.
 * A loaded one is. */
MUST_CHECK bool model_pack(Model *model, Error *error);

static inline const float *packed_attack(const PackedSound *packed, size_t point) {
    return &packed->attack[point * (BAND_COUNT + packed->envelope.partial_count + 1)];
}

#endif
