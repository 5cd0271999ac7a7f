#include "engine/voice/markov.h"

#include "dsp/vectorised.h"

static size_t ring_index(const MarkovChains *chains, size_t age) {
    return (chains->oldest + age) % CURVE_POINTS;
}

static void mix_tables(MarkovChains *chains, const ChainSet *set) {
    for (size_t i = 0; i < set->tabled_count; i++) {
        blend_quantiles(&set->fluctuations->blends[i], chains->quantiles[i]);
    }
    chains->is_outdated = false;
}

VECTORISED static void take_step(MarkovChains *chains, const ChainSet *set, Random *random) {
    const float *restrict const newest = chains->scores[ring_index(chains, CURVE_POINTS - 1)];
    float *restrict const next = chains->scores[chains->oldest];
    chains->oldest = ring_index(chains, 1);
    random_normals(random, next, whole_vectors(set->count));
    if (set->stateless) {
        return;
    }
    const Fluctuations *const fluctuations = set->fluctuations;
    float tabled[TABLED_PARTIALS];
    for (size_t i = 0; i < set->tabled_count; i++) {
        tabled[i] = blend_next_score(&fluctuations->blends[i], newest[i], next[i]);
    }
    for (size_t i = 0; i < whole_vectors(set->count); i++) {
        const float memory = fluctuations->correlations[i];
        next[i] = memory * newest[i] + sqrtf(1.0F - memory * memory) * next[i];
    }
    memcpy(next, tabled, set->tabled_count * sizeof *next);
}

void markov_advance(MarkovChains *chains, const ChainSet *set, float steps, Random *random) {
    if (!chains->is_running) {
        *chains = (MarkovChains){.is_running = true};
        mix_tables(chains, set);
        take_step(chains, set, random); /* the two that lie ahead of the curve */
        take_step(chains, set, random);
    }
    chains->position += steps;
    while (chains->position >= 1.0F) {
        if (chains->is_outdated) {
            mix_tables(chains, set);
        }
        take_step(chains, set, random);
        chains->position -= 1.0F;
    }
}

/* Catmull-Rom weights, and the variance that they leave, as a polynomial in the correlation. */
typedef struct {
    float weights[CURVE_POINTS];
    float variance[CURVE_POINTS];
} CurveWeights;

static inline CurveWeights weigh_steps(float t, bool stateless) {
    const float a = 0.5F * t * ((2.0F - t) * t - 1.0F);
    const float b = 0.5F * (t * t * (3.0F * t - 5.0F) + 2.0F);
    const float c = 0.5F * t * ((4.0F - 3.0F * t) * t + 1.0F);
    const float d = 0.5F * t * t * (t - 1.0F);
    const float pairs = stateless ? 0.0F : 2.0F;
    return (CurveWeights){{a, b, c, d},
                          {a * a + b * b + c * c + d * d, pairs * (a * b + b * c + c * d),
                           pairs * (a * c + b * d), pairs * a * d}};
}

/* Within 0.5% from 0.6 to 1, where the variance of all but alternating chains lies. */
static inline float inverse_root(float variance) {
    const float loss = 1.0F - variance;
    return 1.0F + loss * (0.5F + loss * (0.375F + loss * 0.47F));
}

/* The curve runs through the scores, not the values, so a skewed distribution stays as it is. */
VECTORISED void markov_read(const MarkovChains *chains, const ChainSet *set,
                            float *restrict excursions) {
    const Fluctuations *const fluctuations = set->fluctuations;
    const CurveWeights curve = weigh_steps(chains->position, set->stateless);
    const float *steps[CURVE_POINTS];
    for (size_t age = 0; age < CURVE_POINTS; age++) {
        steps[age] = chains->scores[ring_index(chains, age)];
    }
    float scores[PARTIAL_LIMIT];
    for (size_t i = 0; i < whole_vectors(set->count); i++) {
        float sum = 0.0F;
        float variance = 0.0F;
        for (size_t age = CURVE_POINTS; age-- > 0;) {
            sum += curve.weights[age] * steps[age][i];
            variance = curve.variance[age] + fluctuations->correlations[i] * variance;
        }
        const float score = clamp(sum * inverse_root(variance), -SCORE_LIMIT, SCORE_LIMIT);
        scores[i] = score;
        excursions[i] =
            statistics_parabola(fluctuations->deviations[i], fluctuations->skews[i], score);
    }
    for (size_t i = 0; i < set->tabled_count; i++) {
        excursions[i] = table_read(chains->quantiles[i], score_place(scores[i]));
    }
}
