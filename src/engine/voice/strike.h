/* A struck or plucked note in a voice: its modes and its noise die away by themselves. */
#ifndef GLOOO_ENGINE_VOICE_STRIKE_H
#define GLOOO_ENGINE_VOICE_STRIKE_H

#include "engine/context.h"
#include "engine/voice/oscillators.h"
#include "model/mix/struck_timbre.h"

/* A place in the decay of some components. */
typedef struct {
    float time_s;
    size_t next_point; /* that the levels lead to; 0 if they must be read again */
    float from_s;      /* the times of that point and the one before */
    float to_s;
    size_t end; /* of the components that still sound */
} DecayClock;

typedef struct {
    StruckTimbre timbre;
    TimbrePoint point; /* what the gains were found for */
    float speed;       /* of this strike's decay */

    /* These three hold natural logarithms. */
    float drawn[COMPONENT_LIMIT]; /* the variation */
    float gains[COMPONENT_LIMIT];
    float levels[2][COMPONENT_LIMIT]; /* at the points before and after the present */

    float ratios[PARTIAL_LIMIT];
    float release_lambdas[PARTIAL_LIMIT];
    DecayClock noise; /* its own, as it is neither stretched nor frozen */
    DecayClock modes;
    float damping; /* from 0 to 1 after the release */
    Oscillators oscillators;
} Strike;

/* The point's models must be struck. */
void strike_start(Strike *strike, const RenderContext *context, const TimbrePoint *point,
                  Random *random);

/* Moves on by a frame, to the point's intensity, brightness and morph. Writes the level of each
 * noise band and of each mode that may still sound, and returns the number of those modes. */
size_t strike_advance(Strike *strike, const RenderContext *context, const TimbrePoint *point,
                      bool is_released, float levels[COMPONENT_LIMIT]);

bool strike_is_over(const Strike *strike);

#endif
