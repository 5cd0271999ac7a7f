/* Which ports a voice's partials go to. In every mode, and between modes, the ports add up to the
 * same signal. */
#ifndef GLOOO_ENGINE_OUTPUT_DISPERSION_H
#define GLOOO_ENGINE_OUTPUT_DISPERSION_H

#include "engine/context.h"
#include "engine/output/bus.h"
#include "engine/voice/player.h"

enum {
    BARK_TABLE_POINTS = 512
};

/* Each port's share of a partial at one frequency. It is 0 outside the range. */
typedef struct {
    uint16_t first_port;
    uint16_t end_port;
    float weights[BAND_COUNT];
} BarkPoint;

typedef struct {
    Smoother bark;
    Smoother uniform;
    /* How far each mode is in force at the start and the end of this frame. */
    float bark_shares[2];
    float uniform_shares[2];
    float *outputs[PARTIAL_LIMIT];            /* the port of each partial in this frame */
    size_t opened;                            /* how many of those are known */
    BarkPoint bark_points[BARK_TABLE_POINTS]; /* over the square root of the frequency */
} Dispersion;

void dispersion_init(Dispersion *dispersion, size_t group_count);

/* Before each frame; in silence the mode may jump. */
void dispersion_step(Dispersion *dispersion, const RenderContext *context, bool silent);

/* Adds one voice's tones, which come by partial, to the bus: from `first` to before `end`. In
 * discrete mode, a player of a section has one port for all partials. */
void dispersion_play(Dispersion *dispersion, const RenderContext *context, const Player *player,
                     const ToneBank *bank, size_t first, size_t end, Bus *bus);

/* When all partials and the noise are on the bus: shares them out in uniform mode. */
void dispersion_finish(const Dispersion *dispersion, const RenderContext *context, Bus *bus);

#endif
