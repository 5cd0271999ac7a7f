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

static const float *scores_at(const Chains *chains, size_t age) {
    return chains->scores[(chains->oldest + age) % CHAIN_MEMORY];
}

static void step(Chains *chains, const Blend *blends, size_t count, bool stateless,
                 Random *random) {
    const float *const newest = scores_at(chains, CHAIN_MEMORY - 1);
    float *const next = chains->scores[chains->oldest];
    for (size_t i = 0; i < count; i++) {
        next[i] = random_normal(random);
    }
    for (size_t i = 0; !stateless && i < count; i++) {
        next[i] = blend_next_score(&blends[i], newest[i], next[i]);
    }
    chains->oldest = (chains->oldest + 1) % CHAIN_MEMORY;

    for (size_t i = 0; !chains->up_to_date && i < count; i++) {
        blend_quantiles(&blends[i], &chains->quantiles[i * TABLE_POINTS]);
        /* Towards -1, nothing would be left to restore. */
        chains->correlations[i] = at_least(blends[i].correlation, -0.5F);
    }
    chains->up_to_date = true;
}

/* The curve runs through the scores, not the values, so a skewed distribution stays as it is. */
void chains_advance(Chains *chains, const Blend *blends, size_t count, float steps, bool stateless,
                    Random *random, float *restrict excursions) {
    chains->position += steps;
    while (chains->position >= 1.0F) {
        step(chains, blends, count, stateless, random);
        chains->position -= 1.0F;
    }
    const Spline spline = spline_at(chains->position);
    const float *const v = spline.variance;
    const float memory = stateless ? 0.0F : 1.0F;
    float positions[PARTIAL_LIMIT];
    for (size_t i = 0; i < count; i++) {
        float sum = 0.0F;
        for (size_t age = 0; age < CHAIN_MEMORY; age++) {
            sum += spline.weights[age] * scores_at(chains, age)[i];
        }
        const float r = memory * chains->correlations[i];
        positions[i] = score_position(sum / sqrtf(v[0] + r * (v[1] + r * (v[2] + r * v[3]))));
    }
    table_read_many(chains->quantiles, TABLE_POINTS, TABLE_POINTS, positions, count, excursions);
}
