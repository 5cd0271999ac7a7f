/* The statistics of a note's steady part. */
#ifndef GLOOO_ANALYSIS_SUSTAIN_H
#define GLOOO_ANALYSIS_SUSTAIN_H

#include "glooo/analysis/trajectories.h"
#include "glooo/model/model.h"

/* A component's level over the whole note. */
static inline const float *component_trajectory(const Trajectories *t, size_t component) {
    return component < BAND_COUNT ? trajectory(t, t->band_rms, component)
                                  : trajectory(t, t->amplitudes, component - BAND_COUNT);
}

/* The mean of the pitch over the steady frames. */
float sustain_pitch(const Trajectories *trajectories);

/* Fills the levels, ratios, phases, drift, jitter, vibrato and chain step of a new sound. */
MUST_CHECK bool sustain_measure(Sound *sound, const Trajectories *trajectories, Error *error);

#endif
