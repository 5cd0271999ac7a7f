/* The figures of the notes in a passage, whether a player made it or the engine. */
#ifndef GLOOO_MODELLING_PHRASING_NOTE_FIGURES_H
#define GLOOO_MODELLING_PHRASING_NOTE_FIGURES_H

#include "modelling/phrasing/note_row.h"

/* Fills a row for each note. Slurs' glides are only measured if they are asked for. */
MUST_CHECK bool note_figures_measure(const Recording *recording, const PhraseNote *notes,
                                     size_t count, bool with_glides, NoteFigures *rows,
                                     Error *error);

#endif
