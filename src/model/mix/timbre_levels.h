/* The first step of mixing a timbre: which sounds contribute, and with what levels. */
#ifndef GLOOO_MODEL_MIX_TIMBRE_LEVELS_H
#define GLOOO_MODEL_MIX_TIMBRE_LEVELS_H

#include "model/mix/timbre_state.h"

/* Sets the timbre's contributors with their shares, its reach, its RMS and its mean levels. */
void timbre_levels_mix(Timbre *timbre, const TimbrePoint *point);

/* 0 if there is no other model. */
static inline float timbre_point_morph(const TimbrePoint *point) {
    return point->other != NULL ? point->morph : 0.0F;
}

/* The power of the frequency by which levels change. Below the softest layer the spectrum darkens,
 * by up to 6 dB an octave. */
float timbre_tilt(float beyond_layers, float brightness);

#endif
