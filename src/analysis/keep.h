#ifndef GLOOO_ANALYSIS_KEEP_H
#define GLOOO_ANALYSIS_KEEP_H

#include "glooo/analysis/trajectories.h"
#include "glooo/model/model.h"

/* Stores the trajectories up to the end of the steady part, for the deterministic mode. */
MUST_CHECK bool keep_trajectories(Sound *sound, const Trajectories *trajectories,
                                  const Markers *markers, Error *error);

#endif
