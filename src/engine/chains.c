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

static void step(Chains *chains, const Blend *blends, size_t count, bool stateless,
                 Random *random) {
    float draws[PARTIAL_LIMIT];
    for (size_t i = 0; i < count; i++) {
        draws[i] = random_normal(random);
    }
    for (size_t i = 0; i < count; i++) {
        chains->scores[i] =
            stateless ? draws[i] : blend_next_score(&blends[i], chains->scores[i], draws[i]);
    }
    for (size_t i = 0; i < count; i++) {
        chains->excursions[chains->oldest][i] = blend_excursion(&blends[i], chains->scores[i]);
        /* Towards -1, nothing would be left to restore. */
        chains->correlations[i] = stateless ? 0.0F : at_least(blends[i].correlation, -0.5F);
    }
    chains->oldest = (chains->oldest + 1) % CHAIN_MEMORY;
}

void chains_advance(Chains *chains, const Blend *blends, size_t count, float steps, bool stateless,
                    Random *random, float *restrict excursions) {
    chains->position += steps;
    while (chains->position >= 1.0F) {
        step(chains, blends, count, stateless, random);
        chains->position -= 1.0F;
    }
    const Spline spline = spline_at(chains->position);
    const float *const v = spline.variance;
    for (size_t i = 0; i < count; i++) {
        float sum = 0.0F;
        for (size_t age = 0; age < CHAIN_MEMORY; age++) {
            sum +=
                spline.weights[age] * chains->excursions[(chains->oldest + age) % CHAIN_MEMORY][i];
        }
        const float r = chains->correlations[i];
        excursions[i] = sum / sqrtf(v[0] + r * (v[1] + r * (v[2] + r * v[3])));
    }
}
