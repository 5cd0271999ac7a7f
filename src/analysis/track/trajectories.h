/* A note as pitch, partials and noise bands over time. */
#ifndef GLOOO_ANALYSIS_TRACK_TRAJECTORIES_H
#define GLOOO_ANALYSIS_TRACK_TRAJECTORIES_H

#include "analysis/note.h"
#include "analysis/span.h"
#include "model/sound.h"

/* Frame f is centred on sample f * frame_length. A table holds one trajectory after another. */
typedef struct {
    uint32_t rate_hz;
    size_t frame_length;
    double frame_s;
    size_t frame_count;
    double window_s;  /* under which the partials were measured */
    double settled_s; /* when the pitch has settled, or 0 if it had by the sustain's marker */
    Span attack;      /* the frames that may show the attack and its settling */
    Span steady;      /* the frames that show the sustain alone */
    bool creaks;      /* see Note */

    float *f0_hz;
    float *strength; /* from 0 for noise to 1 for pure partials */

    size_t partial_count; /* up to the last that stands above the noise; at least 1 */
    size_t tracked_count; /* all that the tables hold */
    float *amplitudes;
    float *frequencies_hz;
    float *phases_cycles; /* of sines, from 0 to 1 */
    /* The noise power in each hertz around a partial while the note is steady. */
    float noise_densities[PARTIAL_LIMIT];

    float *band_rms;      /* BAND_COUNT trajectories */
    float *burst_powers;  /* likewise: the noise of the attack, as far as the sustain lacks it */
    float air[AIR_BANDS]; /* these two as a sound has them */
    Pulse pulse;
} Trajectories;

static inline float *trajectory(const Trajectories *trajectories, float *table, size_t index) {
    return table + index * trajectories->frame_count;
}

static inline double trajectories_steady_s(const Trajectories *t) {
    return (double)span_length(t->steady) * t->frame_s;
}

/* The moment for which a sound keeps the phases. */
static inline size_t trajectories_phase_frame(const Trajectories *t) {
    return span_spread(t->steady, 0, 1);
}

/* The level of a band or, after those, of a partial. */
static inline float *component_trajectory(const Trajectories *t, size_t component) {
    return component < BAND_COUNT ? trajectory(t, t->band_rms, component)
                                  : trajectory(t, t->amplitudes, component - BAND_COUNT);
}

void trajectories_clear(Trajectories *trajectories);

/* The mean square of a trajectory over the steady frames. */
double trajectories_steady_power(const Trajectories *trajectories, const float *levels);

/* The sum of the squared amplitudes in one frame, of the partials from `first` to before `end`. */
float trajectories_partials_power(const Trajectories *trajectories, size_t first, size_t end,
                                  size_t frame);

/* What noise adds to the mean square of a partial's measured amplitude. */
double trajectories_noise_power(const Trajectories *trajectories, size_t partial);

/* The steady mean square of a partial's amplitude without that; 0 if it may be all noise. */
double trajectories_own_power(const Trajectories *trajectories, size_t partial);

/* Lowers `partial_count` to the last partial above the noise. Returns false if there is none. */
bool trajectories_drop_partials_in_noise(Trajectories *trajectories);

#endif
