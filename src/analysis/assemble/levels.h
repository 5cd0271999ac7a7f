/* The levels of a model's sounds, which are sorted by layer and pitch. */
#ifndef GLOOO_ANALYSIS_ASSEMBLE_LEVELS_H
#define GLOOO_ANALYSIS_ASSEMBLE_LEVELS_H

#include "model/model.h"

/* Makes loudness run evenly over pitch and rise from layer to layer. */
MUST_CHECK bool levels_even_out(Model *model, Error *error);

/* Moves each layer below the top one onto a line that rises by `range_db` from intensity 0 to 1. */
MUST_CHECK bool levels_set_range(Model *model, double range_db, Error *error);

/* Sets the gain that brings the loudest layer's median note to -20 dBFS. */
MUST_CHECK bool levels_set_gain(Model *model, Error *error);

#endif
