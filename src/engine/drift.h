/* Slow movement and pitch jitter: band-passed noise at the frame rate, so it never repeats. */
#ifndef GLOOO_ENGINE_DRIFT_H
#define GLOOO_ENGINE_DRIFT_H

#include "glooo/dsp/kernels.h"
#include "glooo/model/timbre.h"

enum {
    DRIFTS_PER_STATE = BANDPASS_LANES / DRIFT_BANDS
};

/* The same for all voices. */
typedef struct {
    Bandpasses levels;
    Bandpasses pitch;
} DriftFilters;

typedef struct {
    /* What all components share, then each component's own. */
    BandpassState levels[COMPONENT_LIMIT / DRIFTS_PER_STATE + 1];
    BandpassState pitch;
} Drift;

/* `step_s` is the model's time that passes in a frame. */
void drift_design(DriftFilters *filters, float step_s);

/* From rest the movement grows to its full size within about one of its own periods. */
void drift_reset(Drift *drift, Random *random);

/* Writes a gain for each of the timbre's components. Its mean square is 1 at any depth. */
void drift_levels(Drift *drift, const DriftFilters *filters, const Kernels *kernels,
                  const Timbre *timbre, float depth, float *gains);

float drift_pitch_cents(Drift *drift, const DriftFilters *filters, const Kernels *kernels,
                        const Timbre *timbre);

#endif
