/* Fast movement: one chain for each parameter of a kind, all stepping on one clock. */
#ifndef GLOOO_ENGINE_CHAINS_H
#define GLOOO_ENGINE_CHAINS_H

#include "glooo/dsp/random.h"
#include "glooo/model/blend.h"
#include "glooo/model/model.h"

enum {
    CHAIN_MEMORY = 4
};

/* Zeroed, every chain rests at its median. */
typedef struct {
    float scores[PARTIAL_LIMIT][CHAIN_MEMORY]; /* the last steps, the oldest first */
    float position;                            /* between the middle two, from 0 to 1 */
} Chains;

/* Moves on by `steps`, which need not be whole. Without state, each score is drawn anew. Writes
 * each parameter's value / mean - 1, on a smooth curve through the steps that keeps their spread.
 */
void chains_advance(Chains *chains, const Blend *blends, size_t count, float steps, bool stateless,
                    Random *random, float *excursions);

#endif
