/* The sound at one point of a model's timbre plane, or between two models. Nothing here
 * allocates. */
#ifndef GLOOO_MODEL_TIMBRE_H
#define GLOOO_MODEL_TIMBRE_H

#include "glooo/model/plane.h"

enum {
    TIMBRE_TURNS = 8
};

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
    float stretch; /* see spectrum_stretch */
} Contributor;

/* Moved along frequency, a partial falls between two of a contributor's own. It takes its attack,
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
    Origin origins[CONTRIBUTOR_LIMIT];
} Behaviour;

typedef struct {
    size_t contributor_count; /* at least 1 */
    Contributor contributors[CONTRIBUTOR_LIMIT];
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

/* Mixes the noise bands and the partials up to the limit. The result is continuous in every number
 * of the point, and its RMS is the weighted mean of its contributors'. */
void timbre_mix(Timbre *timbre, const TimbrePoint *point);

/* The same for a point close to the last, at half the cost. Levels are exact, but all else is
 * renewed for only one component in TIMBRE_TURNS, so it takes that many turns to arrive. */
void timbre_move(Timbre *timbre, const TimbrePoint *point, size_t turn);

/* A cheap beginning for a new note, with levels and attack only. TIMBRE_TURNS moves add the rest,
 * and its chains must not be stepped before. */
void timbre_sketch(Timbre *timbre, const TimbrePoint *point);

/* A component's level over its mean, at a place among the ATTACK_POINTS. */
float timbre_attack(const Timbre *timbre, size_t component, TablePlace place);

/* The contributor with the most weight. */
const Sound *timbre_nearest_sound(const Timbre *timbre);

#endif
