/* What must be known of a score before it is played. */
#ifndef GLOOO_RENDER_SCORE_SURVEY_H
#define GLOOO_RENDER_SCORE_SURVEY_H

#include "config/config.h"
#include "control/score/score_reader.h"

/* A bit for each instrument whose first model the score asks for the deterministic mode. */
uint32_t render_replaying_instruments(const Score *score);

/* The MIDI notes that no instrument on their channel has among its keys. */
size_t render_notes_outside_keys(const Score *score, const Config *config);

/* The first instrument follows unasked only if no other is asked to. */
bool render_first_follows_by_default(const Config *config, const Score *score);

#endif
