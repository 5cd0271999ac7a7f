/* One parameter's tables, mixed from the neighbours on the timbre plane. */
#ifndef GLOOO_MODEL_MIX_BLEND_H
#define GLOOO_MODEL_MIX_BLEND_H

#include "dsp/curves.h"
#include "model/statistics.h"

enum {
    NEIGHBOUR_COUNT = 4,
    CONTRIBUTOR_LIMIT = 2 * NEIGHBOUR_COUNT, /* the neighbours in each of two models */
};

typedef struct {
    const Statistics *statistics;
    float share; /* of the mean; they add up to 1 */
    float reach; /* how much of its quantiles counts */
} BlendSource;

typedef struct {
    uint32_t count;
    BlendSource sources[CONTRIBUTOR_LIMIT];
} Blend;

/* Among the points of a table. */
static inline TablePlace score_place(float score) {
    return table_place((score + SCORE_LIMIT) * ((TABLE_POINTS - 1) / (2 * SCORE_LIMIT)),
                       TABLE_POINTS);
}

/* Its quantile table, of value / mean - 1. */
static inline void blend_quantiles(const Blend *blend, float quantiles[restrict TABLE_POINTS]) {
    float sums[TABLE_POINTS] = {0};
    for (size_t n = 0; n < blend->count; n++) {
        for (size_t point = 0; point < TABLE_POINTS; point++) {
            sums[point] += blend->sources[n].reach * blend->sources[n].statistics->quantiles[point];
        }
    }
    memcpy(quantiles, sums, sizeof sums);
}

/* One step of the Markov chain. The one random score `draw` serves all neighbours: independent
 * draws would average out and narrow the distribution. */
static inline float blend_next_score(const Blend *blend, float score, float draw) {
    const TablePlace from = score_place(score);
    const size_t state = from.index + (from.share > 0.5F);
    const TablePlace place = score_place(draw);
    float code = 0.0F;
    for (size_t n = 0; n < blend->count; n++) {
        const uint8_t *const row = &blend->sources[n].statistics->transitions[state][place.index];
        code += blend->sources[n].share * mix(row[0], row[1], place.share);
    }
    return code * (2 * SCORE_LIMIT / SCORE_CODE_MAX) - SCORE_LIMIT;
}

#endif
