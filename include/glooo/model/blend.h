/* One parameter's statistics, mixed from the neighbours on the timbre plane. */
#ifndef GLOOO_MODEL_BLEND_H
#define GLOOO_MODEL_BLEND_H

#include "glooo/dsp/curves.h"
#include "glooo/model/statistics.h"

enum {
    NEIGHBOUR_COUNT = 4
};

typedef struct {
    const Statistics *sources[NEIGHBOUR_COUNT]; /* never NULL, even with a share of 0 */
    float shares[NEIGHBOUR_COUNT];              /* of the mean; they add up to 1 */
    float reaches[NEIGHBOUR_COUNT];             /* how much of each one's quantiles counts */
    float mean;
    float median;
    float correlation;
} Blend;

static inline TablePlace score_place(float score) {
    return table_place((score + SCORE_LIMIT) * ((TABLE_POINTS - 1) / (2 * SCORE_LIMIT)),
                       TABLE_POINTS);
}

/* The value at a score, as value / mean - 1. */
static inline float blend_excursion(const Blend *blend, float score) {
    const TablePlace place = score_place(score);
    float excursion = 0.0F;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        excursion += blend->reaches[n] * table_read(blend->sources[n]->quantiles, place);
    }
    return excursion;
}

/* One step of the Markov chain. The one random score `draw` serves all neighbours: independent
 * draws would average out and narrow the distribution. */
static inline float blend_next_score(const Blend *blend, float score, float draw) {
    const TablePlace from = score_place(score);
    const size_t state = from.index + (from.share > 0.5F);
    const TablePlace place = score_place(draw);
    float code = 0.0F;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const uint8_t *const row = &blend->sources[n]->transitions[state][place.index];
        code += blend->shares[n] * mix(row[0], row[1], place.share);
    }
    return code * (2 * SCORE_LIMIT / SCORE_CODE_MAX) - SCORE_LIMIT;
}

#endif
