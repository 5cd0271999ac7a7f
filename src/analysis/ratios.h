/* Each partial's frequency as a ratio to k * f0, and its phase. */
#ifndef GLOOO_ANALYSIS_RATIOS_H
#define GLOOO_ANALYSIS_RATIOS_H

#include "glooo/analysis/trajectories.h"

#include "decompose.h"

/* The sound's levels are set. Its chains step every `step` frames. */
MUST_CHECK bool ratios_measure(Sound *sound, const Trajectories *trajectories,
                               const Decomposer *decomposer, size_t step, Error *error);

#endif
