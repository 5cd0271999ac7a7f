#include "chains.h"

#include <math.h>

/* The Catmull-Rom weights at one position, and the variance that they leave of a first-order
 * process, as a polynomial in its correlation. */
typedef struct {
    float weights[CHAIN_MEMORY];
    float variance[CHAIN_MEMORY];
} Spline;

static Spline spline_at(float t) {
    Spline spline = {.weights = {
                         0.5F * t * ((2.0F - t) * t - 1.0F),
                         0.5F * (t * t * (3.0F * t - 5.0F) + 2.0F),
                         0.5F * t * ((4.0F - 3.0F * t) * t + 1.0F),
                         0.5F * t * t * (t - 1.0F),
                     }};
    for (size_t i = 0; i < CHAIN_MEMORY; i++) {
        for (size_t j = 0; j < CHAIN_MEMORY; j++) {
            spline.variance[i > j ? i - j : j - i] += spline.weights[i] * spline.weights[j];
        }
    }
    return spline;
}

static float spline_score(const Spline *spline, const float scores[CHAIN_MEMORY],
                          float correlation) {
    const float r = at_least(correlation, -0.5F); /* towards -1, nothing is left to restore */
    const float *const v = spline->variance;
    const float *const w = spline->weights;
    const float score = w[0] * scores[0] + w[1] * scores[1] + w[2] * scores[2] + w[3] * scores[3];
    return score / sqrtf(v[0] + r * (v[1] + r * (v[2] + r * v[3])));
}

static void step(Chains *chains, const Blend *blends, size_t count, bool stateless,
                 Random *random) {
    for (size_t i = 0; i < count; i++) {
        float *const scores = chains->scores[i];
        const float draw = random_normal(random);
        const float next = stateless ? draw : blend_next_score(&blends[i], scores[3], draw);
        scores[0] = scores[1];
        scores[1] = scores[2];
        scores[2] = scores[3];
        scores[3] = next;
    }
}

void chains_advance(Chains *chains, const Blend *blends, size_t count, float steps, bool stateless,
                    Random *random, float *excursions) {
    chains->position += steps;
    while (chains->position >= 1.0F) {
        step(chains, blends, count, stateless, random);
        chains->position -= 1.0F;
    }
    const Spline spline = spline_at(chains->position);
    for (size_t i = 0; i < count; i++) {
        const float correlation = stateless ? 0.0F : blends[i].correlation;
        excursions[i] =
            blend_excursion(&blends[i], spline_score(&spline, chains->scores[i], correlation));
    }
}
