/* A mixed timbre and the point that it is mixed for. timbre.h has the operations. */
#ifndef GLOOO_MODEL_MIX_TIMBRE_STATE_H
#define GLOOO_MODEL_MIX_TIMBRE_STATE_H

#include "model/mix/packed.h"
#include "model/mix/plane.h"

typedef struct {
    const Model *model;
    float pitch;
    float intensity;
    size_t partial_limit;
    float brightness;   /* -1 to 1; it leaves the RMS as it is */
    const Model *other; /* may be NULL */
    float morph;        /* the other's share, 0 to 1 */
} TimbrePoint;

/* A sound that has a part in the timbre. */
typedef struct {
    const Sound *sound;
    float weight;
    float stretch;                 /* see spectral_envelope_stretch */
    float levels[COMPONENT_LIMIT]; /* what it supplies */
    float shares[COMPONENT_LIMIT]; /* how far it shapes each component */
    Origins origins;
} Contributor;

/* (f / f0)^exponent above the fundamental, for each component. Zeroed, it is yet to be found. */
typedef struct {
    float exponent;
    float pitch;
    float gains[COMPONENT_LIMIT];
} Tilt;

/* The fast fluctuation of one kind of parameter, side by side, as shares of the means. */
typedef struct {
    float medians[PARTIAL_LIMIT]; /* less 1 */
    float deviations[PARTIAL_LIMIT];
    float skews[PARTIAL_LIMIT];
    float correlations[PARTIAL_LIMIT];
    Blend blends[TABLED_PARTIALS];
} Fluctuations;

typedef enum {
    PARAMETER_NOISE,
    PARAMETER_AMPLITUDES,
    PARAMETER_FREQUENCIES,
    PARAMETER_KIND_COUNT,
} ParameterKind;

typedef struct {
    size_t contributor_count; /* at least 1 */
    Contributor contributors[CONTRIBUTOR_LIMIT];
    Tilt tilt;            /* the last that a contributor needed */
    size_t reach;         /* how many partials the contributors supply */
    size_t partial_count; /* of those, up to the limit */
    float rms;            /* of all components, even those past the limit; with the model's gain */
    float attack_s;
    float settling_s;
    float attack_fluctuation;
    float second_cents;
    float second_level;
    float ensemble;
    float attack_speed;
    float attack_cents[ATTACK_POINTS];
    float rise[ATTACK_POINTS]; /* it ends at the weight of the sounds that have one */
    float release_s;
    float step_hz;
    float jitter_cents[JITTER_BANDS];
    float pulse_depths[PULSE_HARMONICS];
    float air[AIR_BANDS];
    float levels[COMPONENT_LIMIT]; /* the means, with the model's gain */

    /* The statistics, which follow a move in slices. */
    float ratios[PARTIAL_LIMIT];
    Fluctuations fluctuations[PARAMETER_KIND_COUNT];
    float drift[DRIFT_BANDS][COMPONENT_LIMIT];
    float shared[COMPONENT_LIMIT];
    float release_lambdas[COMPONENT_LIMIT];
    float release_deviations[COMPONENT_LIMIT];
    size_t next_component; /* of the next slice */
    size_t outdated_count; /* of components, from that one on and round again */
    bool is_complete;      /* until then, some components have no statistics */
} Timbre;

#endif
