/* What a note's level owes to its length and to its pitch. Long notes taper, and some pitches are
 * louder than their neighbours, which is most of what a wind instrument's level steps by. */
#ifndef GLOOO_MODELLING_PHRASING_LEVELS_H
#define GLOOO_MODELLING_PHRASING_LEVELS_H

#include "modelling/phrasing/figure_fit.h"

/* Each takes what it finds out of the rows' own_db, and finds nothing unless it is clear. */

/* `scratch` has a float for each row. */
void levels_fit_taper(NoteTable table, Phrasing *phrasing, float *scratch);

/* From the steps between joined notes, so that a loud passage does not count. Passages that
 * disagree lose their steps. Returns the share of a step that the pitches leave to the player. */
float levels_fit_pitches(NoteTable table, Phrasing *phrasing);

#endif
