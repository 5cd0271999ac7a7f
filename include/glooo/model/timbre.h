/* The sound that a model has at one point of its timbre plane. Nothing here allocates. */
#ifndef GLOOO_MODEL_TIMBRE_H
#define GLOOO_MODEL_TIMBRE_H

#include "glooo/model/plane.h"

/* Moved along frequency, a partial falls between two of a neighbour's own. It takes its attack,
 * movement and release from them as it takes its level: what is large for a faint partial would be
 * wild for a strong one. */
typedef struct {
    uint16_t lower;
    uint16_t upper;
    float upper_share;
} Origin;

typedef struct {
    float drift[DRIFT_BANDS];
    float shared;
    float release_lambda;
    float release_deviation;
    Origin origins[NEIGHBOUR_COUNT];
} Behaviour;

typedef struct {
    Neighbours neighbours;
    size_t partial_count;
    float rms; /* of all components, even those past the limit; with the model's gain */
    float attack_s;
    float release_s;
    float step_hz;
    float jitter_cents[JITTER_BANDS];
    Blend levels[COMPONENT_LIMIT]; /* with the model's gain */
    Blend ratios[PARTIAL_LIMIT];
    Behaviour behaviours[COMPONENT_LIMIT];
} Timbre;

/* Mixes the noise bands and up to `partial_limit` partials. The result is continuous in pitch and
 * intensity, and its RMS is the weighted mean of its neighbours'. */
void timbre_mix(Timbre *timbre, const Model *model, float pitch, float intensity,
                size_t partial_limit);

/* A component's level over its mean, at a place among the ATTACK_POINTS. */
float timbre_attack(const Timbre *timbre, size_t component, TablePlace place);

#endif
