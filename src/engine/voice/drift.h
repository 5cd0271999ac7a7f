/* Slow fluctuation and pitch jitter: band-passed noise, so it never repeats. */
#ifndef GLOOO_ENGINE_VOICE_DRIFT_H
#define GLOOO_ENGINE_VOICE_DRIFT_H

#include "dsp/kernels.h"
#include "model/mix/timbre.h"

enum {
    /* Independent signals in each band. Components that lie further apart may have one in common,
     * but not in two bands. */
    DRIFT_SIGNALS = 32,
    DRIFT_FRAMES = 4, /* levels move so slowly that a point in every few frames will do */
};

/* The same for all voices. */
typedef struct {
    Bandpasses levels[DRIFT_BANDS];
    Bandpasses shared;
    Bandpasses pitch;
} DriftFilters;

typedef struct {
    BandpassState levels[DRIFT_SIGNALS / BANDPASS_LANES][DRIFT_BANDS];
    BandpassState shared; /* what all components have in common */
    BandpassState pitch;
    float gains[COMPONENT_LIMIT];
    float slopes[COMPONENT_LIMIT];
    size_t frames_left; /* until the next point */
} Drift;

/* `step_s` is the model's time that passes in a frame. */
void drift_design(DriftFilters *filters, float step_s);

/* From rest the fluctuation grows to its full size within about one of its own periods. */
void drift_start(Drift *drift, Random *random);

/* Moves on the gain of each of the timbre's components. Its mean square is 1 at any depth. */
void drift_levels(Drift *drift, const DriftFilters *filters, const Kernels *kernels,
                  const Timbre *timbre, float depth);

/* `slow_share` scales all but the fastest band. */
float drift_pitch_cents(Drift *drift, const DriftFilters *filters, const Kernels *kernels,
                        const Timbre *timbre, float slow_share);

#endif
