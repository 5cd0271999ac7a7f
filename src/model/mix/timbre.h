/* The sound at one point of a model's timbre plane, or between two models. Nothing here
 * allocates. */
#ifndef GLOOO_MODEL_MIX_TIMBRE_H
#define GLOOO_MODEL_MIX_TIMBRE_H

#include "model/mix/timbre_state.h"

enum {
    START_SLICES = 8,               /* until a new timbre has all its statistics */
    MOVE_SLICES = 2 * START_SLICES, /* until the statistics have followed a move */
};

/* Mixes the noise bands and the partials up to the limit. The result is continuous in every number
 * of the point, and its RMS is the weighted mean of its contributors'. */
void timbre_mix(Timbre *timbre, const TimbrePoint *point);

/* The same in small steps, for a voice. timbre_start sets the levels only. timbre_move goes to
 * another point of the same models and keeps the old statistics. Each timbre_update_slice then
 * mixes the statistics of some components; it returns false if none were left. */
void timbre_start(Timbre *timbre, const TimbrePoint *point);
void timbre_move(Timbre *timbre, const TimbrePoint *point);
bool timbre_update_slice(Timbre *timbre);

/* The same for another limit alone. */
void timbre_limit(Timbre *timbre, size_t partial_limit);

/* Writes each component's level over its mean, at one of the ATTACK_POINTS. */
void timbre_attack(const Timbre *timbre, size_t point, float *gains);

/* The contributor with the most weight. */
const Sound *timbre_nearest_sound(const Timbre *timbre);

#endif
