/* What is measured of one played note. */
#ifndef GLOOO_MODELLING_PHRASING_NOTE_ROW_H
#define GLOOO_MODELLING_PHRASING_NOTE_ROW_H

#include "model/phrasing.h"
#include "modelling/phrasing/played_notes.h"

typedef struct {
    PhraseNote note;
    size_t passage;
    float level_db;
    float own_db;                /* the same, less what its length and its pitch explain */
    float interval;              /* from the note before, if it is joined */
    float previous_s;            /* that note's length */
    float figures[FIGURE_COUNT]; /* in their units; NAN for what the note does not show */
    float scoop_direction;       /* its sign: -1 if the note starts flat */
    float taper_db;              /* NAN unless the note is long */
    float tilt_product; /* of the spectrum's slope with the level, and of the level with itself */
    float level_square;
} NoteFigures;

#endif
