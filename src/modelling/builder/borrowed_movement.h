/* What a repeated loop cannot show of a held sound: slow movement, and noise. */
#ifndef GLOOO_MODELLING_BUILDER_BORROWED_MOVEMENT_H
#define GLOOO_MODELLING_BUILDER_BORROWED_MOVEMENT_H

#include "io/sound_reader.h"
#include "model/sound.h"

/* Adds faint noise to a played-out loop that is too short to hold any. The analysis then measures
 * it like recorded noise, and the attack's noise against it. */
void noise_borrow(Recording *recording, double loop_s);

/* Replaces the jitter and drift that are too slow for a loop of this length with typical ones, and
 * drops a vibrato that may be the loop's repetition. The attack's fluctuation, which is measured
 * against the loop's, is limited to a typical one. */
void movement_borrow(Sound *sound, double loop_s);

#endif
