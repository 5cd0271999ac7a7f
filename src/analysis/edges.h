/* How a note starts and how it ends. */
#ifndef GLOOO_ANALYSIS_EDGES_H
#define GLOOO_ANALYSIS_EDGES_H

#include "glooo/analysis/trajectories.h"
#include "glooo/model/model.h"

/* Both need the sound's levels. */
void attack_measure(Sound *sound, const Trajectories *trajectories, const Markers *markers);

/* Leaves the default release where the recording has none. */
void release_measure(Sound *sound, const Trajectories *trajectories, const Markers *markers);

#endif
