/* Fast fluctuation: one chain for each parameter of a kind, all stepping on one clock. */
#ifndef GLOOO_ENGINE_VOICE_MARKOV_H
#define GLOOO_ENGINE_VOICE_MARKOV_H

#include "dsp/random.h"
#include "model/mix/timbre_state.h"

enum {
    CURVE_POINTS = 4
};

typedef struct {
    bool is_running;
    bool is_outdated; /* the blends have changed, so the next step mixes new tables */
    size_t oldest;
    float position; /* between the middle two of the last steps, from 0 to 1 */
    float scores[CURVE_POINTS][PARTIAL_LIMIT]; /* of the last steps */
    float quantiles[TABLED_PARTIALS][TABLE_POINTS];
} MarkovChains;

/* What the chains play. */
typedef struct {
    const Fluctuations *fluctuations;
    size_t count;
    size_t tabled_count; /* the first chains have tables */
    bool stateless;      /* each score is drawn anew */
} ChainSet;

/* Moves on by `steps`, which need not be whole. Chains that were not running set in from their
 * medians. */
void markov_advance(MarkovChains *chains, const ChainSet *set, float steps, Random *random);

/* Writes each parameter's value / mean - 1, on a smooth curve through the steps that keeps their
 * spread. It fills whole vectors. */
void markov_read(const MarkovChains *chains, const ChainSet *set, float *excursions);

#endif
