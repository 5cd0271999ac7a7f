/* How far each component's slow movement is the whole note's. */
#ifndef GLOOO_ANALYSIS_SHARED_H
#define GLOOO_ANALYSIS_SHARED_H

#include "decompose.h"

/* Takes the slow terms of each component in turn, which it overwrites. The levels are set. */
MUST_CHECK bool shared_measure(Sound *sound, const Decomposer *decomposer, float *terms,
                               Error *error);

#endif
