/* What sets one player of a section apart from the others. */
#ifndef GLOOO_ENGINE_VOICE_PLAYER_H
#define GLOOO_ENGINE_VOICE_PLAYER_H

#include "dsp/random.h"

#include <stdbool.h>

typedef struct {
    uint32_t number; /* from 0 */
    bool is_in_section;
    float gain;
    float cents;
    float body_semitones; /* shifts the timbre and not the pitch, as another body would */
    float brightness;
    float vibrato_speed;  /* a factor on the rate of the sine vibrato */
    float vibrato_cycles; /* its phase at the note's start */
} Player;

/* One of `count` players for one note. A soloist has nothing of their own. */
Player player_for_note(uint32_t number, uint32_t count, Random *random);

/* How long after the first player this one acts, drawn anew each time. */
float player_delay_s(uint32_t number, Random *random);

#endif
