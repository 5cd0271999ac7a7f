/* Which ports a voice's partials go to. In every mode, and between modes, the ports add up to the
 * same signal. */
#ifndef GLOOO_ENGINE_DISPERSION_H
#define GLOOO_ENGINE_DISPERSION_H

#include "bus.h"
#include "stage.h"

enum {
    BARK_TABLE_POINTS = 512
};

typedef struct {
    Smoother bark;
    Smoother uniform;
    /* How far each mode is in force at the start and the end of this frame. */
    float bark_shares[2];
    float uniform_shares[2];
    /* Each port's share of a partial, over the square root of its frequency. */
    float bark_weights[BARK_TABLE_POINTS][BAND_COUNT];
} Dispersion;

void dispersion_init(Dispersion *dispersion, size_t group_count);

/* Before each frame; in silence the mode may jump. */
void dispersion_step(Dispersion *dispersion, const Stage *stage, bool silent);

/* Adds one voice's tones, which come by partial, to the bus. */
void dispersion_play(const Dispersion *dispersion, const Stage *stage, const Tone *tones,
                     size_t count, Bus *bus);

/* When all partials and the noise are on the bus: shares them out in uniform mode. */
void dispersion_finish(const Dispersion *dispersion, const Stage *stage, Bus *bus);

#endif
