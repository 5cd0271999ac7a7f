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
    float scores[CHAIN_MEMORY][PARTIAL_LIMIT]; /* of the last steps, in a ring */
    size_t oldest;
    float position; /* between the middle two steps, from 0 to 1 */
    /* Mixed from the blends at the next step whenever those have changed. */
    bool up_to_date;
    float correlations[PARTIAL_LIMIT];
    float quantiles[PARTIAL_LIMIT * TABLE_POINTS];
} Chains;

/* For a new note, which must not wait for the next step to get its own tables. */
static inline void chains_restart(Chains *chains) {
    chains->position = 1.0F;
}

/* Moves on by `steps`, which need not be whole. Without state, each score is drawn anew. Writes
 * each parameter's value / mean - 1, on a smooth curve through the steps that keeps their spread.
 */
void chains_advance(Chains *chains, const Blend *blends, size_t count, float steps, bool stateless,
                    Random *random, float *excursions);

#endif
