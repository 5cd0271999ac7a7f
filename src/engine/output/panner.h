/* The component ports, from their places in the scene, to the monitor and to Ambisonics. */
#ifndef GLOOO_ENGINE_OUTPUT_PANNER_H
#define GLOOO_ENGINE_OUTPUT_PANNER_H

#include "dsp/limiter.h"
#include "engine/output/bus.h"
#include "engine/output/scene_smoother.h"
#include "spatial/binaural.h"

/* The channels are the harmonics that are needed, and then the stereo pair if that is. */
enum {
    PANNED_LIMIT = HARMONIC_LIMIT + MONITOR_CHANNELS
};

/* Where one instrument's ports are heard. */
typedef struct {
    SceneSmoother smoothed;
    float gains[SOURCE_LIMIT][PANNED_LIMIT];
    float changes[SOURCE_LIMIT][PANNED_LIMIT]; /* of the gains, in the last frame that moved */
} Placement;

typedef struct {
    const EngineSettings *settings;
    const Kernels *kernels;
    Placement *placements; /* by instrument */
    size_t harmonic_count;
    size_t channel_count;
    float *channels;    /* a frame of each: the sum of what has been added */
    bool has_sound;     /* in them */
    Binaural *binaural; /* NULL for the stereo monitor */
    size_t tail_frames; /* for which the binaural filters still ring */
    Limiter limiter;
} Panner;

/* Takes a zeroed panner. The settings must outlive it. */
MUST_CHECK bool panner_init(Panner *panner, const EngineSettings *settings, Error *error);
void panner_clear(Panner *panner);

/* Mixes an instrument's finished ports into the next run. `after_silence` lets its scene jump. */
void panner_add(Panner *panner, size_t instrument, const RenderContext *context, const Bus *bus,
                bool after_silence);

/* Writes the bus's monitor and Ambisonics ports. */
void panner_run(Panner *panner, Bus *bus);

#endif
