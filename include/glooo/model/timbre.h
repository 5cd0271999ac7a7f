/* The sound that a model has at one point of its timbre plane. Nothing here allocates. */
#ifndef GLOOO_MODEL_TIMBRE_H
#define GLOOO_MODEL_TIMBRE_H

#include "glooo/model/plane.h"

typedef struct {
    Neighbours neighbours;
    size_t partial_count;
    float attack_s;
    float release_s;
    float step_hz;
    float jitter_cents[JITTER_BANDS];
    Blend levels[COMPONENT_LIMIT]; /* with the model's gain */
    Blend ratios[PARTIAL_LIMIT];
    float drift[COMPONENT_LIMIT][DRIFT_BANDS];
    float shared[COMPONENT_LIMIT];
} Timbre;

/* Mixes the noise bands and up to `partial_limit` partials. The result is continuous in pitch and
 * intensity, and its RMS is the weighted mean of its neighbours'. */
void timbre_mix(Timbre *timbre, const Model *model, float pitch, float intensity,
                size_t partial_limit);

/* A neighbour's component, or its last if it has fewer. */
static inline const Component *timbre_source(const Timbre *timbre, size_t neighbour,
                                             size_t component) {
    const Sound *const sound = timbre->neighbours.sounds[neighbour];
    return &sound->components[smaller(component, BAND_COUNT + sound->partial_count - 1)];
}

#endif
