/* Fast movement: one chain for each parameter of a kind, all stepping on one clock. */
#ifndef GLOOO_ENGINE_CHAINS_H
#define GLOOO_ENGINE_CHAINS_H

#include "glooo/dsp/random.h"
#include "glooo/model/blend.h"
#include "glooo/model/model.h"

enum {
    CHAIN_MEMORY = 4
};

/* Zeroed, every chain rests at its mean. */
typedef struct {
    float scores[PARTIAL_LIMIT];
    /* The values of the last steps, in a ring. */
    float excursions[CHAIN_MEMORY][PARTIAL_LIMIT];
    float correlations[PARTIAL_LIMIT]; /* between them */
    size_t oldest;
    float position; /* between the middle two steps, from 0 to 1 */
} Chains;

/* Moves on by `steps`, which need not be whole. Without state, each score is drawn anew. Writes
 * each parameter's value / mean - 1, on a smooth curve through the steps that keeps their spread.
 */
void chains_advance(Chains *chains, const Blend *blends, size_t count, float steps, bool stateless,
                    Random *random, float *excursions);

#endif
